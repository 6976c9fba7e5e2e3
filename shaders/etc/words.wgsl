// ETC2 and EAC store a block as one big-endian number, whose texels run down its columns.

fn swap_bytes(words: vec2u) -> vec2u {
    let halves = (words << vec2u(16)) | (words >> vec2u(16));
    return ((halves & vec2u(0x00ff00ff)) << vec2u(8)) | ((halves >> vec2u(8)) & vec2u(0x00ff00ff));
}
