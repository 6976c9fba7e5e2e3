//! The keys of a rule, which are the flags of `texelmill encode`, and what each does.

use std::fmt::Display;
use std::str::FromStr;

use crate::batch::flag_values::{self, DEFAULT_ZSTD_LEVEL};
use crate::{ChannelSource, Container, FileOptions, Format, Options, Quality};

/// The error says what is wrong with a value.
pub(super) type Parsed<T> = Result<T, String>;

pub(super) struct Key {
    pub name: &'static str,
    pub takes: Takes,
    pub effect: Effect,
}

/// Beside `false`, which takes any key back.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Takes {
    True,
    Value,
    TrueOrValue,
    Values,
}

/// Each is given a value as the command line would have it.
#[derive(Clone, Copy)]
pub(super) enum Effect {
    Choice(fn(&mut Choices, &str) -> Parsed<()>),
    Texels(fn(Options, &str) -> Parsed<Options>),
    /// It is left out where an HDR image gets BC6H by default.
    Ldr(fn(Options, &str) -> Parsed<Options>),
}

/// What the keys say beside [`Options`].
#[derive(Default)]
pub(super) struct Choices {
    pub format: Option<Format>,
    pub quality: Quality,
    pub container: Container,
    pub zstd: Option<i32>,
    pub legacy_dds: bool,
    pub cube: bool,
    pub array: bool,
    pub keep_mips: bool,
    pub exr_layer: Option<String>,
    pub pack: Vec<ChannelSource>,
    pub output: Option<String>,
    pub min_psnr: Option<f64>,
    pub skip: bool,
}

use Effect::{Choice, Ldr, Texels};
use Takes::{True, TrueOrValue, Value, Values};

const fn key(name: &'static str, takes: Takes, effect: Effect) -> Key {
    Key { name, takes, effect }
}

#[rustfmt::skip]
pub(super) const KEYS: &[Key] = &[
    key("format",             Value, Choice(|all, text| set(&mut all.format, Some(named(text)?)))),
    key("quality",            Value, Choice(|all, text| set(&mut all.quality, named(text)?))),
    key("container",          Value, Choice(|all, text| set(&mut all.container, named(text)?))),
    key("zstd",         TrueOrValue, Choice(|all, text| set(&mut all.zstd, Some(zstd_level(text)?)))),
    key("legacy-dds",         True,  Choice(|all, _| set(&mut all.legacy_dds, true))),
    key("cube",               True,  Choice(|all, _| set(&mut all.cube, true))),
    key("array",              True,  Choice(|all, _| set(&mut all.array, true))),
    key("keep-mips",          True,  Choice(|all, _| set(&mut all.keep_mips, true))),
    key("exr-layer",          Value, Choice(|all, text| set(&mut all.exr_layer, Some(text.into())))),
    key("pack",              Values, Choice(|all, text| channel(text).map(|it| all.pack.push(it)))),
    key("output",             Value, Choice(|all, text| set(&mut all.output, Some(name(text)?)))),
    key("min-psnr",           Value, Choice(|all, text| set(&mut all.min_psnr, Some(decibels(text)?)))),
    key("skip",               True,  Choice(|all, _| set(&mut all.skip, true))),
    key("source-color-space", Value, Texels(|it, text| Ok(it.with_source_color_space(named(text)?)))),
    key("mips",               True,  Texels(|it, _| Ok(it.with_mips(true)))),
    key("filter",             Value, Texels(|it, text| Ok(it.with_filter(named(text)?)))),
    key("wrap",               Value, Texels(|it, text| Ok(it.with_wrap(named(text)?)))),
    key("resize",             Value, Texels(|it, text| size(text).map(|(w, h)| it.with_resize(w, h)))),
    key("max-size",           Value, Texels(|it, text| Ok(it.with_max_size(whole(text)?)))),
    key("fit",                Value, Texels(|it, text| Ok(it.with_fit(named(text)?)))),
    key("pad",                True,  Texels(|it, _| Ok(it.with_padding(true)))),
    key("swizzle",            Value, Texels(|it, text| Ok(it.with_swizzle(named(text)?)))),
    key("flip-y",             True,  Texels(|it, _| Ok(it.with_flip_y(true)))),
    key("color-space",        Value, Ldr(|it, text| Ok(it.with_color_space(named(text)?)))),
    key("normal-map",         True,  Ldr(|it, _| Ok(it.with_normal_map(true)))),
    key("invert-green",       True,  Ldr(|it, _| Ok(it.with_invert_green(true)))),
    key("premultiply",        True,  Ldr(|it, _| Ok(it.with_premultiply(true)))),
    key("no-alpha-weighting", True,  Ldr(|it, _| Ok(it.with_alpha_weighting(false)))),
    key("alpha-coverage",     Value, Ldr(|it, text| Ok(it.with_alpha_coverage(alpha(text)?)))),
    key("alpha-cutoff",       Value, Ldr(|it, text| Ok(it.with_alpha_cutoff(alpha(text)?)))),
    key("alpha-threshold",    Value, Ldr(|it, text| Ok(it.with_alpha_threshold(alpha(text)?)))),
    key("transparent-black",  True,  Ldr(|it, _| Ok(it.with_transparent_black(true)))),
    key("rdo",                Value, Ldr(|it, text| Ok(it.with_rdo(strength(text)?)))),
    key("anneal",             Value, Ldr(|it, text| Ok(it.with_anneal_steps(whole(text)?)))),
];

impl Key {
    /// Checks a value on its own, so that a rule which matches nothing yet is checked too.
    pub fn check(&self, text: &str) -> Parsed<()> {
        match self.effect {
            Choice(choose) => choose(&mut Choices::default(), text),
            Texels(apply) | Ldr(apply) => {
                let options = apply(Options::new(Format::Bc7, Quality::Best), text)?;
                options.validate_size().map_err(cause)
            }
        }
    }
}

fn set<T>(place: &mut T, value: T) -> Parsed<()> {
    *place = value;
    Ok(())
}

/// The message will name the key itself.
fn cause(error: crate::Error) -> String {
    match error {
        crate::Error::InvalidOption { reason, .. } => reason,
        other => other.to_string(),
    }
}

fn named<T: FromStr<Err = crate::Error>>(text: &str) -> Parsed<T> {
    text.parse().map_err(cause)
}

fn takes(what: impl Display, text: &str) -> String {
    format!("takes {what}, not '{text}'")
}

fn whole<T: FromStr>(text: &str) -> Parsed<T> {
    text.parse().map_err(|_| takes("a whole number within its range", text))
}

fn size(text: &str) -> Parsed<(u32, u32)> {
    flag_values::size(text).ok_or_else(|| takes("a size such as \"512x256\"", text))
}

fn alpha(text: &str) -> Parsed<u8> {
    flag_values::alpha(text)
        .ok_or_else(|| takes("a whole number up to 255, or a fraction from 0.0 to 1.0", text))
}

fn strength(text: &str) -> Parsed<u8> {
    let strength = text.parse().ok().filter(|&strength| strength <= Options::MAX_RDO);
    strength.ok_or_else(|| takes(format!("0 to {}", Options::MAX_RDO), text))
}

fn decibels(text: &str) -> Parsed<f64> {
    text.parse()
        .ok()
        .filter(|&least| least >= 0.0)
        .ok_or_else(|| takes("a number of decibels", text))
}

fn zstd_level(text: &str) -> Parsed<i32> {
    let level = if text == "true" { DEFAULT_ZSTD_LEVEL } else { whole(text)? };
    FileOptions::default().with_zstd(level).validate(Format::Bc7).map_err(cause)?;
    Ok(level)
}

fn name(text: &str) -> Parsed<String> {
    let is_name =
        !text.is_empty() && !text.contains(['/', '\\', ':']) && text.matches('*').count() < 2;
    is_name
        .then(|| text.to_owned())
        .ok_or_else(|| takes("a name with no folder and at most one *", text))
}

fn channel(text: &str) -> Parsed<ChannelSource> {
    let channel: ChannelSource = named(text)?;
    name(&channel.path.to_string_lossy()).map(|_| channel)
}
