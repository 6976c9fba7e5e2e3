// How widely `best` searches. `src/astc/large/effort.rs` explains each constant.

const MOST_PARTITIONS = 3u;
const SPARING_SIDES = (1u << 6u) | (1u << 8u);
const HARD_ERROR = 100u;
const GOOD_ERROR = 8u;
const SHAPES = vec2u(5, 9);
const SHAPE_SLACK = vec2u(32, 256);
const CHANNELS = 2u;
const PAIR_TRIES = 5u;
const TRIPLE_TRIES = 2u;
const CLUSTERINGS = 3u;
const CLUSTER_ROUNDS = 2u;
const SCANNED_PAIRS = vec2u(512, 1024);
const SCANNED_TRIPLES = vec2u(128, 1024);
const RANKED_PAIRS = vec2u(12, 24);
const RANKED_TRIPLES = vec2u(4, 8);
const VARIANTS = 5u;
const CHOICES = vec2u(1, 3);
const UNDIVIDED_FITS = vec2u(4, 4);
const DIVIDED_FITS = vec2u(2, 4);
const MODE_SLACK = vec2u(20, 32);
const STARTS = vec2u(1, 3);
const START_SLACK = 18u;
const ROUNDS = vec2u(3, 3);
