//! The namespace analysis: a syntax tree in, one resolved [`Model`] out.
//!
//! It declares every global name, resolves each declaration, and then orders the declarations by
//! what they need. Whatever it refuses stays in the model as an error node, so that the later
//! stages can go on and report nothing that follows from it.

mod automata;
mod callees;
pub(crate) mod codes;
mod declarations;
mod equations;
mod forward;
mod globals;
mod locals;
mod lookup;
mod modules;
mod operators;
mod order;
mod suggest;
mod terms;
mod tree;

pub use tree::*;

use self::globals::Globals;
use self::locals::Frame;
use self::order::Uses;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::program::{PackageId, Type};
use crate::source::{Dialect, Span};
use crate::syntax::tree::Tree;
use crate::util::deep;

/// Resolves every name of `tree`.
pub fn resolve(tree: &Tree, diagnostics: &mut Diagnostics) -> Model {
    deep(|| {
        let mut resolver = Resolver {
            tree,
            diagnostics,
            model: Model { contracts: tree.options.contracts, legacy: tree.legacy, ..Model::default() },
            globals: Globals::default(),
            uses: Uses::default(),
            site: Site { package: PackageId::TOP, dialect: Dialect::Scade, in_interface: false },
            frame: Frame::default(),
            searches: 0,
        };
        resolver.declare_globals();
        resolver.resolve_declarations();
        resolver.order_declarations();
        resolver.model
    })
}

/// The state of the analysis. Each file of this module gives it the methods for one job.
struct Resolver<'t, 'd> {
    tree: &'t Tree,
    diagnostics: &'d mut Diagnostics,
    model: Model,
    globals: Globals<'t>,
    uses: Uses,
    site: Site,
    frame: Frame<'t>,
    /// How many unknown names have had a search for a similar one.
    searches: usize,
}

/// Where a declaration is written, which decides what it sees.
#[derive(Clone, Copy)]
struct Site {
    package: PackageId,
    dialect: Dialect,
    in_interface: bool,
}

impl Resolver<'_, '_> {
    fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.report(diagnostic);
    }

    fn is_swan(&self) -> bool {
        matches!(self.site.dialect, Dialect::Swan)
    }

    fn push_term(&mut self, kind: TermKind, span: Span) -> TermId {
        self.model.terms.push(Term { kind, span })
    }

    fn error_term(&mut self, span: Span) -> TermId {
        self.push_term(TermKind::Error(Vec::new()), span)
    }

    fn push_type(&mut self, kind: TypeTermKind, span: Span) -> TypeTermId {
        self.model.type_terms.push(TypeTerm { kind, span })
    }

    fn error_type(&mut self, span: Span) -> TypeTermId {
        self.push_type(TypeTermKind::Plain(Type::Error), span)
    }
}
