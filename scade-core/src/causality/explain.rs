//! Finds one cycle in each knot of the graph, and tells it step by step.

use std::sync::Arc;

use super::needs::{Label, Needs, iterates};
use super::{Context, codes, is_opaque};
use crate::diagnostics::Diagnostic;
use crate::program::{Apply, Body, CalleeKind, ExprId, ExprKind, OperatorId, Status, VarId};
use crate::source::Span;
use crate::util::{Components, Graph, Map, Vertex};

/// The most flows that a headline names.
const NAMES: usize = 12;
/// The most steps that one error tells.
const STEPS: usize = 100;
/// How many levels of calls an error follows.
const DEPTH: usize = 8;

/// An operator with its labels and its cycles.
pub(super) type Refused = (OperatorId, Vec<Label>, Vec<Vec<Vertex>>);

/// A shortest cycle through the first read of each component that has one. It starts and ends there.
pub(super) fn cycles(body: &Body, graph: &Graph, components: &Components) -> Vec<Vec<Vertex>> {
    let Components { order, numbers } = components;
    // Every edge goes to another vertex, so a cycle is a component of several.
    if order.last().is_none_or(|&last| numbers[last as usize] as usize + 1 == order.len()) {
        return Vec::new();
    }
    // A read may be in the knot only because its scope is. Its first edge tells: that leads to what it reads.
    let is_looped =
        |vertex| graph.needs(vertex).first().is_some_and(|&read| numbers[read as usize] == numbers[vertex as usize]);
    let rank = |&vertex: &Vertex| match body.exprs.as_slice().get(vertex as usize) {
        Some(expr) if matches!(expr.kind, ExprKind::Var(_)) && is_looped(vertex) => (0, expr.span),
        Some(expr) => (1, expr.span),
        None => (2, Span::default()),
    };
    let knots = order.chunk_by(|&a, &b| numbers[a as usize] == numbers[b as usize]).filter(|knot| knot.len() > 1);
    knots
        .filter_map(|knot| {
            let start = knot.iter().copied().min_by_key(rank)?;
            graph.path(start, start, |vertex| numbers[vertex as usize] == numbers[start as usize])
        })
        .collect()
}

/// What a path through the graph says.
#[derive(Default)]
struct Story {
    /// The flows on it, in the operator where it starts.
    names: Vec<String>,
    notes: Vec<(Span, String)>,
    /// The last condition or guard on it.
    control: Option<Label>,
    /// How to mend the last application on it.
    instance: Option<String>,
}

pub(super) struct Explainer<'a> {
    pub context: Context<'a>,
    pub callees: Map<OperatorId, Arc<(Vec<Label>, Graph)>>,
}

impl Explainer<'_> {
    pub fn cycle(&mut self, id: OperatorId, labels: &[Label], cycle: &[Vertex]) -> Diagnostic {
        let operator = &self.context.program.operators[id];
        let exprs = operator.body.exprs.as_slice();
        let span = exprs.get(cycle[0] as usize).map_or(operator.decl.name.span, |expr| expr.span);
        // Tell it from its first flow round to the same flow.
        let is_flow =
            |&vertex: &Vertex| matches!(label(&operator.body, labels, vertex), Label::Flow(_) | Label::Last(_));
        let start = cycle.iter().position(is_flow).unwrap_or(0);
        let path = [&cycle[start..], &cycle[1..=start]].concat();
        let mut story = Story::default();
        self.tell(id, labels, &path, 0, &mut story);

        let first = story.names.first().map_or("a flow".to_owned(), |name| format!("`{name}`"));
        let left_out = story.names.len().saturating_sub(NAMES + 1);
        if left_out > 1 {
            story.names.splice(NAMES..NAMES + left_out, [format!("({left_out} more)")]);
        }
        let message = format!("{first} depends on itself within one cycle: {}", story.names.join(" -> "));
        let delay = match &story.names[..] {
            [name, _] => format!("read its previous value instead, with `pre {name}` or `last '{name}`"),
            _ => "read the previous value of one of these flows, with `pre` or `last`".to_owned(),
        };
        let (code, help) = match (story.control, story.instance) {
            (Some(Label::Active), _) => (
                codes::CONTROL,
                "a strong guard is tested before any state runs: make it read a previous value with `last`, or use `until`"
                    .to_owned(),
            ),
            (Some(_), _) => (codes::CONTROL, format!("a condition cannot read what it decides: {delay}")),
            (None, Some(reason)) => (codes::INSTANCE, format!("{reason}{delay}")),
            (None, None) => (codes::CYCLE, delay),
        };
        Diagnostic { related: story.notes, ..Diagnostic::new(code, span, message).help(help) }
    }

    /// Adds a note for each step from one flow of `path` to the next.
    fn tell(&mut self, id: OperatorId, labels: &[Label], path: &[Vertex], depth: usize, story: &mut Story) {
        let operator = &self.context.program.operators[id];
        let body = &operator.body;
        let inside = if depth == 0 { String::new() } else { format!("in `{}`, ", operator.decl.name.text) };
        let name = |var: VarId| &body.vars[var].name.text;
        let (mut from, mut place, mut reason) = (None, None, String::new());
        for (position, &vertex) in path.iter().enumerate() {
            if let Some(expr) = body.exprs.as_slice().get(vertex as usize) {
                place = Some(expr.span);
                if let ExprKind::Output(apply, output) = expr.kind {
                    let arg = path[position + 1..].iter().find(|&&next| (next as usize) < body.exprs.len());
                    let arg = arg.map(|&arg| ExprId::new(arg as usize));
                    self.tell_call(&body.applies[apply], output as usize, arg, depth, story);
                }
                continue;
            }
            let label = label(body, labels, vertex);
            let to = match label {
                Label::Flow(var) => name(var).to_string(),
                Label::Last(var) => format!("last '{}", name(var)),
                Label::Join => continue,
                _ => {
                    // A strong guard also decides that its transition fires.
                    if reason.is_empty() {
                        reason = because(label, body);
                        if depth == 0 && matches!(label, Label::Branch | Label::Active | Label::Fires) {
                            story.control = story.control.filter(|&known| known == Label::Active).or(Some(label));
                        }
                    }
                    continue;
                }
            };
            if from.as_ref() == Some(&to) && place.is_none() {
                continue;
            }
            if let Some(from) = from.as_ref().filter(|_| story.notes.len() < STEPS) {
                let (Label::Flow(var) | Label::Last(var)) = label else { continue };
                let span = place.unwrap_or(body.vars[var].name.span);
                story.notes.push((span, format!("{inside}`{from}` needs `{to}`{reason}")));
            }
            if depth == 0 {
                story.names.push(to.clone());
            }
            (from, place, reason) = (Some(to), None, String::new());
        }
    }

    /// Tells how an output of `apply` needs the operand `arg`.
    fn tell_call(&mut self, apply: &Apply, output: usize, arg: Option<ExprId>, depth: usize, story: &mut Story) {
        let mut note = |span, text: String, cure: &str| {
            if story.notes.len() < STEPS {
                story.notes.push((span, text));
            }
            if story.instance.as_ref().is_none_or(String::is_empty) {
                story.instance = Some(cure.to_owned());
            }
        };
        if iterates(apply) {
            let text = "each result of an iteration needs everything that the iteration reads".to_owned();
            return note(apply.callee.span, text, "a delay inside an iteration does not break a cycle; outside it, ");
        }
        let CalleeKind::Named(id, ..) = apply.callee.innermost().kind else { return };
        let callee = &self.context.program.operators[id];
        let reads = self.context.causality[id].reads.get(output).map_or(&[][..], Vec::as_slice);
        let input = reads.iter().find(|&&position| apply.args.get(position as usize) == arg.as_ref());
        let Some(&input) = input.map(|&position| &callee.inputs[position as usize]) else { return };
        let (name, span) = (&callee.decl.name.text, callee.decl.name.span);
        if is_opaque(callee) {
            let (why, cure) = match callee.status {
                Status::Imported => ("imported", String::new()),
                _ => ("not `inline`", format!("if `{name}` delays this input, declare it `inline`; otherwise ")),
            };
            return note(span, format!("`{name}` is {why}, so each of its outputs needs all its inputs"), &cure);
        }
        let ends = [callee.outputs[output], input];
        let [from, to] = ends.map(|var| &callee.body.vars[var].name.text);
        note(apply.callee.span, format!("the output `{from}` of `{name}` needs its input `{to}`"), "");
        if depth < DEPTH && story.notes.len() < STEPS {
            let context = self.context;
            let graph = Arc::clone(self.callees.entry(id).or_insert_with(|| {
                let needs = Needs::of(context, id);
                Arc::new((needs.labels, needs.edges.graph()))
            }));
            let [from, to] = ends.map(|var| (callee.body.exprs.len() + var.index()) as Vertex);
            if let Some(path) = graph.1.path(from, to, |_| true) {
                self.tell(id, &graph.0, &path, depth + 1, story);
            }
        }
    }
}

fn label(body: &Body, labels: &[Label], vertex: Vertex) -> Label {
    (vertex as usize).checked_sub(body.exprs.len()).map_or(Label::Join, |position| labels[position])
}

/// Why one flow needs another, when that is not plain from an equation.
fn because(label: Label, body: &Body) -> String {
    match label {
        Label::Default(var) => format!(", for the `default` of `{}`", body.vars[var].name.text),
        Label::Branch => ", to choose the branch that defines it".to_owned(),
        Label::Active => ", to know from the strong guards which state is active".to_owned(),
        Label::Fires => ", to know which transition fires".to_owned(),
        Label::Clock => ", to know whether it is present".to_owned(),
        Label::Gate => ", to know whether the operator runs or restarts".to_owned(),
        Label::Join | Label::Flow(_) | Label::Last(_) => String::new(),
    }
}
