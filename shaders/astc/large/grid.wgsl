// A grid of weights, and the decoder's interpolation of it.

// A column's weights from 0 to 64, a byte each. A word repeats the last of the word before, so that
// any two neighbours share one.
alias GridColumn = array<u32, COLUMN_WORDS>;
alias Grid = array<GridColumn, MOST_COLUMNS>;

// Where a row or column of texels lies on a grid of `size`, in sixteenths.
fn grid_place(at: u32, size: u32) -> u32 {
    return (((1024u + SIDE / 2u) / (SIDE - 1u) * at) * (size - 1u) + 32u) >> 6u;
}

// The two columns of weights that a column of texels lies between.
struct Between {
    left: GridColumn,
    right: GridColumn,
    share: f32,
}

fn columns_around(grid: Grid, x: u32, width: u32) -> Between {
    let place = grid_place(x, width);
    var between = Between(grid[0], grid[1], small_float(place & 15u));
    for (var i = 1u; i < MOST_COLUMNS; i++) { // Unrolled.
        for (var k = 0u; k < COLUMN_WORDS; k++) { // Unrolled.
            between.left[k] = select(between.left[k], grid[i][k], (place >> 4u) == i);
            between.right[k] = select(between.right[k], grid[i][k], (place >> 4u) + 1u == i);
        }
    }
    return between;
}

// The weight that a decoder gives the texel in row `y`.
fn infill(between: Between, y: u32, height: u32) -> f32 {
    let place = grid_place(y, height);
    let row = place >> 4u;
    var words = vec3u(between.left[0], between.right[0], row);
    for (var k = 1u; k < COLUMN_WORDS; k++) { // Unrolled.
        words = select(words, vec3u(between.left[k], between.right[k], row - 3u * k), (y >= 3u * k) & (row >= 3u * k));
    }
    let near = words.xy >> vec2u(8u * words.z);
    let upper = vec2f(vec2i(near & vec2u(255)));
    let fall = vec2f(vec2i((near >> vec2u(8)) & vec2u(255))) - upper;
    let down = small_float(place & 15u);
    let both = floor(between.share * down * 0.0625 + 0.5);
    let change = between.share * (upper.y - upper.x) + down * fall.x + both * (fall.y - fall.x);
    return upper.x + floor(change * 0.0625 + 0.5);
}
