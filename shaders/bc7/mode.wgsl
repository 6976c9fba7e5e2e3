// The modes, and the parts that each divides a block into. src/bc7/tables.rs lays the tables out.

struct Tables {
    modes: array<vec2u, 8>,
    masks: array<u32, 128>,
    anchors: array<u32, 128>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;

struct Candidate {
    mode: u32,
    // The partition, or the rotation plus four times the index selection.
    variant: u32,
}

// The widths of a mode's fields, in bits.
struct Mode {
    subsets: u32,
    variant_bits: u32,
    color_bits: u32,
    alpha_bits: u32,
    p_bits: u32,
    index_bits: u32,
    second_index_bits: u32,
}

fn load_mode(number: u32) -> Mode {
    let words = tables.modes[number];
    let a = split_bytes(words.x);
    let b = split_bytes(words.y);
    return Mode(a.x, a.y, a.z, a.w, b.x, b.y, b.z);
}

// The row of a partition in `masks` and `anchors`. With one subset it is some valid row.
fn partition_row(subsets: u32, variant: u32) -> u32 {
    return (subsets & 1u) * 64u + variant;
}

// A subset of the texels or, in modes 4 and 5, of the channels.
fn part_of(tried: Candidate, mode: Mode, index: u32) -> Part {
    let channels = vec4f(1, 1, 1, f32(mode.alpha_bits > 0u));
    var part = Part(0xffffu, 0u, channels, mode.color_bits + min(mode.p_bits, 1u), mode.p_bits, mode.index_bits);
    if mode.subsets > 1u {
        let row = partition_row(mode.subsets, tried.variant);
        part.mask = subset_mask(tables.masks[row], index);
        part.anchor = (tables.anchors[row] >> (8u * index)) & 15u;
    }
    if mode.second_index_bits > 0u {
        let apart = vec4f(vec4u((tried.variant + 3u) & 3u) == vec4u(0, 1, 2, 3));
        part.channels = select(1.0 - apart, apart, index == 1u);
        part.endpoint_bits = select(mode.color_bits, mode.alpha_bits, index == 1u);
        part.index_bits = select(mode.index_bits, mode.second_index_bits, (index == 1u) != (tried.variant >= 4u));
    }
    return part;
}
