// The sRGB code, 0 to 255, of light in 0..1, within 0.03. It is a minimax fit in powers that only
// need square roots. Being inexact, it may only be rounded where a code is known to be near.
fn srgb_code(light: vec3f) -> vec3f {
    let root = sqrt(light);
    let curve = (9.1624 * root - 33.8982) * light + 232.9636 * root + 64.7539 * sqrt(root) - 17.9558;
    return select(curve, light * 3294.6, light < vec3f(0.0031308));
}
