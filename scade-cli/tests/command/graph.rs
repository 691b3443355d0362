//! `graph`.

use std::collections::BTreeMap;

use crate::{assert_has, file, scade};

/// The edges of a drawing in Graphviz's language, with the nodes' labels for their names.
fn edges(arguments: &[&str]) -> String {
    let dot = scade(&[&["graph"], arguments].concat(), "").ends(0, &[]);
    let labelled = dot.lines().filter_map(|line| line.split_once(" [label=\""));
    let labels: BTreeMap<_, _> = labelled.map(|(node, rest)| (node, rest.split('"').next().unwrap())).collect();
    let edges = dot.lines().filter(|line| line.split(' ').nth(1) == Some("->")).map(|line| {
        let words = line.trim_end_matches(';').split(' ');
        words.map(|word| *labels.get(word).unwrap_or(&word)).collect::<Vec<_>>().join(" ") + "\n"
    });
    edges.collect()
}

#[test]
fn transitions_show_their_kind_priority_guard_and_action() {
    assert_has(
        &edges(&["pump.scade", "--only", "automata"]),
        &[
            "Locked -> Off [label=\"until ack\", style=dashed]\n",
            "Priming -> Waiting [label=\"(2) until 3 times true\\n/ emit 'dry\", style=dashed]\n",
            "Off -> On\\n[Duty] [label=\"unless enable\"]\n",
        ],
    );
}

#[test]
fn dataflow_shows_what_reads_what() {
    let text = "node Id(i: int8) returns (o: int8) o = i;
        node N(a: int8) returns (y: int8) var x: int8; let x = Id(a); y = x + fby(y; 1; 0); tel";
    let y = "y = x + fby(y; 1; 0)";
    let wanted = format!("Id -> x\na -> Id\n{y} -> {y} [style=dashed]\nx -> {y}\n");
    assert_eq!(edges(&[&file("flow.scade", text)]), wanted);
    let pump = edges(&["pump.scade", "--only", "dataflow"]);
    assert_has(&pump, &["level -> full = level > HIGH\n", "ack -> automaton Mode\n", "automaton Mode -> speed\n"]);
    assert!(!pump.contains("speed -> "));
}

#[test]
fn a_model_s_text_stays_text() {
    let path =
        file("text.scade", r#"function graph(c: char) returns (o: bool) o = c = '"' /* \N <b>&lt; `x` */ or false;"#);
    assert_has(&scade(&["graph", &path], "").ends(0, &[]), &["digraph \"graph\" {", r#"'\"' /* \\N <b>&amp;lt;"#]);
    let mermaid = scade(&["graph", &path, "--format", "mermaid"], "").ends(0, &[]);
    assert_has(&mermaid, &["flowchart LR\n", "'#34;'", "#60;b#62;#38;lt#59;", "#96;x#96;"]);
}
