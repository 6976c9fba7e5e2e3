// The up to three lines that a block's texels lie on. A vector has a lane for each.

// Three sawtooth waves, in ten bits each. A texel is on the line whose wave is highest there.
struct Waves {
    start: u32,
    steps: vec2u,
}

// Which line the texel at `at` lies on.
fn members(waves: Waves, at: vec2u) -> vec3<bool> {
    let heights = (vec3u(waves.start + waves.steps.x * at.x + waves.steps.y * at.y) >> vec3u(0, 10, 20)) & vec3u(63);
    let is_third = (MOST_PARTITIONS > 2u) & (heights.z > max(heights.x, heights.y));
    let is_second = !is_third & (heights.y > heights.x);
    let is_first = !(is_second | is_third);
    return vec3<bool>(is_first, is_second, is_third);
}

fn own(values: vec3f, is_member: vec3<bool>) -> f32 {
    return select(select(values.x, values.y, is_member.y), values.z, is_member.z);
}

fn own_column(columns: mat3x4f, is_member: vec3<bool>) -> vec4f {
    return select(select(columns[0], columns[1], is_member.y), columns[2], is_member.z);
}

// A `Ruler` for each line.
struct Rulers {
    axes: mat3x4f,
    biases: vec3f,
}

fn with_ruler(rulers: Rulers, ruler: Ruler, place: vec3<bool>) -> Rulers {
    let axes = rulers.axes;
    return Rulers(
        mat3x4f(select(axes[0], ruler.axis, place.x), select(axes[1], ruler.axis, place.y), select(axes[2], ruler.axis, place.z)),
        select(rulers.biases, vec3f(ruler.bias), place),
    );
}

fn lone_ruler(ruler: Ruler) -> Rulers {
    return Rulers(mat3x4f(ruler.axis, ruler.axis, ruler.axis), vec3f(ruler.bias));
}

// Where a texel lies on its line, as a whole number. FXC may lose a `round` that follows the choice.
fn position(texel: u32, rulers: Rulers, is_member: vec3<bool>) -> f32 {
    return own(round(unpack_bytes(texel) * rulers.axes + rulers.biases), is_member);
}
