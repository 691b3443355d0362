//! Swan's state machines. Detached transitions move into their states, in order of priority.

use std::sync::Arc;

use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Arrow, Automaton, Destination, Guard, State};
use crate::util::{Map, deep};

/// An arrow after `:number:`, whose number may be left out.
struct Ranked {
    priority: Option<u32>,
    span: Span,
    arrow: Arrow,
}

/// A transition declared apart from its source.
struct Detached {
    source: Name,
    strong: bool,
    ranked: Ranked,
}

impl Parser<'_> {
    pub(super) fn swan_automaton(&mut self) -> Parsed<Automaton> {
        let (first, span) = (self.at, self.bump());
        self.tag(Tok::Lunum);
        let attributes = if self.is(Tok::Luid) { self.attached(first).attributes } else { self.attached_before(first) };
        let name = self.luid();
        let (mut states, mut detached, mut positions) = (Vec::new(), Vec::new(), Map::default());
        loop {
            match self.tok {
                Tok::Initial | Tok::State => {
                    let (number, state) = self.swan_state()?;
                    positions
                        .extend(number.into_iter().chain([state.name.clone()]).map(|name| (name.text, states.len())));
                    states.push(state);
                }
                Tok::Colon | Tok::PathSep => {
                    self.recovering(|parser| parser.detached().map(|one| detached.push(one)))?
                }
                Tok::Semicolon | Tok::CloseParen => break,
                _ => {
                    let help = match self.tok {
                        Tok::Ident => "put `let` before a state's equations",
                        Tok::Unless => "a state's `unless` comes before its sections",
                        _ => "an automaton ends with a `;` of its own",
                    };
                    return Err(self.unexpected("a state, a transition or the end of the automaton", help));
                }
            }
        }
        self.attach_transitions(&mut states, detached, &positions);
        self.check_one_strength(&states);
        let names: Vec<_> = states.iter().map(|state| state.name.text.clone()).collect();
        for state in &mut states {
            for arrows in [&mut state.unless, &mut state.until] {
                name_targets(arrows, &|target| positions.get(target).map(|position| names[*position].clone()));
            }
        }
        Ok(Automaton { name, attributes, states, span })
    }

    /// Reads a state, and gives its number too.
    fn swan_state(&mut self) -> Parsed<(Option<Name>, State)> {
        let (first, initial) = (self.at, self.eat(Tok::Initial).then_some(self.previous));
        self.expect(Tok::State)?;
        let number = self.tag(Tok::Lunum);
        let attributes = self.attached(first).attributes;
        let name = match &number {
            Some(number) if self.is(Tok::Colon) => number.clone(),
            _ => self.name()?,
        };
        if !self.eat(Tok::Colon) {
            return Err(self.unexpected("`:`", "a colon follows a state's name, as in `state Idle:`"));
        }
        let unless = self.after(Tok::Unless, Self::swan_transitions)?.unwrap_or_default();
        let body = self.sections(name.span)?;
        let until = self.after(Tok::Until, Self::swan_transitions)?.unwrap_or_default();
        Ok((number, State { name, attributes, initial, is_final: false, unless, body, until }))
    }

    fn swan_transitions(&mut self) -> Parsed<Vec<Arrow>> {
        let mut arrows = Vec::new();
        loop {
            self.recovering(|parser| parser.transition().map(|arrow| arrows.push(arrow)))?;
            if !matches!(self.tok, Tok::If | Tok::OpenBrace | Tok::Restart | Tok::Resume) {
                return Ok(arrows);
            }
        }
    }

    fn transition(&mut self) -> Parsed<Arrow> {
        let arrow =
            if self.is(Tok::If) { self.swan_arrow()? } else { self.arrow_after(Guard::Otherwise, self.span, false)? };
        self.semicolon()?;
        Ok(arrow)
    }

    /// Reads from `if`, `elsif` or `else` to the target, or to the `end` of the fork.
    fn swan_arrow(&mut self) -> Parsed<Arrow> {
        let (keyword, start) = (self.tok, self.bump());
        let guard = match keyword {
            Tok::Else => Guard::Otherwise,
            _ if self.is(Tok::OpenParen) => Guard::If(self.between(Tok::OpenParen, Tok::CloseParen, Self::expr)?),
            _ => return Err(self.unexpected("`(`", TRANSITION)),
        };
        self.arrow_after(guard, start, true)
    }

    fn arrow_after(&mut self, guard: Guard, start: Span, may_fork: bool) -> Parsed<Arrow> {
        let action = if self.is(Tok::OpenBrace) { Some(self.definition(self.span)?) } else { None };
        let destination = match self.tok {
            Tok::If if may_fork => Destination::Fork(self.fork(Self::swan_arrow)?),
            Tok::Colon | Tok::PathSep | Tok::End if may_fork => Destination::Fork(self.ranked_fork()?),
            _ => self.target(TRANSITION)?,
        };
        Ok(Arrow { guard, action, destination, span: self.since(start) })
    }

    fn priority(&mut self) -> Parsed<(Option<u32>, Span)> {
        let (start, mut priority) = (self.span, None);
        if !self.eat(Tok::PathSep) {
            self.expect(Tok::Colon)?;
            priority = if self.is(Tok::Colon) { None } else { Some(self.small_integer()?) };
            self.expect(Tok::Colon)?;
        }
        Ok((priority, self.since(start)))
    }

    fn detached(&mut self) -> Parsed<Detached> {
        let ((priority, span), source) = (self.priority()?, self.state_reference()?);
        let strong = self.eat(Tok::Unless);
        if !strong && !self.eat(Tok::Until) {
            return Err(self.unexpected("`unless` or `until`", "write `:1: Source unless if (c) restart Target;`"));
        }
        Ok(Detached { source, strong, ranked: Ranked { priority, span, arrow: self.transition()? } })
    }

    fn ranked_fork(&mut self) -> Parsed<Vec<Arrow>> {
        let (opening, mut branches) = (self.span, Vec::new());
        while matches!(self.tok, Tok::Colon | Tok::PathSep) {
            let (priority, span) = self.priority()?;
            if !matches!(self.tok, Tok::If | Tok::Else) {
                return Err(
                    self.unexpected("`if` or `else`", "a branch of a fork is written `:1: if (c) restart State`")
                );
            }
            branches.push(Ranked { priority, span, arrow: self.nested(Self::swan_arrow)? });
        }
        let end = self.close(Tok::End, opening)?;
        let is_else = |branch: &Ranked| matches!(branch.arrow.guard, Guard::Otherwise);
        if branches.iter().all(is_else) {
            let error = Diagnostic::new(codes::DEGENERATE, opening.to(end), "this fork has no branch with a guard");
            self.refuse(error.help("add a branch `:1: if (c) ..`, or go straight to the target"));
        } else if self.sort_by_priority(&mut branches, "branch of a fork")
            && let Some(early) = branches[..branches.len() - 1].iter().find(|branch| is_else(branch))
        {
            let message = "this `else` is not the last branch of its fork";
            let error = Diagnostic::new(codes::BAD_PRIORITY, early.span.to(early.arrow.span), message);
            self.refuse(error.help("a fork has one `else` at most, and it takes the greatest number"));
        }
        Ok(branches.into_iter().map(|branch| branch.arrow).collect())
    }

    /// Sorts arrows that must each have a priority of their own, and tells whether they have.
    fn sort_by_priority(&mut self, arrows: &mut [Ranked], what: &str) -> bool {
        arrows.sort_by_key(|ranked| ranked.priority);
        let error = if let Some(bare) = arrows.first().filter(|first| first.priority.is_none()) {
            Diagnostic::new(codes::BAD_PRIORITY, bare.span, format!("this {what} needs a priority"))
        } else if let Some([first, second]) = arrows.windows(2).find(|pair| pair[0].priority == pair[1].priority) {
            Diagnostic::new(codes::BAD_PRIORITY, second.span, format!("another {what} has the same priority"))
                .related(first.span, "the other one is here")
        } else {
            return true;
        };
        self.refuse(error.help("number them `:1:`, `:2:` and so on; the smallest is tried first"));
        false
    }

    fn attach_transitions(&mut self, states: &mut [State], detached: Vec<Detached>, positions: &Map<Arc<str>, usize>) {
        let mut outgoing: Vec<[Vec<Ranked>; 2]> = states.iter().map(|_| Default::default()).collect();
        for Detached { source, strong, ranked } in detached {
            match positions.get(&source.text) {
                Some(position) => outgoing[*position][usize::from(strong)].push(ranked),
                None => {
                    let message = format!("this automaton has no state `{}`", source.text);
                    let error = Diagnostic::new(codes::UNKNOWN_PORT, source.span, message);
                    self.refuse(error.help("a detached transition starts with the name or number of its source state"));
                }
            }
        }
        for (state, [weak, strong]) in states.iter_mut().zip(outgoing) {
            if let (Some(inside), Some(apart)) =
                (state.unless.first().or(state.until.first()), weak.first().or(strong.first()))
            {
                let message = format!("the state `{}` has transitions both inside it and detached", state.name.text);
                let error = Diagnostic::new(codes::BAD_TRANSITIONS, apart.span.to(apart.arrow.span), message);
                self.refuse(error.related(inside.span, "this one is inside it").help("write them all in one way"));
            }
            for (arrows, mut ranked) in [(&mut state.until, weak), (&mut state.unless, strong)] {
                if ranked.len() > 1 {
                    self.sort_by_priority(&mut ranked, "transition from this state");
                }
                arrows.extend(ranked.into_iter().map(|ranked| ranked.arrow));
            }
        }
    }

    fn check_one_strength(&mut self, states: &[State]) {
        let strong = states.iter().flat_map(|state| &state.unless).map(|arrow| arrow.span).min();
        let weak = states.iter().flat_map(|state| &state.until).map(|arrow| arrow.span).min();
        if let (Some(strong), Some(weak)) = (strong, weak) {
            let note = if strong < weak { "this one is strong (`unless`)" } else { "this one is weak (`until`)" };
            let error = Diagnostic::new(
                codes::BAD_TRANSITIONS,
                strong.max(weak),
                "this automaton mixes weak and strong transitions",
            );
            let help = "use only `unless` or only `until`; an automaton nested in a state may use the other";
            self.mend(error.related(strong.min(weak), note).help(help));
        }
    }
}

/// Replaces each state number among the targets by that state's name.
fn name_targets(arrows: &mut [Arrow], name_of: &(impl Fn(&str) -> Option<Arc<str>> + Sync)) {
    for arrow in arrows {
        match &mut arrow.destination {
            Destination::Fork(branches) => deep(|| name_targets(branches, name_of)),
            Destination::Restart(target) | Destination::Resume(target) => {
                if let Some(name) = name_of(&target.text) {
                    target.text = name;
                }
            }
        }
    }
}

const TRANSITION: &str = "a transition is written `if (condition) restart State;`, with the parentheses";
