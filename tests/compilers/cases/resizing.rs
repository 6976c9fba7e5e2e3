//! Both passes of resizing, with every average.

use super::Case;
use super::dispatch::{Binding, Dispatch, bytes_of};
use super::filters::mixings;
use crate::common::shader::Encoding;
use crate::filter::{self, Axes, Mixing};
use crate::gpu::{Program, Resizing, specimen};
use crate::{Filter, Image, Wrap};

pub fn cases() -> Vec<Case> {
    let mut cases = Vec::new();
    for (name, options) in mixings() {
        let mixing = Mixing::new(&options);
        let encoding = Encoding::of_sheet(mixing.is_hdr());
        let axes = Axes::between((47, 71), (60, 30), Filter::Lanczos3, Wrap::Clamp);
        let window = specimen::for_encoding(encoding, (axes.window(), 4), true).unwrap();
        let between = filter::between_passes(&window, &axes, mixing);
        let result = filter::resize(&window, &axes, mixing).unwrap();
        for (pass, axis, from, to) in
            [("first", &axes.rows, &window, &between), ("last", &axes.columns, &between, &result)]
        {
            let program = Program::Resize { is_first: pass == "first", mixing };
            let (reach, size) = (program.reach(), to.size());
            let image = |kind, image: &Image| {
                Binding::of_image(kind, image, 1, Encoding::of_sheet(image.is_hdr()))
            };
            let dispatch = Dispatch {
                groups: [size.0.div_ceil(reach.0), size.1.div_ceil(reach.1), 1],
                bindings: vec![
                    image("2d", from),
                    image("sheet", to).blank(),
                    Binding::of_words("uniform", &Resizing::params(axis, from.height(), size)),
                    Binding::of_words("table", &axis.table()),
                ],
                expected: bytes_of(to),
            };
            cases.push(Case::new(format!("resize-{pass}-{name}"), program.wgsl(), vec![dispatch]));
        }
    }
    cases
}
