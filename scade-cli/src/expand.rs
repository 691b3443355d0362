//! `scade check` and `scade expand`: every stage of the compiler, on every model in the files.

use std::io::Write;

use scade_core::emit::Expansion;

use crate::failure::Failure;
use crate::model::{self, Selection};
use crate::report::{self, Format, Reporter};
use crate::text::counted;

/// Reports what the macro would, and gives each model's expansion with the Rust modules around it.
pub fn compile(selection: &Selection, format: Format) -> Result<Vec<(Vec<String>, Expansion)>, Failure> {
    let (mut expansions, mut errors, mut first) = (Vec::new(), 0, None);
    for mut model in model::with_roots(selection)? {
        let compilation = &mut model.compilation;
        expansions.push((model.modules, compilation.expand(false, false)));
        Reporter::new(&compilation.sources).diagnostics(compilation.diagnostics.iter(), format);
        for error in compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_error()) {
            errors += 1;
            first.get_or_insert(error.code);
        }
        // The process is about to end, and freeing a large program takes a good part of a second.
        std::mem::forget(model.compilation);
    }
    let Some(code) = first else { return Ok(expansions) };
    if format == Format::Human {
        report::line(&format!("{}; `scade explain {code}` says more", counted(errors, "error")));
    }
    Err(Failure::Model)
}

pub fn expand(selection: &Selection, out: &mut dyn Write) -> Result<(), Failure> {
    let expansions = compile(selection, Format::Human)?;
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
