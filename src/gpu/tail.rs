//! The small levels that one dispatch makes and encodes. `shaders/filter/tail.wgsl` is the other
//! half.

use crate::filter::Taps;
use crate::vocabulary::Level;

/// A little under the workgroup memory that every device has.
const WORKGROUP_BYTES: u32 = 16_000;
/// A single row of texels has no more levels within that.
const MOST_LEVELS: usize = 11;

#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct TailLevel {
    size: [u32; 2],
    first_texel: u32,
    first_tap: u32,
    first_block: u32,
    output_offset: u32,
    output_stride: u32,
    padding: u32,
}

fn most_texels(hdr: bool) -> u32 {
    WORKGROUP_BYTES / if hdr { 16 } else { 4 }
}

pub(super) fn declare_sizes(hdr: bool) -> String {
    format!("const TAIL_LEVELS = {MOST_LEVELS};\nconst TAIL_TEXELS = {};", most_texels(hdr))
}

/// Whether the texels of one layer of `levels` fit in a workgroup's memory.
pub(super) fn fits(levels: &[Level], hdr: bool) -> bool {
    let texels = levels.iter().map(|level| u64::from(level.size.0) * u64::from(level.size.1));
    levels.len() <= MOST_LEVELS && texels.sum::<u64>() <= most_texels(hdr).into()
}

/// The shader's `Tail`. `offset_of` gives the block of the output at which a level starts.
pub(super) fn table(levels: &[Level], offset_of: impl Fn(&Level) -> u32) -> Vec<u8> {
    let mut entries = [TailLevel::default(); MOST_LEVELS];
    let (mut texels, mut blocks, mut taps) = (0, 0, Vec::new());
    for (index, level) in levels.iter().enumerate() {
        entries[index] = TailLevel {
            size: level.size.into(),
            first_texel: texels,
            first_tap: taps.len() as u32,
            first_block: blocks,
            output_offset: offset_of(level),
            output_stride: level.row_bytes / level.cell_bytes,
            padding: 0,
        };
        texels += level.size.0 * level.size.1;
        blocks += level.cells.0 * level.cells.1;
        if let [.., above] = levels[..index] {
            let Taps { columns, rows } = Taps::between(above.size, level.size);
            taps.extend(columns.into_iter().chain(rows));
        }
    }
    let counts = [levels.len() as u32, blocks];
    [bytemuck::bytes_of(&counts), bytemuck::cast_slice(&entries), bytemuck::cast_slice(&taps)]
        .concat()
}
