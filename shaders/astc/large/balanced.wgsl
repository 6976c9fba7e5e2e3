// How widely `balanced` searches. `src/astc/large/effort.rs` explains each constant.

const MOST_PARTITIONS = 2u;
const SPARING_SIDES = (1u << 5u) | (1u << 6u) | (1u << 8u) | (1u << 10u) | (1u << 12u);
const HARD_ERROR = 400u;
const GOOD_ERROR = 448u;
const SHAPES = vec2u(2, 3);
const SHAPE_SLACK = vec2u(16, 32);
const CHANNELS = 1u;
const PAIR_TRIES = 2u;
const TRIPLE_TRIES = 0u;
const CLUSTERINGS = 2u;
const CLUSTER_ROUNDS = 1u;
const SCANNED_PAIRS = vec2u(128, 1024);
const SCANNED_TRIPLES = vec2u(0, 0);
const RANKED_PAIRS = vec2u(2, 8);
const RANKED_TRIPLES = vec2u(0, 0);
const VARIANTS = 5u;
const CHOICES = vec2u(1, 3);
const UNDIVIDED_FITS = vec2u(1, 4);
const DIVIDED_FITS = vec2u(1, 2);
const MODE_SLACK = vec2u(16, 20);
const STARTS = vec2u(1, 1);
const START_SLACK = 17u;
const ROUNDS = vec2u(1, 2);
