//! Images that are tiny, not whole blocks, or as large as WebGPU's default limits allow.

use texelmill::{Encoder, Format, Image, Options, Quality};

use crate::images::draw;
use crate::patterns::Random;
use crate::rig::rig;
use crate::subject::Subject;

fn speckle(x: u32, y: u32) -> [u8; 4] {
    Random(u64::from(x) << 32 | u64::from(y)).colour()
}

pub fn any_size_works_and_repeats_its_edge(subject: &Subject) {
    for (width, height) in [(1, 1), (3, 3), (5, 7), (6, 9), (35, 3), (3, 34)] {
        let encoded =
            rig().encoder.encode(&draw(width, height, speckle), &subject.options).unwrap();
        assert_eq!(encoded.size(), (width, height));
        let repeat_edge = |x: u32, y: u32| speckle(x.min(width - 1), y.min(height - 1));
        let side = subject.side();
        let padded = draw(width.next_multiple_of(side), height.next_multiple_of(side), repeat_edge);
        for image in [padded, draw(width, height, speckle)] {
            let reference = Encoder::cpu().encode(&image, &subject.options).unwrap();
            assert_eq!(encoded.levels(), reference.levels(), "{width}x{height}");
        }
    }
}

/// Tiling does not depend on the kernel, only on its block size, so two kernels stand for all.
#[test]
fn an_8192_square_works_within_default_limits() {
    // A period that no tile size divides, so a misplaced tile shows.
    const PERIOD: usize = 124;
    let tile = draw(PERIOD as u32, PERIOD as u32, speckle);
    let repeat = |data: &[u8], rows: usize, row_bytes: usize| -> Vec<u8> {
        let lines = data.chunks(row_bytes / 4 * PERIOD / 2048);
        let lines: Vec<_> = lines.map(|line| line.repeat(8192 / PERIOD + 1)).collect();
        (0..rows).map(|row| &lines[row % lines.len()][..row_bytes]).collect::<Vec<_>>().concat()
    };
    let image = Image::from_rgba8(8192, 8192, repeat(&tile.to_rgba8(), 8192, 8192 * 4)).unwrap();
    for format in [Format::Bc1, Format::Bc7] {
        let options = Options::new(format, Quality::Realtime);
        let encoded = rig().encoder.encode(&image, &options).unwrap();
        let reference = Encoder::cpu().encode(&tile, &options).unwrap();
        let expected = repeat(&reference.levels()[0], 2048, 2048 * format.block_bytes());
        assert!(encoded.levels()[0] == expected, "{format} differs from the reference");
    }
}

#[test]
fn the_reference_needs_little_of_the_callers_stack() {
    let image = draw(4, 4, speckle);
    for (name, options) in crate::kernels() {
        let encode = || Encoder::cpu().encode(&image, &options).unwrap();
        let thread = std::thread::Builder::new().stack_size(64 << 10);
        let cramped =
            std::thread::scope(|scope| thread.spawn_scoped(scope, encode).unwrap().join());
        assert_eq!(cramped.unwrap(), encode(), "{name}");
    }
}
