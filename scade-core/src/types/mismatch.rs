//! Checks that a flow has the type or kind that its place wants, and words the error when it has not.

use std::fmt::Arguments;

use super::unify::{Unknowns, unknown_at};
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{ExprId, Kind, Size, Type};
use crate::source::Span;

/// "1 flow", "2 flows".
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// "`a`, `b` and `c`", cut short if there are many.
pub fn listing<T: std::fmt::Display>(names: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 12;
    let mut names = names.into_iter();
    let mut shown: Vec<String> = names.by_ref().take(SHOWN).map(|name| format!("`{name}`")).collect();
    let last = match names.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}

fn a_value_of(kind: Kind) -> &'static str {
    match kind {
        Kind::Numeric => "a number",
        Kind::Float => "a float",
        Kind::Integer => "an integer",
        Kind::Signed => "a signed integer",
        Kind::Unsigned => "an unsigned integer",
    }
}

impl Checker<'_> {
    /// A type in a sentence: "`int32^3`", or "an integer" for a literal that is still open.
    pub(super) fn describe(&mut self, ty: &Type) -> String {
        let ty = self.resolved(ty, Span::default());
        let unknowns = &self.unit.unknowns.all;
        if let Some(position) = Unknowns::position(&ty) {
            return unknowns[position].kind.map_or("a value", a_value_of).to_string();
        }
        let shown = self.program.show_open_type(&ty, self.generics(), &|variable| {
            let kind = unknowns[unknown_at(variable)?].kind;
            Some(kind.map_or("_".to_string(), |kind| format!("{{{}}}", kind.keyword())))
        });
        format!("`{shown}`")
    }

    pub(super) fn show_size(&self, size: &Size) -> String {
        self.program.show_size(size, self.generics())
    }

    /// A cast of `value` to `ty`, as the unit's dialect writes it.
    pub(super) fn show_cast(&self, value: &str, ty: &str) -> String {
        format!("`({value} {} {ty})`", if self.is_swan() { ":>" } else { ":" })
    }

    /// Checks that `expr` has the type of `what`, which may be declared somewhere.
    pub(super) fn expect(&mut self, expr: ExprId, wanted: &Type, what: Arguments, declared: Option<Span>) -> bool {
        let (found, span) = (self.type_of(expr), self.span_of(expr));
        if self.unify(wanted, &found, span) {
            return true;
        }
        let (expected, seen) = (self.describe(wanted), self.describe(&found));
        let mut error = Diagnostic::new(codes::MISMATCH, span, format!("expected {expected} for {what}, found {seen}"));
        if let Some(declared) = declared.filter(|declared| *declared != span) {
            error = error.related(declared, "it is declared here");
        }
        let help = self.mend(wanted, &found);
        self.report(error.help(help));
        self.spoil(wanted);
        false
    }

    /// Gives up on the unknown at the heart of `ty`, so that its other uses raise no error.
    fn spoil(&mut self, ty: &Type) {
        match self.resolved(ty, Span::default()) {
            Type::Array(element, _) => self.spoil(&element),
            ty => Unknowns::position(&ty).into_iter().for_each(|open| self.unit.unknowns.decide(open, Type::Error)),
        }
    }

    /// The type of two flows that must have the same: `what` says what they are together.
    pub(super) fn agree(&mut self, first: ExprId, second: ExprId, what: Arguments) -> Type {
        let (a, b, span) = (self.type_of(first), self.type_of(second), self.span_of(second));
        if self.unify(&a, &b, span) {
            return if let Type::Error = b { b } else { a };
        }
        let (left, right) = (self.describe(&a), self.describe(&b));
        let error = Diagnostic::new(codes::MISMATCH, span, format!("{what} have different types: {left} and {right}"))
            .related(self.span_of(first), format!("this one is {left}"))
            .help(self.mend(&a, &b));
        self.report(error);
        Type::Error
    }

    /// Checks that `expr`, which is `what`, is a number of this kind.
    pub(super) fn expect_kind(&mut self, expr: ExprId, kind: Kind, what: Arguments) -> bool {
        let ty = self.type_of(expr);
        let fits = self.restrict(&ty, kind);
        if !fits {
            self.wrong_kind(&ty, kind, what, self.span_of(expr));
        }
        fits
    }

    pub(super) fn wrong_kind(&mut self, ty: &Type, kind: Kind, what: Arguments, span: Span) {
        let (ty, found) = (self.head(ty), self.describe(ty));
        let example = match kind {
            Kind::Float => "float64",
            Kind::Unsigned => "uint32",
            _ => "int32",
        };
        let help = match ty {
            Type::Var(_) if Unknowns::position(&ty).is_none() => {
                format!("declare the operator with `where {} {}`", found.trim_matches('`'), kind.keyword())
            }
            _ if self.kind_of(&ty).is_some() => format!("convert it first, as in {}", self.show_cast("x", example)),
            Type::Bool => {
                "convert it with `if c then 1 else 0`; Booleans have `and`, `or`, `xor` and `not`".to_string()
            }
            Type::Array(..) => "apply the operator to each element with `map`".to_string(),
            Type::Struct(_) => "apply the operator to a field, as in `s.label`".to_string(),
            Type::Imported(_) => "call an imported operator, or give the type a kind, as in `is numeric`".to_string(),
            _ => "compare it with `=` or `<>`, or turn it into a number with `case`".to_string(),
        };
        let message = format!("{what} must be {}, but it is {found}", a_value_of(kind));
        self.report(Diagnostic::new(codes::KIND, span, message).help(help));
    }

    /// How to get a `wanted` from a `found`.
    pub(super) fn mend(&mut self, wanted: &Type, found: &Type) -> String {
        let (wanted, found) = (self.head(wanted), self.head(found));
        let (expected, kinds) = (self.describe(&wanted), (self.kind_of(&wanted), self.kind_of(&found)));
        let is_open = |ty| Unknowns::position(ty).is_some();
        match (&wanted, &found, kinds) {
            (Type::Array(a, m), Type::Array(b, n), _) => {
                if m == n {
                    return format!("the elements differ: {}", self.mend(a, b));
                }
                format!("the sizes `{}` and `{}` must be equal", self.show_size(m), self.show_size(n))
            }
            (Type::Struct(a), Type::Struct(b), _) if a.nominal != b.nominal => {
                format!("each declared structure is a type of its own: build a {expected} from the fields")
            }
            (Type::Struct(a), Type::Struct(_), _) => {
                format!(
                    "it needs the fields {}, in this order and with their types",
                    listing(a.fields.iter().map(|f| &f.0))
                )
            }
            (_, _, (Some(Kind::Float), Some(Kind::Integer))) if is_open(&found) => {
                "write a literal in decimal, or convert the integer with a cast".to_string()
            }
            (_, _, (Some(_), Some(_))) if is_open(&wanted) => format!("convert it to {expected} with a cast"),
            (_, _, (Some(_), Some(_))) => {
                format!(
                    "numbers never convert by themselves: write {}",
                    self.show_cast("x", expected.trim_matches('`'))
                )
            }
            (Type::Bool, _, (_, Some(_))) => "compare the number, as in `x <> 0`".to_string(),
            (_, Type::Bool, (Some(_), _)) => "convert the Boolean with `if c then 1 else 0`".to_string(),
            (_, _, (None, _)) if is_open(&wanted) => "a value cannot hold itself".to_string(),
            _ if [&wanted, &found].into_iter().any(|ty| matches!(ty, Type::Var(_)) && !is_open(ty)) => {
                "a type variable stands for any type that its `where` clause allows, and equals only itself".to_string()
            }
            (Type::Array(..), ..) => "build an array with `[a, b]` or `x^n`".to_string(),
            (_, Type::Array(..), _) => "take one element with `a[0]`, or iterate with `map`".to_string(),
            _ => format!("give {expected} here, or change the declaration"),
        }
    }
}
