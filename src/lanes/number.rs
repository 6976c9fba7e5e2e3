//! What floats and words have in common: order and selection.

macro_rules! number {
    ($name:ident, $element:ty, $operand:ident) => {
        /// A plain number, or one for each block.
        pub(crate) trait $operand<S: Simd>: Broadcast<S, Lanes = $name<S>> {}

        impl<S: Simd, T: Broadcast<S, Lanes = $name<S>>> $operand<S> for T {}

        impl<S: Simd> $name<S> {
            number!(@each $operand, Flag: eq simd_eq, ne simd_ne, lt simd_lt, le simd_le);
            number!(@each $operand, Flag: gt simd_gt, ge simd_ge);
            number!(@each $operand, $name: min min, max max);
        }

        impl<S: Simd> Broadcast<S> for $element {
            type Lanes = $name<S>;

            #[inline(always)]
            fn broadcast(self, simd: S) -> $name<S> {
                $name(SimdBase::splat(simd, self))
            }
        }

        impl<S: Simd> Varying for $name<S> {
            type S = S;

            #[inline(always)]
            fn blend(flag: Flag<S>, if_true: &Self, if_false: &Self) -> Self {
                Self(fearless_simd::Select::select(flag.0, if_true.0, if_false.0))
            }
        }

        impl<S: Simd> ExtractToken for $name<S> {
            type S = S;

            #[inline(always)]
            fn token(&self) -> S {
                self.0.token()
            }
        }

        impl<S: Simd> std::fmt::Debug for $name<S> {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.as_slice().fmt(formatter)
            }
        }
    };
    (@each $operand:ident, $result:ident: $($method:ident $native:ident),*) => {$(
        #[inline(always)]
        pub fn $method(self, other: impl $operand<S>) -> $result<S> {
            $result(self.0.$native(other.broadcast(self.token()).0))
        }
    )*};
}

pub(super) use number;
