//! Plays a trace on a model's `Main`, in the interpreter or compiled through the macros.

use std::fmt::Write;
use std::num::NonZero;
use std::process::Command;
use std::thread;

use scade_core::interpreter::{Datum, Interpreter};
use scade_core::program::{OperatorId, Type, VarId};
use scade_core::source::Dialect;
use scade_core::util::deep;
use scade_core::{Checked, Compilation, Source, check_text, compile};

use crate::Scratch;
use crate::words::{build, decode, encode, scalars, show};

/// The most models in one binary, past which rustc only gets slower.
const MODELS_PER_BINARY: usize = 50;

/// An accepted model, with the trace to play on its `Main`.
#[derive(Debug)]
pub struct Model {
    /// The inputs of `Main`, then its sensors.
    pub inputs: Vec<Port>,
    /// The outputs of `Main`.
    pub outputs: Vec<Port>,
    /// What to play. With no step, the model is only compiled.
    pub trace: Vec<Step>,
    text: String,
    dialect: Dialect,
    in_file: bool,
    checked: Checked,
    main: Option<OperatorId>,
}

/// An input, sensor or output.
#[derive(Debug)]
pub struct Port {
    /// Its name.
    pub name: String,
    /// Its type.
    pub ty: Type,
    is_sampled: bool,
}

/// One cycle of a trace.
#[derive(Clone, Debug)]
pub struct Step {
    /// Whether to call `reset` first.
    pub reset: bool,
    /// A value for each of [`Model::inputs`].
    pub inputs: Vec<Datum>,
}

/// For each cycle, the value of each output that is present; or what went wrong.
pub type Outputs = Result<Vec<Vec<Option<Datum>>>, String>;

fn extension(dialect: Dialect) -> &'static str {
    if dialect == Dialect::Swan { "swan" } else { "scade" }
}

/// Checks a text as a file of its own, or as an inline block.
pub fn check(text: &str, dialect: Dialect, in_file: bool) -> Compilation {
    if !in_file {
        return check_text(text, dialect);
    }
    let mut no_files: &[(&str, &str)] = &[];
    compile(vec![Source::file(format!("model.{}", extension(dialect)), text.as_bytes())], &mut no_files)
}

impl Model {
    /// Takes what [`check`] takes. The error is the first diagnostic, with its line.
    pub fn new(text: String, dialect: Dialect, in_file: bool) -> Result<Model, String> {
        let compilation = check(&text, dialect, in_file);
        if let Some(error) = compilation.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) {
            let (line, tokens) = (compilation.sources.locate(error.span).line, compilation.sources.text(error.span));
            return Err(format!("line {line}, at `{}`: {}", tokens.lines().next().unwrap_or(""), error.headline()));
        }
        let program = &compilation.checked.program;
        let main = program.operators.iter().find(|(_, operator)| &*operator.decl.name.text == "Main");
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        if let Some((_, main)) = main {
            let port = |&id: &VarId| {
                let var = &main.body.vars[id];
                Port { name: var.name.text.to_string(), ty: var.ty.clone(), is_sampled: var.when.is_some() }
            };
            inputs.extend(main.inputs.iter().map(port));
            inputs.extend(main.sensors.iter().map(|&id| &program.sensors[id]).map(|sensor| Port {
                name: sensor.decl.name.text.to_string(),
                ty: sensor.ty.clone(),
                is_sampled: false,
            }));
            outputs.extend(main.outputs.iter().map(port));
        }
        let main = main.map(|(id, _)| id);
        Ok(Model { text, dialect, in_file, inputs, outputs, trace: Vec::new(), checked: compilation.checked, main })
    }

    /// Describes the first output in which two runs do not `agree`, or the error of either.
    pub fn difference(&self, expected: &Outputs, found: &Outputs, agree: fn(&Datum, &Datum) -> bool) -> Option<String> {
        let (Ok(expected), Ok(found)) = (expected, found) else {
            return expected.as_ref().and(found.as_ref()).err().cloned();
        };
        assert_eq!(expected.len(), found.len());
        for (cycle, (expected, found)) in (1..).zip(expected.iter().zip(found)) {
            for (port, pair) in self.outputs.iter().zip(expected.iter().zip(found)) {
                match pair {
                    (None, None) => {}
                    (Some(expected), Some(found)) if agree(expected, found) => {}
                    (expected, found) => {
                        let (name, expected, found) = (&port.name, show(expected.as_ref()), show(found.as_ref()));
                        return Some(format!("cycle {cycle}: `{name}` is {found}, not {expected}"));
                    }
                }
            }
        }
        None
    }

    /// The inputs of the trace, as CSV. A comment marks each reset.
    pub fn show_trace(&self) -> String {
        let mut text = self.inputs.iter().map(|port| port.name.as_str()).collect::<Vec<_>>().join(",");
        for step in &self.trace {
            let cells: Vec<_> = step.inputs.iter().map(|input| show(Some(input))).collect();
            let quote = |cell: &String| if cell.contains(',') { format!("\"{cell}\"") } else { cell.clone() };
            let row = cells.iter().map(quote).collect::<Vec<_>>().join(",");
            write!(text, "\n{}{row}", if step.reset { "# reset\n" } else { "" }).unwrap();
        }
        text
    }

    /// Writes the module `m{index}`, whose `player::play` runs the model.
    fn write_module(&self, scratch: &Scratch, index: usize) {
        let dialect = extension(self.dialect);
        let (mut module, mut path) = (format!("::scade::{dialect}! {{ {}\n}}\n", self.text), "super".to_owned());
        if self.in_file {
            scratch.write(&format!("src/m{index}.{dialect}"), &self.text);
            module = format!("::scade::include_{dialect}!(\"src/m{index}.{dialect}\");\n");
            if self.dialect == Dialect::Swan {
                path = format!("super::m{index}");
            }
        }
        let mut body = String::new();
        if !self.trace.is_empty() {
            let get = |port: &Port| format!("r#{}: crate::Get::get(words), ", port.name);
            let put = |port: &Port| format!("crate::Put::put(&output.r#{}, words); ", port.name);
            body = format!(
                "let mut node = const {{ {path}::Main::new() }};\n\
                 while let Some(reset) = words.cycle() {{\n\
                 if reset {{ ::scade::Node::reset(&mut node); }}\n\
                 let output = ::scade::Node::step(&mut node, {path}::MainInput {{ {} }});\n{}\n}}",
                self.inputs.iter().map(get).collect::<String>(),
                self.outputs.iter().map(put).collect::<String>(),
            );
        }
        writeln!(module, "pub mod player {{ pub fn play(words: &mut crate::Words) {{\n{body}\n}} }}").unwrap();
        scratch.write(&format!("src/m{index}.rs"), &module);
    }

    fn encode_trace(&self) -> String {
        let words = self.trace.iter().flat_map(|step| {
            std::iter::once(step.reset.into()).chain(step.inputs.iter().flat_map(scalars).map(encode))
        });
        words.map(|word| format!("{word} ")).collect::<String>() + "\n"
    }

    fn decode_outputs(&self, line: Option<&str>) -> Outputs {
        let line = line.filter(|&line| line != "panic").ok_or("the compiled model panicked")?;
        let mut words = line.split_whitespace().map(|word| word.parse().expect("the player prints numbers"));
        let mut next = || words.next().expect("the player prints every output");
        let mut read =
            |port: &Port| (!port.is_sampled || next() != 0).then(|| build(&port.ty, &mut |ty| decode(next(), ty)));
        Ok(self.trace.iter().map(|_| self.outputs.iter().map(&mut read).collect()).collect())
    }
}

/// Plays a model's trace on the interpreter. It is an error if an undefined value shows or decides.
pub fn interpreted(model: &Model) -> Outputs {
    let Some(main) = model.main.filter(|_| !model.trace.is_empty()) else { return Ok(Vec::new()) };
    deep(|| {
        let fault = |fault| format!("the interpreter stopped: {fault:?}");
        let mut interpreter = Interpreter::new(&model.checked, main).map_err(fault)?;
        let mut outputs = Vec::new();
        for (number, step) in (1..).zip(&model.trace) {
            if step.reset {
                interpreter.reset();
            }
            let cycle = interpreter.step(&step.inputs).map_err(fault)?;
            if cycle.undefined_control.is_some() || cycle.outputs.iter().flatten().any(|flow| !flow.defined) {
                return Err(format!("cycle {number}: the interpreter met an undefined value"));
            }
            outputs.push(cycle.outputs.into_iter().map(|flow| Some(flow?.datum)).collect());
        }
        Ok(outputs)
    })
}

/// Compiles the models through the macros in the scratch crate `name`, and plays their traces.
pub fn compiled(name: &str, models: &[&Model]) -> Vec<Outputs> {
    let mut results: Vec<Option<Outputs>> = vec![None; models.len()];
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    // A model that rustc refuses gets its error as a result, and the others are built again.
    loop {
        let pending: Vec<usize> = (0..models.len()).filter(|&index| results[index].is_none()).collect();
        if pending.is_empty() {
            return results.into_iter().flatten().collect();
        }
        let binaries = pending.len().div_ceil(MODELS_PER_BINARY).next_multiple_of(cores);
        let batches: Vec<_> = pending.chunks(pending.len().div_ceil(binaries)).collect();
        let scratch = Scratch::new(name);
        for (number, batch) in batches.iter().enumerate() {
            let mut main = format!("#![allow(warnings)]\n{}", include_str!("../player.rs"));
            for &index in *batch {
                models[index].write_module(&scratch, index);
                writeln!(main, "#[path = \"../m{index}.rs\"] mod m{index};").unwrap();
            }
            let players: String = batch.iter().map(|index| format!("m{index}::player::play, ")).collect();
            writeln!(main, "const MODELS: &[fn(&mut Words)] = &[{players}];").unwrap();
            scratch.write(&format!("src/bin/{name}-{number}.rs"), &main);
        }
        if let Err(errors) = scratch.cargo("build", &["--keep-going", "--message-format=short"]) {
            for &index in &pending {
                let blames = |line: &&str| line.contains(&format!("/m{index}.rs:")) && line.contains("error");
                results[index] = errors.lines().find(blames).map(|line| Err(line.to_owned()));
            }
            assert!(
                pending.iter().any(|&index| results[index].is_some()),
                "the scratch crate does not build:\n{errors}"
            );
            continue;
        }
        for (number, batch) in batches.iter().enumerate() {
            scratch.write("traces", &batch.iter().map(|&index| models[index].encode_trace()).collect::<String>());
            let mut player = Command::new(Scratch::binary(&format!("{name}-{number}")));
            let output = player.arg(scratch.path("traces")).output().expect("the player starts");
            let output = String::from_utf8_lossy(&output.stdout);
            let mut lines = output.lines();
            for &index in *batch {
                results[index] = Some(models[index].decode_outputs(lines.next()));
            }
        }
    }
}
