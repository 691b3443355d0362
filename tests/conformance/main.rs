//! Runs the cases in `tests/cases`, as the README there describes them.

use std::fs;
use std::path::{Path, PathBuf};

use scade_core::interpreter::Datum;
use scade_core::program::Type;
use scade_core::source::Dialect;
use scade_test_kit::{Model, Outputs, Port, Step, build, check, compiled, interpreted, scalars, workspace};

struct Case {
    path: PathBuf,
    text: String,
    dialect: Dialect,
    in_file: bool,
}

fn cases(folder: &Path) -> Vec<Case> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let load = |path: PathBuf| {
        let dialect = match path.extension().and_then(|extension| extension.to_str()) {
            None => return cases(&path),
            Some("scade") => Dialect::Scade,
            Some("swan") => Dialect::Swan,
            Some(_) => return Vec::new(),
        };
        let text = fs::read_to_string(&path).unwrap();
        let in_file = text.split("*/").next().is_some_and(|comment| comment.contains("file only"));
        vec![Case { path, text, dialect, in_file }]
    };
    paths.into_iter().flat_map(load).collect()
}

/// The cases that must be refused, or those that must not.
fn select(refused: bool) -> Vec<Case> {
    let mut cases = cases(&workspace().join("tests/cases"));
    cases.retain(|case| case.text.contains("/*~") == refused);
    assert!(!cases.is_empty());
    cases
}

fn assert_none(failures: &[(&Case, String)]) {
    let lines: Vec<_> = failures.iter().map(|(case, why)| format!("{}: {why}", case.path.display())).collect();
    assert!(lines.is_empty(), "{} failures:\n{}", lines.len(), lines.join("\n"));
}

fn judge_refusal(case: &Case) -> Option<String> {
    let compilation = check(&case.text, case.dialect, case.in_file);
    let Some(error) = compilation.diagnostics.iter().find(|diagnostic| diagnostic.is_error()) else {
        return Some("accepted".to_owned());
    };
    let line = compilation.sources.locate(error.span).line;
    let marker = case.text.lines().nth(line - 1).and_then(|line| line.split_once("/*~")?.1.split_once("*/"));
    let is_marked =
        marker.is_some_and(|(classes, _)| classes.trim().split('|').any(|class| class == error.code.0.spelling().1));
    (!is_marked).then(|| format!("line {line}: {}", error.headline()))
}

#[test]
fn wrong_models_are_refused_at_a_marked_line() {
    let cases = select(true);
    assert_none(&cases.iter().filter_map(|case| Some((case, judge_refusal(case)?))).collect::<Vec<_>>());
}

/// The cells of a line, in which only arrays are quoted.
fn cells(line: &str) -> Vec<&str> {
    let mut quoted = false;
    let ends_cell = |letter| {
        quoted ^= letter == '"';
        letter == ',' && !quoted
    };
    line.split(ends_cell).collect()
}

fn value(cell: &str, ty: &Type) -> Option<Datum> {
    let mut words = cell.split(['"', '[', ']', ',', ' ']).filter(|word| !word.is_empty());
    let mut scalar = |ty: &Type| match (ty, words.next().expect("the cell has every element")) {
        (Type::Bool, word) => Datum::Bool(word.parse().unwrap()),
        (Type::Float32, word) => Datum::F32(word.parse().unwrap()),
        (Type::Float64, word) => Datum::F64(word.parse().unwrap()),
        (_, word) => Datum::Int(word.parse().unwrap()),
    };
    (!cell.is_empty()).then(|| build(ty, &mut scalar))
}

/// A case's model with its trace, played twice, and the outputs that it should give.
fn prepare(case: &Case) -> Result<(Model, Outputs), String> {
    let mut model = Model::new(case.text.clone(), case.dialect, case.in_file)?;
    let trace = fs::read_to_string(case.path.with_extension("csv")).unwrap_or_default();
    let rows: Vec<_> = trace.lines().map(cells).collect();
    let Some((header, rows)) = rows.split_first() else { return Ok((model, Ok(Vec::new()))) };
    let mut expected = Vec::new();
    for (cycle, row) in rows.iter().chain(rows).enumerate() {
        let read = |port: &Port| value(row[header.iter().position(|&name| name == port.name)?], &port.ty);
        let inputs = model.inputs.iter().map(read).collect::<Option<_>>().ok_or("the trace lacks an input")?;
        model.trace.push(Step { reset: cycle == rows.len(), inputs });
        expected.push(model.outputs.iter().map(read).collect());
    }
    Ok((model, Ok(expected)))
}

fn is_close(expected: &Datum, found: &Datum) -> bool {
    let near = |a: f64, b: f64| (a - b).abs() <= 1e-6 * a.abs().max(b.abs()) && a.is_finite() && b.is_finite();
    scalars(expected).into_iter().zip(scalars(found)).all(|pair| match pair {
        (&Datum::F32(a), &Datum::F32(b)) if near(a.into(), b.into()) => true,
        (&Datum::F64(a), &Datum::F64(b)) if near(a, b) => true,
        (a, b) => a.is_same(b),
    })
}

/// Plays every valid case with `play`.
fn check_traces(play: impl Fn(&[&Model]) -> Vec<Outputs>) {
    let (cases, mut failures, mut prepared) = (select(false), Vec::new(), Vec::new());
    for case in &cases {
        match prepare(case) {
            Ok((model, expected)) => prepared.push((case, model, expected)),
            Err(why) => failures.push((case, why)),
        }
    }
    let results = play(&prepared.iter().map(|(_, model, _)| model).collect::<Vec<_>>());
    for ((case, model, expected), found) in prepared.into_iter().zip(results) {
        failures.extend(model.difference(&expected, &found, is_close).map(|why| (case, why)));
    }
    assert_none(&failures);
}

#[test]
fn the_interpreter_gives_the_traces() {
    check_traces(|models| models.iter().map(|model| interpreted(model)).collect());
}

#[test]
fn the_macros_give_the_traces() {
    check_traces(|models| compiled("conformance", models));
}
