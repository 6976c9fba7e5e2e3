// Predicting the error of each grid and division of bits, so that only the likeliest are fitted.

// A mode in 21 bits, so that it sorts along with its forecast. From the low bits: the ranges of
// weights (4) and endpoints (5), the grid's width and height (4 each), and how many partitions have
// been lowered by a class (4).
alias Recipe = u32;

fn recipe_grid(recipe: Recipe) -> vec2u {
    return (vec2u(recipe) >> vec2u(9, 13)) & vec2u(15);
}

fn by_class(matrix: mat3x4f, classes: vec3u) -> vec3f {
    return vec3f(of_channel(matrix[0], classes.x), of_channel(matrix[1], classes.y), of_channel(matrix[2], classes.z));
}

fn is_partition_of(shape: Shape) -> vec3<bool> {
    return vec3u(0, 1, 2) < vec3u(min(shape.partitions, MOST_PARTITIONS));
}

fn plain_modes(classes: vec3u, traits: Traits) -> vec3u {
    return vec3u(
        plain_endpoint_mode(classes.x, traits.is_opaque.x),
        plain_endpoint_mode(classes.y, traits.is_opaque.y),
        plain_endpoint_mode(classes.z, traits.is_opaque.z),
    );
}

// One mode for all saves header bits, but then no partition can have an offset.
fn are_matched(modes: vec3u, traits: Traits, shape: Shape) -> bool {
    let are_alike = all((modes == modes.xxx) | !is_partition_of(shape));
    return (shape.partitions > 1u) & are_alike & (has_scale(modes.x) | !any(traits.is_short));
}

// Classes may differ by one at most. So of the partitions in the highest class, the one that loses
// least by it goes down. All are zero if none can.
fn lowered(classes: vec3u, lines: Lines) -> vec3u {
    let top = max(max(classes.x, classes.y), classes.z);
    let detours = select(vec3f(2.0 * DEAREST), by_class(lines.detours, vec3u(max(top, 1u) - 1u)), classes == vec3u(top));
    return classes - vec3u(is_partition(lowest_channel(vec4f(detours, 2.0 * DEAREST))) & vec3(top > 0u));
}

// The four likeliest modes.
struct Forecast {
    modes: vec4u,
    // For each number of lowerings, six bits of classes.
    classes: u32,
}

// What some classes have to store, and the parts of their error before grid and ranges are chosen.
struct Demand {
    // Its row of the budgets.
    row: u32,
    planes: u32,
    fixed: f32,
    inside: f32,
    across: f32,
}

// The measured cost of rounding to weights, for each unit of `interior`, if there were one step.
const INTERIOR_COST = 5.0;

// What infill leaves of that, for each direction in which it averages weights.
const INFILL_SHARE = 0.8125;

// A few distinct values may happen to suit a range. So further choices divide the bits as if the
// weights mattered less or more, by this many half octaves.
const CHOICE_BIAS = 5;

fn list_grid(so_far: vec4u, recipe: Recipe, choices: u32, demand: Demand, fixed: f32) -> vec4u {
    let size = recipe_grid(recipe);
    let left = select(vec2f(INFILL_SHARE), vec2f(1), size == vec2u(SIDE));
    let along = leading_bits(demand.inside * (left.x * left.y * INTERIOR_COST));
    let half_octaves = (bitcast<i32>(along) - bitcast<i32>(demand.across)) >> 22u;
    let cases = (demand.row * MOST_WEIGHTS + size.x * size.y * demand.planes - 1u) * RATIOS;
    var modes = so_far;
    var first = NOTHING;
    var choice = 0u;
    loop {
        let bias = select(select(0, CHOICE_BIAS, choice == 2u), -CHOICE_BIAS, choice == 1u);
        let entry = cases + u32(clamp(half_octaves + bias, 0, i32(RATIOS) - 1));
        let budget = tables.budgets[entry >> 2u][entry & 3u];
        let rounding = rounding_cost(along, budget >> 9u) + rounding_cost(demand.across, budget >> 20u);
        // The first is NOTHING where the grid has no room.
        modes = enter(modes, select(make_key(fixed + rounding, recipe | (budget & 511u)), NOTHING, budget == first));
        first = select(first, budget, choice == 0u);
        continuing {
            choice++;
            break if choice == choices;
        }
    }
    return modes;
}

// Only the first `fits` modes will be used. So it starts with the grids that lose least, and passes over
// those that lose too much to be among them.
fn list_grids(so_far: vec4u, lowerings: u32, choices: u32, fits: u32, demand: Demand, detail: Detail) -> vec4u {
    var modes = so_far;
    var size = vec2u(MOST_COLUMNS, SIDE);
    loop {
        let fixed = demand.fixed + grid_loss(detail, size);
        let last = select(select(modes.w, modes.y, fits == 2u), modes.x, fits == 1u);
        if (size.x * size.y * demand.planes <= MOST_WEIGHTS) & (make_key(fixed, 0u) < last) {
            modes = list_grid(modes, (size.x << 9u) | (size.y << 13u) | (lowerings << 17u), choices, demand, fixed);
        }
        let ends_row = (size.x == 2u) | (make_key(demand.fixed + entry_of(detail.down, size.y - 1u), 0u) >= last);
        size = select(size - vec2u(1, 0), vec2u(MOST_COLUMNS, size.y - 1u), ends_row);
        continuing {
            break if size.y == 1u;
        }
    }
    return modes;
}

fn forecast_modes(whole: Whole, shape: Shape, lines: Lines, detail: Detail, choices: u32, fits: u32) -> Forecast {
    let is_used = is_partition_of(shape);
    var inside = 1.0;
    for (var i = 0u; i < MOST_PARTITIONS; i++) { // Unrolled.
        inside += interior(stretch_of(lines, detail, is_partition(i)));
    }
    var classes = select(vec3u(0), vec3u(whole.full_class), is_used);
    var forecast = Forecast(vec4u(NOTHING), 0u);
    var lowerings = 0u;
    loop {
        let pairs = classes.x + classes.y + classes.z + shape.partitions;
        let matched = are_matched(plain_modes(classes, lines.traits), lines.traits, shape);
        let frame = select(select(1u + shape.partitions, 2u, matched), plane_count(shape) - 1u, shape.partitions == 1u);
        let detour = dot(select(vec3f(0), by_class(lines.detours, classes), is_used), vec3f(1));
        let fixed = min(lines.off_line + detour, DEAREST);
        if (lowerings > 0u) & (fixed >= min(key_cost(forecast.modes.x), DEAREST)) {
            break;
        }
        if pairs <= MOST_PAIRS {
            let steps = dot(select(vec3f(0), by_class(lines.across, classes), is_used), vec3f(1));
            let across = leading_bits(steps) * (whole.zoom * whole.zoom * (1.0 / 256.0));
            let demand = Demand(frame * MOST_PAIRS + pairs - 1u, plane_count(shape), fixed, leading_bits(inside), across);
            forecast.modes = list_grids(forecast.modes, lowerings, choices, fits, demand, detail);
            forecast.classes |= (classes.x | (classes.y << 2u) | (classes.z << 4u)) << (6u * lowerings);
            lowerings++;
        }
        continuing {
            let were = classes;
            classes = lowered(classes, lines);
            break if (lowerings == VARIANTS) | all(classes == were);
        }
    }
    return forecast;
}

fn recipe_classes(forecast: Forecast, recipe: Recipe) -> vec3u {
    return (vec3u(forecast.classes >> (6u * ((recipe >> 17u) & 15u))) >> vec3u(0, 2, 4)) & vec3u(3);
}
