//! How far a texture is from the texels that its kernel got, and where it is furthest.

use std::borrow::Cow;

use rayon::prelude::*;

use crate::batch::job::Recipe;
use crate::batch::source::Source;
use crate::filter::{Average, Mixing, srgb_code};
use crate::{
    ColorSpace, Comparison, CompressedTexture, Encoder, Image, Options, Result, Shape, Swizzle,
};

/// The least side of a crop, which is whole blocks.
const CROP_SIDE: u32 = 32;
/// An HDR crop is shown with its mean at this much of white.
const EXPOSURE: f32 = 0.25;

pub(super) struct Measurement {
    /// Of the largest level, over all layers. For BC6H it is the mPSNR.
    pub psnr: f64,
    pub worst: Crop,
}

pub(super) struct Crop {
    pub layer: u32,
    pub origin: (u32, u32),
    /// The source and the texture, as they are to be shown.
    pub images: [Image; 2],
}

/// The texture is decoded in bands, so that this takes little memory.
pub(super) fn measure(
    texture: &CompressedTexture,
    source: &Source,
    (recipe, options): (&Recipe, &Options),
) -> Result<Measurement> {
    let (layers, premultiplied) = Encoder::cpu().prepare_layers(source.request(recipe, options))?;
    let is_opaque = layers.iter().all(|image| image.channel_is(Swizzle::ALPHA, 255));
    let channels =
        if options.stores_alpha() && !is_opaque { 4 } else { texture.format().channels().min(3) };
    let hides = !premultiplied && Mixing::new(options).average == Average::AlphaWeighted;
    let gauge = Gauge {
        texture,
        layers: &layers,
        channels,
        cutoff: options.alpha_cutoff.unwrap_or(0),
        hides,
    };

    let ((width, height), side) = (texture.size(), gauge.side());
    let tops = (0..layers.len() as u32)
        .flat_map(|layer| (0..height).step_by(side as usize).map(move |top| (layer, top)));
    let bands = tops.collect::<Vec<_>>().into_par_iter().map(|(layer, top)| {
        let errors = gauge
            .crops(layer, top)?
            .map(|crop| Ok((gauge.squared_error(&crop)?, (layer, crop.origin))));
        errors.collect::<Result<Vec<_>>>()
    });
    let errors = bands.collect::<Result<Vec<_>>>()?.concat();
    let texels = f64::from(width) * f64::from(height) * layers.len() as f64;
    let mean = errors.iter().map(|(error, _)| error).sum::<f64>() / texels;
    let (_, (layer, (left, top))) =
        errors.into_iter().rev().max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default();
    let worst = gauge.crops(layer, top)?.nth((left / side) as usize).expect("it has been measured");
    Ok(Measurement {
        psnr: -10.0 * mean.log10(),
        worst: Crop { images: gauge.shown(&worst.images)?, ..worst },
    })
}

#[derive(Clone, Copy)]
struct Gauge<'a> {
    texture: &'a CompressedTexture,
    layers: &'a [Cow<'a, Image>],
    channels: usize,
    /// BC1 is asked to make texels with less alpha transparent black, and the others opaque.
    cutoff: u8,
    /// Whether alpha is opacity, and straight, so that nobody sees the colour under alpha 0.
    hides: bool,
}

impl Gauge<'_> {
    fn side(&self) -> u32 {
        CROP_SIDE.next_multiple_of(self.texture.format().footprint().0)
    }

    /// The crops of one band.
    fn crops(&self, layer: u32, top: u32) -> Result<impl Iterator<Item = Crop>> {
        let (Self { texture, cutoff, hides, .. }, side) = (*self, self.side());
        let ((width, height), format) = (texture.size(), texture.format());
        let rows = side.min(height - top);
        let [start, length] = [top, rows].map(|rows| format.encoded_bytes(width, rows) as usize);
        let blocks = texture.blocks(0, layer).unwrap_or_default()[start..][..length].to_vec();
        let band = CompressedTexture::new(
            format,
            texture.color_space(),
            (width, rows),
            Shape::Single,
            vec![blocks],
        )?;
        let (source, decoded) = (&self.layers[layer as usize], band.decode(0, 0)?);
        let tested = move |[r, g, b, a]: [u8; 4]| match cutoff {
            0 => [r, g, b, a],
            _ if a < cutoff => [0; 4],
            _ => [r, g, b, 255],
        };
        Ok((0..width).step_by(side as usize).map(move |left| {
            let size = (side.min(width - left), rows);
            let source = source.part((left, top), size).map_texels(tested, |texel| texel);
            let decoded = decoded.part((left, 0), size);
            let source = if hides { with_hidden_colour_of(&source, &decoded) } else { source };
            Crop { layer, origin: (left, top), images: [source, decoded] }
        }))
    }

    /// Summed over its texels, where the peak is 1.
    fn squared_error(&self, Crop { images: [source, decoded], .. }: &Crop) -> Result<f64> {
        let comparison = Comparison::new(source, decoded, self.channels)?;
        let comparison = comparison.with_color_spaces(ColorSpace::Linear, ColorSpace::Linear);
        let psnr = if source.is_hdr() { comparison.mpsnr() } else { comparison.psnr() };
        Ok(10_f64.powf(-psnr / 10.0) * f64::from(source.width() * source.height()))
    }

    /// Only what is compared is shown, and one channel as grey.
    fn shown(&self, [source, decoded]: &[Image; 2]) -> Result<[Image; 2]> {
        let light = decoded.to_rgba32f();
        let sum: f32 =
            light.chunks_exact(4).flat_map(|texel| &texel[..3]).map(|value| value.abs()).sum();
        let gain = EXPOSURE * (light.len() / 4 * 3) as f32 / sum.max(f32::MIN_POSITIVE);
        let swizzle: Swizzle = ["rrr1", "rg01", "rgb1", "rgba"][self.channels - 1].parse()?;
        let show = |image: &Image| {
            let values = match image.is_hdr() {
                true => {
                    image.to_rgba32f().iter().map(|light| srgb_code(light.abs() * gain)).collect()
                }
                false => image.to_rgba8().into_owned(),
            };
            let image = Image::from_rgba8(image.width(), image.height(), values);
            image.map(|image| image.map_texels(|texel| swizzle.apply(texel, 255), |texel| texel))
        };
        Ok([show(source)?, show(decoded)?])
    }
}

/// `source`, with the colour of `decoded` wherever it is invisible.
fn with_hidden_colour_of(source: &Image, decoded: &Image) -> Image {
    let (mut values, others) = (source.to_rgba8().into_owned(), decoded.to_rgba8());
    for (texel, other) in values.chunks_exact_mut(4).zip(others.chunks_exact(4)) {
        if texel[3] == 0 {
            texel[..3].copy_from_slice(&other[..3]);
        }
    }
    Image::from_rgba8(source.width(), source.height(), values).expect("its size is the source's")
}
