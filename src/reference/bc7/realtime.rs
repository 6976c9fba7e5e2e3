//! BC7 in mode 6: one RGBA line with 16 levels.

use crate::kernel::Settings;
use crate::reference::common::*;

#[inline(always)]
pub(crate) fn encode_block(block: &Block, _settings: &Settings) -> [u32; 4] {
    let sums = channel_sums(block);
    let first = levels_along(block, principal_axis(&covariance(block, sums)), 15.0);
    let line = fit_line(block, sums, first, 15.0);
    let mut a = (line.start * 0.5).floor().clamp(0.0, 127.0);
    let mut b = (line.end * 0.5).floor().clamp(0.0, 127.0);
    let rows = pack_rows(
        nearest_levels(block, Line { start: a * 2.0 + 1.0, end: b * 2.0 + 1.0 }, 15.0),
        4,
    );
    let mut indices = [rows[0] | rows[1] << 16, rows[2] | rows[3] << 16];
    if indices[0] & 8 != 0 {
        (a, b) = (b, a);
        indices = [!indices[0], !indices[1]];
    }
    let c = (a + b * 128.0).to_u32();
    [
        64 | c[0] << 7 | c[1] << 21,
        c[1] >> 11 | c[2] << 3 | c[3] << 17 | 1 << 31,
        indices[0] & !15 | (indices[0] & 7) << 1 | 1,
        indices[1],
    ]
}
