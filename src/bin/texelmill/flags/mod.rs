//! The flags that several subcommands share.

mod device;
mod layer;
mod settings;

pub use device::{DeviceFlags, cpu_note, device_name};
pub use layer::LayerFlag;
pub use settings::SettingFlags;

use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use texelmill::{ColorSpace, Container, Format, Quality};

pub fn format() -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL, Format::name)
}

pub fn quality() -> impl TypedValueParser<Value = Quality> {
    one_of(Quality::ALL, Quality::name)
}

pub fn color_space() -> impl TypedValueParser<Value = ColorSpace> {
    one_of(ColorSpace::ALL, ColorSpace::name)
}

pub fn container() -> impl TypedValueParser<Value = Container> {
    one_of(Container::ALL, Container::name)
}

/// A parser whose names the help and the completions can list.
pub fn one_of<T>(
    all: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: Copy + FromStr<Err = texelmill::Error> + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}

/// These are one encoder with 6x6, and slow to compile, so they are run only when named.
const ONLY_WHEN_NAMED: [Format; 4] =
    [Format::Astc5x5, Format::Astc8x8, Format::Astc10x10, Format::Astc12x12];

/// `chosen`, or else the formats for that kind of image.
pub fn formats_for(chosen: &[Format], is_hdr: bool) -> Vec<Format> {
    let suits = |format: &Format| format.is_hdr() == is_hdr && !ONLY_WHEN_NAMED.contains(format);
    match chosen {
        [] => Format::ALL.iter().copied().filter(suits).collect(),
        _ => chosen.to_vec(),
    }
}
