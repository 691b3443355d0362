//! Applications of operators, the higher-order forms included.

use super::{ExprId, OperatorId, Program, Sample, ScopeId, Size, Type, VarId};
use crate::source::Span;

/// An operator applied to arguments.
#[derive(Debug)]
pub struct Apply {
    /// The operator. The expressions in it (conditions, defaults) belong to the application's
    /// scope, so no `activate`, `restart` or iterator around them affects their memories.
    pub callee: Callee,
    /// One argument for each input.
    pub args: Vec<ExprId>,
    /// For an argument `() when h`, the flow `true when h`: it gives only its clock.
    pub pace: Option<ExprId>,
    /// One [`Output`](super::ExprKind::Output) for each output.
    pub outputs: Vec<ExprId>,
    /// The scope that it runs in.
    pub scope: ScopeId,
    /// Its text.
    pub span: Span,
}

/// An operator expression.
#[derive(Debug)]
pub struct Callee {
    /// What it is.
    pub kind: CalleeKind,
    /// The types of its inputs.
    pub inputs: Vec<Type>,
    /// The types of its outputs.
    pub outputs: Vec<Type>,
    /// Its text.
    pub span: Span,
}

/// The forms of an operator expression.
#[derive(Debug)]
pub enum CalleeKind {
    /// A declared operator, with its type and size arguments in the caller's terms.
    Named(OperatorId, Vec<Type>, Vec<Size>),
    /// An operator defined in place.
    Anonymous(Anonymous),
    /// One of the twelve iterators, or a `forward`.
    Iterate(Box<Callee>, Iteration),
    /// `activate`.
    Activate(Box<Callee>, Activation),
    /// `restart .. every` this condition.
    ///
    /// It acts whenever the condition is present and true, even if a form around it leaves the operator idle.
    Restart(Box<Callee>, ExprId),
}

/// An operator defined in place, which may read the flows around it.
///
/// Besides Swan's anonymous operators, this is the body of a `forward`, a partial application,
/// and a predefined operator, `make` or `flatten` under a higher-order form.
#[derive(Debug)]
pub struct Anonymous {
    /// Its scope, a child of the application's.
    pub scope: ScopeId,
    /// Its inputs, declared in that scope.
    pub inputs: Vec<VarId>,
    /// Its outputs, declared in that scope.
    pub outputs: Vec<VarId>,
}

/// How an operator is iterated.
///
/// The operator takes the index (if `indexed`), the accumulators, then one element of each array.
/// It gives whether to go on (if `partial`), the accumulators, then one element of each result.
/// The iteration takes the accumulators, then the arrays. It gives the number of steps that ran
/// (if `partial`), the last condition (if that asks for it), the accumulators, then the arrays.
#[derive(Debug)]
pub struct Iteration {
    /// The number of steps.
    pub size: Size,
    /// Whether the operator takes the index.
    pub indexed: bool,
    /// The number of accumulators.
    pub accumulators: usize,
    /// What lets it stop early.
    pub partial: Option<Partial>,
    /// How the steps share the operator's memories.
    pub sharing: Sharing,
}

/// The extra operands of an iterator that may stop early.
#[derive(Debug)]
pub struct Partial {
    /// Whether to run the first step.
    pub condition: ExprId,
    /// For each array result, the element of the steps that do not run.
    pub defaults: Vec<ExprId>,
    /// Whether the last condition is an output, as for `mapfoldw`.
    pub gives_condition: bool,
}

/// How the steps of an iteration share the memories of its operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Each index has its own instance: the iterators.
    PerIndex,
    /// One instance runs every step, and is reset before the first: `forward`.
    Restarted,
    /// One instance runs every step, and carries on at the next cycle: `forward resume`.
    Resumed,
}

/// When an activated operator runs, and what it gives otherwise.
#[derive(Debug)]
pub enum Activation {
    /// On a clock; otherwise its outputs are absent.
    Clock(Sample),
    /// On a condition; otherwise it gives these defaults.
    Default(ExprId, Vec<ExprId>),
    /// On a condition; otherwise it holds its outputs, which start from these values.
    Hold(ExprId, Vec<ExprId>),
}

impl Callee {
    /// The operator that a higher-order form wraps.
    pub fn inner(&self) -> Option<&Callee> {
        match &self.kind {
            CalleeKind::Named(..) | CalleeKind::Anonymous(_) => None,
            CalleeKind::Iterate(inner, _) | CalleeKind::Activate(inner, _) | CalleeKind::Restart(inner, _) => {
                Some(inner)
            }
        }
    }

    /// This form and those under it, outermost first. The last is named or anonymous.
    pub fn layers(&self) -> impl Iterator<Item = &Callee> {
        std::iter::successors(Some(self), |callee| callee.inner())
    }

    /// The named or anonymous operator under all the forms.
    pub fn innermost(&self) -> &Callee {
        self.layers().last().unwrap_or(self)
    }

    /// What a message calls the operator under all the forms.
    pub fn title(&self, program: &Program) -> String {
        match self.innermost().kind {
            CalleeKind::Named(id, ..) => format!("`{}`", program.operators[id].decl.name.text),
            _ => "this operator".to_owned(),
        }
    }

    /// The conditions and defaults of this form alone.
    pub fn operands(&self) -> Vec<ExprId> {
        let (condition, defaults): (_, &[ExprId]) = match &self.kind {
            CalleeKind::Restart(_, condition) => (condition, &[]),
            CalleeKind::Activate(
                _,
                Activation::Default(condition, defaults) | Activation::Hold(condition, defaults),
            )
            | CalleeKind::Iterate(_, Iteration { partial: Some(Partial { condition, defaults, .. }), .. }) => {
                (condition, defaults)
            }
            _ => return Vec::new(),
        };
        std::iter::once(condition).chain(defaults).copied().collect()
    }
}
