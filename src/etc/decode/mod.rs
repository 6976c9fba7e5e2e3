//! Decoding every variant of ETC1, ETC2 and EAC, as the specification says.

pub(crate) mod channel;
pub(super) mod color;
#[cfg(feature = "containers")]
mod texels;
#[cfg(feature = "containers")]
mod variant;

#[cfg(feature = "containers")]
pub(crate) use variant::Variant;

fn field(block: u64, first: u32, width: u32) -> i32 {
    (block >> first) as i32 & ((1 << width) - 1)
}
