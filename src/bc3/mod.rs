//! BC3. `docs/bc1-bc5.md` gives the method.

mod encode;

pub(crate) mod alpha;
mod kernels;

use crate::bc4::describe::describe;
use crate::kernel::Codec;

pub(crate) static CODEC: Codec = Codec {
    select: kernels::select,
    describe: |_, block| describe(block, &["alpha mode"], false),
    decode: None,
};
