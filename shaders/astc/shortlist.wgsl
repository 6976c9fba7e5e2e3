// The most promising of many options, without an array that is indexed by a variable. A key is a
// cost in its top 11 bits over 21 bits that say what it is the cost of. That of NOTHING is above any
// error.

// The most that one part of a cost counts for, so that sums stay exact. As a class's `detour`, it
// rules the class out.
const DEAREST = 2097152.0;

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

fn rounding_cost(amount: f32, loss: u32) -> f32 {
    return min(floor(amount * from_logarithm(loss & 2047u) * (1.0 / 65536.0)), DEAREST);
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
