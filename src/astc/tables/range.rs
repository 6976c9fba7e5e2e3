//! The ranges that ASTC stores weights and endpoints in, and what their codes stand for.

/// The whole numbers below `radix << bits`. Each is stored as `bits` low bits and one digit, which
/// is a trit for radix 3, a quint for radix 5, and nothing for radix 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Range {
    pub radix: u32,
    pub bits: u32,
}

/// The sizes of the ranges that weights can have, in the order of the block mode's range field.
pub(crate) const WEIGHT_LEVELS: [u32; 12] = [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32];

/// The sizes of the ranges that endpoints can have.
pub(crate) const COLOR_LEVELS: [u32; 17] =
    [6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256];

impl Range {
    pub const fn with_levels(levels: u32) -> Self {
        let bits = levels.trailing_zeros();
        Self { radix: levels >> bits, bits }
    }

    /// The largest range in which `count` endpoint values fit into `room` bits.
    pub fn for_colors(count: u32, room: u32) -> Option<Self> {
        let mut ranges = COLOR_LEVELS.into_iter().rev().map(Self::with_levels);
        ranges.find(|range| range.sequence_bits(count) <= room)
    }

    pub const fn levels(self) -> u32 {
        self.radix << self.bits
    }

    /// The length of an integer sequence of `count` values.
    pub const fn sequence_bits(self, count: u32) -> u32 {
        count * self.bits
            + match self.radix {
                3 => (8 * count).div_ceil(5),
                5 => (7 * count).div_ceil(3),
                _ => 0,
            }
    }

    /// The code of the value that has this place among the range's sorted values.
    pub const fn code(self, level: u32) -> u32 {
        if self.radix == 1 || self.bits == 0 {
            return level;
        }
        // The digit is the finest part of the distance from the nearer end, and the lowest bit says
        // which end.
        let is_upper = 2 * level >= self.levels();
        let rank = if is_upper { self.levels() - 1 - level } else { level };
        (rank % self.radix) << self.bits | (rank / self.radix) << 1 | is_upper as u32
    }

    /// The endpoint value, from 0 to 255, that `code` stands for.
    pub fn color(self, code: u32) -> u32 {
        let (layout, step) = match self.levels() {
            6 => ("000000000", 204),
            10 => ("000000000", 113),
            12 => ("b000b0bb0", 93),
            20 => ("b0000bb00", 54),
            24 => ("cb000cbcb", 44),
            40 => ("cb0000cbc", 26),
            48 => ("dcb000dcb", 22),
            80 => ("dcb0000dc", 13),
            96 => ("edcb000ed", 11),
            160 => ("edcb0000e", 6),
            192 => ("fedcb000f", 5),
            _ => return self.replicate(code, 8),
        };
        self.unscramble(code, layout, step)
    }

    /// The weight, from 0 to 64, that `code` stands for.
    pub fn weight(self, code: u32) -> u32 {
        let six_bits = match self.levels() {
            3 => [0, 32, 63][code as usize],
            5 => [0, 16, 32, 47, 63][code as usize],
            6 => self.unscramble(code, "0000000", 50),
            10 => self.unscramble(code, "0000000", 28),
            12 => self.unscramble(code, "b000b0b", 23),
            20 => self.unscramble(code, "b0000b0", 13),
            24 => self.unscramble(code, "cb000cb", 11),
            _ => self.replicate(code, 6),
        };
        six_bits + u32::from(six_bits > 32)
    }

    fn replicate(self, code: u32, width: u32) -> u32 {
        let copies = width.div_ceil(self.bits);
        (0..copies).fold(0, |value, _| value << self.bits | code) >> (copies * self.bits - width)
    }

    /// `layout` names the bits of `code` from `a`, the lowest, as the specification's tables do.
    fn unscramble(self, code: u32, layout: &str, step: u32) -> u32 {
        let bit = |name: u8| if name == b'0' { 0 } else { code >> (name - b'a') & 1 };
        let spread = layout.bytes().fold(0, |value, name| value << 1 | bit(name));
        let mirror = (code & 1) * ((1 << layout.len()) - 1);
        let value = ((code >> self.bits) * step + spread) ^ mirror;
        mirror & 1 << (layout.len() - 2) | value >> 2
    }
}
