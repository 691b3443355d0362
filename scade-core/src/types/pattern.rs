//! The patterns of `case` and of `activate when`, and clock expressions.

use super::mismatch::listing;
use super::requirement::Need;
use super::unify::Unknowns;
use super::{Checker, codes};
use crate::diagnostics::{Code, Diagnostic};
use crate::names::{self, ClockTerm, Literal, PatternKind};
use crate::program::{ExprId, Kind, Pattern, Sample, Type, Value};
use crate::source::Span;
use crate::util::Map;

impl Checker<'_> {
    /// The patterns that choose on `subject`, if they are allowed, different and complete.
    pub(super) fn patterns(
        &mut self,
        subject: ExprId,
        written: &[&names::Pattern],
        is_block: bool,
        span: Span,
    ) -> Option<Vec<Pattern>> {
        let (ty, troubles) = (self.type_of(subject), self.unit.troubles);
        let ty = self.head(&ty);
        let is_allowed = match ty {
            Type::Enum(_) | Type::Error => true,
            Type::Bool | Type::Char => !is_block,
            _ if self.kind_of(&ty).is_none() => Unknowns::position(&ty).is_some(),
            _ => !is_block && self.restrict(&ty, Kind::Integer),
        };
        if !is_allowed {
            return self.cannot_choose(subject, is_block);
        }
        let (mut patterns, mut seen) = (Vec::with_capacity(written.len()), Map::default());
        for written in written {
            let Some(pattern) = self.pattern(written, &ty) else { continue };
            if let Some(first) = seen.insert(pattern, written.span) {
                let error = Diagnostic::new(codes::PATTERN, written.span, "this pattern repeats an earlier one");
                self.report(
                    error.related(first, "the same value is matched here").help("remove one of the two branches"),
                );
            } else if pattern == Pattern::Any && is_block && !self.is_swan() {
                let help = "write a branch for each enumerator; a branch may be empty";
                self.refuse::<()>(codes::PATTERN, written.span, "`activate when` takes no `_`".into(), help);
            } else if is_block && patterns.last() == Some(&Pattern::Any) {
                self.refuse::<()>(
                    codes::PATTERN,
                    written.span,
                    "this branch comes after the default".into(),
                    "write the default last",
                );
            }
            patterns.push(pattern);
        }
        if self.unit.troubles != troubles {
            return None;
        }
        let missing: Vec<&str> = match self.head(&ty) {
            Type::Error => return None,
            Type::Enum(id) => self.program.cases(id).iter().map(|case| &*case.name.text).collect(),
            _ if is_block => return self.cannot_choose(subject, is_block),
            Type::Bool => vec!["true", "false"],
            _ => vec!["_"],
        };
        let is_missing =
            |position: usize| !seen.contains_key(&Pattern::Any) && !seen.contains_key(&Pattern::Case(position as u32));
        let missing: Vec<_> =
            missing.into_iter().enumerate().filter(|case| is_missing(case.0)).map(|case| case.1).collect();
        let (message, help) = match (&missing[..], is_block) {
            ([], _) => return Some(patterns),
            (["_"], _) => ("this `case` has no branch for the other values".to_string(), "end it with `| _: ..`"),
            (_, false) => (
                format!("this `case` has no branch for {}", listing(missing)),
                "add the branches, or end it with `| _: ..`",
            ),
            (_, true) => (
                format!("this block has no branch for {}", listing(missing)),
                "add the branches; a branch may be empty",
            ),
        };
        self.refuse(codes::COVERAGE, span, message, help)
    }

    fn refuse<T>(&mut self, code: Code, span: Span, message: String, help: &str) -> Option<T> {
        self.report(Diagnostic::new(code, span, message).help(help));
        None
    }

    fn cannot_choose<T>(&mut self, subject: ExprId, is_block: bool) -> Option<T> {
        let found = self.describe(&self.type_of(subject));
        let (message, help) = match is_block {
            true => (format!("`activate when` chooses on an enumeration, but this is {found}"), "use `activate if`"),
            false => (
                format!("`case` chooses on an enumeration, an integer, a character or a Boolean, but this is {found}"),
                "use `if`",
            ),
        };
        self.refuse(codes::PATTERN, self.span_of(subject), message, help)
    }

    /// A pattern for values of type `subject`.
    fn pattern(&mut self, written: &names::Pattern, subject: &Type) -> Option<Pattern> {
        let span = written.span;
        let (pattern, ty) = match &written.kind {
            PatternKind::Any => return Some(Pattern::Any),
            PatternKind::Branch(value) | PatternKind::Literal(Literal::Bool(value)) => {
                (Pattern::Case(u32::from(!value)), Type::Bool)
            }
            PatternKind::Case(ty, case) if !self.program.cases(*ty).is_empty() => {
                (Pattern::Case(*case), Type::Enum(*ty))
            }
            PatternKind::Error | PatternKind::Case(..) => {
                self.unit.troubles += 1;
                return None;
            }
            PatternKind::Constant(id) => {
                let message = format!("the constant `{}` is not a pattern", self.program.constants[*id].decl.name.text);
                return self.refuse(codes::PATTERN, span, message, "write its value, or compare with `=` in an `if`");
            }
            PatternKind::Literal(literal) => {
                let (Value::Int(value), ty) = self.literal_value(literal, span) else {
                    return self.refuse(
                        codes::PATTERN,
                        span,
                        "a float is not a pattern".into(),
                        "compare it in an `if`",
                    );
                };
                if ty != Type::Char {
                    self.restrict(&ty, Kind::Integer);
                    self.unit.deferred.push((Need::Integer(ty.clone(), value), span));
                }
                (Pattern::Int(value), ty)
            }
        };
        if self.unify(subject, &ty, span) {
            return Some(pattern);
        }
        let message = format!(
            "this pattern is {}, but the value that it tests is {}",
            self.describe(&ty),
            self.describe(subject)
        );
        self.refuse(codes::MISMATCH, span, message, "write a value of the tested type")
    }

    /// The position of the case that a pattern matches, and the type that a capture at `span` takes from it.
    pub(super) fn payload_of(&mut self, pattern: &PatternKind, span: Span) -> Option<(u32, Type)> {
        let PatternKind::Case(ty, position) = *pattern else { return None };
        let case = self.program.cases(ty).get(position as usize)?;
        let message = format!("`{}` carries no value to capture", case.name.text);
        let payload =
            case.payload.clone().or_else(|| self.refuse(codes::PATTERN, span, message, "leave the braces empty"));
        Some((position, payload?))
    }

    /// A clock expression.
    pub(super) fn sample(&mut self, clock: &ClockTerm) -> Option<Sample> {
        let sample = self.checked_sample(clock);
        if sample.is_none() {
            self.unit.troubles += 1;
            self.unit.broken = true;
        }
        sample
    }

    fn checked_sample(&mut self, clock: &ClockTerm) -> Option<Sample> {
        let (local, span) = (&self.unit.source.locals[clock.local], clock.span);
        let name = &local.name.text;
        let Some(&var) = self.vars_of(clock.local).single() else {
            let message = format!("the group `{name}` cannot be a clock");
            return if local.is_clock { None } else { self.refuse(codes::CLOCK, span, message, "sample on one flow") };
        };
        let ty = self.head(&self.unit.body.vars[var].ty.clone());
        let is_open = Unknowns::position(&ty).is_some();
        if !matches!(ty, Type::Bool | Type::Enum(_)) && !is_open {
            // One that is declared `clock` is reported at its declaration.
            if !local.is_clock {
                self.check_clock(name, &ty, span);
            }
            return None;
        }
        match (&clock.pattern.kind, &ty) {
            (PatternKind::Branch(_) | PatternKind::Literal(Literal::Bool(_)), Type::Enum(id)) => {
                let example = self.program.cases(*id).first().map_or("", |case| &case.name.text);
                let help = format!("name one of its values, as in `({name} match {example})`");
                let message = format!("the clock `{name}` is {}, not a Boolean", self.describe(&ty));
                self.refuse(codes::CLOCK, span, message, &help)
            }
            _ => match self.pattern(&clock.pattern, &ty)? {
                Pattern::Case(case) => Some(Sample { var, case, span }),
                _ => self.refuse(
                    codes::CLOCK,
                    clock.pattern.span,
                    "a clock cannot match this".into(),
                    "name one enumerator",
                ),
            },
        }
    }

    /// The number of values of the clock `name`, if its type is one that a clock can have.
    pub(super) fn check_clock(&mut self, name: &str, ty: &Type, span: Span) -> Option<usize> {
        match ty {
            Type::Bool => return Some(2),
            Type::Enum(id) => return Some(self.program.cases(*id).len()),
            Type::Error => {}
            _ => {
                let message = format!("a clock is a Boolean or an enumeration, but `{name}` is {}", self.describe(ty));
                self.refuse::<()>(
                    codes::CLOCK,
                    span,
                    message,
                    "define a `clock` variable by a comparison, and sample on that",
                );
            }
        }
        self.unit.broken = true;
        None
    }
}
