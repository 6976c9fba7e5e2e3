//! The faces of a cube that are in one image.

use std::array::from_fn;

use super::panorama::{Blending, projected};
use crate::{Error, Image, Options, Result};

/// The column and row of each face in a cross, which shows the cube from within.
const CROSS: [(u32, u32); 6] = [(2, 1), (0, 1), (1, 0), (1, 2), (1, 1), (3, 1)];
/// An upright cross has -Z at its foot, and upside down.
const FOOT: (u32, u32) = (1, 3);

impl Image {
    /// The faces +X, -X, +Y, -Y, +Z and -Z, of an image whose shape tells how it holds them:
    ///
    /// | width : height | layout |
    /// |---|---|
    /// | 6:1, 1:6 | a strip, in that order |
    /// | 4:3 | a cross, with -X, +Z, +X and -Z in a row, and +Y above +Z |
    /// | 3:4 | the same with -Z at the foot, upside down |
    /// | 2:1 | a panorama, whose middle is +Z, with +X to its right. A face has a quarter of its width |
    ///
    /// `options` are those that the faces will be encoded with. A panorama's texels are mixed in
    /// linear light and weighted by alpha, unless those or the image say that they are data.
    pub fn cube_faces(&self, options: &Options) -> Result<Vec<Image>> {
        faces_of(self, Blending::new(options)).unwrap_or_else(|| Err(not_a_cube(self.size())))
    }
}

pub(super) fn not_a_cube((width, height): (u32, u32)) -> Error {
    let reason = format!(
        "a cube needs 6 images, or a strip of six squares, a cross (4:3 or 3:4) or a panorama (2:1), not 1 of {width}x{height}"
    );
    Error::InvalidTexture { reason }
}

/// `None` if the image has none of the shapes.
pub(super) fn faces_of(image: &Image, blending: Blending) -> Option<Result<Vec<Image>>> {
    let (width, height) = image.size();
    let is = |across, down| width * down == height * across;
    let (side, places) = match () {
        _ if is(2, 1) => {
            return Some((0..6).map(|face| projected(image, face, blending)).collect());
        }
        _ if is(6, 1) => (height, from_fn(|face| (face as u32, 0))),
        _ if is(1, 6) => (width, from_fn(|face| (0, face as u32))),
        _ if is(4, 3) => (width / 4, CROSS),
        _ if is(3, 4) => (width / 3, from_fn(|face| if face == 5 { FOOT } else { CROSS[face] })),
        _ => return None,
    };
    let face = |place @ (column, row): (u32, u32)| {
        let along = |first: u32| {
            let step = |at| if place == FOOT { side - 1 - at } else { at };
            Vec::from_iter((0..side).map(|at| (first * side + step(at)) as u16))
        };
        Ok(image.pick(&along(column), &along(row)))
    };
    Some(places.into_iter().map(face).collect())
}
