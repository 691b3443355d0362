//! Boolean and numeric expressions.

use super::Generator;
use super::flows::Place;
use super::types::Ty;

const COMPARISONS: [&str; 6] = ["=", "<>", "<", "<=", ">", ">="];

impl Generator {
    pub fn boolean(&mut self, place: Place) -> String {
        match self.random.below(12) {
            0 => format!("(not {})", self.expr(&Ty::Bool, place)),
            1..=3 => {
                let operator = self.random.pick(&["and", "or", "xor"]);
                self.binary(&Ty::Bool, operator, place)
            }
            4 if !self.swan => format!("#{}", self.exprs(&[Ty::Bool, Ty::Bool, Ty::Bool], place.below())),
            5 if !self.swan && place.in_node => {
                let ty = self.type_where(|ty| matches!(ty, Ty::Int(true, _)), Ty::Int(true, 8));
                let count = self.random.below(5);
                let count = if self.random.chance(70) {
                    self.small_at(count, &ty, place)
                } else {
                    self.leaf(&ty, place.strict())
                };
                format!("({count} times {})", self.expr(&Ty::Bool, place.strict()))
            }
            6 => {
                let (ty, operator) = (self.any_type(), self.random.pick(&COMPARISONS[..2]));
                self.binary(&ty, operator, place)
            }
            _ => {
                let (ty, operator) = (self.numeric_type(), self.random.pick(&COMPARISONS));
                self.binary(&ty, operator, place)
            }
        }
    }

    fn binary(&mut self, ty: &Ty, operator: &str, place: Place) -> String {
        let left = self.expr(ty, place);
        let place = if matches!(operator, "/" | "mod") && self.swan { place.strict() } else { place };
        // An operand that is neutral for integers need not be for floats.
        if ty.is_numeric() && self.random.chance(10) {
            let neutral = self.small_at(usize::from(matches!(operator, "*" | "/")), ty, place);
            return format!("({left} {operator} {neutral})");
        }
        let right = if self.random.chance(25) { self.constant(ty, place) } else { self.expr(ty, place) };
        format!("({left} {operator} {right})")
    }

    pub fn arithmetic(&mut self, ty: &Ty, place: Place) -> String {
        let operator = match (self.random.below(16), ty) {
            (0, _) => return format!("(- {})", self.expr(ty, place)),
            (1 | 2, _) => {
                let from = self.numeric_type();
                let value = self.expr(&from, place);
                return self.cast(&value, ty);
            }
            (3, _) => {
                let value = self.leaf(ty, place);
                return self.saturation(&value, ty, place);
            }
            (4 | 5, _) if place.in_node => return self.recurrence(ty, place),
            (6, Ty::Int(false, _)) => {
                let (amount, operator) = (self.integer_type(), self.random.pick(&["lsl", "lsr"]));
                return format!("({} {operator} {})", self.expr(ty, place), self.expr(&amount, place));
            }
            (7, Ty::Int(false, _)) if self.random.chance(25) => return format!("(lnot {})", self.expr(ty, place)),
            (7, Ty::Int(false, _)) => self.random.pick(&["land", "lor", "lxor"]),
            (8, Ty::Int(..)) => "mod",
            (9, _) => "/",
            (10 | 11, _) if self.types.iter().any(|array| array.base() == ty && array != ty) => {
                return self.reduction(ty, place);
            }
            _ => self.random.pick(&["+", "+", "-", "*"]),
        };
        self.binary(ty, operator, place)
    }

    /// Three constants: a low bound, a step and a high bound, often at the edge of a narrower type.
    fn bounds(&mut self, ty: &Ty, place: Place) -> [String; 3] {
        let size = self.random.pick(&self.palette.sizes).least() as i128;
        let (least, most) = ty.range();
        let edge = self.random.pick(&[128, 256, 256, 256, 32_768, 65_536]) + self.random.pick(&[-2, -1, -1, 0, 0, 1]);
        let high = if self.random.chance(65) { edge } else { self.random.pick(&[size - 1, size, 2, 5]) };
        let low = self.random.pick(&[0, 0, 0, 1, -1, -high, -high - 1]);
        let step = self.random.pick(&[1, high / 2, high / 4, high / 3 + 1, high - 1, high]).max(1);
        [low, step, high].map(|value| self.sample(self.number_literal(value.clamp(least, most), ty), None, place.rate))
    }

    /// `value`, kept between two constants.
    fn saturation(&mut self, value: &str, ty: &Ty, place: Place) -> String {
        let [low, _, high] = self.bounds(ty, place);
        let (below, above) = (self.random.pick(&["<", "<="]), self.random.pick(&[">", ">="]));
        match self.random.below(2) {
            0 => format!("(if {low} {below} {value} and {value} {below} {high} then {value} else {low})"),
            _ => {
                format!("(if {value} {above} {high} then {high} else if {value} {below} {low} then {low} else {value})")
            }
        }
    }

    /// A number made from a previous value, in the forms that tempt an optimiser. Needs a node.
    pub fn recurrence(&mut self, ty: &Ty, place: Place) -> String {
        let starts_here = self.random.chance(50);
        let inner = Place { covered: place.covered || starts_here, ..place };
        let (old, other) = (self.past(ty, inner.leaf()), self.leaf(ty, place));
        let [low, step, high] = self.bounds(ty, place);
        let (test, sign) = (self.random.pick(&COMPARISONS), self.random.pick(&["+", "+", "-"]));
        let mut first = self.random.pick(&[&low, &low, &step, &high, &other]).clone();
        let next = match self.random.below(10) {
            0 if matches!(ty, Ty::Int(..)) => format!("(({old} {sign} {step}) mod {high})"),
            0 | 1 => format!("(if {old} {} {high} then {low} else {old} + {step})", self.random.pick(&[">", ">="])),
            2 => format!(
                "(if {old} {test} {high} then {old} {sign} {step} else {})",
                self.random.pick(&[&low, &high, &old])
            ),
            3 => format!(
                "(if {} then {high} else if {old} > {low} then {old} - {step} else {low})",
                self.leaf(&Ty::Bool, place)
            ),
            4 => format!(
                "(if {} then {old} {sign} {step} else {})",
                self.leaf(&Ty::Bool, place),
                self.random.pick(&[&low, &old])
            ),
            5 | 6 => {
                let sum = format!("({old} {sign} {})", self.random.pick(&[&step, &other]));
                self.saturation(&sum, ty, place)
            }
            7 => {
                first = other.clone();
                format!("(if {other} {test} {old} then {other} else {old})")
            }
            _ => format!("({old} {sign} {})", self.random.pick(&[&step, &other])),
        };
        if starts_here { format!("({first} -> {next})") } else { next }
    }
}
