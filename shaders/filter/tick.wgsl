// The least work that a pass can do. Apple's GPUs give a pass without any the time 0.

@group(0) @binding(0) var<storage, read_write> ticks: array<u32>;

@compute @workgroup_size(1)
fn main() {
    ticks[0] += 1u;
}
