//! Memory in a `function`.

use std::fmt::Arguments;

use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::source::Span;

/// A function, named or anonymous, with the memories that it must not have.
#[derive(Debug)]
pub struct Function {
    title: String,
    span: Span,
    memories: Vec<(Span, String)>,
}

impl Checker<'_> {
    /// Notes a function, and gives its position.
    pub(super) fn add_function(&mut self, title: String, span: Span) -> usize {
        self.unit.functions.push(Function { title, span, memories: Vec::new() });
        self.unit.functions.len() - 1
    }

    /// The position of the function that the memories of the current scope would belong to.
    pub(super) fn owner(&self) -> Option<usize> {
        self.unit.owners.as_slice().get(self.unit.scope.index()).copied().flatten()
    }

    /// Notes that `what` keeps something from one cycle to the next.
    pub(super) fn remember(&mut self, span: Span, what: Arguments) {
        if let Some(owner) = self.owner() {
            self.unit.functions[owner].memories.push((span, what.to_string()));
        }
    }

    /// One keyword mends all the memories of a function, so they make one error.
    pub(super) fn report_memories(&mut self) {
        for Function { title, span, memories } in std::mem::take(&mut self.unit.functions) {
            let Some((place, what)) = memories.into_iter().min_by_key(|memory| memory.0.start) else { continue };
            let error =
                Diagnostic::new(codes::MEMORY, place, format!("{what} needs a memory, which {title} cannot have"));
            self.diagnostics.report(error.related(span, "it is declared `function` here").help("declare it `node`"));
        }
    }
}
