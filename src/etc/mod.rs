//! ETC2 and EAC. `docs/etc.md` gives the method.

mod clusters;
mod colors;
mod corners;
mod eac_levels;
mod eac_realtime;
mod eac_search;
mod effort;
mod encode;
mod halves;
mod pack;
mod palette;
mod planar;
mod realtime;
mod search;
mod words;

pub(crate) mod decode;
mod describe;
mod kernels;
mod tables;

use crate::kernel::Codec;

pub(crate) static CODEC: Codec =
    Codec { select: kernels::select, describe: describe::describe, decode: None };
