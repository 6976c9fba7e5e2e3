// A wallpaper and two windows of make-believe text. values holds the windows' top left corners.

const WINDOW = vec2i(260, 170);

fn hash(cell: vec2i) -> u32 {
    let mixed = (u32(cell.x) * 0x9e3779b9u) ^ (u32(cell.y) * 0x85ebca6bu);
    return ((mixed ^ (mixed >> 15u)) * 0x2c1b3c6du) >> 8u;
}

// Whether a pixel of a page is ink. Each letter is a random choice of seven strokes.
fn is_ink(at: vec2i) -> bool {
    let letter = at / vec2i(7, 14);
    let p = at % vec2i(7, 14);
    let strokes = hash(letter + 1) | (hash(letter + 50) & 0x55u);
    let bar = p.y % 4 == 0 && ((strokes >> u32(p.y / 4)) & 1u) == 1u;
    let stem = p.x % 4 == 0 && ((strokes >> u32(3 + p.x / 4 + 2 * i32(p.y > 4))) & 1u) == 1u;
    let is_written = (strokes >> 12u) % 6u != 0u && letter.x < 18 + i32(hash(letter.yy + 9) % 16u);
    return is_written && p.x < 5 && p.y < 9 && (bar || stem);
}

fn with_window(behind: vec3f, at: vec2i, paper: vec3f, brightness: f32) -> vec3f {
    if any(at < vec2i(0)) || any(at >= WINDOW) {
        return behind;
    }
    if at.y < 22 || at.x == 0 || any(at == WINDOW - 1) {
        let button = 1.0 - smoothstep(5.0, 6.0, distance(vec2f(at), vec2f(246, 11)));
        return mix(rainbow(brightness + f32(at.x) / 2000.0) * 0.4, vec3f(1, 0.1, 0.05), button);
    }
    let page = at - vec2i(10, 30);
    let ink = rainbow(f32(hash(page / vec2i(49, 14) + 3) % 5u) / 5.0) * brightness;
    return select(paper, ink, all(page >= vec2i(0)) && is_ink(page));
}

@fragment
fn paint(pixel: Pixel) -> @location(0) vec4f {
    let at = vec2i(pixel.position.xy);
    var colour = 0.05 + 0.3 * rainbow(0.3 + 0.25 * pixel.uv.y + 0.06 * sin(6.0 * pixel.uv.x + 4.0 * pixel.uv.y));
    colour = with_window(colour, at - vec2i(values.xy), vec3f(0.92), 0.3);
    colour = with_window(colour, at - vec2i(values.zw), vec3f(0.01), 0.9);
    return vec4f(colour, 1);
}
