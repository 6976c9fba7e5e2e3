//! ASTC with blocks of 5x5 texels and more: one encoder, with the footprint as data.

mod columns;
mod context;
mod detail;
mod effort;
mod fit;
mod forecast;
mod grid;
mod lines;
mod pack;
mod patterns;
mod realtime;
mod scatter;
mod search;
mod shape;
mod survey;
mod tally;
mod totals;
mod weights;

mod constants;
mod kernels;

pub(super) use kernels::kernels;
