//! WGSL's types for several blocks at once, one in each lane of a SIMD register.
//!
//! | WGSL | here |
//! |---|---|
//! | `f32`, `u32`, `bool` | [`Float`], [`Word`], [`Flag`] |
//! | `vec4f`, `mat4x4f` | [`Vector`], [`Matrix`] |
//! | `a < b` | `a.lt(b)` |
//! | `select(no, yes, flag)` | `flag.select(yes, no)` |
//! | `if flag { .. }` | `if flag.any() { .. }`, and a `select` of what it changes |
//!
//! Plain numbers are the same for every block. The parameter `S` is the instruction set, and
//! `#[simd]` compiles a function for it. A closure is only compiled for it where it is inlined, so
//! one that is called from several places should be a function.

mod audit;
mod flag;
mod float;
mod instruction_set;
mod matrix;
mod number;
mod vector;
mod word;

pub(crate) use fearless_simd::{ExtractToken, Simd};
pub(crate) use fearless_simd_macros::simd;

pub(crate) use flag::Flag;
pub(crate) use float::{Float, Scalar};
pub(crate) use instruction_set::*;
pub(crate) use matrix::Matrix;
pub(crate) use vector::{Vec3, Vec4, Vector, vec4};
pub(crate) use word::{Integer, Word, each_lane};

/// What has a value for each block.
pub(crate) trait Varying: Copy {
    type S: Simd;

    fn blend(flag: Flag<Self::S>, if_true: &Self, if_false: &Self) -> Self;
}

/// What has a value for each block, or can be given to all of them.
pub(crate) trait Broadcast<S: Simd>: Copy {
    type Lanes: Varying<S = S>;

    fn broadcast(self, simd: S) -> Self::Lanes;
}

impl<T: Varying> Broadcast<T::S> for T {
    type Lanes = T;

    #[inline(always)]
    fn broadcast(self, _: T::S) -> T {
        self
    }
}

/// Making lanes takes proof that the processor has their instructions, which any other lanes are.
pub(crate) trait Splat: ExtractToken {
    /// `value` for every block.
    #[inline(always)]
    fn splat<T: Broadcast<Self::S>>(&self, value: T) -> T::Lanes {
        value.broadcast(self.token())
    }
}

impl<T: ExtractToken> Splat for T {}

impl<T: Varying, const N: usize> Varying for [T; N] {
    type S = T::S;

    #[inline(always)]
    fn blend(flag: Flag<T::S>, if_true: &Self, if_false: &Self) -> Self {
        flag.token().vectorize(
            #[inline(always)]
            || {
                let mut blended = *if_false;
                for (index, value) in blended.iter_mut().enumerate() {
                    *value = T::blend(flag, &if_true[index], &if_false[index]);
                }
                blended
            },
        )
    }
}

/// Lets a struct of varying fields be selected, and be the first argument of a `#[simd]` function.
macro_rules! varying {
    ($name:ident $(<$count:ident>)? { $first:ident $(, $field:ident)* }) => {
        impl<S: Simd $(, const $count: usize)?> Varying for $name<S $(, $count)?> {
            type S = S;

            #[inline(always)]
            fn blend(flag: Flag<S>, if_true: &Self, if_false: &Self) -> Self {
                Self {
                    $first: Varying::blend(flag, &if_true.$first, &if_false.$first),
                    $($field: Varying::blend(flag, &if_true.$field, &if_false.$field),)*
                }
            }
        }

        impl<S: Simd $(, const $count: usize)?> ExtractToken for $name<S $(, $count)?> {
            type S = S;

            #[inline(always)]
            fn token(&self) -> S {
                self.$first.token()
            }
        }
    };
}

pub(crate) use varying;
