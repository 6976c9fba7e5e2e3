// ASTC with blocks of 5x5 and more, for every frame: one line, the grid that should lose least, and
// weights for the line as it is stored.

const MOST_PARTITIONS = 1u;
const KEEPS_RUNNERS_UP = false;
const PAIRS_ROWS = false;
const MOST_PLANS = 128u;

struct Tables {
    shares: Shares,
    // By plan and endpoint class. In place of a ladder, `weights` has a byte each for the grid's
    // width and height, and for the bits of a weight.
    modes: array<Mode, 4u * MOST_PLANS>,
    digit_codes: array<u32, 368>,
}

@group(0) @binding(3) var<storage, read> tables: Tables;

// A grid with a range of weights, and what rounding costs with it.
struct Plan {
    size: vec2u,
    // A bit for each endpoint class that it leaves room for.
    classes: u32,
    weight_loss: f32,
    color_losses: vec4f,
}

// Costs count in no finer parts of a squared code value than this, so that they stay exact.
const MOST_PARTS = 256.0;

// The place in PLANS of the one with the lowest forecast.
fn choose_plan(whole: Whole, detail: Detail, stretch: Stretch) -> u32 {
    let parts = min(whole.zoom * whole.zoom, MOST_PARTS);
    let unzoom = parts * inverse_scale(whole.zoom * whole.zoom);
    let along = leading_bits(interior(stretch));
    let across = only_channel(whole.full_class) * parts;
    var best = NOTHING;
    for (var i = 0u; i < PLAN_COUNT; i++) { // Unrolled.
        const plan = PLANS[i];
        let loss = detail.across[plan.size.x - 1u] + detail.down[plan.size.y - 1u] + floor(along * plan.weight_loss);
        let key = make_key(floor(loss * unzoom) + floor(dot(across, plan.color_losses)), i);
        best = min(best, select(key, NOTHING, (plan.classes != 15u) & (((plan.classes >> whole.full_class) & 1u) == 0u)));
    }
    return best & (MOST_PLANS - 1u);
}

// The ranges are powers of two, whose levels are their codes and nearly evenly spaced.
fn pack_weights(columns: Columns, size: vec2u, bits: u32) -> vec4u {
    let steps = small_float((1u << bits) - 1u);
    var queue = Queue();
    var row = 0u;
    // Every block takes all turns. Without wgpu's counters, SwiftShader loses the result of a block
    // that leaves a loop before its neighbours.
    loop {
        if row < size.y {
            let ideal = ideal_row(columns, row, size.y);
            var codes = 0u;
            for (var i = 0u; i < MOST_COLUMNS; i++) { // Unrolled.
                let level = clamp(floor(ideal[i] * (steps * (1.0 / (64.0 * PLACES))) + (0.5 * steps + 0.5)), 0.0, steps);
                codes |= select(0u, u32(i32(level)) << ((i * bits) & 31u), i < size.x);
            }
            queue = push(queue, codes, size.x * bits);
        }
        continuing {
            row++;
            break if row == SIDE;
        }
    }
    return reverseBits(queue.bits.wzyx);
}

fn encode_block(texels: Texels, settings: Settings) -> vec4u {
    let whole = survey_whole(texels.totals);
    let mean = mean_of(texels.totals.sums, TEXELS);
    let trace = total(diagonal(whole.scatter));
    if trace == 0.0 {
        return void_extent(mean);
    }
    let ruler = distance_ruler(whole.scatter, mean, whole.zoom);
    let detail = with_detail(Detail(), texels, Waves(), lone_ruler(ruler));
    let stretch = Stretch(TEXELS, zoomed(trace - floor(residuals(whole.scatter).all_channels), whole.zoom), detail.low.x, detail.high.x);

    let row = 4u * choose_plan(whole, detail, stretch) + whole.full_class;
    let mode = tables.modes[row];
    let ends = likely_ends(vec2f(stretch.low, stretch.high), fullness(stretch), small_float(1u << (mode.weights >> 16u)));
    let line = store_line(line_between(ends, ruler.axis, mean, whole.zoom), unpack_ladder(mode.colors));
    let head = pack_direct(mode, line, whole.full_class);
    let columns = fit_columns(texels, Waves(), lone_ruler(place_ruler(line, vec4f(1))), mode.weights & 255u);
    let plan = split_bytes(mode.weights);
    return head | pack_weights(columns, plan.xy, plan.z);
}
