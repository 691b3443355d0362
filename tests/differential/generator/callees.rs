//! Applications: operators under any stack of iterators, `activate` and `restart`.

use super::Generator;
use super::flows::{Kind, Place};
use super::operators::{Input, Signature};
use super::types::Ty;

/// An operator expression.
pub struct Callee {
    pub text: String,
    pub inputs: Vec<Input>,
    /// Whether its inputs can be given by name.
    pub is_named: bool,
}

/// What is asked of an operator expression.
#[derive(Clone, Copy)]
struct Request<'a> {
    /// The inputs that it must start with.
    leading: &'a [Ty],
    outputs: &'a [Ty],
    /// The forms that may still come. Swan wants `activate`, then `restart`, then iterators.
    from: Form,
    /// Whether an iterator is around it.
    is_iterated: bool,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Form {
    Activate,
    Restart,
    Iterate,
}

impl Generator {
    /// An application or a `forward` that gives `outputs`, unless the program is full.
    pub fn application(&mut self, outputs: &[Ty], place: Place) -> Option<String> {
        self.staged_application(outputs, place, &mut |_, _| {})
    }

    /// The same; `reached` learns how many outputs the next argument may read.
    pub fn staged_application(
        &mut self,
        outputs: &[Ty],
        place: Place,
        reached: &mut dyn FnMut(&mut Self, usize),
    ) -> Option<String> {
        if !self.afford(100) {
            return None;
        }
        let mut place = place.strict();
        if self.swan && self.random.chance(30) {
            return self.forward(outputs, place);
        }
        if let Some(text) = self.two_rate_call(outputs, place) {
            return Some(text);
        }
        let clock = place.rate.filter(|_| self.random.chance(40));
        if clock.is_some() {
            place = place.on(self.parent(clock));
        }
        let from = if clock.is_some() { Form::Restart } else { Form::Activate };
        let mut callee = self.callee(Request { leading: &[], outputs, from, is_iterated: false }, place);
        if let Some(clock) = clock {
            callee.text = format!("(activate {} every {})", callee.text, self.clocks[clock].text);
            callee.is_named = false;
        }
        let mut args = Vec::new();
        for (position, input) in callee.inputs.iter().enumerate() {
            reached(self, input.stage);
            let place = Place { delayed: place.delayed || input.stage == outputs.len(), ..place };
            let is_renewed = outputs.contains(&input.ty) && input.ty.split().is_some();
            args.push((position, if is_renewed { self.source(&input.ty, place) } else { self.expr(&input.ty, place) }));
        }
        let by_name = self.swan && callee.is_named && self.random.chance(25);
        if by_name {
            self.random.shuffle(&mut args);
        }
        let args = self.list(args, |_, (position, arg)| if by_name { format!("a{position}: {arg}") } else { arg });
        Some(format!("({}({args}))", callee.text))
    }

    fn callee(&mut self, request: Request, place: Place) -> Callee {
        let after = |form| if self.swan { form } else { Form::Activate };
        let (restarted, activated) =
            (Request { from: after(Form::Iterate), ..request }, Request { from: after(Form::Restart), ..request });
        let has_arrays = request.outputs.last().is_some_and(|ty| ty.split().is_some());
        let form = self.random.below(100);
        if form < 14 && request.from == Form::Activate {
            let inner = self.callee(activated, place);
            let holds = place.in_node && self.random.chance(50);
            let keyword = if holds { self.spell("initial default", "last") } else { "default" };
            let (condition, defaults) =
                (self.expr(&Ty::Bool, place.below()), self.list(request.outputs, |g, ty| g.initial(ty, place)));
            let text = format!("(activate {} every {condition} {keyword} ({defaults}))", inner.text);
            return Callee { text, inputs: inner.inputs, is_named: false };
        }
        if (14..30).contains(&form) && request.from <= Form::Restart && place.in_node {
            let inner = self.callee(restarted, place);
            let is_faster = !self.swan && self.random.chance(50);
            let rate = if is_faster { self.parent(place.rate) } else { place.rate };
            let text = format!("(restart {} every {})", inner.text, self.expr(&Ty::Bool, place.below().on(rate)));
            return Callee { text, inputs: inner.inputs, is_named: false };
        }
        let percent = if has_arrays { 75 } else { 25 } / if request.is_iterated { 2 } else { 1 };
        if self.random.chance(percent)
            && let Some(callee) = self.iterator(restarted, place)
        {
            return callee;
        }
        self.plain(request, place)
    }

    /// An iterator whose outputs are accumulators and then arrays, perhaps after an index.
    fn iterator(&mut self, request: Request, place: Place) -> Option<Callee> {
        let is_partial = !self.swan && matches!(request.outputs, [Ty::Int(..), _, ..]) && self.random.chance(70);
        let gives_condition = is_partial && request.outputs[1] == Ty::Bool && request.outputs.len() > 2;
        let outputs = &request.outputs[usize::from(is_partial) + usize::from(gives_condition)..];
        let mapped = outputs.last()?.split().filter(|_| outputs.len() > 1 || self.random.chance(80));
        let size = match mapped {
            Some((_, size)) => size,
            None => self.size_for(outputs[0].base()),
        };
        let is_mapped = |ty: &&Ty| mapped.is_some() && ty.split().is_some_and(|(_, own)| own == size);
        let count = (outputs.len() - outputs.iter().rev().take_while(is_mapped).count()).max(request.leading.len());
        let (accumulators, arrays) = outputs.split_at_checked(count)?;
        let name = match (count, arrays.len()) {
            _ if !accumulators.starts_with(request.leading) || self.swan && count > 1 => return None,
            _ if !self.may_loop(&[size]) => return None,
            (0, _) if !gives_condition => "map",
            (1, 0) if !gives_condition => "fold",
            _ if is_partial && !gives_condition => return None,
            _ => "mapfold",
        };
        let index = self.random.chance(35).then(|| self.integer_type());
        let elements: Vec<_> = arrays.iter().filter_map(|ty| Some(ty.split()?.0.clone())).collect();
        let leading: Vec<_> = index.iter().chain(accumulators).cloned().collect();
        let results: Vec<_> =
            is_partial.then_some(&Ty::Bool).into_iter().chain(accumulators).chain(&elements).cloned().collect();
        let inner = self.looping(&[size], |g| {
            g.callee(Request { leading: &leading, outputs: &results, is_iterated: true, ..request }, place)
        });

        let mut head = format!("{name}{}{}", if is_partial { "w" } else { "" }, if index.is_some() { "i" } else { "" });
        if name == "mapfold" && count != 1 {
            head += &format!(" {count}");
        }
        let mut tail = String::new();
        if is_partial {
            let condition = if self.random.chance(50) {
                self.sample("true".to_owned(), None, place.rate)
            } else {
                self.expr(&Ty::Bool, place.below())
            };
            tail = format!(" if {condition}");
            if !elements.is_empty() {
                tail += &format!(" default {}", self.exprs(&elements, place.leaf()));
            }
        }
        let arrays = inner.inputs[leading.len()..].iter().map(|input| input.ty.array(size));
        let inputs = accumulators.iter().cloned().chain(arrays).map(Input::immediate).collect();
        let text = self
            .spell(format!("({head} {} <<{size}>>{tail})", inner.text), format!("({head} {}) <<{size}>>", inner.text));
        Some(Callee { text, inputs, is_named: false })
    }

    /// A predefined, anonymous or named operator.
    fn plain(&mut self, request: Request, place: Place) -> Callee {
        if let [ty] = request.outputs
            && (ty.is_numeric() || *ty == Ty::Bool)
            && [ty.clone(), ty.clone()].starts_with(request.leading)
            && request.is_iterated
            // With an index and an accumulator it may need no argument, and would then have the base clock.
            && (request.leading.len() < 2 || place.rate.is_none())
            && self.random.chance(40)
        {
            let operators = if *ty == Ty::Bool { ["and", "or", "xor"] } else { ["+", "*", self.spell("-", "+")] };
            let operator = self.random.pick(&operators);
            let text = self.spell(format!("${operator}$"), format!("({operator})"));
            // Swan's are n-ary, and take their arity from the arguments.
            return Callee { text, inputs: vec![Input::immediate(ty.clone()); 2], is_named: false };
        }
        let mut types = request.leading.to_vec();
        let wanted = request.outputs[request.outputs.len() - 1].clone();
        let is_small = |ty: &Ty| !request.is_iterated || ty.sizes().iter().all(|size| size.least() < 5);
        types.push(if self.random.chance(60) && is_small(&wanted) {
            wanted
        } else {
            self.type_where(is_small, Ty::Bool)
        });
        for _ in 0..self.random.below(3) {
            types.push(if self.random.chance(40) { Ty::Bool } else { self.type_where(is_small, Ty::Bool) });
        }
        // With no argument, an application has the base clock.
        if place.rate.is_none() && !self.swan && self.random.chance(8) {
            types.truncate(request.leading.len());
        }
        let is_node = place.in_node && self.random.chance(75);
        let mut inputs: Vec<_> = types.into_iter().map(Input::immediate).collect();
        if self.swan && self.random.chance(35) {
            let text = self.anonymous(&inputs, request.outputs, Place { in_node: is_node, ..place });
            return Callee { text, inputs, is_named: false };
        }
        if !request.is_iterated && self.random.chance(45) {
            // An input that the first outputs do not need, so that they can be fed back to it.
            let last = request.outputs.len() - usize::from(!is_node);
            let ty = if self.random.chance(70) { request.outputs[0].clone() } else { self.any_type() };
            inputs.push(Input { ty, stage: self.random.between(last.min(1), last) });
        }
        let signature = Signature { inputs, outputs: request.outputs.to_vec(), is_node };
        let mut callee = self.named(signature, request.leading.len(), request.is_iterated);
        if let [free @ .., Input { ty, stage: 0 }] = &callee.inputs[..]
            && free.len() > request.leading.len()
            && self.swan
            && self.random.chance(25)
        {
            callee.text = format!("({} ~ {}{})", callee.text, "_, ".repeat(free.len()), self.expr(ty, place.below()));
            callee.inputs.pop();
            callee.is_named = false;
        }
        callee
    }

    fn anonymous(&mut self, inputs: &[Input], outputs: &[Ty], place: Place) -> String {
        self.enclosed(place.rate, |g| {
            let keyword = if place.in_node { "node" } else { "function" };
            let mut inputs: Vec<_> = inputs.iter().map(|input| g.var(input.ty.clone(), None, Kind::Flow)).collect();
            inputs.iter_mut().for_each(|input| input.ready = true);
            g.vars.extend(inputs.clone());
            if g.random.chance(50) {
                let names = g.list(&inputs, |_, input| input.name.clone());
                return format!("({keyword} {names} => {})", g.exprs(outputs, Place::new(None, 2, place.in_node)));
            }
            let inputs: Vec<_> = inputs.iter().map(|input| format!("{}: {}", input.name, input.ty)).collect();
            let (outputs, declared) = g.outputs(outputs, place.in_node);
            format!("({keyword} ({}) returns ({declared}) {})", inputs.join("; "), g.scope(&outputs, place.in_node))
        })
    }
}
