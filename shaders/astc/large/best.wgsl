// How widely `best` searches. `src/astc/large/effort.rs` explains each constant.

const MOST_PARTITIONS = 3u;
const HARD_ERROR = 800u;
const HARD_VARIANCE = 0.0;
const GOOD_ERROR = 16u;
const SHAPES = vec2u(5, 9);
const SHAPE_SLACK = vec2u(32, 128);
const CHANNELS = 2u;
const PAIR_TRIES = 5u;
const TRIPLE_TRIES = 2u;
const CLUSTERINGS = 3u;
const CLUSTER_ROUNDS = 2u;
const SCANNED_PAIRS = vec2u(1024, 1024);
const SCANNED_TRIPLES = vec2u(256, 1024);
const RANKED_PAIRS = vec2u(12, 24);
const RANKED_TRIPLES = vec2u(4, 8);
const VARIANTS = 5u;
const UNDIVIDED_FITS = vec2u(3, 4);
const DIVIDED_FITS = vec2u(2, 4);
const MODE_SLACK = vec2u(18, 32);
const STARTS = vec2u(1, 4);
const START_SLACK = 18u;
const ROUNDS = 3u;
