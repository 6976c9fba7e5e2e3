// Hills that drift past a setting sun. values.x is the time.

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let p = pixel.uv * vec2f(16.0 / 9.0, 1);
    let sun = distance(p, vec2f(1.1, 0.3 + 0.05 * values.x));
    var colour = mix(vec3f(0.05, 0.12, 0.45), vec3f(1, 0.4, 0.12), smoothstep(0.0, 0.6, p.y));
    colour += vec3f(1, 0.7, 0.3) * (0.012 / (sun * sun + 0.03) + 1.0 - smoothstep(0.085, 0.088, sun));
    for (var hill = 1.0; hill < 5.0; hill += 1.0) {
        let x = (p.x + 0.1 * values.x * hill) * (7.0 - hill) + 2.0 * hill;
        let ridge = 0.4 + 0.11 * hill + 0.05 * sin(x) + 0.02 * sin(2.7 * x) + 0.005 * sin(11.0 * x);
        let ground = mix(vec3f(0.55, 0.16, 0.2), vec3f(0.005, 0.03, 0.05), sqrt(hill / 4.0));
        colour = mix(colour, ground * (1.0 + 3.0 * (p.y - ridge)), smoothstep(0.0, 0.002, p.y - ridge));
    }
    return vec4f(colour, 1);
}
