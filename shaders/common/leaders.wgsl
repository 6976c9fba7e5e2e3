// Keeping the lowest of many keys. A key is a cost over what it is the cost of, so ties fall the
// same way everywhere.

// The key of an empty place.
const NOTHING = 0xffffffffu;

// Puts `key` in its place among the four lowest so far.
fn enter(leaders: vec4u, key: u32) -> vec4u {
    return min(leaders, max(vec4u(0, leaders.xyz), vec4u(key)));
}

// The eight lowest keys so far, in order.
struct Shortlist {
    front: vec4u,
    back: vec4u,
}

const EMPTY_SHORTLIST = Shortlist(vec4u(NOTHING), vec4u(NOTHING));

fn with_key(list: Shortlist, key: u32) -> Shortlist {
    return Shortlist(enter(list.front, key), min(list.back, max(vec4u(key), vec4u(list.front.w, list.back.xyz))));
}

fn without_first(list: Shortlist) -> Shortlist {
    return Shortlist(vec4u(list.front.yzw, list.back.x), vec4u(list.back.yzw, NOTHING));
}
