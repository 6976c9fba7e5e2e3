// Three balls in front of the cube map. The rougher a ball, the smaller the level it reflects.
// values.x is the time.

@group(0) @binding(2) var surroundings: texture_cube<f32>;

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let p = (2.0 * pixel.uv - 1.0) * vec2f(2.4, -1);
    let ball = clamp(round(p.x / 1.5), -1.0, 1.0);
    let across = (p - vec2f(1.5 * ball, 0.05 * ball * sin(values.x) - 0.1)) / 0.66;
    let normal = vec3f(across, -sqrt(saturate(1.0 - dot(across, across))));
    let metal = mix(vec3f(0.95), vec3f(1, 0.7, 0.3), 0.5 + 0.5 * ball);
    let reflected = textureSampleLevel(surroundings, trilinear, reflect(vec3f(0, 0, 1), normal), 2.5 + 2.0 * ball);
    let behind = textureSampleLevel(surroundings, trilinear, vec3f(p, 1.6), 0.0);
    let light = mix(metal * reflected.rgb, behind.rgb, smoothstep(0.99, 1.0, length(across)));
    return vec4f(1.0 - exp(-1.3 * light), 1);
}
