//! HLSL that glslang takes too. naga makes an array of zeros by a cast, which glslang refuses.

/// `hlsl` with a list of elements in place of each such cast.
pub(super) fn without_array_casts(hlsl: &str) -> String {
    hlsl.lines().map(|line| listed(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

fn listed(line: &str) -> Option<String> {
    let (start, cast) = line.strip_suffix("])0;")?.rsplit_once('(')?;
    let (element, lengths) = cast.split_once('[')?;
    let mut list = format!("({element})0");
    for length in lengths.rsplit("][") {
        list = format!("{{ {} }}", vec![list; length.parse().ok()?].join(", "));
    }
    // Only a declaration takes a list.
    Some(match start.trim() {
        "return" => format!("    {element} zeros[{lengths}] = {list};\n    return zeros;"),
        _ => format!("{start}{list};"),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_arrays_are_listed() {
        assert_eq!(
            without_array_casts("    return (A)0;\n    return (uint[1][2])0;"),
            "    return (A)0;\n    uint zeros[1][2] = { { (uint)0, (uint)0 } };\n    return zeros;\n"
        );
        assert_eq!(without_array_casts("A a[1] = (A[1])0;"), "A a[1] = { (A)0 };\n");
    }
}
