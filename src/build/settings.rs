//! What the rules that match a file come to.

use std::sync::Arc;

use super::digest::Digest;
use super::keys::{Choices, Effect, Parsed};
use super::project::{Rule, Setting, Target};
use crate::batch::channels::check_picks;
use crate::batch::flag_values;
use crate::batch::job::{Intake, Recipe};
use crate::batch::panorama::Blending;
use crate::{Error, FileOptions, Format, Options};

pub(super) struct Settings {
    pub recipe: Arc<Recipe>,
    pub choices: Choices,
    /// Of all that decides an output's bytes, however the rules spell it.
    pub digest: Digest,
    /// Of the last key that applies.
    pub line: usize,
    /// Each key with its value.
    pub listed: Vec<(&'static str, String)>,
}

/// The line to blame, and the reason.
pub(super) type Mistake = (usize, String);

impl Settings {
    pub fn of(rules: &[&Rule], target: &Target) -> Result<Self, Mistake> {
        let mut all: Vec<&Setting> = Vec::new();
        for setting in rules.iter().flat_map(|rule| &rule.settings) {
            all.retain(|earlier| earlier.key.name != setting.key.name);
            all.extend(Some(setting).filter(|setting| !setting.arguments.is_empty()));
        }
        let last_line = all.last().map_or(1, |setting| setting.line);
        let settings =
            Self::applied(&all, target, last_line).map_err(|reason| (last_line, reason))?;
        match settings.validate() {
            Err(error) if !settings.choices.skip => {
                let is_named = |setting: &&&Setting| {
                    let words = setting.key.name.replace('-', " ").replace("color", "colour");
                    matches!(&error, Error::InvalidOption { option, .. } if option.to_lowercase().starts_with(&words))
                };
                Err((all.iter().find(is_named).map_or(last_line, |it| it.line), error.to_string()))
            }
            _ => Ok(settings),
        }
    }

    fn applied(all: &[&Setting], target: &Target, line: usize) -> Parsed<Self> {
        let effects =
            || all.iter().flat_map(|it| it.arguments.iter().map(|text| (it.key.effect, text)));
        let mut choices = Choices::default();
        for (effect, text) in effects() {
            if let Effect::Choice(choose) = effect {
                choose(&mut choices, text)?;
            }
        }
        choices.pack.sort_by_key(|channel| channel.pick.to);
        let options_for = |format, is_all| {
            effects().try_fold(Options::new(format, choices.quality), |options, pair| match pair {
                (Effect::Texels(apply), text) => apply(options, text),
                (Effect::Ldr(apply), text) if is_all => apply(options, text),
                _ => Ok(options),
            })
        };
        let is_normal_map = options_for(Format::Bc5, true)?.normal_map;
        let (format, hdr_format) =
            flag_values::formats(choices.format, choices.container, is_normal_map);
        let options = options_for(format, true)?;
        let hdr_options = hdr_format.map(|format| options_for(format, false)).transpose()?;

        let intake = Intake {
            stacking: flag_values::stacking(choices.cube, choices.array),
            picks: choices.pack.iter().map(|channel| channel.pick).collect(),
            exr_layer: choices.exr_layer.clone(),
            // Outputs share their decoding wherever this is equal.
            blending: if choices.cube { Blending::new(&options) } else { Blending::default() },
            is_listed: false,
        };
        let mut file_options =
            FileOptions::new(choices.container).with_legacy_dds(choices.legacy_dds);
        if let Some(level) = choices.zstd {
            file_options = file_options.with_zstd(level);
        }
        let shown_format =
            hdr_format.map_or(format.to_string(), |hdr| format!("{format} ({hdr} for HDR)"));
        let mut listed = vec![("format", shown_format), ("quality", choices.quality.to_string())];
        let others =
            all.iter().filter(|setting| !["format", "quality"].contains(&setting.key.name));
        listed.extend(others.map(|setting| (setting.key.name, setting.arguments.join(","))));

        let keep_mips = choices.keep_mips;
        let recipe = Recipe { intake, options, hdr_options, file_options, keep_mips, target: None };
        let digest = Digest::of(format!("{recipe:?}").as_bytes());
        let recipe = Arc::new(Recipe { target: target.name.clone(), ..recipe });
        Ok(Self { recipe, choices, digest, line, listed })
    }

    fn validate(&self) -> crate::Result<()> {
        let refuse =
            |option, reason: &str| Err(Error::InvalidOption { option, reason: reason.to_owned() });
        let Choices { pack, output, .. } = &self.choices;
        let names = pack.iter().map(|channel| channel.path.to_string_lossy());
        let stars = names.filter(|name| name.contains('*')).count();
        match output {
            _ if stars > 0 && stars < pack.len() => {
                return refuse("pack", "needs a * in all of its names or in none");
            }
            Some(_) if pack.is_empty() => {
                return refuse("output", "names only the result of a pack");
            }
            Some(name) if name.contains('*') != (stars > 0) => {
                return refuse(
                    "output",
                    "needs a * if the names of the pack have one, and only then",
                );
            }
            _ if !pack.is_empty() => check_picks(&self.recipe.intake.picks)?,
            _ => {}
        }
        self.recipe.validate()
    }
}
