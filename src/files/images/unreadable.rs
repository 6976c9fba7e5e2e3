//! The kinds of image that we know by name and do not read.

use std::path::Path;

use crate::Error;

struct Unreadable {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Only those that no other file could start with.
    signatures: &'static [&'static [u8]],
}

const fn kind(
    name: &'static str,
    extensions: &'static [&'static str],
    signatures: &'static [&'static [u8]],
) -> Unreadable {
    Unreadable { name, extensions, signatures }
}

const KINDS: &[Unreadable] = &[
    kind("Affinity", &["afphoto"], &[]),
    kind("Aseprite", &["aseprite"], &[]),
    kind("AVIF", &["avif"], &[b"\0\0\0\x1Cftypavif", b"\0\0\0\x20ftypavif"]),
    kind("Basis Universal", &["basis"], &[]),
    kind("Crunch", &["crn"], &[]),
    kind("DIB", &["dib"], &[]),
    kind("DPX and Cineon", &["dpx", "cin"], &[]),
    kind("GIF", &["gif"], &[b"GIF87a", b"GIF89a"]),
    kind("GIMP", &["xcf"], &[b"gimp xcf "]),
    kind("HEIF", &["heic", "heif"], &[b"\0\0\0\x18ftypheic"]),
    kind("icon", &["ico", "icns"], &[]),
    kind("IFF", &["iff", "lbm"], &[]),
    kind("JPEG 2000", &["jp2", "j2k", "jpf", "jpx"], &[b"\0\0\0\x0CjP  "]),
    kind("JPEG XL", &["jxl"], &[b"\0\0\0\x0CJXL "]),
    kind("JPEG XR", &["jxr", "wdp"], &[]),
    kind("Krita", &["kra"], &[]),
    kind("Netpbm", &["pbm", "pgm", "ppm", "pnm", "pam", "pfm"], &[]),
    kind("OpenRaster", &["ora"], &[]),
    kind("Paint.NET", &["pdn"], &[]),
    kind("PCX", &["pcx"], &[]),
    kind("PKM", &["pkm"], &[]),
    kind("PowerVR", &["pvr"], &[]),
    kind("SGI", &["sgi"], &[]),
    kind("SVG", &["svg"], &[]),
];

pub(super) fn by_signature(start: &[u8]) -> Option<Error> {
    refuse(|kind| kind.signatures.iter().any(|signature| start.starts_with(signature)))
}

pub(super) fn by_name(path: &Path) -> Option<Error> {
    let extension = path.extension()?;
    refuse(|kind| kind.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known)))
}

fn refuse(is_it: impl Fn(&Unreadable) -> bool) -> Option<Error> {
    let kind = KINDS.iter().find(|kind| is_it(kind))?;
    Some(Error::unsupported(format!("{} files are unsupported", kind.name)))
}
