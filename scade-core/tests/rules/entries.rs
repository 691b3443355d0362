//! The entries that `scade explain` prints: each code has one, and its examples do what it says.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::{check, headlines};

/// A program in an entry.
pub struct Example {
    /// The code of its entry.
    pub code: String,
    /// Whether it shows the mistake.
    pub wrong: bool,
    /// Its paths and texts. A line `-- file: PATH` starts a file.
    pub files: Vec<(String, String)>,
}

/// The texts of the files with this extension under a folder of the workspace.
#[expect(clippy::disallowed_methods, reason = "only the library does no I/O")]
pub fn texts(folder: &str, extension: &str) -> Vec<String> {
    let (mut left, mut found) = (vec![Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder)], Vec::new());
    while let Some(path) = left.pop() {
        if path.is_dir() {
            left.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|found| found == extension) {
            found.push(path);
        }
    }
    found.sort();
    found.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// Every example of every entry.
pub fn examples() -> Vec<Example> {
    let mut examples = Vec::new();
    for page in texts("scade-cli/errors", "md") {
        for entry in page.split("\n## ").skip(1) {
            for block in entry.split("```").skip(1).step_by(2) {
                let (tag, text) = block.split_once('\n').unwrap();
                let extension = tag.trim_end_matches(",wrong");
                if !matches!(extension, "scade" | "swan") {
                    continue;
                }
                let named = text.split("-- file: ").skip(1).map(|file| file.split_once('\n').unwrap());
                let mut files: Vec<_> = named.map(|(path, text)| (path.to_owned(), text.to_owned())).collect();
                if files.is_empty() {
                    files.push((format!("Model.{extension}"), text.to_owned()));
                }
                examples.push(Example { code: entry[..4].to_owned(), wrong: tag != extension, files });
            }
        }
    }
    examples
}

/// The codes that the compiler's source declares.
fn codes() -> BTreeSet<String> {
    let mut codes = BTreeSet::new();
    for text in texts("scade-core/src", "rs") {
        for declaration in text.split(": Code = Code(").skip(1) {
            let (class, number) = declaration.split_once(')').unwrap().0.split_once(", ").unwrap();
            let class = class.trim_start_matches("Class::");
            let code = format!("{}{number:0>3}", if class == "Clock" { "K" } else { &class[..1] });
            assert!(codes.insert(code.clone()), "{code} is declared twice");
        }
    }
    codes
}

#[test]
fn every_code_has_an_entry() {
    let pages = texts("scade-cli/errors", "md");
    let entries = pages.iter().flat_map(|page| page.split("\n## ").skip(1)).map(|entry| entry[..4].to_owned());
    let (entries, codes): (BTreeSet<_>, _) = (entries.collect(), codes());
    assert_eq!(codes.symmetric_difference(&entries).collect::<Vec<_>>(), [] as [&String; 0]);
}

#[test]
fn every_code_with_an_example_is_recorded_as_rustc_prints_it() {
    let recorded = texts("tests/ui", "stderr").concat();
    let missing =
        examples().into_iter().filter(|example| example.wrong && !recorded.contains(&format!("[{}]", example.code)));
    assert_eq!(missing.map(|example| example.code).collect::<Vec<_>>(), [] as [String; 0]);
}

#[test]
fn a_wrong_example_gives_its_code_alone_and_a_mended_one_nothing() {
    let mut failures = Vec::new();
    for example in examples() {
        let files: Vec<_> = example.files.iter().map(|(path, text)| (path.as_str(), text)).collect();
        let mut compilation = check(&files);
        compilation.expand(false, false);
        let found: BTreeSet<_> = compilation.diagnostics.iter().map(|found| found.code.to_string()).collect();
        let helps = compilation.diagnostics.iter().all(|found| found.help.is_some());
        if !helps || !found.iter().eq(example.wrong.then_some(&example.code)) {
            failures.push((example.code, example.wrong, headlines(&compilation)));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
