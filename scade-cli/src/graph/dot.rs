//! A picture in Graphviz's language.
//!
//! A node that holds others is a cluster. Edges cannot end at one, so a state's cluster also has a
//! point, at which its edges aim and are then cut at the border.

use std::io::{self, Write};

use super::{Edge, Node, Picture, Shape};

const PREAMBLE: &str = r##"graph [rankdir=LR, compound=true, nodesep=0.35, ranksep=0.35];
graph [fontname="Helvetica", fontsize=12, labeljust=l];
node [fontname="Helvetica", fontsize=12, color="#57606a", style=filled, fillcolor=white];
edge [fontname="Helvetica", fontsize=10, color="#57606a", arrowsize=0.7];
"##;
const FRAME: &str = r##"style="rounded,filled", fillcolor=white, color="#d0d7de", penwidth=1"##;
const STATE: &str = r##"style="rounded,filled", fillcolor="#ddf4ff", color="#0969da""##;

pub fn write(picture: &Picture, title: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut nodes = String::new();
    picture.nested(&picture.top, &mut nodes, node);
    write!(out, "digraph {} {{\n{PREAMBLE}{nodes}", quoted(title))?;
    for &Edge { from, to, ref label, is_delayed } in &picture.edges {
        let mut attributes = Vec::new();
        attributes.extend((!label.is_empty()).then(|| format!("label={}", quoted(label))));
        attributes.extend(is_delayed.then(|| "style=dashed".into()));
        for (end, node) in [("ltail", from), ("lhead", to)] {
            if from != to && !picture.nodes[node].children.is_empty() {
                attributes.push(format!("{end}=cluster{node}"));
            }
        }
        let attributes = if attributes.is_empty() { String::new() } else { format!(" [{}]", attributes.join(", ")) };
        writeln!(out, "n{from} -> n{to}{attributes};")?;
    }
    writeln!(out, "}}")
}

fn node(id: usize, node: &Node) -> (String, &'static str) {
    let label = quoted(&node.label);
    let cluster = |attributes: &str| format!("subgraph cluster{id} {{\ngraph [label={label}, {attributes}];\n");
    let attributes = match node.shape {
        Shape::Frame => return (cluster(FRAME), "}\n"),
        Shape::State | Shape::FinalState if !node.children.is_empty() => {
            let width = if node.shape == Shape::FinalState { 3 } else { 1 };
            let anchor = format!("n{id} [shape=point, style=invis];\n");
            return (cluster(&format!("{STATE}, penwidth={width}")) + &anchor, "}\n");
        }
        Shape::State => format!("shape=box, {STATE}"),
        Shape::FinalState => format!("shape=box, peripheries=2, {STATE}"),
        Shape::Start => r##"shape=point, width=0.12, fillcolor="#57606a""##.into(),
        Shape::Fork => "shape=diamond, width=0.2, height=0.2".into(),
        Shape::Port => r##"shape=box, height=0.3, style="rounded,filled", fillcolor="#dafbe1""##.into(),
        Shape::Equation => "shape=box, height=0.3".into(),
        Shape::Block => r##"shape=box, penwidth=2, fillcolor="#fff8c5""##.into(),
    };
    (format!("n{id} [label={label}, {attributes}];\n"), "")
}

/// A string in which nothing is an escape or an entity.
fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n"))
}
