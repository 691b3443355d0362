//! A picture as a Mermaid flowchart, the one kind of diagram that can hold both views.

use std::io::{self, Write};

use super::{Edge, Node, Picture, Shape};

pub fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let mut nodes = String::new();
    picture.nested(&picture.top, &mut nodes, node);
    write!(out, "flowchart LR\n{nodes}")?;
    for Edge { from, to, label, is_delayed } in &picture.edges {
        let label = if label.is_empty() { String::new() } else { format!("|{}|", quoted(label)) };
        writeln!(out, "n{from} {}{label} n{to}", if *is_delayed { "-.->" } else { "-->" })?;
    }
    Ok(())
}

fn node(id: usize, node: &Node) -> (String, &'static str) {
    let label = quoted(&node.label);
    let (open, close) = match node.shape {
        _ if !node.children.is_empty() => return (format!("subgraph n{id} [{label}]\ndirection LR\n"), "end\n"),
        Shape::Frame | Shape::Equation => ("[", "]"),
        Shape::State => ("(", ")"),
        Shape::FinalState => ("(((", ")))"),
        Shape::Start => ("((", "))"),
        Shape::Fork => ("{", "}"),
        Shape::Port => ("([", "])"),
        Shape::Block => ("[[", "]]"),
    };
    (format!("n{id}{open}{label}{close}\n"), "")
}

/// A string in which nothing is Mermaid, Markdown or HTML: all that could be is written by its code.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    let mut before = ' ';
    for letter in if text.is_empty() { " " } else { text }.chars() {
        match letter {
            '\n' => quoted.push_str("<br>"),
            '_' if before.is_alphanumeric() => quoted.push(letter),
            _ if letter.is_alphanumeric() || " ,=/()'".contains(letter) => quoted.push(letter),
            _ => quoted.push_str(&format!("#{};", u32::from(letter))),
        }
        before = letter;
    }
    quoted + "\""
}
