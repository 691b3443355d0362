//! What each declaration needs: the order of declarations, recursion, sensors, roots and which warnings count.

use std::collections::VecDeque;

use super::globals::Symbol;
use super::locals::Meaning;
use super::lookup::Wanted;
use super::{Resolver, Site, Static, TypeDef, codes};
use crate::diagnostics::{Code, Diagnostic};
use crate::program::{OperatorId, PackageId, Status};
use crate::source::{Dialect, Span};
use crate::syntax::tree::{DeclKind, Path};
use crate::util::{Arena, Map, Set, components};

/// The most steps of a cycle that an error shows.
const STEPS_SHOWN: usize = 20;

/// What the declarations name, gathered while they are resolved.
#[derive(Default)]
pub struct Uses {
    /// Each declaration, with the globals that it names and where.
    by_declaration: Vec<(Symbol, Vec<(Symbol, Span)>)>,
    /// The first reference from one Swan module to another.
    by_module: Map<(PackageId, PackageId), Span>,
    /// The operators that a misspelt call probably meant.
    pub maybe_called: Vec<OperatorId>,
    /// Warnings, which count only if their operator is part of the product.
    pub warnings: Vec<(OperatorId, Diagnostic)>,
}

impl Uses {
    pub fn begin(&mut self, declaration: Symbol) {
        self.by_declaration.push((declaration, Vec::new()));
    }

    pub fn add(&mut self, symbol: Symbol, span: Span) {
        if let Some((_, named)) = self.by_declaration.last_mut() {
            named.push((if let Symbol::Case(ty, _) = symbol { Symbol::Type(ty) } else { symbol }, span));
        }
    }

    pub fn add_module(&mut self, from: PackageId, to: PackageId, span: Span) {
        self.by_module.entry((from, to)).or_insert(span);
    }
}

/// A graph whose edges have places in the text.
struct Graph {
    targets: Vec<Vec<u32>>,
    spans: Vec<Vec<Span>>,
}

/// A vertex, and the place of its edge to the next one.
type Cycle = Vec<(usize, Span)>;

impl Graph {
    fn new(count: usize) -> Graph {
        Graph { targets: vec![Vec::new(); count], spans: vec![Vec::new(); count] }
    }

    fn add(&mut self, from: usize, to: usize, span: Span) {
        self.targets[from].push(to as u32);
        self.spans[from].push(span);
    }

    /// The vertices, each after those it needs; and each knot of them, with a shortest cycle through its first.
    fn sort(&self) -> (Vec<u32>, Vec<(Vec<u32>, Cycle)>) {
        let (order, component) = components(self.targets.len(), |vertex| &self.targets[vertex]);
        let knots = order.chunk_by(|&a, &b| component[a as usize] == component[b as usize]).filter_map(|members| {
            let first = *members.iter().min()?;
            let is_knot = members.len() > 1 || self.targets[first as usize].contains(&first);
            is_knot.then(|| (members.to_vec(), self.cycle(first as usize, &component)))
        });
        let knots = knots.collect();
        (order, knots)
    }

    fn cycle(&self, start: usize, component: &[u32]) -> Cycle {
        let (mut came_from, mut queue) = (Map::<usize, (usize, Span)>::default(), VecDeque::from([start]));
        while let Some(vertex) = queue.pop_front() {
            for (&target, &span) in self.targets[vertex].iter().zip(&self.spans[vertex]) {
                let target = target as usize;
                if component[target] == component[start] && !came_from.contains_key(&target) {
                    came_from.insert(target, (vertex, span));
                    queue.push_back(target);
                }
            }
        }
        let back = |&(vertex, _): &(usize, Span)| (vertex != start).then(|| came_from[&vertex]);
        let mut cycle: Cycle = std::iter::successors(Some(came_from[&start]), back).collect();
        cycle.reverse();
        cycle
    }
}

/// The error for a cycle, whose vertices are named by `name`.
fn circular(code: Code, cycle: &Cycle, verb: &str, mut name: impl FnMut(usize) -> String) -> Diagnostic {
    let (first, span) = (name(cycle[0].0), cycle[0].1);
    let Some(&(second, _)) = cycle.get(1) else {
        return Diagnostic::new(code, span, format!("`{first}` {verb} itself"));
    };
    let mut error = Diagnostic::new(code, span, format!("`{first}` {verb} itself, through `{}`", name(second)));
    for (position, &(vertex, span)) in cycle.iter().enumerate().skip(1).take(STEPS_SHOWN) {
        let next = cycle[(position + 1) % cycle.len()].0;
        error = error.related(span, format!("`{}` {verb} `{}` here", name(vertex), name(next)));
    }
    error
}

impl<'t> Resolver<'t, '_> {
    /// Runs `work` without counting the names that it finds as needed by the current declaration.
    pub(super) fn unrecorded<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let recorded = std::mem::take(&mut self.uses.by_declaration);
        let result = work(self);
        self.uses.by_declaration = recorded;
        result
    }

    pub(super) fn order_declarations(&mut self) {
        let named = std::mem::take(&mut self.uses.by_declaration);
        self.check_modules();
        self.order_statics(&named);
        let calls = self.order_operators(&named);
        self.choose_roots(&calls);
        self.report_warnings(&calls);
    }

    fn check_modules(&mut self) {
        let mut graph = Graph::new(self.model.packages.len());
        for (&(from, to), &span) in &self.uses.by_module {
            graph.add(from.index(), to.index(), span);
        }
        for (_, cycle) in graph.sort().1 {
            let error =
                circular(codes::MODULE_CYCLE, &cycle, "uses", |module| self.package_path(PackageId::new(module)));
            self.report(error.help("move what the modules share into a third one"));
        }
    }

    fn order_statics(&mut self, named: &[(Symbol, Vec<(Symbol, Span)>)]) {
        let as_static = |symbol| match symbol {
            Symbol::Type(id) => Some(Static::Type(id)),
            Symbol::Group(id) => Some(Static::Group(id)),
            Symbol::Constant(id) => Some(Static::Constant(id)),
            _ => None,
        };
        let statics: Vec<_> =
            named.iter().filter_map(|(symbol, uses)| Some((as_static(*symbol)?, *symbol, uses))).collect();
        let vertices: Map<Symbol, usize> = statics.iter().map(|(_, symbol, _)| *symbol).zip(0..).collect();
        let mut graph = Graph::new(statics.len());
        for (from, (_, _, uses)) in statics.iter().enumerate() {
            for (symbol, span) in *uses {
                if let Some(&to) = vertices.get(symbol) {
                    graph.add(from, to, *span);
                }
            }
        }
        let (order, knots) = graph.sort();
        self.model.order = order.into_iter().map(|vertex| statics[vertex as usize].0).collect();
        for (members, cycle) in knots {
            let name = |vertex: usize| self.globals.source(statics[vertex].1).decl.name.text.to_string();
            let error = circular(codes::RECURSIVE, &cycle, "is defined from", name);
            self.report(error.help("types and constants cannot be recursive: define one of them without the others"));
            members.into_iter().for_each(|member| self.cut(statics[member as usize].0, cycle[0].1));
        }
    }

    /// Replaces a recursive definition by an error.
    fn cut(&mut self, item: Static, span: Span) {
        let error = self.error_type(span);
        match item {
            Static::Type(id) => match &mut self.model.types[id].def {
                TypeDef::Enum(cases) => cases.iter_mut().for_each(|case| case.payload = case.payload.and(Some(error))),
                def => *def = TypeDef::Alias(error),
            },
            Static::Group(id) => self.model.groups[id].def = error,
            Static::Constant(id) => {
                let value = self.error_term(span);
                let constant = &mut self.model.constants[id];
                (constant.ty, constant.promised) = (Some(error), None);
                constant.value = constant.value.and(Some(value));
            }
        }
    }

    /// Gives the graph of calls, where a generic operator also leads to its specializations.
    fn order_operators(&mut self, named: &[(Symbol, Vec<(Symbol, Span)>)]) -> Graph {
        let operators = &mut self.model.operators;
        let mut calls = Graph::new(operators.len());
        for (symbol, uses) in named {
            let Symbol::Operator(id) = *symbol else { continue };
            for &(used, span) in uses {
                match used {
                    Symbol::Operator(callee) => calls.add(id.index(), callee.index(), span),
                    Symbol::Sensor(sensor) => operators[id].sensors.push(sensor),
                    _ => {}
                }
            }
            for (generic, span) in operators[id].specializes.clone() {
                operators[generic].specializations.push(id);
                // Specializing a defined operator is a type error, and no call.
                if operators[generic].status == Status::Imported && generic != id {
                    calls.add(generic.index(), id.index(), span);
                }
            }
        }
        let (order, knots) = calls.sort();
        for id in order.into_iter().map(|vertex| OperatorId::new(vertex as usize)) {
            let mut sensors = std::mem::take(&mut operators[id].sensors);
            let callees: Set<u32> = calls.targets[id.index()].iter().copied().collect();
            for callee in callees {
                sensors.extend(&operators[OperatorId::new(callee as usize)].sensors);
            }
            sensors.sort_unstable();
            sensors.dedup();
            operators[id].sensors = sensors;
            self.model.callees_first.push(id);
        }
        for (members, cycle) in knots {
            let name = |vertex| operators[OperatorId::new(vertex)].decl.name.text.to_string();
            let help = "operators cannot be recursive: repeat with `fold` or `map`, or read the past with `pre`";
            self.diagnostics.report(circular(codes::RECURSIVE, &cycle, "calls", name).help(help));
            members.into_iter().for_each(|member| operators[OperatorId::new(member as usize)].status = Status::Broken);
        }
        calls
    }

    fn choose_roots(&mut self, calls: &Graph) {
        let tree = self.tree;
        if !tree.options.roots.is_empty() {
            self.site = Site { package: PackageId::TOP, dialect: Dialect::Scade, in_interface: false };
            let mut roots: Vec<_> = tree.options.roots.iter().filter_map(|path| self.named_root(path)).collect();
            self.report_unknown_names();
            // After a slip in the list, everything is expanded, so that the Rust code finds what it uses.
            self.model.roots_are_named = roots.len() == tree.options.roots.len();
            let mut seen = Set::default();
            roots.retain(|&root| seen.insert(root));
            self.model.roots = roots;
            return;
        }
        let mut called = self.called(calls);
        // What the text of a broken operator mentions, it may call.
        let mut mentioned = Set::default();
        for source in self.globals.operators.values() {
            if let DeclKind::Operator(text) = &source.decl.kind {
                mentioned
                    .extend(text.mentions.iter().map(|name| &name.text).filter(|text| **text != source.decl.name.text));
            }
        }
        self.uses.maybe_called.iter().for_each(|&id| called[id] = true);
        let packages = &self.model.packages;
        let mut exported = Arena::filled(packages.len(), true);
        for (id, package) in packages.iter() {
            exported[id] = exported[package.decl.package] && package.decl.public && !package.standard;
        }
        let roots = self.model.operators.iter().filter(|&(id, operator)| {
            let decl = &operator.decl;
            let is_generic = !operator.type_params.is_empty() || !operator.size_params.is_empty();
            let is_used = called[id] || mentioned.contains(&decl.name.text);
            decl.public && exported[decl.package] && !is_generic && operator.status != Status::Imported && !is_used
        });
        self.model.roots = roots.map(|(id, _)| id).collect();
    }

    /// Whether another operator calls each operator, directly or through the one that it specializes.
    fn called(&self, calls: &Graph) -> Arena<OperatorId, bool> {
        let mut called = Arena::filled(calls.targets.len(), false);
        for &caller in self.model.callees_first.iter().rev() {
            if called[caller] || self.model.operators[caller].status != Status::Imported {
                let callees = calls.targets[caller.index()].iter().map(|&callee| OperatorId::new(callee as usize));
                callees.filter(|&callee| callee != caller).for_each(|callee| called[callee] = true);
            }
        }
        called
    }

    fn named_root(&mut self, path: &'t Path) -> Option<OperatorId> {
        let Meaning::Global(Symbol::Operator(id)) = self.find(path, Wanted::Operator)? else { return None };
        let (operator, name) = (&self.model.operators[id], &path.name.text);
        let (reason, help) = if operator.status == Status::Imported {
            ("imported", "a root has a body: name an operator that calls this one")
        } else if !operator.type_params.is_empty() || !operator.size_params.is_empty() {
            ("generic", "name an operator that calls this one with known types and sizes")
        } else {
            return Some(id);
        };
        let error =
            Diagnostic::new(codes::BAD_ROOT, path.span(), format!("`{name}` is {reason}, so it cannot be a root"));
        self.report(error.related(operator.decl.name.span, "declared here").help(help));
        None
    }

    fn report_warnings(&mut self, calls: &Graph) {
        let mut reached = vec![self.tree.options.roots.is_empty(); calls.targets.len()];
        let mut left: Vec<u32> = self.model.roots.iter().map(|root| root.index() as u32).collect();
        while let Some(operator) = left.pop() {
            if !std::mem::replace(&mut reached[operator as usize], true) {
                left.extend(&calls.targets[operator as usize]);
            }
        }
        for (id, warning) in std::mem::take(&mut self.uses.warnings) {
            let package = &self.model.packages[self.model.operators[id].decl.package];

            if reached[id.index()] && !package.standard {
                self.report(warning);
            }
        }
    }
}
