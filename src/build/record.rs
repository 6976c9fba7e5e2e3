//! What earlier builds have left: the digest of each file that they read, and how each output came
//! about. docs/projects.md has the format.
//!
//! Each line is a fact with its own checksum, and is held against the files before it is used. So
//! lines may be lost, or be added by several builds at once. An output's line is appended before
//! the output takes its name, so that a build which is killed has forgotten nothing.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::digest::{Digest, Stamp};
use super::entry::{Entry, escape, unescape};
use crate::files::atomic;
use crate::vocabulary::lock;
use crate::{Error, Result};

const HEADER: &str = "texelmill record 1\n";
const FOLDER: &str = ".texelmill";
const NO_TARGET: &str = ".";

pub(super) struct Record {
    file: PathBuf,
    /// What its paths start from.
    root: PathBuf,
    /// Both by their escaped paths.
    seen: HashMap<String, Vec<Seen>>,
    made: HashMap<String, Vec<Made>>,
    /// What this build has read, by path and stamp, so that its targets read a source once.
    read: Mutex<HashMap<(String, String), Digest>>,
    changes: Mutex<Changes>,
}

struct Seen {
    stamp: String,
    digest: Digest,
    line: String,
    is_used: AtomicBool,
}

pub(super) struct Made {
    pub target: Option<String>,
    pub entry: Entry,
    line: String,
}

#[derive(Default)]
struct Changes {
    added: HashSet<String>,
    dropped: HashSet<String>,
}

fn checked(fact: &str) -> String {
    format!("{} {fact}", &Digest::of(fact.as_bytes()).to_string()[..8])
}

/// The lines that are whole. A record of another version has none.
fn lines_of(file: &Path) -> Vec<String> {
    let text = String::from_utf8_lossy(&fs::read(file).unwrap_or_default()).into_owned();
    let lines = text.strip_prefix(HEADER).unwrap_or_default().lines();
    let whole =
        lines.filter_map(|line| Some(checked(line.split_once(' ')?.1)).filter(|it| it == line));
    whole.collect()
}

impl Record {
    /// The record of the project that the settings file `project`, in `root`, describes.
    pub fn load(root: &Path, project: &Path) -> Self {
        let mut name = project.file_name().unwrap_or_default().to_owned();
        name.push(".record");
        let (seen, made, read, changes) = Default::default();
        let mut record = Self {
            file: root.join(FOLDER).join(name),
            root: root.to_owned(),
            seen,
            made,
            read,
            changes,
        };
        for line in lines_of(&record.file) {
            record.take(line);
        }
        record
    }

    fn take(&mut self, line: String) -> Option<()> {
        let [_, kind, path, word, rest] = line.splitn(5, ' ').collect::<Vec<_>>()[..] else {
            return None;
        };
        let (path, word) = (path.to_owned(), word.to_owned());
        match kind {
            "seen" => {
                let seen =
                    Seen { stamp: word, digest: rest.parse().ok()?, line, is_used: false.into() };
                self.seen.entry(path).or_default().push(seen);
            }
            "made" => {
                let target = Some(word).filter(|name| name != NO_TARGET);
                self.made.entry(path).or_default().push(Made {
                    target,
                    entry: Entry::parse(rest)?,
                    line,
                });
            }
            _ => {}
        }
        Some(())
    }

    fn name(&self, path: &Path) -> String {
        escape(path.strip_prefix(&self.root).unwrap_or(path))
    }

    /// What `path` holds. It is read only if it has been touched.
    pub fn look_at(&self, path: &Path) -> io::Result<(Digest, Stamp)> {
        let (stamp, name) = (Stamp::of(path)?, self.name(path));
        let earlier = self.seen.get(&name).map_or(&[][..], Vec::as_slice);
        if let Some(seen) = earlier.iter().find(|seen| seen.stamp == stamp.text) {
            seen.is_used.store(true, Relaxed);
            return Ok((seen.digest, stamp));
        }
        let key = (name, stamp.text.clone());
        if let Some(&digest) = lock(&self.read).get(&key) {
            return Ok((digest, stamp));
        }
        let digest = Digest::of_file(path)?;
        let mut changes = lock(&self.changes);
        changes.dropped.extend(earlier.iter().map(|seen| seen.line.clone()));
        if stamp.is_settled {
            changes.added.insert(checked(&format!("seen {} {} {digest}", key.0, key.1)));
            lock(&self.read).insert(key, digest);
        }
        Ok((digest, stamp))
    }

    /// What has been written to `output`.
    pub fn made_at(&self, output: &Path) -> &[Made] {
        self.made.get(&self.name(output)).map_or(&[], Vec::as_slice)
    }

    /// The outputs that are not among `wanted`, in order.
    pub fn others<'a>(&self, wanted: impl Iterator<Item = &'a PathBuf>) -> Vec<PathBuf> {
        let wanted: HashSet<_> = wanted.map(|path| self.name(path)).collect();
        let names: BTreeSet<_> = self.made.keys().filter(|name| !wanted.contains(*name)).collect();
        names.into_iter().filter_map(|name| Some(self.root.join(unescape(name)?))).collect()
    }

    /// Puts an output on record at once.
    pub fn add(&self, output: &Path, target: Option<&str>, entry: &Entry) -> Result<()> {
        let target = target.unwrap_or(NO_TARGET);
        let line = checked(&format!("made {} {target} {entry}", self.name(output)));
        lock(&self.changes).added.insert(line.clone());
        self.while_locked(|| {
            // The last line may have been left without its end.
            let mut file = File::options().append(true).create(true).open(&self.file)?;
            let start = if file.metadata()?.len() == 0 { HEADER } else { "\n" };
            Ok(file.write_all(format!("{start}{line}\n").as_bytes())?)
        })
    }

    /// Forgets what earlier builds wrote to `output`.
    pub fn forget(&self, output: &Path) {
        lock(&self.changes)
            .dropped
            .extend(self.made_at(output).iter().map(|made| made.line.clone()));
    }

    /// Forgets the files that have not been looked at.
    pub fn forget_unseen(&self) {
        let unused = self.seen.values().flatten().filter(|seen| !seen.is_used.load(Relaxed));
        lock(&self.changes).dropped.extend(unused.map(|seen| seen.line.clone()));
    }

    pub fn has_changes(&self) -> bool {
        let changes = lock(&self.changes);
        !changes.added.is_empty() || !changes.dropped.is_empty()
    }

    /// Lines can only be appended to a record that starts as ours do.
    pub fn repair(&self) -> Result<()> {
        let mut start = [0; HEADER.len()];
        let read = File::open(&self.file).and_then(|mut file| file.read_exact(&mut start));
        if read.is_ok() && start == HEADER.as_bytes() { Ok(()) } else { self.save() }
    }

    /// Writes the record anew, with whatever other builds have added meanwhile.
    pub fn save(&self) -> Result<()> {
        self.while_locked(|| {
            let Changes { added, dropped } = &*lock(&self.changes);
            let kept = lines_of(&self.file).into_iter().filter(|line| !dropped.contains(line));
            let lines: BTreeSet<_> = kept.chain(added.iter().cloned()).collect();
            atomic::write(&self.file, |file| {
                file.write_all(HEADER.as_bytes())?;
                Ok(lines.iter().try_for_each(|line| writeln!(file, "{line}"))?)
            })
        })
    }

    /// The system ends the lock of a process that dies.
    fn while_locked(&self, work: impl FnOnce() -> Result<()>) -> Result<()> {
        let folder = self.root.join(FOLDER);
        let locked = || {
            if !folder.is_dir() {
                fs::create_dir_all(&folder)?;
                fs::write(folder.join(".gitignore"), "*\n")?;
            }
            let guard = File::options()
                .write(true)
                .create(true)
                .truncate(false)
                .open(folder.join("lock"))?;
            // Where a file system has no locks, a line may be lost, which costs only time.
            let _ = guard.lock();
            work()
        };
        locked().map_err(|error: Error| error.in_file(&self.file))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_once_in_a_build_unless_it_changes() {
        let folder = tempfile::tempdir().unwrap();
        let (record, file) = (Record::load(folder.path(), "p".as_ref()), folder.path().join("a"));
        for content in [b"one", b"two"] {
            fs::write(&file, content).unwrap();
            while !record.look_at(&file).unwrap().1.is_settled {
                std::thread::sleep(std::time::Duration::from_millis(20));
            }
            assert_eq!(record.look_at(&file).unwrap().0, Digest::of(content));
        }
        lock(&record.read).values_mut().for_each(|digest| *digest = Digest::default());
        assert_eq!(record.look_at(&file).unwrap().0, Digest::default());
    }
}
