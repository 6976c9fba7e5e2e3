//! The layout of a packed word, said once for the code that writes it and the code that reads it.

use std::ops::{BitAnd, Shr};

use super::*;

/// Some neighbouring bits of a word.
#[derive(Clone, Copy)]
pub(crate) struct BitField {
    first: u32,
    width: u32,
}

impl BitField {
    #[inline(always)]
    const fn new(first: u32, width: u32) -> Self {
        debug_assert!(width > 0 && first + width <= u32::BITS, "a field must lie within a word");
        Self { first, width }
    }

    #[inline(always)]
    pub const fn lowest(width: u32) -> Self {
        Self::new(0, width)
    }

    /// The field just above this one.
    #[inline(always)]
    pub const fn next(self, width: u32) -> Self {
        Self::new(self.end(), width)
    }

    /// One of a run of equal fields, which starts with this one.
    #[inline(always)]
    pub const fn nth(self, index: u32) -> Self {
        Self::new(self.first + index * self.width, self.width)
    }

    /// How many bits this field and those below it take.
    #[inline(always)]
    pub const fn end(self) -> u32 {
        self.first + self.width
    }

    #[inline(always)]
    pub const fn largest(self) -> u32 {
        u32::MAX >> (u32::BITS - self.width)
    }

    /// Its value in a plain word, or in a [`Word`].
    #[inline(always)]
    pub fn read<T: Shr<u32, Output = T> + BitAnd<u32, Output = T>>(self, word: T) -> T {
        word >> self.first & self.largest()
    }

    /// A word with `value` in this field, and zeros in the others.
    #[inline(always)]
    #[track_caller]
    pub fn pack<S: Simd>(self, value: Word<S>) -> Word<S> {
        debug_assert!(value.le(self.largest()).all(), "{value:?} overflows its field");
        value << self.first
    }

    /// The same for a plain number.
    #[inline(always)]
    #[track_caller]
    pub const fn pack_plain(self, value: u32) -> u32 {
        debug_assert!(value <= self.largest(), "a value overflows its field");
        value << self.first
    }
}
