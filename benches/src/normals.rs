//! Normal maps in ASTC, with X as luminance and Y as alpha.

use anyhow::Result;
use texelmill::{Encoder, Image};

use crate::corpus::Corpus;
use crate::peers::astcenc;
use crate::quality::psnr;
use crate::{Selection, kernel_name, print_head};

pub fn run(corpus: &Corpus, selection: &Selection) -> Result<()> {
    let images = corpus.images("normal")?;
    print_head(&["encoder", "PSNR of X and Y"]);
    for format in selection.formats().into_iter().filter(|&format| astcenc::is_astc(format)) {
        let print_row = |name: &str, encode: &dyn Fn(&Image) -> Result<Vec<u8>>| -> Result<()> {
            let mut total = 0.0;
            for (_, image) in &images {
                let decoded =
                    astcenc::decode(format, &encode(image)?, (image.width(), image.height()))?;
                let xy: Vec<_> =
                    decoded.chunks(4).flat_map(|texel| [texel[1], texel[3], 0, 0]).collect();
                total += psnr(&image.to_rgba8(), &xy, 0..2);
            }
            println!("| {name} | {:.2} |", total / images.len() as f64);
            Ok(())
        };
        for options in selection.qualities(format) {
            let options = options.with_normal_map(true).with_swizzle("rrrg".parse()?);
            let encode =
                |image: &Image| Ok(Encoder::cpu().encode(image, &options)?.levels()[0].clone());
            print_row(&kernel_name(&options), &encode)?;
        }
        print_row(&format!("{format}, astcenc -normal -medium"), &|image| {
            let packed =
                image.to_rgba8().chunks(4).flat_map(|t| [t[0], t[0], t[0], t[1]]).collect();
            astcenc::encode_normals(
                format,
                &Image::from_rgba8(image.width(), image.height(), packed)?,
            )
        })?;
    }
    Ok(())
}
