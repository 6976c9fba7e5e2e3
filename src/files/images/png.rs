//! Two things in PNG files that their decoder overlooks, and that ImageMagick and Pillow write.

use std::fs::File;
use std::io::{BufReader, Seek};

use image::metadata::Orientation;
use png::{ColorType, Decoder, Info};

use super::decoders::{self, exif_orientation};
use super::image_file::ImageFile;
use crate::Result;

const EXIF_KEYWORDS: [&str; 2] = ["Raw profile type exif", "Raw profile type APP1"];

pub(super) fn open(mut file: BufReader<File>) -> Result<ImageFile> {
    let (mut orientation, mut transparent) = (None, None);
    // A pipe cannot be read twice.
    if file.get_ref().metadata()?.is_file() {
        let mut decoder = Decoder::new(&mut file);
        decoder.set_ignore_iccp_chunk(true);
        if let Ok(reader) = decoder.read_info() {
            orientation = orientation_in_text(reader.info());
            transparent = transparent_grey(reader.info());
        }
        file.rewind()?;
    }
    let mut decoder = decoders::new(image::ImageFormat::Png, file)?;
    let orientation = decoders::orientation(&mut decoder).or(orientation);
    let file = decoders::image_file(decoder, 1, move |texels| {
        if let Some(grey) = transparent {
            texels.iter_mut().filter(|texel| texel[0] == grey).for_each(|texel| texel[3] = 0);
        }
        Ok(())
    })?;
    Ok(file.with_orientation(orientation))
}

/// The text is the profile's name, its length, and then its bytes in hexadecimal.
fn orientation_in_text(info: &Info<'_>) -> Option<Orientation> {
    let is_exif = |keyword: &str| EXIF_KEYWORDS.contains(&keyword);
    let plain = info.uncompressed_latin1_text.iter().find(|chunk| is_exif(&chunk.keyword));
    let text = plain.map(|chunk| chunk.text.clone()).or_else(|| {
        let mut compressed = info.compressed_latin1_text.iter();
        let mut chunk = compressed.find(|chunk| is_exif(&chunk.keyword))?.clone();
        // Unlike reading the text at once, this has a limit.
        chunk.decompress_text().and_then(|()| chunk.get_text()).ok()
    })?;
    let digits = text.split_whitespace().skip(2).flat_map(str::chars);
    let digits: Vec<u8> = digits.map_while(|digit| Some(digit.to_digit(16)? as u8)).collect();
    let pairs = digits.as_chunks::<2>().0.iter();
    exif_orientation(&pairs.map(|&[high, low]| high << 4 | low).collect::<Vec<u8>>())
}

/// In an image of fewer than 8 bits, only that many bits of the transparent value count.
fn transparent_grey(info: &Info<'_>) -> Option<u8> {
    let largest = u8::try_from((1_u32 << info.bit_depth as u8) - 1).ok()?;
    let value = *info.trns.as_ref()?.last().filter(|_| info.color_type == ColorType::Grayscale)?;
    (value > largest).then(|| (value & largest) * (255 / largest))
}
