use super::Kernel;
use crate::Options;

pub(super) fn select(_options: &Options) -> Option<&'static Kernel> {
    None
}
pub(super) const DEFAULT_ALPHA_THRESHOLD: u8 = 0;
