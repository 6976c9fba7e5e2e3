// BC7's modes and partitions, laid out by src/tables/bc7.rs.

struct Tables {
    modes: array<vec2u, 8>,
    masks: array<u32, 128>,
    anchors: array<u32, 128>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;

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
    let a = unpack_bytes(words.x);
    let b = unpack_bytes(words.y);
    return Mode(a.x, a.y, a.z, a.w, b.x, b.y, b.z);
}

fn unpack_bytes(word: u32) -> vec4u {
    return (vec4u(word) >> vec4u(0, 8, 16, 24)) & vec4u(255);
}

fn pack_bytes(bytes: vec4u) -> u32 {
    return bytes.x | (bytes.y << 8u) | (bytes.z << 16u) | (bytes.w << 24u);
}

// The row of a partition in `masks` and `anchors`. With one subset it is some valid row.
fn partition_row(subsets: u32, variant: u32) -> u32 {
    return (subsets & 1u) * 64u + variant;
}

fn subset_mask(masks: u32, subset: u32) -> u32 {
    return select(select(masks >> 16u, masks, subset == 1u), ~(masks | (masks >> 16u)), subset == 0u) & 0xffffu;
}
