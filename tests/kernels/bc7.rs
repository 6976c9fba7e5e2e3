//! What BC7 promises beyond the suite.

use texelmill::{CompressedTexture, Encoder, Format, Image, Options, Quality};

use crate::images::{SCENES, draw};
use crate::linear;
use crate::patterns::{ATLAS, Random};
use crate::rig::rig;

fn annealed(steps: u32) -> Options {
    linear(Format::Bc7, Quality::Best).with_anneal_steps(steps)
}

fn modes_used(quality: Quality) -> String {
    let encoded = rig().encoder.encode(&ATLAS, &linear(Format::Bc7, quality)).unwrap();
    let counts = encoded.block_statistics().into_iter();
    counts.filter(|count| count.property == "mode").map(|count| count.value).collect()
}

fn block_errors(source: &Image, encoded: &CompressedTexture) -> Vec<u32> {
    let width = source.width() as usize;
    let mut errors = vec![0; width * source.height() as usize / 16];
    let decoded = encoded.decode(0, 0).unwrap();
    for (index, (&a, &b)) in source.to_rgba8().iter().zip(&*decoded.to_rgba8()).enumerate() {
        let (x, y) = (index / 4 % width, index / 4 / width);
        errors[y / 4 * (width / 4) + x / 4] += u32::from(a.abs_diff(b)).pow(2);
    }
    errors
}

#[test]
fn realtime_uses_modes_5_and_6_and_best_all_eight() {
    assert_eq!(modes_used(Quality::Realtime), "56");
    assert_eq!(modes_used(Quality::Best), "01234567");
}

#[test]
fn annealing_helps_and_never_makes_a_block_worse() {
    let errors =
        |steps| block_errors(&ATLAS, &rig().encoder.encode(&ATLAS, &annealed(steps)).unwrap());
    let plain = errors(0);
    for steps in [1, 32, 256] {
        let annealed = errors(steps);
        assert!(
            annealed.iter().zip(&plain).all(|(annealed, plain)| annealed <= plain),
            "{steps} steps"
        );
        assert!(annealed.iter().sum::<u32>() < plain.iter().sum(), "{steps} steps");
    }
}

/// The most steps come nearest to Mesa's limit on loop iterations.
#[test]
fn any_number_of_steps_gives_the_bytes_of_the_reference() {
    for steps in [0, 3, Options::MAX_ANNEAL_STEPS] {
        let mismatch = rig().encoder.verify(&SCENES[0].1, &annealed(steps)).unwrap();
        assert!(mismatch.is_none(), "{steps} steps: {mismatch:?}");
    }
}

#[test]
fn transparent_blocks_keep_their_colour() {
    let scene = SCENES[0].1.to_rgba8();
    let hidden = draw(72, 60, |x, y| {
        let [r, g, b, _] = scene.as_chunks().0[(y * 72 + x) as usize];
        [r, g, b, 0]
    });
    for &quality in Quality::ALL {
        let encoded = Encoder::cpu().encode(&hidden, &linear(Format::Bc7, quality)).unwrap();
        let mean = block_errors(&hidden, &encoded).iter().sum::<u32>() / (72 * 60 * 3);
        assert!(mean < 12, "{quality}: a mean squared error of {mean}");
    }
}

/// Least squares on a cut-out depends only on how many texels are opaque, so this is every case.
#[test]
fn any_number_of_opaque_texels_stays_exact() {
    let image = draw(68, 12, |x, y| {
        let [r, g, b, _] = Random(u64::from(x * 16 + y)).colour();
        [r, g, b, if y % 4 * 4 + x % 4 < x / 4 { 255 } else { 0 }]
    });
    let alphas =
        |image: &Image| image.to_rgba8().iter().skip(3).step_by(4).copied().collect::<Vec<_>>();
    for &quality in Quality::ALL {
        let encoded = Encoder::cpu().encode(&image, &linear(Format::Bc7, quality)).unwrap();
        assert_eq!(alphas(&encoded.decode(0, 0).unwrap()), alphas(&image), "{quality}");
    }
}
