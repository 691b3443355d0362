//! Turns diagnostics into what rustc can show on stable Rust.
//!
//! An error is a `compile_error!` that spans the offending tokens. A warning is the use of a
//! deprecated item, so `#[allow(deprecated)]` silences it too.

use std::fmt::Write;

use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};
use scade_core::diagnostics::Diagnostic;
use scade_core::source;

use crate::input::Places;
use crate::output::{respan, tokens};

/// How many characters of a source line to show on each side of a place's start.
const CONTEXT: usize = 100;

/// The items that report the diagnostics, and the tokens to write for a type that an error left unknown.
///
/// Those are an array whose length repeats the first error. Rustc shows it once, and then accepts any use of the type.
pub fn report(diagnostics: &[Diagnostic], places: &Places<'_>) -> (TokenStream, TokenStream) {
    let (mut items, mut first_error) = (Vec::new(), None);
    for diagnostic in diagnostics.iter().filter(|_| !places.is_guessed()) {
        let (message, (first, last)) = (render(diagnostic, places), places.ends(diagnostic.span));
        if diagnostic.is_error() {
            items.push(error(&message, first, last));
            first_error = first_error.or_else(|| items.last().cloned());
        } else {
            items.push(warning(&message, first));
        }
    }
    let element: TokenStream = [tokens("();"), first_error.unwrap_or_else(|| tokens("0"))].into_iter().collect();
    (items.into_iter().collect(), TokenTree::from(Group::new(Delimiter::Bracket, element)).into())
}

/// `::core::compile_error! { message }`, which rustc shows from `first` to `last`.
pub fn error(message: &str, first: Span, last: Span) -> TokenStream {
    let body = Group::new(Delimiter::Brace, TokenTree::from(Literal::string(message)).into());
    let mut call = respan(tokens("::core::compile_error!"), first);
    call.extend(respan(TokenTree::from(body).into(), last));
    call
}

fn warning(message: &str, span: Span) -> TokenStream {
    let mut body = tokens(&format!("#[deprecated(note = {message:?})] struct Model; let _ ="));
    body.extend([respan(tokens("Model"), Span::call_site().located_at(span)), tokens(";")]);
    let mut item = tokens("const _: () =");
    item.extend([TokenTree::from(Group::new(Delimiter::Brace, body)).into(), tokens(";")]);
    item
}

fn render(diagnostic: &Diagnostic, places: &Places<'_>) -> String {
    let mut message = diagnostic.headline();
    if !places.is_inline(diagnostic.span) {
        message += &excerpt(diagnostic.span, places);
    }
    for (span, note) in &diagnostic.related {
        if places.is_inline(*span) {
            let token = places.first(*span);
            let _ = write!(message, "\nnote: {note} (line {}, column {})", token.line(), token.column());
        } else {
            let _ = write!(message, "\nnote: {note}{}", excerpt(*span, places));
        }
    }
    if let Some(help) = &diagnostic.help {
        let _ = write!(message, "\nhelp: {help}");
    }
    message
}

/// The place in a file, its line, and marks under it.
fn excerpt(span: source::Span, places: &Places<'_>) -> String {
    let source::Location { file, line, column } = places.sources.locate(span);
    let file = &places.sources.files[file];
    let (before, after) = file.text.split_at_checked((span.start - file.start) as usize).unwrap_or_default();
    let shown = |chars: &mut dyn Iterator<Item = char>| -> Vec<char> {
        chars.take_while(|c| *c != '\n').take(CONTEXT).map(|c| if c.is_control() { ' ' } else { c }).collect()
    };
    let (before, after) = (shown(&mut before.chars().rev()), shown(&mut after.chars()));
    let marks = "^".repeat(places.sources.text(span).chars().take(after.len()).count().max(1));
    let text: String = before.iter().rev().chain(&after).collect();
    let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(before.len()));
    format!("\n{margin}--> {}:{line}:{column}\n{line} | {text}\n{margin} | {indent}{marks}", file.path)
}
