// A flower with soft edges on a transparent ground. values.x is the width of the canvas.

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let p = 2.0 * pixel.uv - 1.0;
    let angle = atan2(p.y, p.x);
    let inside = 0.7 + 0.22 * cos(7.0 * angle) - length(p);
    let colour = mix(vec3f(1, 0.8, 0.1), rainbow(angle / 6.2832), smoothstep(0.1, 0.45, length(p)));
    return vec4f(colour, saturate(inside * values.x / 6.0));
}
