//! What a `texelmill.toml` says: its folders, targets and rules.

use std::path::{Component, Path, PathBuf};

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use toml::de::{DeTable, DeValue};

use super::document::{Document, Name, Value, nearest};
use super::keys::{KEYS, Key};
use crate::batch::paths::identity;
use crate::{Error, Result};

#[derive(Clone)]
pub(super) struct Project {
    pub file: PathBuf,
    pub input: PathBuf,
    /// One without a name, if the file has none.
    pub targets: Vec<Target>,
    /// In the order of the file. A target's own keys are a rule that matches everything.
    pub rules: Vec<Rule>,
}

#[derive(Clone)]
pub(super) struct Target {
    pub name: Option<String>,
    pub output: PathBuf,
    line: usize,
}

#[derive(Clone)]
pub(super) struct Rule {
    pub line: usize,
    patterns: Option<GlobSet>,
    /// None stands for all.
    targets: Vec<String>,
    pub settings: Vec<Setting>,
}

#[derive(Clone)]
pub(super) struct Setting {
    pub key: &'static Key,
    /// With none, the key is taken back.
    pub arguments: Vec<String>,
    pub line: usize,
}

impl Rule {
    /// `source` starts within the input folder.
    pub fn applies(&self, source: &Path, target: &Target) -> bool {
        let is_meant = |name: &String| target.name.as_ref() == Some(name);
        (self.targets.is_empty() || self.targets.iter().any(is_meant))
            && self.patterns.as_ref().is_none_or(|patterns| patterns.is_match(source))
    }
}

impl Project {
    pub fn open(file: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(file).map_err(|error| Error::Io(error).in_file(file))?;
        let document = Document { path: file, text: &text };
        let top = document.parse()?;
        let known = ["input", "output", "rule", "target"];
        if let Some(name) = top.keys().find(|name| !known.contains(&&**name.get_ref())) {
            return Err(match KEYS.iter().any(|key| key.name == name.get_ref()) {
                true => document.mistake(name, "belongs in a [[rule]] or a [target.NAME]"),
                false => document.unknown(name, known),
            });
        }
        let input = folder(document, &top, "input")?;
        let missing = |key| document.mistake_in(1, format!("{key} = \"FOLDER\" is missing"));
        let input = input.ok_or_else(|| missing("input"))?;
        let mut project = Self {
            file: without_dots(file),
            input: input.0,
            targets: Vec::new(),
            rules: Vec::new(),
        };

        let output = folder(document, &top, "output")?;
        if let Some((name, targets)) = top.get_key_value("target") {
            let as_tables = || document.mistake(name, "each is written [target.NAME]");
            for (name, table) in targets.get_ref().as_table().ok_or_else(as_tables)? {
                let table = table.get_ref().as_table().ok_or_else(as_tables)?;
                project.add_target(
                    document,
                    name,
                    table,
                    output.as_ref().map(|(path, _)| &**path),
                )?;
            }
            project.targets.sort_by_key(|target| target.line);
        }
        if project.targets.is_empty() {
            let (output, line) = output.ok_or_else(|| missing("output"))?;
            project.targets.push(Target { name: None, output, line });
        }
        if let Some((name, rules)) = top.get_key_value("rule") {
            let as_tables =
                || document.mistake(name, "each is written [[rule]], with two brackets");
            for rule in rules.get_ref().as_array().ok_or_else(as_tables)?.iter() {
                let DeValue::Table(table) = rule.get_ref() else { return Err(as_tables()) };
                project.add_rule(document, document.line(rule), table)?;
            }
        }
        project.rules.sort_by_key(|rule| rule.line);
        project.check_folders(document)?;
        Ok(project)
    }

    /// What the paths in the file start from.
    pub fn folder(&self) -> &Path {
        self.file.parent().unwrap_or(Path::new(""))
    }

    /// The reason why no target is called `name`, if none is.
    pub fn lacks_target(&self, name: &str) -> Option<String> {
        let names: Vec<_> = self.targets.iter().filter_map(|it| it.name.as_deref()).collect();
        (!names.contains(&name)).then(|| match &names[..] {
            [] => format!("there is no [target.{name}], nor any other"),
            _ => format!(
                "there is no target '{name}'; did you mean '{}'? There are: {}",
                nearest(name, names.clone()),
                names.join(", ")
            ),
        })
    }

    fn add_target(
        &mut self,
        document: Document<'_>,
        name: &Name<'_>,
        table: &DeTable<'_>,
        shared: Option<&Path>,
    ) -> Result<()> {
        let (line, text) = (document.line(name), name.get_ref().to_string());
        if text.is_empty() || !text.chars().all(|it| it.is_alphanumeric() || "-_".contains(it)) {
            return Err(document.mistake(name, "a target's name has only letters, digits, - and _"));
        }
        let own = folder(document, table, "output")?.map(|(path, _)| path);
        let output = own.or_else(|| Some(shared?.join(&text)));
        let output = output.ok_or_else(|| document.mistake(name, "needs output = \"FOLDER\""))?;
        let settings = settings(document, table, &["output"])?;
        self.rules.push(Rule { line, patterns: None, targets: vec![text.clone()], settings });
        self.targets.push(Target { name: Some(text), output, line });
        Ok(())
    }

    fn add_rule(&mut self, document: Document<'_>, line: usize, table: &DeTable<'_>) -> Result<()> {
        let settings = settings(document, table, &["match", "target"])?;
        let Some((name, value)) = table.get_key_value("match") else {
            return Err(document.mistake_in(line, "a rule needs a match, such as match = \"**\""));
        };
        let patterns = Some(patterns(document, name, value)?);
        let mut targets = Vec::new();
        if let Some((name, value)) = table.get_key_value("target") {
            targets = document.texts(name, value)?;
            if let Some(reason) = targets.iter().find_map(|target| self.lacks_target(target)) {
                return Err(document.mistake(name, reason));
            }
        }
        self.rules.push(Rule { line, patterns, targets, settings });
        Ok(())
    }

    /// Outputs that lay among the sources would be taken for sources the next time.
    fn check_folders(&self, document: Document<'_>) -> Result<()> {
        let (input, mut outputs) = (identity(&self.input), Vec::new());
        for target in &self.targets {
            let output = identity(&target.output);
            let fault = match () {
                _ if input.starts_with(&output) => "is or holds the input folder",
                _ if outputs.contains(&output) => "is that of another target too",
                _ => {
                    outputs.push(output);
                    continue;
                }
            };
            let reason = format!("the output folder {} {fault}", target.output.display());
            return Err(document.mistake_in(target.line, reason));
        }
        Ok(())
    }
}

/// The folder that `key` names, and its line.
fn folder(
    document: Document<'_>,
    table: &DeTable<'_>,
    key: &str,
) -> Result<Option<(PathBuf, usize)>> {
    let Some((name, value)) = table.get_key_value(key) else { return Ok(None) };
    let path = document.path.with_file_name("").join(document.text(name, value)?);
    let path = without_dots(&path);
    Ok(Some((if path.as_os_str().is_empty() { ".".into() } else { path }, document.line(name))))
}

/// The record's paths must not depend on how the user spelled the way to the project.
fn without_dots(path: &Path) -> PathBuf {
    path.components().filter(|part| *part != Component::CurDir).collect()
}

fn patterns(document: Document<'_>, name: &Name<'_>, value: &Value<'_>) -> Result<GlobSet> {
    let mut set = GlobSetBuilder::new();
    for pattern in document.texts(name, value)? {
        if pattern.starts_with("./") || pattern.starts_with('/') || pattern.ends_with('/') {
            let advice = "names files below the input folder, as \"ui/**\" does";
            return Err(
                document.mistake(name, format!("'{pattern}' matches nothing; a pattern {advice}"))
            );
        }
        let glob =
            GlobBuilder::new(&pattern).literal_separator(true).backslash_escape(true).build();
        set.add(glob.map_err(|error| document.mistake(name, error))?);
    }
    set.build().map_err(|error| document.mistake(name, error))
}

/// The keys of `table` but for its `own`, which the caller reads.
fn settings(document: Document<'_>, table: &DeTable<'_>, own: &[&str]) -> Result<Vec<Setting>> {
    let mut pairs: Vec<_> =
        table.iter().filter(|(name, _)| !own.contains(&&**name.get_ref())).collect();
    pairs.sort_by_key(|(name, _)| name.span().start);
    let setting = |(name, value): (&Name<'_>, _)| {
        let Some(key) = KEYS.iter().find(|key| key.name == name.get_ref()) else {
            return Err(
                document.unknown(name, KEYS.iter().map(|key| key.name).chain(own.iter().copied()))
            );
        };
        let arguments = document.arguments(name, value, key.takes)?;
        arguments
            .iter()
            .try_for_each(|text| key.check(text))
            .map_err(|why| document.mistake(name, why))?;
        Ok(Setting { key, arguments, line: document.line(name) })
    };
    pairs.into_iter().map(setting).collect()
}
