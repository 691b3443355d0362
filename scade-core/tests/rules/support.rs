//! Compiles small models, and compares their diagnostics with marks in their text.

use scade_core::{Compilation, Source, compile};

/// Runs the analyses on files, each a path and its bytes.
pub fn check(files: &[(&str, impl AsRef<[u8]>)]) -> Compilation {
    let mut no_others: &[(&str, &str)] = &[];
    compile(files.iter().map(|(path, bytes)| Source::file(*path, bytes.as_ref())).collect(), &mut no_others)
}

/// The first line of each diagnostic.
pub fn headlines(compilation: &Compilation) -> Vec<String> {
    compilation.diagnostics.iter().map(|diagnostic| diagnostic.headline()).collect()
}

/// Asserts that files get exactly the diagnostics marked in them, as in `«N001 sped»`.
/// Warnings count only if `warnings` is set.
#[track_caller]
pub fn assert_marked(files: &[(&str, &str)], warnings: bool) {
    let (mut expected, mut texts, mut start) = (Vec::new(), Vec::new(), 0);
    for (path, marked) in files {
        let mut pieces = marked.split('«');
        let mut text = pieces.next().unwrap_or("").to_owned();
        for piece in pieces {
            let (code, rest) = piece.split_once(' ').expect("a mark starts with a code");
            let (inside, after) = rest.split_once('»').expect("a mark is closed");
            expected.push((start + text.len(), code.to_owned(), inside.to_owned()));
            text.extend([inside, after]);
        }
        start += text.len() + 1;
        texts.push((*path, text));
    }
    let compilation = check(&texts);
    let counted = compilation.diagnostics.iter().filter(|diagnostic| warnings || diagnostic.is_error());
    let mut found: Vec<_> = counted
        .map(|found| {
            (found.span.start as usize, found.code.to_string(), compilation.sources.text(found.span).to_owned())
        })
        .collect();
    found.sort();
    assert_eq!(found, expected, "{files:#?}\n{:#?}", headlines(&compilation));
}

/// [`assert_marked`] on the errors of each Scade model.
#[track_caller]
pub fn scade(models: &[&str]) {
    for model in models {
        assert_marked(&[("model.scade", model)], false);
    }
}

/// [`assert_marked`] on the errors of each Swan module.
#[track_caller]
pub fn swan(models: &[&str]) {
    for model in models {
        assert_marked(&[("Model.swan", model)], false);
    }
}
