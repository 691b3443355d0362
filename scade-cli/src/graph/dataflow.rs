//! Draws an operator's top scope: a node for each flow, application, block and automaton, and an
//! edge for each read. A block or an automaton reads whatever the scopes inside it read.

use std::collections::BTreeMap;

use scade_core::program::*;
use scade_core::source::Sources;
use scade_core::util::{Arena, Map, Set};

use super::{Picture, Shape, excerpt};

struct Drawing<'a> {
    picture: &'a mut Picture,
    parent: Option<usize>,
    body: &'a Body,
    vars: Map<VarId, usize>,
    sensors: Map<SensorId, usize>,
    applies: Map<ApplyId, usize>,
    /// Whether each edge is delayed, which it is if every read that it stands for is.
    edges: BTreeMap<(usize, usize), bool>,
}

pub fn draw(picture: &mut Picture, parent: Option<usize>, program: &Program, operator: &Operator, sources: &Sources) {
    let (body, (vars, sensors, applies, edges)) = (&operator.body, Default::default());
    let mut drawing = Drawing { picture, parent, body, vars, sensors, applies, edges };
    for &id in &operator.sensors {
        let node = drawing.add(Shape::Port, format!("sensor {}", program.sensors[id].decl.name.text));
        drawing.sensors.insert(id, node);
    }
    for (id, apply) in body.applies.iter().filter(|(_, apply)| apply.scope == ScopeId::TOP) {
        let node = drawing.add(Shape::Block, excerpt(sources, apply.callee.span));
        drawing.applies.insert(id, node);
    }
    drawing.flows(operator, sources);
    let inner = drawing.equations();
    drawing.inner_reads(&inner);
    for ((from, to), is_delayed) in drawing.edges {
        picture.link(from, to, String::new(), is_delayed);
    }
}

impl Drawing<'_> {
    fn add(&mut self, shape: Shape, label: String) -> usize {
        self.picture.add(self.parent, shape, label)
    }

    fn connect(&mut self, from: Option<usize>, to: Option<usize>, is_delayed: bool) {
        if let (Some(from), Some(to)) = (from, to) {
            *self.edges.entry((from, to)).or_insert(true) &= is_delayed;
        }
    }

    fn var(&self, var: VarId) -> Option<usize> {
        self.vars.get(&var).copied()
    }

    /// Adds a node for each variable of the top scope, with the text of its equation.
    fn flows(&mut self, operator: &Operator, sources: &Sources) {
        let (body, definitions) = (self.body, Definitions::new(self.body));
        for (id, var) in body.vars.iter().filter(|(_, var)| var.scope == ScopeId::TOP) {
            let label = match definitions.given(body, id, ScopeId::TOP) {
                Definition::Equation(value, _) if !matches!(body.exprs[value].kind, ExprKind::Output(..)) => {
                    format!("{} = {}", var.name.text, excerpt(sources, body.exprs[value].span))
                }
                _ => var.name.text.to_string(),
            };
            let is_port = var.role == Role::Input || operator.outputs.contains(&id);
            let node = self.add(if is_port { Shape::Port } else { Shape::Equation }, label);
            self.vars.insert(id, node);
        }
        for (id, var) in body.vars.iter() {
            self.read(var.default.into_iter().chain(var.last).collect(), self.var(id));
        }
    }

    /// Connects the items of the top scope, and gives the node that stands for each other scope.
    fn equations(&mut self) -> Arena<ScopeId, Option<usize>> {
        let body = self.body;
        let (mut blocks, mut automata) = (Map::default(), Map::default());
        for equation in &body.scopes[ScopeId::TOP].equations {
            let (label, reads, defines) = match *equation {
                Equation::Define(var, value, _) | Equation::Emit(var, Some(value), _) => {
                    self.read(vec![value], self.var(var));
                    continue;
                }
                Equation::Discard(_) | Equation::Emit(..) => continue,
                Equation::Contract(Contract { kind, ref name, holds }) => {
                    (format!("{} {}", kind.keyword(), name.text), vec![holds], Vec::new())
                }
                Equation::Block(id) => {
                    blocks.insert(id, self.picture.nodes.len());
                    ("activate".into(), vec![body.blocks[id].condition], body.blocks[id].defines.clone())
                }
                Equation::Automaton(id) => {
                    automata.insert(id, self.picture.nodes.len());
                    let Automaton { name, defines, transition_defines, .. } = &body.automata[id];
                    let label = name.as_ref().map_or("automaton".into(), |name| format!("automaton {}", name.text));
                    (label, Vec::new(), [&defines[..], transition_defines].concat())
                }
            };
            let node = Some(self.add(Shape::Block, label));
            self.read(reads, node);
            defines.into_iter().for_each(|var| self.connect(node, self.var(var), false));
        }
        let mut inner = Arena::default();
        for scope in body.scopes.values() {
            inner.push(match scope.kind {
                _ if scope.parent != ScopeId::TOP => inner[scope.parent],
                ScopeKind::Branch(id, _) => blocks.get(&id).copied(),
                ScopeKind::Unless(id, _) | ScopeKind::State(id, _) => automata.get(&id).copied(),
                ScopeKind::Anonymous(id) => self.applies.get(&id).copied(),
                _ => None,
            });
        }
        inner
    }

    /// Connects what applications read, and what the inner scopes read and emit.
    fn inner_reads(&mut self, inner: &Arena<ScopeId, Option<usize>>) {
        let body = self.body;
        for (id, apply) in body.applies.iter() {
            let node = self.applies.get(&id).copied().or(inner[apply.scope]);
            let operands = apply.callee.layers().flat_map(Callee::operands);
            self.read(operands.chain(apply.args.iter().copied()).chain(apply.pace).collect(), node);
            for layer in apply.callee.layers() {
                if let CalleeKind::Activate(_, Activation::Clock(sample)) = &layer.kind {
                    self.connect(self.var(sample.var), node, false);
                }
            }
        }
        let mut is_operand = Arena::<ExprId, _>::filled(body.exprs.len(), false);
        body.exprs.values().for_each(|expr| expr.kind.operands(|operand| is_operand[operand] = true));
        for (id, expr) in body.exprs.iter().filter(|(id, expr)| !is_operand[*id] && expr.scope != ScopeId::TOP) {
            self.read(vec![id], inner[expr.scope]);
        }
        for (id, scope) in body.scopes.iter() {
            for equation in &scope.equations {
                if let Equation::Emit(signal, ..) = *equation {
                    self.connect(inner[id], self.var(signal), false);
                }
            }
        }
        // What a block or an automaton reads of its own results stays inside it.
        let mut blocks: Set<usize> = inner.values().flatten().copied().collect();
        self.applies.values().for_each(|apply| _ = blocks.remove(apply));
        let results: Vec<_> = self.edges.keys().filter(|(from, _)| blocks.contains(from)).copied().collect();
        for (block, var) in results {
            self.edges.remove(&(var, block));
        }
    }

    /// Connects everything that `exprs` read to `reader`.
    fn read(&mut self, exprs: Vec<ExprId>, reader: Option<usize>) {
        let mut pending: Vec<_> = exprs.into_iter().map(|expr| (expr, false)).collect();
        let mut seen = Set::default();
        while let Some((id, is_delayed)) = pending.pop() {
            if !seen.insert((id, is_delayed)) {
                continue;
            }
            let kind = &self.body.exprs[id].kind;
            let source = match *kind {
                ExprKind::Var(var) | ExprKind::Last(var) | ExprKind::When(_, Sample { var, .. }) => self.var(var),
                ExprKind::Sensor(sensor) => self.sensors.get(&sensor).copied(),
                ExprKind::Output(apply, _) => self.applies.get(&apply).copied(),
                _ => None,
            };
            self.connect(source, reader, is_delayed || matches!(kind, ExprKind::Last(_)));
            let remembered = match *kind {
                ExprKind::Pre(value) | ExprKind::Fby(value, ..) | ExprKind::Window(_, value) => Some(value),
                _ => None,
            };
            kind.operands(|operand| pending.push((operand, is_delayed || remembered == Some(operand))));
        }
    }
}
