// One face of the surroundings: dusk, a chequered floor, and circling lamps that are far brighter
// than white. values.x is the time.

fn direction(face: u32, p: vec2f) -> vec3f {
    switch face {
        case 0u: { return vec3f(1, -p.y, -p.x); }
        case 1u: { return vec3f(-1, -p.y, p.x); }
        case 2u: { return vec3f(p.x, 1, p.y); }
        case 3u: { return vec3f(p.x, -1, -p.y); }
        case 4u: { return vec3f(p.x, -p.y, 1); }
        default: { return vec3f(-p.x, -p.y, -1); }
    }
}

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let ray = normalize(direction(pixel.layer, 2.0 * pixel.uv - 1.0));
    let haze = vec3f(0.9, 0.45, 0.25);
    var light = mix(haze, vec3f(0.02, 0.06, 0.25), sqrt(saturate(1.6 * ray.y)));
    if ray.y < 0.0 {
        let wave = sin(3.0 * ray.xz / ray.y);
        let tile = mix(0.02, 0.3, smoothstep(-0.05, 0.05, wave.x * wave.y));
        light = mix(haze, vec3f(tile), sqrt(saturate(-3.0 * ray.y)));
    }
    for (var lamp = 0.0; lamp < 1.0; lamp += 0.125) {
        let angle = 6.2832 * lamp + values.x;
        let away = distance(ray, normalize(vec3f(cos(angle), 0.5 + 0.3 * sin(25.0 * lamp + 1.6), sin(angle))));
        light += (rainbow(lamp) + 0.02) * (25.0 * (1.0 - smoothstep(0.04, 0.06, away)) + exp(-14.0 * away));
    }
    return vec4f(light, 1);
}
