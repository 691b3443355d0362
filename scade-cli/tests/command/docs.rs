//! The models in the README and the docs do what their pages say.
//!
//! A `scade` or `swan` block is accepted, and one marked `wrong` is refused. A `csv,run` block is a
//! trace of the model before it, whose outputs it expects. A line `-- file: NAME` starts a file.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{file, scade};

fn pages() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let (mut left, mut pages) = (vec![root.join("README.md"), root.join("docs")], Vec::new());
    while let Some(path) = left.pop() {
        if path.is_dir() {
            left.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.is_file() && path.extension().is_some_and(|extension| extension == "md") {
            pages.push(path);
        }
    }
    pages
}

/// Writes the files of a model in a scratch folder, and gives their paths.
fn model(folder: &str, dialect: &str, text: &str) -> Vec<String> {
    let named = text.split("-- file: ").skip(1).map(|part| part.split_once('\n').unwrap());
    let files: Vec<_> = named.map(|(name, text)| file(&format!("{folder}/{name}"), text)).collect();
    if files.is_empty() { vec![file(&format!("{folder}/Model.{dialect}"), text)] } else { files }
}

#[test]
fn every_model_and_trace_in_the_docs_holds() {
    let (mut failures, mut checked) = (Vec::new(), 0);
    for page in pages() {
        let mut files = Vec::new();
        for block in fs::read_to_string(&page).unwrap().split("\n```").skip(1).step_by(2) {
            let (tag, text) = block.split_once('\n').unwrap_or((block, ""));
            let (dialect, mark) = tag.split_once(',').unwrap_or((tag, ""));
            let (command, trace) = match (dialect, mark) {
                ("scade" | "swan", _) => {
                    files = model(&format!("docs/{checked}"), dialect, text);
                    ("check", "")
                }
                ("csv", "run") => ("run", text),
                _ => continue,
            };
            let arguments: Vec<&str> = [command].into_iter().chain(files.iter().map(String::as_str)).collect();
            let outcome = scade(&arguments, trace);
            // A warning counts too: it may be about a column that is ignored.
            if outcome.status != i32::from(mark == "wrong") || (outcome.status == 0 && !outcome.err.is_empty()) {
                failures.push(format!("{}:\n{text}\n{}", page.display(), outcome.err));
            }
            checked += 1;
        }
    }
    assert!(checked > 0 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_page_with_rust_is_a_doctest() {
    let front = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../src/lib.rs")).unwrap();
    for page in pages().iter().filter(|page| fs::read_to_string(page).unwrap().contains("\n```rust")) {
        let name = page.file_name().unwrap().display();
        assert!(front.contains(&format!("/{name}\")]")), "`mod manual` in src/lib.rs does not include {name}");
    }
}
