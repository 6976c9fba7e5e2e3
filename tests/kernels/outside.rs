//! Decoders that are not ours read the generated blocks as ours does.

use std::path::Path;
use std::process::Command;

use texelmill::{ColorSpace, Comparison, Format, Image};

use crate::subject::{Subject, announce, is_astc, is_etc};

pub fn an_outside_decoder_agrees_with_ours(subject: &Subject) {
    let folder = tempfile::tempdir().unwrap();
    let format = subject.options.format();
    let (theirs, tolerance) = match format {
        _ if is_astc(format) => (astcenc(subject, folder.path()), 0),
        Format::Bc7 => (pillow(subject, folder.path()), 0),
        Format::Imtc => {
            return announce("ImTC has no outside decoder; its tests use worked blocks");
        }
        _ if is_etc(format) => {
            return announce(&format!("the samplers are the outside decoders of {format}"));
        }
        // Pillow reads neither. For these, our decoder is itself an outside one: the dds crate.
        Format::Bc4Signed | Format::Bc6hSigned => {
            return announce(&format!("Pillow does not read {format}"));
        }
        // Pillow truncates where these formats' specifications leave the rounding open.
        _ => (pillow(subject, folder.path()), 2),
    };
    let channels = if format == Format::Bc1 { 4 } else { format.channels() };
    let difference = Comparison::new(&subject.decoded, &theirs, channels).unwrap().max_error();
    assert!(difference <= tolerance, "the decoders differ by {difference}");
}

fn run(command: &mut Command) {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {output:?}");
}

/// astcenc's 8-bit output for the linear profile depends on its version, so that goes through
/// half floats.
fn astcenc(subject: &Subject, folder: &Path) -> Image {
    subject.encoded.save(folder.join("blocks.astc")).unwrap();
    let is_srgb = subject.options.color_space() == ColorSpace::Srgb;
    let (profile, name) = if is_srgb { ("-ds", "seen.tga") } else { ("-dl", "seen.exr") };
    run(Command::new("astcenc").current_dir(folder).args([profile, "blocks.astc", name]));
    Image::open(folder.join(name)).unwrap()
}

fn pillow(subject: &Subject, folder: &Path) -> Image {
    subject.encoded.save(folder.join("blocks.dds")).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/pillow.py");
    run(Command::new("python3").current_dir(folder).args([script, "decode", ".", "blocks.dds"]));
    Image::open(folder.join("blocks.dds.png")).unwrap()
}
