//! Putting one output in place: from the encoder or from the cache, on record, and measured.

use std::fs;
use std::sync::Mutex;

use super::cache::Cache;
use super::digest::Digest;
use super::entry::{Entry, Origin};
use super::finder::Output;
use super::measure::measure;
use super::page::Page;
use super::record::Record;
use super::survey::Status;
use crate::batch::budget::Budget;
use crate::batch::delivery::Made;
use crate::batch::source::Source;
use crate::files::atomic;
use crate::vocabulary::lock;
use crate::{CompressedTexture, Error, FileOutcome, Result, TextureFile, Written};

pub(super) struct Store<'a> {
    pub record: &'a Record,
    pub cache: Option<Cache<'a>>,
    /// For the files on their way from and to the cache.
    pub budget: Budget,
    pub page: Option<Mutex<Page>>,
    /// The first of each [`Trouble`], for the caller to hear of.
    pub troubles: Mutex<[Option<Error>; 3]>,
}

/// What costs time, and fails nothing.
#[derive(Clone, Copy)]
pub(super) enum Trouble {
    Record,
    ReadingCache,
    WritingCache,
}

/// An output on its way.
pub(super) struct Task<'a> {
    pub output: &'a Output,
    pub status: Status,
    /// If it has come from the cache.
    pub restored: Option<Written>,
}

impl Store<'_> {
    pub fn tolerate<T>(&self, trouble: Trouble, result: Result<T>) -> Option<T> {
        let keep = |error| {
            lock(&self.troubles)[trouble as usize].get_or_insert(error);
        };
        result.map_err(keep).ok()
    }

    /// Takes an output that is out of date from the cache, or gives it one that is not.
    pub fn exchange<'a>(&self, output: &'a Output, mut status: Status) -> Result<Task<'a>> {
        let mut restored = None;
        match (self.cache, &status.state) {
            (Some(cache), Ok(entry)) if cache.length(&status.origin).is_none() => {
                let _room = self.budget.reserve(output.path.metadata().map_or(0, |it| it.len()));
                let bytes = fs::read(&output.path).unwrap_or_default();
                if Digest::of(&bytes) == entry.content {
                    self.tolerate(Trouble::WritingCache, cache.put(entry, &bytes));
                }
            }
            (Some(cache), Err(_)) => {
                // Its blocks are held beside its bytes, and may have been compressed.
                let _room = self.budget.reserve(3 * cache.length(&status.origin).unwrap_or(0));
                let found = self.tolerate(Trouble::ReadingCache, cache.get(&status.origin));
                if let Some((entry, bytes)) = found.flatten() {
                    let (texture, quality) =
                        (texture_of(&bytes, &entry)?, output.settings.choices.quality);
                    let written =
                        Written::of(&texture, quality, bytes.len() as u64, entry.warnings.clone());
                    self.write(output, &entry, &bytes)?;
                    (restored, status.state) = (
                        Some(Written { cached: true, zstd_bytes: entry.zstd_bytes, ..written }),
                        Ok(entry),
                    );
                }
            }
            _ => {}
        }
        Ok(Task { output, status, restored })
    }

    pub fn must_measure(&self, Task { output, status, .. }: &Task<'_>) -> bool {
        let is_known = status.state.as_ref().is_ok_and(|entry| entry.psnr.is_some());
        self.page.is_some() || output.settings.choices.min_psnr.is_some() && !is_known
    }

    /// Finishes a task that has been through the pipeline.
    pub fn deliver(
        &self,
        task: &Task<'_>,
        made: &Made<'_>,
        source: Option<&Source>,
    ) -> Result<FileOutcome> {
        let Task { output, status: Status { origin, state, .. }, .. } = task;
        let (recipe, target) = (&output.settings.recipe, output.settings.recipe.target.as_deref());
        let psnr_of = |texture: &CompressedTexture, bytes: &[u8]| -> Result<Option<f64>> {
            let Some(source) = source else { return Ok(None) };
            let measured = measure(texture, source, (recipe, &made.options))?;
            self.page.iter().try_for_each(|page| {
                lock(page).add(output, (texture, bytes.len() as u64), &measured)
            })?;
            Ok(Some(measured.psnr))
        };
        let is_steady = task.status.is_steady(&output.inputs);

        let texture = match (&made.texture, state) {
            (Some(texture), _) => texture,
            (None, Ok(earlier)) => {
                let bytes = fs::read(&output.path)?;
                let psnr = psnr_of(&texture_of(&bytes, earlier)?, &bytes)?;
                if is_steady && earlier.psnr.is_none() {
                    let entry = Entry { psnr, ..earlier.clone() };
                    self.tolerate(Trouble::Record, self.record.add(&output.path, target, &entry));
                    self.record.forget(&output.path);
                }
                return task.outcome(psnr, None);
            }
            (None, Err(_)) => unreachable!("what is out of date is encoded"),
        };
        let mut bytes = Vec::new();
        texture.write_to(&mut bytes, &recipe.file_options)?;
        let written = made.describe(texture, bytes.len() as u64)?;
        let source = if is_steady { origin.source } else { Digest::default() };
        let entry = Entry {
            origin: Origin { source, ..origin.clone() },
            content: Digest::of(&bytes),
            color_space: texture.color_space(),
            warnings: written.warnings.clone(),
            psnr: psnr_of(texture, &bytes)?,
            zstd_bytes: written.zstd_bytes,
        };
        self.write(output, &entry, &bytes)?;
        if let Some(cache) = self.cache.filter(|_| is_steady) {
            self.tolerate(Trouble::WritingCache, cache.put(&entry, &bytes));
        }
        task.outcome(entry.psnr, Some(written))
    }

    fn write(
        &self,
        Output { path, settings, .. }: &Output,
        entry: &Entry,
        bytes: &[u8],
    ) -> Result<()> {
        self.tolerate(
            Trouble::Record,
            self.record.add(path, settings.recipe.target.as_deref(), entry),
        );
        atomic::write(path, |file| Ok(file.write_all(bytes)?))
            .map_err(|error| error.in_file(path))?;
        self.record.forget(path);
        Ok(())
    }
}

impl Task<'_> {
    /// For an output that is in place, and has this PSNR.
    pub fn outcome(&self, psnr: Option<f64>, written: Option<Written>) -> Result<FileOutcome> {
        match psnr.zip(self.output.settings.choices.min_psnr) {
            Some((psnr, least)) if psnr < least => {
                Err(Error::LowPsnr { psnr, least }.in_file(&self.output.path))
            }
            _ => Ok(written
                .or(self.restored.clone())
                .map_or(FileOutcome::Skipped, FileOutcome::Written)),
        }
    }
}

fn texture_of(bytes: &[u8], entry: &Entry) -> Result<CompressedTexture> {
    TextureFile::from_bytes(bytes)?.with_color_space(entry.color_space).into_texture()
}
