//! Each kernel's PSNR and a hash of its output on the drawn scenes are kept in `recorded.txt`, so
//! that a change in either is deliberate. `TEXELMILL_RECORD=1` writes the file anew.

use std::collections::HashMap;
use std::sync::LazyLock;

use texelmill::{Comparison, Encoder, Options, Quality};

use crate::hash::stable_hash;
use crate::images::SCENES;
use crate::kernels;

const RECORD: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kernels/recorded.txt");

struct Outcome {
    /// For each scene.
    psnr: Vec<f64>,
    hash: u64,
}

static OUTCOMES: LazyLock<HashMap<&str, Outcome>> = LazyLock::new(|| {
    kernels().into_iter().map(|(name, options)| (name, outcome(&options))).collect()
});

fn outcome(options: &Options) -> Outcome {
    let (mut psnr, mut blocks) = (Vec::new(), Vec::new());
    for (_, scene) in &*SCENES {
        let encoded = Encoder::cpu().encode(scene, options).unwrap();
        let decoded = encoded.decode(0, 0).unwrap();
        let comparison = Comparison::new(scene, &decoded, options.format().channels()).unwrap();
        psnr.push(if options.format().is_hdr() { comparison.mpsnr() } else { comparison.psnr() });
        blocks.extend_from_slice(&encoded.levels()[0]);
    }
    Outcome { psnr, hash: stable_hash(&blocks) }
}

#[test]
fn quality_and_bytes_are_as_recorded() {
    let names: String = SCENES.iter().map(|(name, _)| format!("{name:>8}")).collect();
    let mut table = format!("{:24}{names}  hash\n", "kernel");
    for (name, _) in kernels() {
        let Outcome { psnr, hash } = &OUTCOMES[name];
        let scores: String = psnr.iter().map(|score| format!("{score:8.2}")).collect();
        table += &format!("{name:24}{scores}  {hash:016x}\n");
    }
    if std::env::var_os("TEXELMILL_RECORD").is_some() {
        std::fs::write(RECORD, &table).unwrap();
    }
    let recorded = std::fs::read_to_string(RECORD).unwrap();
    for (now, recorded) in table.lines().zip(recorded.lines()) {
        assert_eq!(now, recorded, "if this is meant, run the test with TEXELMILL_RECORD=1");
    }
    assert_eq!(table.lines().count(), recorded.lines().count());
}

#[test]
fn a_higher_quality_never_scores_lower() {
    let listed = kernels();
    let scores = |options: Options| {
        &OUTCOMES[listed.iter().find(|(_, other)| *other == options).unwrap().0].psnr
    };
    for &format in texelmill::Format::ALL {
        for pair in Quality::ALL.windows(2) {
            let [lower, higher] =
                [pair[0], pair[1]].map(|quality| scores(crate::linear(format, quality)));
            assert!(
                lower.iter().zip(higher).all(|(lower, higher)| lower <= higher),
                "{format} {pair:?}: {lower:?}, {higher:?}"
            );
        }
    }
}
