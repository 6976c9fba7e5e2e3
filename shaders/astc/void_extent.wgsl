// The block for one colour, which it stores with 16 bits a channel.

fn void_extent(color: vec4f) -> vec4u {
    let wide = vec4u(color * 257.0);
    // An extent of all ones claims nothing about the neighbours.
    return vec4u(0xfffffdfcu, 0xffffffffu, wide.xz | (wide.yw << vec2u(16)));
}
