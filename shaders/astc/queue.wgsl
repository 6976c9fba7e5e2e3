// Putting bits into a block.

// Bits side by side, from the low end of 128.
struct Queue {
    bits: vec4u,
    used: u32,
}

// 32 bits at `position`. What lies past bit 127 is dropped.
fn placed(value: u32, position: u32) -> vec4u {
    let shift = position & 31u;
    let word = vec4u(position >> 5u);
    let low = select(vec4u(0), vec4u(value << shift), word == vec4u(0, 1, 2, 3));
    return low | vec4u(0, select(vec3u(0), vec3u((value >> 1u) >> (31u - shift)), word.xyz == vec3u(0, 1, 2)));
}

// Adds the low `width` bits of `value`, which has no others set.
fn push(queue: Queue, value: u32, width: u32) -> Queue {
    return Queue(queue.bits | placed(value, queue.used), queue.used + width);
}

// Shifts of 128 bits by 1 to 31.
fn shifted_down(bits: vec4u, shift: u32) -> vec4u {
    return (bits >> vec4u(shift)) | (vec4u(bits.yzw, 0) << vec4u(32u - shift));
}

fn shifted_up(bits: vec4u, shift: u32) -> vec4u {
    return (bits << vec4u(shift)) | (vec4u(0, bits.xyz) >> vec4u(32u - shift));
}
