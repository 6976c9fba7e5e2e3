//! The mode of a BC6H block, numbered by its bits as in the Khronos specification.

use crate::kernel::Description;

pub(super) fn describe(block: &[u8]) -> Description {
    let mode = if block[0] & 3 < 2 { block[0] & 3 } else { block[0] & 31 };
    let regions = match mode {
        19 | 23 | 27 | 31 => return vec![("mode", "reserved".to_owned())],
        3 | 7 | 11 | 15 => "1",
        _ => "2",
    };
    vec![("mode", mode.to_string()), ("regions", regions.to_owned())]
}
