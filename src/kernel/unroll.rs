//! Writing out the loops that a shader marks. WGSL has no way to ask for that, and a compiler that
//! keeps such a loop puts the arrays that it indexes in memory.

const MARK: &str = "{ // Unrolled.";

/// `shader` with a block for each turn of every marked loop, in which the counter is a constant.
///
/// Such a loop reads `for (var i = 0u; i < BOUND; i++) { // Unrolled.`, and its bound is a literal
/// or a constant that is declared as one.
pub(crate) fn unroll(shader: &str) -> String {
    let mut text = String::new();
    write_lines(&shader.lines().collect::<Vec<_>>(), shader, &mut text);
    text
}

fn write_lines(mut lines: &[&str], shader: &str, text: &mut String) {
    while let [line, rest @ ..] = lines {
        lines = rest;
        if !line.ends_with(MARK) {
            text.extend([line, "\n"]);
            continue;
        }
        let indent = &line[..line.len() - line.trim_start().len()];
        let words: Vec<_> = line.split([' ', ';']).filter(|word| !word.is_empty()).collect();
        let (counter, turns) = (words[2], value(words[4], shader)..value(words[7], shader));
        let end = rest.iter().position(|line| line.strip_prefix(indent) == Some("}"));
        let (body, after) = rest.split_at(end.expect("a marked loop ends"));
        for turn in turns {
            *text += &format!("{indent}{{\n{indent}    const {counter} = {turn}u;\n");
            write_lines(body, shader, text);
            text.extend([indent, "}\n"]);
        }
        lines = &after[1..];
    }
}

fn value(bound: &str, shader: &str) -> u32 {
    let declared = shader.split_once(&format!("const {bound} = "));
    let literal = declared.map_or(bound, |(_, rest)| rest);
    let digits = literal.split_once('u').and_then(|(digits, _)| digits.parse().ok());
    digits.expect("a marked loop has literal bounds")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marked_loops_are_written_out_and_others_stay() {
        let shader = "const N = 2u;
for (var i = 0u; i < N; i++) { // Unrolled.
  for (var k = 2u; k < 3u; k++) { // Unrolled.
    loop { f(i, k); }
  }
}";
        let turn = |i| format!("{{ const i = {i}u; {{ const k = 2u; loop {{ f(i, k); }} }} }}");
        let words = unroll(shader).split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(words, format!("const N = 2u; {} {}", turn(0), turn(1)));
    }
}
