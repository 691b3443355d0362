//! The command line in, a task out. Wrong usage ends the process with status 2.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Command, arg, value_parser};

use crate::model::Selection;
use crate::{graph, report, run};

pub enum Task {
    Check(Selection, report::Format),
    Expand(Selection),
    Explain(Option<String>),
    Run(Selection, run::Options),
    Graph(Selection, graph::Options),
}

pub fn parse() -> Task {
    let matches = command().get_matches();
    let (name, given) = matches.subcommand().expect("a subcommand is required");
    let selection = || Selection { files: all(given, "FILE"), roots: all(given, "root") };
    match name {
        "check" => Task::Check(selection(), one(given, "message-format")),
        "expand" => Task::Expand(selection()),
        "explain" => Task::Explain(given.get_one("CODE").cloned()),
        "graph" => Task::Graph(
            selection(),
            graph::Options { format: one(given, "format"), only: given.get_one("only").copied() },
        ),
        _ => Task::Run(
            selection(),
            run::Options {
                trace: given.get_one("trace").cloned(),
                cycles: given.get_one("cycles").copied(),
                watch: given.contains_id("watch").then(|| all(given, "watch")),
                format: one(given, "format"),
                coverage: given.get_flag("coverage"),
                tolerance: one(given, "tolerance"),
            },
        ),
    }
}

fn command() -> Command {
    let files = arg!(<FILE>... "A .scade, .swan, .swani or .rs file, or a folder of model files")
        .value_parser(value_parser!(PathBuf));
    let on_files = |name, about| Command::new(name).about(about).arg(&files);
    let roots = arg!(--root <OPERATOR> "Take this operator as a root, as `#![root]` does; may be repeated")
        .action(ArgAction::Append)
        .value_delimiter(',');
    let root = arg!(--root <OPERATOR> "The operator, if the model has several roots");
    let check = on_files("check", "Report a model's errors and warnings").args([
        roots.clone(),
        choice(
            arg!(--"message-format" <FORMAT> "How to write the messages"),
            &[("human", report::Format::Human), ("json", report::Format::Json)],
        )
        .default_value("human"),
    ]);
    let run = on_files("run", "Simulate an operator on a trace, and print its outputs").args([
        root.clone(),
        arg!(--trace <CSV> "The inputs and expected outputs [default: standard input, also written `-`]")
            .value_parser(value_parser!(PathBuf)),
        arg!(--cycles <N> "Stop after N cycles; a root with no inputs then needs no trace")
            .value_parser(value_parser!(u64)),
        arg!(--watch [NAMES] "Also print locals and active states: all of them, or those named")
            .num_args(0..=1)
            .require_equals(true)
            .action(ArgAction::Append)
            .value_delimiter(','),
        choice(
            arg!(--format <FORMAT> "How to print the cycles"),
            &[
                ("csv", run::Format::Csv),
                ("table", run::Format::Table),
                ("vcd", run::Format::Vcd),
                ("svg", run::Format::Svg),
            ],
        )
        .default_value("csv"),
        arg!(--coverage "List the states and transitions that were never reached"),
        arg!(--tolerance <RATIO> "The relative error allowed on an expected float")
            .value_parser(|text: &str| {
                text.parse()
                    .ok()
                    .filter(|ratio: &f64| (0.0..1.0).contains(ratio))
                    .ok_or("it must be at least 0 and under 1")
            })
            .default_value("1e-6"),
    ]);
    let graph = on_files("graph", "Draw an operator's automata and dataflow").args([
        root,
        choice(
            arg!(--format <FORMAT> "The language of the drawing: Graphviz or Mermaid"),
            &[("dot", graph::Format::Dot), ("mermaid", graph::Format::Mermaid)],
        )
        .default_value("dot"),
        choice(
            arg!(--only <VIEW> "Draw one view and not both"),
            &[("automata", graph::View::Automata), ("dataflow", graph::View::Dataflow)],
        ),
    ]);
    let expand = on_files("expand", "Print the Rust that a model compiles to").arg(roots);
    let explain =
        Command::new("explain").about("Explain an error code, or list them all").arg(arg!([CODE] "Such as C001"));
    Command::new("scade")
        .version(env!("CARGO_PKG_VERSION"))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .after_help("Exit status: 0 fine, 1 the model or an expectation failed, 2 wrong usage or unreadable input.")
        .subcommands([check, run, graph, expand, explain])
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// An option that takes one of a few words.
fn choice<T: Copy + Send + Sync>(option: Arg, words: &'static [(&'static str, T)]) -> Arg {
    let meaning = |word: String| words.iter().find(|known| known.0 == word).expect("clap checked the word").1;
    option.value_parser(PossibleValuesParser::new(words.iter().map(|known| known.0)).map(meaning))
}

fn one<T: Copy + Send + Sync + 'static>(given: &ArgMatches, name: &str) -> T {
    *given.get_one(name).expect("the option has a default")
}

fn all<T: Clone + Send + Sync + 'static>(given: &ArgMatches, name: &str) -> Vec<T> {
    given.get_many(name).into_iter().flatten().cloned().collect()
}
