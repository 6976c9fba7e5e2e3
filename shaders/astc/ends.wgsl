// The stored endpoints of all of a block's partitions. Their values are bytes, to take few registers.

struct Ends {
    // How many partitions have been added.
    partitions: u32,
    // The fields of each partition's `PackedStored`. The modes take four bits each.
    firsts: vec3u,
    seconds: vec3u,
    modes: u32,
}

// Which lane is a partition's.
fn is_partition(index: u32) -> vec3<bool> {
    return vec3<bool>(index == 0u, index == 1u, (index == 2u) & (MOST_PARTITIONS > 2u));
}

fn of_partition(values: vec3u, index: u32) -> u32 {
    return select(select(values.x, values.y, index == 1u), values.z, is_partition(index).z);
}

fn with_column(matrix: mat3x4f, column: vec4f, place: vec3<bool>) -> mat3x4f {
    return mat3x4f(select(matrix[0], column, place.x), select(matrix[1], column, place.y), select(matrix[2], column, place.z));
}

fn with_partition(ends: Ends, stored: PackedStored) -> Ends {
    let is_new = is_partition(ends.partitions);
    return Ends(
        ends.partitions + 1u,
        select(ends.firsts, vec3u(stored.x), is_new),
        select(ends.seconds, vec3u(stored.y), is_new),
        ends.modes | (stored.z << (4u * ends.partitions)),
    );
}

fn stored_endpoints(ends: Ends, index: u32) -> PackedStored {
    return vec3u(of_partition(ends.firsts, index), of_partition(ends.seconds, index), (ends.modes >> (4u * index)) & 15u);
}
