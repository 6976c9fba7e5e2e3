//! Printing. Results go to standard output, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use serde_json::Value;
use texelmill::{Error, Image, Shape};

use crate::failure::{Failure, Outcome};

/// Prints a result. A reader that has gone, as `head` does, is no error.
pub fn line(text: impl Display) -> Outcome {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Job(format!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints names and values in two columns.
pub fn fields(fields: &[(&str, String)]) -> Outcome {
    fields.iter().try_for_each(|(name, value)| line(format!("{name:<16}{value}")))
}

pub fn error(message: impl Display) {
    note(format!("error: {message}"));
}

pub fn warning(message: impl Display) {
    note(format!("warning: {message}"));
}

pub fn note(message: impl Display) {
    // There is nowhere left to report that this failed.
    let _ = io::stderr().write_all((printable(message) + "\n").as_bytes());
}

/// File names may hold line breaks and a terminal's control codes.
pub fn printable(text: impl Display) -> String {
    let escape = |character: char| match character.is_control() {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    text.to_string().chars().map(escape).collect()
}

/// JSON has only Unicode strings, so other bytes become U+FFFD.
pub fn json_path(path: &Path) -> Value {
    path.to_string_lossy().into()
}

pub fn shape_name(shape: Shape) -> &'static str {
    match shape {
        Shape::Array(_) => "array",
        Shape::Cube => "cube",
        Shape::CubeArray(_) => "cube array",
        _ => "2d",
    }
}

/// `count` and `noun`, with an s where it needs one.
pub fn counted(count: impl Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// Writes an image file, unless it would replace one of the files that were read.
pub fn save_image(image: &Image, path: &Path, inputs: &[&Path]) -> Outcome {
    let target = path.canonicalize().ok();
    if target.is_some() && inputs.iter().any(|input| input.canonicalize().ok() == target) {
        return Err(Failure::in_file(path, "the output would replace an input"));
    }
    image.save(path).map_err(|error| match &error {
        Error::File { cause, .. } if matches!(**cause, Error::InvalidOption { .. }) => {
            Failure::usage(error)
        }
        _ => error.into(),
    })
}
