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
            (3, _) => return self.saturation(ty, place),
            (4 | 5, _) if place.in_node => return self.counter(ty, place),
            (6, Ty::Int(false, _)) => {
                let (amount, operator) = (self.integer_type(), self.random.pick(&["lsl", "lsr"]));
                return format!("({} {operator} {})", self.expr(ty, place), self.expr(&amount, place));
            }
            (7, Ty::Int(false, _)) if self.random.chance(25) => return format!("(lnot {})", self.expr(ty, place)),
            (7, Ty::Int(false, _)) => self.random.pick(&["land", "lor", "lxor"]),
            (8, Ty::Int(..)) => "mod",
            (9, _) => "/",
            _ => self.random.pick(&["+", "+", "-", "*"]),
        };
        self.binary(ty, operator, place)
    }

    /// A variable kept between two constants.
    fn saturation(&mut self, ty: &Ty, place: Place) -> String {
        let value =
            if place.in_node && self.random.chance(30) { self.past(ty, place.leaf()) } else { self.leaf(ty, place) };
        let (low, high) = (self.random.below(3), self.random.between(2, 9));
        let (low, high) = (self.small_at(low, ty, place), self.small_at(high, ty, place));
        let (below, above) = (self.random.pick(&["<", "<="]), self.random.pick(&[">", ">="]));
        format!("(if {value} {above} {high} then {high} else if {value} {below} {low} then {low} else {value})")
    }

    /// A count that wraps or stops at a constant: its range tempts an optimiser.
    fn counter(&mut self, ty: &Ty, place: Place) -> String {
        let size = self.random.pick(&self.palette.sizes).least();
        let bound = self.random.pick(&[size - 1, size, 2, 5]);
        let [bound, zero, one] =
            [bound, 0, self.random.pick(&[1, 1, 1, 2])].map(|value| self.small_at(value, ty, place));
        let old = self.past(ty, place.leaf());
        let test = self.random.pick(&[">=", ">=", ">", "="]);
        match self.random.below(5) {
            0 if matches!(ty, Ty::Int(..)) => format!("(({old} + {one}) mod {bound})"),
            0 | 1 => format!("(if {old} {test} {bound} then {zero} else {old} + {one})"),
            2 => format!("(if {old} {test} {bound} then {bound} else {old} + {one})"),
            3 => format!(
                "(if {} then {bound} else if {old} > {zero} then {old} - {one} else {zero})",
                self.leaf(&Ty::Bool, place)
            ),
            _ => format!("({old} + {})", self.expr(ty, place)),
        }
    }
}
