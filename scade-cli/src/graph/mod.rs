//! `scade graph`: an operator in, a drawing of its automata and its dataflow out.
//!
//! Both views go into one [`Picture`], which knows nothing of the language that it is written in.

mod automata;
mod dataflow;
mod dot;
mod mermaid;

use std::io::Write;

use scade_core::source::{Sources, Span};

use crate::failure::Failure;
use crate::model::{self, Purpose, Selection};
use crate::report;
use crate::text::shortened;

#[derive(Clone, Copy)]
pub struct Options {
    pub format: Format,
    pub only: Option<View>,
}

#[derive(Clone, Copy)]
pub enum Format {
    Dot,
    Mermaid,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum View {
    Automata,
    Dataflow,
}

pub fn graph(selection: &Selection, options: Options, out: &mut dyn Write) -> Result<(), Failure> {
    let (compilation, id) = model::operator(selection, Purpose::Draw)?;
    let (program, sources) = (&compilation.checked.program, &compilation.sources);
    let (operator, title) = (&program.operators[id], model::path_of(program, id));
    let mut picture = Picture::default();
    if options.only != Some(View::Automata) {
        let is_shared = options.only.is_none() && !operator.body.automata.is_empty();
        let parent = is_shared.then(|| picture.add(None, Shape::Frame, "dataflow".into()));
        dataflow::draw(&mut picture, parent, program, operator, sources);
    }
    if options.only != Some(View::Dataflow) {
        automata::draw(&mut picture, &operator.body, sources);
    }
    if options.only == Some(View::Automata) && operator.body.automata.is_empty() {
        report::warning(&format!("`{title}` has no automaton of its own; `--root` picks another operator"));
    }
    Ok(match options.format {
        Format::Dot => dot::write(&picture, &title, out),
        Format::Mermaid => mermaid::write(&picture, out),
    }?)
}

/// Nested nodes, and edges between them. A node is known by its position.
#[derive(Default)]
struct Picture {
    nodes: Vec<Node>,
    /// The nodes that no other holds.
    top: Vec<usize>,
    edges: Vec<Edge>,
}

struct Node {
    shape: Shape,
    /// Plain text, which may have several lines.
    label: String,
    children: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// Only holds other nodes: an automaton, or a view.
    Frame,
    State,
    FinalState,
    /// Where an automaton starts.
    Start,
    Fork,
    /// An input, an output or a sensor.
    Port,
    Equation,
    /// An application, a contract, a block or an automaton, seen from outside.
    Block,
}

struct Edge {
    from: usize,
    to: usize,
    label: String,
    /// Whether it takes effect at the next cycle: a weak transition, or a read through a memory.
    is_delayed: bool,
}

impl Picture {
    fn add(&mut self, parent: Option<usize>, shape: Shape, label: String) -> usize {
        let id = self.nodes.len();
        self.nodes.push(Node { shape, label, children: Vec::new() });
        parent.map_or(&mut self.top, |parent| &mut self.nodes[parent].children).push(id);
        id
    }

    fn link(&mut self, from: usize, to: usize, label: String, is_delayed: bool) {
        self.edges.push(Edge { from, to, label, is_delayed });
    }
}

/// A piece of the model's text, without its pragmas, short enough for a label and broken into lines.
fn excerpt(sources: &Sources, span: Span) -> String {
    const LINE: usize = 32;
    let mut pieces = sources.text(span).split("#pragma");
    let mut code = pieces.next().unwrap_or("").to_owned();
    code.extend(pieces.map(|piece| piece.split_once("#end").map_or(piece, |(_, rest)| rest)));
    let mut lines: Vec<String> = Vec::new();
    for word in shortened(&code, 4 * LINE).split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < LINE => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    lines.join("\n")
}
