//! PSD and PSB.

use super::*;

const RGB: u8 = 3;

/// An image of one row.
#[derive(Clone, Default)]
pub struct Psd {
    pub mode: u8,
    bits: u8,
    channels: Vec<Vec<u8>>,
    palette: Vec<u8>,
    resources: Vec<u8>,
    layers: Vec<u8>,
    is_packed: bool,
    is_large: bool,
}

impl Psd {
    pub fn rgb(channels: &[&[u8]]) -> Self {
        let channels = channels.iter().map(|channel| channel.to_vec()).collect();
        Self { mode: RGB, bits: 8, channels, ..Self::default() }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let wide = 1 + usize::from(self.is_large);
        let width = self.channels[0].len() * 8 / usize::from(self.bits);
        let mut file =
            [&b"8BPS\0"[..], &[wide as u8], &[0; 7], &[self.channels.len() as u8]].concat();
        file.extend([0, 0, 0, 1, 0, 0, 0, width as u8, 0, self.bits, 0, self.mode]);
        file.extend([section(4, &self.palette), section(4, &self.resources)].concat());
        file.extend(section(4 * wide, &self.layers));
        file.extend([0, u8::from(self.is_packed)]);
        if !self.is_packed {
            return [file, self.channels.concat()].concat();
        }
        let rows: Vec<_> = self.channels.iter().map(|row| packed(row)).collect();
        file.extend(rows.iter().flat_map(|row| section(2 * wide, row).into_iter().take(2 * wide)));
        [file, rows.concat()].concat()
    }
}

fn packed(row: &[u8]) -> Vec<u8> {
    row.chunk_by(|a, b| a == b).flat_map(|run| [(1 - run.len() as i8) as u8, run[0]]).collect()
}

fn section(length_bytes: usize, data: &[u8]) -> Vec<u8> {
    [&(data.len() as u64).to_be_bytes()[8 - length_bytes..], data].concat()
}

fn resource(id: u16, data: &[u8]) -> Vec<u8> {
    [&b"8BIM"[..], &id.to_be_bytes(), b"\x02hi\0", &section(4, data), &[0][..data.len() % 2]]
        .concat()
}

/// Red at a fifth of its opacity, on white.
fn cut_out() -> Psd {
    let layers = section(4, &(-1_i16).to_be_bytes());
    Psd { layers, ..Psd::rgb(&[&[255, 255], &[204, 0], &[204, 0], &[51, 255]]) }
}

fn deep_cut_out() -> Psd {
    let both_bytes = |row: &Vec<u8>| row.iter().flat_map(|&value| [value; 2]).collect::<Vec<_>>();
    let layers =
        [&[0; 8][..], b"8BIMAnno", &section(4, &[0]), &[0; 3], b"8BIMMt16", &[0; 4]].concat();
    Psd {
        bits: 16,
        channels: cut_out().channels.iter().map(both_bytes).collect(),
        layers,
        ..cut_out()
    }
}

fn indexed() -> Psd {
    let palette = (0..768).map(|at| (at % 256 + at / 256 * 10) as u8).collect();
    Psd { mode: 2, palette, resources: resource(1047, &[0, 2]), ..Psd::rgb(&[&[1, 2]]) }
}

pub fn samples() -> Vec<Vec<u8>> {
    let large = Psd { is_packed: true, is_large: true, ..Psd::rgb(&[&[1, 1, 2][..]; 3]) };
    let packed = Psd { is_packed: true, resources: resource(1077, &[0; 17]), ..cut_out() };
    [packed, deep_cut_out(), indexed(), large].iter().map(Psd::bytes).collect()
}

#[test]
fn the_merged_image_is_read_packed_or_not() {
    for (is_packed, is_large) in [(false, false), (true, false), (true, true)] {
        let file = Psd { is_packed, is_large, ..Psd::rgb(&[&[1, 1, 2], &[3, 4, 5], &[6, 6, 6]]) };
        assert_eq!(texels(&file.bytes()), [[1, 3, 6, 255], [1, 4, 6, 255], [2, 5, 6, 255]]);
    }
}

#[test]
fn white_is_taken_out_of_transparency_but_not_out_of_a_saved_mask() {
    for file in [cut_out(), deep_cut_out()] {
        assert_eq!(texels(&file.bytes()), [[255, 0, 0, 51], [255, 0, 0, 255]]);
    }
    let mask = Psd { layers: section(4, &[0, 1]), ..cut_out() };
    assert_eq!(texels(&mask.bytes())[0], [255, 204, 204, 51]);
    let mut spot_ink = [0; 17];
    spot_ink[16] = 2;
    let ink = Psd { resources: resource(1077, &spot_ink), ..mask };
    assert_eq!(texels(&ink.bytes())[0], [255, 204, 204, 255]);
}

#[test]
fn the_other_modes_become_rgb() {
    assert_eq!(texels(&indexed().bytes()), [[1, 11, 21, 255], [2, 12, 22, 0]]);
    assert_eq!(texels(&Psd { mode: 1, ..Psd::rgb(&[&[7], &[9]]) }.bytes()), [[7, 7, 7, 9]]);
    let cmyk = Psd { mode: 4, ..Psd::rgb(&[&[255], &[0], &[100], &[204]]) };
    assert_eq!(texels(&cmyk.bytes()), [[204, 0, 80, 255]]);
    let floats = Psd { mode: 1, bits: 32, ..Psd::rgb(&[&300_f32.to_be_bytes()]) };
    assert_eq!(*open(&floats.bytes()).to_rgba32f(), [300.0, 300.0, 300.0, 1.0]);
}

#[test]
fn what_is_not_read_is_named() {
    assert_unsupported(&Psd { mode: 9, ..cut_out() }.bytes(), "Lab");
    let blank = Psd { resources: resource(1057, &[0, 0, 0, 1, 0]), ..cut_out() };
    assert_unsupported(&blank.bytes(), "Maximize Compatibility");
    let side = 30_000_u32.swap_bytes();
    let huge = patched(&cut_out().bytes(), &[(14, side), (18, side)]);
    assert_contains(try_open(&huge).unwrap_err(), "30000x30000 texels is outside the limits");
}

#[test]
fn every_truncation_is_refused() {
    let file = &samples()[0];
    for length in 5..file.len() {
        assert_contains(try_open(&file[..length]).unwrap_err(), "truncated");
    }
}
