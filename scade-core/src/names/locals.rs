//! The names inside one operator: their scopes, and the rule that each flow has one definition.

use super::declarations::set_apart;
use super::globals::{Symbol, declared_twice};
use super::lookup::Wanted;
use super::{Body, Equation, Local, LocalId, LocalType, Resolver, Scope, Target, TermId, TypeTermKind, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Attributes, Kind, Role, ScopeId, ScopeKind, Type};
use crate::source::{Name, Span};
use crate::syntax::tree::{self as syntax, Var};
use crate::util::{Arena, Map};

/// What a name stands for.
#[derive(Clone, Copy)]
pub enum Meaning {
    Local(LocalId),
    Capture(LocalId),
    Signal(LocalId),
    Size(u32),
    Contract,
    Global(Symbol),
    /// Reported as declared twice; its uses are silent errors.
    Ambiguous,
}

/// A local name.
pub struct Binding<'t> {
    text: &'t str,
    pub meaning: Meaning,
    pub span: Span,
    /// The position of the binding that it hides.
    hides: Option<usize>,
}

/// The local names in scope, as a stack of levels.
#[derive(Default)]
pub struct Names<'t> {
    bindings: Vec<Binding<'t>>,
    innermost: Map<&'t str, usize>,
    /// Where each level but the first starts.
    levels: Vec<usize>,
}

impl<'t> Names<'t> {
    pub fn get(&self, text: &str) -> Option<&Binding<'t>> {
        match self.innermost.get(text) {
            Some(&position) => Some(&self.bindings.as_slice()[position]),
            None => None,
        }
    }

    pub fn visible(&self) -> impl Iterator<Item = (&'t str, Meaning)> {
        self.bindings.iter().map(|binding| (binding.text, binding.meaning))
    }

    pub fn open_level(&mut self) {
        self.levels.push(self.bindings.len());
    }

    pub fn close_level(&mut self) {
        let start = self.levels.pop().unwrap_or(0);
        for binding in self.bindings.drain(start..).rev() {
            match binding.hides {
                Some(hidden) => self.innermost.insert(binding.text, hidden),
                None => self.innermost.remove(binding.text),
            };
        }
    }

    /// Binds a name. If this level has it already, gives that binding's meaning and place.
    fn bind(&mut self, name: &'t Name, meaning: Meaning) -> Option<(Meaning, Span)> {
        let hides = self.innermost.insert(&name.text, self.bindings.len());
        let rival = match hides {
            Some(hidden) if hidden >= self.levels.last().copied().unwrap_or(0) => {
                Some((self.bindings[hidden].meaning, self.bindings[hidden].span))
            }
            _ => None,
        };
        let meaning = if rival.is_some() { Meaning::Ambiguous } else { meaning };
        self.bindings.push(Binding { text: &name.text, meaning, span: name.span, hides });
        rival
    }
}

/// What the analysis has found out about a variable.
#[derive(Default)]
pub struct Facts {
    pub is_output: bool,
    pub is_signal: bool,
    /// The first and the last of the scopes that read it.
    pub readers: Option<(ScopeId, ScopeId)>,
    /// Whether an error has been reported that may explain why it has no definition.
    pub is_excused: bool,
    /// Its definition in the scope that declares it.
    pub defined: Option<Span>,
    /// Its first definition in any scope.
    pub assigned: Option<Span>,
    pub emitted: Option<Span>,
}

/// Variables that something defines, each with the place where it does.
pub type Defined = Vec<(LocalId, Span)>;

/// What a scope that is being resolved has met so far.
#[derive(Default)]
struct Pending {
    declared: Vec<LocalId>,
    /// The variables of outer scopes that it defines.
    outer: Defined,
    /// The variables that its misspelt left-hand sides probably meant.
    guessed: Defined,
}

/// The state of the analysis inside one operator. Outside any, it has no scope.
#[derive(Default)]
pub struct Frame<'t> {
    pub body: Body,
    pub facts: Arena<LocalId, Facts>,
    pub names: Names<'t>,
    pub type_params: Vec<(Name, Vec<(Kind, Span)>)>,
    /// Whether a new type variable is being declared by its use, as in the type of an input.
    pub declares_types: bool,
    /// The type variables that have been reported as unknown.
    pub stray_types: Vec<&'t str>,
    /// The scopes being resolved, innermost last.
    open: Vec<(ScopeId, Pending)>,
    /// The definitions of variables in scopes that do not declare them.
    nested: Map<(ScopeId, LocalId), Span>,
    /// The scope of the innermost anonymous operator. Flows declared before it cannot be defined.
    pub barrier: Option<ScopeId>,
    /// Whether a flow read now is read by an `assume`, in the current cycle.
    pub assuming: bool,
    pub is_broken: bool,
    /// Errors for unknown names, held until it is known whether another scope declares them.
    pub unknown: Vec<(&'t str, Diagnostic)>,
    /// The variable that the latest unknown name resembles.
    pub guess: Option<LocalId>,
    pub warnings: Vec<Diagnostic>,
}

impl Frame<'_> {
    pub fn in_operator(&self) -> bool {
        !self.open.is_empty()
    }

    /// The scope being resolved.
    pub fn scope(&self) -> ScopeId {
        self.open.last().map_or(ScopeId::TOP, |(scope, _)| *scope)
    }

    fn pending(&mut self) -> &mut Pending {
        &mut self.open.last_mut().expect("variables exist only in operators").1
    }

    /// Opens a scope inside the current one, with a level of names.
    pub fn enter(&mut self, kind: ScopeKind, span: Span) -> ScopeId {
        let scope = self.body.scopes.push(Scope { parent: self.scope(), kind, equations: Vec::new(), span });
        self.open.push((scope, Pending::default()));
        self.names.open_level();
        scope
    }

    pub fn push(&mut self, equation: Equation) {
        let scope = self.scope();
        self.body.scopes[scope].equations.push(equation);
    }

    /// Adds a variable to the current scope, without binding its name.
    pub fn add(&mut self, name: Name, ty: LocalType, role: Role) -> LocalId {
        let local = self.body.locals.push(Local {
            name,
            attributes: Attributes::default(),
            ty,
            scope: self.scope(),
            role,
            is_clock: false,
            is_probe: false,
            is_synthetic: false,
            when: None,
            default: None,
            last: None,
        });
        self.facts.push(Facts::default());
        self.pending().declared.push(local);
        local
    }

    /// Adds a variable that the text does not declare.
    pub fn synthetic(&mut self, text: &str, span: Span, ty: LocalType, role: Role) -> LocalId {
        let local = self.add(Name { text: text.into(), span }, ty, role);
        self.body.locals[local].is_synthetic = true;
        local
    }

    /// Where the current scope defines `local`.
    pub fn definition(&self, local: LocalId) -> Option<Span> {
        let scope = self.scope();
        if self.body.locals[local].scope == scope {
            return self.facts[local].defined;
        }
        self.nested.get(&(scope, local)).copied()
    }

    /// Notes that `reader` reads `local`.
    pub fn note_read(&mut self, local: LocalId, reader: ScopeId) {
        let readers = &mut self.facts[local].readers;
        *readers = Some(match *readers {
            Some((first, last)) => (first.min(reader), last.max(reader)),
            None => (reader, reader),
        });
    }

    /// Notes that the current scope may have meant to define `local`.
    pub fn may_define(&mut self, local: LocalId, span: Span) {
        self.pending().guessed.push((local, span));
    }

    /// Whether the current scope is allowed to define `local`.
    pub fn can_define(&self, local: LocalId) -> bool {
        let local = &self.body.locals[local];
        !matches!(local.role, Role::Input) && self.barrier.is_none_or(|barrier| local.scope >= barrier)
    }
}

impl<'t> Resolver<'t, '_> {
    /// Binds a name in the current level, or reports that it is there already.
    pub(super) fn bind(&mut self, name: &'t Name, meaning: Meaning) {
        let Some((rival, first)) = self.frame.names.bind(name, meaning) else { return };
        self.report(declared_twice(name, first, "in this scope"));
        for meaning in [rival, meaning] {
            if let Meaning::Local(local) = meaning {
                self.frame.facts[local].is_excused = true;
            }
        }
        if let Meaning::Local(local) = meaning {
            self.frame.body.locals[local].name = set_apart(name, local.index());
        }
    }

    /// Declares variables in the current scope. What their declarations say is resolved later.
    pub(super) fn declare(&mut self, vars: &'t [Var], role: Role) -> Vec<LocalId> {
        let mut locals = Vec::with_capacity(vars.len());
        for var in vars {
            let id =
                self.frame.add(var.name.clone(), if var.is_wire { LocalType::Group } else { LocalType::Flow }, role);
            let local = &mut self.frame.body.locals[id];
            local.attributes = var.attributes.clone();
            (local.is_clock, local.is_probe, local.is_synthetic) = (var.is_clock, var.is_probe, var.is_wire);
            self.bind(&var.name, Meaning::Local(id));
            locals.push(id);
        }
        locals
    }

    pub(super) fn declare_signal(&mut self, name: &'t Name) {
        let ty = self.push_type(TypeTermKind::Plain(Type::Bool), name.span);
        let signal = self.frame.add(name.clone(), LocalType::Declared(ty), Role::Emitted);
        self.frame.facts[signal].is_signal = true;
        self.bind(name, Meaning::Signal(signal));
    }

    pub(super) fn resolve_types(&mut self, vars: &'t [Var], locals: &[LocalId]) {
        let mut shared: Option<(syntax::TypeId, LocalType)> = None;
        for (var, &local) in vars.iter().zip(locals) {
            let Some(written) = var.ty else { continue };
            let ty = match shared {
                Some((previous, ty)) if previous == written => ty,
                _ => LocalType::Declared(self.type_term(written)),
            };
            shared = Some((written, ty));
            self.frame.body.locals[local].ty = ty;
        }
    }

    /// Resolves the `when`, `default` and `last` of variables.
    pub(super) fn resolve_clauses(&mut self, vars: &'t [Var], locals: &[LocalId]) {
        for (var, &local) in vars.iter().zip(locals) {
            if let Some(when) = &var.when {
                let when = self.clock(when);
                self.frame.is_broken |= when.is_none();
                self.frame.body.locals[local].when = when;
            }
            if let Some(default) = var.default {
                self.frame.body.locals[local].default = Some(self.term(default));
            }
            if let Some(last) = var.last {
                self.frame.body.locals[local].last = Some(self.term(last));
            }
        }
    }

    /// The variable that `name` stands for on the left of `=`, or in `emit` or `returns`.
    pub(super) fn assignable(&mut self, name: &'t Name) -> Option<LocalId> {
        self.frame.guess = None;
        let meaning = self.find_name(name, Wanted::Variable)?;
        let (Meaning::Local(local) | Meaning::Capture(local)) = meaning else { return None };
        if self.frame.can_define(local) && matches!(meaning, Meaning::Local(_)) {
            return Some(local);
        }
        self.not_definable(name, meaning, local);
        None
    }

    fn not_definable(&mut self, name: &Name, meaning: Meaning, local: LocalId) {
        let (text, declared) = (&name.text, &self.frame.body.locals[local]);
        let (message, help) = if declared.role == Role::Input || matches!(meaning, Meaning::Capture(_)) {
            let message = format!("`{text}` is {}, so it cannot be defined here", self.describe(meaning));
            (message, "give the new value a name of its own, declared with `var`")
        } else {
            let message = format!("`{text}` cannot be defined inside an anonymous operator or a `forward`");
            (message, "return the value, and define the flow outside")
        };
        let error = Diagnostic::new(codes::NOT_DEFINABLE, name.span, message);
        self.report(error.related(declared.name.span, "declared here").help(help));
        self.frame.facts[local].is_excused = true;
    }

    /// Records that the current scope defines `local`. False, and reported, if it does already.
    pub(super) fn define(&mut self, local: LocalId, span: Span) -> bool {
        if let Some(first) = self.frame.definition(local) {
            self.defined_twice(local, first, span, "", "a flow has one equation: choose between values with `if`");
            return false;
        }
        let (scope, facts) = (self.frame.scope(), &mut self.frame.facts[local]);
        facts.assigned.get_or_insert(span);
        if self.frame.body.locals[local].scope == scope {
            facts.defined = Some(span);
        } else {
            self.frame.nested.insert((scope, local), span);
            self.frame.pending().outer.push((local, span));
        }
        true
    }

    pub(super) fn defined_twice(&mut self, local: LocalId, first: Span, second: Span, how: &str, help: &str) {
        let message = format!("`{}` is defined twice{how}", self.frame.body.locals[local].name.text);
        let error = Diagnostic::new(codes::DEFINED_TWICE, first.max(second), message);
        self.report(error.related(first.min(second), "first defined here").help(help));
    }

    /// Adds the equation `local = value` to the current scope.
    pub(super) fn equate(&mut self, local: LocalId, value: TermId) {
        let span = self.model.terms[value].span;
        self.define(local, span);
        self.frame.push(Equation::Define { targets: vec![(Target::Local(local), span)], open: false, value });
    }

    /// Closes the current scope, and gives the variables of outer scopes that it defines.
    pub(super) fn leave(&mut self) -> Defined {
        for (local, span) in std::mem::take(&mut self.frame.pending().guessed) {
            if self.frame.can_define(local) && self.frame.definition(local).is_none() {
                self.define_as_error(local, span);
            }
        }
        for local in std::mem::take(&mut self.frame.pending().declared) {
            self.check_definition(local);
        }
        self.frame.names.close_level();
        self.frame.open.pop().map(|(_, pending)| pending.outer).unwrap_or_default()
    }

    fn define_as_error(&mut self, local: LocalId, span: Span) {
        if self.frame.facts[local].emitted.is_none() {
            let value = self.error_term(span);
            self.equate(local, value);
        }
    }

    fn check_definition(&mut self, id: LocalId) {
        let (local, facts) = (&mut self.frame.body.locals[id], &self.frame.facts[id]);
        match (local.role, facts.emitted, facts.assigned) {
            (Role::Defined, Some(emitted), Some(assigned)) => {
                self.frame.is_broken = true;
                let help = "either emit it everywhere, or give it equations everywhere";
                self.defined_twice(id, emitted, assigned, ", by `emit` and by an equation", help);
            }
            (Role::Defined, Some(_), None) => local.role = Role::Emitted,
            (Role::Defined, None, _) if facts.defined.is_none() => {
                let Name { text, span } = local.name.clone();
                if !facts.is_excused {
                    let noun = if facts.is_output { "output" } else { "variable" };
                    let error =
                        Diagnostic::new(codes::NEVER_DEFINED, span, format!("the {noun} `{text}` is never defined"));
                    self.report(error.help(format!("give it an equation, `{text} = ..;`, or remove it")));
                }
                self.define_as_error(id, span);
            }
            _ => {}
        }
    }

    /// Reports the unknown names met so far, saying which are only out of scope.
    pub(super) fn report_unknown_names(&mut self) {
        if self.frame.unknown.is_empty() {
            return;
        }
        let locals = self.frame.body.locals.iter().filter(|(_, local)| !local.is_synthetic);
        let declared: Map<&str, LocalId> = locals.rev().map(|(id, local)| (&*local.name.text, id)).collect();
        for (text, mut error) in std::mem::take(&mut self.frame.unknown) {
            if let Some(&id) = declared.get(text) {
                let local = &self.frame.body.locals[id];
                error.message = format!("`{text}` is not in scope here");
                error = error.related(local.name.span, "declared here").help(
                    match self.frame.body.scopes[local.scope].kind {
                        ScopeKind::Top => "the declaration of an input sees only inputs, and types see no locals",
                        ScopeKind::State(..) => {
                            "only a state's body and its `until` see its locals: declare this one outside the automaton"
                        }
                        _ => "declare it in a scope that holds both places",
                    },
                );
            }
            self.diagnostics.report(error);
        }
    }
}
