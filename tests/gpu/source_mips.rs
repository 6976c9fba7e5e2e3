//! Keeping the levels that a source brings.

use std::ops::ControlFlow;

use texelmill::{CompressedTexture, Encoder, Fit, Format, Image, Options, Request, Result};

use crate::images::*;
use crate::rig::rig;

fn encode(encoder: &Encoder, levels: &[Image], options: &Options) -> Result<CompressedTexture> {
    let mips: Vec<_> = levels[1..].iter().map(|level| vec![level.clone()]).collect();
    let request = Request::single(&levels[0], options).with_source_mips(&mips);
    encoder.encode_many(&[request], |_| ControlFlow::Continue(())).remove(0)
}

fn levels() -> [Image; 3] {
    [noise((30, 20), 1), noise((15, 10), 2), noise((7, 5), 3)]
}

#[test]
fn each_level_is_encoded_as_it_is_and_the_rest_are_made_from_the_last() {
    let (rig, options, levels) = (rig(), realtime(Format::Bc3).with_flip_y(true), levels());
    let own = levels.each_ref().map(|level| reference(level, &options).levels()[0].clone());
    assert!(encode(&rig.encoder, &levels, &options).unwrap().levels() == own);
    let options = options.with_mips(true);
    let whole = encode(&rig.encoder, &levels, &options).unwrap();
    assert!(
        whole.levels()[..3] == own
            && whole.levels()[2..] == *reference(&levels[2], &options).levels()
    );
}

#[test]
fn a_smaller_result_starts_from_a_smaller_level() {
    let (cpu, options, levels) = (Encoder::cpu(), realtime(Format::Bc3), levels());
    let halved = encode(&cpu, &levels, &options.clone().with_max_size(15)).unwrap();
    assert!(halved == encode(&cpu, &levels[1..], &options).unwrap());
    let fitted = encode(&cpu, &levels, &options.clone().with_fit(Fit::Blocks)).unwrap();
    assert!(fitted.levels()[2] == reference(&levels[2], &options.with_resize(8, 5)).levels()[0]);
}

#[test]
fn a_whole_chain_stays_whole_when_it_grows() {
    let levels = [7, 3, 1].map(|side| noise((side, side), 1));
    let options = realtime(Format::Bc3).with_fit(Fit::Blocks);
    assert_eq!(encode(&Encoder::cpu(), &levels, &options).unwrap().levels().len(), 4);
}

#[test]
fn levels_that_do_not_fit_are_refused() {
    let (cpu, options, [large, _, small]) = (Encoder::cpu(), realtime(Format::Bc3), levels());
    let error = encode(&cpu, &[large, small], &options).unwrap_err().to_string();
    assert!(error.contains("level 1 must be 1 image(s), half of 30x20"), "{error}");
    let error = encode(&cpu, &levels(), &options.with_padding(true)).unwrap_err().to_string();
    assert!(error.contains("padding would shift") && error.contains("fit blocks"), "{error}");
}
