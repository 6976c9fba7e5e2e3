//! `texelmill build`.

mod changes;
mod report;
mod rules;
mod sharing;
#[cfg(target_os = "linux")]
mod system;

use std::collections::BTreeMap;

use crate::support::*;

const START: &str = "input = 'art'\noutput = 'out'\n[[rule]]\nmatch = '**'\nquality = 'realtime'\n";
const RECORD: &str = ".texelmill/texelmill.toml.record";

/// A project with these images in `art`, and `rules` from line 6 on.
fn project(names: &[&str], rules: &str) -> Folder {
    let folder = Folder::new();
    for (seed, name) in (0..).zip(names) {
        gradient(16, 16, seed).save(folder.path("art").join(name)).unwrap();
    }
    folder.set_rules(rules);
    folder
}

impl Folder {
    fn set_rules(&self, rules: &str) {
        self.write("texelmill.toml", format!("{START}{rules}"));
    }

    fn build(&self, arguments: &str) -> Run {
        self.texelmill(&format!("build --device cpu {arguments}"))
    }

    /// What a build does, beside leaving alone.
    #[track_caller]
    fn changes(&self, arguments: &str) -> Vec<String> {
        let lines = self.build(&format!("--json {arguments}")).succeeds().json();
        let done = lines.iter().filter(|line| line["status"] != "skipped").map(|line| {
            let status =
                if line["cached"] == true { "cached" } else { line["status"].as_str().unwrap() };
            format!("{status} {}", line["output"].as_str().unwrap().replace('\\', "/"))
        });
        let mut done: Vec<_> = done.collect();
        done.sort();
        done
    }

    fn outputs(&self) -> BTreeMap<String, Vec<u8>> {
        let read = |name: String| (name.clone(), self.read(format!("out/{name}")));
        self.files("out").into_iter().map(read).collect()
    }
}

const NOTHING: [&str; 0] = [];
