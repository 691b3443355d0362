//! Constants, and the defaults of Swan's inputs, which are constant expressions too.

use super::apply::Omitted;
use super::group::Group;
use super::size::INT64;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{Local, TermId, TermKind};
use crate::program::{ConstId, ExprId, Instance, Kind, Size, Type, Value};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn constant(&mut self, id: ConstId) {
        let constant = &self.model.constants[id];
        let name = &constant.decl.name;
        self.start_static(None, constant.dialect);
        let mut declared = constant.ty.map(|ty| self.one_type(ty));
        if let Some(term) = constant.promised {
            let (promised, place) = (self.one_type(term), self.model.type_terms[term].span);
            let own = declared.get_or_insert_with(|| promised.clone());
            if !self.unify(own, &promised, place) {
                let (found, expected) = (self.describe(own), self.describe(&promised));
                self.disagree(
                    name.span,
                    format!("`{}` is {found} here, but {expected} in the interface", name.text),
                    place,
                );
            }
        }
        self.program.constants[id].ty = declared.clone().unwrap_or(Type::Error);
        let Some(term) = constant.value else { return };
        if constant.imported {
            let message = format!("the imported constant `{}` has a value", name.text);
            let error = Diagnostic::new(codes::DECLARATION, self.term(term).span, message);
            return self.report(error.help("remove the value, which Rust gives, or remove `imported`"));
        }
        if !self.is_constant(term, "a constant") {
            return;
        }
        let value = self.statement(|this| {
            let value = this.flow(term);
            if let Some(ty) = &declared {
                this.expect(value, ty, format_args!("`{}`", name.text), Some(name.span));
            }
            value
        });
        self.finish();
        if declared.is_none() {
            self.program.constants[id].ty = self.type_of(value);
        }
        match self.evaluate(None) {
            Ok(mut values) => self.program.constants[id].value = values[value.index()].take(),
            Err(error) => self.report(error),
        }
    }

    /// Checks that `term`, which defines `what`, only uses what can be evaluated at compile time.
    pub(super) fn is_constant(&mut self, term: TermId, what: &str) -> bool {
        let mut left = vec![term];
        while let Some(term) = left.pop() {
            let term = self.term(term);
            let culprit = match &term.kind {
                TermKind::Error(_) => return false,
                TermKind::Constant(id) if self.program.constants[*id].imported => {
                    format!("the imported constant `{}`", self.program.constants[*id].decl.name.text)
                }
                TermKind::Sensor(id) => format!("the sensor `{}`", self.program.sensors[*id].decl.name.text),
                kind => match operands_if_constant(kind, &mut left) {
                    Ok(()) => continue,
                    Err(culprit) => culprit.to_string(),
                },
            };
            self.report(not_constant(term.span, what, &culprit));
            return false;
        }
        true
    }

    /// Checks the default of an input on its own, and gives what a call that leaves the input out needs.
    pub(super) fn input_default(&mut self, input: &Local, shape: &Group<Type>) -> Option<Omitted> {
        let term = input.default?;
        if !self.is_swan() {
            let message = format!("the input `{}` has a `default`", input.name.text);
            let error = Diagnostic::new(codes::DECLARATION, self.term(term).span, message);
            self.report(error.help("remove it: only outputs and locals can be left without a value"));
            return None;
        }
        let is_sound = self.apart(|this| {
            this.is_constant(term, "the default of an input") && {
                this.default_flows(term, shape, &input.name.text);
                if this.generics().is_some_and(|operator| !operator.is_generic())
                    && let Err(error) = this.evaluate(None)
                {
                    this.report(error);
                }
                this.unit.troubles == 0
            }
        });
        Some(Omitted { term: is_sound.then_some(term), arguments: None, repeats: Vec::new() })
    }

    /// Runs `work` in a unit of its own, with the same type variables and size parameters.
    fn apart<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let own = super::Unit::new(self.unit.operator, self.unit.dialect, self.no_body);
        let outer = std::mem::replace(&mut self.unit, own);
        let result = work(self);
        self.unit = outer;
        result
    }

    fn default_flows(&mut self, term: TermId, shape: &Group<Type>, name: &str) -> Vec<ExprId> {
        let flows = self.statement(|this| this.flows_like(term, shape, format_args!("the default of `{name}`")));
        self.finish();
        flows
    }

    /// Whether two defaults of one input have the same value, in one sample instance.
    pub(super) fn same_defaults(&mut self, a: TermId, b: TermId, shape: &Group<Type>) -> bool {
        let Some((id, operator)) = self.unit.operator.zip(self.generics()) else { return true };
        let types = operator.type_params.iter().map(|param| match param.1 {
            Some(Kind::Float) => Type::Float64,
            Some(Kind::Unsigned) => Type::Unsigned(Size::Known(64)),
            _ => INT64,
        });
        let sizes = (0..operator.size_params.len() as i64).map(|position| 64 + 37 * position);
        let sample = Instance { operator: id, types: types.collect(), sizes: sizes.collect() };
        let [a, b] = [a, b].map(|term| {
            self.apart(|this| -> Option<Vec<Value>> {
                this.is_constant(term, "the default of an input").then_some(())?;
                let flows = this.default_flows(term, shape, "an input");
                let values = this.evaluate(Some(&sample)).ok()?;
                flows.iter().map(|flow| values[flow.index()].clone()).collect()
            })
        });
        a.zip(b).is_none_or(|(a, b)| a == b)
    }
}

pub fn not_constant(span: Span, what: &str, culprit: &str) -> Diagnostic {
    Diagnostic::new(codes::NOT_CONSTANT, span, format!("{what} cannot use {culprit}")).help(
        "build it from literals, other constants, operators on scalars, `[..]`, `^`, `{..}` and static projections; \
         compute anything else in a function",
    )
}

/// Adds the operands of an operator that a constant may use, last first; or names the operator.
fn operands_if_constant(kind: &TermKind, operands: &mut Vec<TermId>) -> Result<(), &'static str> {
    use TermKind::*;
    match kind {
        Error(_) | Literal(_) | SizeParam(_) | Constant(_) | Sensor(_) | Enumerator(_, _, None) => {}
        Enumerator(_, _, Some(a))
        | Adapt(a, _)
        | Labelled(a)
        | Positional(a)
        | Unary(_, a)
        | Plus(a)
        | InPlace(a)
        | Cast(a, _)
        | Array(a)
        | Repeat(a, _)
        | Make(a, _)
        | Fields(_, a)
        | Project(a, _) => operands.push(*a),
        Binary(_, a, b) | IntDiv(a, b) => operands.extend([b, a]),
        List(items) => operands.extend(items.iter().rev().map(|item| item.1)),
        Struct(fields) => operands.extend(fields.iter().rev().map(|field| field.1)),
        Placeholder | Local(_) | Last(_) => return Err("a flow"),
        Apply(_) | Call => return Err("a call"),
        AtMostOne(_) => return Err("`#`"),
        If(..) => return Err("`if`"),
        Case(..) => return Err("`case`"),
        Pre(_) | Arrow(..) | Fby(..) | Window(..) | Times(..) | When(..) | WhenMatch(..) | Merge(..) => {
            return Err("a temporal operator");
        }
        Slice(..) => return Err("a slice"),
        Concat(..) => return Err("`@`"),
        Reverse(_) => return Err("`reverse`"),
        Transpose(..) => return Err("`transpose`"),
        Lookup(..) => return Err("a dynamic projection"),
        Update(..) => return Err("`with`"),
    }
    Ok(())
}
