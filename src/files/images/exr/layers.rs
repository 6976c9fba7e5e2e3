//! Choosing which of a file's channels become R, G, B and A.
//!
//! A layer is the channels of one part whose names agree up to the last dot.

use exr::meta::header::Header;

use super::FORMAT;
use crate::files::images::errors::unsupported;
use crate::{Error, Result};

/// A part, and the numbers of channels within it.
pub(super) struct Choice {
    pub part: usize,
    pub colour: [Option<usize>; 3],
    pub alpha: Option<usize>,
}

struct Layer {
    part: usize,
    /// It may be empty.
    name: String,
    /// Whether its channels have no dot in their names.
    is_main: bool,
    /// The last part of each one's name, and its number.
    channels: Vec<(String, usize)>,
}

pub(super) fn choose(headers: &[Header], wanted: Option<&str>) -> Result<Choice> {
    let layers = layers(headers);
    let listing = || {
        let names = layers.iter().flat_map(|layer| match layer.name.is_empty() {
            true => layer.single_channels().map(|channel| channel.name).collect(),
            false => vec![layer.name.clone()],
        });
        names.map(|name| name.escape_debug().to_string()).collect::<Vec<_>>().join(", ")
    };
    let refuse = |problem: String| {
        Error::unsupported(format!("{problem}; choose an OpenEXR layer from: {}", listing()))
    };
    let Some(wanted) = wanted else {
        let layer = usual(&layers).ok_or_else(|| refuse("no layer is the main one".to_owned()))?;
        return layer.choice();
    };
    let channels: Vec<_> = layers.iter().flat_map(Layer::single_channels).collect();
    let (all, suffix) = (|| layers.iter().chain(&channels), format!(".{wanted}"));
    if let Some(layer) = all().find(|layer| layer.name == wanted) {
        return layer.choice();
    }
    match all().filter(|layer| layer.name.ends_with(&suffix)).collect::<Vec<_>>()[..] {
        [layer] => layer.choice(),
        [] => Err(refuse(format!("there is no layer {wanted:?}"))),
        _ => Err(refuse(format!("several layers are called {wanted:?}"))),
    }
}

fn layers(headers: &[Header]) -> Vec<Layer> {
    let mut layers: Vec<Layer> = Vec::new();
    for (part, header) in headers.iter().enumerate() {
        let part_name = header.own_attributes.layer_name.as_ref().map(|name| text(name.bytes()));
        let part_name = part_name.unwrap_or_default();
        for (number, channel) in header.channels.list.iter().enumerate() {
            let full_name = text(channel.name.bytes());
            let (prefix, last) = full_name.rsplit_once('.').unwrap_or(("", &full_name));
            // Some tools repeat the part's name in its channels.
            let name = if prefix.starts_with(&part_name) {
                prefix.to_owned()
            } else {
                joined(&part_name, prefix)
            };
            let channel = (last.to_owned(), number);
            match layers.iter_mut().rfind(|layer| layer.part == part && layer.name == name) {
                Some(layer) => layer.channels.push(channel),
                None => {
                    let is_main = prefix.is_empty();
                    layers.push(Layer { part, name, is_main, channels: vec![channel] });
                }
            }
        }
    }
    layers
}

/// The layer that is meant where none is named.
fn usual(layers: &[Layer]) -> Option<&Layer> {
    let coloured: Vec<_> = layers.iter().filter(|layer| !layer.rgb().contains(&None)).collect();
    let main_colour = coloured.iter().find(|layer| layer.is_main);
    // Blender's name for the finished picture.
    let combined = coloured.iter().find(|layer| layer.name.rsplit('.').next() == Some("Combined"));
    let main_grey = layers.iter().find(|layer| layer.is_main && layer.find(&["Y"]).is_some());
    main_colour.or(combined).copied().or(main_grey).or(match (layers, &coloured[..]) {
        ([only], _) | (_, &[only]) => Some(only),
        (_, []) => layers.iter().find(|layer| layer.is_main),
        _ => None,
    })
}

impl Layer {
    fn find(&self, names: &[&str]) -> Option<usize> {
        let has_name = |own: &str| names.iter().any(|name| own.eq_ignore_ascii_case(name));
        self.channels.iter().find(|(own, _)| has_name(own)).map(|(_, number)| *number)
    }

    fn rgb(&self) -> [Option<usize>; 3] {
        [["R", "red"], ["G", "green"], ["B", "blue"]].map(|names| self.find(&names))
    }

    /// Each channel as a layer of its own.
    fn single_channels(&self) -> impl Iterator<Item = Layer> {
        self.channels.iter().map(|channel| Layer {
            name: joined(&self.name, &channel.0),
            channels: vec![channel.clone()],
            ..*self
        })
    }

    fn choice(&self) -> Result<Choice> {
        if self.find(&["RY", "BY"]).is_some() && self.channels.len() > 1 {
            return Err(unsupported(FORMAT, "luminance and chroma"));
        }
        let alpha = self.find(&["A", "alpha"]).filter(|_| self.channels.len() > 1);
        let numbers = self.channels.iter().map(|(_, number)| Some(*number));
        let others: Vec<_> = numbers.filter(|number| *number != alpha).collect();
        let [xyz, uvw] =
            [["X", "Y", "Z"], ["U", "V", "W"]].map(|all| all.map(|one| self.find(&[one])));
        let colour = match others[..] {
            [grey] => [grey; 3],
            _ if self.rgb() != [None; 3] => self.rgb(),
            _ if xyz[0].is_some() => xyz,
            _ if uvw[0].is_some() => uvw,
            _ if xyz[1].is_some() => [xyz[1]; 3],
            [first, second] => [first, second, None],
            _ => {
                let names: Vec<_> = self.single_channels().map(|channel| channel.name).collect();
                let reason =
                    format!("no colour; choose one channel as the layer: {}", names.join(", "));
                return Err(unsupported(FORMAT, reason));
            }
        };
        Ok(Choice { part: self.part, colour, alpha })
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn joined(first: &str, second: &str) -> String {
    let dot = if first.is_empty() || second.is_empty() { "" } else { "." };
    format!("{first}{dot}{second}")
}
