//! Imports go one way: down the layers of `src/lib.rs`, and never in a circle within a folder.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

fn files_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files_in(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

/// The file without its comments and its tests, which may use any layer.
fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let lines = text.lines().take_while(|line| !line.starts_with("mod tests"));
    lines.filter(|line| !line.trim_start().starts_with("//")).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The name after each `prefix`, or all the names in the braces after it.
fn names_after<'a>(code: &'a str, prefix: &str) -> Vec<&'a str> {
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => words(list.split('}').next().unwrap()).collect::<Vec<_>>(),
        None => words(rest).take(1).collect(),
    };
    code.split(prefix).skip(1).flat_map(names).collect()
}

#[test]
fn modules_import_only_from_the_layers_below() {
    let root = code_of(&source_folder().join("lib.rs"));
    let layers = names_after(&root, "mod ");
    let mut ranks: BTreeMap<_, _> = layers.iter().copied().zip(0..).collect();
    for (layer, rank) in layers.iter().zip(0..) {
        let exported = names_after(&root, &format!("pub use {layer}::"));
        ranks.extend(exported.into_iter().map(|name| (name, rank)));
    }
    assert!(ranks["Error"] < ranks["gpu"] && ranks["gpu"] < ranks["Encoder"]);
    for layer in layers {
        for file in files_in(&source_folder().join(layer)) {
            for name in names_after(&code_of(&file), "crate::") {
                let is_above = ranks.get(name).is_some_and(|&rank| rank > ranks[layer]);
                assert!(!is_above, "{} imports {name} from a layer above", file.display());
            }
        }
    }
}

#[test]
fn no_files_of_a_folder_import_each_other() {
    let mut imports = BTreeMap::<PathBuf, BTreeSet<PathBuf>>::new();
    for file in files_in(&source_folder()) {
        let sibling = |name: &str| file.with_file_name(name).with_extension("rs");
        let siblings = names_after(&code_of(&file), "super::").into_iter().map(sibling).collect();
        imports.insert(file, siblings);
    }
    assert!(imports.values().flatten().any(|file| imports.contains_key(file)));
    for (start, direct) in &imports {
        let (mut seen, mut open) = (BTreeSet::new(), Vec::from_iter(direct));
        while let Some(file) = open.pop() {
            assert!(file != start, "the imports of {} lead back to it", start.display());
            if seen.insert(file) {
                open.extend(imports.get(file).into_iter().flatten());
            }
        }
    }
}
