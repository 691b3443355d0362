//! A picture in Graphviz's language.
//!
//! Graphviz lays out edges between nested clusters badly. So each automaton is drawn apart, under
//! the path that leads to it, and a state lists the automata that it holds.

use std::io::{self, Write};

use super::{Edge, Picture, Shape};
use crate::text::shortened;

const PREAMBLE: &str = r##"graph [rankdir=LR, newrank=true, nodesep=0.35, ranksep=0.35];
graph [fontname="Helvetica", fontsize=12, labeljust=l, style=rounded, color="#d0d7de"];
node [fontname="Helvetica", fontsize=12, shape=box, color="#57606a", style=filled, fillcolor=white];
edge [fontname="Helvetica", fontsize=10, color="#57606a", arrowsize=0.7];
"##;
const STATE: &str = r##"style="rounded,filled", fillcolor="#ddf4ff", color="#0969da""##;

pub fn write(picture: &Picture, title: &str, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "digraph {} {{\n{PREAMBLE}", quoted(title))?;
    // The last cluster comes out on top.
    for (id, path) in apart(picture).into_iter().rev() {
        if picture.nodes[id].shape != Shape::Frame {
            write_node(picture, id, out)?;
            continue;
        }
        writeln!(out, "subgraph cluster{id} {{\nlabel={};", quoted(&path))?;
        picture.nodes[id].children.iter().try_for_each(|&child| write_node(picture, child, out))?;
        writeln!(out, "}}")?;
    }
    for Edge { from, to, label, is_delayed } in &picture.edges {
        let label = (!label.is_empty()).then(|| format!("label={}", quoted(label)));
        let attributes: Vec<_> = label.into_iter().chain(is_delayed.then(|| "style=dashed".into())).collect();
        let attributes = if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
        writeln!(out, "n{from} -> n{to}{attributes};")?;
    }
    writeln!(out, "}}")
}

/// The nodes at the top and the frames at any depth, outermost first, each with its path.
fn apart(picture: &Picture) -> Vec<(usize, String)> {
    let mut found: Vec<_> = picture.top.iter().map(|&id| (id, picture.nodes[id].label.clone())).collect();
    let mut next = 0;
    while let Some((frame, path)) = found.get(next).cloned() {
        for state in picture.nodes[frame].children.iter().map(|&state| &picture.nodes[state]) {
            let path =
                |inner: usize| format!("{}.{}.{}", shortened(&path, 100), state.label, picture.nodes[inner].label);
            found.extend(state.children.iter().map(|&inner| (inner, path(inner))));
        }
        next += 1;
    }
    found
}

fn write_node(picture: &Picture, id: usize, out: &mut dyn Write) -> io::Result<()> {
    let node = &picture.nodes[id];
    let mut label = node.label.clone();
    label.extend(node.children.iter().map(|&inner| format!("\n[{}]", picture.nodes[inner].label)));
    let attributes = match node.shape {
        Shape::State => STATE,
        Shape::FinalState => &format!("peripheries=2, {STATE}"),
        Shape::Start => r##"shape=point, width=0.12, fillcolor="#57606a""##,
        Shape::Fork => "shape=diamond, width=0.2, height=0.2",
        Shape::Port => r##"height=0.3, style="rounded,filled", fillcolor="#dafbe1""##,
        Shape::Frame | Shape::Equation => "height=0.3",
        Shape::Block => r##"penwidth=2, fillcolor="#fff8c5""##,
    };
    writeln!(out, "n{id} [label={}, {attributes}];", quoted(&label))
}

/// A string in which nothing is an escape or an entity.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}
