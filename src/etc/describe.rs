//! The properties of an ETC2 or EAC block, from any encoder.

use super::decode::color::Mode;
use crate::Format;
use crate::kernel::Description;

pub(super) fn describe(format: Format, block: &[u8]) -> Description {
    let parts = block.as_chunks().0.iter().map(|&bytes| u64::from_be_bytes(bytes));
    let describe_part = |(index, bits): (usize, u64)| match (format, index) {
        (Format::Etc2, _) | (Format::Etc2Alpha, 1) => {
            ("mode", Mode::of(bits, false).name().to_owned())
        }
        (Format::Etc2Alpha, _) => ("alpha table", (bits >> 48 & 15).to_string()),
        (_, 0) => ("red table", (bits >> 48 & 15).to_string()),
        _ => ("green table", (bits >> 48 & 15).to_string()),
    };
    parts.enumerate().map(describe_part).collect()
}
