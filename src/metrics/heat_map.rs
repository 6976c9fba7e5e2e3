//! The colours of the heat map. The scale is fixed, so that two maps can be compared.

/// Errors and their colours. Those between are blended.
const STOPS: [(usize, [usize; 3]); 6] = [
    (0, [0, 0, 0]),
    (2, [0, 32, 160]),
    (8, [224, 0, 32]),
    (32, [255, 224, 0]),
    (128, [255, 255, 255]),
    (256, [255, 255, 255]),
];

/// The colour of each error.
pub(super) fn palette() -> Vec<[u8; 4]> {
    let mut palette = Vec::new();
    for (&(start, from), &(end, to)) in STOPS.iter().zip(&STOPS[1..]) {
        palette.extend((start..end).map(|error| {
            let blend = |channel: usize| {
                ((from[channel] * (end - error) + to[channel] * (error - start)) / (end - start))
                    as u8
            };
            [blend(0), blend(1), blend(2), 255]
        }));
    }
    palette
}
