//! Cutting large images into windows that a submission can take.

use super::job::{Job, Task, Window, Work, area};
use super::submissions::{Submissions, share};
use crate::filter::{Axes, Conversion, Tap, Taps};
use crate::kernel::Kernel;
use crate::rdo::{self, Grid, SEGMENT_SIDE};
use crate::vocabulary::Edits;
use crate::vocabulary::shape::level_size;
use crate::{Filter, Image, Options};

/// The sides of tiles are multiples of this many blocks, which fills square workgroups.
const TILE_BLOCKS: u32 = 8;
/// The same in texels, for blocks of 4x4 and for filters.
const TILE_STEP: u32 = 4 * TILE_BLOCKS;
/// The most source bytes in a submission. Two are in flight, each with a few copies of them.
const SUBMISSION_BYTES: u64 = 16 << 20;
/// The longest side of a window or result of resizing, which has floats between its passes.
const RESIZE_SIDE: u32 = (SUBMISSION_BYTES / 16).isqrt() as u32;

/// What one submission may take.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// The longest side of a texture, a multiple of [`TILE_STEP`].
    side: u32,
    /// Blocks times [`Kernel::cost`].
    cost: u64,
}

/// One level of one layer, whose texels are in memory.
pub(super) struct Piece<'a> {
    pub image: &'a Image,
    pub options: &'a Options,
    pub kernel: &'static Kernel,
    pub conversion: Option<Conversion>,
    pub edits: Edits,
    /// The image's size with any padding.
    pub size: (u32, u32),
    /// This level and those below it.
    pub levels: u32,
    /// A size to take the image to, in place of encoding it.
    pub resize: Option<(u32, u32)>,
}

impl Budget {
    /// Under a second of work for two cores, so that progress moves and cancelling is prompt.
    pub const CPU: Self = Self { side: Image::MAX_SIDE, cost: 1 << 22 };

    /// The milliseconds of a submission for a device that may be slow or impatient.
    pub const BRIEF: u64 = 64;

    /// For a device whose textures have at most `most_side` texels a side, and which is taken to do
    /// BC1 at a billion texels a second, in submissions of about `milliseconds`.
    pub fn for_device(most_side: u32, milliseconds: u64) -> Self {
        // One step is left for the texel that keeps a sheet's side from being a power of two.
        let steps = (most_side.min(8192) / TILE_STEP).max(2) - 1;
        Self { side: steps * TILE_STEP, cost: milliseconds << 16 }
    }

    /// The most texels of a piece that one submission may encode.
    fn texels(self, piece: &Piece<'_>) -> u64 {
        let work = piece.options.format().block_texels() * self.cost;
        memory_texels(piece)
            .min(work / u64::from(piece.kernel.cost.max(1) + rdo::cost(piece.options)))
    }

    /// Whether one job takes the piece through all of its levels. If not, it is encoded in tiles,
    /// and its next level comes back to the host as a new piece.
    pub fn takes_whole(self, piece: &Piece<'_>) -> bool {
        let options = piece.options;
        let has_plain_mips =
            options.alpha_coverage.is_none() && options.mip_filter() == Filter::Box;
        let needs_host =
            piece.resize.is_some() || options.rdo() > 0 || piece.levels > 1 && !has_plain_mips;
        let (width, height) = piece.options.whole_blocks(piece.size);
        !needs_host && width.max(height) <= self.side && whole_texels(piece) <= self.texels(piece)
    }

    /// The size of the texels that come back to the host for `piece`, if any do.
    pub fn returned_size(self, piece: &Piece<'_>) -> Option<(u32, u32)> {
        let has_next = piece.levels > 1 && !self.takes_whole(piece);
        piece.resize.or(has_next.then(|| level_size(piece.size, 1)))
    }

    /// The origin and size of tiles of at most `texels` that cover `size`. Their sides are multiples
    /// of `step`, and at least that.
    fn tiles(
        size: (u32, u32),
        (side, step): (u32, u32),
        texels: u64,
    ) -> impl Iterator<Item = ((u32, u32), (u32, u32))> {
        let round = |most: u64| (most.min(side.into()) as u32 / step).max(1) * step;
        let width = round(texels / u64::from(step)).min(size.0);
        let height = round(texels / u64::from(width));
        (0..size.1).step_by(height as usize).flat_map(move |y| {
            (0..size.0)
                .step_by(width as usize)
                .map(move |x| ((x, y), (width.min(size.0 - x), height.min(size.1 - y))))
        })
    }

    /// The submissions that encode `pieces`, and shrink or resize those that are not taken whole.
    pub fn plan<'a>(self, pieces: &[Piece<'a>]) -> Vec<Vec<Job<'a>>> {
        let mut submissions = Submissions::new(self.side);
        for (owner, piece) in pieces.iter().enumerate() {
            if let Some(size) = piece.resize {
                submissions.add_resizing(piece, owner, size, piece.options.resize_filter());
                continue;
            }
            let (image, most) = (piece.image, self.texels(piece));
            let size = (image.width(), image.height());
            let mut add = |origin: (u32, u32), size: (u32, u32), task, result_origin, share| {
                let top =
                    if piece.edits.flip_y { image.height() - origin.1 - size.1 } else { origin.1 };
                let Piece { options, conversion, edits, .. } = *piece;
                let work = Work { options, conversion, edits, size, task };
                submissions.add(
                    work,
                    Window { image, origin: (origin.0, top), owner, result_origin },
                    share,
                );
            };
            if self.takes_whole(piece) {
                let task = Task::Encode { size: piece.size, levels: piece.levels };
                add((0, 0), size, task, (0, 0), share(whole_texels(piece), most));
                continue;
            }
            let block = piece.options.format().footprint().0;
            let step = block * TILE_BLOCKS.min(self.side / block);
            let is_optimised = piece.options.rdo() > 0;
            let tiles = match is_optimised {
                true => Self::tiles(size, (SEGMENT_SIDE, SEGMENT_SIDE), 0),
                false => Self::tiles(size, (self.side, step), most),
            };
            for ((x, y), tile) in tiles {
                // The last tiles reach into the padding.
                let grown =
                    |at, tile, side, padded| if at + tile == side { padded - at } else { tile };
                let grown = (
                    grown(x, tile.0, size.0, piece.size.0),
                    grown(y, tile.1, size.1, piece.size.1),
                );
                let task = Task::Encode { size: grown, levels: 1 };
                let texels =
                    if is_optimised { Grid::of(grown).padded_texels() } else { area(grown) };
                add((x, y), tile, task, piece.options.format().blocks(x, y), share(texels, most));
            }
            let filter = piece.options.mip_filter();
            if piece.levels > 1 && filter != Filter::Box {
                submissions.add_resizing(piece, owner, level_size(piece.size, 1), filter);
            } else if piece.levels > 1 {
                let (next, most) = (level_size(piece.size, 1), memory_texels(piece));
                for ((x, y), tile) in Self::tiles(next, (self.side / 2 - 1, TILE_STEP), most / 4) {
                    let (left, width, columns) =
                        window_taps(piece.size.0, size.0, next.0, x..x + tile.0);
                    let (top, height, rows) =
                        window_taps(piece.size.1, size.1, next.1, y..y + tile.1);
                    let task = Task::Shrink(Taps { columns, rows });
                    add(
                        (left, top),
                        (width, height),
                        task,
                        (x, y),
                        share(area((width, height)), most),
                    );
                }
            }
        }
        submissions.list
    }
}

fn memory_texels(piece: &Piece<'_>) -> u64 {
    SUBMISSION_BYTES / if piece.options.format().is_hdr() { 16 } else { 4 }
}

/// The texels of a piece's levels, counting partial blocks as whole ones.
fn whole_texels(piece: &Piece<'_>) -> u64 {
    (0..piece.levels)
        .map(|level| area(piece.options.whole_blocks(level_size(piece.size, level))))
        .sum()
}

/// Along one axis: the start and length of the window that `range` of the next level reads, and
/// the taps into that window. The level is `padded` long, of which `real` texels exist.
fn window_taps(
    padded: u32,
    real: u32,
    next: u32,
    range: std::ops::Range<u32>,
) -> (u32, u32, Vec<Tap>) {
    Tap::into_window(Tap::by_area(padded.into(), next.into(), range), real)
}

impl<'a> Submissions<'a> {
    /// Adds the tiles that take `piece` to `size`.
    fn add_resizing(&mut self, piece: &Piece<'a>, owner: usize, size: (u32, u32), filter: Filter) {
        let Piece { image, options, conversion, edits, .. } = *piece;
        // The choice of columns and rows also pads and flips.
        let Axes { mut columns, mut rows } = Axes::between(piece.size, size, filter, options.wrap);
        let (right, bottom) = ((image.width() - 1) as u16, (image.height() - 1) as u16);
        columns.sources.iter_mut().for_each(|x| *x = right.min(*x));
        for y in &mut rows.sources {
            *y = if edits.flip_y { bottom.saturating_sub(*y) } else { bottom.min(*y) };
        }
        let edits = Edits { flip_y: false, ..edits };
        let most = self.side.min(RESIZE_SIDE);
        let all_columns = columns.parts(most);
        for (y, rows) in rows.parts(most) {
            for (x, columns) in &all_columns {
                let axes = Axes { columns: columns.clone(), rows: rows.clone() };
                let (size, result) = (axes.window(), axes.size());
                let texels = area((size.0.max(result.0), size.1.max(result.1)));
                self.add(
                    Work { options, conversion, edits, size, task: Task::Resize(axes) },
                    Window { image, origin: (0, 0), owner, result_origin: (*x, y) },
                    share(texels, area((RESIZE_SIDE, RESIZE_SIDE))),
                );
            }
        }
    }
}
