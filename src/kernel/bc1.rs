use super::Kernel;
use crate::Options;

pub(super) fn select(_options: &Options) -> Option<&'static Kernel> {
    None
}
