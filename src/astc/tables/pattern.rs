//! The function that turns a seed into a partition pattern.

/// A sawtooth over a block, which wraps at 64.
#[derive(Clone, Copy)]
pub(super) struct Wave {
    pub start: u32,
    pub steps: (u32, u32),
}

/// The wave of each partition.
pub(super) fn waves(
    seed: u32,
    partitions: u32,
    footprint: (u32, u32),
) -> impl DoubleEndedIterator<Item = Wave> + ExactSizeIterator {
    // A small block samples the pattern at twice the distance.
    let spacing = if footprint.0 * footprint.1 < 31 { 2 } else { 1 };
    let random = hash(seed + (partitions - 1) * 1024);
    let shifts = [if seed & 2 == 0 { 5 } else { 4 }, if partitions == 3 { 6 } else { 5 }];
    let slope = move |i: u32| (random >> (4 * i) & 15).pow(2) >> shifts[(!(seed ^ i) & 1) as usize];
    (0..partitions).map(move |i| Wave {
        start: random >> (14 - 4 * i) & 63,
        steps: (spacing * slope(2 * i), spacing * slope(2 * i + 1)),
    })
}

/// The partition of the texel at `(x, y)`: the first whose wave is highest there.
pub(crate) fn partition(
    seed: u32,
    partitions: u32,
    footprint: (u32, u32),
    (x, y): (u32, u32),
) -> u32 {
    let height =
        |(_, wave): &(usize, Wave)| (wave.start + wave.steps.0 * x + wave.steps.1 * y) & 63;
    let highest = waves(seed, partitions, footprint).enumerate().rev().max_by_key(height);
    highest.map_or(0, |(index, _)| index as u32)
}

fn hash(mut p: u32) -> u32 {
    p ^= p >> 15;
    p = p.wrapping_sub(p << 17);
    p = p.wrapping_add(p << 7);
    p = p.wrapping_add(p << 4);
    p ^= p >> 5;
    p = p.wrapping_add(p << 16);
    p ^= p >> 7;
    p ^= p >> 3;
    p ^= p << 6;
    p ^ p >> 17
}
