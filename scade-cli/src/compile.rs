//! `scade check` and `scade expand`: every stage of the compiler, on every model in the files.

use std::io::Write;

use scade_core::diagnostics::Diagnostics;
use scade_core::emit;

use crate::failure::Failure;
use crate::model::{self, Model, Selection};
use crate::report::{self, Format, Reporter};
use crate::text::counted;

/// Takes each model through `last_stage`, and reports what the macro would.
fn compile(selection: &Selection, format: Format, mut last_stage: impl FnMut(&mut Model)) -> Result<(), Failure> {
    let (mut errors, mut first) = (0, None);
    for mut model in model::with_roots(selection)? {
        if !model.compilation.has_errors() {
            last_stage(&mut model);
        }
        let compilation = &model.compilation;
        Reporter::new(&compilation.sources).diagnostics(compilation.diagnostics.iter(), format);
        for error in compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
            errors += 1;
            first.get_or_insert(error.code);
        }
        // The process is about to end, and freeing a large program takes a good part of a second.
        std::mem::forget(model.compilation);
    }
    let Some(code) = first else { return Ok(()) };
    if format == Format::Human {
        report::line(&format!("{}; `scade explain {code}` says more", counted(errors, "error")));
    }
    Err(Failure::Model)
}

pub fn check(selection: &Selection, format: Format) -> Result<(), Failure> {
    compile(selection, format, |Model { compilation, .. }| {
        let mut limits = Diagnostics::default();
        emit::check_limits(&compilation.checked, &mut limits);
        compilation.diagnostics.splice(..0, limits.into_sorted());
    })
}

pub fn expand(selection: &Selection, out: &mut dyn Write) -> Result<(), Failure> {
    let mut expansions = Vec::new();
    compile(selection, Format::Human, |model| {
        expansions.push((model.modules.clone(), model.compilation.expand(false, false)))
    })?;
    let (mut rust, mut open) = (String::new(), &[][..]);
    for (modules, expansion) in &expansions {
        // Two blocks may declare the same names, and only their modules keep them apart.
        let modules = if expansions.len() > 1 { &modules[..] } else { &[] };
        let shared = open.iter().zip(modules).take_while(|(a, b)| a == b).count();
        rust.push_str(&"}".repeat(open.len() - shared));
        rust.extend(modules[shared..].iter().map(|module| format!("pub mod {module} {{")));
        rust.push_str(&expansion.text());
        open = modules;
    }
    rust.push_str(&"}".repeat(open.len()));
    // Text that is not Rust can only come from the model's attributes. Printed as it is, rustc explains it.
    let rust = syn::parse_file(&rust).map_or(rust, |file| prettyplease::unparse(&file));
    Ok(out.write_all(rust.as_bytes())?)
}
