// Fetching and filtering ImTC from an Rgba32Uint texture that has one texel for each block.
//
// Level 0 lies at the top left of the texture. The smaller levels lie side by side under it, from
// the left. The texture's own mip levels are not used: their sizes round down, and these round up.

// What the texture does not tell about the image. It can stand in a uniform buffer.
struct ImtcImage {
    // The width and height of level 0, in texels.
    size: vec2u,
    // How many mip levels there are, 1 or more.
    levels: u32,
    // Any of imtc_srgb and imtc_repeat.
    flags: u32,
}

// The colour is sRGB, and is converted to linear before it is filtered.
const imtc_srgb = 1u;
// Coordinates outside 0 to 1 repeat the image. Without it they clamp to the edge.
const imtc_repeat = 2u;

// `count` bits of a block, fewer than 32, starting at bit `first`.
fn imtc_bits(block: vec4u, first: u32, count: u32) -> u32 {
    let half = select(block.xyz, block.zww, first >= 64u);
    let words = select(half.xy, half.yz, (first & 32u) != 0u);
    let shift = first & 31u;
    // Two shifts, because one of 32 bits would do nothing.
    return ((words.x >> shift) | ((words.y << 1u) << (31u - shift))) & ((1u << count) - 1u);
}

// The 8-bit RGBA values of one texel of a block, numbered 0 to 15 in rows from the top.
fn imtc_decode(block: vec4u, texel: u32) -> vec4u {
    let alphas = vec2u(block.x, block.x >> 8u) & vec2u(255);
    var alpha = alphas.x;
    var ends = vec2u(imtc_bits(block, 16u, 24u), imtc_bits(block, 40u, 24u));
    var index_bits = 4u;
    if alphas.x > alphas.y {
        let weight = imtc_bits(block, 16u + 3u * texel, 3u);
        alpha = (alphas.x * (7u - weight) + alphas.y * weight + 3u) / 7u;
        index_bits = 2u;
    } else if alphas.x < alphas.y && (block.w >> 31u) == 1u {
        alpha = (block.x >> (8u * imtc_bits(block, 32u + 2u * texel, 2u))) & 255u;
        index_bits = 2u;
    } else if alphas.x < alphas.y {
        alpha = select(alphas.x, alphas.y, imtc_bits(block, 16u + texel, 1u) == 1u);
        ends = vec2u(imtc_bits(block, 32u, 24u), imtc_bits(block, 56u, 24u));
        index_bits = 3u;
    }

    // The colour indices always end the block.
    let weight = imtc_bits(block, 128u - (16u - texel) * index_bits, index_bits);
    let steps = (1u << index_bits) - 1u;
    let is_565 = index_bits == 2u;
    ends = select(ends, vec2u(block.z, block.z >> 16u), is_565);
    let places = select(vec3u(0, 8, 16), vec3u(11, 5, 0), is_565);
    let tops = select(vec3u(255), vec3u(31, 63, 31), is_565);
    let start = (vec3u(ends.x) >> places) & tops;
    let end = (vec3u(ends.y) >> places) & tops;
    // Rounds to nearest. No value is close enough to a tie for the division's error to matter.
    let blend = vec3f(start * (steps - weight) + end * weight) * 255.0;
    return vec4u(vec3u(blend / vec3f(steps * tops) + 0.5), alpha);
}

fn imtc_level_size(image: ImtcImage, level: u32) -> vec2u {
    return max(image.size >> vec2u(level), vec2u(1));
}

// The texel of the texture that holds a level's top left block.
fn imtc_level_origin(image: ImtcImage, level: u32) -> vec2u {
    var left = 0u;
    for (var before = 1u; before < level; before++) {
        left += (imtc_level_size(image, before).x + 3u) / 4u;
    }
    return vec2u(left, select((image.size.y + 3u) / 4u, 0u, level == 0u));
}

fn imtc_texel(blocks: texture_2d<u32>, image: ImtcImage, origin: vec2u, at: vec2u) -> vec4f {
    let block = textureLoad(blocks, origin + at / 4u, 0);
    let stored = vec4f(imtc_decode(block, (at.y % 4u) * 4u + at.x % 4u)) / 255.0;
    if (image.flags & imtc_srgb) == 0u {
        return stored;
    }
    let curve = pow((stored.rgb + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curve, stored.rgb / 12.92, stored.rgb <= vec3f(0.04045)), stored.a);
}

// One texel of one level, like textureLoad. `at` must lie inside the level.
fn imtc_load(blocks: texture_2d<u32>, image: ImtcImage, at: vec2u, level: u32) -> vec4f {
    return imtc_texel(blocks, image, imtc_level_origin(image, level), at);
}

// One level, filtered bilinearly.
fn imtc_bilinear(blocks: texture_2d<u32>, image: ImtcImage, uv: vec2f, level: u32) -> vec4f {
    let size = vec2f(imtc_level_size(image, level));
    let repeats = (image.flags & imtc_repeat) != 0u;
    let position = select(saturate(uv), fract(uv), repeats) * size - 0.5;
    let corner = floor(position);
    let last = size - 1.0;
    let before = vec2u(select(corner, select(vec2f(0), last, repeats), corner < vec2f(0)));
    let after = vec2u(select(corner + 1.0, select(last, vec2f(0), repeats), corner >= last));
    let origin = imtc_level_origin(image, level);
    let share = position - corner;
    let top_left = imtc_texel(blocks, image, origin, before);
    let top_right = imtc_texel(blocks, image, origin, vec2u(after.x, before.y));
    let bottom_left = imtc_texel(blocks, image, origin, vec2u(before.x, after.y));
    let bottom_right = imtc_texel(blocks, image, origin, after);
    return mix(mix(top_left, top_right, share.x), mix(bottom_left, bottom_right, share.x), share.y);
}

// Filters within and between levels, like textureSampleLevel.
fn imtc_sample_level(blocks: texture_2d<u32>, image: ImtcImage, uv: vec2f, level: f32) -> vec4f {
    let clamped = clamp(level, 0.0, f32(max(image.levels, 1u) - 1u));
    var colour = vec4f(0);
    for (var nearby = floor(clamped); nearby < clamped + 1.0; nearby += 1.0) {
        colour += imtc_bilinear(blocks, image, uv, u32(nearby)) * (1.0 - abs(nearby - clamped));
    }
    return colour;
}

// Chooses the level from the change of `uv` for one pixel in x and in y, like textureSampleGrad.
fn imtc_sample_grad(blocks: texture_2d<u32>, image: ImtcImage, uv: vec2f, ddx: vec2f, ddy: vec2f) -> vec4f {
    let across = ddx * vec2f(image.size);
    let down = ddy * vec2f(image.size);
    let footprint = max(max(dot(across, across), dot(down, down)), 1.0);
    return imtc_sample_level(blocks, image, uv, 0.5 * log2(footprint));
}

// For fragment shaders, like textureSample.
fn imtc_sample(blocks: texture_2d<u32>, image: ImtcImage, uv: vec2f) -> vec4f {
    return imtc_sample_grad(blocks, image, uv, dpdx(uv), dpdy(uv));
}
