//! HLSL that every version of the language takes. naga chooses between vectors with `?:`, which
//! HLSL 2021 refuses. That version has `select` instead, which the earlier ones lack.

const SELECT_BEFORE_2021: &str = "\
#if !defined(__HLSL_VERSION) || __HLSL_VERSION < 2021
#define select(condition, yes, no) ((condition) ? (yes) : (no))
#endif

";

/// `hlsl` with `select` in place of each `?:`. Neither side of one has any effect, so it does no
/// harm that both are then evaluated.
pub(super) fn for_every_version(hlsl: &str) -> Option<String> {
    let mut text = SELECT_BEFORE_2021.to_owned();
    for line in hlsl.lines() {
        let mut line = line.to_owned();
        while let Some((before, after)) = line.rsplit_once(" ? ") {
            let (start, condition) = before.split_at(start_of_operand(before)?);
            let (yes, rest) = after.split_at(end_of_operand(after)?);
            let rest = rest.strip_prefix(": ")?;
            line = format!("{start}select({condition}, {}, ", yes.trim_end()) + &close(rest)?;
        }
        text += &line;
        text.push('\n');
    }
    Some(text)
}

/// Puts a closing bracket after the expression that `text` starts with.
fn close(text: &str) -> Option<String> {
    let (operand, rest) = text.split_at(end_of_operand(text)?);
    Some(format!("{operand}){rest}"))
}

/// How a character changes the depth of brackets.
fn nesting(character: char) -> i32 {
    i32::from("([".contains(character)) - i32::from(")]".contains(character))
}

/// Where the expression that `text` ends with starts.
fn start_of_operand(text: &str) -> Option<usize> {
    let mut depth = 0;
    let (at, _) = text.char_indices().rfind(|&(at, character)| {
        depth -= nesting(character);
        let follows = |mark| text[..=at].ends_with(mark);
        depth < 0 || depth == 0 && ["return ", " = ", ", ", " ? ", " : "].into_iter().any(follows)
    })?;
    Some(at + 1)
}

/// Where the expression that `text` starts with ends.
fn end_of_operand(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.find(|character| {
        depth += nesting(character);
        depth < 0 || depth == 0 && ":;,".contains(character)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_becomes_a_select() {
        for (line, rewritten) in [
            ("x = f((a < g(b, c)) ? d[0] : e, 1);", "x = f(select((a < g(b, c)), d[0], e), 1);"),
            ("return v >= 0 ? v : f(-v);", "return select(v >= 0, v, f(-v));"),
            ("int d = (a == 1) | (b == 0) ? 1 : b;", "int d = select((a == 1) | (b == 0), 1, b);"),
            (
                "x = ((a ? b : c) ? (d ? e : f) : g);",
                "x = (select((select(a, b, c)), (select(d, e, f)), g));",
            ),
            ("cbuffer p : register(b2) { P p; }", "cbuffer p : register(b2) { P p; }"),
        ] {
            assert_eq!(for_every_version(line), Some(format!("{SELECT_BEFORE_2021}{rewritten}\n")));
        }
        assert_eq!(for_every_version("x = a ? b;"), None);
    }
}
