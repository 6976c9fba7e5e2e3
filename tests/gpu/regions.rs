//! Recompressing only what has changed.

use std::slice::from_ref;

use texelmill::{Encoder, Image, Options, Region, Shape};

use crate::images::*;
use crate::rig::{Rig, rig};
use crate::sampling::assert_resident;

pub type Rect = (u32, u32, u32, u32);

/// `base`, with other noise inside `rects`.
pub fn damaged(base: &Image, rects: &[Rect]) -> Image {
    let size = (base.width(), base.height());
    let (old, new) = (texels(base), texels(&noise(size, 99)));
    ldr(size, |x, y| {
        let is_inside = |&(left, top, width, height): &Rect| {
            (left..left + width).contains(&x) && (top..top + height).contains(&y)
        };
        (if rects.iter().any(is_inside) { &new } else { &old })[(y * size.0 + x) as usize]
    })
}

fn assert_regions_catch_up(
    rig: &Rig,
    options: &Options,
    size: (u32, u32),
    rects: &[Rect],
) -> texelmill::Target {
    let before = noise(size, 1);
    let (source, after) = (rig.upload(from_ref(&before)), damaged(&before, rects));
    let target = rig.compressor.target(&source, options).unwrap();
    rig.submit(|commands| target.record(commands));
    rig.write(&source, 0, 0, &after.to_rgba8());
    rig.submit(|commands| {
        for &(x, y, width, height) in rects {
            target.record_region(commands, Region::new(x, y, width, height)).unwrap();
        }
    });
    assert_eq!(rig.blocks_of(&target), reference(&after, target.options()), "{size:?}, {rects:?}");
    target
}

#[test]
fn several_rectangles_before_one_submit_update_every_level() {
    let rig = rig();
    let rects = [(5, 3, 9, 6), (93, 41, 1, 1), (60, 0, 8, 42), (10, 7, 30, 2), (20, 20, 0, 5)];
    for options in [rig.options(), rig.options().with_mips(true).with_flip_y(true)] {
        let target = assert_regions_catch_up(&rig, &options, (94, 42), &rects);
        assert_resident(&rig, &target, &rig.blocks_of(&target));
    }
}

#[test]
fn a_rectangle_of_packed_normals_updates_every_level() {
    let rig = rig();
    let options = rig.options().with_normal_map(true).with_swizzle("rrrg".parse().unwrap());
    assert_regions_catch_up(&rig, &options.with_mips(true), (94, 42), &[(5, 3, 9, 6)]);
}

#[test]
fn random_rectangles_reach_all_that_they_change_in_odd_levels() {
    let rig = rig();
    for seed in 0..24 {
        let size = [(252, 124), (189, 250)][seed as usize % 2];
        let (x, y) = (hash(0, 0, seed) % size.0, hash(1, 0, seed) % size.1);
        let rect = (x, y, 1 + hash(2, 0, seed) % (size.0 - x), 1 + hash(3, 0, seed) % (size.1 - y));
        assert_regions_catch_up(&rig, &rig.options().with_mips(true), size, &[rect]);
    }
}

#[test]
fn blocks_outside_the_rectangle_are_left_alone() {
    let (rig, before) = (rig(), noise((40, 24), 1));
    let source = rig.upload(from_ref(&before));
    let target = rig.compressor.target(&source, &rig.options()).unwrap();
    rig.submit(|commands| target.record(commands));
    rig.write(&source, 0, 0, &noise((40, 24), 99).to_rgba8());
    rig.submit(|commands| target.record_region(commands, Region::new(9, 5, 8, 3))).unwrap();
    let expected = reference(&damaged(&before, &[(8, 4, 12, 4)]), target.options());
    assert_eq!(rig.blocks_of(&target), expected);
    assert_resident(&rig, &target, &expected);
}

#[test]
fn one_layer_changes_among_more_than_a_working_texture_holds() {
    let shared = rig();
    let rig = shared.cramped();
    let mut layers: Vec<_> = (0..7).map(|seed| noise((30, 38), seed)).collect();
    let source = rig.upload(&layers);
    let target = rig.compressor.target(&source, &rig.options().with_mips(true)).unwrap();
    rig.submit(|commands| target.record(commands));
    for layer in [1, 5, 6] {
        layers[layer] = damaged(&layers[layer], &[(20, 30, 10, 8)]);
        rig.write(&source, 0, layer as u32, &layers[layer].to_rgba8());
        let region = Region::new(20, 30, 10, 8).with_layer(layer as u32);
        rig.submit(|commands| target.record_region(commands, region)).unwrap();
    }
    assert_eq!(
        rig.blocks_of(&target),
        Encoder::cpu().encode_layers(&layers, Shape::Array(7), target.options()).unwrap()
    );
}
