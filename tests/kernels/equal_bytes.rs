//! The adapter and the reference write the same bytes.

use std::path::Path;
use std::sync::LazyLock;

use texelmill::{Encoder, Image};

use crate::images::{SCENES, draw};
use crate::rig::rig;
use crate::subject::{Subject, announce};

/// Blocks from all over the benchmark's corpus, if it is beside the checkout.
static CORPUS_SAMPLE: LazyLock<Option<Image>> = LazyLock::new(|| {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    if !corpus.is_dir() {
        announce("there is no corpus beside the checkout, so only drawn images are compared");
        return None;
    }
    let names = [
        "kodak/kodim05",
        "kodak/kodim23",
        "alpha/base",
        "alpha/small-00",
        "normal/normal1",
        "ui/page",
    ];
    let images = names.map(|name| Image::open(corpus.join(format!("{name}.png"))).unwrap());
    Some(draw(60, 40 * 6, |x, y| {
        let image = &images[y as usize / 40];
        let spread = |at: u32, side: u32, of: u32| at / 4 * (side / of * 4) + at % 4;
        let (x, y) = (spread(x, image.width(), 60), spread(y % 40, image.height(), 40));
        image.to_rgba8().as_chunks().0[(y * image.width() + x) as usize]
    }))
});

pub fn gpu_equals_reference_on_generated_blocks(subject: &Subject) {
    let reference = Encoder::cpu().encode(&subject.atlas.image, &subject.options).unwrap();
    let size = subject.options.format().block_bytes();
    let pairs = subject.encoded.levels()[0].chunks(size).zip(reference.levels()[0].chunks(size));
    let differing: Vec<_> =
        pairs.zip(&subject.atlas.patterns).filter(|((gpu, cpu), _)| gpu != cpu).collect();
    if let Some(((gpu, cpu), pattern)) = differing.first() {
        panic!(
            "{} blocks differ, first {pattern:?}\ngpu {gpu:02x?}\ncpu {cpu:02x?}",
            differing.len()
        );
    }
    assert_eq!(subject.encoded, reference);
}

pub fn gpu_equals_reference_on_images(subject: &Subject) {
    let scenes = SCENES.iter().map(|(name, image)| (*name, image));
    for (name, image) in scenes.chain(CORPUS_SAMPLE.iter().map(|image| ("corpus", image))) {
        let mismatch = rig().encoder.verify(image, &subject.options).unwrap();
        assert!(mismatch.is_none(), "{name}: {mismatch:?}");
    }
}
