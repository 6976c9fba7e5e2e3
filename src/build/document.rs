//! Taking values out of a TOML file, with the line of each mistake.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::keys::Takes;
use crate::{Error, Result};

pub(super) type Name<'a> = Spanned<DeString<'a>>;
pub(super) type Value<'a> = Spanned<DeValue<'a>>;

#[derive(Clone, Copy)]
pub(super) struct Document<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl<'a> Document<'a> {
    pub fn parse(self) -> Result<DeTable<'a>> {
        DeTable::parse(self.text).map(Spanned::into_inner).map_err(|error| {
            let line = self.line_at(error.span().map_or(0, |span| span.start));
            self.mistake_in(line, error.message().replace('\n', "; "))
        })
    }

    fn line_at(self, offset: usize) -> usize {
        1 + self.text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
    }

    pub fn line<T>(self, part: &Spanned<T>) -> usize {
        self.line_at(part.span().start)
    }

    pub fn mistake_in(self, line: usize, reason: impl ToString) -> Error {
        Error::InvalidSettings { path: self.path.to_owned(), line, reason: reason.to_string() }
    }

    /// A mistake in the value of the key `name`.
    pub fn mistake(self, name: &Name<'_>, reason: impl std::fmt::Display) -> Error {
        self.mistake_in(self.line(name), format!("{}: {reason}", name.get_ref()))
    }

    pub fn unknown<'k>(self, name: &Name<'_>, known: impl IntoIterator<Item = &'k str>) -> Error {
        let (line, name) = (self.line(name), name.get_ref());
        self.mistake_in(
            line,
            format!("unknown key '{name}'; did you mean '{}'?", nearest(name, known)),
        )
    }

    pub fn text(self, name: &Name<'_>, value: &Value<'_>) -> Result<String> {
        let text = value.get_ref().as_str().filter(|text| !text.is_empty());
        text.map(str::to_owned).ok_or_else(|| self.mistake(name, "takes text in quotes"))
    }

    /// One text, or a list of them.
    pub fn texts(self, name: &Name<'_>, value: &Value<'_>) -> Result<Vec<String>> {
        match value.get_ref() {
            DeValue::Array(all) if all.is_empty() => Err(self.mistake(name, "the list is empty")),
            DeValue::Array(all) => all.iter().map(|value| self.text(name, value)).collect(),
            _ => Ok(vec![self.text(name, value)?]),
        }
    }

    /// The value as the arguments of a flag. `false` is none.
    pub fn arguments(
        self,
        name: &Name<'_>,
        value: &Value<'_>,
        takes: Takes,
    ) -> Result<Vec<String>> {
        let text = match (value.get_ref(), takes) {
            (DeValue::Boolean(false), _) => return Ok(Vec::new()),
            (DeValue::Boolean(true), Takes::True | Takes::TrueOrValue) => "true".to_owned(),
            (_, Takes::True) => {
                return Err(self.mistake(name, "takes true or false, without quotes"));
            }
            (DeValue::Table(pairs), Takes::Values) => {
                let pair = |(to, file): (&Name<'_>, _)| {
                    Ok(format!("{}={}", to.get_ref(), self.text(name, file)?))
                };
                return pairs.iter().map(pair).collect();
            }
            (_, Takes::Values) => return self.texts(name, value),
            (DeValue::String(text), _) => text.to_string(),
            (DeValue::Integer(number), _) if number.radix() == 10 => number.as_str().to_owned(),
            (DeValue::Float(number), _) => number.as_str().to_owned(),
            _ => {
                return Err(self.mistake(name, "takes a decimal number or text, or false for none"));
            }
        };
        Ok(vec![text])
    }
}

pub(super) fn nearest<'k>(name: &str, known: impl IntoIterator<Item = &'k str>) -> &'k str {
    let name = name.to_lowercase().replace('_', "-");
    let likeness = |known: &str| {
        strsim::normalized_damerau_levenshtein(&name, known) + strsim::jaro_winkler(&name, known)
    };
    known.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}
