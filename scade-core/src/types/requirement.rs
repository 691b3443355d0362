//! Conditions on sizes and types.
//!
//! One that names no parameter is checked at once. Any other is refused if it can never hold,
//! and otherwise kept for the instances of its operator.

use super::polynomial::{Polynomial, combine};
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::program::{BinaryOp, Instance, OperatorId, Size, Type, UnaryOp};
use crate::source::Span;
use crate::util::Set;

/// A condition on sizes and types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Need {
    /// The size, which the text names, is at least one.
    Positive(Size, &'static str),
    /// The size is the width of an integer type.
    Width(Size),
    Equal(Size, Size),
    /// The index is within an array of this size.
    Index(Size, Size),
    /// The bounds of a slice are in order.
    Ordered(Size, Size),
    /// An array of this size can be cut in chunks of this size and number.
    Pack(Size, Size, Size),
    /// The size, which the text names, is a value of the type.
    Holds(Type, Size, &'static str),
    /// The literal is a value of the type.
    Integer(Type, i128),
    /// The type is not `float32`, in which some literal is infinite.
    Wide(Type),
    /// Values of the type can be compared.
    Comparable(Type),
    /// The type is within the limits.
    Bounded(Type),
    /// It holds for each value of the parameters after the operator's own, which are below these sizes.
    Always(Vec<Size>, Box<Need>),
}

/// The conditions that one operator leaves to its instances.
#[derive(Debug, Default)]
pub struct Requirements {
    pub kept: Vec<(Need, Span)>,
    seen: Set<Need>,
    /// The least and greatest value that the conditions so far leave to each size parameter.
    ranges: Vec<(i128, i128)>,
}

/// The least and greatest value of a predefined integer type.
pub fn range_of(ty: &Type) -> Option<(i128, i128)> {
    match *ty {
        Type::Signed(Size::Known(bits @ 1..=64)) => Some((-(1 << (bits - 1)), (1 << (bits - 1)) - 1)),
        Type::Unsigned(Size::Known(bits @ 1..=64)) => Some((0, (1 << bits) - 1)),
        _ => None,
    }
}

/// Whether `size` names a parameter whose position passes `test`.
pub fn names_parameter(size: &Size, test: &dyn Fn(usize) -> bool) -> bool {
    match size {
        Size::Known(_) => false,
        Size::Param(index) => test(*index as usize),
        Size::Unary(_, operand) => names_parameter(operand, test),
        Size::Binary(_, operands) => names_parameter(&operands.0, test) || names_parameter(&operands.1, test),
        Size::Part(_, path) => path.iter().any(|position| names_parameter(position, test)),
    }
}

/// Whether `size` is linear in the parameters from `first` on, and so is extreme where they are.
fn is_linear(size: &Size, first: usize) -> bool {
    let varies = |size| names_parameter(size, &|index| index >= first);
    match size {
        Size::Param(_) => true,
        Size::Unary(UnaryOp::Neg, operand) => is_linear(operand, first),
        Size::Binary(op @ (BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul), operands) => {
            let (a, b) = &**operands;
            (*op != BinaryOp::Mul || !varies(a) || !varies(b)) && is_linear(a, first) && is_linear(b, first)
        }
        _ => !varies(size),
    }
}

impl Need {
    fn parts(&self) -> (Vec<&Size>, Option<&Type>) {
        match self {
            Need::Positive(a, _) | Need::Width(a) => (vec![a], None),
            Need::Equal(a, b) | Need::Index(a, b) | Need::Ordered(a, b) => (vec![a, b], None),
            Need::Pack(a, b, c) => (vec![a, b, c], None),
            Need::Holds(ty, size, _) => (vec![size], Some(ty)),
            Need::Integer(ty, _) | Need::Wide(ty) | Need::Comparable(ty) | Need::Bounded(ty) => (Vec::new(), Some(ty)),
            Need::Always(counts, need) => {
                let (mut sizes, ty) = need.parts();
                sizes.extend(counts);
                (sizes, ty)
            }
        }
    }

    pub fn type_mut(&mut self) -> Option<&mut Type> {
        match self {
            Need::Holds(ty, ..) | Need::Integer(ty, _) => Some(ty),
            _ => None,
        }
    }

    /// Triples `(a, gap, b)` such that it implies `a + gap <= b`.
    fn orderings(&self) -> Vec<(Size, i64, Size)> {
        let zero = Size::Known(0);
        match self.clone() {
            Need::Positive(size, _) => vec![(zero, 1, size)],
            Need::Width(size) => vec![(zero, 8, size.clone()), (size, 0, Size::Known(64))],
            Need::Equal(a, b) => vec![(a.clone(), 0, b.clone()), (b, 0, a)],
            Need::Index(index, length) => vec![(zero, 0, index.clone()), (index, 1, length)],
            Need::Ordered(first, last) => vec![(first, 0, last)],
            Need::Pack(length, chunk, count) => vec![(chunk, 1, length), (zero, 2, count)],
            _ => Vec::new(),
        }
    }
}

impl Checker<'_> {
    pub(super) fn size_param_count(&self) -> usize {
        self.generics().map_or(0, |operator| operator.size_params.len())
    }

    /// Checks a condition, or keeps it for the instances. Returns whether it may hold.
    pub(super) fn require(&mut self, mut need: Need, span: Span) -> bool {
        if let Some(sweep) = self.unit.sweep.as_ref().filter(|sweep| !sweep.is_empty()) {
            need = Need::Always(sweep.iter().map(|index| index.1.clone()).collect(), Box::new(need));
        }
        let (count, (sizes, ty)) = (self.size_param_count(), need.parts());
        let is_open = sizes.iter().any(|size| names_parameter(size, &|index| index < count))
            || ty.is_some_and(|ty| self.measure(ty).is_open);
        let error = if !is_open {
            let operator = self.unit.operator.unwrap_or(OperatorId::new(0));
            self.violation(&need, &Instance { operator, types: Vec::new(), sizes: vec![1; count] }, span)
        } else if self.keep(need.clone(), span) {
            None
        } else {
            let sizes: Vec<_> = sizes.iter().map(|size| format!("`{}`", self.show_size(size))).collect();
            let mut error = self.unmet(&need, &sizes, ty.unwrap_or(&Type::Error), span);
            error.message.push_str(", for any sizes that the rest of the operator allows");
            Some(error)
        };
        error.map(|error| self.report(error)).is_none()
    }

    /// Keeps a condition for the instances, unless it can never hold.
    pub(super) fn keep(&mut self, need: Need, span: Span) -> bool {
        let count = self.size_param_count();
        let requirements = &mut self.unit.requirements;
        if requirements.seen.contains(&need) {
            return true;
        }
        let mut ranges = requirements.ranges.clone();
        ranges.resize(count, (1, i64::MAX.into()));
        for (a, gap, b) in need.orderings() {
            let slack = combine(BinaryOp::Sub, b, combine(BinaryOp::Add, a, Size::Known(gap)));
            if let Some(slack) = Polynomial::of(&slack)
                && !(slack.assume_not_negative(&mut ranges)
                    && (!matches!(need, Need::Equal(..)) || slack.may_be_zero()))
            {
                return false;
            }
        }
        requirements.ranges = ranges;
        requirements.seen.insert(need.clone());
        requirements.kept.push((need, span));
        true
    }

    /// The error, if `need` does not hold in `instance`.
    pub(super) fn violation(&mut self, need: &Need, instance: &Instance, span: Span) -> Option<Diagnostic> {
        if let Need::Always(counts, need) = need {
            return self.violation_at_some_step(counts, need, instance, span);
        }
        let (sizes, ty) = need.parts();
        let ty = ty.map_or(Type::Error, |ty| instance.ty(&self.program, ty));
        let values: Option<Vec<i64>> = sizes.iter().map(|size| instance.checked_size(&self.program, size)).collect();
        let Some(values) = values else {
            let error = Diagnostic::new(codes::EVALUATION, span, "this size overflows or divides by zero");
            return Some(error.help("sizes are computed in 64 bits, and must have a value"));
        };
        let within = |value: i128| range_of(&ty).is_none_or(|(least, most)| (least..=most).contains(&value));
        let holds = match (need, &values[..]) {
            (Need::Positive(..), &[size]) => size > 0,
            (Need::Width(_), &[bits]) => matches!(bits, 8 | 16 | 32 | 64),
            (Need::Equal(..), &[a, b]) => a == b,
            (Need::Index(..), &[index, length]) => (0..length).contains(&index),
            (Need::Ordered(..), &[first, last]) => first <= last,
            (Need::Pack(..), &[length, chunk, count]) => {
                count > 1 && (1..length).contains(&chunk) && (length - chunk) % (count - 1) == 0
            }
            (Need::Holds(..), &[value]) => within(value.into()),
            (Need::Integer(_, value), _) => within(*value),
            (Need::Wide(_), _) => ty != Type::Float32,
            (Need::Comparable(_), _) => self.measure(&ty).opaque.is_none(),
            _ => return self.measure(&ty).excess(span),
        };
        (!holds).then(|| self.unmet(need, &values.iter().map(i64::to_string).collect::<Vec<_>>(), &ty, span))
    }

    fn violation_at_some_step(
        &mut self,
        counts: &[Size],
        need: &Need,
        at: &Instance,
        span: Span,
    ) -> Option<Diagnostic> {
        let first = at.sizes.len();
        let lasts: Vec<i64> = counts.iter().map(|count| at.size(&self.program, count).max(1) - 1).collect();
        let ends_suffice = matches!(need, Need::Index(index, _) | Need::Holds(_, index, _) if is_linear(index, first));
        let mut step = at.clone();
        step.sizes.resize(first + lasts.len(), 0);
        for _ in 0..limits::INDEX_TRIALS {
            if let Some(error) = self.violation(need, &step, span) {
                return Some(error);
            }
            let moving = (0..lasts.len()).find(|&index| step.sizes[first + index] < lasts[index])?;
            step.sizes[first..first + moving].fill(0);
            step.sizes[first + moving] = if ends_suffice { lasts[moving] } else { step.sizes[first + moving] + 1 };
        }
        let message = format!("this index is not linear, and takes more than {} steps to check", limits::INDEX_TRIALS);
        Some(
            Diagnostic::new(codes::LENGTH_LIMIT, span, message)
                .help("use `(a . [i] default d)`, which takes any index"),
        )
    }

    /// The error for a condition that does not hold, given how to write its sizes.
    fn unmet(&mut self, need: &Need, sizes: &[String], ty: &Type, span: Span) -> Diagnostic {
        let shown = self.program.show_type(ty, self.generics());
        let range =
            range_of(ty).map(|(least, most)| format!("`{shown}` runs from {least} to {most}: use a wider type"));
        let (code, message, help) = match need {
            Need::Positive(_, what) => (
                codes::SIZE,
                format!("{what} must be at least 1, but it is {}", sizes[0]),
                "give a size of 1 or more".into(),
            ),
            Need::Width(_) => (
                codes::SIZE,
                format!("no integer type has {} bits", sizes[0]),
                "the widths are 8, 16, 32 and 64".into(),
            ),
            Need::Equal(..) => {
                (codes::MISMATCH, format!("the sizes {} and {} differ", sizes[0], sizes[1]), "make them equal".into())
            }
            Need::Index(..) => (
                codes::BOUNDS,
                format!("the index {} is outside an array of size {}", sizes[0], sizes[1]),
                "indexes start at 0, so the last one is the size minus 1".into(),
            ),
            Need::Ordered(..) => (
                codes::BOUNDS,
                format!("this slice runs backwards, from {} to {}", sizes[0], sizes[1]),
                "write the lower bound first, and use `reverse` to turn the result round".into(),
            ),
            Need::Pack(..) => (
                codes::SIZE,
                format!("an array of size {} cannot be packed into {} chunks of size {}", sizes[0], sizes[2], sizes[1]),
                "`pack<<k, m>>` on a size `n` needs `m > 1`, `k < n`, and `m - 1` to divide `n - k`".into(),
            ),
            Need::Holds(_, _, what) => (
                codes::RANGE,
                format!("{what}, {}, is out of range for `{shown}`", sizes[0]),
                range.unwrap_or_default(),
            ),
            Need::Integer(_, value) => {
                (codes::RANGE, format!("the literal {value} is out of range for `{shown}`"), range.unwrap_or_default())
            }
            Need::Wide(_) => (codes::RANGE, "this literal is too large for `float32`".into(), "use `float64`".into()),
            _ => {
                let opaque = self.measure(ty).opaque.map_or(Type::Error, Type::Imported);
                let why = match &opaque == ty {
                    true => "it is imported".to_string(),
                    false => format!("it holds the imported type `{}`", self.program.show_type(&opaque, None)),
                };
                let message = format!("values of type `{shown}` cannot be compared, because {why}");
                (codes::COMPARISON, message, "import a function that compares them".into())
            }
        };
        Diagnostic::new(code, span, message).help(help)
    }
}
