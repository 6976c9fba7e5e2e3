// BC7's blocks. All but those of three subsets lend their bytes.
//
// A style is the mode, then 6 bits of variant, and the second subset's anchor and texels.

const WORDS = 4u;
const PARTS = 2u;
const CHANNELS = 4u;
const FULL_WEIGHT = 64u;
const FRESH_COUNT = 2u;
const FRESH_STYLES = vec2u(5, 6);

// The variant of mode 4 in which the colours have the longer indices.
const FINE_COLOURS = 4u;
// What an entropy coder saves on the endpoints of a channel that does not vary.
const FLAT_SAVING = 14u;
// The first set of indices in modes 4 and 5.
const FIRST_SET_BITS = 31u;

const PARTITIONS = 64u;

struct Tables {
    modes: array<vec2u, 8>,
    masks: array<u32, 2u * PARTITIONS>,
    anchors: array<u32, 2u * PARTITIONS>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;

// A mode's entry in a column of the mode table, which the host writes as a constant.
fn column(nibbles: u32, mode: u32) -> u32 {
    return (nibbles >> (4u * mode)) & 15u;
}

// What a block's first bits say.
struct Layout {
    mode: u32,
    variant: u32,
    // Those of the second subset and the third, and a bit for each anchor.
    masks: u32,
    anchors: u32,
}

fn read_layout(first: u32) -> Layout {
    let mode = countOneBits(~first & (first - 1u) & 127u);
    let variant = (first >> (mode + 1u)) & ((1u << column(VARIANT_BITS, mode)) - 1u);
    let subsets = column(SUBSETS, mode);
    let row = (subsets & 1u) * PARTITIONS + variant;
    let anchors = select(tables.anchors[row], 0u, subsets == 1u);
    let masks = select(tables.masks[row], 0u, subsets == 1u);
    return Layout(mode, variant, masks, 1u | (1u << ((anchors >> 8u) & 15u)) | (1u << (anchors >> 16u)));
}

fn style_layout(style: u32) -> Layout {
    return Layout(style & 7u, (style >> 3u) & 63u, style >> 13u, 1u | (1u << ((style >> 9u) & 15u)));
}

fn splits_channels(shape: Layout) -> bool {
    return (shape.mode >> 1u) == 2u;
}

// The channel that modes 4 and 5 store apart. In the other modes it is alpha too.
fn channel_apart(shape: Layout) -> u32 {
    return select(3u, (shape.variant + 3u) & 3u, splits_channels(shape));
}

// Whether a part takes the second set of indices.
fn is_second(shape: Layout, index: u32) -> bool {
    return splits_channels(shape) & (((shape.variant & FINE_COLOURS) != 0u) != (index == 1u));
}

fn part_in(shape: Layout, index: u32) -> Part {
    let is_apart = splits_channels(shape) & (index == 1u);
    let mask = select(subset_mask(shape.masks, index), 0xffffu, is_apart);
    let parity_bits = min(column(P_BITS, shape.mode), 1u);
    let bits = column(select(COLOR_BITS, ALPHA_BITS, is_apart), shape.mode) + parity_bits;
    let index_bits = column(select(INDEX_BITS, SECOND_INDEX_BITS, is_second(shape, index)), shape.mode);
    let own = is_channel(channel_apart(shape)) != vec4(index == 0u);
    let channels = select(vec4(true), own, splits_channels(shape));
    let steps = f32((1u << index_bits) - 1u);
    return Part(mask, channels, steps, shape.anchors & mask, vec4u(bits), parity_bits, shape.mode < 4u);
}

// Where the indices start.
fn first_index(mode: u32) -> u32 {
    let endpoint = 3u * column(COLOR_BITS, mode) + column(ALPHA_BITS, mode);
    let subset = 2u * endpoint + column(P_BITS, mode);
    return mode + 1u + column(VARIANT_BITS, mode) + column(SUBSETS, mode) * subset;
}

// Where a part's fields are, in bits.
struct Places {
    // Of each channel's start. Its end follows.
    ends: vec4u,
    parities: vec2u,
    levels: u32,
}

fn places_of(shape: Layout, index: u32) -> Places {
    let mode = shape.mode;
    let subsets = column(SUBSETS, mode);
    let subset = select(index, 0u, subsets == 1u);
    let p_bits = column(P_BITS, mode);
    // A rotation exchanges a colour with alpha.
    let apart = channel_apart(shape);
    let slots = select(vec4u(0u, 1u, 2u, apart), vec4u(3), is_channel(apart));
    let ends = mode + 1u + column(VARIANT_BITS, mode) + 2u * column(COLOR_BITS, mode) * (subsets * slots + subset);
    let parity = first_index(mode) - (subsets - subset) * p_bits;
    let levels = first_index(mode) + select(0u, FIRST_SET_BITS, is_second(shape, index));
    return Places(ends, vec2u(parity, parity + (p_bits >> 1u)), levels);
}

// Up to 8 bits of a block.
fn field(at: u32, width: u32, block: vec4u) -> u32 {
    let is_odd = (at & 32u) != 0u;
    let pair = select(select(block.xy, block.yz, is_odd), select(block.zw, block.ww, is_odd), (at & 64u) != 0u);
    return ((pair.x >> (at & 31u)) | ((pair.y << 1u) << (~at & 31u))) & ((1u << width) - 1u);
}

// A block that has only the bits of `value`, from `at` on.
fn placed(at: u32, value: u32) -> vec4u {
    let high = select(vec4u(), vec4u((value >> 1u) >> (~at & 31u)), is_channel((at >> 5u) + 1u));
    return select(high, vec4u(value << (at & 31u)), is_channel(at >> 5u));
}

fn own_channels(block: Block) -> Block {
    return block;
}

fn style_of(block: vec4u) -> u32 {
    let shape = read_layout(block.x);
    let subsets = column(SUBSETS, shape.mode);
    let anchor = countOneBits(select(0u, shape.anchors - 2u, subsets == 2u));
    let style = shape.mode | (shape.variant << 3u) | (anchor << 9u) | ((shape.masks & 0xffffu) << 13u);
    return select(style, NO_STYLE, subsets == 3u);
}

fn is_fixed(block: vec4u) -> bool {
    return false;
}

fn unpack(block: vec4u, index: u32) -> Unpacked {
    let shape = read_layout(block.x);
    let part = part_in(shape, index);
    let places = places_of(shape, index);
    let width = part.bits.x - part.parity_bits;
    var ends = vec2u();
    for (var side = 0u; side < 2u; side++) { // Unrolled.
        let at = places.ends + side * width;
        let codes = vec4u(field(at.r, width, block), field(at.g, width, block), field(at.b, width, block), field(at.a, width, block));
        let parity = field(places.parities[side], part.parity_bits, block);
        let high = ((codes << vec4u(part.parity_bits)) | vec4u(parity)) << (8u - part.bits);
        ends[side] = join_bytes(select(vec4u(), high | (high >> part.bits), part.channels));
    }
    var levels = vec2u();
    var at = places.levels;
    for (var texel = 0u; texel < 16u; texel++) {
        let bits = countOneBits(u32(part.steps)) - ((shape.anchors >> texel) & 1u);
        levels |= one_level(texel, field(at, bits, block) * ((part.mask >> texel) & 1u));
        at += bits;
    }
    return Unpacked(part, Values(ends | vec2u(select(0u, OPAQUE, part.is_opaque)), levels));
}

fn part_of(style: u32, index: u32) -> Part {
    return part_in(style_layout(style), index);
}

fn allows(values: Values) -> bool {
    return true;
}

fn head_bits(coding: Coding) -> u32 {
    let mode = coding.style & 7u;
    let change = select(coding.second.x ^ coding.second.y, (coding.first.x ^ coding.first.y) >> 24u, mode == 6u);
    return first_index(mode) - select(0u, FLAT_SAVING, change == 0u);
}

fn pack(coding: Coding) -> vec4u {
    let shape = style_layout(coding.style);
    var block = vec4u(((shape.variant << 1u) | 1u) << shape.mode, 0u, 0u, 0u);
    for (var index = 0u; index < PARTS; index++) {
        let values = select(coding.second, coding.first, index == 0u);
        let part = part_in(shape, index);
        let places = places_of(shape, index);
        let width = part.bits.x - part.parity_bits;
        for (var side = 0u; side < 2u; side++) { // Unrolled.
            let end = select(0u, values[side] & ~select(0u, OPAQUE, part.is_opaque), part.mask != 0u);
            let codes = split_bytes(end) >> vec4u(8u - width);
            let at = places.ends + side * width;
            block |= placed(places.parities[side], (end >> (8u - part.bits.x)) & part.parity_bits);
            block |= placed(at.r, codes.r) | placed(at.g, codes.g) | placed(at.b, codes.b) | placed(at.a, codes.a);
        }
        var at = places.levels;
        for (var texel = 0u; texel < 16u; texel++) {
            block |= placed(at, level_of(values.zw, texel));
            at += countOneBits(u32(part.steps)) - ((shape.anchors >> texel) & 1u);
        }
    }
    return block;
}
