//! Tables that are computed once from the formats' specifications. A kernel reads them from a
//! storage buffer, and its twin from the same memory.

pub(crate) mod astc;

pub(crate) mod bc7;
pub(crate) mod partitions;

pub(crate) mod bc6h;
