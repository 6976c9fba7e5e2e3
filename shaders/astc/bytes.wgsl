// Four whole numbers from 0 to 255 in one register, for what has to be kept for long.

fn pack_bytes(values: vec4f) -> u32 {
    let halves = small_integers((values.xz + values.yw * 256.0).xyxy);
    return halves.x | (halves.y << 16u);
}

fn unpack_bytes(bytes: u32) -> vec4f {
    return vec4f(vec4i(split_bytes(bytes)));
}
