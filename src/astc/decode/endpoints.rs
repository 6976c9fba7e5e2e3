//! The two colours that an endpoint mode makes of its values.

pub(super) type Pair = [[u8; 4]; 2];

type Color = [i32; 4];

/// `None` for the HDR modes.
pub(super) fn pair(mode: u32, values: impl Iterator<Item = i32>) -> Option<Pair> {
    let mut v = [0; 8];
    v.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
    let [from, to] = match mode {
        0 => [grey(v[0], 255), grey(v[1], 255)],
        1 => {
            let dark = v[0] >> 2 | v[1] & 0xC0;
            [grey(dark, 255), grey(dark + (v[1] & 0x3F), 255)]
        }
        4 => [grey(v[0], v[2]), grey(v[1], v[3])],
        5 => add_offsets([grey(v[0], v[2]), grey(v[1], v[3])]),
        6 => scaled(v, [255, 255]),
        10 => scaled(v, [v[4], v[5]]),
        8 | 12 => uncontracted(interleaved(v)),
        9 | 13 => uncontracted(add_offsets(interleaved(v))),
        _ => return None,
    };
    let is_opaque = matches!(mode, 8 | 9);
    Some([from, to].map(|[red, green, blue, alpha]| {
        [red, green, blue, if is_opaque { 255 } else { alpha }]
            .map(|value| value.clamp(0, 255) as u8)
    }))
}

fn grey(luminance: i32, alpha: i32) -> Color {
    [luminance, luminance, luminance, alpha]
}

fn interleaved(v: [i32; 8]) -> [Color; 2] {
    [[v[0], v[2], v[4], v[6]], [v[1], v[3], v[5], v[7]]]
}

fn scaled([red, green, blue, scale, ..]: [i32; 8], alpha: [i32; 2]) -> [Color; 2] {
    let dim = |value: i32| (value * scale) >> 8;
    [[dim(red), dim(green), dim(blue), alpha[0]], [red, green, blue, alpha[1]]]
}

/// The second value of each channel lends its top bit to the first, and keeps a signed offset of six.
fn add_offsets([first, second]: [Color; 2]) -> [Color; 2] {
    let base: Color = std::array::from_fn(|channel| first[channel] >> 1 | second[channel] & 0x80);
    let offset = |channel: usize| second[channel] << 25 >> 26;
    [base, std::array::from_fn(|channel| base[channel] + offset(channel))]
}

/// A pair whose second colour is the darker is stored swapped, and with blue contraction.
fn uncontracted([from, to]: [Color; 2]) -> [Color; 2] {
    let brightness = |color: Color| color[0] + color[1] + color[2];
    if brightness(to) >= brightness(from) {
        return [from, to];
    }
    [to, from]
        .map(|[red, green, blue, alpha]| [(red + blue) >> 1, (green + blue) >> 1, blue, alpha])
}
