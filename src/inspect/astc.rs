//! The properties of an ASTC 4x4 block, from any encoder.

use super::Description;
use crate::tables::astc::BlockMode;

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

pub(super) fn describe(block: &[u8]) -> Description {
    let bits = block.try_into().ok().map(u128::from_le_bytes);
    bits.and_then(describe_legal).unwrap_or_else(|| vec![("kind", "error".to_owned())])
}

fn field(block: u128, first: u32, width: u32) -> u32 {
    (block >> first) as u32 & ((1 << width) - 1)
}

fn describe_legal(block: u128) -> Option<Description> {
    if field(block, 0, 9) == 0x1fc {
        return is_legal_void_extent(block).then(|| vec![("kind", "void extent".to_owned())]);
    }
    let mode = BlockMode::from_field(field(block, 0, 11))?;
    let partitions = field(block, 11, 2) + 1;
    let (mut endpoint_modes, header_bits) = endpoint_modes(block, partitions, mode.weight_bits())?;
    let values = endpoint_modes.iter().map(|mode| mode / 4 * 2 + 2).sum();
    if values > 18 || partitions * mode.planes == 8 {
        return None;
    }
    let colors = mode.color_range(header_bits, values)?;

    let mut description = vec![
        ("kind", "weighted".to_owned()),
        ("partitions", partitions.to_string()),
        ("planes", mode.planes.to_string()),
        ("weight grid", format!("{}x{}", mode.width, mode.height)),
        ("weight levels", mode.range.levels().to_string()),
        ("endpoint levels", colors.levels().to_string()),
    ];
    // A block counts once for each mode that any of its partitions has.
    endpoint_modes.sort_unstable();
    endpoint_modes.dedup();
    let names = endpoint_modes.iter().map(|&mode| ENDPOINT_MODES[mode as usize].to_owned());
    description.extend(names.map(|name| ("endpoint mode", name)));
    Some(description)
}

fn is_legal_void_extent(block: u128) -> bool {
    let [low_s, high_s, low_t, high_t] = [12, 25, 38, 51].map(|first| field(block, first, 13));
    let has_no_extent = low_s & high_s & low_t & high_t == 0x1fff;
    field(block, 10, 2) == 3 && (has_no_extent || (low_s < high_s && low_t < high_t))
}

/// The endpoint mode of each partition, and the bits that the block's header takes with them.
fn endpoint_modes(block: u128, partitions: u32, weight_bits: u32) -> Option<(Vec<u32>, u32)> {
    if partitions == 1 {
        return Some((vec![field(block, 13, 4)], 17));
    }
    let Some(lower_class) = field(block, 23, 2).checked_sub(1) else {
        return Some((vec![field(block, 25, 4); partitions as usize], 29));
    };
    // What does not fit into the header lies just below the weights.
    let extra_bits = 3 * partitions - 4;
    let extra = field(block, 128_u32.checked_sub(weight_bits + extra_bits)?, extra_bits);
    let fields = field(block, 25, 4) | extra << 4;
    let mode = |i| 4 * (lower_class + (fields >> i & 1)) + (fields >> (partitions + 2 * i) & 3);
    Some(((0..partitions).map(mode).collect(), 29 + extra_bits))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(block: u128, property: &str) -> Vec<String> {
        let description = describe(&block.to_le_bytes()).into_iter();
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
