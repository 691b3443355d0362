//! Expressions, patterns and clock expressions.

use super::globals::{Symbol, cases_of};
use super::locals::Meaning;
use super::lookup::Wanted;
use super::{
    ClockTerm, Literal, LocalId, Pattern, PatternKind, Renaming, Resolver, Selector, Step, TermId, TermKind, codes,
};
use crate::clocks::codes::NOT_A_CLOCK;
use crate::diagnostics::Diagnostic;
use crate::program::{ScopeId, Size, Type, TypeId};
use crate::source::{Name, Span};
use crate::syntax::tree::{
    self as syntax, ExprId, ExprKind, GroupItem, Infix, IntSuffix, Key, Path, PayloadPattern, Prefix, Regroup,
};
use crate::util::deep;

impl<'t> Resolver<'t, '_> {
    pub(super) fn term(&mut self, id: ExprId) -> TermId {
        let expr = &self.tree.exprs[id];
        let kind = match &expr.kind {
            ExprKind::Literal(value) => TermKind::Literal(literal(value)),
            ExprKind::Path(path) => self.value(path),
            ExprKind::Infix(infix, _, left, right) => deep(|| self.infix(*infix, *left, *right)),
            other => deep(|| self.compound(other, expr.span)),
        };
        self.push_term(kind, expr.span)
    }

    /// Resolves an expression whose flows an `assume` reads in the current cycle, or does not.
    pub(super) fn assuming(&mut self, assuming: bool, id: ExprId) -> TermId {
        let outer = std::mem::replace(&mut self.frame.assuming, assuming);
        let term = self.term(id);
        self.frame.assuming = outer;
        term
    }

    fn delayed(&mut self, id: ExprId) -> TermId {
        self.assuming(false, id)
    }

    fn value(&mut self, path: &'t Path) -> TermKind {
        match self.find(path, Wanted::Value) {
            Some(Meaning::Local(local) | Meaning::Capture(local)) => {
                self.read(local, &path.name);
                TermKind::Local(local)
            }
            Some(Meaning::Size(position)) => TermKind::SizeParam(position),
            Some(Meaning::Global(Symbol::Constant(id))) => TermKind::Constant(id),
            Some(Meaning::Global(Symbol::Sensor(id))) => TermKind::Sensor(id),
            Some(Meaning::Global(Symbol::Case(ty, position))) => TermKind::Enumerator(ty, position, None),
            _ => TermKind::Error(Vec::new()),
        }
    }

    fn read(&mut self, local: LocalId, name: &Name) {
        self.frame.note_read(local, self.frame.scope());
        let facts = &self.frame.facts[local];
        if self.frame.assuming && facts.is_output && self.frame.body.locals[local].scope == ScopeId::TOP {
            let message = format!("an `assume` cannot read the current value of the output `{}`", name.text);
            let help = format!("state it as a `guarantee`, or read the previous value with `pre {}`", name.text);
            self.report(Diagnostic::new(codes::ASSUMES_OUTPUT, name.span, message).help(help));
        }
    }

    fn infix(&mut self, infix: Infix, left: ExprId, right: ExprId) -> TermKind {
        let left = self.term(left);
        match infix {
            Infix::Binary(op) => TermKind::Binary(op, left, self.term(right)),
            Infix::IntDiv => TermKind::IntDiv(left, self.term(right)),
            Infix::Arrow => TermKind::Arrow(left, self.term(right)),
            Infix::Times => TermKind::Times(left, self.term(right)),
            Infix::Concat => TermKind::Concat(left, self.term(right)),
            Infix::Pre => {
                let delayed = TermKind::Pre(self.delayed(right));
                TermKind::Arrow(left, self.push_term(delayed, self.tree.exprs[right].span))
            }
        }
    }

    fn compound(&mut self, kind: &'t ExprKind, span: Span) -> TermKind {
        use TermKind as T;
        match kind {
            ExprKind::Error | ExprKind::Literal(_) | ExprKind::Path(_) | ExprKind::Infix(..) => T::Error(Vec::new()),
            ExprKind::Signal(name) => match self.find_name(name, Wanted::Signal) {
                Some(Meaning::Signal(signal)) => {
                    self.read(signal, name);
                    T::Local(signal)
                }
                _ => T::Error(Vec::new()),
            },
            ExprKind::Last(name) => self.last(name).map_or(T::Error(Vec::new()), T::Last),
            ExprKind::Group(items) => self.list_of(items, None),
            ExprKind::Adapt(group, renamings) => self.adapt(*group, renamings),
            ExprKind::Regroup(Regroup::ByName, group) => T::Labelled(self.term(*group)),
            ExprKind::Regroup(Regroup::ByPosition, group) => T::Positional(self.term(*group)),
            ExprKind::Apply(..) | ExprKind::Forward(_) if !self.frame.in_operator() => self.outside_operators(kind),
            ExprKind::Apply(callee, args) => self.apply(*callee, args, span),
            ExprKind::Forward(forward) => self.forward(forward, span),

            ExprKind::Prefix(Prefix::Unary(op), operand) => T::Unary(*op, self.term(*operand)),
            ExprKind::Prefix(Prefix::InPlace, operand) => T::InPlace(self.term(*operand)),
            ExprKind::Prefix(Prefix::Plus, operand) => T::Plus(self.term(*operand)),
            ExprKind::Prefix(Prefix::Pre, operand) => T::Pre(self.delayed(*operand)),
            ExprKind::Prefix(Prefix::Reverse, operand) => T::Reverse(self.term(*operand)),
            ExprKind::Cast(value, ty) => T::Cast(self.term(*value), self.type_term(*ty)),
            ExprKind::AtMostOne(list) => T::AtMostOne(self.term(*list)),
            ExprKind::If(condition, a, b) => T::If(self.term(*condition), self.term(*a), self.term(*b)),
            ExprKind::Case(value, arms) => T::Case(
                self.term(*value),
                arms.iter().map(|(pattern, arm)| (self.pattern(pattern), self.term(*arm))).collect(),
            ),

            ExprKind::Fby(values, depth, initial) => {
                T::Fby(self.delayed(*values), self.term(*depth), self.term(*initial))
            }
            ExprKind::Window(size, initial, values) => {
                T::Window(self.term(*size), self.term(*initial), self.delayed(*values))
            }
            // No clock exists in a constant, which the type checker refuses for any temporal operator.
            ExprKind::When(value, _) if !self.frame.in_operator() => T::Pre(self.term(*value)),
            ExprKind::When(value, clock) => {
                let value = self.term(*value);
                self.clock(clock).map_or(T::Error(vec![value]), |clock| T::When(value, clock))
            }
            ExprKind::WhenMatch(value, path) => {
                let value = self.term(*value);
                self.case(path).map_or(T::Error(vec![value]), |(ty, case)| T::WhenMatch(value, ty, case, path.span()))
            }
            ExprKind::Merge(clock, branches) => T::Merge(self.term(*clock), self.terms(branches)),

            ExprKind::Array(items) => T::Array(self.list(items, span)),
            ExprKind::Repeat(value, size) => T::Repeat(self.term(*value), self.term(*size)),
            ExprKind::Struct(items, Some(ty)) => T::Make(self.list(items, span), self.type_at(ty)),
            ExprKind::Struct(items, None) => match self.list_of(items, None) {
                T::List(items) => {
                    T::Struct(items.into_iter().filter_map(|(label, value)| Some((label?, value))).collect())
                }
                error => error,
            },
            ExprKind::Variant(path, items) => {
                let payload = self.list(items, span);
                self.case(path).map_or(T::Error(vec![payload]), |(ty, case)| T::Enumerator(ty, case, Some(payload)))
            }
            ExprKind::Destructure(ty, value) => T::Fields(self.type_at(ty), self.term(*value)),
            ExprKind::Field(value, label) => T::Project(self.term(*value), Step::Field(label.clone())),
            ExprKind::Index(value, index) => T::Project(self.term(*value), Step::Index(self.term(*index))),
            ExprKind::Slice(value, first, last) => T::Slice(self.term(*value), self.term(*first), self.term(*last)),
            ExprKind::Transpose(value, a, b) => match (self.term(*value), self.dimension(*a), self.dimension(*b)) {
                (value, Some(a), Some(b)) => T::Transpose(value, a, b),
                (value, ..) => T::Error(vec![value]),
            },
            ExprKind::Lookup(value, path, other) => T::Lookup(self.term(*value), self.steps(path), self.term(*other)),
            ExprKind::Update(value, changes) => T::Update(
                self.term(*value),
                changes.iter().map(|(path, part)| (self.steps(path), self.term(*part))).collect(),
            ),
        }
    }

    pub(super) fn terms(&mut self, ids: &[ExprId]) -> Vec<TermId> {
        ids.iter().map(|&id| self.term(id)).collect()
    }

    fn dimension(&self, id: ExprId) -> Option<u32> {
        let ExprKind::Literal(syntax::Literal::Int(value, ..)) = self.tree.exprs[id].kind else { return None };
        Some(u32::try_from(value).unwrap_or(u32::MAX))
    }

    fn steps(&mut self, steps: &[syntax::Step]) -> Vec<Step> {
        let resolved = steps.iter().map(|step| match step {
            syntax::Step::Field(label) => Step::Field(label.clone()),
            syntax::Step::Index(index) => Step::Index(self.term(*index)),
        });
        resolved.collect()
    }

    fn last(&mut self, name: &'t Name) -> Option<LocalId> {
        if let Meaning::Local(local) = self.find_name(name, Wanted::Variable)? {
            // The memory belongs to the scope that declares the variable.
            self.frame.note_read(local, self.frame.body.locals[local].scope);
            return Some(local);
        }
        let message = format!("`{}` is captured by a pattern, so it has no `last`", name.text);
        let help = "copy it to a variable of the branch, and take the `last` of that";
        self.report(Diagnostic::new(codes::WRONG_KIND, name.span, message).help(help));
        None
    }

    fn list(&mut self, items: &'t [GroupItem], span: Span) -> TermId {
        let list = self.list_of(items, None);
        self.push_term(list, span)
    }

    /// A list. When it holds the arguments of a declared operator, `inputs` are those of that operator.
    pub(super) fn list_of(&mut self, items: &'t [GroupItem], inputs: Option<&[syntax::Var]>) -> TermKind {
        let (mut list, mut has_keys) = (Vec::with_capacity(items.len()), false);
        for item in items {
            has_keys |= item.key.is_some();
            list.push((None, self.term(item.value)));
        }
        if has_keys && !self.place_by_keys(items, &mut list, inputs) {
            return TermKind::Error(list.into_iter().map(|(_, value)| value).collect());
        }
        TermKind::List(list)
    }

    /// Labels the items of a list, and sorts those that a diagram wires by position. False after an error.
    fn place_by_keys(
        &mut self,
        items: &[GroupItem],
        list: &mut Vec<(Option<Name>, TermId)>,
        inputs: Option<&[syntax::Var]>,
    ) -> bool {
        let (mut labelled, mut numbered, mut placed) = (Vec::new(), Vec::new(), Vec::new());
        for (item, &(_, value)) in items.iter().zip(&*list) {
            match &item.key {
                None => placed.push((None, value)),
                Some(Key::Label(label)) => labelled.push((label.clone(), value)),
                Some(Key::Position(position, span)) => numbered.push((*position as usize, *span, value)),
            }
        }
        numbered.sort_by_key(|&(position, ..)| position);
        for (position, span, value) in numbered {
            let input = inputs.and_then(|inputs| inputs.get(position.checked_sub(1)?));
            let (message, help) = match input {
                _ if position == placed.len() + 1 => {
                    placed.push((None, value));
                    continue;
                }
                // After a gap, which a default or a label fills, inputs go by their names.
                Some(input) if position > placed.len() => {
                    labelled.push((Name { text: input.name.text.clone(), span }, value));
                    continue;
                }
                _ if (1..=placed.len()).contains(&position) => {
                    (format!("input {position} is wired twice"), "remove one of the two wires")
                }
                _ if inputs.is_some() || position == 0 => {
                    (format!("there is no input {position}"), "inputs are counted from 1")
                }
                _ => (
                    format!("input {position} is wired, but input {} is not", placed.len() + 1),
                    "add the missing wire",
                ),
            };
            self.report(Diagnostic::new(codes::BAD_WIRING, span, message).help(help));
            return false;
        }
        let distinct = self.labels_differ(labelled.iter().map(|(label, _)| label));
        placed.extend(labelled.into_iter().map(|(label, value)| (Some(label), value)));
        *list = placed;
        distinct
    }

    fn adapt(&mut self, group: ExprId, renamings: &[syntax::Renaming]) -> TermKind {
        let group = self.term(group);
        if !self.labels_differ(renamings.iter().filter_map(|renaming| renaming.to.as_ref())) {
            return TermKind::Error(vec![group]);
        }
        let renamings = renamings.iter().map(|renaming| Renaming {
            from: match &renaming.from {
                Key::Label(label) => Selector::Label(label.clone()),
                Key::Position(position, span) => Selector::Position(*position, *span),
            },
            to: renaming.to.clone(),
        });
        TermKind::Adapt(group, renamings.collect())
    }

    /// The case of a variant or an enumeration that `path` names.
    fn case(&mut self, path: &'t Path) -> Option<(TypeId, u32)> {
        if let Meaning::Global(Symbol::Case(ty, position)) = self.find(path, Wanted::Case)? {
            return Some((ty, position));
        }
        let message = format!("`{}` is a constant, not the case of a variant", path.name.text);
        self.report(Diagnostic::new(codes::WRONG_KIND, path.span(), message).help("name a case of the variant here"));
        None
    }

    pub(super) fn pattern(&mut self, pattern: &'t syntax::Pattern) -> Pattern {
        let kind = match &pattern.kind {
            syntax::PatternKind::Any => PatternKind::Any,
            syntax::PatternKind::Literal(value) => PatternKind::Literal(literal(value)),
            syntax::PatternKind::Negative(value, suffix) => PatternKind::Literal(Literal::Int {
                value: -saturated(*value),
                decimal: true,
                suffix: suffix.map(int_type),
            }),
            syntax::PatternKind::Path(path) => match self.find(path, Wanted::Case) {
                Some(Meaning::Global(Symbol::Case(ty, position))) => PatternKind::Case(ty, position),
                Some(Meaning::Global(Symbol::Constant(id))) => PatternKind::Constant(id),
                _ => PatternKind::Error,
            },
            syntax::PatternKind::Variant(variant) => {
                self.variant_pattern(variant, pattern.span).unwrap_or(PatternKind::Error)
            }
        };
        Pattern { kind, span: pattern.span }
    }

    fn variant_pattern(&mut self, pattern: &'t syntax::VariantPattern, span: Span) -> Option<PatternKind> {
        let (ty, position) = self.case(&pattern.case)?;
        let case = &cases_of(self.globals.types[ty].decl)[position as usize];
        let name = &case.name.text;
        let (message, help) = match (&pattern.payload, case.payload) {
            (PayloadPattern::Empty, Some(_)) => {
                (format!("`{name}` carries a value"), format!("write `{name} _` to ignore it"))
            }
            (PayloadPattern::Captured(_), None) => {
                (format!("`{name}` carries nothing to capture"), format!("write `{name} {{}}`"))
            }
            _ => return Some(PatternKind::Case(ty, position)),
        };
        let error = Diagnostic::new(codes::PAYLOAD_PATTERN, span, message);
        self.report(error.related(case.name.span, "declared here").help(help));
        None
    }

    pub(super) fn clock(&mut self, clock: &'t syntax::ClockExpr) -> Option<ClockTerm> {
        let (name, pattern) = (&clock.var, self.pattern(&clock.pattern));
        let meaning = self.find_name(name, Wanted::Value)?;
        if let Meaning::Local(local) | Meaning::Capture(local) = meaning {
            self.read(local, name);
            return Some(ClockTerm { local, pattern, span: clock.span });
        }
        let message = format!("`{}` is {}, and only a variable can be a clock", name.text, self.describe(meaning));
        let help = format!("copy it to a local declared with `clock`, as in `h = {};`", name.text);
        self.report(Diagnostic::new(NOT_A_CLOCK, name.span, message).help(help));
        None
    }
}

fn saturated(value: u128) -> i128 {
    i128::try_from(value).unwrap_or(i128::MAX)
}

fn int_type(suffix: IntSuffix) -> Type {
    let bits = Size::Known(suffix.bits.into());
    if suffix.signed { Type::Signed(bits) } else { Type::Unsigned(bits) }
}

fn literal(literal: &syntax::Literal) -> Literal {
    match literal {
        syntax::Literal::Bool(value) => Literal::Bool(*value),
        syntax::Literal::Char(code) => Literal::Char(*code),
        syntax::Literal::Int(value, suffix, decimal) => {
            Literal::Int { value: saturated(*value), decimal: *decimal, suffix: suffix.map(int_type) }
        }
        syntax::Literal::Float(text, bits) => {
            let suffix = bits.map(|bits| if bits == 32 { Type::Float32 } else { Type::Float64 });
            Literal::Float(text.parse().unwrap_or_default(), text.parse().unwrap_or_default(), suffix)
        }
    }
}
