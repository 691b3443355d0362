//! Swan's `forward`, rewritten as a `mapfold` of an anonymous operator for each dimension.
//!
//! A result is an array in the outer dimensions that it has brackets for, and an accumulator in
//! the others. With `unless` or `until`, the iteration is partial, and further accumulators count
//! the steps and tell which condition stopped it.

use super::equations::Union;
use super::locals::Meaning;
use super::{
    Anonymous, Apply, Callee, CalleeKind, Equation, Iteration, IteratorForm, Literal, LocalId, LocalType, Pattern,
    PatternKind, Renaming, Resolver, Selector, Target, TermId, TermKind, codes,
};
use crate::diagnostics::Diagnostic;
use crate::limits;
use crate::program::{BinaryOp, Role, Sharing, UnaryOp};
use crate::source::Span;
use crate::syntax::tree::{self as syntax, ExprId, ForwardResult};
use crate::util::{Map, deep};

/// A flow of the scope around the `forward`, which the inside may read any number of times.
type Outer = (TermKind, Span);

/// A `forward`, with everything resolved that belongs to the scope around it.
struct Plan<'t> {
    text: &'t syntax::Forward,
    span: Span,
    sizes: Vec<TermId>,
    elements: Vec<Element<'t>>,
    results: Vec<Item<'t>>,
    /// Whether it has `unless` or `until`.
    stops: bool,
    /// Whether an array is padded with a held value. The steps after the stop then run, idly, to give it.
    idles: bool,
}

/// A current element, taken from an array in the dimensions `first..=last`.
struct Element<'t> {
    text: &'t syntax::Element,
    first: usize,
    last: usize,
    array: Outer,
}

/// A result, which is an array in the first `depth` dimensions.
struct Item<'t> {
    text: &'t ForwardResult,
    depth: usize,
    last: Option<Outer>,
    default: Option<Outer>,
}

/// An accumulator: the input and the output of one step.
#[derive(Clone, Copy)]
struct Carried {
    before: LocalId,
    after: LocalId,
}

/// The parameters of the innermost step.
struct Step {
    /// Whether to go on, the number of steps completed, and whether `until` stopped it.
    control: Option<(Carried, Carried, Carried)>,
    /// For each result, its accumulator's input if it has one, and its output.
    results: Vec<(Option<LocalId>, LocalId)>,
    /// The variables of the results declared so far, by name.
    declared: Map<std::sync::Arc<str>, LocalId>,
}

impl<'t> Resolver<'t, '_> {
    pub(super) fn forward(&mut self, text: &'t syntax::Forward, span: Span) -> TermKind {
        if text.dimensions.len() > limits::TYPE_DEPTH {
            let message = format!("this `forward` has more than {} dimensions", limits::TYPE_DEPTH);
            let error = Diagnostic::new(codes::TOO_MANY_DIMENSIONS, span, message);
            self.report(error.help("merge some dimensions into one"));
        }
        if !(1..=limits::TYPE_DEPTH).contains(&text.dimensions.len()) {
            return TermKind::Error(Vec::new());
        }
        let plan = self.plan(text, span);
        let arrays: Vec<Outer> = plan.elements.iter().map(|element| element.array.clone()).collect();
        let all = self.dimension_loop(&plan, 0, &arrays);

        // A partial iterator first gives its own count and condition; an idling one, whether it still ran.
        let hidden = if plan.idles { 1 } else { 2 * usize::from(plan.stops) };
        let mut positions = Vec::new();
        positions.extend(plan.stops.then_some(hidden));
        positions.extend((plan.stops && text.unless.is_some() && text.until.is_some()).then_some(hidden + 1));
        let mut places = vec![0; plan.results.len()];
        for (place, result) in plan.layout(0).into_iter().enumerate() {
            places[result] = hidden + 2 * usize::from(plan.stops) + place;
        }
        let pick = |place: usize| Renaming { from: Selector::Position(place as u32 + 1, span), to: None };
        TermKind::Adapt(all, positions.into_iter().chain(places).map(pick).collect())
    }

    fn plan(&mut self, text: &'t syntax::Forward, span: Span) -> Plan<'t> {
        let count = text.dimensions.len();
        let stops = count == 1 && (text.unless.is_some() || text.until.is_some());
        let sizes = text.dimensions.iter().map(|dimension| self.term(dimension.size)).collect();
        let mut elements = Vec::new();
        for (last, dimension) in text.dimensions.iter().enumerate() {
            for element in &dimension.elements {
                let mut array = self.outer(element.array, &element.name.text);
                if element.depth == 0 || element.depth > last + 1 {
                    self.wrong_brackets(&element.name.text, element.name.span, element.depth, 1, last + 1);
                    array.0 = TermKind::Error(Vec::new());
                }
                elements.push(Element {
                    text: element,
                    first: last + 1 - element.depth.clamp(1, last + 1),
                    last,
                    array,
                });
            }
        }
        let results: Vec<Item> = text.results.iter().map(|result| self.result(text, result, stops)).collect();
        let idles = stops && results.iter().any(|result| result.text.holds && result.depth > 0);
        Plan { text, span, sizes, elements, results, stops, idles }
    }

    fn result(&mut self, forward: &syntax::Forward, text: &'t ForwardResult, stops: bool) -> Item<'t> {
        let (name, count) = (&text.name.text, forward.dimensions.len());
        if text.depth > count {
            self.wrong_brackets(name, text.span, text.depth, 0, count);
        }
        let last = text.last.map(|last| self.outer(last, name));
        let default = text.default.map(|default| self.outer(default, name));
        if stops && (text.depth > 0 || forward.unless.is_some()) && default.is_none() && !text.holds {
            let lack = if text.depth > 0 { "the steps that do not run" } else { "when `unless` stops the first step" };
            let error =
                Diagnostic::new(codes::FORWARD_DEFAULT, text.span, format!("`{name}` needs a default, for {lack}"));
            self.report(error.help(format!("write `{name}: default = ..`")));
        }
        Item { text, depth: text.depth.min(count), last, default }
    }

    fn wrong_brackets(&mut self, name: &str, span: Span, depth: usize, least: usize, most: usize) {
        let allowed = if least == most { most.to_string() } else { format!("from {least} to {most}") };
        let message = format!("`{name}` has {depth} pairs of brackets, where this `forward` allows {allowed}");
        let help = "each pair of brackets stands for one of the dimensions `<<n>>` declared so far";
        self.report(Diagnostic::new(codes::FORWARD_BRACKETS, span, message).help(help));
        self.frame.is_broken = true;
    }

    /// Resolves an expression in the current scope, and names it unless it is a name or a literal.
    fn outer(&mut self, expr: ExprId, name: &str) -> Outer {
        let value = self.term(expr);
        let (kind, span) = (&self.model.terms[value].kind, self.model.terms[value].span);
        if let TermKind::Literal(_) | TermKind::Local(_) | TermKind::Constant(_) = kind {
            return (kind.clone(), span);
        }
        let local = self.frame.synthetic(name, span, LocalType::Flow, Role::Defined);
        self.equate(local, value);
        (TermKind::Local(local), span)
    }

    fn copy(&mut self, (kind, span): &Outer) -> TermId {
        self.push_term(kind.clone(), *span)
    }

    /// A result's value where no step gives one. A missing default has been reported.
    fn fallback(&mut self, result: &Item) -> TermId {
        self.copy(result.default.as_ref().unwrap_or(&(TermKind::Placeholder, result.text.span)))
    }

    fn list_term(&mut self, items: Vec<TermId>, span: Span) -> TermId {
        self.push_term(TermKind::List(items.into_iter().map(|item| (None, item)).collect()), span)
    }

    /// The application that iterates over one dimension. `arrays` holds what is left of each element's array.
    fn dimension_loop(&mut self, plan: &Plan<'t>, level: usize, arrays: &[Outer]) -> TermId {
        let span = plan.span;
        let boolean = |value| TermKind::Literal(Literal::Bool(value));
        let mut starts = Vec::new();
        starts.extend(plan.idles.then(|| boolean(true)));
        starts.extend(plan.stops.then(|| [integer(0), boolean(false)]).into_iter().flatten());
        let mut args: Vec<TermId> = starts.into_iter().map(|start| self.push_term(start, span)).collect();
        for result in plan.results.iter().filter(|result| result.depth <= level) {
            args.push(match plan.text.unless {
                Some(_) => self.fallback(result),
                None => self.push_term(TermKind::Placeholder, result.text.span),
            });
        }
        let form = IteratorForm::MapFold(args.len() as u32);
        for (_, array) in plan.elements.iter().zip(arrays).filter(|(element, _)| element.is_in(level)) {
            args.push(self.copy(array));
        }
        let partial = (plan.stops && !plan.idles).then(|| {
            let padding = plan.results.iter().filter(|result| result.depth > 0).map(|result| self.fallback(result));
            let padding: Vec<TermId> = padding.collect();
            (self.push_term(boolean(true), span), (!padding.is_empty()).then(|| self.list_term(padding, span)))
        });

        let apply = self.reserve_apply(span);
        let (scope, (inputs, outputs)) = self.in_anonymous(apply, span, |this| deep(|| this.step(plan, level, arrays)));
        let kind = CalleeKind::Anonymous(Anonymous { is_node: true, scope, inputs, outputs });
        let sharing = if level == 0 && !plan.text.resume { Sharing::Restarted } else { Sharing::Resumed };
        let iteration = Iteration { form, indexed: plan.text.dimensions[level].index.is_some(), partial, sharing };
        let kind = CalleeKind::Iterate(Box::new(Callee { kind, sizes: Vec::new(), span }), iteration);
        let callee = Callee { kind, sizes: vec![plan.sizes[level]], span };
        self.frame.body.applies[apply] = Apply { callee, args: self.list_term(args, span) };
        self.push_term(TermKind::Apply(apply), span)
    }

    fn carried(&mut self, name: &str, span: Span, ty: LocalType) -> Carried {
        let before = self.frame.synthetic(name, span, ty, Role::Input);
        Carried { before, after: self.frame.synthetic(name, span, ty, Role::Defined) }
    }

    /// Fills the current scope with one step of a dimension, and gives its inputs and outputs.
    fn step(&mut self, plan: &Plan<'t>, level: usize, arrays: &[Outer]) -> (Vec<LocalId>, Vec<LocalId>) {
        let (span, mut inputs, mut outputs) = (plan.span, Vec::new(), Vec::new());
        if let Some(name) = &plan.text.dimensions[level].index {
            inputs.push(self.frame.add(name.clone(), LocalType::Counter(plan.sizes[level]), Role::Input));
            self.bind(name, Meaning::Local(inputs[0]));
        }
        let control = plan.stops.then(|| {
            let after = self.frame.synthetic("forward", span, LocalType::Flow, Role::Defined);
            let before = plan.idles.then(|| self.frame.synthetic("forward", span, LocalType::Flow, Role::Input));
            let (count, halted) =
                (self.carried("forward", span, LocalType::Steps), self.carried("until", span, LocalType::Flow));
            inputs.extend(before.into_iter().chain([count.before, halted.before]));
            outputs.extend([after, count.after, halted.after]);
            (Carried { before: before.unwrap_or(after), after }, count, halted)
        });
        let results = plan.results.iter().map(|result| {
            let mut flow = |role| self.frame.synthetic(&result.text.name.text, result.text.span, LocalType::Flow, role);
            ((result.depth <= level).then(|| flow(Role::Input)), flow(Role::Defined))
        });
        let results: Vec<_> = results.collect();
        inputs.extend(results.iter().filter_map(|(before, _)| *before));
        outputs.extend(plan.layout(level).into_iter().map(|result| results[result].1));
        let mut arrays = arrays.to_vec();
        for (element, array) in plan.elements.iter().zip(&mut arrays).filter(|(element, _)| element.is_in(level)) {
            let name = &element.text.name;
            let local = self.frame.add(name.clone(), LocalType::Flow, Role::Input);
            if level == element.last {
                self.bind(name, Meaning::Local(local));
            } else {
                self.frame.body.locals[local].is_synthetic = true;
            }
            inputs.push(local);
            array.0 = TermKind::Local(local);
        }

        if level + 1 < plan.sizes.len() {
            let value = self.dimension_loop(plan, level + 1, &arrays);
            let targets = plan.layout(level + 1).into_iter().map(|result| {
                self.define(results[result].1, span);
                (Target::Local(results[result].1), plan.results[result].text.span)
            });
            let targets = targets.collect();
            self.frame.push(Equation::Define { targets, open: false, value });
        } else {
            self.innermost(plan, &mut Step { control, results, declared: Map::default() });
        }
        (inputs, outputs)
    }

    fn innermost(&mut self, plan: &Plan<'t>, step: &mut Step) {
        // A held result is declared around the branches, so that it has a value when the body does not run.
        self.declare_results(plan, step, true);
        let guarded = |this: &mut Self, step: &mut Step| match plan.text.unless.filter(|_| plan.stops) {
            Some(condition) => {
                let condition = this.term(condition);
                this.skip_if(condition, plan, step, |this, step| this.run(plan, step));
            }
            None => this.run(plan, step),
        };
        match step.control {
            Some((running, ..)) if plan.idles => {
                let running = self.push_term(TermKind::Local(running.before), plan.span);
                let stopped = self.push_term(TermKind::Unary(UnaryOp::Not, running), plan.span);
                self.skip_if(stopped, plan, step, guarded);
            }
            _ => guarded(self, step),
        }
        self.give_results(plan, step, true);
    }

    /// Declares the variables of the results that are held, or of the others.
    fn declare_results(&mut self, plan: &Plan<'t>, step: &mut Step, held: bool) {
        for result in plan.results.iter().filter(|result| result.text.holds == held) {
            let name = &result.text.name;
            let declare = || self.frame.add(name.clone(), LocalType::Flow, Role::Defined);
            let local = *step.declared.entry(name.text.clone()).or_insert_with(declare);
            self.frame.facts[local].is_output = true;
            let [last, default] =
                [&result.last, &result.default].map(|value| value.as_ref().map(|value| self.copy(value)));
            let local = &mut self.frame.body.locals[local];
            (local.last, local.default) = (local.last.or(last), local.default.or(default));
        }
    }

    fn give_results(&mut self, plan: &Plan<'t>, step: &Step, held: bool) {
        for (result, &(_, output)) in plan.results.iter().zip(&step.results) {
            if result.text.holds == held {
                self.set(output, TermKind::Local(step.declared[&result.text.name.text]), result.text.span);
            }
        }
    }

    fn set(&mut self, local: LocalId, value: TermKind, span: Span) {
        let value = self.push_term(value, span);
        self.equate(local, value);
    }

    /// A block that stops the iteration if `condition` holds, and otherwise goes on with `rest`.
    fn skip_if(
        &mut self,
        condition: TermId,
        plan: &Plan<'t>,
        step: &mut Step,
        rest: impl FnOnce(&mut Self, &mut Step),
    ) {
        let span = self.model.terms[condition].span;
        let (block, mut defined) = (self.open_block(condition, span), Union::default());
        self.enter_branch(block, Pattern { kind: PatternKind::Branch(true), span });
        if let Some((running, count, halted)) = step.control {
            self.set(running.after, TermKind::Literal(Literal::Bool(false)), span);
            self.set(count.after, TermKind::Local(count.before), span);
            self.set(halted.after, TermKind::Local(halted.before), span);
        }
        for (result, &(before, output)) in
            plan.results.iter().zip(&step.results).filter(|(result, _)| !result.text.holds)
        {
            let value = match before {
                Some(before) => self.push_term(TermKind::Local(before), span),
                None => self.fallback(result),
            };
            self.equate(output, value);
        }
        defined.extend(self.leave());
        self.enter_branch(block, Pattern { kind: PatternKind::Branch(false), span });
        rest(self, step);
        defined.extend(self.leave());
        self.close_block(block, &defined);
    }

    /// The body, its `until`, and what a step that runs gives.
    fn run(&mut self, plan: &Plan<'t>, step: &mut Step) {
        self.frame.names.open_level();
        self.declare_results(plan, step, false);
        let mut unbound = step.declared.clone();
        for name in plan.results.iter().map(|result| &result.text.name) {
            if let Some(local) = unbound.remove(&name.text) {
                self.bind(name, Meaning::Local(local));
            }
        }
        self.scope_contents(plan.text.body, |_| {});
        self.give_results(plan, step, false);
        if let Some((running, count, halted)) = step.control {
            let stop = match plan.text.until {
                Some(condition) => self.term(condition),
                None => self.push_term(TermKind::Literal(Literal::Bool(false)), plan.span),
            };
            self.equate(halted.after, stop);
            let span = self.model.terms[stop].span;
            let [stop, also_stop, same, before] = [halted.after, halted.after, count.before, count.before]
                .map(|local| self.push_term(TermKind::Local(local), span));
            let one = self.push_term(integer(1), span);
            let more = self.push_term(TermKind::Binary(BinaryOp::Add, before, one), span);
            self.set(count.after, TermKind::If(stop, same, more), plan.span);
            self.set(running.after, TermKind::Unary(UnaryOp::Not, also_stop), span);
        }
        self.frame.names.close_level();
    }
}

impl Plan<'_> {
    /// The positions of the results in the order that a dimension gives them: accumulators, then arrays.
    fn layout(&self, level: usize) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.results.len()).collect();
        order.sort_by_key(|&result| self.results[result].depth > level);
        order
    }
}

impl Element<'_> {
    fn is_in(&self, level: usize) -> bool {
        (self.first..=self.last).contains(&level)
    }
}

fn integer(value: i128) -> TermKind {
    TermKind::Literal(Literal::Int { value, decimal: true, suffix: None })
}
