//! Taking values from one colour space to the other, on the host.

use std::array::from_fn;
use std::sync::LazyLock;

use rayon::prelude::*;

use crate::vocabulary::texels::{float_to_unorm8, unorm8_to_float};
use crate::{ColorSpace, Image, Options, Swizzle, Texels};

/// A change to the colour space `to`, from the other one. Alpha is linear in both, so which values
/// change depends on the swizzle, and the two are done together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Conversion {
    pub to: ColorSpace,
    pub swizzle: Swizzle,
}

impl Conversion {
    /// What `image` needs to sample as it should with `options`.
    pub fn of(image: &Image, options: &Options) -> Option<Self> {
        // An 8-bit file may hold data, so only a change of range is taken to call for one.
        let is_implied = options.color_space.is_none()
            && image.is_hdr() != options.format().is_hdr()
            && image.is_hdr() == (image.color_space() == Some(ColorSpace::Linear));
        let from = options.source_color_space.or(image.color_space().filter(|_| is_implied))?;
        let to = options.color_space();
        (from != to).then_some(Self { to, swizzle: options.edits.swizzle })
    }

    pub fn to_rgba8(self, image: &Image) -> Vec<u8> {
        match image.texels() {
            Texels::Rgba8(values) => self.bytes_of(values),
            Texels::Rgba32Float(values) => self.bytes_of(values),
        }
    }

    pub fn to_rgba32f(self, image: &Image) -> Vec<f32> {
        match image.texels() {
            Texels::Rgba8(values) => self.floats_of(values),
            Texels::Rgba32Float(values) => self.floats_of(values),
        }
    }

    pub fn bytes_of<T: Value>(self, values: &[T]) -> Vec<u8> {
        self.map(values, |[r, g, b, a]| match self.to {
            ColorSpace::Srgb => [srgb_code(r), srgb_code(g), srgb_code(b), float_to_unorm8(a)],
            ColorSpace::Linear => [r, g, b, a].map(float_to_unorm8),
        })
    }

    /// Floats are only ever made linear.
    pub fn floats_of<T: Value>(self, values: &[T]) -> Vec<f32> {
        self.map(values, |light| light)
    }

    fn map<T: Value, U: Send>(
        self,
        values: &[T],
        store: impl Fn([f32; 4]) -> [U; 4] + Sync,
    ) -> Vec<U> {
        let convert = |&texel @ [r, g, b, a]: &[T; 4]| {
            let light = match self.to {
                ColorSpace::Srgb => texel.map(T::float),
                ColorSpace::Linear => [r.light(), g.light(), b.light(), a.float()],
            };
            store(self.swizzle.apply(light, 1.0))
        };
        let texels = values.as_chunks().0.par_iter().with_min_len(4096);
        texels.map(convert).collect::<Vec<_>>().into_flattened()
    }
}

/// One channel of a texel.
pub(crate) trait Value: Copy + Sync {
    fn float(self) -> f32;
    /// What it stands for if it is sRGB-encoded.
    fn light(self) -> f32;
}

impl Value for u8 {
    fn float(self) -> f32 {
        unorm8_to_float(self)
    }

    fn light(self) -> f32 {
        HALF_CODE_LIGHT[2 * usize::from(self)]
    }
}

impl Value for f32 {
    fn float(self) -> f32 {
        self
    }

    fn light(self) -> f32 {
        srgb_light(self.abs().into()).copysign(self)
    }
}

fn srgb_light(value: f64) -> f32 {
    (if value <= 0.04045 { value / 12.92 } else { libm::pow((value + 0.055) / 1.055, 2.4) }) as f32
}

/// The light of each code, and between them that of their borders.
static HALF_CODE_LIGHT: LazyLock<[f32; 512]> =
    LazyLock::new(|| from_fn(|half_codes| srgb_light(half_codes as f64 / 510.0)));

/// Borders are more than 1/4096 apart, so each such step of light has at most one.
const STEPS: usize = 4096;

static FIRST_CODE: LazyLock<[u8; STEPS + 1]> = LazyLock::new(|| {
    let start = |step| step as f32 / STEPS as f32;
    from_fn(|step| (HALF_CODE_LIGHT.partition_point(|&light| light <= start(step)) / 2) as u8)
});

/// The nearest code to `light`, which clamps to 0..1. NaN gives 0.
pub(crate) fn srgb_code(light: f32) -> u8 {
    let light = light.clamp(0.0, 1.0);
    let first = FIRST_CODE[(light * STEPS as f32) as usize];
    first + u8::from(light >= HALF_CODE_LIGHT[2 * usize::from(first) + 1])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_light_gets_the_nearest_code() {
        for step in 0..=100_000 {
            let light = f64::from(step) / 1e5;
            let curve = 1.055 * light.powf(1.0 / 2.4) - 0.055;
            let exact = 255.0 * if light < 0.003_130_8 { 12.92 * light } else { curve };
            assert!((f64::from(srgb_code(light as f32)) - exact).abs() < 0.5001, "{light}");
        }
        assert!((0..=255).all(|code: u8| srgb_code(code.light()) == code));
        assert_eq!([f32::NAN, -1.0, 7.0, f32::INFINITY].map(srgb_code), [0, 0, 255, 255]);
    }
}
