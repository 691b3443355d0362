//! The `scade` command: checks, simulates, draws and expands models.

mod arguments;
mod blocks;
mod compile;
mod explain;
mod failure;
mod graph;
mod model;
mod report;
mod run;
mod text;
mod trace;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use scade_core::util::deep;

use arguments::Task;
use failure::Failure;

fn main() -> ExitCode {
    let task = arguments::parse();
    deep(|| {
        let mut out = BufWriter::new(io::stdout().lock());
        let done = perform(task, &mut out);
        done.and(out.flush().map_err(Failure::from)).map_or_else(Failure::exit, |()| ExitCode::SUCCESS)
    })
}

fn perform(task: Task, out: &mut dyn Write) -> Result<(), Failure> {
    match task {
        Task::Check(selection, format) => compile::check(&selection, format),
        Task::Expand(selection) => compile::expand(&selection, out),
        Task::Explain(code) => explain::explain(code.as_deref(), out),
        Task::Run(selection, options) => run::run(&selection, &options, out),
        Task::Graph(selection, options) => graph::graph(&selection, options, out),
    }
}
