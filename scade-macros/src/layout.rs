//! Lays tokens out as a text.
//!
//! Tokens that touch in the source touch in the text, which rejoins what Rust's tokenizer split,
//! such as `.5` or `$name`. Line ends are kept, which is what ends a `--` comment. Where the host
//! gives every token the same place, both have to be guessed.

/// One token, or one bracket of a group.
pub struct Leaf {
    /// Its range in the buffer of spellings.
    pub start: usize,
    pub end: usize,
    /// Whether it is punctuation that touches the next token.
    pub joint: bool,
    pub line: usize,
    pub column: usize,
}

#[derive(Default)]
pub struct Layout {
    pub text: String,
    /// The offset of each token in the text.
    pub offsets: Vec<u32>,
    /// Whether the end of a `--` comment was guessed, so that an error may be false.
    pub guessed: bool,
}

impl Layout {
    pub fn of(spellings: &str, leaves: &[Leaf]) -> Layout {
        let located = leaves.iter().any(|leaf| (leaf.line, leaf.column) != (leaves[0].line, leaves[0].column));
        let (mut layout, mut in_comment, mut previous) = (Layout::default(), false, "");
        for (at, leaf) in leaves.iter().enumerate() {
            let (spelling, before) = (&spellings[leaf.start..leaf.end], &leaves[at.saturating_sub(1)]);
            let touches = match leaf.column == before.column {
                true => at == 0 || before.joint || belong_together(&layout.text, previous, spelling),
                false => leaf.column == before.column + previous.len(),
            };
            if leaf.line != before.line || in_comment && resumes(spellings, &leaves[at..]) {
                in_comment = false;
                layout.text.push('\n');
            } else if !touches {
                layout.text.push(' ');
            } else if !located && (previous, spelling) == ("-", "-") {
                (in_comment, layout.guessed) = (true, true);
            }
            layout.offsets.push(layout.text.len() as u32);
            layout.text.push_str(spelling);
            previous = spelling;
        }
        layout
    }
}

/// Whether two tokens are parts of one of the model's, for a host that does not tell their columns.
fn belong_together(text: &str, previous: &str, next: &str) -> bool {
    let digit = |c: char| c.is_ascii_digit();
    let exponent =
        |word: &str| word.strip_prefix(['e', 'E']).is_some_and(|rest| rest.is_empty() || rest.starts_with(digit));
    let after_digit = |tail: &str| text.strip_suffix(tail).is_some_and(|rest| rest.ends_with(digit));
    match (previous, next) {
        ("#" | "$" | "%", _) | (_, "%") | (".", "(") => true,
        ("{", _) | (_, "}") => true,
        (".", _) => {
            next.starts_with(digit) && !text.ends_with("..")
                || after_digit(".") && (exponent(next) || next.starts_with("_f"))
        }
        (_, ".") => previous.starts_with(digit),
        ("e" | "E", "-" | "+") => after_digit(&format!(".{previous}")),
        ("-" | "+", _) => after_digit(&format!(".e{previous}")) || after_digit(&format!(".E{previous}")),
        _ => false,
    }
}

/// Whether code seems to start again here, for a host that does not tell where a comment's line ends.
fn resumes(spellings: &str, rest: &[Leaf]) -> bool {
    let word = |at: usize| rest.get(at).map_or("", |leaf| &spellings[leaf.start..leaf.end]);
    match word(0) {
        "node" | "function" => matches!(word(2), "(" | "<") || matches!(word(1), "imported" | "private" | "public"),
        "type" | "const" | "sensor" | "group" | "var" | "assume" | "guarantee" => matches!(word(2), "=" | ":" | ","),
        "let" | "tel" | "package" | "returns" | "automaton" | "initial" | "unless" | "until" | "#" => true,
        "end" => word(1) == ";",
        _ => matches!(word(1), "=" | ":"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Lays out words that all have one place. A word that ends in `~` touches the next.
    fn placeless(words: &str) -> Layout {
        let (mut spellings, mut leaves) = (String::new(), Vec::new());
        for word in words.split(' ') {
            let start = spellings.len();
            spellings.push_str(word.trim_end_matches('~'));
            leaves.push(Leaf { start, end: spellings.len(), joint: word.ends_with('~'), line: 1, column: 1 });
        }
        Layout::of(&spellings, &leaves)
    }

    #[test]
    fn split_tokens_are_rejoined_without_columns() {
        let layout = placeless("x = . 5 + 2 . e - 3 -~ > 1 . _f32 - - a [ 0 .~ . 2 ] # 1 $ tag");
        assert_eq!(layout.text, "x = .5 + 2.e-3 -> 1._f32 - - a [ 0.. 2 ] #1 $tag");
        assert!(!layout.guessed);
    }

    #[test]
    fn a_comment_ends_where_code_resumes_without_lines() {
        let layout = placeless("let -~ - the node counts x = 1 ; -~ - done tel");
        assert_eq!(layout.text, "let -- the node counts\nx = 1 ; -- done\ntel");
        assert!(layout.guessed);
    }
}
