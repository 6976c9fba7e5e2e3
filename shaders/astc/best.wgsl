// How widely `best` searches. `src/astc/effort.rs` explains each constant.

const CHANNELS = 2u;
const VARIANTS = 6u;
const CHOICES = 3u;
const WHOLE_FITS = 8u;
const CLUSTERINGS = 8u;
const NEIGHBOURS = 3u;
const PAIR_TRIES = 4u;
const TRIPLE_TRIES = 4u;
const SPLIT_FITS = 3u;
const SPANS = 3u;
const GOOD_ENOUGH = 0.0;
const REFINES = true;
