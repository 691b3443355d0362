//! Sizes as polynomials in their parameters, to simplify them and to tell when a bound cannot hold.

use std::sync::Arc;

use crate::program::{BinaryOp, Size, UnaryOp};

/// The most terms in one polynomial, and the most factors in one term.
const LONGEST: usize = 64;

/// A sum of products. Its atoms are the parameters, and the sizes that are not sums or products.
#[derive(Debug)]
pub struct Polynomial {
    atoms: Vec<Size>,
    terms: Terms,
}

/// Each term is the sorted positions of its atoms, and a coefficient that is not zero.
type Terms = Vec<(Vec<usize>, i64)>;

fn add_term(terms: &mut Terms, factors: Vec<usize>, coefficient: i64) -> Option<()> {
    let fits = factors.len() <= LONGEST;
    match terms.iter_mut().find(|term| term.0 == factors) {
        Some(term) => term.1 = term.1.checked_add(coefficient)?,
        None => terms.push((factors, coefficient)),
    }
    terms.retain(|term| term.1 != 0);
    (fits && terms.len() <= LONGEST).then_some(())
}

fn expand(size: &Size, atoms: &mut Vec<Size>) -> Option<Terms> {
    let mut terms = Terms::new();
    match size {
        Size::Known(value) => add_term(&mut terms, Vec::new(), *value)?,
        Size::Unary(UnaryOp::Neg, operand) => {
            for (factors, coefficient) in expand(operand, atoms)? {
                terms.push((factors, coefficient.checked_neg()?));
            }
        }
        Size::Binary(op @ (BinaryOp::Add | BinaryOp::Sub), operands) => {
            terms = expand(&operands.0, atoms)?;
            for (factors, coefficient) in expand(&operands.1, atoms)? {
                add_term(&mut terms, factors, op.on_sizes(0, coefficient)?)?;
            }
        }
        Size::Binary(BinaryOp::Mul, operands) => {
            let (left, right) = (expand(&operands.0, atoms)?, expand(&operands.1, atoms)?);
            for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
                let mut factors = [&a.0[..], &b.0].concat();
                factors.sort_unstable();
                add_term(&mut terms, factors, a.1.checked_mul(b.1)?)?;
            }
        }
        _ => {
            let position = atoms.iter().position(|atom| atom == size).unwrap_or(atoms.len());
            if position == atoms.len() {
                atoms.push(size.clone());
            }
            terms.push((vec![position], 1));
        }
    }
    Some(terms)
}

/// `a op b`, evaluated if it can be.
pub fn combine(op: BinaryOp, a: Size, b: Size) -> Size {
    let value = a.known().zip(b.known()).and_then(|(a, b)| op.on_sizes(a, b));
    value.map_or_else(|| Size::Binary(op, Arc::new((a, b))), Size::Known)
}

impl Polynomial {
    /// `None` if it would be too long.
    pub fn of(size: &Size) -> Option<Polynomial> {
        let mut atoms = Vec::new();
        let terms = expand(size, &mut atoms)?;
        Some(Polynomial { atoms, terms })
    }

    /// The same value as a size, with the constant last.
    pub fn to_size(&self) -> Size {
        let mut terms: Vec<_> = self.terms.iter().collect();
        terms.sort_by_key(|term| (term.0.is_empty(), term.1 < 0));
        let product = |factors: &[usize], coefficient: i64| {
            let leading = (coefficient != 1 || factors.is_empty()).then_some(Size::Known(coefficient));
            let factors = leading.into_iter().chain(factors.iter().map(|&atom| self.atoms[atom].clone()));
            factors.reduce(|a, b| combine(BinaryOp::Mul, a, b)).unwrap_or(Size::Known(1))
        };
        let mut sum = None;
        for (factors, coefficient) in terms {
            sum = Some(match (sum, coefficient.checked_neg()) {
                (None, _) => product(factors, *coefficient),
                (Some(sum), Some(opposite @ 1..)) => combine(BinaryOp::Sub, sum, product(factors, opposite)),
                (Some(sum), _) => combine(BinaryOp::Add, sum, product(factors, *coefficient)),
            });
        }
        sum.unwrap_or(Size::Known(0))
    }

    fn constant(&self) -> i128 {
        self.terms.iter().find(|term| term.0.is_empty()).map_or(0, |term| term.1.into())
    }

    /// Whether the divisors of its coefficients let it be zero.
    pub fn may_be_zero(&self) -> bool {
        let mut divisor = 0;
        for term in self.terms.iter().filter(|term| !term.0.is_empty()) {
            let mut other = i128::from(term.1).abs();
            while other != 0 {
                (divisor, other) = (other, divisor % other);
            }
        }
        self.constant().checked_rem(divisor).unwrap_or(self.constant()) == 0
    }

    /// Whether it can be zero or more, with each parameter within its range.
    /// If it is linear in one parameter, that range is narrowed to where it is.
    pub fn assume_not_negative(&self, ranges: &mut [(i128, i128)]) -> bool {
        let parameter = |atom: usize| match self.atoms[atom] {
            Size::Param(index) if (index as usize) < ranges.len() => Some(index as usize),
            _ => None,
        };
        // Sums and products stay below `i128::MAX`, and above any `i64`.
        const HUGE: i128 = 1 << 100;
        let mut most = 0;
        for (factors, coefficient) in &self.terms {
            let mut product = i128::from(*coefficient);
            for &atom in factors {
                let Some(index) = parameter(atom) else { return true };
                product = product.saturating_mul(if *coefficient > 0 { ranges[index].1 } else { ranges[index].0 });
            }
            if product > HUGE {
                return true;
            }
            most += product.max(-HUGE * 1024);
        }
        let mut open = self.terms.iter().filter(|term| !term.0.is_empty());
        if most >= 0
            && let (Some((factors, slope)), None) = (open.next(), open.next())
            && let [atom] = factors[..]
            && let Some(index) = parameter(atom)
        {
            let (bound, range) = (self.constant().div_euclid(i128::from(*slope).abs()), &mut ranges[index]);
            *range = if *slope > 0 { (range.0.max(-bound), range.1) } else { (range.0, range.1.min(bound)) };
        }
        most >= 0
    }
}
