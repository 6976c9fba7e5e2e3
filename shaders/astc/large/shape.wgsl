// How a block's texels are divided among lines: by a partition pattern, or by giving one channel a
// plane of weights of its own. Either way, the passes see up to three lines and who lies on each.

// The index of a pattern in the tables, or WHOLE plus the channel that has the second plane.
alias Subject = u32;

const WHOLE = 2u * SEEDS;
const UNDIVIDED = WHOLE + NO_CHANNEL;

struct Shape {
    partitions: u32,
    channel: u32,
    waves: Waves,
    seed: u32,
}

fn unpack_shape(subject: Subject) -> Shape {
    if subject >= WHOLE {
        return Shape(1u, subject - WHOLE, Waves(), 0u);
    }
    let entry = tables.patterns[subject];
    return Shape(select(2u, MOST_PARTITIONS, subject >= SEEDS), NO_CHANNEL, Waves(entry.x, entry.yz), entry.w);
}

fn plane_count(shape: Shape) -> u32 {
    return select(2u, 1u, shape.channel == NO_CHANNEL);
}

// In the second plane, every texel lies on the second line.
fn plane_waves(shape: Shape, plane: u32) -> Waves {
    return Waves(shape.waves.start | (plane << 10u), shape.waves.steps);
}

// Of the texels in one partition.
fn partition_totals(texels: Texels, waves: Waves, index: u32) -> Totals {
    var totals = Totals();
    var x = 0u;
    loop {
        let column = strip_of(texels, x, true);
        var running = totals;
        for (var y = 0u; y < SIDE; y++) { // Unrolled.
            let is_member = any(members(waves, vec2u(x, y)) & is_partition(index));
            running = with_texel(running, unpack_bytes(select(0u, column[y], is_member)), f32(is_member));
        }
        totals = running;
        continuing {
            x++;
            break if x == SIDE;
        }
    }
    return totals;
}
