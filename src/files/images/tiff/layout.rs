//! What the tags of a page say about its samples, and where they are.

use std::io::{Read, Seek};

use tiff::decoder::ifd::Value;
use tiff::decoder::{ChunkType, Decoder};
use tiff::tags::{ByteOrder, ExtraSamples, Tag};

use super::compression::Compression;
use super::predictor::Predictor;
use super::{FORMAT, tag_error};
use crate::files::images::colour_model::{ColourModel, YCbCr};
use crate::files::images::errors::{invalid, outside_limits, unsupported};
use crate::files::images::sample_type::SampleType;
use crate::files::images::to_rgba::nearest_8_bits;
use crate::vocabulary::texels::check_size;
use crate::{Image, Result};

const YCBCR_COEFFICIENTS: u16 = 529;
const REFERENCE_BLACK_WHITE: u16 = 532;
const IMAGE_DEPTH: u16 = 32_997;

/// A chunk is a strip or a tile, of every sample or of one plane.
pub(super) struct Layout {
    pub size: (u32, u32),
    pub chunk_size: (u32, u32),
    /// The offset and length of each: by plane, then row, then column.
    pub chunks: Vec<(u64, u64)>,
    pub is_planar: bool,
    /// How many samples a texel has within one chunk.
    pub chunk_samples: usize,
    pub sample: SampleType,
    pub model: ColourModel,
    /// Which sample is alpha.
    pub alpha: Option<usize>,
    pub premultiplied: bool,
    /// The block of texels that share their chroma, unless JPEG deals with that.
    pub subsampling: Option<(usize, usize)>,
    pub compression: Compression,
    pub predictor: Predictor,
    pub bits_are_reversed: bool,
}

impl Layout {
    pub fn read(decoder: &mut Decoder<impl Read + Seek>) -> Result<Self> {
        let size = decoder.dimensions().map_err(tag_error)?;
        check_size(size.0, size.1)?;
        let (chunk_width, chunk_height) = decoder.chunk_dimensions();
        let (offsets, lengths) = match decoder.get_chunk_type() {
            ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
            ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
        };
        let is_little_endian = decoder.byte_order() == ByteOrder::LittleEndian;

        let mut tags = Tags(decoder);
        if tags.first(Tag::from_u16_exhaustive(IMAGE_DEPTH), 1)? > 1 {
            return Err(unsupported(FORMAT, "a 3D image"));
        }
        let compression = Compression::new(tags.first(Tag::Compression, 1)?, tags.jpeg_tables()?)?;
        let is_jpeg = matches!(compression, Compression::Jpeg { .. });
        let predictor = Predictor::new(tags.first(Tag::Predictor, 1)?);
        // That predictor sorts a sample's bytes by their significance.
        let sample =
            tags.sample_type(!is_little_endian || predictor == Predictor::FloatingPoint)?;
        if predictor != Predictor::None && !sample.bits.is_multiple_of(8) {
            return Err(unsupported(FORMAT, format!("a predictor on {} bits", sample.bits)));
        }
        let model = tags.colour_model(sample, is_jpeg)?;
        let samples = tags.first(Tag::SamplesPerPixel, 1)?.into();
        if samples < model.sample_count() {
            return Err(invalid(FORMAT, format!("{samples} samples are too few for its colour")));
        }
        let is_planar = tags.first(Tag::PlanarConfiguration, 1)? == 2;
        let (alpha, premultiplied) = alpha(&model, samples, &tags.numbers(Tag::ExtraSamples)?);
        let subsampling = match model {
            ColourModel::YCbCr(_) if is_planar || !is_jpeg => tags.subsampling()?,
            _ => None,
        };
        if subsampling.is_some() && (is_planar || samples > 3 || predictor != Predictor::None) {
            let feature = "subsampled chroma with planes, alpha or a predictor";
            return Err(unsupported(FORMAT, feature));
        }
        let layout = Self {
            size,
            chunk_size: (chunk_width, chunk_height.min(size.1)),
            chunks: tags.numbers(offsets)?.into_iter().zip(tags.numbers(lengths)?).collect(),
            is_planar,
            chunk_samples: if is_planar { 1 } else { samples },
            sample,
            model,
            alpha,
            premultiplied,
            subsampling,
            compression,
            predictor,
            bits_are_reversed: !is_jpeg && tags.first(Tag::FillOrder, 1)? == 2,
        };
        if chunk_width > Image::MAX_SIDE || layout.chunk_bytes() > Image::MAX_TEXELS * 32 {
            return Err(outside_limits());
        }
        Ok(layout)
    }

    pub fn row_bytes(&self) -> u64 {
        self.sample.row_bytes(u64::from(self.chunk_size.0) * self.chunk_samples as u64)
    }

    fn chunk_bytes(&self) -> u64 {
        self.row_bytes() * u64::from(self.chunk_size.1)
    }

    /// The numbers of the planes that are used.
    pub fn planes(&self) -> impl Iterator<Item = usize> {
        let all = self.model.places(self.alpha).map(|(sample, _)| sample);
        all.take(if self.is_planar { usize::MAX } else { 1 })
    }

    /// The memory for a chunk of each plane, and for one more as it is stored.
    pub fn working_bytes(&self) -> u64 {
        (self.planes().count() as u64 + 1) * self.chunk_bytes()
    }
}

/// Which sample is alpha, and whether colour is multiplied by it.
fn alpha(model: &ColourModel, samples: usize, extras: &[u16]) -> (Option<usize>, bool) {
    let colours = model.sample_count();
    let first_extra = samples.saturating_sub(extras.len()).max(colours);
    let named = (first_extra..samples).zip(extras).find_map(|(at, &extra)| {
        match ExtraSamples::from_u16(extra)? {
            ExtraSamples::AssociatedAlpha => Some((Some(at), true)),
            ExtraSamples::UnassociatedAlpha => Some((Some(at), false)),
            _ => None,
        }
    });
    // Photoshop leaves a saved mask unnamed. Grey with several more is a stack of measurements.
    let unnamed_is_alpha = samples == colours + 1 || (samples > colours && colours > 1);
    named.unwrap_or((unnamed_is_alpha.then_some(colours), false))
}

struct Tags<'a, R: Read + Seek>(&'a mut Decoder<R>);

impl<R: Read + Seek> Tags<'_, R> {
    /// It is empty if the tag is absent.
    fn numbers<T: TryFrom<u64>>(&mut self, tag: Tag) -> Result<Vec<T>> {
        Ok(self.0.find_tag_unsigned_vec(tag).map_err(tag_error)?.unwrap_or_default())
    }

    fn first(&mut self, tag: Tag, default: u16) -> Result<u16> {
        Ok(self.numbers(tag)?.first().copied().unwrap_or(default))
    }

    fn fractions<const N: usize>(&mut self, tag: u16) -> Option<[f32; N]> {
        let Value::List(values) = self.0.find_tag(Tag::from_u16_exhaustive(tag)).ok()?? else {
            return None;
        };
        let fractions = values.into_iter().map(|value| match value {
            Value::Rational(_, 0) => None,
            Value::Rational(above, below) => Some(above as f32 / below as f32),
            whole => whole.into_u32().ok().map(|whole| whole as f32),
        });
        fractions.collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    fn jpeg_tables(&mut self) -> Result<Vec<u8>> {
        let tables = self.0.find_tag(Tag::JPEGTables).map_err(tag_error)?;
        tables.map_or(Ok(Vec::new()), Value::into_u8_vec).map_err(tag_error)
    }

    fn sample_type(&mut self, is_big_endian: bool) -> Result<SampleType> {
        let is_float = match self.first(Tag::SampleFormat, 1)? {
            1 | 4 => false,
            3 => true,
            2 => return Err(unsupported(FORMAT, "signed integers")),
            _ => return Err(unsupported(FORMAT, "complex numbers")),
        };
        SampleType::new(self.first(Tag::BitsPerSample, 1)?.into(), is_float, is_big_endian)
    }

    fn colour_model(&mut self, sample: SampleType, is_jpeg: bool) -> Result<ColourModel> {
        let photometric = self.first(Tag::PhotometricInterpretation, 1)?;
        Ok(match (photometric, sample.bits) {
            (0, _) => ColourModel::InvertedGrey,
            (1, _) => ColourModel::Grey,
            (2, _) => ColourModel::Rgb,
            (3, ..=16) if !sample.is_float => self.palette(1 << sample.bits)?,
            (5, _) => ColourModel::Cmyk,
            (6, 8) if is_jpeg => ColourModel::YCbCr(YCbCr::JPEG),
            (6, 8) => ColourModel::YCbCr(YCbCr {
                luma: self.fractions(YCBCR_COEFFICIENTS).unwrap_or(YCbCr::JPEG.luma),
                codes: self.fractions(REFERENCE_BLACK_WHITE).unwrap_or(YCbCr::JPEG.codes),
            }),
            (8..=10, _) => return Err(unsupported(FORMAT, "Lab colour")),
            (_, bits) => {
                let feature = format!("photometric interpretation {photometric} with {bits} bits");
                return Err(unsupported(FORMAT, feature));
            }
        })
    }

    fn palette(&mut self, entries: usize) -> Result<ColourModel> {
        let values: Vec<u16> = self.numbers(Tag::ColorMap)?;
        // Some tools write 256 entries whatever the depth.
        let stride = values.len() / 3;
        if stride < entries {
            return Err(invalid(FORMAT, "its palette is too short"));
        }
        // And some put an 8-bit value in the low or the high byte, where it belongs in both.
        let to_8_bits = match values.iter().fold(0, |used, value| used | value).to_be_bytes() {
            [0, _] => |value: u16| value as u8,
            [_, 0] => |value: u16| (value >> 8) as u8,
            _ => nearest_8_bits,
        };
        let entry = |at: usize| {
            let [red, green, blue] = [0, 1, 2].map(|part| to_8_bits(values[part * stride + at]));
            [red, green, blue, 255]
        };
        Ok(ColourModel::Palette((0..entries).map(entry).collect()))
    }

    fn subsampling(&mut self) -> Result<Option<(usize, usize)>> {
        match self.numbers(Tag::ChromaSubsampling)?[..] {
            [] => Ok(Some((2, 2))),
            [1, 1] => Ok(None),
            [across @ (1 | 2 | 4), down @ (1 | 2 | 4)] => Ok(Some((across, down))),
            _ => Err(invalid(FORMAT, "chroma is subsampled by 1, 2 or 4")),
        }
    }
}
