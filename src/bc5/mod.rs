//! BC5. `docs/bc1-bc5.md` gives the method.

mod encode;

mod kernels;

use crate::Format;
use crate::bc4::describe::describe;
use crate::kernel::Codec;

pub(crate) static CODEC: Codec = Codec {
    select: kernels::select,
    describe: |format, block| {
        describe(block, &["red mode", "green mode"], format == Format::Bc5Signed)
    },
    decode: None,
};
