//! Grouping outputs by their source, and sharing the groups out among several builds.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use rayon::prelude::*;

use super::finder::Output;
use crate::batch::estimate::estimate_texels;

/// The numbers of the outputs that can share one decoding, in the order of their first.
pub(super) fn by_source(
    outputs: &[Output],
    numbers: impl Iterator<Item = usize>,
) -> Vec<Vec<usize>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), HashMap::new());
    for number in numbers {
        let Output { inputs, settings, .. } = &outputs[number];
        let place = *places.entry((inputs, &settings.recipe.intake)).or_insert(groups.len());
        groups.resize(groups.len().max(place + 1), Vec::new());
        groups[place].push(number);
    }
    groups
}

/// The numbers of the outputs of shard `index`, from 1 to `count`. The largest source that is left
/// goes to the shard with the least so far. That depends on the sources and the rules alone, so
/// every machine comes to the same shares.
pub(super) fn share(outputs: &[Output], (index, count): (u32, u32)) -> Vec<usize> {
    let weighed = by_source(outputs, 0..outputs.len()).into_par_iter().map(|group| {
        let Output { inputs, settings, .. } = &outputs[group[0]];
        let texels = inputs.iter().map(|input| estimate_texels(input, &settings.recipe.intake));
        (Reverse(texels.sum::<u64>() * group.len() as u64), group)
    });
    let mut groups: Vec<_> = weighed.collect();
    groups.sort();
    let shards = (1..=count).take(groups.len());
    let mut loads: BinaryHeap<_> = shards.map(|shard| Reverse((0, shard))).collect();
    let mut own = Vec::new();
    for (Reverse(weight), group) in groups {
        let Some(mut least) = loads.peek_mut() else { break };
        let Reverse((load, shard)) = &mut *least;
        *load += weight;
        own.extend(group.into_iter().filter(|_| *shard == index));
    }
    own.sort();
    own
}
