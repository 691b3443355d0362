//! Gives each declaration the doc comments, attributes and pragmas that stand before its name.

use super::Parser;
use crate::diagnostics::Diagnostic;
use crate::program::Attributes;
use crate::source::Span;
use crate::syntax::codes;
use crate::syntax::notes::Meaning;

/// What the notes before a name say.
#[derive(Default)]
pub(super) struct Attached {
    pub attributes: Attributes,
    pub probe: bool,
    pub value: Option<(i64, Span)>,
}

impl Parser<'_> {
    /// Takes the notes from before the token at `first` to before the current one.
    pub(super) fn attached(&mut self, first: usize) -> Attached {
        self.attached_between(first, self.at)
    }

    /// Takes the notes that stand just before the token at `at`.
    pub(super) fn attached_before(&mut self, at: usize) -> Attributes {
        self.attached_between(at, at).attributes
    }

    fn attached_between(&mut self, first: usize, last: usize) -> Attached {
        let mut all = Attached::default();
        let start = self.notes.partition_point(|note| note.before < first);
        for note in &mut self.notes[start..] {
            if note.before > last {
                break;
            }
            match note.meaning.take() {
                Some(Meaning::Doc(text)) => all.attributes.docs.extend(text.split('\n').map(str::to_owned)),
                Some(Meaning::Passed(text)) => all.attributes.passed.push((text, note.span)),
                Some(Meaning::Rust(path, with)) => {
                    (all.attributes.rust_path, all.attributes.rust_with) = (Some(path), with)
                }
                Some(Meaning::Probe) => all.probe = true,
                Some(Meaning::Value(value)) => all.value = Some((value, note.span)),
                other => note.meaning = other,
            }
        }
        all
    }

    /// Records the options, and reports the attributes that no declaration took.
    pub(super) fn leftover_notes(&mut self) {
        let parsed_all = self.reporter.errors == 0;
        for note in std::mem::take(&mut self.notes) {
            match note.meaning {
                Some(Meaning::Options(more)) => {
                    let options = &mut self.tree.options;
                    self.names_std |= more.roots.iter().flat_map(|root| &root.prefix).any(|name| &*name.text == "Std");
                    options.roots.extend(more.roots);
                    options.includes.extend(more.includes);
                    options.allowed.extend(more.allowed);
                    options.contracts |= more.contracts;
                }
                Some(Meaning::Passed(_) | Meaning::Rust(..) | Meaning::Value(_)) if parsed_all => {
                    let error = Diagnostic::new(codes::BAD_ATTRIBUTE, note.span, "this applies to no declaration");
                    self.reporter.report(error.help("put it just before the declaration or its name"));
                }
                _ => {}
            }
        }
    }
}
