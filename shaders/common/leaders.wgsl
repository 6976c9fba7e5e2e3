// Keeping the lowest of many keys. A key is a cost over what it is the cost of, so ties fall the
// same way everywhere.

// The key of an empty place.
const NOTHING = 0xffffffffu;

// Puts `key` in its place among the four lowest so far.
fn enter(leaders: vec4u, key: u32) -> vec4u {
    return min(leaders, max(vec4u(0, leaders.xyz), vec4u(key)));
}
