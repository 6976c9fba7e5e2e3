// A fitted candidate, and its 128 bits. Every mode has the same fields in the same order.

struct Encoding {
    // The mode, and above its three bits the variant: one register in place of two.
    candidate: u32,
    // For each part, a byte for each channel. Modes 4 and 5 have no third part, and keep the levels
    // of their separate channel in its place, to save registers.
    starts: vec3u,
    ends: vec3u,
    // Four bits for each texel.
    levels: vec2u,
    error: f32,
}

fn add_fit(encoding: Encoding, index: u32, fit: Fit, splits_channels: bool) -> Encoding {
    let is_part = vec3u(index) == vec3u(0, 1, 2);
    let is_separate = splits_channels && index == 1u;
    let starts = select(encoding.starts, fit.endpoints.xxx, is_part);
    let ends = select(encoding.ends, fit.endpoints.yyy, is_part);
    return Encoding(
        encoding.candidate,
        select(starts, vec3u(starts.xy, fit.levels.x), is_separate),
        select(ends, vec3u(ends.xy, fit.levels.y), is_separate),
        encoding.levels | select(fit.levels, vec2u(0), is_separate),
        encoding.error + fit.error,
    );
}

fn pack(encoding: Encoding) -> vec4u {
    let number = encoding.candidate & 7u;
    let variant = encoding.candidate >> 3u;
    let mode = load_mode(number);
    var starts = encoding.starts;
    var ends = encoding.ends;
    var levels = vec4u(encoding.levels, starts.z, ends.z);
    if mode.second_index_bits > 0u {
        starts.x = rotate(starts, variant);
        ends.x = rotate(ends, variant);
        levels = select(levels, levels.zwxy, variant >= 4u);
    }

    var bits = put(vec4u(0), 1u << number, number + 1u);
    bits = put(bits, variant, mode.variant_bits);
    let has_subset = vec3u(vec3u(0, 1, 2) < vec3u(mode.subsets));
    for (var channel = 0u; channel < 4u; channel++) {
        let width = select(mode.alpha_bits, mode.color_bits, channel < 3u);
        let shift = vec3u(8u * channel + min(mode.p_bits, 1u));
        let pairs = ((starts >> shift) & vec3u((1u << width) - 1u)) | ((ends >> shift) << vec3u(width));
        bits = put_each(bits, pairs, has_subset * (2u * width));
    }
    bits = put_each(bits, (starts & vec3u(1)) | (ends << vec3u(1)), has_subset * mode.p_bits);
    let anchors = split_bytes(select(0u, tables.anchors[partition_row(mode.subsets, variant)], mode.subsets > 1u));
    let anchor_mask = 1u | (1u << anchors.y) | (1u << anchors.z);
    for (var place = 0u; place < select(16u, 32u, mode.second_index_bits > 0u); place++) {
        let width = select(mode.second_index_bits, mode.index_bits, place < 16u);
        bits = put(bits, levels.x, width - ((anchor_mask >> (place & 15u)) & 1u));
        levels = put(levels, 0u, 4u);
    }
    return bits;
}

// One endpoint of both parts, with alpha in the place of the channel that is stored apart.
fn rotate(parts: vec3u, variant: u32) -> u32 {
    let shift = 8u * ((variant + 3u) & 3u);
    let colors = (parts.x & ~(255u << shift)) | ((parts.x >> 24u) << shift);
    return (colors & 0xffffffu) | ((parts.y >> shift) << 24u);
}

// Shifts the low `width` bits of `value` in at the top. After 128 bits the first is at the bottom.
fn put(bits: vec4u, value: u32, width: u32) -> vec4u {
    return (bits >> vec4u(width)) | ((vec4u(bits.yzw, value) << vec4u(1)) << vec4u(31u - width));
}

fn put_each(bits: vec4u, values: vec3u, widths: vec3u) -> vec4u {
    return put(put(put(bits, values.x, widths.x), values.y, widths.y), values.z, widths.z);
}
