//! Lists the conformance cases that have a trace. Between them they use every construct of both languages.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

fn files(folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() { files(&path, found) } else { found.push(path) }
    }
}

fn main() {
    const CASES: &str = "../cases";
    println!("cargo::rerun-if-changed={CASES}");
    let mut paths = Vec::new();
    files(Path::new(CASES), &mut paths);
    paths.sort();

    let mut code = String::new();
    for path in paths.iter().filter(|path| path.with_extension("csv").exists()) {
        let node = match path.extension().and_then(|extension| extension.to_str()) {
            Some("scade") => format!("include_scade!({path:?}); }} keep::<case::Main>"),
            Some("swan") => {
                format!("include_swan!({path:?}); }} keep::<case::{}::Main>", path.file_stem().unwrap().display())
            }
            _ => continue,
        };
        writeln!(code, "{{ mod case {{ scade::{node}(); }}").unwrap();
    }
    assert!(!code.is_empty());
    let code = format!("#[allow(deprecated)]\nfn keep_conformance_cases() {{\n{code}}}\n");
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("cases.rs"), code).unwrap();
}
