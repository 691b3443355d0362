//! The contents of a scope: equations, emissions, contracts and conditional blocks.

use super::globals::declared_twice;
use super::locals::{Defined, Meaning};
use super::lookup::Wanted;
use super::{Block, Equation, LocalId, LocalType, Pattern, PatternKind, Resolver, Target, TermId, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{BlockId, ContractKind, Role, ScopeId, ScopeKind};
use crate::source::{Name, Span};
use crate::syntax::tree::{self as syntax, Branches, LhsItem, PayloadPattern, Returns};
use crate::util::{Map, Set, deep};

/// The variables that several alternatives define, each once, in the order of the text.
#[derive(Default)]
pub struct Union {
    pub list: Defined,
    places: Map<LocalId, Span>,
}

impl Union {
    pub fn extend(&mut self, defined: Defined) {
        for (local, span) in defined {
            self.places.entry(local).or_insert_with(|| {
                self.list.push((local, span));
                span
            });
        }
    }

    pub fn place(&self, local: LocalId) -> Option<Span> {
        self.places.get(&local).copied()
    }

    pub fn locals(&self) -> Vec<LocalId> {
        self.list.iter().map(|(local, _)| *local).collect()
    }
}

impl<'t> Resolver<'t, '_> {
    /// Resolves a scope's text into the current scope. `declared` runs once its names are bound.
    pub(super) fn scope_contents(&mut self, id: syntax::ScopeId, declared: impl FnOnce(&mut Self) + Send) {
        let scope = &self.tree.scopes[id];
        deep(|| {
            scope.signals.iter().for_each(|signal| self.declare_signal(signal));
            let locals = self.declare(&scope.locals, Role::Defined);
            if !self.is_swan() {
                self.declare_labels(&scope.equations);
            }
            declared(self);
            self.resolve_types(&scope.locals, &locals);
            self.resolve_clauses(&scope.locals, &locals);
            for equation in &scope.equations {
                self.equation(equation);
            }
        });
    }

    /// Declares the names of contracts, blocks and automata. Only the first kind hides other names.
    fn declare_labels(&mut self, equations: &'t [syntax::Equation]) {
        let mut labels = Vec::new();
        for equation in equations {
            match equation {
                syntax::Equation::Contract(_, name, _) => self.bind(name, Meaning::Contract),
                syntax::Equation::Block(block, _) => labels.extend(&block.name),
                syntax::Equation::Automaton(automaton, _) => labels.extend(&automaton.name),
                _ => {}
            }
        }
        let mut seen = Map::default();
        for name in labels {
            let local = self.frame.names.get(&name.text).map(|binding| binding.span);
            if let Some(first) = seen.insert(&*name.text, name.span).or(local) {
                self.report(declared_twice(name, first, "in this scope"));
                self.frame.is_broken = true;
            }
        }
    }

    fn equation(&mut self, equation: &'t syntax::Equation) {
        let resolved = match equation {
            syntax::Equation::Define(lhs, value) => {
                let mut targets = Vec::with_capacity(lhs.items.len());
                for item in &lhs.items {
                    targets.push(match item {
                        LhsItem::Var(name) => (self.target(name), name.span),
                        LhsItem::Ignored(span) => (Target::Discard, *span),
                    });
                }
                Equation::Define { targets, open: lhs.rest, value: self.term(*value) }
            }
            syntax::Equation::Emit(names, condition) => {
                let emitted = names.iter().filter_map(|name| Some((self.emitted(name)?, name.span))).collect();
                Equation::Emit(emitted, condition.map(|condition| self.term(condition)))
            }
            syntax::Equation::Contract(kind, name, holds) => {
                let holds = self.assuming(*kind == ContractKind::Assume, *holds);
                Equation::Contract(*kind, name.clone(), holds)
            }
            syntax::Equation::Block(block, returns) => return self.block(block, returns),
            syntax::Equation::Automaton(automaton, returns) => return self.automaton(automaton, returns),
        };
        self.frame.push(resolved);
    }

    fn target(&mut self, name: &'t Name) -> Target {
        match self.assignable(name) {
            Some(local) if self.define(local, name.span) => Target::Local(local),
            Some(_) => Target::Error,
            None => {
                match self.frame.guess {
                    Some(meant) => self.frame.may_define(meant, name.span),
                    // A branch or a state would seem to leave out whichever flow was meant.
                    None => self.frame.is_broken |= self.frame.scope() != ScopeId::TOP,
                }
                Target::Error
            }
        }
    }

    fn emitted(&mut self, name: &'t Name) -> Option<LocalId> {
        let local = if self.is_swan() {
            let local = self.assignable(name);
            if let Some(meant) = self.frame.guess {
                self.frame.facts[meant].is_excused = true;
            }
            local?
        } else if let Some(Meaning::Signal(signal)) = self.find_name(name, Wanted::Signal) {
            signal
        } else {
            if let Some((Meaning::Local(variable), _)) = self.peek(&name.text, Wanted::Signal) {
                self.frame.facts[variable].is_excused = true;
            }
            return None;
        };
        self.frame.facts[local].emitted.get_or_insert(name.span);
        Some(local)
    }

    fn block(&mut self, block: &'t syntax::Block, returns: &'t Returns) {
        let condition = self.term(block.condition);
        let id = self.open_block(condition, block.span);
        let mut defined = Union::default();
        match &block.branches {
            Branches::If(then, otherwise) => {
                for (value, text) in [(true, *then), (false, *otherwise)] {
                    let pattern = Pattern { kind: PatternKind::Branch(value), span: self.tree.scopes[text].span };
                    self.enter_branch(id, pattern);
                    self.scope_contents(text, |_| {});
                    defined.extend(self.leave());
                }
            }
            Branches::Match(branches) => {
                for (position, (pattern, text)) in branches.iter().enumerate() {
                    let resolved = self.pattern(pattern);
                    let is_known = matches!(resolved.kind, PatternKind::Case(..));
                    self.enter_branch(id, resolved);
                    if let syntax::PatternKind::Variant(variant) = &pattern.kind
                        && let PayloadPattern::Captured(name) = &variant.payload
                    {
                        self.capture(name, is_known.then_some((id, position as u32)));
                    }
                    self.scope_contents(*text, |_| {});
                    defined.extend(self.leave());
                }
            }
        }
        self.check_returns(returns, &defined, "block");
        self.close_block(id, &defined);
    }

    /// Declares the variable of a pattern, from the given branch of a block unless the pattern is wrong.
    fn capture(&mut self, name: &'t Name, branch: Option<(BlockId, u32)>) {
        let local = self.frame.add(name.clone(), LocalType::Flow, Role::Defined);
        self.bind(name, Meaning::Capture(local));
        self.frame.facts[local].is_excused = true;
        if let Some((block, position)) = branch {
            self.define(local, name.span);
            self.frame.push(Equation::Capture(local, block, position));
        }
    }

    pub(super) fn open_block(&mut self, condition: TermId, span: Span) -> BlockId {
        let block = Block { scope: self.frame.scope(), condition, branches: Vec::new(), defines: Vec::new(), span };
        self.frame.body.blocks.push(block)
    }

    pub(super) fn enter_branch(&mut self, block: BlockId, pattern: Pattern) -> ScopeId {
        let position = self.frame.body.blocks[block].branches.len() as u32;
        let scope = self.frame.enter(ScopeKind::Branch(block, position), pattern.span);
        self.frame.body.blocks[block].branches.push((pattern, scope));
        scope
    }

    pub(super) fn close_block(&mut self, block: BlockId, defined: &Union) {
        self.define_all(defined);
        self.frame.body.blocks[block].defines = defined.locals();
        self.frame.push(Equation::Block(block));
    }

    /// Records that a block or an automaton of the current scope defines these variables.
    pub(super) fn define_all(&mut self, defined: &Union) {
        for &(local, span) in &defined.list {
            self.frame.is_broken |= !self.define(local, span);
        }
    }

    /// Compares what a block or an automaton defines with what it says it does.
    pub(super) fn check_returns(&mut self, returns: &'t Returns, defined: &Union, noun: &str) {
        let (mut listed, mut complete) = (Set::default(), !returns.open);
        let refusal = |span, message: String| Diagnostic::new(codes::RETURNS_DIFFER, span, message);
        for name in &returns.names {
            let text = &name.text;
            let Some(local) = self.assignable(name) else {
                complete = false;
                continue;
            };
            if !listed.insert(local) {
                self.report(refusal(name.span, format!("`{text}` is listed twice")).help("list it once"));
            } else if defined.place(local).is_none() && self.frame.facts[local].emitted.is_none() {
                if !self.frame.facts[local].is_excused {
                    let error = refusal(name.span, format!("this {noun} lists `{text}`, but has no equation for it"));
                    self.report(error.help(format!("define `{text}` inside the {noun}, or take it off the list")));
                }
                self.frame.may_define(local, name.span);
            }
        }
        for &(local, span) in defined.list.iter().filter(|(local, _)| complete && !listed.contains(local)) {
            let text = &self.frame.body.locals[local].name.text;
            let shortcut = if self.is_swan() { "leave the list out" } else { "end the list with `..`" };
            let error = refusal(returns.span, format!("this {noun} defines `{text}`, but does not list it"))
                .related(span, "defined here")
                .help(format!("add `{text}` to the list, or {shortcut}"));
            self.report(error);
        }
    }
}
