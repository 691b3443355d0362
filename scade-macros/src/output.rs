//! Turns an expansion into Rust tokens, in which the model's names keep their spans.

use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use scade_core::emit::{Expansion, Piece};

use crate::input::Places;

/// The tokens of a Rust text.
pub fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap_or_else(|_| {
        crate::messages::error(&format!("`{text}` is not made of Rust tokens"), Span::call_site(), Span::call_site())
    })
}

/// Gives every token one span.
pub fn respan(stream: TokenStream, span: Span) -> TokenStream {
    let one = |mut token: TokenTree| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        token.set_span(span);
        token
    };
    stream.into_iter().map(one).collect()
}

/// The items of a model. `error_type` stands for each type that an error left unknown.
pub fn items(expansion: &Expansion, places: &Places<'_>, error_type: &TokenStream) -> TokenStream {
    let (mut current, mut outer) = (Builder::default(), Vec::new());
    for piece in expansion.pieces() {
        match piece {
            Piece::Text(text) => current.text(text),
            Piece::Spanned(text, span) if is_plain_name(text) => {
                current.tree(Ident::new(text, places.first(span)).into())
            }
            Piece::Spanned(text, span) => current.stream(respan(tokens(text), places.first(span))),
            Piece::ErrorType => current.stream(error_type.clone()),
            Piece::Open(bracket) => outer.push((std::mem::take(&mut current), bracket)),
            Piece::Close => {
                let Some((parent, bracket)) = outer.pop() else { continue };
                let delimiter = match bracket {
                    '(' => Delimiter::Parenthesis,
                    '[' => Delimiter::Bracket,
                    _ => Delimiter::Brace,
                };
                let inner = std::mem::replace(&mut current, parent).finish();
                current.tree(Group::new(delimiter, inner).into());
            }
        }
    }
    current.finish()
}

fn is_plain_name(text: &str) -> bool {
    matches!(text.as_bytes(), [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..])
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

/// Gathers the tokens of one group with few calls into the compiler.
#[derive(Default)]
struct Builder {
    streams: Vec<TokenStream>,
    trees: Vec<TokenTree>,
}

impl Builder {
    fn tree(&mut self, tree: TokenTree) {
        self.trees.push(tree);
    }

    fn text(&mut self, text: &str) {
        match text.trim().as_bytes() {
            [mark @ (b',' | b':' | b';' | b'.' | b'=')] => {
                self.tree(Punct::new(char::from(*mark), Spacing::Alone).into())
            }
            _ => self.stream(tokens(text)),
        }
    }

    fn stream(&mut self, stream: TokenStream) {
        self.flush();
        self.streams.push(stream);
    }

    fn flush(&mut self) {
        if !self.trees.is_empty() {
            self.streams.push(self.trees.drain(..).collect());
        }
    }

    fn finish(mut self) -> TokenStream {
        self.flush();
        self.streams.into_iter().collect()
    }
}
