//! The Encoder and the per-frame path, on whichever adapter the environment selects.

mod batches;
mod checks;
#[cfg(feature = "cli")]
mod cubes;
mod destinations;
#[cfg(feature = "cli")]
mod examples;
#[cfg(feature = "cli")]
mod export;
mod footprints;
mod images;
mod mips;
mod misuse;
mod normals;
#[cfg(any(wgpu = "29", wgpu = "30"))]
mod old_wgpu;
mod preparation;
mod rdo;
mod regions;
mod resizing;
#[path = "../shared/rig.rs"]
mod rig;
mod sampling;
mod source_mips;
mod sources;
mod steady;
#[path = "../shared/texture_unit.rs"]
mod texture_unit;
