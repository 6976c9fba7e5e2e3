//! Seeded blocks of the kinds that break encoders, laid out as one image.

use std::array::from_fn;
use std::sync::LazyLock;

use texelmill::Image;

pub type Texels = [[u8; 4]; 16];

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

/// In blocks. Neither side is a power of two, so lavapipe compiles each kernel only once.
const ATLAS_WIDTH: usize = 50;
const ATLAS_HEIGHT: usize = 50;

pub static PATTERNS: LazyLock<Vec<(Kind, Texels)>> = LazyLock::new(generate);

pub static ATLAS: LazyLock<Image> = LazyLock::new(|| {
    crate::images::draw(4 * ATLAS_WIDTH as u32, 4 * ATLAS_HEIGHT as u32, |x, y| {
        let (x, y) = (x as usize, y as usize);
        PATTERNS[y / 4 * ATLAS_WIDTH + x / 4].1[y % 4 * 4 + x % 4]
    })
});

/// The texels of one block of an image that is laid out like the atlas.
pub fn block_at(values: &[u8], index: usize) -> Texels {
    let (left, top) = (index % ATLAS_WIDTH * 4, index / ATLAS_WIDTH * 4);
    from_fn(|i| values.as_chunks().0[(top + i / 4) * 4 * ATLAS_WIDTH + left + i % 4])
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

fn generate() -> Vec<(Kind, Texels)> {
    let mut random = Random(1);
    let mut patterns = Vec::new();
    for value in 0..=255u8 {
        patterns.push((Kind::Solid, [[value, value, value, 255]; 16]));
        let alpha = random.pick(&[0, 255, value, value.wrapping_mul(29)]);
        patterns.push((Kind::Solid, [[value, value.wrapping_mul(7), !value, alpha]; 16]));
    }
    for start in (0..=252u8).step_by(3).chain([1, 127, 128]) {
        patterns.push((Kind::Ramp(3), from_fn(|i| grey(start + i as u8 % 4))));
    }
    for start in (0..=254u8).step_by(3).chain([1, 127, 128, 254]) {
        patterns.push((Kind::Ramp(1), from_fn(|i| grey(start + i as u8 / 8))));
    }
    use Kind::*;
    let kinds = [Noise, FewColours, FewColours, Outlier, Extremes, RedAgainstGreen, Smooth, Smooth];
    while patterns.len() < ATLAS_WIDTH * ATLAS_HEIGHT {
        let kind = random.pick(&kinds);
        let texels = random_block(kind, &mut random);
        patterns.push((kind, vary(texels, &mut random)));
    }
    patterns
}

fn grey(value: u8) -> [u8; 4] {
    [value, value, value, 255]
}

fn random_block(kind: Kind, random: &mut Random) -> Texels {
    let palette: [[u8; 4]; 3] = from_fn(|_| random.colour());
    let reach = random.pick(&[0, 1, 3, 12]);
    match kind {
        Kind::FewColours => {
            let count = 2 + random.below(2);
            from_fn(|_| random.pick(&palette[..count]))
        }
        Kind::Outlier => {
            let outlier = random.below(16);
            from_fn(|i| palette[usize::from(i == outlier)].map(|value| random.near(value, reach)))
        }
        Kind::Extremes => {
            let corners: [[u8; 4]; 16] = from_fn(|_| from_fn(|_| random.pick(&[0, 255])));
            let count = random.pick(&[2, 2, 3, 16]);
            from_fn(|_| random.pick(&corners[..count]))
        }
        Kind::RedAgainstGreen => {
            let [bright, dim, blue, alpha] = palette[0];
            from_fn(|_| random.pick(&[[bright, dim, blue, alpha], [dim, bright, blue, alpha]]))
        }
        Kind::Smooth => {
            let slope: [[i32; 4]; 2] = from_fn(|_| from_fn(|_| random.below(17) as i32 - 8));
            from_fn(|i| {
                from_fn(|c| {
                    let rise = slope[0][c] * (i as i32 % 4) + slope[1][c] * (i as i32 / 4);
                    random.near((i32::from(palette[0][c]) + rise).clamp(0, 255) as u8, reach)
                })
            })
        }
        _ => {
            let reach = random.pick(&[1, 4, 20, 128, 255]);
            from_fn(|_| palette[0].map(|value| random.near(value, reach)))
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
