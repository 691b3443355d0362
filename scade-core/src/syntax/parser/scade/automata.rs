//! Scade 6's state machines.

use crate::source::Span;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Arrow, Automaton, Destination, Guard, Scope, ScopeId, State};

impl Parser<'_> {
    pub(super) fn scade_automaton(&mut self) -> Parsed<Automaton> {
        let (first, span) = (self.at, self.bump());
        let (attributes, name) = match self.is(Tok::Ident) {
            true => (self.attached(first).attributes, Some(self.take_name(0))),
            false => (self.attached_before(first), None),
        };
        let mut states = vec![self.scade_state()?];
        while matches!(self.tok, Tok::Initial | Tok::Final | Tok::State) {
            states.push(self.scade_state()?);
        }
        Ok(Automaton { name, attributes, states, span })
    }

    fn scade_state(&mut self) -> Parsed<State> {
        let first = self.at;
        let (initial, is_final) = (self.eat(Tok::Initial).then_some(self.previous), self.eat(Tok::Final));
        self.expect(Tok::State)?;
        let (attributes, name) = (self.attached(first).attributes, self.name()?);
        let (mut unless, mut until) = (Vec::new(), Vec::new());
        if self.eat(Tok::Unless) {
            if !self.is(Tok::If) {
                return Err(self.unexpected("`if`", TRANSITION));
            }
            self.scade_transitions(Tok::If, &mut unless)?;
        }
        let body = self.definition(name.span)?;
        if self.eat(Tok::Until) {
            if self.at_name() || matches!(self.tok, Tok::Not | Tok::OpenParen | Tok::Restart | Tok::Resume) {
                return Err(self.unexpected("`if`", TRANSITION));
            }
            self.scade_transitions(Tok::If, &mut until)?;
            self.scade_transitions(Tok::Synchro, &mut until)?;
        }
        Ok(State { name, attributes, initial, is_final, unless, body, until })
    }

    /// Reads the transitions that start with `keyword`: any number for `if`, and one for `synchro`.
    fn scade_transitions(&mut self, keyword: Tok, arrows: &mut Vec<Arrow>) -> Parsed<()> {
        while self.is(keyword) {
            self.recovering(|parser| {
                arrows.push(parser.scade_arrow()?);
                parser.semicolon()
            })?;
            if keyword == Tok::Synchro {
                break;
            }
        }
        Ok(())
    }

    /// Reads from `if`, `elsif`, `else` or `synchro` to the target, or to the `end` of the fork.
    fn scade_arrow(&mut self) -> Parsed<Arrow> {
        let (keyword, start) = (self.tok, self.bump());
        let guard = match keyword {
            Tok::Else => Guard::Otherwise,
            Tok::Synchro => Guard::Synchro,
            _ => Guard::If(self.expr()?),
        };
        let action = self.after(Tok::Do, |parser| parser.scade_action(parser.previous))?;
        let destination = match self.tok {
            Tok::If => Destination::Fork(self.fork(Self::scade_arrow)?),
            _ => self.target(TRANSITION)?,
        };
        Ok(Arrow { guard, action, destination, span: self.since(start) })
    }

    fn scade_action(&mut self, keyword: Span) -> Parsed<ScopeId> {
        if !self.is(Tok::OpenBrace) {
            return self.definition(keyword);
        }
        let emission = |parser: &mut Self| {
            parser.eat(Tok::Emit);
            parser.emission()
        };
        let equations =
            self.between(Tok::OpenBrace, Tok::CloseBrace, |parser| parser.separated(Tok::Semicolon, emission))?;
        Ok(self.add_scope(Scope { equations, ..Scope::default() }, keyword))
    }
}

const TRANSITION: &str = "a transition is written `if condition restart State;` or `if condition resume State;`";
