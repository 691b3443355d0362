//! The clock, causality and initialization analyses, on tables of small models.

mod causality;
mod clocks;
mod initialization;

use scade_core::diagnostics::Diagnostic;
use scade_core::program::OperatorId;
use scade_core::source::Dialect;
use scade_core::{Compilation, check_text};

fn errors(compilation: &Compilation) -> impl Iterator<Item = &Diagnostic> {
    compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_error())
}

/// Checks the errors of each row's text, put between `before` and `after`.
///
/// An error is written as its code and the text under it, and several are joined by `; `.
fn table(dialect: Dialect, before: &str, after: &str, rows: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (text, expected) in rows {
        let compilation = check_text(&format!("{before} {text} {after}"), dialect);
        let show = |error: &Diagnostic| format!("{} {}", error.code, compilation.sources.text(error.span));
        let found = errors(&compilation).map(show).collect::<Vec<_>>().join("; ");
        if found != *expected {
            let messages: Vec<_> = errors(&compilation).map(Diagnostic::headline).collect();
            wrong.push(format!("{text}\n  expected `{expected}`, found `{found}`: {messages:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

/// The one error of a Scade model: its message, its notes with the text under each, and its help.
fn story(text: &str) -> Vec<String> {
    let compilation = check_text(text, Dialect::Scade);
    let [error] = errors(&compilation).collect::<Vec<_>>()[..] else { panic!("{:#?}", compilation.diagnostics) };
    let notes = error.related.iter().map(|(span, note)| format!("{}: {note}", compilation.sources.text(*span)));
    std::iter::once(error.message.clone()).chain(notes).chain(error.help.clone()).collect()
}

/// An accepted Scade model, and its operator `F`.
fn accepted(text: &str) -> (Compilation, OperatorId) {
    let compilation = check_text(text, Dialect::Scade);
    assert_eq!(errors(&compilation).next(), None);
    let operators = &compilation.checked.program.operators;
    let id = operators.ids().find(|&id| &*operators[id].decl.name.text == "F").expect("the model has an `F`");
    (compilation, id)
}
