//! Turns a Swan diagram into locals and equations of the scope that holds it.
//!
//! An object that is read once becomes a subexpression of its reader, and a plain name or literal
//! is copied to each. Any other gets a local, named as the object is, which no user's name can be.

use std::sync::Arc;

use super::codes;
use super::report::Reporter;
use super::tree::{
    CalleeId, Equation, Expr, ExprId, ExprKind, GroupItem, Key, Lhs, LhsItem, Path, Regroup, Renaming, Scope, Tree, Var,
};
use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::util::Map;

#[derive(Default)]
pub(super) struct Diagram {
    pub objects: Vec<Object>,
    pub wires: Vec<Wire>,
    /// The ports that stand in its expressions.
    pub ports: Vec<PortUse>,
}

/// What a wire can reach.
pub(super) struct Object {
    /// Its `#number` and its `$name`, one at least.
    pub names: Vec<Name>,
    pub kind: ObjectKind,
    pub span: Span,
}

pub(super) enum ObjectKind {
    Expr(ExprId),
    Def(Lhs),
    Block(CalleeId),
    Group(Option<Regroup>),
}

pub(super) struct Wire {
    pub source: Connection,
    pub targets: Vec<Connection>,
}

/// An end of a wire.
pub(super) struct Connection {
    /// The object; `None` for `()`.
    pub port: Option<Name>,
    pub adaptation: Option<Vec<Renaming>>,
    pub span: Span,
}

/// A place that reads an object.
pub(super) struct PortUse {
    pub name: Name,
    /// The expression to overwrite with the object's value.
    pub expr: ExprId,
    /// The depth of its scope.
    pub level: usize,
    /// The object that it is part of.
    pub reader: Option<Arc<str>>,
}

pub(super) fn unknown_port(name: &Name) -> Diagnostic {
    let message = format!("this diagram has no `expr`, `def`, `block` or `group` called `{}`", name.text);
    Diagnostic::new(codes::UNKNOWN_PORT, name.span, message)
        .help("a wire stays inside one diagram; pass a flow to another through a variable")
}

impl Diagram {
    /// Adds the diagram to `scope`, whose depth is `level`. Gives back the ports that name none of its objects.
    pub fn lower(self, level: usize, scope: &mut Scope, tree: &mut Tree, reporter: &mut Reporter<'_>) -> Vec<PortUse> {
        let objects = self.objects.as_slice();
        let names =
            objects.iter().enumerate().flat_map(|(at, object)| object.names.iter().map(move |name| (&*name.text, at)));
        let (positions, errors) = (names.collect(), reporter.errors);
        let mut lowering = Lowering { objects, positions, ends: Vec::new(), level, tree, reporter };
        lowering.ends.resize_with(objects.len(), Ends::default);
        let mut unclaimed = Vec::new();
        for port in self.ports {
            match lowering.positions.get(&*port.name.text).copied() {
                Some(object) if lowering.has_output(object, &port.name) => lowering.ends[object].uses.push(port),
                Some(_) => {}
                None => unclaimed.push(port),
            }
        }
        self.wires.iter().for_each(|wire| lowering.wire(wire));
        if lowering.reporter.errors == errors {
            let values: Vec<_> = (0..objects.len()).map(|object| lowering.value(object)).collect();
            let fates = lowering.substitute(&values);
            for ((object, value), fate) in self.objects.into_iter().zip(values).zip(fates) {
                define(object, value, fate, scope);
            }
        }
        unclaimed
    }
}

/// What becomes of an object's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Substituted,
    Local,
    Unread,
}

fn define(mut object: Object, value: ExprId, fate: Fate, scope: &mut Scope) {
    let name = object.names.swap_remove(0);
    let lhs = match object.kind {
        ObjectKind::Def(lhs) => lhs,
        _ if fate == Fate::Substituted => return,
        _ if fate == Fate::Unread => Lhs { items: Vec::new(), rest: true, span: name.span },
        _ => {
            scope.locals.push(Var { is_wire: true, ..Var::named(name.clone()) });
            Lhs { span: name.span, items: vec![LhsItem::Var(name)], rest: false }
        }
    };
    scope.equations.push(Equation::Define(lhs, value));
}

/// What reaches an object, and what leaves it.
#[derive(Default)]
struct Ends {
    inputs: Vec<(GroupItem, Span)>,
    uses: Vec<PortUse>,
    /// The outputs that wires take; `None` stands for all.
    taken: Map<Option<String>, Span>,
}

struct Lowering<'a, 'r> {
    objects: &'a [Object],
    positions: Map<&'a str, usize>,
    ends: Vec<Ends>,
    level: usize,
    tree: &'a mut Tree,
    reporter: &'a mut Reporter<'r>,
}

fn spelling(key: &Key) -> String {
    match key {
        Key::Label(label) => label.text.to_string(),
        Key::Position(position, _) => position.to_string(),
    }
}

impl Lowering<'_, '_> {
    fn add(&mut self, kind: ExprKind, span: Span) -> ExprId {
        self.tree.exprs.push(Expr { kind, span })
    }

    fn miswired(&mut self, span: Span, message: String, other: Option<Span>, help: &str) {
        let mut error = Diagnostic::new(codes::BAD_WIRING, span, message).help(help);
        error.related.extend(other.map(|other| (other, "the other wire is here".to_owned())));
        self.reporter.report(error);
    }

    fn find(&mut self, port: &Name) -> Option<usize> {
        let object = self.positions.get(&*port.text).copied();
        if object.is_none() {
            self.reporter.report(unknown_port(port));
        }
        object
    }

    fn has_output(&mut self, object: usize, port: &Name) -> bool {
        let is_def = matches!(self.objects[object].kind, ObjectKind::Def(_));
        if is_def {
            let message = format!("`{}` is a `def`, which has no output", port.text);
            self.miswired(port.span, message, None, "read the flow that it defines with an `expr`");
        }
        !is_def
    }

    fn wire(&mut self, wire: &Wire) {
        let source = wire.source.port.as_ref().and_then(|port| self.find(port).filter(|at| self.has_output(*at, port)));
        if let Some(source) = source {
            self.take_outputs(source, &wire.source);
        }
        for target in &wire.targets {
            let Some(port) = &target.port else {
                let warning = Diagnostic::new(codes::LOOSE_WIRE, target.span, "this wire leads nowhere");
                self.reporter.report(warning.help("connect this end, or remove it"));
                continue;
            };
            if wire.source.port.is_none() {
                let message = format!("the wire to `{}` has no source", port.text);
                self.miswired(wire.source.span, message, None, "connect this end to an `expr`, a `block` or a `group`");
            }
            match (source, self.find(port)) {
                (_, Some(object)) if matches!(self.objects[object].kind, ObjectKind::Expr(_)) => {
                    let message = format!("`{}` is an `expr`, which has no input", port.text);
                    self.miswired(port.span, message, None, "lead the wire to a `group` that the expression names");
                }
                (Some(source), Some(object)) => self.connect(source, &wire.source, object, target),
                _ => {}
            }
        }
    }

    /// Checks that no output of a block starts two wires.
    fn take_outputs(&mut self, block: usize, end: &Connection) {
        let object = &self.objects[block];
        let outputs = match (&object.kind, &end.adaptation) {
            (ObjectKind::Block(_), Some(items)) => items.iter().map(|item| Some(spelling(&item.from))).collect(),
            (ObjectKind::Block(_), None) => vec![None],
            _ => return,
        };
        let taken = &mut self.ends[block].taken;
        let clash = outputs.iter().find_map(|output| match output {
            Some(_) => taken.get(output).or(taken.get(&None)).copied(),
            None => taken.values().min().copied(),
        });
        taken.extend(outputs.into_iter().map(|output| (output, end.span)));
        if clash.is_some() {
            let message = format!("an output of `{}` starts two wires", object.names[0].text);
            self.miswired(end.span, message, clash, "give one wire several targets, as in `(wire #1 => #2, #3)`");
        } else if let ObjectKind::Block(callee) = object.kind {
            let keys = end.adaptation.iter().flatten().map(|item| item.from.clone());
            self.tree.wired_outputs.entry(callee).or_default().extend(keys);
        }
    }

    /// At a target, an adaptation names inputs: `a` takes the wire's next flow, and `a: b` its flow `b`.
    fn connect(&mut self, source: usize, start: &Connection, target: usize, end: &Connection) {
        let inputs: Vec<(Option<Key>, Option<Key>)> = match end.adaptation.as_deref() {
            None => vec![(None, None)],
            Some([Renaming { from, to: None }]) => vec![(Some(from.clone()), None)],
            Some(items) => {
                let mut positions = (1..).map(|position| Key::Position(position, end.span));
                let part = |item: &Renaming| {
                    (Some(item.from.clone()), item.to.clone().map(Key::Label).or_else(|| positions.next()))
                };
                items.iter().map(part).collect()
            }
        };
        for (key, part) in inputs {
            let mut value = self.add(ExprKind::Error, start.span);
            let (name, reader) = (&self.objects[source].names[0], &self.objects[target].names[0]);
            let (name, reader) = (Name { span: start.span, ..name.clone() }, Some(reader.text.clone()));
            self.ends[source].uses.push(PortUse { name, expr: value, level: self.level, reader });
            for adaptation in
                [start.adaptation.clone(), part.map(|from| vec![Renaming { from, to: None }])].into_iter().flatten()
            {
                value = self.add(ExprKind::Adapt(value, adaptation), start.span);
            }
            self.ends[target].inputs.push((GroupItem { key, value }, end.span));
        }
    }

    /// The expression for an object's outputs, or for what a `def` defines.
    fn value(&mut self, at: usize) -> ExprId {
        let object = &self.objects[at];
        let inputs = self.inputs(at);
        let gathered = match (&object.kind, inputs.as_slice()) {
            (ObjectKind::Expr(value), _) => return *value,
            (ObjectKind::Block(callee), _) => return self.add(ExprKind::Apply(*callee, inputs), object.span),
            (_, [GroupItem { key: None, value }]) => *value,
            _ => {
                let gap = inputs.iter().any(|item| matches!(item.key, Some(Key::Position(..))));
                if gap || inputs.is_empty() {
                    let message = format!(
                        "no wire leads to {}`{}`",
                        if gap { "one position of " } else { "" },
                        object.names[0].text
                    );
                    self.miswired(object.span, message, None, "connect it with a `wire`; positions start at 1");
                }
                self.add(ExprKind::Group(inputs), object.span)
            }
        };
        match object.kind {
            ObjectKind::Group(Some(operation)) => self.add(ExprKind::Regroup(operation, gathered), object.span),
            _ => gathered,
        }
    }

    /// The items that reach an object. Positions that follow one another from 1 become plain items.
    fn inputs(&mut self, at: usize) -> Vec<GroupItem> {
        let (object, mut inputs) = (&self.objects[at], std::mem::take(&mut self.ends[at].inputs));
        let mut seen = Map::default();
        for (item, span) in &mut inputs {
            if let (ObjectKind::Def(lhs), Some(Key::Label(label))) = (&object.kind, &item.key) {
                let is_label = |item: &LhsItem| matches!(item, LhsItem::Var(name) if name.text == label.text);
                if let Some(position) = lhs.items.iter().position(is_label) {
                    item.key = Some(Key::Position(position as u32 + 1, label.span));
                }
            }
            let gathers = item.key.is_none() && matches!(object.kind, ObjectKind::Group(_));
            let input = item.key.as_ref().map_or_else(|| "1".to_owned(), spelling);
            if let Some(other) = seen.insert(input, *span).filter(|_| !gathers) {
                let message = format!("two wires lead to the same input of `{}`", object.names[0].text);
                self.miswired(
                    *span,
                    message,
                    Some(other),
                    "say which input each feeds, as in `#4 .(1)` and `#4 .(limit)`",
                );
            }
        }
        inputs.sort_by_key(|(item, _)| match item.key {
            None => 0,
            Some(Key::Position(position, _)) => u64::from(position),
            Some(Key::Label(_)) => u64::MAX,
        });
        for ((item, _), next) in inputs.iter_mut().zip(1..) {
            match item.key {
                Some(Key::Position(position, _)) if position == next => item.key = None,
                Some(_) => break,
                None => {}
            }
        }
        inputs.into_iter().map(|(item, _)| item).collect()
    }

    /// Overwrites each use of an object, with its value or with the name of its local.
    fn substitute(&mut self, values: &[ExprId]) -> Vec<Fate> {
        let mut fates = vec![Fate::Local; values.len()];
        let mut readers = vec![None; values.len()];
        let mut once = vec![false; values.len()];
        for (at, Ends { uses, .. }) in self.ends.iter().enumerate() {
            let here = uses.iter().all(|port| port.level == self.level);
            let Expr { kind, span } = &self.tree.exprs[values[at]];
            let (span, copies): (_, Vec<_>) = (*span, uses.iter().map_while(|_| plain_copy(kind)).collect());
            if uses.is_empty() {
                // Nothing would give a type to a literal that is left lying about.
                fates[at] = if matches!(kind, ExprKind::Literal(_)) { Fate::Substituted } else { Fate::Unread };
            } else if here && !copies.is_empty() {
                fates[at] = Fate::Substituted;
                uses.iter().zip(copies).for_each(|(port, kind)| self.tree.exprs[port.expr] = Expr { kind, span });
            } else if let ([port], true) = (uses.as_slice(), here) {
                once[at] = true;
                readers[at] = port.reader.as_ref().and_then(|reader| self.positions.get(&**reader).copied());
            }
        }
        let order = readers_first(&readers, &mut once);
        for at in (0..values.len()).filter(|at| fates[*at] == Fate::Local && !once[*at]) {
            for port in &self.ends[at].uses {
                let name = Name { span: port.name.span, ..self.objects[at].names[0].clone() };
                self.tree.exprs[port.expr].kind = ExprKind::Path(Path { prefix: Vec::new(), name });
            }
        }
        for at in order.into_iter().rev().filter(|at| once[*at]) {
            let value = &mut self.tree.exprs[values[at]];
            let moved = Expr { kind: std::mem::replace(&mut value.kind, ExprKind::Error), span: value.span };
            self.tree.exprs[self.ends[at].uses[0].expr] = moved;
            fates[at] = Fate::Substituted;
        }
        fates
    }
}

fn plain_copy(kind: &ExprKind) -> Option<ExprKind> {
    match kind {
        ExprKind::Literal(literal) => Some(ExprKind::Literal(literal.clone())),
        ExprKind::Path(path) => Some(ExprKind::Path(path.clone())),
        _ => None,
    }
}

/// Orders the objects so that each follows its one reader. One object of each loop loses its `once`.
fn readers_first(readers: &[Option<usize>], once: &mut [bool]) -> Vec<usize> {
    let (mut order, mut walk_of) = (Vec::new(), vec![usize::MAX; readers.len()]);
    for first in 0..readers.len() {
        let (start, mut next) = (order.len(), Some(first));
        while let Some(at) = next.filter(|at| walk_of[*at] == usize::MAX) {
            walk_of[at] = first;
            order.push(at);
            next = readers[at];
        }
        if let (true, Some(&last)) = (next.is_some_and(|at| walk_of[at] == first), order.last()) {
            once[last] = false;
        }
        order[start..].reverse();
    }
    order
}
