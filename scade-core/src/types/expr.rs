//! Expressions: each term becomes one typed expression for each of its flows.

use super::access::Access;
use super::group::Group;
use super::locals::Binding;
use super::size::{INT32, INT64};
use super::type_term::label_of;
use super::unify::Origin;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{self, ClockTerm, Literal, LocalId, Step, Term, TermId, TermKind};
use crate::program::{ExprId, ExprKind, Kind, Pattern, Sample, Size, Type, TypeId, Value};
use crate::source::Span;
use crate::util::deep;

impl Checker<'_> {
    /// The flows of a term.
    pub(super) fn group(&mut self, term: TermId) -> Group<ExprId> {
        let term = self.term(term);
        match &term.kind {
            TermKind::Local(local) => self.local(*local, term.span),
            TermKind::Literal(literal) => Group::One(self.literal(literal, term.span)),
            TermKind::Binary(..) => Group::One(deep(|| self.binary_chain(term))),
            _ => deep(|| self.several(term)),
        }
    }

    /// A term that may stand for several flows.
    fn several(&mut self, term: &Term) -> Group<ExprId> {
        let span = term.span;
        match &term.kind {
            TermKind::Error(rest) => {
                rest.iter().for_each(|&operand| drop(self.group(operand)));
                self.lost()
            }
            TermKind::Call => self.lost(),
            TermKind::Last(local) => self.last(*local, span),
            TermKind::Apply(apply) => self.apply(*apply, span, None),
            TermKind::List(items) => {
                Group::list(items.iter().map(|(name, item)| (label_of(name), self.group(*item))).collect())
            }
            TermKind::Adapt(group, renamings) => self.adapt(*group, renamings),
            TermKind::Labelled(group) => self.group(*group).labelled(),
            TermKind::Positional(group) => self.group(*group).positional(),
            TermKind::If(condition, first, second) => {
                let condition = self.condition(*condition, "the condition of `if`");
                self.alike(&[*first, *second], "the branches of `if`", span, &|both| {
                    ExprKind::If(condition, both[0], both[1])
                })
            }
            TermKind::Case(subject, arms) => self.case(*subject, arms, span),
            TermKind::Pre(value) => {
                self.remember(span, format_args!("`pre`"));
                self.each_flow(*value, span, &ExprKind::Pre)
            }
            TermKind::Arrow(first, then) => self.arrow(*first, *then, span, None),
            TermKind::Fby(values, depth, initial) => self.fby(*values, *depth, *initial, span),
            TermKind::Window(size, initial, values) => self.window(*size, *initial, *values, span),
            TermKind::When(value, clock) => self.when(*value, clock, span),
            TermKind::Merge(clock, branches) => {
                let clock = self.flow(*clock);
                self.alike(branches, "the branches of `merge`", span, &|branches| {
                    ExprKind::Merge(clock, branches.to_vec())
                })
            }
            TermKind::Repeat(value, size) => self.repeat_each(*value, *size, span),
            TermKind::Fields(ty, value) => {
                let (ty, value) = (self.one_type(*ty), self.flow(*value));
                self.parts(value, &ty, span)
            }
            _ => Group::One(self.single(term)),
        }
    }

    /// A term that is one flow.
    fn single(&mut self, term: &Term) -> ExprId {
        let span = term.span;
        match &term.kind {
            TermKind::Placeholder => {
                let ty = self.unknown(None, Origin::Flow, span);
                self.push(ExprKind::Placeholder, ty, span)
            }
            TermKind::SizeParam(index) => {
                let origin = if self.unit.arguments.is_some() { Origin::Counter } else { Origin::SizeParam(*index) };
                let ty = self.unknown(Some(Kind::Numeric), origin, span);
                self.size_flow(self.size_param(*index), ty, span)
            }
            TermKind::Constant(id) => self.push(ExprKind::Constant(*id), self.program.constants[*id].ty.clone(), span),
            TermKind::Sensor(id) => self.push(ExprKind::Sensor(*id), self.program.sensors[*id].ty.clone(), span),
            TermKind::Enumerator(ty, case, payload) => self.enumerator(*ty, *case, *payload, span),
            TermKind::Unary(op, operand) => self.prefix(*op, *operand, span),
            TermKind::InPlace(operand) => self.on_flow(*operand, span, Self::in_place),
            TermKind::Plus(operand) => self.on_flow(*operand, span, Self::plus),
            TermKind::IntDiv(a, b) => {
                let (a, b) = (self.flow(*a), self.flow(*b));
                self.integer_division(a, b, span)
            }
            TermKind::Cast(operand, ty) => {
                self.on_flow(*operand, span, |this, operand, span| this.cast(operand, *ty, span))
            }
            TermKind::AtMostOne(list) => self.at_most_one(*list, span),
            TermKind::Times(count, condition) => {
                let (count, condition) = (self.integer(*count), self.flow(*condition));
                self.times(count, condition, span)
            }
            TermKind::WhenMatch(value, ty, case, place) => self.when_match(*value, *ty, *case, *place, span),
            TermKind::Array(list) => self.array(*list, span),
            TermKind::Struct(fields) => self.structure(fields, span),
            TermKind::Make(list, ty) => {
                let (ty, list) = (self.one_type(*ty), self.group(*list));
                self.make(&list, &ty, span)
            }
            TermKind::Project(value, Step::Field(label)) => {
                self.access_term(*value, Access::Field(label.clone()), span)
            }
            TermKind::Project(value, Step::Index(index)) => self.index(*value, *index, span),
            TermKind::Slice(value, first, last) => self.slice(*value, *first, *last, span),
            TermKind::Concat(a, b) => {
                let (a, b) = (self.flow(*a), self.flow(*b));
                self.access(a, Access::Concat(b), span)
            }
            TermKind::Reverse(value) => self.access_term(*value, Access::Reverse, span),
            TermKind::Transpose(value, a, b) => self.access_term(*value, Access::Transpose(*a, *b), span),
            TermKind::Lookup(value, path, other) => {
                let (value, path, other) = (self.flow(*value), self.path(path), self.flow(*other));
                self.access(value, Access::Lookup(path, other), span)
            }
            TermKind::Update(value, modifiers) => {
                let mut value = self.flow(*value);
                for (path, part) in modifiers {
                    let (path, part) = (self.path(path), self.flow(*part));
                    value = self.access(value, Access::Update(path, part), span);
                }
                value
            }
            _ => unreachable!("`group` and `several` take the other terms"),
        }
    }

    fn on_flow(&mut self, term: TermId, span: Span, make: impl FnOnce(&mut Self, ExprId, Span) -> ExprId) -> ExprId {
        let operand = self.flow(term);
        make(self, operand, span)
    }

    fn access_term(&mut self, term: TermId, access: Access, span: Span) -> ExprId {
        self.on_flow(term, span, |this, value, span| this.access(value, access, span))
    }

    /// The value of a literal, and its type.
    pub(super) fn literal_value(&mut self, literal: &Literal, span: Span) -> (Value, Type) {
        let (value, suffix, kind) = match literal {
            Literal::Bool(value) => return (Value::Bool(*value), Type::Bool),
            Literal::Char(code) => return (Value::Int((*code).into()), Type::Char),
            Literal::Int { value, decimal, suffix } => {
                (Value::Int(*value), suffix, if *decimal { Kind::Numeric } else { Kind::Integer })
            }
            Literal::Float(single, double, suffix) => (Value::Float(*single, *double), suffix, Kind::Float),
        };
        match suffix {
            Some(ty) => (value, ty.clone()),
            None => (value, self.unknown(Some(kind), Origin::Literal, span)),
        }
    }

    fn literal(&mut self, literal: &Literal, span: Span) -> ExprId {
        let (value, ty) = self.literal_value(literal, span);
        self.push(ExprKind::Literal(value), ty, span)
    }

    /// A term that is either a size or a flow, which its place requires to be an integer. The size may be sampled.
    pub(super) fn integer(&mut self, term: TermId) -> ExprId {
        let span = self.term(term).span;
        if let TermKind::When(size, clock) = &self.term(term).kind
            && self.is_size(*size)
        {
            let (flow, sample) = (self.integer(*size), self.sample(clock));
            return self.push(sample.map_or(ExprKind::Error, |on| ExprKind::When(flow, on)), self.type_of(flow), span);
        }
        if !self.is_size(term) {
            return self.flow(term);
        }
        let Some(size) = self.size(term) else { return self.error(span) };
        let is_wide = size.known().is_some_and(|value| i32::try_from(value).is_err());
        self.size_flow(size, if is_wide { INT64 } else { INT32 }, span)
    }

    /// Applies an operator that keeps the type to each flow of a term.
    fn each_flow(&mut self, term: TermId, span: Span, kind: &dyn Fn(ExprId) -> ExprKind) -> Group<ExprId> {
        self.group(term).map(&mut |&flow| self.push(kind(flow), self.type_of(flow), span))
    }

    /// Applies an operator whose operands, which are `what`, and result have one type, flow by flow.
    fn alike(
        &mut self,
        terms: &[TermId],
        what: &str,
        span: Span,
        kind: &dyn Fn(&[ExprId]) -> ExprKind,
    ) -> Group<ExprId> {
        self.pointwise(terms, what, &mut |this, flows| {
            let ty = this.common_type(flows, what);
            this.push(kind(flows), ty, span)
        })
    }

    fn case(&mut self, subject: TermId, arms: &[(names::Pattern, TermId)], span: Span) -> Group<ExprId> {
        let subject = self.flow(subject);
        let patterns = self.patterns(subject, &arms.iter().map(|arm| &arm.0).collect::<Vec<_>>(), false, span);
        let values: Vec<_> = arms.iter().map(|arm| arm.1).collect();
        self.alike(&values, "the branches of `case`", span, &|values| {
            let Some(patterns) = &patterns else { return ExprKind::Error };
            let mut arms: Vec<_> = patterns.iter().copied().zip(values.iter().copied()).collect();
            // `_` takes what no other pattern does, wherever it is written.
            arms.sort_by_key(|arm| arm.0 == Pattern::Any);
            ExprKind::Case(subject, arms)
        })
    }

    /// `first -> then`, which may be the whole definition of a local.
    pub(super) fn arrow(&mut self, first: TermId, then: TermId, span: Span, defines: Option<LocalId>) -> Group<ExprId> {
        // The `pre` of Swan's `a pre b` has no text of its own.
        let right = self.term(then);
        let is_infix = matches!(right.kind, TermKind::Pre(value) if self.term(value).span == right.span);
        let (symbol, sides) =
            if is_infix { ("`pre`", "the two sides of `pre`") } else { ("`->`", "the two sides of `->`") };
        self.remember(span, format_args!("{symbol}"));
        let initial = self.group(first);
        if let Group::Many(_) = initial {
            // A loop of wires closes through such a delay, so its first value tells what the loop carries.
            let delayed = if let TermKind::Pre(value) = right.kind { self.term(value) } else { right };
            let delayed = if let TermKind::Local(local) = delayed.kind { Some(local) } else { None };
            let types = initial.map(&mut |&flow| self.type_of(flow));
            for local in defines.into_iter().chain(delayed) {
                if let Binding::Reading(shape @ None, None) = &mut self.unit.locals[local] {
                    *shape = Some(types.clone());
                }
            }
        }
        let groups = [initial, self.group(then)];
        self.pointwise_on(&groups, &[first, then], sides, &mut |this, both| {
            let ty = this.common_type(both, sides);
            this.push(ExprKind::Arrow(both[0], both[1]), ty, span)
        })
    }

    fn fby(&mut self, values: TermId, depth: TermId, initial: TermId, span: Span) -> Group<ExprId> {
        self.remember(span, format_args!("`fby`"));
        let depth = self.positive_size(depth, "the depth of `fby`").unwrap_or(Size::Known(1));
        let what = "the delayed and initial values of `fby`";
        self.alike(&[values, initial], what, span, &|both| ExprKind::Fby(both[0], depth.clone(), both[1]))
    }

    fn window(&mut self, size: TermId, initial: TermId, values: TermId, span: Span) -> Group<ExprId> {
        self.remember(span, format_args!("`window`"));
        let size = self.positive_size(size, "the size of a `window`");
        self.pointwise(&[values, initial], "the two groups of `window`", &mut |this, both| {
            let ty = size.clone().map_or(Type::Error, |size| this.array_of(this.type_of(both[0]), size, span));
            this.expect(both[1], &ty, format_args!("the initial content of this `window`"), None);
            this.push(ExprKind::Window(both[1], both[0]), ty, span)
        })
    }

    fn when(&mut self, value: TermId, clock: &ClockTerm, span: Span) -> Group<ExprId> {
        let sample = self.sample(clock);
        let flows = self.each_flow(value, span, &|flow| sample.map_or(ExprKind::Error, |on| ExprKind::When(flow, on)));
        if let (Some(sample), Group::Many(_), 0) = (sample, &flows, flows.count()) {
            let tick = self.push(ExprKind::Literal(Value::Bool(true)), Type::Bool, span);
            self.unit.pace = Some(self.push(ExprKind::When(tick, sample), Type::Bool, span));
        }
        flows
    }

    fn when_match(&mut self, value: TermId, ty: TypeId, case: u32, place: Span, span: Span) -> ExprId {
        let value = self.flow(value);
        let Some(declared) = self.program.cases(ty).get(case as usize) else { return self.error(span) };
        let (name, payload) = (declared.name.text.clone(), declared.payload.clone());
        if !self.expect(value, &Type::Enum(ty), format_args!("a flow that may match `{name}`"), None) {
            return self.error(span);
        }
        let error = match (&self.unit.body.exprs[value].kind, payload) {
            (&ExprKind::Var(var), Some(payload)) => {
                let sampled = self.push(ExprKind::When(value, Sample { var, case, span }), Type::Enum(ty), span);
                return self.push(ExprKind::Payload(sampled, case), payload, span);
            }
            (ExprKind::Error, _) => return self.error(span),
            (_, Some(_)) => {
                Diagnostic::new(codes::CLOCK, self.span_of(value), "only a variable can stand before `when match`")
                    .help("its case becomes the clock of the result: give it a name, declared `clock`")
            }
            (_, None) => {
                Diagnostic::new(codes::CLOCK, place, format!("`{name}` carries no value for `when match` to give"))
                    .help(format!("to sample a flow on this case, write `x when (v match {name})`"))
            }
        };
        self.report(error);
        self.error(span)
    }

    fn at_most_one(&mut self, list: TermId, span: Span) -> ExprId {
        let flows = self.group(list).flows();
        for &flow in &flows {
            self.expect(flow, &Type::Bool, format_args!("an operand of `#`"), None);
        }
        let kind = if flows.is_empty() { ExprKind::Literal(Value::Bool(true)) } else { ExprKind::AtMostOne(flows) };
        self.push(kind, Type::Bool, span)
    }
}
