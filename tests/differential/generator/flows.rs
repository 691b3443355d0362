//! Variables and clocks: what an expression may read, and how it reads it.

use super::Generator;
use super::types::{Size, Ty};
use crate::sketch::part;

/// An index into the generator's clocks, or `None` for the base clock of the scope at hand.
pub type Rate = Option<usize>;

#[derive(Clone, PartialEq)]
pub struct Clock {
    pub parent: Rate,
    /// The clock expression.
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Flow,
    /// A clock of the scope at hand.
    Clock,
    /// It can be emitted until it is ready, and tested from then on.
    Signal,
    /// Its first value is undefined.
    Undefined,
    /// An index, a payload or a captured flow, whose `last` is read only if it is defined.
    Bound,
}

#[derive(Clone)]
pub struct Var {
    /// Also the number of its parts in the sketch.
    pub id: usize,
    pub name: String,
    pub ty: Ty,
    pub rate: Rate,
    pub kind: Kind,
    /// Whether it can be read in the same cycle.
    pub ready: bool,
    /// Whether its `last` is defined.
    pub has_last: bool,
    pub has_default: bool,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub rate: Rate,
    /// How many more levels of operators it may have.
    pub depth: usize,
    /// Whether it may have a memory.
    pub in_node: bool,
    /// Whether it is under a delay, and so may read every variable.
    pub delayed: bool,
    /// Whether an `->` hides its first value.
    pub covered: bool,
    /// The variable being defined, whose past is the most interesting.
    pub target: Option<usize>,
}

impl Place {
    pub fn new(rate: Rate, depth: usize, in_node: bool) -> Self {
        Place { rate, depth, in_node, delayed: false, covered: false, target: None }
    }

    /// The place of an operand.
    pub fn below(self) -> Self {
        Place { depth: self.depth.saturating_sub(1), ..self }
    }

    pub fn leaf(self) -> Self {
        Place { depth: 0, ..self }
    }

    /// The same place, for a value that must be defined.
    pub fn strict(self) -> Self {
        Place { covered: false, ..self }
    }

    /// The place of what a delay remembers.
    pub fn remembered(self) -> Self {
        Place { delayed: true, covered: false, ..self }
    }

    pub fn on(self, rate: Rate) -> Self {
        Place { rate, ..self }
    }

    fn sees(self, var: &Var) -> bool {
        (var.ready || self.delayed) && (var.kind != Kind::Undefined || self.covered)
    }
}

impl Generator {
    /// A new variable that is not ready, and not in scope yet.
    pub fn var(&mut self, ty: Ty, rate: Rate, kind: Kind) -> Var {
        let id = self.number();
        Var { id, name: format!("v{id}"), ty, rate, kind, ready: false, has_last: false, has_default: false }
    }

    /// Changes those of `vars` that are in scope.
    pub fn update(&mut self, vars: &[Var], change: impl Fn(&mut Var)) {
        self.vars.iter_mut().filter(|own| vars.iter().any(|var| var.id == own.id)).for_each(change);
    }

    /// `vars` as the scope at hand sees them.
    pub fn seen(&self, vars: &[Var]) -> Vec<Var> {
        vars.iter().filter_map(|var| self.vars.iter().find(|own| own.id == var.id)).cloned().collect()
    }

    /// Runs `work` in a scope that runs on `rate`.
    pub fn nested<T>(&mut self, rate: Rate, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.vars.clone();
        self.vars = outer.iter().filter(|var| self.covers(var.rate, rate)).cloned().collect();
        for var in &mut self.vars {
            var.rate = None;
            if var.kind == Kind::Clock {
                var.kind = Kind::Flow;
            }
        }
        self.nesting += 1;
        let result = work(self);
        self.nesting -= 1;
        self.vars = outer;
        result
    }

    /// Runs `work` in the body of an anonymous operator, which needs all that it reads at once.
    pub fn enclosed<T>(&mut self, rate: Rate, work: impl FnOnce(&mut Self) -> T) -> T {
        self.nested(rate, |g| {
            g.vars.retain(|var| var.ready && var.kind != Kind::Undefined);
            // An `->` in a `forward` cannot cover the first cycle of an outer `last`.
            for var in g.vars.iter_mut().filter(|var| var.kind == Kind::Flow) {
                var.kind = Kind::Bound;
            }
            let outer = std::mem::replace(&mut g.in_expression, true);
            let result = work(g);
            g.in_expression = outer;
            result
        })
    }

    pub fn parent(&self, rate: Rate) -> Rate {
        self.clocks[rate?].parent
    }

    /// Whether `fast` holds whenever `slow` does.
    pub fn covers(&self, fast: Rate, slow: Rate) -> bool {
        fast == slow || slow.is_some() && self.covers(fast, self.parent(slow))
    }

    /// The clock where `var` has the case at this position.
    pub fn rate(&mut self, var: &Var, case: usize) -> Rate {
        let text = match var.ty {
            Ty::Bool => format!("{}{}", ["", "not "][case], var.name),
            _ => format!("({} match {})", var.name, var.ty.cases()[case]),
        };
        let clock = Clock { parent: var.rate, text };
        if !self.clocks.contains(&clock) {
            self.clocks.push(clock.clone());
        }
        self.clocks.iter().position(|known| *known == clock)
    }

    /// A clock variable that is ready and on `rate`.
    pub fn clock_on(&mut self, rate: Rate, wanted: impl Fn(&Var) -> bool) -> Option<Var> {
        let is_fit = |var: &&Var| var.kind == Kind::Clock && var.ready && var.rate == rate && wanted(var);
        self.random.pick_any(&self.vars.iter().filter(is_fit).cloned().collect::<Vec<_>>())
    }

    /// Brings `text` from the clock `from` down to `to`.
    pub fn sample(&self, text: String, from: Rate, to: Rate) -> String {
        match to.filter(|_| from != to) {
            Some(clock) => format!("({} when {})", self.sample(text, from, self.parent(to)), self.clocks[clock].text),
            None => text,
        }
    }

    pub fn constant(&mut self, ty: &Ty, place: Place) -> String {
        let literal = self.literal(ty);
        self.sample(literal, None, place.rate)
    }

    pub fn small_at(&self, value: usize, ty: &Ty, place: Place) -> String {
        self.sample(self.number_literal(value as i128, ty), None, place.rate)
    }

    /// A variable that can be read at `place`: the target or an unread one, if possible.
    pub fn choose(&mut self, place: Place, wanted: impl Fn(&Var) -> bool) -> Option<Var> {
        let is_fit = |var: &&Var| place.sees(var) && self.covers(var.rate, place.rate) && wanted(var);
        let all: Vec<_> = self.vars.iter().filter(is_fit).collect();
        let targets: Vec<_> = all.iter().copied().filter(|var| Some(var.id) == place.target).collect();
        let unread: Vec<_> = all.iter().copied().filter(|var| !self.read.contains(&var.id)).collect();
        let preferred = [targets, unread].into_iter().find(|vars| !vars.is_empty() && self.random.chance(70));
        self.random.pick_any(&preferred.unwrap_or(all)).cloned()
    }

    /// Reads `var`, or with `last` its previous value.
    pub fn read(&mut self, var: &Var, last: bool, place: Place) -> String {
        if Some(var.id) != place.target {
            self.read.insert(var.id);
        }
        let prefix = if var.kind == Kind::Signal && !self.swan { "'" } else { "" };
        let text = if last { format!("(last '{})", var.name) } else { format!("{prefix}{}", var.name) };
        part(var.id, &self.sample(text, var.rate, place.rate), &self.constant(&var.ty, place))
    }

    /// A variable, a part of one, or a constant.
    pub fn leaf(&mut self, ty: &Ty, place: Place) -> String {
        if let Some(var) = self.choose(place, |var| var.ty == *ty).filter(|_| self.random.chance(80)) {
            return self.read(&var, false, place);
        }
        let is_scalar = ty.is_numeric() || matches!(ty, Ty::Bool | Ty::Color);
        if let Some(var) = self.choose(place, |_| is_scalar).filter(|_| self.random.chance(50)) {
            let text = self.read(&var, false, place);
            return self.observe(text, &var.ty, ty, place);
        }
        match ty {
            _ if *ty == self.palette.int && self.random.chance(20) => {
                let name = self.random.pick(&["LIMIT", "load"]);
                self.sample(name.to_owned(), None, place.rate)
            }
            _ if *ty == self.palette.table() && self.random.chance(50) => {
                self.sample("TABLE".to_owned(), None, place.rate)
            }
            Ty::Array(element, Size::Fixed(size @ ..=3)) if self.random.chance(50) => {
                format!("[{}]", self.list(0..*size, |g, _| g.leaf(element, place)))
            }
            Ty::Array(element, size) if self.random.chance(50) => format!("({} ^ {size})", self.leaf(element, place)),
            _ => self.constant(ty, place),
        }
    }

    /// A scalar of type `to` that depends on `text`, whatever its type.
    pub fn observe(&mut self, text: String, from: &Ty, to: &Ty, place: Place) -> String {
        match from {
            _ if from == to => text,
            Ty::Array(element, size) => {
                let text = format!("({text}[{}])", self.random.below(size.least()));
                self.observe(text, element, to, place)
            }
            Ty::Pair | Ty::Record => {
                let (label, ty) = self.random.pick(&self.palette.fields(from));
                self.observe(format!("({text}.{label})"), &ty, to, place)
            }
            _ if from.is_numeric() && to.is_numeric() => self.cast(&text, to),
            Ty::Bool => format!("(if {text} then {} else {})", self.constant(to, place), self.constant(to, place)),
            _ if from.is_numeric() => {
                let bound = self.random.below(4);
                let text = format!("({text} > {})", self.small_at(bound, from, place));
                self.observe(text, &Ty::Bool, to, place)
            }
            _ => self.case(&text, from, |g| g.constant(to, place)),
        }
    }
}
