//! Finds the calls of the four macros in a Rust file.

use std::ops::Range;

use proc_macro2::{LexError, TokenStream, TokenTree};
use scade_core::source::Dialect;

/// One call of a macro.
pub struct Block {
    /// The bytes between its delimiters.
    pub range: Range<usize>,
    pub dialect: Dialect,
    /// Whether it names files, and holds no model itself.
    pub includes: bool,
    /// The inline modules around it, outermost first.
    pub modules: Vec<String>,
}

/// The calls in `text`, in order. Those in comments, in strings and in `macro_rules!` are none.
pub fn find(text: &str) -> Result<Vec<Block>, LexError> {
    let mut blocks = Vec::new();
    // Each open group, with the name of the module that it is the body of.
    let mut open = vec![(text.parse::<TokenStream>()?.into_iter(), None)];
    let mut before: [String; 3] = Default::default();
    while let Some((tokens, _)) = open.last_mut() {
        let word = match tokens.next() {
            Some(TokenTree::Group(group)) => {
                match before.each_ref().map(String::as_str) {
                    ["macro_rules", "!", _] => {}
                    [_, name @ ("scade" | "swan" | "include_scade" | "include_swan"), "!"] => blocks.push(Block {
                        range: group.span_open().byte_range().end..group.span_close().byte_range().start,
                        dialect: if name.ends_with("swan") { Dialect::Swan } else { Dialect::Scade },
                        includes: name.starts_with("include"),
                        modules: open.iter().filter_map(|(_, module)| module.clone()).collect(),
                    }),
                    [_, keyword, name] => {
                        open.push((group.stream().into_iter(), (keyword == "mod").then(|| name.to_owned())))
                    }
                }
                String::new()
            }
            Some(token) => token.to_string(),
            None => {
                open.pop();
                String::new()
            }
        };
        before.rotate_left(1);
        before[2] = word;
    }
    Ok(blocks)
}
