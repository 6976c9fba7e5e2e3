// How widely `balanced` searches. `src/astc/effort.rs` explains each constant.

const CHANNELS = 1u;
const VARIANTS = 3u;
const CHOICES = 1u;
const WHOLE_FITS = 1u;
const CLUSTERINGS = 2u;
const NEIGHBOURS = 2u;
const PAIR_TRIES = 1u;
const TRIPLE_TRIES = 0u;
const SPLIT_FITS = 1u;
const SPANS = 1u;
const GOOD_ENOUGH = 8.0;
const REFINES = false;
