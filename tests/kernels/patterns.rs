//! Seeded blocks of the kinds that break encoders, laid out as one image.

use std::array::from_fn;
use std::sync::LazyLock;

use texelmill::Image;

/// One block, by rows.
pub type Texels = Vec<[u8; 4]>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Solid,
    /// Grey and opaque, rising by this many code values across the block.
    Ramp(u8),
    Noise,
    FewColours,
    Outlier,
    Extremes,
    RedAgainstGreen,
    Smooth,
}

pub struct Atlas {
    /// Of a block, in texels.
    side: usize,
    /// Of the image, in blocks.
    across: usize,
    pub patterns: Vec<(Kind, Texels)>,
    pub image: Image,
}

/// For blocks of 4x4.
pub static ATLAS: LazyLock<Image> = LazyLock::new(|| Atlas::new(4).image);

impl Atlas {
    pub fn new(side: usize) -> Self {
        // No side is a power of two, so lavapipe compiles each kernel only once.
        let across = if side == 4 { 50 } else { 22 };
        let patterns = generate(side, across * across);
        let image = crate::images::draw((side * across) as u32, (side * across) as u32, |x, y| {
            let (x, y) = (x as usize, y as usize);
            patterns[y / side * across + x / side].1[y % side * side + x % side]
        });
        Self { side, across, patterns, image }
    }

    /// The texels of one block of an image that is laid out like the atlas.
    pub fn block_at(&self, values: &[u8], index: usize) -> Texels {
        let Self { side, across, .. } = *self;
        let (left, top) = (index % across * side, index / across * side);
        block(side, |x, y| values.as_chunks().0[(top + y) * side * across + left + x])
    }
}

fn block(side: usize, mut texel: impl FnMut(usize, usize) -> [u8; 4]) -> Texels {
    (0..side * side).map(|i| texel(i % side, i / side)).collect()
}

/// SplitMix64.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % bound as u64) as usize
    }

    pub fn colour(&mut self) -> [u8; 4] {
        from_fn(|_| self.below(256) as u8)
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn near(&mut self, value: u8, reach: usize) -> u8 {
        (usize::from(value) + self.below(2 * reach + 1)).saturating_sub(reach).min(255) as u8
    }
}

fn generate(side: usize, count: usize) -> Vec<(Kind, Texels)> {
    let mut random = Random(1);
    let mut patterns = Vec::new();
    let step = if side == 4 { 1 } else { 5 };
    for value in (0..=255u8).step_by(step) {
        patterns.push((Kind::Solid, block(side, |_, _| grey(value))));
        let alpha = random.pick(&[0, 255, value, value.wrapping_mul(29)]);
        patterns
            .push((Kind::Solid, block(side, |_, _| [value, value.wrapping_mul(7), !value, alpha])));
    }
    for start in (0..=252u8).step_by(3 * step).chain([1, 127, 128]) {
        patterns.push((Kind::Ramp(3), block(side, |x, _| grey(start + (4 * x / side) as u8))));
    }
    for start in (0..=254u8).step_by(3 * step).chain([1, 127, 128, 254]) {
        patterns.push((Kind::Ramp(1), block(side, |_, y| grey(start + (2 * y / side) as u8))));
    }
    use Kind::*;
    let kinds = [Noise, FewColours, FewColours, Outlier, Extremes, RedAgainstGreen, Smooth, Smooth];
    while patterns.len() < count {
        let kind = random.pick(&kinds);
        let texels = random_block(kind, side, &mut random);
        patterns.push((kind, vary(texels, &mut random)));
    }
    patterns
}

fn grey(value: u8) -> [u8; 4] {
    [value, value, value, 255]
}

fn random_block(kind: Kind, side: usize, random: &mut Random) -> Texels {
    let palette: [[u8; 4]; 3] = from_fn(|_| random.colour());
    let reach = random.pick(&[0, 1, 3, 12]);
    match kind {
        Kind::FewColours => {
            let count = 2 + random.below(2);
            block(side, |_, _| random.pick(&palette[..count]))
        }
        Kind::Outlier => {
            let outlier = random.below(side * side);
            block(side, |x, y| {
                palette[usize::from(y * side + x == outlier)].map(|value| random.near(value, reach))
            })
        }
        Kind::Extremes => {
            let corners: [[u8; 4]; 16] = from_fn(|_| from_fn(|_| random.pick(&[0, 255])));
            let count = random.pick(&[2, 2, 3, 16]);
            block(side, |_, _| random.pick(&corners[..count]))
        }
        Kind::RedAgainstGreen => {
            let [bright, dim, blue, alpha] = palette[0];
            block(side, |_, _| {
                random.pick(&[[bright, dim, blue, alpha], [dim, bright, blue, alpha]])
            })
        }
        Kind::Smooth => {
            let slope: [[i32; 4]; 2] = from_fn(|_| from_fn(|_| random.below(17) as i32 - 8));
            block(side, |x, y| {
                from_fn(|c| {
                    let rise = slope[0][c] * x as i32 + slope[1][c] * y as i32;
                    random.near((i32::from(palette[0][c]) + rise).clamp(0, 255) as u8, reach)
                })
            })
        }
        _ => {
            let reach = random.pick(&[1, 4, 20, 128, 255]);
            block(side, |_, _| palette[0].map(|value| random.near(value, reach)))
        }
    }
}

/// Makes some blocks grey, and gives them each kind of alpha.
fn vary(mut texels: Texels, random: &mut Random) -> Texels {
    let (is_grey, alpha_kind) = (random.below(5) == 0, random.below(10));
    let (constant, holes) = (random.below(256) as u8, random.below(16));
    for texel in &mut texels {
        if is_grey {
            (texel[1], texel[2]) = (texel[0], texel[0]);
        }
        texel[3] = match alpha_kind {
            0..=3 => 255,
            4 => {
                if random.below(16) <= holes {
                    0
                } else {
                    255
                }
            }
            5 => {
                if texel[3] < 128 {
                    0
                } else {
                    255
                }
            }
            6 => constant,
            _ => texel[3],
        };
    }
    texels
}
