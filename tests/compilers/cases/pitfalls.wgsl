// Valid WGSL that each compiler refuses or gets wrong. It shows that the checks can fail.

struct Flag {
    is_set: bool,
}

@group(0) @binding(0) var<storage, read_write> words: vec4u;

@compute @workgroup_size(1)
fn main() {
    let given = words;
    let narrowed = Flag((given.x > 0u) | (given.y > 0u));
    let masked_then_shifted = (given.x & ((1u << given.y) - 1u)) >> given.z;
    let for_each_lane = vec4(narrowed.is_set, false, false, false);
    words = select(given, vec4u(masked_then_shifted), for_each_lane);
}
