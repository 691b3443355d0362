//! Named operators, each made for the call that first needs it.

use super::Generator;
use super::callees::Callee;
use super::flows::{Kind, Place, Var};
use super::types::{Size, Ty};
use crate::sketch::part;

#[derive(Clone, PartialEq)]
pub struct Input {
    pub ty: Ty,
    /// How many of the first outputs do not need it within a cycle.
    pub stage: usize,
}

impl Input {
    pub fn immediate(ty: Ty) -> Self {
        Input { ty, stage: 0 }
    }
}

#[derive(Clone, PartialEq)]
pub struct Signature {
    pub inputs: Vec<Input>,
    pub outputs: Vec<Ty>,
    pub is_node: bool,
}

impl Signature {
    fn types(&self) -> impl Iterator<Item = &Ty> {
        self.inputs.iter().map(|input| &input.ty).chain(&self.outputs)
    }

    fn has_number(&self) -> bool {
        self.types().any(|ty| *ty.base() == Ty::Number)
    }

    fn has_size(&self) -> bool {
        self.types().any(|ty| ty.sizes().contains(&Size::Param))
    }
}

impl Generator {
    /// An operator like `wanted`, perhaps generic, perhaps known. Its first `leading` inputs are fixed.
    pub fn named(&mut self, mut wanted: Signature, leading: usize, is_iterated: bool) -> Callee {
        let fits = |(_, known): &&(String, Signature)| {
            known.outputs == wanted.outputs
                && known.inputs.len() > leading
                && known.inputs[..leading] == wanted.inputs[..leading]
                && (wanted.is_node || !known.is_node)
                && !(is_iterated && known.inputs.iter().any(|input| input.stage > 0 || input.ty.split().is_some()))
                && self.repeats < 8
                && !known.has_number()
                && !known.has_size()
        };
        let known: Vec<_> = self.operators.iter().filter(fits).cloned().collect();
        if let Some((text, known)) = self.random.pick_any(&known).filter(|_| self.fuel == 0 || self.random.chance(50)) {
            return Callee { text, inputs: known.inputs, is_named: true };
        }
        // The caller's own parameters stay parameters. An index cannot be of a type variable.
        let is_generic = self.random.chance(25);
        let number = if wanted.has_number() {
            wanted.inputs.insert(leading, Input::immediate(Ty::Number));
            None
        } else {
            (wanted.inputs.get(leading).map(|input| input.ty.base().clone()))
                .filter(|ty| is_generic && ty.is_numeric() && (leading == 0 || wanted.inputs[0].ty != *ty))
        };
        let size = wanted.types().flat_map(Ty::sizes).find(|size| is_generic && size.least() > 1);
        let size = if wanted.has_size() { Some(Size::Param) } else { size };
        let generalize = |ty: &Ty| ty.generalize(number.as_ref(), size);
        let signature = Signature {
            inputs: wanted.inputs.iter().map(|input| Input { ty: generalize(&input.ty), ..*input }).collect(),
            outputs: wanted.outputs.iter().map(generalize).collect(),
            is_node: wanted.is_node,
        };
        let known = self.operators.iter().find(|known| known.1 == signature).map(|known| known.0.clone());
        let name = known.unwrap_or_else(|| self.define(&signature));
        let text =
            size.map_or(name.clone(), |size| self.spell(format!("({name}<<{size}>>)"), format!("{name} <<{size}>>")));
        Callee { text, inputs: wanted.inputs, is_named: true }
    }

    /// Adds an operator to the program. `body` gives its text from the inputs on.
    fn operator(&mut self, signature: &Signature, body: impl FnOnce(&mut Self) -> String) -> String {
        let mut types = self.palette.types.clone();
        types.extend(signature.types().chain(signature.types().map(Ty::base)).cloned());
        let outer = (std::mem::take(&mut self.vars), std::mem::replace(&mut self.types, types));
        self.drop_large_types();
        self.nesting += 1;
        let body = body(self);
        self.nesting -= 1;
        (self.vars, self.types) = outer;
        let is_inline = self.swan && signature.inputs.iter().any(|input| input.stage > 0);
        let (name, keyword) = (format!("Op{}", self.number()), if signature.is_node { "node" } else { "function" });
        let (inline, sizes) =
            (if is_inline { "inline " } else { "" }, if signature.has_size() { " <<n>>" } else { "" });
        let text = self.optional(&format!("{inline}{keyword} {name}{sizes} {body}\n"), "");
        self.text += &text;
        name
    }

    /// The rest of an operator whose inputs, `declared` so, are in scope.
    fn definition(
        &mut self,
        signature: &Signature,
        declared: &[String],
        outputs: (Vec<Var>, String),
        late: &[(Var, usize)],
    ) -> String {
        let kinds = if signature.has_number() { " where 'T numeric" } else { "" };
        let mut sections = self.sections(&outputs.0, signature.is_node, late);
        // Dead weight, which makes the operator too big to expand in its callers and costs rustc nothing.
        if self.random.chance(35) {
            let ballast = self.statement(&format!("_ = {}true", "not ".repeat(300)));
            sections.equations.push(self.optional(&ballast, ""));
        }
        format!("({}) returns ({}){kinds}\n{}", declared.join("; "), outputs.1, self.braces(&sections))
    }

    /// Puts an input in scope, and gives its declaration.
    fn input(&mut self, name: &str, mut var: Var, is_node: bool) -> String {
        (var.name, var.ready) = (name.to_owned(), true);
        let mut text = self.declaration(&var);
        if is_node && var.kind == Kind::Flow && self.random.chance(10) {
            text += &format!(" last = {}", self.constant(&var.ty, Place::new(var.rate, 0, false)));
            var.has_last = true;
        }
        self.vars.push(var);
        text
    }

    fn define(&mut self, signature: &Signature) -> String {
        let name = self.operator(signature, |g| {
            let (mut declared, mut late) = (Vec::new(), Vec::new());
            for (position, input) in signature.inputs.iter().enumerate() {
                let var = g.var(input.ty.clone(), None, Kind::Flow);
                if input.stage > 0 {
                    late.push((var.clone(), input.stage));
                }
                declared.push(g.input(&format!("a{position}"), var, signature.is_node));
            }
            g.update(&late.iter().map(|late| late.0.clone()).collect::<Vec<_>>(), |input| input.ready = false);
            let outputs = g.outputs(&signature.outputs, signature.is_node);
            g.definition(signature, &declared, outputs, &late)
        });
        self.operators.push((name.clone(), signature.clone()));
        name
    }

    /// Puts outputs in scope, and gives their declarations.
    pub fn outputs(&mut self, types: &[Ty], is_node: bool) -> (Vec<Var>, String) {
        let mut vars: Vec<_> = types.iter().map(|ty| self.var(ty.clone(), None, Kind::Flow)).collect();
        let declared: Vec<_> =
            vars.iter_mut().map(|var| self.declaration(var) + &self.fallbacks(var, is_node)).collect();
        self.vars.extend(vars.clone());
        (vars, declared.join("; "))
    }

    /// A call whose first value is undefined.
    pub fn undefined_call(&mut self, ty: &Ty, place: Place) -> Option<String> {
        let signature =
            Signature { inputs: vec![Input::immediate(ty.clone())], outputs: vec![ty.clone()], is_node: true };
        if signature.has_size() || !self.afford(100) {
            return None;
        }
        self.needs_root = true;
        let mut callee = self.operator(&signature, |g| {
            let [input, output] = [Kind::Flow, Kind::Undefined].map(|kind| g.var(ty.clone(), None, kind));
            let (inputs, declared) = ([g.input("a0", input, true)], g.declaration(&output));
            g.vars.push(output.clone());
            g.definition(&signature, &inputs, (vec![output], declared), &[])
        });
        if self.random.chance(60) {
            callee = format!("(restart {callee} every {})", self.leaf(&Ty::Bool, place.strict()));
        }
        Some(format!("({callee}({}))", self.expr(ty, place.strict())))
    }

    /// Now and then, a call of an operator with a clock input, whose outputs may be on that clock.
    pub fn two_rate_call(&mut self, outputs: &[Ty], place: Place) -> Option<String> {
        let slow = self.any_type();
        let signature = Signature {
            inputs: vec![Input::immediate(slow.clone())],
            outputs: outputs.to_vec(),
            is_node: place.in_node,
        };
        if signature.has_number() || signature.has_size() || !self.random.chance(30) {
            return None;
        }
        let base = if self.random.chance(50) { self.parent(place.rate) } else { place.rate };
        let clock = self.clock_on(base, |_| true)?;
        let is_slow = base != place.rate;
        let case = (0..clock.ty.cases().len()).find(|&case| !is_slow || self.rate(&clock, case) == place.rate)?;
        let mut callee = self.operator(&signature, |g| {
            let mut own = g.var(clock.ty.clone(), None, Kind::Clock);
            own.name = format!("k{}", own.id);
            let rate = g.rate(&own, case);
            let (sampled, fast) = (g.var(slow.clone(), rate, Kind::Flow), g.var(slow.clone(), None, Kind::Flow));
            let inputs = [(own.name.clone(), own), ("a1".to_owned(), sampled), ("a2".to_owned(), fast)];
            let inputs = inputs.map(|(name, var)| g.input(&name, var, place.in_node));
            let vars: Vec<_> =
                outputs.iter().map(|ty| g.var(ty.clone(), rate.filter(|_| is_slow), Kind::Flow)).collect();
            let declared: Vec<_> = vars.iter().map(|var| g.declaration(var)).collect();
            g.vars.extend(vars.clone());
            g.definition(&signature, &inputs, (vars, declared.join("; ")), &[])
        });
        if place.in_node && self.random.chance(30) {
            callee = format!("(restart {callee} every {})", self.leaf(&Ty::Bool, place.on(base)));
        }
        let rate = self.rate(&clock, case);
        Some(format!(
            "({callee}({}, {}, {}))",
            clock.name,
            self.expr(&slow, place.on(rate)),
            self.expr(&slow, place.on(base))
        ))
    }

    /// Adds `Main`, whose flows are Booleans, numbers and arrays of them.
    pub fn root(&mut self) {
        self.types = self.palette.types.clone();
        let is_plain = |ty: &Ty| ty.base().is_numeric() || *ty.base() == Ty::Bool;
        let clock = Var { name: "k".to_owned(), ..self.var(Ty::Bool, None, Kind::Clock) };
        let slow = self.rate(&clock, 0);
        let mut inputs = vec![self.input("k", clock, true)];
        let mut types = vec![Ty::Bool, Ty::Bool];
        for ty in self.palette.types.iter().filter(|ty| is_plain(ty)) {
            if !types.contains(ty) || self.random.chance(30) {
                types.push(ty.clone());
            }
        }
        for (position, ty) in types.into_iter().enumerate() {
            let rate = slow.filter(|_| self.random.chance(5));
            let var = self.var(ty, rate, Kind::Flow);
            inputs.push(self.input(&format!("a{position}"), var, true));
        }
        let (mut outputs, mut declared) = (Vec::new(), String::new());
        for _ in 0..self.random.between(2, 4) {
            let (ty, rate) = (self.type_where(is_plain, Ty::Bool), slow.filter(|_| self.random.chance(10)));
            let mut var = self.var(ty, rate, Kind::Flow);
            declared += &part(var.id, &format!("{}{}; ", self.declaration(&var), self.fallbacks(&mut var, true)), "");
            outputs.push(var);
        }
        self.vars.extend(outputs.clone());
        let mut sections = self.sections(&outputs, true, &[]);
        // Whatever nothing reads becomes an output too, so that a fault in it shows.
        let shows_all = self.random.chance(50);
        for var in self.vars.clone() {
            if self.read.contains(&var.id) && !shows_all
                || outputs.iter().any(|output| output.id == var.id)
                || !var.name.starts_with('v')
            {
                continue;
            }
            let (ty, place) =
                (if is_plain(&var.ty) { var.ty.clone() } else { self.palette.int.clone() }, Place::new(None, 0, true));
            if var.rate.is_none() && var.kind != Kind::Undefined {
                let value = self.read(&var, false, place);
                let (value, number) = (self.observe(value, &var.ty, &ty, place), self.number());
                declared += &part(number, &format!("shown{number}: {ty}; "), "");
                sections.equations.push(part(number, &self.statement(&format!("shown{number} = {value}")), ""));
            }
        }
        sections.equations.push(self.statement("done = true"));
        self.text +=
            &format!("node Main ({})\nreturns ({declared}done: bool)\n{}\n", inputs.join("; "), self.braces(&sections));
    }
}
