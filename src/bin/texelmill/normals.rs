//! What `--normal-map` does to an image that is decoded or compared.

use texelmill::Image;

/// `image`, of whose channels the file holds `channels`, with Z rebuilt if it has only X and Y.
pub fn with_z(image: Image, channels: usize) -> Image {
    // With alpha in use, an empty blue is rather that of a normal which a swizzle has packed.
    let is_blue_empty = || image.to_rgba8().chunks_exact(4).all(|texel| texel[2..] == [0, 255]);
    if channels == 2 || is_blue_empty() { image.with_rebuilt_z() } else { image }
}
