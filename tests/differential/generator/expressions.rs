//! The expressions that exist at every type: choices, delays, clocks and projections.

use super::Generator;
use super::flows::{Kind, Place};
use super::types::Ty;

impl Generator {
    pub fn expr(&mut self, ty: &Ty, place: Place) -> String {
        if place.depth == 0 || self.random.chance(10) {
            return self.leaf(ty, place);
        }
        let inner = place.below();
        let text = loop {
            let text = match self.random.below(20) {
                0..=2 => Some(self.choice(std::slice::from_ref(ty), inner)),
                3..=6 => self.delay(ty, inner),
                7 => self.clocked(ty, inner),
                8 | 9 => Some(self.projection(ty, inner)),
                10..=12 => self.application(std::slice::from_ref(ty), inner),
                _ => match ty {
                    Ty::Bool => Some(self.boolean(inner)),
                    Ty::Array(element, size) => self.array(element, *size, inner),
                    Ty::Pair | Ty::Record | Ty::Shape => Some(self.structure(ty, inner)),
                    _ if ty.is_numeric() => Some(self.arithmetic(ty, inner)),
                    _ => Some(self.leaf(ty, inner)),
                },
            };
            if let Some(text) = text {
                break text;
            }
        };
        let simple = self.constant(ty, place);
        self.optional(&text, &simple)
    }

    /// A list of expressions, in parentheses.
    pub fn exprs(&mut self, types: &[Ty], place: Place) -> String {
        format!("({})", self.list(types, |g, ty| g.expr(ty, place)))
    }

    /// An `if` or a `case`.
    pub fn choice(&mut self, types: &[Ty], place: Place) -> String {
        if self.random.chance(75) {
            let condition = self.expr(&Ty::Bool, place);
            return format!("(if {condition} then {} else {})", self.exprs(types, place), self.exprs(types, place));
        }
        let ty = self.type_where(|ty| matches!(ty, Ty::Int(..) | Ty::Char | Ty::Color | Ty::Shape), Ty::Color);
        let value = self.expr(&ty, place);
        self.case(&value, &ty, |g| g.exprs(types, place.below()))
    }

    pub fn case(&mut self, value: &str, ty: &Ty, mut arm: impl FnMut(&mut Self) -> String) -> String {
        let mut patterns = match ty {
            Ty::Char => vec!["'a'", "'Z'"],
            Ty::Int(true, _) => vec!["0", "1", "-1", "127"],
            Ty::Int(false, _) => vec!["0", "1", "3", "255"],
            _ => ty.cases().to_vec(),
        };
        self.random.shuffle(&mut patterns);
        if ty.cases().is_empty() || self.random.chance(30) {
            patterns.truncate(self.random.between(1, 2));
            patterns.push("_");
        }
        format!(
            "(case {value} of{})",
            patterns.iter().map(|pattern| format!(" | {pattern} : {}", arm(self))).collect::<String>()
        )
    }

    fn delay(&mut self, ty: &Ty, place: Place) -> Option<String> {
        if !place.in_node {
            return None;
        }
        Some(match self.random.below(10) {
            0..=5 if place.covered => format!("(pre {})", self.expr(ty, place.remembered())),
            6 if *ty.base() != Ty::Number && self.random.chance(60) => {
                let call = self.undefined_call(ty, place)?;
                if place.covered { call } else { format!("({} -> {call})", self.initial(ty, place)) }
            }
            0..=2 => {
                let first = self.initial(ty, place);
                format!("({first} -> {})", self.expr(ty, Place { covered: true, depth: place.depth + 1, ..place }))
            }
            3 | 4 => self.shift(std::slice::from_ref(ty), place),
            _ => self.past(ty, place),
        })
    }

    /// A first value, constant or not.
    pub fn initial(&mut self, ty: &Ty, place: Place) -> String {
        if self.random.chance(60) { self.constant(ty, place) } else { self.expr(ty, place.below()) }
    }

    /// A list delayed by one cycle or by several.
    pub fn shift(&mut self, types: &[Ty], place: Place) -> String {
        let first = self.list(types, |g, ty| g.initial(ty, place.strict()));
        let value = self.exprs(types, place.remembered());
        let depth = self.random.pick(&[1, 1, 1, 2, 2, 3, 4, 5, 8, 9, 11, 16]);
        match (self.swan, depth) {
            (_, 1) if self.random.chance(50) => format!("(({first}) -> pre {value})"),
            (false, _) => format!("fby({value}; {depth}; {first})"),
            (true, 2..) if types.len() == 1 => {
                format!("((window <<{depth}>> ({first} ^ {depth}) {value})[{}])", depth - 1)
            }
            (true, _) => format!("(({first}) pre {value})"),
        }
    }

    /// The previous value of a variable, preferably the one being defined. Needs a node.
    pub fn past(&mut self, ty: &Ty, place: Place) -> String {
        let has_last = |var: &super::Var| var.has_last || place.covered && matches!(var.kind, Kind::Flow | Kind::Clock);
        let last = self.choose(place.remembered(), |var| var.ty == *ty && has_last(var));
        match last.filter(|_| self.random.chance(60)) {
            Some(var) => self.read(&var, true, place),
            None if place.covered => format!("(pre {})", self.leaf(ty, place.remembered())),
            None => format!("({} -> pre {})", self.initial(ty, place), self.leaf(ty, place.remembered())),
        }
    }

    /// A `merge`, or a `when`.
    fn clocked(&mut self, ty: &Ty, place: Place) -> Option<String> {
        if place.rate.is_some() && self.random.chance(60) {
            let parent = self.parent(place.rate);
            let text = self.expr(ty, place.on(parent));
            return Some(self.sample(text, parent, place.rate));
        }
        self.merge(std::slice::from_ref(ty), place)
    }

    pub fn merge(&mut self, types: &[Ty], place: Place) -> Option<String> {
        let clock = self.clock_on(place.rate, |_| true)?;
        let mut branches = Vec::new();
        for (case, tag) in clock.ty.cases().iter().enumerate() {
            let place = Place { depth: place.depth.max(1), ..place.strict().on(self.rate(&clock, case)) };
            let payload =
                self.palette.payload(case).filter(|payload| clock.ty == Ty::Shape && types == [payload.clone()]);
            branches.push(match payload {
                Some(_) => format!("({} when match {tag})", clock.name),
                None => self.exprs(types, place),
            });
        }
        let name = clock.name;
        Some(self.spell(
            format!("merge({name}; {})", branches.join("; ")),
            format!("(merge ({name}) {})", branches.join(" ")),
        ))
    }

    /// A part of an array, a structure or a group.
    fn projection(&mut self, ty: &Ty, place: Place) -> String {
        let whole = match self
            .choose(place, |var| var.ty.base() == ty.base() && var.ty.sizes().ends_with(&ty.sizes()) && var.ty != *ty)
        {
            Some(var) if self.random.chance(70) => var.ty,
            _ if self.swan && self.random.chance(25) => {
                let other = self.any_type();
                return format!("((lo: {}, hi: {}).(hi))", self.expr(&other, place.leaf()), self.expr(ty, place));
            }
            _ => self.any_type(),
        };
        let Some(path) = self.path(&whole, Some(ty), place) else {
            return self.expr(ty, place);
        };
        let value = self.expr(&whole, place);
        if path.is_static {
            return format!("({value}{})", path.text);
        }
        format!("({value} . {} default {})", path.text, self.expr(ty, place.below()))
    }

    fn structure(&mut self, ty: &Ty, place: Place) -> String {
        match self.random.below(4) {
            0 | 1 if *ty != Ty::Shape => self.modification(ty, place),
            2 if !self.swan => {
                let fields: Vec<_> = self.palette.fields(ty).into_iter().map(|field| field.1).collect();
                format!("(make {ty}){}", self.exprs(&fields, place))
            }
            _ => match self.construct(ty, |g, ty| g.expr(ty, place)) {
                // With no payload, nothing has given it the clock.
                bare if bare.ends_with(" {})") && bare.matches('{').count() == 1 => self.sample(bare, None, place.rate),
                text => text,
            },
        }
    }
}
