//! ASTC's LDR profile, for every 2D footprint. The decoder in the `dds` crate lacks the sRGB
//! expansion of endpoints, and rounds differently from a sampler.

mod endpoints;
mod sequence;

use rayon::prelude::*;

use crate::astc::tables::header::{
    BlockKind, Header, SPLIT_HEADER_BITS, WHOLE_HEADER_BITS, field, value_count,
};
use crate::astc::tables::pattern::partition;
use crate::{ColorSpace, Image, Result};

const ERROR_COLOR: [u8; 4] = [255, 0, 255, 255];

pub(super) fn decode(
    blocks: &[u8],
    footprint: (u32, u32),
    (width, height): (u32, u32),
    color_space: ColorSpace,
) -> Result<Image> {
    let (columns, rows) = (footprint.0 as usize, footprint.1 as usize);
    let mut texels = vec![[0; 4]; width as usize * height as usize];
    let block_rows = blocks.as_chunks::<16>().0.par_chunks(width.div_ceil(footprint.0) as usize);
    texels.par_chunks_mut(width as usize * rows).zip(block_rows).for_each(|(band, blocks)| {
        for (left, bits) in (0..).step_by(columns).zip(blocks) {
            let block = Block::new(u128::from_le_bytes(*bits), footprint, color_space);
            for (y, row) in (0..).zip(band.chunks_mut(width as usize)) {
                for (x, texel) in (0..footprint.0).zip(&mut row[left..]) {
                    *texel = block.texel(x, y).unwrap_or(ERROR_COLOR);
                }
            }
        }
    });
    Image::from_rgba8(width, height, texels.into_flattened())
}

enum Block {
    Error,
    Solid([u8; 4]),
    Weighted(Weighted),
}

struct Weighted {
    footprint: (u32, u32),
    color_space: ColorSpace,
    seed: u32,
    /// For each partition. HDR endpoints are `None`.
    endpoints: Vec<Option<endpoints::Pair>>,
    grid: (u32, u32),
    /// From 0 to 64, with two planes interleaved.
    weights: Vec<u32>,
    second_plane_channel: Option<usize>,
}

impl Block {
    fn new(bits: u128, footprint: (u32, u32), color_space: ColorSpace) -> Self {
        let is_hdr_void_extent = field(bits, 9, 1) == 1;
        match BlockKind::of(bits, footprint) {
            Some(BlockKind::Weighted(header)) => {
                Self::Weighted(Weighted::new(bits, &header, footprint, color_space))
            }
            Some(BlockKind::VoidExtent) if !is_hdr_void_extent => Self::Solid(
                [64, 80, 96, 112].map(|first| to_8_bits(field(bits, first, 16), color_space)),
            ),
            _ => Self::Error,
        }
    }

    fn texel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        match self {
            Self::Error => None,
            Self::Solid(color) => Some(*color),
            Self::Weighted(block) => block.texel(x, y),
        }
    }
}

impl Weighted {
    fn new(bits: u128, header: &Header, footprint: (u32, u32), color_space: ColorSpace) -> Self {
        let Header { mode, ref endpoint_modes, color_range, bits: header_bits } = *header;
        let first_color =
            if endpoint_modes.len() == 1 { WHOLE_HEADER_BITS } else { SPLIT_HEADER_BITS };
        let count = endpoint_modes.iter().copied().map(value_count).sum();
        let mut values = sequence::read(bits >> first_color, color_range, count).into_iter();
        let endpoints = endpoint_modes.iter().map(|&endpoint_mode| {
            let codes = values.by_ref().take(value_count(endpoint_mode) as usize);
            endpoints::pair(endpoint_mode, codes.map(|code| color_range.color(code) as i32))
        });
        // Weights run down from the top bit. Below them lie the rest of the header, and the channel.
        let weights =
            sequence::read(bits.reverse_bits(), mode.range, mode.width * mode.height * mode.planes);
        let header_rest = 128 - mode.weight_bits() - (header_bits - first_color);
        Self {
            footprint,
            color_space,
            seed: field(bits, 13, 10),
            endpoints: endpoints.collect(),
            grid: (mode.width, mode.height),
            weights: weights.into_iter().map(|code| mode.range.weight(code)).collect(),
            second_plane_channel: (mode.planes == 2)
                .then(|| field(bits, header_rest - 2, 2) as usize),
        }
    }

    fn texel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let partition = partition(self.seed, self.endpoints.len() as u32, self.footprint, (x, y));
        let [from, to] = self.endpoints[partition as usize]?;
        let expand = |value: u8| match self.color_space {
            ColorSpace::Srgb => u32::from(value) << 8 | 0x80,
            ColorSpace::Linear => u32::from(value) * 257,
        };
        let first_plane = self.weight(x, y, 0);
        Some(std::array::from_fn(|channel| {
            let weight = if self.second_plane_channel == Some(channel) {
                self.weight(x, y, 1)
            } else {
                first_plane
            };
            let value =
                (expand(from[channel]) * (64 - weight) + expand(to[channel]) * weight + 32) / 64;
            to_8_bits(value, self.color_space)
        }))
    }

    /// Stretches the grid of weights over the block, bilinearly and in sixteenths.
    fn weight(&self, x: u32, y: u32, plane: u32) -> u32 {
        let locate = |at: u32, side: u32, grid_side: u32| {
            let position = ((1024 + side / 2) / (side - 1) * at * (grid_side - 1) + 32) >> 6;
            (position >> 4, position & 15)
        };
        let (column, right) = locate(x, self.footprint.0, self.grid.0);
        let (row, down) = locate(y, self.footprint.1, self.grid.1);
        let both = (right * down + 8) >> 4;
        let planes = 1 + u32::from(self.second_plane_channel.is_some());
        // A neighbour past the edge of the grid has a share of 0.
        let at = |column: u32, row: u32| {
            let index = (row * self.grid.0 + column) * planes + plane;
            self.weights.get(index as usize).copied().unwrap_or(0)
        };
        let sum = at(column, row) * (16 + both - right - down)
            + at(column + 1, row) * (right - both)
            + at(column, row + 1) * (down - both)
            + at(column + 1, row + 1) * both;
        (sum + 8) >> 4
    }
}

/// sRGB takes the top 8 bits. Linear values are cut to the 11 significant bits of a half float,
/// which is what a sampler returns, and that is rounded.
fn to_8_bits(value: u32, color_space: ColorSpace) -> u8 {
    if color_space == ColorSpace::Srgb {
        return (value >> 8) as u8;
    }
    let cut = (value >> 11).checked_ilog2().map_or(0, |top| top + 1);
    (((value >> cut << cut) * 255 + (1 << 15)) >> 16) as u8
}
