// The values of `QUALITY`, which a kernel that shares its code with other qualities is given.
const REALTIME = 0u;
const BALANCED = 1u;
const BEST = 2u;
