//! The columns that a run prints: their names, and where their values come from.
//!
//! A name is the path to a flow or an automaton, as in `Pump.Mode.Running.timer`: through the
//! operators that are called and the states that declare it. A repeated name gets `#2`, `#3`.

use scade_core::interpreter::{Datum, Flow, Observed, Watch};
use scade_core::program::*;
use scade_core::util::{Arena, Map};

use super::{Format, Options};
use crate::failure::Failure;
use crate::text::shortened;
use crate::trace::show;

/// The most instances that `--watch` looks into, nearest to the root first.
const MOST_INSTANCES: usize = 10_000;
/// The most calls that lead to one of them.
const DEEPEST_INSTANCE: usize = 100;

#[derive(Clone)]
pub struct Column<'p> {
    pub program: &'p Program,
    pub name: String,
    pub shape: Shape<'p>,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Shape<'p> {
    /// A flow of this closed type.
    Flow(Type),
    /// The active state of an automaton.
    States(&'p Automaton),
}

#[derive(Clone)]
pub enum Origin {
    /// The port at this position.
    Sensor(usize),
    Watched(Watch),
}

impl Column<'_> {
    /// A value as a trace has it, but for `nil` where it is undefined.
    pub fn text(&self, value: &Option<Flow>) -> String {
        match (value, &self.shape) {
            (None, _) => String::new(),
            (Some(Flow { datum, defined: true }), Shape::Flow(ty)) => show(self.program, ty, datum),
            (Some(Flow { datum: Datum::Case(state, _), .. }), Shape::States(automaton)) => {
                automaton.states[*state as usize].name.text.to_string()
            }
            _ => "nil".into(),
        }
    }
}

/// How the part at `position` of an array or a structure is written after its name, and its type.
pub fn part(ty: &Type, position: usize) -> Option<(String, &Type)> {
    match ty {
        Type::Array(element, length) if length.known() > Some(position as i64) => {
            Some((format!("[{position}]"), element))
        }
        Type::Struct(of) => of.fields.get(position).map(|(label, ty)| (format!(".{label}"), ty)),
        _ => None,
    }
}

/// A sensor's name, with its packages if another flow of `operator`'s interface has it too.
pub fn sensor_name(program: &Program, operator: &Operator, sensor: SensorId) -> String {
    let decl = &program.sensors[sensor].decl;
    let declared = operator.inputs.iter().chain(&operator.outputs).map(|&var| &operator.body.vars[var].name);
    let names = declared.chain(operator.sensors.iter().map(|&sensor| &program.sensors[sensor].decl.name));
    let is_shared = names.filter(|name| name.text == decl.name.text).count() > 1;
    if is_shared { program.path(decl) } else { decl.name.text.to_string() }
}

/// The inputs and sensors, unless the format is CSV; then the outputs, then what is watched.
pub fn choose<'p>(program: &'p Program, root: OperatorId, options: &Options) -> Result<Vec<Column<'p>>, Failure> {
    let operator = &program.operators[root];
    let port = |&var: &VarId| Column {
        program,
        name: operator.body.vars[var].name.text.to_string(),
        shape: Shape::Flow(operator.body.vars[var].ty.clone()),
        origin: Origin::Watched(Watch { path: Vec::new(), observed: Observed::Var(var) }),
    };
    let sensors = operator.sensors.iter().zip(operator.inputs.len()..).map(|(&sensor, position)| Column {
        program,
        name: sensor_name(program, operator, sensor),
        shape: Shape::Flow(program.sensors[sensor].ty.clone()),
        origin: Origin::Sensor(position),
    });
    let inputs: Vec<_> = operator.inputs.iter().map(port).chain(sensors).collect();
    let mut columns = if options.format == Format::Csv { Vec::new() } else { inputs.clone() };
    columns.extend(operator.outputs.iter().map(port));
    let Some(wanted) = &options.watch else { return Ok(columns) };
    let inner = inside(program, root);
    if wanted.is_empty() {
        columns.extend(inner.iter().filter(|(_, is_usual)| *is_usual).map(|(column, _)| column.clone()));
    }
    for name in wanted {
        if columns.iter().any(|column| column.name == *name) {
            continue;
        }
        let all = || inputs.iter().chain(inner.iter().map(|(column, _)| column));
        let mut found: Vec<_> = all().filter(|column| column.name == *name).collect();
        if found.is_empty() {
            found.extend(all().filter(|column| column.name.ends_with(&format!(".{name}"))));
        }
        if found.is_empty() {
            let names = inner.iter().map(|(column, _)| &*column.name).collect::<Vec<_>>().join(", ");
            let names = if names.is_empty() { "none".into() } else { shortened(&names, 400) };
            return Err(Failure::Input(format!("cannot watch `{name}`; the locals and automata are: {names}")));
        }
        columns.extend(found.into_iter().cloned());
    }
    Ok(columns)
}

/// Everything under the root's interface, and whether a bare `--watch` shows it: it shows the
/// root's locals, and the automata and probes of every instance.
fn inside(program: &Program, root: OperatorId) -> Vec<(Column<'_>, bool)> {
    let (mut columns, mut names) = (Vec::new(), Names::default());
    let mut instances = vec![(Instance::of(root), String::new(), Vec::new())];
    for next in 0..MOST_INSTANCES {
        let Some((instance, prefix, path)) = instances.get(next).cloned() else { break };
        let operator = &program.operators[instance.operator];
        let (body, is_root) = (&operator.body, path.is_empty());
        let is_own = !program.packages[operator.decl.package].standard;
        let mut add = |name, shape, observed, is_usual| {
            let origin = Origin::Watched(Watch { path: path.clone(), observed });
            columns.push((Column { program, name, shape, origin }, is_usual));
        };
        let (prefixes, automata) = names.scopes(body, prefix);
        for (id, name) in automata {
            add(name, Shape::States(&body.automata[id]), Observed::Automaton(id), is_own);
        }
        for (id, var) in body.vars.iter() {
            let Some(prefix) = prefixes[var.scope].as_ref().filter(|_| !var.is_synthetic) else { continue };
            let name = names.unique(format!("{prefix}{}", var.name.text));
            if !(is_root && (var.role == Role::Input || operator.outputs.contains(&id))) {
                add(name, Shape::Flow(instance.ty(program, &var.ty)), Observed::Var(id), is_root || var.is_probe);
            }
        }
        for (id, apply) in body.applies.iter() {
            let mut forms = apply.callee.layers().map(|layer| &layer.kind);
            let form = forms.find(|form| !matches!(form, CalleeKind::Activate(..) | CalleeKind::Restart(..)));
            if let (Some(prefix), Some(CalleeKind::Named(callee, types, sizes))) = (&prefixes[apply.scope], form)
                && let callee = instance.callee(program, *callee, types, sizes)
                && program.operators[callee.operator].status == Status::Defined
                && instances.len() < MOST_INSTANCES
                && path.len() < DEEPEST_INSTANCE
            {
                let name = names.unique(format!("{prefix}{}", program.operators[callee.operator].decl.name.text));
                instances.push((callee, name + ".", [&path[..], &[id]].concat()));
            }
        }
    }
    columns
}

/// What goes before the names of each scope; `None` inside an anonymous operator.
type Prefixes = Arena<ScopeId, Option<String>>;

/// How many times each name has been given.
#[derive(Default)]
struct Names(Map<String, u32>);

impl Names {
    fn unique(&mut self, name: String) -> String {
        let count = self.0.entry(name.clone()).or_default();
        *count += 1;
        if *count == 1 { name } else { format!("{name}#{count}") }
    }

    /// The prefixes of an instance whose own is `top`, and the names of its automata.
    fn scopes(&mut self, body: &Body, top: String) -> (Prefixes, Vec<(AutomatonId, String)>) {
        let (mut prefixes, mut automata) = (Prefixes::default(), Vec::new());
        let mut positions = Map::default();
        for scope in body.scopes.values() {
            let prefix = match scope.kind {
                ScopeKind::Top => Some(top.clone()),
                ScopeKind::Anonymous(_) => None,
                ScopeKind::State(id, state) => prefixes[scope.parent].as_ref().map(|outer| {
                    let automaton = &body.automata[id];
                    let position = *positions.entry(id).or_insert_with(|| {
                        let name = automaton.name.as_ref().map_or("automaton", |name| &name.text);
                        automata.push((id, self.unique(format!("{outer}{name}"))));
                        automata.len() - 1
                    });
                    format!("{}.{}.", automata[position].1, automaton.states[state as usize].name.text)
                }),
                _ => prefixes[scope.parent].clone(),
            };
            prefixes.push(prefix);
        }
        (prefixes, automata)
    }
}
