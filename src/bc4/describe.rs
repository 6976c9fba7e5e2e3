//! The mode of each single-channel half of a BC3, BC4 or BC5 block.

use crate::kernel::Description;

/// `properties` names the leading halves that hold a single channel.
pub(crate) fn describe(block: &[u8], properties: &[&'static str], is_signed: bool) -> Description {
    let value = |byte: u8| if is_signed { i16::from(byte as i8) } else { i16::from(byte) };
    let describe_half = |(&property, half): (&&'static str, &[u8])| {
        let mode = if value(half[0]) > value(half[1]) { "eight levels" } else { "six levels" };
        (property, mode.to_owned())
    };
    properties.iter().zip(block.chunks_exact(8)).map(describe_half).collect()
}
