//! Rust identifiers for a model's names.

use crate::util::{Map, Set};

/// The keywords of every edition that have a raw form.
fn is_keyword(text: &str) -> bool {
    const KEYWORDS: [&str; 48] = [
        "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn", "else", "enum",
        "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod",
        "move", "mut", "override", "priv", "pub", "ref", "return", "static", "struct", "trait", "true", "try", "type",
        "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
    ];
    matches!(text.as_bytes(), [.., b'a'..=b'z']) && text.len() <= 8 && KEYWORDS.binary_search(&text).is_ok()
}

/// Whether Rust accepts `text` as it is, or as a raw identifier.
pub(super) fn is_usable(text: &str) -> bool {
    let mut rest = text.as_bytes();
    while let [b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_', tail @ ..] = rest {
        rest = tail;
    }
    rest.is_empty()
        && !matches!(text.as_bytes(), [] | [b'0'..=b'9', ..] | b"_" | b"self" | b"Self" | b"super" | b"crate")
}

fn usable(text: &str) -> String {
    if is_usable(text) {
        return text.to_owned();
    }
    let mut mended: String = text.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    if mended.starts_with(|c: char| c.is_ascii_digit()) {
        mended.insert(0, '_');
    }
    while !is_usable(&mended) {
        mended.push('_');
    }
    mended
}

fn raw(text: String) -> String {
    if is_keyword(&text) { format!("r#{text}") } else { text }
}

/// The identifier for a name that has no rival.
pub(super) fn identifier(text: &str) -> String {
    raw(usable(text))
}

/// `pid_loop` as `PidLoop`.
pub(super) fn upper_camel(text: &str) -> String {
    let mut camel = String::new();
    for word in text.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()) {
        // A word in capitals, such as `PID`, is one word.
        let shouted = !word.bytes().any(|byte| byte.is_ascii_lowercase());
        camel.push_str(&word[..1].to_ascii_uppercase());
        camel.push_str(&if shouted && text.contains('_') {
            word[1..].to_ascii_lowercase()
        } else {
            word[1..].to_owned()
        });
    }
    camel
}

/// A set of identifiers that must differ.
#[derive(Clone, Debug, Default)]
pub(super) struct Namespace {
    taken: Set<String>,
    counters: Map<String, u32>,
}

impl Namespace {
    pub fn with<'n>(taken: impl IntoIterator<Item = &'n str>) -> Self {
        Namespace { taken: taken.into_iter().map(str::to_owned).collect(), counters: Map::default() }
    }

    pub fn has(&self, ident: &str) -> bool {
        self.taken.contains(ident.trim_start_matches("r#"))
    }

    /// For a name that users see: `text`, with `_` appended until it is free.
    pub fn claim(&mut self, text: &str) -> String {
        let mut name = usable(text);
        while !self.taken.insert(name.clone()) {
            name.push('_');
        }
        raw(name)
    }

    /// For a name that they do not: `text`, with a number appended if it is taken.
    pub fn fresh(&mut self, text: &str) -> String {
        let base = usable(text);
        if self.taken.insert(base.clone()) {
            return raw(base);
        }
        let counter = self.counters.entry(base.clone()).or_insert(1);
        loop {
            *counter += 1;
            let name = format!("{base}_{counter}");
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }

    /// An identifier for each of `texts`. Those that can stay as written do.
    pub fn claim_all(&mut self, texts: &[&str]) -> Vec<String> {
        let kept: Vec<bool> = texts.iter().map(|&text| is_usable(text) && self.taken.insert(text.to_owned())).collect();
        texts.iter().zip(kept).map(|(&text, kept)| if kept { raw(text.to_owned()) } else { self.claim(text) }).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_that_rust_accepts_wins_over_a_mended_one() {
        assert_eq!(
            Namespace::default().claim_all(&["self", "self_", "loop", "g.1"]),
            ["self__", "self_", "r#loop", "g_1"]
        );
    }

    #[test]
    fn camel_case_keeps_inner_capitals() {
        assert_eq!(
            ["pid_loop", "PidLoop", "PID", "PID_LOOP", "_x1"].map(upper_camel),
            ["PidLoop", "PidLoop", "PID", "PidLoop", "X1"]
        );
    }
}
