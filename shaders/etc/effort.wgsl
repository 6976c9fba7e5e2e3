// How widely `balanced` and `best` search. `src/etc/effort.rs` explains each constant.

const CORNER_CODES = select(2u, 3u, QUALITY == BEST);
const ATTEMPTS = select(2u, 6u, QUALITY == BEST);
const TABLES = select(3u, 8u, QUALITY == BEST);
const SHIFTS = select(3u, 9u, QUALITY == BEST);
const LEAST_SHIFT = select(3.0, 2.0, QUALITY == BEST);
const SHIFT_SHARE = select(0.25, 0.125, QUALITY == BEST);
const MOST_HALF_MOVES = select(10u, 30u, QUALITY == BEST);
const GOOD_ERROR = select(128.0, 16.0, QUALITY == BEST);
const SPLITS = select(2u, 6u, QUALITY == BEST);
const SPACINGS = select(2u, 4u, QUALITY == BEST);
const CLUSTER_SLACK = select(1.25, 2.0, QUALITY == BEST);
const MOST_CLUSTER_MOVES = select(18u, 72u, QUALITY == BEST);
