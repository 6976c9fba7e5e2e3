//! Packing five trits into eight bits, and three quints into seven.

use std::sync::LazyLock;

/// Where the quints start in [`DIGIT_CODES`], after the groups of trits.
pub(crate) const FIRST_QUINT_CODE: usize = 3_usize.pow(5);

/// How many bits of a group's code follow each of its values.
pub(crate) const TRIT_SHARES: [u32; 5] = [2, 2, 1, 2, 1];
pub(crate) const QUINT_SHARES: [u32; 3] = [3, 2, 2];

pub(crate) type DigitCodes = [u32; FIRST_QUINT_CODE + 5_usize.pow(3)];

/// The code of each group of digits, read as a number with its first digit lowest. Where several
/// codes decode alike it is the smallest, so a short last group has zeros in the bits it lacks.
pub(crate) static DIGIT_CODES: LazyLock<DigitCodes> = LazyLock::new(|| {
    let number =
        |digits: &[u32], radix: u32| digits.iter().rev().fold(0, |n, digit| n * radix + digit);
    let mut codes = [0; _];
    for code in (0..256).rev() {
        codes[number(&decode_trits(code), 3) as usize] = code;
    }
    for code in (0..128).rev() {
        codes[FIRST_QUINT_CODE + number(&decode_quints(code), 5) as usize] = code;
    }
    codes
});

fn bits(value: u32, high: u32, low: u32) -> u32 {
    value >> low & ((2 << (high - low)) - 1)
}

pub(crate) fn decode_trits(t: u32) -> [u32; 5] {
    let (c, t3, t4) = match (bits(t, 4, 2), bits(t, 6, 5)) {
        (7, _) => (bits(t, 7, 5) << 2 | bits(t, 1, 0), 2, 2),
        (_, 3) => (bits(t, 4, 0), bits(t, 7, 7), 2),
        (_, t3) => (bits(t, 4, 0), t3, bits(t, 7, 7)),
    };
    match (bits(c, 1, 0), bits(c, 3, 2)) {
        (3, t0) => [t0.min(2), bits(c, 4, 4), 2, t3, t4],
        (t0, 3) => [t0, 2, 2, t3, t4],
        (t0, t1) => [t0, t1, bits(c, 4, 4), t3, t4],
    }
}

pub(crate) fn decode_quints(q: u32) -> [u32; 3] {
    let (c, q2) = match (bits(q, 2, 1), bits(q, 6, 5)) {
        (3, 0) => return [4, 4, if q & 1 == 1 { 4 } else { bits(q, 4, 3) }],
        (3, high) => (bits(q, 4, 3) << 3 | (3 - high) << 1 | q & 1, 4),
        (_, q2) => (bits(q, 4, 0), q2),
    };
    match bits(c, 2, 0) {
        5 => [bits(c, 4, 3), 4, q2],
        q0 => [q0, bits(c, 4, 3), q2],
    }
}
