//! Where a swizzle leaves a normal's components, and rebuilding the one that is left out.

use crate::{Image, Swizzle};

/// The ways between a swizzled texel and X, Y, Z and one other value. Every level holds swizzled
/// texels, and a filter unpacks what it reads and packs what it writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Packing {
    pub unpack: Swizzle,
    pub pack: Swizzle,
}

impl Packing {
    /// `None` if the swizzle keeps too little of a normal to renormalise.
    pub fn of(Swizzle(picks): Swizzle) -> Option<Self> {
        const ALPHA: u8 = Swizzle::ALPHA;
        let [r, g, b, a] = picks;
        let takes = |channel| [r, g, b].contains(&channel);
        let only_reorders = (0..3).all(takes) && a >= ALPHA;
        let packs = !takes(ALPHA) && !only_reorders && picks.contains(&0) && picks.contains(&1);
        // The source's channels that hold the normal.
        let normal @ [x, y, z] = if packs { [0, 1, 2] } else { [r, g, b] };
        if x == y || x.max(y) > ALPHA {
            return None;
        }
        let place = |channel| picks.iter().position(|&pick| pick == channel).map(|at| at as u8);
        let z_place = place(z).filter(|_| z <= ALPHA && z != x && z != y);
        let unpack = [place(x)?, place(y)?, z_place.unwrap_or(Swizzle::ZERO), ALPHA];
        let pack = picks.map(|pick| match normal.iter().position(|&channel| channel == pick) {
            _ if pick > ALPHA => pick,
            Some(component) => component as u8,
            None => ALPHA,
        });
        Some(Self { unpack: Swizzle(unpack), pack: Swizzle(pack) })
    }

    /// The channel of a swizzled texel that holds Z, if one does.
    pub fn z_channel(self) -> Option<usize> {
        Some(self.unpack.0[2].into()).filter(|&channel| channel < 4)
    }
}

fn with_z([x, y, _, other]: [u8; 4]) -> [u8; 4] {
    let [u, v] = [x, y].map(|code| 2 * i32::from(code) - 255);
    [x, y, ((255 * 255 - u * u - v * v).max(0).isqrt() / 2 + 128) as u8, other]
}

impl Image {
    /// Takes red and green as a unit normal's X and Y, and puts its Z in blue, as a shader does
    /// for BC5. In all three, 0 to 1 stands for -1 to 1.
    ///
    /// ```
    /// let flat = texelmill::Image::from_rgba8(1, 1, vec![128, 128, 0, 255])?;
    /// assert_eq!(*flat.with_rebuilt_z().to_rgba8(), [128, 128, 255, 255]);
    /// # Ok::<(), texelmill::Error>(())
    /// ```
    #[must_use]
    pub fn with_rebuilt_z(self) -> Self {
        self.map_texels(with_z, |[r, g, _, a]| {
            let [x, y] = [r, g].map(|value| 2.0 * value - 1.0);
            [r, g, 0.5 + 0.5 * (1.0 - x * x - y * y).max(0.0).sqrt(), a]
        })
    }
}
