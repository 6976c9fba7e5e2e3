//! Some input files, and the outputs that are made from them.

use std::path::PathBuf;
use std::sync::Arc;

use super::Stacking;
use super::channels::Pick;
use super::panorama::Blending;
use super::report::{FileOutcome, FileReport};
use crate::{Error, FileOptions, Options, Result, Shape};

/// Its inputs are decoded once.
pub(crate) struct Job {
    /// One, unless they are stacked or packed.
    pub inputs: Vec<PathBuf>,
    /// They all have the same [`Intake`].
    pub orders: Vec<Order>,
    /// Its share of the progress: about its number of texels.
    pub weight: u64,
}

/// One output.
pub(crate) struct Order {
    pub path: PathBuf,
    pub recipe: Arc<Recipe>,
    /// Which of a build's outputs it is.
    pub number: usize,
    /// Whether it is on disk already, and only has to be examined.
    pub exists: bool,
    /// Whether its source is needed once it is encoded.
    pub is_examined: bool,
}

/// All the settings of an output.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub intake: Intake,
    pub options: Options,
    pub hdr_options: Option<Options>,
    pub file_options: FileOptions,
    pub keep_mips: bool,
    pub target: Option<String>,
}

/// How input files become layers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Intake {
    pub stacking: Option<Stacking>,
    /// One for each input, if they are packed.
    pub picks: Vec<Pick>,
    pub exr_layer: Option<String>,
    pub blending: Blending,
    /// Whether the user has put the inputs in their order.
    pub is_listed: bool,
}

impl Intake {
    pub fn makes_cubes(&self) -> bool {
        matches!(self.stacking, Some(Stacking::Cube | Stacking::CubeArray))
    }
}

impl Recipe {
    /// Checks that the settings go together.
    pub fn validate(&self) -> Result<()> {
        let Intake { stacking, picks, .. } = &self.intake;
        let shape = match stacking {
            None => Shape::Single,
            Some(_) if !picks.is_empty() => {
                let reason = "cannot go with a cube or an array".to_owned();
                return Err(Error::InvalidOption { option: "pack", reason });
            }
            Some(Stacking::Cube) => Shape::Cube,
            Some(Stacking::Array | Stacking::CubeArray) => Shape::Array(1),
        };
        self.options.validate()?;
        self.file_options.validate_contents(self.options.format(), shape, self.options.mips)
    }
}

impl Order {
    pub fn new(path: PathBuf, recipe: &Arc<Recipe>) -> Self {
        Self { path, recipe: Arc::clone(recipe), number: 0, exists: false, is_examined: false }
    }

    pub fn report(&self, inputs: &[PathBuf], outcome: FileOutcome) -> FileReport {
        let (input, output) = (inputs[0].clone(), Some(self.path.clone()));
        FileReport { input, output, outcome, target: self.recipe.target.clone() }
    }
}

impl Job {
    /// The share of this many of its orders.
    pub fn weight_of(&self, orders: usize) -> u64 {
        self.weight / self.orders.len() as u64 * orders as u64
    }

    pub fn intake(&self) -> &Intake {
        &self.orders[0].recipe.intake
    }
}
