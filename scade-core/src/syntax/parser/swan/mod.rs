//! The rules that only Swan has, with the checks that its grammar leaves for after parsing.

mod automata;
mod diagrams;
mod forward;
mod operands;
mod scopes;

use std::sync::Arc;

use super::{Parsed, Parser};
use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::diagram::{PortUse, unknown_port};
use crate::syntax::token::{Tok, Token};
use crate::syntax::tree::{CalleeId, Operator};
use crate::util::{Map, Set};

/// What the Swan rules remember.
#[derive(Default)]
pub(super) struct Context {
    /// The positions of the `(` that hold a `\`, and so open an operator.
    partial: Set<usize>,
    /// The iterators and `pack`s whose sizes are still to come.
    sizeless: Set<CalleeId>,
    /// The `#numbers` and `$names` of the current declaration.
    tags: Map<Arc<str>, Span>,
    /// The ports in expressions that no diagram has claimed yet.
    ports: Vec<PortUse>,
    /// How many scopes lie between the operator's and the current token.
    level: usize,
    /// The object that `self` stands for.
    owner: Option<Arc<str>>,
}

impl Context {
    pub fn new(tokens: &[Token], swan: bool) -> Self {
        let (mut context, mut open) = (Context::default(), Vec::new());
        for (at, token) in tokens.iter().enumerate().take_while(|_| swan) {
            match token.kind {
                Tok::OpenParen => open.push(at),
                Tok::CloseParen => drop(open.pop()),
                Tok::Backslash => context.partial.extend(open.last()),
                _ => {}
            }
        }
        context
    }
}

impl Parser<'_> {
    /// Forgets the tags of a declaration, and reports the ports that name none of its objects.
    pub(super) fn leave_declaration(&mut self) {
        self.swan.tags = Map::default();
        for port in std::mem::take(&mut self.swan.ports) {
            if !self.trouble.damaged {
                self.refuse(unknown_port(&port.name));
            }
        }
    }

    /// Checks the parameters of an operator that has no body.
    pub(super) fn check_bodiless(&mut self, operator: &mut Operator) {
        let inputs = operator.inputs.iter_mut().map(|var| (&var.name, "last", var.last.take()));
        let outputs = operator
            .outputs
            .iter_mut()
            .flat_map(|var| [(&var.name, "last", var.last.take()), (&var.name, "default", var.default.take())]);
        for (name, keyword, value) in inputs.chain(outputs) {
            if let Some(value) = value {
                let message = format!("`{}` cannot have a `{keyword}` value where its operator has no body", name.text);
                let error = Diagnostic::new(codes::BAD_PARAMETER, self.tree.exprs[value].span, message);
                self.mend(error.help("remove it here; only the definition of the operator may give it"));
            }
        }
    }

    /// Reads a `#number` or `$name` that names something new, sign included.
    fn tag(&mut self, kind: Tok) -> Option<Name> {
        let tag = self.is(kind).then(|| self.take_name(0))?;
        if let Some(first) = self.swan.tags.insert(tag.text.clone(), tag.span) {
            let message = format!("`{}` names two things in this operator", tag.text);
            let error = Diagnostic::new(codes::REPEATED_TAG, tag.span, message).related(first, "it is first used here");
            self.refuse(error.help("give each state, object, instance and contract its own"));
        }
        Some(tag)
    }

    /// Reads a `$name` that names something new, and gives it without its sign.
    fn luid(&mut self) -> Option<Name> {
        self.tag(Tok::Luid).map(|tag| Name { text: tag.text[1..].into(), ..tag })
    }

    /// Runs a rule whose expressions belong to an inner scope.
    fn inside<T: Send>(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<T> + Send) -> Parsed<T> {
        self.swan.level += 1;
        let result = self.nested(rule);
        self.swan.level -= 1;
        result
    }

    /// Skips `*` or `at v`. They ask to share memory, which changes no value.
    pub(super) fn in_place_annotation(&mut self) -> Parsed<()> {
        if self.is_word("at") {
            self.bump();
            self.name()?;
        } else if self.peek(1) == Tok::Colon {
            self.eat(Tok::Star);
        }
        Ok(())
    }
}
