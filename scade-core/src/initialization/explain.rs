//! The wording of initialization errors, which lead from an undefined value to its use.

use super::codes;
use super::flows::{Flows, Use};
use crate::diagnostics::{Code, Diagnostic};
use crate::program::{Body, Definition, OperatorId, VarId};
use crate::source::Span;
use crate::util::Vertex;

/// The most steps that one error tells, in each of its three parts.
const STEPS: usize = 20;
/// The most vertices that are looked at to find them.
const REACH: usize = 1_000;

/// Why a value is undefined at the first cycle.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// It is a `pre`.
    Pre,
    /// It is a `last` of a variable with no `last` declaration.
    Last(VarId),
    /// This place leaves out such a variable.
    Omitted(VarId, &'static str),
    /// It is the output at this position of an operator.
    Output(OperatorId, usize),
}

/// Why a value must be defined at the first cycle.
#[derive(Clone, Copy)]
pub(super) enum Demand {
    /// It is an output of a root.
    Root,
    /// It is an output of a specialization of this operator.
    Specialization(OperatorId),
    /// This keyword remembers it.
    Memory(&'static str),
    /// It decides something, in this role.
    Condition(&'static str),
    /// It is one case of a flow, in this role.
    Case(&'static str),
    /// A branch, state or action gives it to this variable.
    Shared(VarId),
    /// This variable keeps it where nothing defines it.
    Kept(VarId),
    /// It is the argument at this position of an operator.
    Argument(OperatorId, usize),
    /// It is a result of an operator of this kind.
    Result(&'static str),
    /// It is an accumulator that an iterated operator returns.
    Accumulator,
    /// It enters or leaves a `forward` that has a memory.
    Forward,
    /// Swan divides by it.
    Divisor,
}

impl Flows<'_> {
    fn operator_name(&self, id: OperatorId) -> &str {
        &self.program.operators[id].decl.name.text
    }

    /// The name of an undefined value, which is in `body`.
    fn subject(&self, origin: Origin, body: &Body) -> String {
        match origin {
            Origin::Pre => "this `pre`".to_owned(),
            Origin::Last(var) | Origin::Omitted(var, _) => format!("`last '{}`", body.vars[var].name.text),
            Origin::Output(id, position) => {
                let callee = &self.program.operators[id];
                let output = &callee.body.vars[callee.outputs[position]].name.text;
                format!("the output `{output}` of `{}`", callee.decl.name.text)
            }
        }
    }

    /// The code of a demand in `body`, the name of the place, and why it needs a value.
    fn demand(&self, demand: Demand, body: &Body) -> (Code, String, String) {
        let name = |var: VarId| &body.vars[var].name.text;
        let (code, place, why) = match demand {
            Demand::Root => {
                let place = format!("an output of the root `{}`", self.operator.decl.name.text);
                (codes::ROOT_OUTPUT, place, "a root hands its outputs to Rust from the first cycle on")
            }
            Demand::Specialization(id) => {
                let place = format!("an output of a specialization of `{}`", self.operator_name(id));
                (codes::SPECIALIZATION, place, "callers count on the outputs of an imported operator being defined")
            }
            Demand::Memory(keyword) => (
                codes::REMEMBERED,
                format!("the memory of a `{keyword}`"),
                "this would carry the undefined value to a later cycle",
            ),
            Demand::Condition(role) => (codes::CONDITION, role.to_owned(), "this is tested from its first cycle on"),
            Demand::Case(role) => (codes::CASE, role.to_owned(), "this must be defined whenever it is chosen"),
            Demand::Shared(var) => (
                codes::CASE,
                format!("`{}`, which a block or automaton defines", name(var)),
                "a branch or state must give a value from the first time it runs",
            ),
            Demand::Kept(var) => (
                codes::NOTHING_TO_KEEP,
                format!("`{}`", name(var)),
                "it is left out here, so it takes its `last` value",
            ),
            Demand::Argument(id, position) => {
                let callee = &self.program.operators[id];
                let input = &callee.body.vars[callee.inputs[position]].name.text;
                let place = format!("the input `{input}` of `{}`", callee.decl.name.text);
                let is_imported = self.summaries[id].uses[position].is_none();
                (
                    codes::ARGUMENT,
                    place,
                    if is_imported {
                        "an imported operator needs defined arguments"
                    } else {
                        "this argument must be defined"
                    },
                )
            }
            Demand::Result(kind) => (
                codes::HIGHER_ORDER,
                format!("a result of {kind}"),
                "the operator's first cycle may come later than its caller's",
            ),
            Demand::Accumulator => (
                codes::HIGHER_ORDER,
                "the accumulator of an iteration".to_owned(),
                "each step must return a defined accumulator",
            ),
            Demand::Forward => (
                codes::HIGHER_ORDER,
                "a `forward` that has a memory".to_owned(),
                "its steps all run in one cycle, so what goes in and comes out must be defined",
            ),
            Demand::Divisor => {
                (codes::DIVISOR, "a divisor".to_owned(), "a divisor must be defined, even where `->` hides the result")
            }
        };
        (code, place, why.to_owned())
    }

    /// The error for an undefined value that reaches `used` along `path`.
    pub fn explain(
        &self,
        (span, origin): (Span, Origin),
        path: impl Iterator<Item = Vertex>,
        used: &Use,
    ) -> Diagnostic {
        let (code, place, why) = self.demand(used.demand, self.body);
        if let Origin::Omitted(var, place) = origin {
            let name = &self.body.vars[var].name;
            let message = format!("{place} leaves out `{}`, which has no value to keep at the first cycle", name.text);
            return Diagnostic::new(code, span, message)
                .related(name.span, "it is declared with neither `last` nor `default`")
                .help(format!(
                    "declare `{}` with `last = ..` to start from a value, or with `default = ..`",
                    name.text
                ));
        }
        let message =
            format!("{} has no value at the first cycle, but reaches {place}", self.subject(origin, self.body));
        let mut error = Diagnostic::new(code, span, message);
        error.related = self.causes(origin);
        error.related.extend(path.take(REACH).filter_map(|vertex| self.step(vertex)).take(STEPS));
        error.related.push((used.span, why));
        error.related.extend(self.consequences(used.demand));
        error.help(match origin {
            Origin::Last(var) => {
                let name = &self.body.vars[var].name.text;
                format!("declare `{name}` with `last = ..`, or give a first value here with `first -> last '{name}`")
            }
            Origin::Output(id, _) => {
                format!("give the output a first value with `->`, inside `{}`", self.operator_name(id))
            }
            _ => "give it a first value with `->`, as in `first -> pre x`".to_owned(),
        })
    }

    /// Where an undefined output comes from, innermost first.
    fn causes(&self, mut origin: Origin) -> Vec<(Span, String)> {
        let mut notes = Vec::new();
        while let Origin::Output(id, position) = origin
            && let Some((span, inner)) = self.summaries[id].origins[position].filter(|_| notes.len() < STEPS)
        {
            let subject = self.subject(inner, &self.program.operators[id].body);
            notes.push((span, format!("in `{}`, it comes from {subject}", self.operator_name(id))));
            origin = inner;
        }
        notes.reverse();
        notes
    }

    /// Why an operator needs its argument, outermost first.
    fn consequences(&self, mut demand: Demand) -> Vec<(Span, String)> {
        let mut notes = Vec::new();
        while let Demand::Argument(id, position) = demand
            && let Some((span, inner)) = self.summaries[id].uses[position].filter(|_| notes.len() < STEPS)
        {
            let (_, place, _) = self.demand(inner, &self.program.operators[id].body);
            notes.push((span, format!("in `{}`, it reaches {place}", self.operator_name(id))));
            demand = inner;
        }
        notes
    }

    /// The note for a variable or a call that the value passes through.
    fn step(&self, vertex: Vertex) -> Option<(Span, String)> {
        if let Some(&(span, id)) = self.passages.get(&vertex) {
            return Some((span, format!("it passes through `{}`", self.operator_name(id))));
        }
        let id = VarId::new((vertex as usize).checked_sub(1).filter(|&index| index < self.body.vars.len())?);
        let var = &self.body.vars[id];
        let Definition::Equation(_, span) = self.definitions.given(self.body, id, var.scope) else { return None };
        Some((span, format!("it flows into `{}`", var.name.text)))
    }
}
