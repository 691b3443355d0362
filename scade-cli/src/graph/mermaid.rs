//! A picture as a Mermaid flowchart, the one kind of diagram that can hold both views.

use std::io::{self, Write};

use scade_core::util::deep;

use super::{Edge, Picture, Shape};

pub fn write(picture: &Picture, out: &mut dyn Write) -> io::Result<()> {
    let mut text = String::from("flowchart LR\n");
    picture.top.iter().for_each(|&id| write_node(picture, id, &mut text));
    out.write_all(text.as_bytes())?;
    for Edge { from, to, label, is_delayed } in &picture.edges {
        let label = if label.is_empty() { String::new() } else { format!("|{}|", quoted(label)) };
        writeln!(out, "n{from} {}{label} n{to}", if *is_delayed { "-.->" } else { "-->" })?;
    }
    Ok(())
}

fn write_node(picture: &Picture, id: usize, text: &mut String) {
    let node = &picture.nodes[id];
    let label = quoted(&node.label);
    let (open, close) = match node.shape {
        _ if !node.children.is_empty() => {
            text.push_str(&format!("subgraph n{id} [{label}]\ndirection LR\n"));
            node.children.iter().for_each(|&child| deep(|| write_node(picture, child, text)));
            return text.push_str("end\n");
        }
        Shape::Frame | Shape::Equation => ("[", "]"),
        Shape::State => ("(", ")"),
        Shape::FinalState => ("(((", ")))"),
        Shape::Start => ("((", "))"),
        Shape::Fork => ("{", "}"),
        Shape::Port => ("([", "])"),
        Shape::Block => ("[[", "]]"),
    };
    text.push_str(&format!("n{id}{open}{label}{close}\n"));
}

/// A string in which nothing is Mermaid, Markdown or HTML: all that could be is written by its code.
fn quoted(text: &str) -> String {
    let mut quoted = String::from('"');
    // The first word of a line could start a list.
    let (mut before, mut is_first_word) = (' ', true);
    for letter in if text.is_empty() { " " } else { text }.chars() {
        match letter {
            '\n' => quoted.push_str("<br>"),
            // Two in a row open a formula, even by their codes, so a word joiner keeps them apart.
            '$' => quoted.push_str("$#8288;"),
            '_' if before.is_alphanumeric() => quoted.push(letter),
            '+' | '.' if !is_first_word => quoted.push(letter),
            '-' if !is_first_word && before == ' ' => quoted.push(letter),
            _ if letter.is_alphanumeric() || " ,=/()'".contains(letter) => quoted.push(letter),
            _ => quoted.push_str(&format!("#{};", u32::from(letter))),
        }
        (before, is_first_word) = (letter, letter == '\n' || (is_first_word && letter != ' '));
    }
    quoted + "\""
}
