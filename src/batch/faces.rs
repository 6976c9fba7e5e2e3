//! Telling the faces of cubes by the names of their files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What files call +X, -X, +Y, -Y, +Z and -Z, once `_` and spaces are left out.
const WORDS: [&[&str]; 6] = [
    &["right", "rt"],
    &["left", "lf"],
    &["top", "up"],
    &["bottom", "down", "bot", "dn"],
    &["front", "forward", "ft"],
    &["back", "backward", "bk"],
];
/// The same for the sign before or after an axis.
const SIGNS: [&[&str]; 2] =
    [&["+", "p", "pos", "positive", "plus"], &["-", "n", "m", "neg", "negative", "minus"]];

/// Puts `files` in the order of their faces, if their names make whole cubes.
pub(crate) fn sort(files: &mut Vec<PathBuf>) {
    if let Some(order) = order(files) {
        *files = order.into_iter().map(|index| files[index].clone()).collect();
    }
}

/// Takes the faces out of `files`, in their order, if just one cube is among them.
pub(crate) fn take_cube(files: &mut Vec<PathBuf>) -> Option<Vec<PathBuf>> {
    let found =
        spellings(files).map(|stems| whole_cubes(files, &stems)).find(|all| !all.is_empty());
    let [cube] = &found?[..] else { return None };
    let faces: Vec<_> = cube.iter().map(|&index| files[index].clone()).collect();
    files.retain(|file| !faces.contains(file));
    Some(faces)
}

/// Whether the names of some six in a row make a cube in another order.
pub(super) fn are_out_of_order(files: &[PathBuf]) -> bool {
    let is_mixed = |cube: &[PathBuf]| order(cube).is_some_and(|order| !order.is_sorted());
    files.chunks(6).any(is_mixed) || order(files).is_some_and(|order| !order.is_sorted())
}

/// Whether the names say which face is which, in words or by differing only in a number.
pub(super) fn are_named(files: &[PathBuf]) -> bool {
    let letters = |file: &PathBuf| stem(file).replace(char::is_numeric, "");
    let is_named = |cube: &[PathBuf]| {
        order(cube).is_some() || cube.iter().all(|file| letters(file) == letters(&cube[0]))
    };
    files.chunks(6).all(is_named)
}

/// The indices of `files`, cube by cube, if each is a face of one.
fn order(files: &[PathBuf]) -> Option<Vec<usize>> {
    spellings(files).map(|stems| whole_cubes(files, &stems).concat()).find(|order| {
        let mut used = order.clone();
        used.sort();
        used.into_iter().eq(0..files.len())
    })
}

/// The names, and then the names without their digits.
fn spellings(files: &[PathBuf]) -> impl Iterator<Item = Vec<String>> {
    let stems: Vec<_> = files.iter().map(|file| stem(file)).collect();
    let letters = stems.iter().map(|stem| stem.replace(char::is_numeric, "")).collect();
    [stems, letters].into_iter()
}

/// A cube is six names that are equal but for the face, so a prefix such as "backyard" does not
/// mislead.
fn whole_cubes(files: &[PathBuf], stems: &[String]) -> Vec<Vec<usize>> {
    let (names, mut cubes) = (face_names(), HashMap::<_, [Option<usize>; 6]>::new());
    for (index, (file, stem)) in files.iter().zip(stems).enumerate() {
        for (name, face) in &names {
            for (at, _) in stem.match_indices(name) {
                let rest = (file.parent(), &stem[..at], &stem[at + name.len()..]);
                cubes.entry(rest).or_default()[*face] = Some(index);
            }
        }
    }
    let mut whole: Vec<Vec<usize>> =
        cubes.into_values().filter_map(|faces| faces.into_iter().collect()).collect();
    whole.sort();
    whole.dedup();
    whole
}

fn stem(file: &Path) -> String {
    file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase().replace(['_', ' '], "")
}

/// Each name, with the number of its face. Unity's tools write a word and an axis: "left+x".
fn face_names() -> Vec<(String, usize)> {
    let mut names = Vec::new();
    for (face, words) in WORDS.iter().enumerate() {
        let axis = ["x", "y", "z"][face / 2];
        names.extend(words.iter().map(|word| (word.to_string(), face)));
        for sign in SIGNS[face % 2] {
            for joint in ["", "-"] {
                let both = [[sign, joint, axis], [axis, joint, sign]];
                names.extend(both.map(|parts| (parts.concat(), face)));
            }
        }
        let signed = [SIGNS[face % 2][0], axis].concat();
        names.extend(WORDS.concat().iter().map(|word| (format!("{word}{signed}"), face)));
    }
    names
}
