//! Nodes and functions: their signatures, their type variables, and the warnings about their variables.

use super::globals::{Source, Symbol, declared_twice};
use super::locals::{Frame, Meaning};
use super::lookup::Wanted;
use super::modules::{differs, listed};
use super::suggest::closest;
use super::{LocalId, Operator, Promise, Resolver, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Decl, OperatorId, Role, ScopeKind, Status};
use crate::source::Name;
use crate::syntax::tree::{self as syntax, DeclKind};

impl<'t> Resolver<'t, '_> {
    pub(super) fn operator(&mut self, id: OperatorId, source: Source<'t>, decl: Decl) -> Operator {
        let DeclKind::Operator(text) = &source.decl.kind else { unreachable!("an operator is declared as one") };
        let errors = self.diagnostics.errors();
        let imported = !text.broken && self.is_imported(source.decl, text.body.is_some(), "body");
        let body = text.body.filter(|_| !text.broken);
        let specializes = text.specializes.iter().filter_map(|path| {
            let generic = self.unrecorded(|this| this.find(path, Wanted::Operator));
            let Some(Meaning::Global(Symbol::Operator(generic))) = generic else { return None };
            Some((generic, path.span()))
        });
        let specializes = specializes.collect();

        self.frame.enter(ScopeKind::Top, decl.name.span);
        let (inputs, outputs) = self.signature(text);
        let promises = source.promise.map(|promise| self.promises(promise, source.decl, &inputs, &outputs));
        match body {
            Some(body) => self.scope_contents(body, |this| this.resolve_clauses(&text.outputs, &outputs)),
            None => self.resolve_clauses(&text.outputs, &outputs),
        }
        self.check_type_variables();
        if body.is_some() {
            self.leave();
        }
        if text.broken_signature {
            self.frame.unknown.clear();
        }
        self.report_unknown_names();
        if body.is_some() && errors == self.diagnostics.errors() {
            self.warn_of_unused();
        } else {
            self.frame.warnings.clear();
        }

        let frame = std::mem::take(&mut self.frame);
        self.uses.warnings.extend(frame.warnings.into_iter().map(|warning| (id, warning)));
        Operator {
            decl,
            dialect: source.site.dialect,
            is_node: text.is_node,
            inline: text.inline,
            type_params: frame.type_params,
            size_params: text.sizes.clone(),
            inputs,
            outputs,
            promises: promises.unwrap_or_default(),
            sensors: Vec::new(),
            specializes,
            specializations: Vec::new(),
            status: match body {
                _ if frame.is_broken => Status::Broken,
                Some(_) => Status::Defined,
                None if imported => Status::Imported,
                None => Status::Broken,
            },
            body: frame.body,
        }
    }

    /// Declares the parameters. The outputs come last, since the inputs must not see them.
    fn signature(&mut self, text: &'t syntax::Operator) -> (Vec<LocalId>, Vec<LocalId>) {
        for (position, size) in text.sizes.iter().enumerate() {
            self.bind(size, Meaning::Size(position as u32));
        }
        let inputs = self.declare(&text.inputs, Role::Input);
        self.frame.declares_types = true;
        self.resolve_types(&text.inputs, &inputs);
        self.frame.declares_types = text.broken_signature;
        self.resolve_clauses(&text.inputs, &inputs);
        let outputs = self.declare(&text.outputs, Role::Defined);
        outputs.iter().for_each(|&output| self.frame.facts[output].is_output = true);
        self.resolve_types(&text.outputs, &outputs);
        for (name, kind) in &text.constraints {
            if let Some(position) = self.type_variable(name) {
                self.frame.type_params[position as usize].1.push((*kind, name.span));
            }
        }
        (inputs, outputs)
    }

    /// The types and defaults that the interface gives to the parameters.
    fn promises(
        &mut self,
        promise: &'t syntax::Decl,
        decl: &syntax::Decl,
        inputs: &[LocalId],
        outputs: &[LocalId],
    ) -> Vec<Promise> {
        let DeclKind::Operator(text) = &promise.kind else { return Vec::new() };
        if !self.agrees(promise, decl) {
            return Vec::new();
        }
        let variables = |frame: &Frame| listed(frame.type_params.iter().map(|(name, _)| format!("'{}", name.text)));
        let (here, defined) = (variables(&self.frame), std::mem::take(&mut self.frame.type_params));
        (self.site.in_interface, self.frame.declares_types) = (true, true);
        let vars = text.inputs.iter().zip(inputs).chain(text.outputs.iter().zip(outputs));
        let promises = vars.filter_map(|(var, &local)| {
            let default = var.default.filter(|_| inputs.contains(&local)).map(|default| self.term(default));
            Some(Promise { local, ty: self.type_term(var.ty?), default })
        });
        let promises = promises.collect();
        (self.site.in_interface, self.frame.declares_types) = (false, false);
        let there = variables(&self.frame);
        self.frame.type_params = defined;
        if here != there {
            self.report(differs(decl, promise, "the type variables", &here, &there));
            return Vec::new();
        }
        promises
    }

    /// The position of a type variable of the operator.
    pub(super) fn type_variable(&mut self, name: &'t Name) -> Option<u32> {
        let (text, frame) = (&*name.text, &mut self.frame);
        if let Some(position) = frame.type_params.iter().position(|(known, _)| *known.text == *text) {
            return Some(position as u32);
        }
        if frame.declares_types {
            frame.type_params.push((name.clone(), Vec::new()));
            return Some(frame.type_params.len() as u32 - 1);
        }
        let (message, help) = if !frame.in_operator() {
            (
                format!("the type variable `'{text}` is used outside an operator"),
                "only an operator can be generic".into(),
            )
        } else if frame.stray_types.contains(&text) {
            return None;
        } else {
            frame.stray_types.push(text);
            let help = match closest(text, frame.type_params.iter().map(|(known, _)| &*known.text)) {
                Some(similar) => format!("did you mean `'{similar}`?"),
                None => format!("a call finds `'{text}` from its arguments: use it in the type of an input"),
            };
            (format!("the type variable `'{text}` occurs in no input"), help)
        };
        self.report(Diagnostic::new(codes::UNKNOWN_TYPE_VARIABLE, name.span, message).help(help));
        None
    }

    /// In Scade 6, type variables share the names of the operator's own scope.
    fn check_type_variables(&mut self) {
        if self.is_swan() {
            return;
        }
        for (name, _) in &self.frame.type_params {
            if let Some(binding) = self.frame.names.get(&name.text) {
                let error = declared_twice(name, binding.span, "in this operator, once as a type variable");
                self.diagnostics.report(error);
            }
        }
    }

    fn warn_of_unused(&mut self) {
        let frame = &mut self.frame;
        for (id, local) in frame.body.locals.iter() {
            let (facts, text) = (&frame.facts[id], &local.name.text);
            let unsent = facts.is_signal && facts.emitted.is_none();
            if facts.readers.is_some() && !unsent
                || facts.is_output
                || local.is_probe
                || local.is_synthetic
                || text.starts_with('_')
            {
                continue;
            }
            let (code, message) = match local.role {
                _ if unsent => (codes::UNUSED_SIGNAL, format!("the signal `{text}` is never emitted")),
                _ if facts.is_signal => (codes::UNUSED_SIGNAL, format!("the signal `{text}` is never tested")),
                Role::Input => (codes::UNUSED_INPUT, format!("the input `{text}` is never used")),
                _ => (codes::UNUSED_LOCAL, format!("the variable `{text}` is never used")),
            };
            let help = format!("remove it, or name it `_{text}` if this is intended");
            frame.warnings.push(Diagnostic::new(code, local.name.span, message).help(help));
        }
    }
}
