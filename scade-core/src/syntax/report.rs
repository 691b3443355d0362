//! The errors of one text, up to a limit, so that a file of noise gets a quick answer.

use super::codes;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::limits;

/// Passes on the diagnostics of one text.
pub(super) struct Reporter<'a> {
    diagnostics: &'a mut Diagnostics,
    /// How many errors the text has had.
    pub errors: usize,
}

impl<'a> Reporter<'a> {
    pub fn new(diagnostics: &'a mut Diagnostics) -> Self {
        Reporter { diagnostics, errors: 0 }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        if self.errors <= limits::SYNTAX_ERRORS {
            self.diagnostics.report(diagnostic);
        } else if self.errors == limits::SYNTAX_ERRORS + 1 && diagnostic.is_error() {
            let message = format!("this text has more than {} syntax errors", limits::SYNTAX_ERRORS);
            let error = Diagnostic::new(codes::TOO_MANY_ERRORS, diagnostic.span, message);
            self.diagnostics.report(error.help("check that it is a model, and that its extension names its language"));
        }
    }
}
