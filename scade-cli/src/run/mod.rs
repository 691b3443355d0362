//! `scade run`: a model and a trace in, a row of values for each cycle out.

mod columns;
mod coverage;
mod csv;
mod imports;
mod simulation;
mod svg;
mod table;
mod vcd;
mod verdict;

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;

use scade_core::interpreter::{Flow, Interpreter};
use scade_core::program::{Operator, Program, Type};

use simulation::Simulation;
use verdict::Verdict;

use crate::failure::Failure;
use crate::model::{self, Purpose, Selection};
use crate::report::{self, Reporter};
use crate::trace::{Port, Trace};

pub struct Options {
    pub trace: Option<PathBuf>,
    pub cycles: Option<u64>,
    /// The names given to `--watch`; none for all.
    pub watch: Option<Vec<String>>,
    pub format: Format,
    pub coverage: bool,
    pub tolerance: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Csv,
    Table,
    Vcd,
    Svg,
}

/// The value of each column in one cycle; `None` where it is absent.
type Row = Vec<Option<Flow>>;

/// Writes cycles in one format.
trait Printer {
    fn cycle(&mut self, row: Row, out: &mut dyn Write) -> io::Result<()>;

    fn finish(&mut self, _out: &mut dyn Write) -> io::Result<()> {
        Ok(())
    }
}

pub fn run(selection: &Selection, options: &Options, out: &mut dyn Write) -> Result<(), Failure> {
    let is_name = |path: &&PathBuf| path.extension().is_none() && !path.exists();
    if let (Some([]), Some(name)) = (options.watch.as_deref(), selection.files.iter().find(is_name)) {
        return Err(Failure::Input(format!(
            "there is no file `{0}`; to watch it, write `--watch={0}`",
            name.display()
        )));
    }
    let (compilation, root) = model::operator(selection, Purpose::Run)?;
    let (program, reporter) = (&compilation.checked.program, Reporter::new(&compilation.sources));
    let (operator, title) = (&program.operators[root], model::path_of(program, root));
    let ports = ports(program, operator)?;
    let mut verdict = Verdict::new(program, &reporter, options.tolerance);
    let interpreter = Interpreter::new(&compilation.checked, root).map_err(|fault| verdict.fault(fault))?;
    let interpreter = interpreter.with_imports(Box::new(|instance, _, inputs| imports::run(program, instance, inputs)));
    let columns = columns::choose(program, root, options)?;
    let trace = open(options, program, &ports)?;
    let mut printer: Box<dyn Printer> = match options.format {
        Format::Csv => Box::new(csv::Csv::new(&columns, out)?),
        Format::Table => Box::new(table::Table::new(&columns)),
        Format::Vcd => Box::new(vcd::Vcd::new(&title, &columns, out)?),
        Format::Svg => Box::new(svg::Svg::new(&title, &columns)),
    };
    let mut simulation = Simulation { program, operator, interpreter, ports: &ports, columns: &columns, trace };
    let played = simulation.play(options.cycles.unwrap_or(u64::MAX), &mut verdict, &mut *printer, out);
    // What ran before a failure is still printed in full.
    let printed = printer.finish(out).and_then(|()| out.flush());
    played.and(printed.map_err(Failure::from))?;
    if options.coverage {
        coverage::report(program, &reporter, &simulation.interpreter);
    }
    verdict.conclude()
}

/// The inputs, the sensors, then the outputs.
fn ports(program: &Program, operator: &Operator) -> Result<Vec<Port>, Failure> {
    let declared = |id, is_output| {
        let var = &operator.body.vars[id];
        Port { name: var.name.text.to_string(), ty: var.ty.clone(), is_output, is_clocked: var.when.is_some() }
    };
    let sensors = operator.sensors.iter().map(|&id| {
        let (name, ty) = (columns::sensor_name(program, operator, id), program.sensors[id].ty.clone());
        Port { name, ty, is_output: false, is_clocked: false }
    });
    let inputs = operator.inputs.iter().map(|&id| declared(id, false)).chain(sensors);
    let ports: Vec<_> = inputs.chain(operator.outputs.iter().map(|&id| declared(id, true))).collect();
    let Some(Port { name, ty, .. }) = ports.iter().find(|port| is_opaque(program, &port.ty)) else { return Ok(ports) };
    let ty = program.show_type(ty, None);
    report::error(&format!("cannot simulate `{name}: {ty}`, since a trace has no way to write an imported type"));
    Err(Failure::Model)
}

fn is_opaque(program: &Program, ty: &Type) -> bool {
    match ty {
        Type::Array(element, _) => is_opaque(program, element),
        Type::Struct(of) => of.fields.iter().any(|(_, ty)| is_opaque(program, ty)),
        Type::Enum(id) => program.cases(*id).iter().flat_map(|case| &case.payload).any(|ty| is_opaque(program, ty)),
        _ => matches!(ty, Type::Imported(_)),
    }
}

/// The trace, unless `--cycles` is enough.
fn open<'a>(options: &Options, program: &'a Program, ports: &'a [Port]) -> Result<Option<Trace<'a>>, Failure> {
    let inputs: Vec<_> = ports.iter().filter(|port| !port.is_output).map(|port| &*port.name).collect();
    let (name, input): (_, Box<dyn Read>) = match &options.trace {
        Some(path) if path.as_os_str() != "-" => {
            let name = path.display().to_string();
            let file = File::open(path).map_err(|error| Failure::Input(format!("cannot read {name}: {error}")))?;
            (name, Box::new(file))
        }
        None if inputs.is_empty() && options.cycles.is_some() => return Ok(None),
        None if io::stdin().is_terminal() => {
            return Err(Failure::Input(match inputs.join(",") {
                header if header.is_empty() => "say how long to run, with `--cycles N`".into(),
                header => format!("give the inputs with `--trace`, in a CSV file whose first row is `{header}`"),
            }));
        }
        _ => ("standard input".into(), Box::new(io::stdin())),
    };
    let trace = Trace::open(name, input, program, ports)?;
    trace.warnings().iter().for_each(|warning| report::warning(warning));
    Ok(Some(trace))
}
