//! Applications and operator expressions.

use super::globals::Symbol;
use super::locals::Meaning;
use super::lookup::Wanted;
use super::{
    Activation, Anonymous, Apply, Callee, CalleeKind, Iteration, IteratorForm, LocalType, Primitive, Resolver, TermId,
    TermKind, TypeTermId, TypeTermKind, codes,
};
use crate::diagnostics::Diagnostic;
use crate::program::{ApplyId, Role, ScopeId, ScopeKind, Sharing};
use crate::source::Span;
use crate::syntax::tree::{self as syntax, CalleeId, DeclKind, ExprKind, Family, GroupItem, Infix, Key, Path, Prefix};
use crate::util::{Map, deep};

impl<'t> Resolver<'t, '_> {
    pub(super) fn apply(&mut self, callee: CalleeId, args: &'t [GroupItem], span: Span) -> TermKind {
        if let Some(cast) = self.cast_call(callee, args) {
            return cast;
        }
        let id = self.reserve_apply(span);
        let wired = self.tree.wired_outputs.get(&callee);
        let callee = self.callee(callee, id, self.frame.scope());
        let declared = self.declared(&callee);
        if let (Some(wired), Some(declared)) = (wired, declared) {
            self.check_wired_outputs(wired, &declared.outputs);
        }
        let list = self.list_of(args, declared.map(|declared| declared.inputs.as_slice()));
        let args = self.push_term(list, Span { start: callee.span.end.clamp(span.start, span.end), ..span });
        self.frame.body.applies[id] = Apply { callee, args };
        TermKind::Apply(id)
    }

    /// Takes the index of an application, which the scopes inside it need before it is complete.
    pub(super) fn reserve_apply(&mut self, span: Span) -> ApplyId {
        let callee = Callee { kind: CalleeKind::Error, sizes: Vec::new(), span };
        self.frame.body.applies.push(Apply { callee, args: TermId::new(0) })
    }

    /// An application in a constant or a type, where only a cast is allowed.
    pub(super) fn outside_operators(&mut self, kind: &'t ExprKind) -> TermKind {
        let ExprKind::Apply(callee, args) = kind else { return TermKind::Call };
        if let Some(cast) = self.cast_call(*callee, args) {
            return cast;
        }
        match &self.tree.callees[*callee].kind {
            syntax::CalleeKind::Named(path, _)
                if self.unrecorded(|this| this.find(path, Wanted::Operator)).is_none() =>
            {
                TermKind::Error(Vec::new())
            }
            _ => TermKind::Call,
        }
    }

    /// `int(x)` or `real(x)`.
    fn cast_call(&mut self, callee: CalleeId, args: &[GroupItem]) -> Option<TermKind> {
        let (syntax::CalleeKind::Named(path, _), [arg]) = (&self.tree.callees[callee].kind, args) else { return None };
        let ty = self.cast_type(path)?;
        Some(TermKind::Cast(self.term(arg.value), ty))
    }

    fn cast_type(&mut self, path: &Path) -> Option<TypeTermId> {
        let text = &*path.name.text;
        if !matches!(text, "int" | "real") || !path.prefix.is_empty() || self.global(text).is_some() {
            return None;
        }
        let ty = self.legacy_type(text)?;
        Some(self.push_type(TypeTermKind::Plain(ty), path.name.span))
    }

    /// Reports an output of a block that starts one wire by its position, and another by its name.
    fn check_wired_outputs(&mut self, wired: &[Key], outputs: &[syntax::Var]) {
        let label = |key: &Key| match key {
            Key::Label(name) => Some((name.text.clone(), name.span)),
            Key::Position(..) => None,
        };
        let labels: Map<_, _> = wired.iter().filter_map(label).collect();
        for key in wired {
            if let Key::Position(position, span) = *key
                && let Some(output) = outputs.get((position as usize).wrapping_sub(1))
                && let Some(&named) = labels.get(&output.name.text)
            {
                let message = format!("the output `{}` starts two wires", output.name.text);
                let error = Diagnostic::new(codes::BAD_WIRING, span.max(named), message)
                    .related(span.min(named), "the other wire is here");
                self.report(error.help("give one wire several targets"));
            }
        }
    }

    fn declared(&self, callee: &Callee) -> Option<&'t syntax::Operator> {
        let mut callee = callee;
        while let CalleeKind::Activate(inner, _) | CalleeKind::Restart(inner, _) = &callee.kind {
            callee = inner;
        }
        let CalleeKind::Named(operator) = callee.kind else { return None };
        let DeclKind::Operator(text) = &self.globals.operators[operator].decl.kind else { return None };
        Some(text)
    }

    /// Resolves an operator expression. The scopes of its anonymous operators go under `parent`.
    fn callee(&mut self, id: CalleeId, apply: ApplyId, parent: ScopeId) -> Callee {
        let text = &self.tree.callees[id];
        let sizes = match &text.kind {
            syntax::CalleeKind::Named(_, sizes) => self.terms(sizes),
            syntax::CalleeKind::Pack(length, count) => self.terms(&[*length, *count]),
            syntax::CalleeKind::Iterate(_, iteration) => self.terms(&[iteration.size]),
            _ => Vec::new(),
        };
        Callee { kind: deep(|| self.callee_kind(text, apply, parent)), sizes, span: text.span }
    }

    fn callee_kind(&mut self, text: &'t syntax::Callee, apply: ApplyId, parent: ScopeId) -> CalleeKind {
        use syntax::CalleeKind as S;
        let inner = |this: &mut Self, id: &CalleeId| Box::new(this.callee(*id, apply, parent));
        let primitive = match &text.kind {
            S::Named(path, _) => return self.named_callee(path),
            S::Prefix(Prefix::Unary(op)) => Primitive::Unary(*op),
            S::Prefix(Prefix::Plus) => Primitive::Plus,
            S::Prefix(Prefix::Reverse) => Primitive::Reverse,
            S::Infix(Infix::Binary(op)) => Primitive::Binary(*op),
            S::Infix(Infix::IntDiv) => Primitive::IntDiv,
            S::Infix(Infix::Times) => Primitive::Times,
            S::Infix(Infix::Concat) => Primitive::Concat,
            S::Nary(Infix::Binary(op)) => Primitive::Nary(*op),
            S::Nary(Infix::Concat) => Primitive::NaryConcat,
            S::Prefix(_) | S::Infix(_) | S::Nary(_) => {
                let error = Diagnostic::new(codes::WRONG_KIND, text.span, "this operator has no prefix form");
                self.report(error.help("declare a node that applies it"));
                return CalleeKind::Error;
            }
            S::Make(ty) => Primitive::Make(self.type_at(ty)),
            S::Unmake(ty) => Primitive::Flatten(self.type_at(ty)),
            S::Transpose(a, b) => Primitive::Transpose(*a, *b),
            S::Pack(..) => Primitive::Pack,
            S::Flatten => Primitive::FlattenRows,
            S::Iterate(id, iteration) => return CalleeKind::Iterate(inner(self, id), self.iteration(iteration)),
            S::ActivateClock(id, clock) => {
                let (inner, clock) = (inner(self, id), self.clock(clock));
                self.frame.is_broken |= clock.is_none();
                return clock.map_or(CalleeKind::Error, |clock| CalleeKind::Activate(inner, Activation::Clock(clock)));
            }
            S::ActivateDefault(id, condition, values) => {
                return CalleeKind::Activate(
                    inner(self, id),
                    Activation::Default(self.term(*condition), self.term(*values)),
                );
            }
            S::ActivateHold(id, condition, values) => {
                return CalleeKind::Activate(
                    inner(self, id),
                    Activation::Hold(self.term(*condition), self.term(*values)),
                );
            }
            S::Restart(id, condition) => return CalleeKind::Restart(inner(self, id), self.term(*condition)),
            S::Partial(id, items) => return self.partial(*id, items, text.span, apply, parent),
            S::Anonymous(operator) => return CalleeKind::Anonymous(self.anonymous(operator, text.span, apply, parent)),
        };
        CalleeKind::Primitive(primitive)
    }

    fn named_callee(&mut self, path: &'t Path) -> CalleeKind {
        if let Some(ty) = self.cast_type(path) {
            return CalleeKind::Primitive(Primitive::Cast(ty));
        }
        let Some(Meaning::Global(Symbol::Operator(id))) = self.find(path, Wanted::Operator) else {
            return CalleeKind::Error;
        };
        match &self.globals.operators[id].decl.kind {
            DeclKind::Operator(text) if !text.broken_signature => CalleeKind::Named(id),
            _ => CalleeKind::Error,
        }
    }

    fn iteration(&mut self, text: &syntax::Iteration) -> Iteration {
        let form = match text.family {
            Family::Map => IteratorForm::Map,
            Family::Fold => IteratorForm::Fold,
            Family::MapFold(accumulators) => IteratorForm::MapFold(accumulators.unwrap_or(1)),
        };
        let partial = text.condition.map(|condition| (self.term(condition), text.default.map(|list| self.term(list))));
        Iteration { form, indexed: text.indexed, partial, sharing: Sharing::PerIndex }
    }

    fn partial(
        &mut self,
        inner: CalleeId,
        items: &'t [Option<GroupItem>],
        span: Span,
        apply: ApplyId,
        parent: ScopeId,
    ) -> CalleeKind {
        let scope = self.frame.enter(ScopeKind::Anonymous(apply), span);
        self.leave();
        self.frame.body.scopes[scope].parent = parent;
        let inner = Box::new(self.callee(inner, apply, scope));
        let fixed = items.iter().map(|item| match item {
            Some(GroupItem { key: Some(Key::Label(label)), value }) => (Some(label.clone()), Some(self.term(*value))),
            Some(item) => (None, Some(self.term(item.value))),
            None => (None, None),
        });
        let fixed: Vec<_> = fixed.collect();
        if !self.labels_differ(fixed.iter().filter_map(|(label, _)| label.as_ref())) {
            self.frame.is_broken = true;
            return CalleeKind::Error;
        }
        CalleeKind::Partial(inner, fixed, scope)
    }

    /// Runs `fill` in the scope of a new anonymous operator, which may read but not define the flows around it.
    pub(super) fn in_anonymous<R>(
        &mut self,
        apply: ApplyId,
        span: Span,
        fill: impl FnOnce(&mut Self) -> R,
    ) -> (ScopeId, R) {
        let scope = self.frame.enter(ScopeKind::Anonymous(apply), span);
        let outer = self.frame.barrier.replace(scope);
        let result = fill(self);
        self.leave();
        self.frame.barrier = outer;
        (scope, result)
    }

    fn anonymous(&mut self, text: &'t syntax::Anonymous, span: Span, apply: ApplyId, parent: ScopeId) -> Anonymous {
        let (scope, (inputs, outputs)) = self.in_anonymous(apply, span, |this| {
            let inputs = this.declare(&text.inputs, Role::Input);
            this.resolve_types(&text.inputs, &inputs);
            this.resolve_clauses(&text.inputs, &inputs);
            let mut outputs = this.declare(&text.outputs, Role::Defined);
            outputs.iter().for_each(|&output| this.frame.facts[output].is_output = true);
            this.resolve_types(&text.outputs, &outputs);
            this.scope_contents(text.body, |this| this.resolve_clauses(&text.outputs, &outputs));
            if let Some(result) = text.result {
                let output =
                    this.frame.synthetic("result", this.tree.exprs[result].span, LocalType::Group, Role::Defined);
                let value = this.term(result);
                this.equate(output, value);
                outputs.push(output);
            }
            (inputs, outputs)
        });
        self.frame.body.scopes[scope].parent = parent;
        Anonymous { is_node: text.is_node, scope, inputs, outputs }
    }
}
