//! Scopes: their locals, their equations and their conditional blocks.

use super::Generator;
use super::flows::{Kind, Place, Rate, Var};
use super::types::Ty;
use crate::sketch::part;

/// The text of a scope, before it is put in the dialect's form.
#[derive(Default)]
pub struct Sections {
    signals: Vec<String>,
    locals: String,
    pub equations: Vec<String>,
}

impl Generator {
    /// A scope that defines `targets`, which are in scope already.
    pub fn scope(&mut self, targets: &[Var], in_node: bool) -> String {
        let sections = self.sections(targets, in_node, &[]);
        self.braces(&sections)
    }

    pub fn braces(&self, sections: &Sections) -> String {
        if self.swan { format!("{{\n{}}}", self.bare(sections)) } else { self.bare(sections) }
    }

    /// The sections without Swan's braces, as a state or a `forward` has them.
    pub fn bare(&self, Sections { signals, locals, equations }: &Sections) -> String {
        let signals = if signals.is_empty() { String::new() } else { format!("sig {};\n", signals.join(", ")) };
        let locals = if locals.is_empty() { String::new() } else { format!("var {locals}\n") };
        let lines: String = equations.concat().lines().map(|line| format!("  {line}\n")).collect();
        if self.swan { format!("{locals}{lines}") } else { format!("{signals}{locals}let\n{lines}tel") }
    }

    /// An equation, on a line of its own.
    pub fn statement(&self, text: &str) -> String {
        format!("{}{text};\n", self.spell("", "let "))
    }

    pub fn declaration(&self, var: &Var) -> String {
        let when = var.rate.map_or(String::new(), |clock| format!(" when {}", self.clocks[clock].text));
        format!("{}{}: {}{when}", if var.kind == Kind::Clock { "clock " } else { "" }, var.name, var.ty)
    }

    /// Perhaps gives `var` a `default` and a `last`, which read only what is ready.
    pub fn fallbacks(&mut self, var: &mut Var, in_node: bool) -> String {
        let (mut text, place) = (String::new(), Place::new(var.rate, 2, in_node));
        if var.rate.is_some_and(|_| !self.is_ready(var.rate)) {
            return text;
        }
        var.has_default = self.random.chance(20);
        var.has_last = in_node && self.random.chance(35);
        for (keyword, wanted) in [("default", var.has_default), ("last", var.has_last)] {
            if wanted {
                text += &format!(" {keyword} = {}", self.initial(&var.ty, place));
            }
        }
        text
    }

    /// Whether the variables that decide `rate` are ready.
    fn is_ready(&mut self, rate: Rate) -> bool {
        let clocks: Vec<_> = self.vars.iter().filter(|var| var.kind == Kind::Clock && var.ready).cloned().collect();
        clocks.iter().any(|clock| (0..clock.ty.cases().len()).any(|case| self.rate(clock, case) == rate))
    }

    /// New variables that one equation or block could define, on the base clock or one of `clocks`.
    fn locals(&mut self, clocks: &[Var], in_node: bool) -> Vec<Var> {
        let rate = self.random.pick_any(clocks).filter(|_| self.random.chance(30)).and_then(|clock| {
            let case = self.random.below(clock.ty.cases().len());
            self.rate(&clock, case)
        });
        let (first, int) = (self.any_type(), self.integer_type());
        let element = self.type_where(|ty| ty.split().is_none(), Ty::Bool);
        let array = element.array(self.size_for(&element));
        let (kind, types) = match self.random.below(24) {
            0..=2 => (Kind::Clock, vec![self.choice_type()]),
            3 | 4 => return vec![self.var(Ty::Bool, None, Kind::Signal)],
            5 if in_node => (Kind::Undefined, vec![first]),
            6..=9 => (Kind::Flow, vec![first, self.any_type()]),
            10 => (Kind::Flow, vec![first, array]),
            11 => {
                (Kind::Flow, self.random.pick(&[vec![int.clone(), array.clone()], vec![int, Ty::Bool, first, array]]))
            }
            12 => (Kind::Flow, self.random.pick(&[vec![array.clone(), array], vec![int, first]])),
            _ => (Kind::Flow, vec![first]),
        };
        types.into_iter().map(|ty| self.var(ty, rate, kind)).collect()
    }

    /// Defines `targets` with the help of some locals, and leaves them all ready and in scope.
    ///
    /// Each `late` input becomes ready after that many of the first targets.
    pub fn sections(&mut self, targets: &[Var], in_node: bool, late: &[(Var, usize)]) -> Sections {
        let (targets, mut sections, mut groups) = (self.seen(targets), Sections::default(), Vec::new());
        let mut clocks: Vec<_> = self.vars.iter().filter(|var| var.kind == Kind::Clock && var.ready).cloned().collect();
        let percent = if self.nesting == 0 { 80 } else { self.random.pick(&[20, 50, 75]) };
        while groups.len() < 6 && self.afford(percent) {
            let mut group = self.locals(&clocks, in_node);
            for var in &mut group {
                if var.kind == Kind::Signal && !self.swan {
                    sections.signals.push(var.name.clone());
                    continue;
                }
                let probe = if var.kind == Kind::Flow && !self.swan && self.random.chance(4) { "probe " } else { "" };
                let fallbacks = if var.kind == Kind::Flow { self.fallbacks(var, in_node) } else { String::new() };
                sections.locals += &part(var.id, &format!("{probe}{}{fallbacks}; ", self.declaration(var)), "");
            }
            clocks.extend(group.iter().filter(|var| var.kind == Kind::Clock).cloned());
            groups.push(group);
        }
        self.vars.extend(groups.concat());
        let mut earliest = groups.len() / 2;
        for group in targets.chunk_by(|a, b| a.rate == b.rate && self.random.chance(50)).collect::<Vec<_>>() {
            let position = self.random.between(earliest, groups.len()).max(self.random.between(earliest, groups.len()));
            groups.insert(position, group.to_vec());
            earliest = position + 1;
        }
        for group in groups {
            self.emissions(&mut sections, in_node);
            sections.equations.push(self.equation(&group, in_node));
            self.update(&group, |var| var.ready = true);
            let defined = self.seen(&targets).iter().take_while(|target| target.ready).count();
            for (input, _) in late.iter().filter(|late| late.1 <= defined) {
                self.update(std::slice::from_ref(input), |input| input.ready = true);
            }
        }
        self.emissions(&mut sections, in_node);
        if self.random.chance(5) && !self.in_expression {
            let contract = format!(
                "guarantee {}g{}: {};\n",
                self.spell("", "$"),
                self.number(),
                self.expr(&Ty::Bool, Place::new(None, 1, in_node))
            );
            sections.equations.push(self.optional(&contract, ""));
        }
        self.random.shuffle(&mut sections.equations);
        sections
    }

    /// Emits some of the signals that nothing has tested yet.
    fn emissions(&mut self, sections: &mut Sections, in_node: bool) {
        let open: Vec<_> = self.vars.iter().filter(|var| var.kind == Kind::Signal && !var.ready).cloned().collect();
        for signal in open {
            if self.random.chance(if self.nesting > 0 { 30 } else { 10 }) {
                let emission = self.emission(&signal, in_node);
                sections.equations.push(self.optional(&emission, ""));
            }
        }
    }

    fn emission(&mut self, signal: &Var, in_node: bool) -> String {
        let is_plain = self.nesting > 0 && self.random.chance(40);
        let condition = if is_plain {
            String::new()
        } else {
            format!(" if {}", self.expr(&Ty::Bool, Place::new(None, 1, in_node)))
        };
        part(signal.id, &format!("emit '{}{condition};\n", signal.name), "")
    }

    /// Defines `group`, whose variables are of one kind and on one clock.
    fn equation(&mut self, group: &[Var], in_node: bool) -> String {
        let first = &group[0];
        let place = Place { target: Some(first.id), ..Place::new(first.rate, self.random.between(1, 3), in_node) };
        let types: Vec<_> = group.iter().map(|var| var.ty.clone()).collect();
        let value = match first.kind {
            Kind::Signal => return self.emission(first, in_node),
            Kind::Undefined if self.random.chance(70) => {
                format!("(pre {})", self.expr(&first.ty, place.below().remembered()))
            }
            Kind::Undefined => self.expr(&first.ty, Place { covered: true, ..place }),
            _ if in_node && first.rate.is_none() && self.afford(25) => {
                let automaton = self.automaton(group);
                return self.optional(&automaton, "");
            }
            _ if self.afford(15) => {
                let block = self.block(group, place.below());
                return self.optional(&block, "");
            }
            _ if group.len() == 1 && in_node && first.ty.is_numeric() && self.random.chance(20) => {
                let (value, simple) = (self.recurrence(&first.ty, place), self.constant(&first.ty, place));
                self.optional(&value, &simple)
            }
            _ if group.len() == 1 => self.expr(&first.ty, place),
            _ => self.several(group, &types, place),
        };
        if group.len() == 1 {
            let value = self.involve_unread(value, &first.ty, place);
            return part(first.id, &self.statement(&format!("{} = {value}", first.name)), "");
        }
        let names = self.list(group, |_, var| part(var.id, &var.name, "_"));
        let simple = format!("({})", self.list(&types, |g, ty| g.constant(ty, place)));
        let value = self.optional(&value, &simple);
        self.optional(&self.statement(&format!("{names} = {value}")), "")
    }

    /// Makes `value` depend on variables that nothing reads yet, so that a fault in them shows.
    fn involve_unread(&mut self, mut value: String, ty: &Ty, place: Place) -> String {
        let base = ty.base();
        let operator = if *base == Ty::Bool { "xor" } else { "+" };
        for _ in 0..3 {
            let read = self.read.clone();
            let unread = self.choose(place, |var| var.name.starts_with('v') && !read.contains(&var.id));
            let Some(var) = unread.filter(|_| self.nesting > 0 && (base.is_numeric() || *base == Ty::Bool)) else {
                break;
            };
            let text = self.read(&var, false, place);
            let term = self.observe(text, &var.ty, base, place);
            value = match "[0]".repeat(ty.sizes().len()) {
                path if path.is_empty() => format!("({value} {operator} {term})"),
                path => format!("({value} with {path} = {term})"),
            };
        }
        value
    }

    /// An expression that gives several flows.
    fn several(&mut self, group: &[Var], types: &[Ty], place: Place) -> String {
        let inner = place.below();
        let text = match self.random.below(10) {
            0 => Some(self.choice(types, inner)),
            1 if place.in_node => Some(self.shift(types, inner)),
            2 => self.merge(types, inner),
            _ if !self.swan && types == [self.palette.int.clone(), Ty::Bool] => {
                Some(format!("(flatten Pair)({})", self.expr(&Ty::Pair, place)))
            }
            _ => {
                self.staged_application(types, inner, &mut |g, stage| g.update(&group[..stage], |var| var.ready = true))
            }
        };
        text.unwrap_or_else(|| self.exprs(types, place))
    }

    /// Those of `targets` that a branch, state or action defines, in any order: the others are ready.
    pub fn share(&mut self, targets: &[Var], all: bool, in_node: bool) -> Vec<Var> {
        let may_omit = |var: &Var| !all && (var.has_default || var.has_last && in_node);
        let (omitted, mut defined): (Vec<_>, _) =
            self.seen(targets).into_iter().partition(|var| may_omit(var) && self.random.chance(50));
        self.update(&omitted, |var| var.ready = true);
        self.random.shuffle(&mut defined);
        defined
    }

    fn block(&mut self, targets: &[Var], place: Place) -> String {
        let clock = self.clock_on(place.rate, |_| true).filter(|_| self.random.chance(30));
        let ty = clock.as_ref().map_or_else(|| self.choice_type(), |clock| clock.ty.clone());
        let condition = clock.as_ref().map_or_else(|| self.expr(&ty, place), |clock| clock.name.clone());
        let complete = self.random.below(ty.cases().len());
        let mut branches = Vec::new();
        for (case, pattern) in ty.cases().iter().enumerate() {
            let rate = clock.as_ref().map_or(place.rate, |clock| self.rate(clock, case));
            branches.push(self.nested(rate, |g| {
                let mut pattern = (*pattern).to_owned();
                if let Some(payload) = g.palette.payload(case).filter(|_| ty == Ty::Shape) {
                    let capture = Var { ready: true, ..g.var(payload, None, Kind::Bound) };
                    pattern = format!("{} {{{}}}", ty.cases()[case], capture.name);
                    g.vars.push(capture);
                }
                let defined = g.share(targets, case == complete, place.in_node);
                (pattern, g.scope(&defined, place.in_node))
            }));
        }
        let text = if ty == Ty::Bool {
            format!("activate if {condition}\nthen {}\nelse {}", branches[0].1, branches[1].1)
        } else {
            self.random.shuffle(&mut branches);
            let branches: String = branches.iter().map(|(pattern, body)| format!("\n| {pattern} : {body}")).collect();
            format!("activate when {condition} match{branches}")
        };
        self.statement(&(text + self.spell(" returns ..", "")))
    }
}
