//! The reference in docs/standard-library.md is made from the library's own doc comments.

use std::fmt::Write;

use scade_core::standard::SOURCES;

/// A public declaration: its heading, on one line, and its doc comment.
struct Entry {
    heading: String,
    doc: String,
}

fn entries(text: &str) -> Vec<Entry> {
    let mut found = Vec::new();
    let mut doc = Vec::new();
    let mut lines = text.lines().map(str::trim).take_while(|line| !line.starts_with("package private"));
    while let Some(line) = lines.next() {
        let words: Vec<&str> = line.split(' ').collect();
        let heading = match words[..] {
            ["///", ..] => {
                doc.push(&line[4..]);
                continue;
            }
            [_, "private", ..] => continue,
            ["function" | "node", ..] if !line.contains("returns") => format!("{line} {}", lines.next().unwrap()),
            ["function" | "node" | "package" | "type" | "const", ..] => line.to_owned(),
            _ => continue,
        };
        assert!(!doc.is_empty(), "`{heading}` has no doc comment");
        found.push(Entry { heading: heading.replace(" imported", ""), doc: doc.join(" ") });
        doc.clear();
    }
    found
}

#[test]
fn the_manual_lists_every_declaration() {
    const START: &str = "<!-- From here on, `BLESS=1 cargo test --test standard` writes this page. -->\n";
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/standard-library.md");
    let page = std::fs::read_to_string(path).unwrap();
    let mut fresh = page.split_once(START).unwrap().0.to_owned() + START;
    for Entry { heading, doc } in SOURCES.iter().flat_map(|(_, text)| entries(text)) {
        match heading.strip_prefix("package ") {
            Some(name) => writeln!(fresh, "\n## Std::{name}\n{doc}\n\n| declaration | meaning |\n|---|---|"),
            None => writeln!(fresh, "| `{}` | {doc} |", heading.trim_end_matches(';')),
        }
        .unwrap();
    }
    crate::golden::check("docs/standard-library.md", &fresh);
}

#[test]
fn every_operator_has_a_case_and_a_name_of_its_own() {
    let cases =
        [include_str!("algebra.rs"), include_str!("discrete.rs"), include_str!("dynamics.rs"), include_str!("math.rs")]
            .concat();
    let words: Vec<&str> = cases.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
    let mut names = std::collections::HashSet::new();
    for Entry { heading, .. } in SOURCES.iter().flat_map(|(_, text)| entries(text)) {
        if let ["function" | "node", name, ..] = heading.split([' ', '(', '<']).collect::<Vec<_>>()[..] {
            assert!(words.contains(&name), "no case calls `{name}`");
            assert!(names.insert(name.to_owned()), "two packages declare `{name}`, so they cannot both be opened");
        }
    }
}
