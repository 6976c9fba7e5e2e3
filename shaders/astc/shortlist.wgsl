// The most promising of many options, without an array that is indexed by a variable. A key is a
// cost in its top 11 bits over 21 bits that say what it is the cost of. That of NOTHING is above any
// error.

const KEEPS_RUNNERS_UP = WHOLE_FITS * PAIR_TRIES * SPLIT_FITS + TRIPLE_TRIES > 1u;

// A number from 1 to 2^32 that is stored as five bits of exponent and six of mantissa.
fn from_logarithm(logarithm: u32) -> f32 {
    return bitcast<f32>((logarithm << 17u) + 0x3f800000u);
}

fn make_key(cost: f32, subject: u32) -> u32 {
    return (((bitcast<u32>(cost + 1.0) - 0x3f800000u) >> 17u) << 21u) | subject;
}

fn key_cost(key: u32) -> f32 {
    return from_logarithm(key >> 21u);
}

// How far above the best error so far a forecast may be, in sixteenths, for it to be followed up.
// A pattern's forecast is rougher than a mode's.
const MODE_SLACK = 24.0;
const PATTERN_SLACK = 128.0;

fn is_promising(key: u32, error: f32, slack: f32) -> bool {
    return key_cost(key) <= leading_bits(error) * slack;
}

// Adds a key, unless it is there already.
fn insert(list: Shortlist, key: u32) -> Shortlist {
    if !KEEPS_RUNNERS_UP {
        return Shortlist(vec4u(min(list.front.x, key), vec3u(NOTHING)), vec4u(NOTHING));
    }
    let is_listed = any((list.front == vec4u(key)) | (list.back == vec4u(key)));
    return with_key(list, select(key, NOTHING, is_listed));
}

// Whether a loop has `done` all its `rounds`. With one round, that is a constant, and a compiler
// then sees that there is no loop to keep anything in registers for.
fn is_last(done: u32, rounds: u32) -> bool {
    return (rounds == 1u) | (done == rounds);
}
