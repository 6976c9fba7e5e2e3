//! Declaring the three qualities of a format at once, where they share their code.

/// The kernels `NAME-realtime`, `NAME-balanced` and `NAME-best`, indexed by quality.
///
/// Each shader is made of the `shared` files, then the `one_pass` or the `search` files, and gets
/// the constant `QUALITY`. The twin is given the block, the settings, the quality and `with`.
macro_rules! family {
    (
        name: $name:literal $(+ $suffix:literal)?,
        shared: $shared:tt,
        one_pass: $one_pass:tt,
        search: $search:tt,
        tables: $tables:expr,
        costs: $costs:expr,
        twin: $twin:path $(, with: $argument:expr)? $(,)?
    ) => {
        [
            family!(@kernel concat!($name, "-realtime" $(, $suffix)?), Realtime, "REALTIME",
                $shared, $one_pass, $tables, $costs, $twin $(, $argument)?),
            family!(@kernel concat!($name, "-balanced" $(, $suffix)?), Balanced, "BALANCED",
                $shared, $search, $tables, $costs, $twin $(, $argument)?),
            family!(@kernel concat!($name, "-best" $(, $suffix)?), Best, "BEST",
                $shared, $search, $tables, $costs, $twin $(, $argument)?),
        ]
    };
    (
        @kernel $name:expr, $quality:ident, $constant:literal,
        [$($shared:expr),* $(,)?], [$($own:expr),* $(,)?], $tables:expr, $costs:expr,
        $twin:path $(, $argument:expr)?
    ) => {
        Kernel {
            name: $name,
            shaders: &[
                concat!(wgsl!("common/quality.wgsl"), "const QUALITY = ", $constant, ";\n"),
                $($shared,)*
                $($own,)*
            ],
            constants: None,
            tables: $tables,
            twin: crate::common::twin!($twin, crate::Quality::$quality $(, $argument)?),
            cost: $costs[crate::Quality::$quality as usize],
        }
    };
}
