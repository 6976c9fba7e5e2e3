//! The properties of an ASTC block, from any encoder.

use super::tables::header::{BlockKind, Header};
use crate::kernel::Description;

const ENDPOINT_MODES: [&str; 16] = [
    "luminance direct",
    "luminance base+offset",
    "HDR luminance large range",
    "HDR luminance small range",
    "luminance+alpha direct",
    "luminance+alpha base+offset",
    "RGB base+scale",
    "HDR RGB base+scale",
    "RGB direct",
    "RGB base+offset",
    "RGBA base+scale",
    "HDR RGB",
    "RGBA direct",
    "RGBA base+offset",
    "HDR RGB with LDR alpha",
    "HDR RGBA",
];

pub(super) fn describe(block: &[u8], footprint: (u32, u32)) -> Description {
    let bits = block.try_into().ok().map(u128::from_le_bytes);
    let legal = bits.and_then(|bits| describe_legal(bits, footprint));
    legal.unwrap_or_else(|| vec![("kind", "error".to_owned())])
}

fn describe_legal(block: u128, footprint: (u32, u32)) -> Option<Description> {
    let BlockKind::Weighted(header) = BlockKind::of(block, footprint)? else {
        return Some(vec![("kind", "void extent".to_owned())]);
    };
    let Header { mode, mut endpoint_modes, color_range, .. } = header;
    let mut description = vec![
        ("kind", "weighted".to_owned()),
        ("partitions", endpoint_modes.len().to_string()),
        ("planes", mode.planes.to_string()),
        ("weight grid", format!("{}x{}", mode.width, mode.height)),
        ("weight levels", mode.range.levels().to_string()),
        ("endpoint levels", color_range.levels().to_string()),
    ];
    // A block counts once for each mode that any of its partitions has.
    endpoint_modes.sort_unstable();
    endpoint_modes.dedup();
    let names = endpoint_modes.iter().map(|&mode| ENDPOINT_MODES[mode as usize].to_owned());
    description.extend(names.map(|name| ("endpoint mode", name)));
    Some(description)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(block: u128, property: &str) -> Vec<String> {
        let description = describe(&block.to_le_bytes(), (4, 4)).into_iter();
        description.filter(|(name, _)| *name == property).map(|(_, value)| value).collect()
    }

    #[test]
    fn a_block_with_two_planes() {
        let block = 0x442 | 12 << 13;
        assert_eq!(values(block, "planes"), ["2"]);
        assert_eq!(values(block, "weight grid"), ["4x4"]);
        assert_eq!(values(block, "weight levels"), ["4"]);
        assert_eq!(values(block, "endpoint levels"), ["48"]);
        assert_eq!(values(block, "endpoint mode"), ["RGBA direct"]);
    }

    #[test]
    fn partitions_with_different_modes() {
        // Classes 1 and 2, with 2 and 1 as their modes; the second lies under 32 bits of weights.
        let block = 0x042 | 1 << 11 | 2 << 23 | 0b1010 << 25 | 1 << 94;
        assert_eq!(values(block, "partitions"), ["2"]);
        assert_eq!(values(block, "endpoint mode"), ["RGB base+scale", "RGB base+offset"]);
    }

    #[test]
    fn void_extents_and_errors() {
        assert_eq!(values(0xffff_ffff_ffff_fdfc, "kind"), ["void extent"]);
        let four_partitions_and_two_planes = 0x442 | 3 << 11;
        for block in [0, 0xdfc, 0x0c2, four_partitions_and_two_planes] {
            assert_eq!(values(block, "kind"), ["error"], "{block:#x}");
        }
    }

    #[test]
    fn any_header_has_one_kind() {
        for header in 0..1_u128 << 13 {
            for rest in [0, u128::MAX << 13] {
                assert_eq!(values(header | rest, "kind").len(), 1);
            }
        }
    }
}
