// OpenGL binds a cube only as a cube, which has no `textureLoad`. Sampling the nearest texel in the
// direction of a texel's centre reads the same values.
@group(0) @binding(4) var nearest: sampler;

fn direction(at: vec2u, face: u32) -> vec3f {
    let p = (vec2f(at) + 0.5) * 2.0 / vec2f(params.source_last + 1u) - 1.0;
    let side = select(1.0, -1.0, (face & 1u) == 1u);
    let along_x = vec3f(side, -p.y, -p.x * side);
    let along_y = vec3f(p.x, side, p.y * side);
    let along_z = vec3f(p.x * side, -p.y, side);
    return select(select(along_z, along_y, face < 4u), along_x, face < 2u);
}
