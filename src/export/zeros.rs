//! HLSL that glslang takes too. naga makes an array of zeros by a cast, which glslang refuses.

/// `hlsl` with a list of elements in place of each such cast.
pub(super) fn without_array_casts(hlsl: &str) -> String {
    hlsl.lines().map(|line| listed(line).unwrap_or_else(|| line.to_owned()) + "\n").collect()
}

fn listed(line: &str) -> Option<String> {
    let (element, lengths) =
        line.strip_prefix("    return (")?.strip_suffix("])0;")?.split_once('[')?;
    let mut list = format!("({element})0");
    for length in lengths.rsplit("][") {
        list = format!("{{ {} }}", vec![list; length.parse().ok()?].join(", "));
    }
    Some(format!("    {element} zeros[{lengths}] = {list};\n    return zeros;"))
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
    }
}
