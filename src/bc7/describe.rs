//! The mode of a BC7 block, and the channel that it keeps apart.

use crate::kernel::Description;

pub(super) fn describe(block: &[u8]) -> Description {
    let mode = block[0].trailing_zeros();
    if mode == 8 {
        return vec![("mode", "reserved".to_owned())];
    }
    let mut description = vec![("mode", mode.to_string())];
    if mode == 4 || mode == 5 {
        let rotation = usize::from(block[0] >> (mode + 1) & 3);
        let channel = ["alpha", "red", "green", "blue"][rotation];
        description.push(("separate channel", channel.to_owned()));
    }
    description
}
