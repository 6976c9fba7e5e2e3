// The original on the left and the compressed copy on the right. values.x is the zoom, and
// values.y the power that suits the window's format.

@group(0) @binding(2) var original: texture_2d<f32>;
@group(0) @binding(3) var compressed: texture_2d<f32>;

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let size = vec2f(textureDimensions(original));
    let uv = (vec2f(fract(2.0 * pixel.uv.x), pixel.uv.y) - 0.5) / values.x + 0.5;
    let centre = (floor(uv * size) + 0.5) / size;
    let left = textureSample(original, trilinear, centre);
    let right = textureSample(compressed, trilinear, centre);
    return vec4f(pow(select(left, right, pixel.uv.x > 0.5).rgb, values.yyy), 1);
}
