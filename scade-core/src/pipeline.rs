//! The stages of the compiler, in order.

use std::hash::{DefaultHasher, Hash, Hasher};

use crate::causality::Causality;
use crate::clocks::Clocks;
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::initialization::Initialization;
use crate::program::Program;
use crate::source::{Dialect, Sources};
use crate::syntax::{Loader, Source};
use crate::util::deep;
use crate::{causality, clocks, emit, initialization, names, syntax, types};

/// Runs the five analyses on one model. Every stage runs, whatever the earlier ones reported.
pub fn compile(given: Vec<Source>, loader: &mut dyn Loader) -> Compilation {
    deep(|| {
        let mut sink = Diagnostics::default();
        // Each tree is freed once the next is built, so that the later stages reuse its memory.
        let (sources, options, model) = {
            let (sources, tree) = syntax::load(given, loader, &mut sink);
            let model = names::resolve(&tree, &mut sink);
            (sources, tree.options, model)
        };
        let program = types::check(&model, &mut sink);
        drop(model);
        let clocks = clocks::check(&program, &mut sink);
        let causality = causality::check(&program, &clocks, &mut sink);
        let initialization = initialization::check(&program, &mut sink);

        let mut diagnostics = sink.into_sorted();
        diagnostics.retain(|diagnostic| diagnostic.is_error() || !options.allows(diagnostic.code));
        Compilation { sources, checked: Checked { program, clocks, causality, initialization }, diagnostics }
    })
}

/// Compiles a text as if it were an inline block that includes no file.
pub fn check_text(text: &str, dialect: Dialect) -> Compilation {
    let no_files: &[(&str, &str)] = &[];
    compile(vec![Source::block("model", text, 0..text.len(), dialect)], &mut { no_files })
}

/// All that is known of one model.
#[derive(Debug)]
pub struct Compilation {
    /// Its texts: those given, in order, then the files that they include, then `Std`.
    pub sources: Sources,
    /// Its program.
    pub checked: Checked,
    /// Its errors and warnings, by class and then by place.
    pub diagnostics: Vec<Diagnostic>,
}

impl Compilation {
    /// Whether some diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Compiles the program to Rust, or after an error only its interface. May add `limit` errors.
    pub fn expand(&mut self, serde: bool, defmt: bool) -> emit::Expansion {
        let mut hasher = DefaultHasher::new();
        self.sources.files.values().for_each(|file| file.text.hash(&mut hasher));
        let options = emit::Options { serde, defmt, has_errors: self.has_errors(), id: hasher.finish() };
        let mut sink = Diagnostics::default();
        let expansion = deep(|| emit::expand(&self.checked, &options, &mut sink));
        self.diagnostics.extend(sink.into_sorted());
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.code.0);
        expansion
    }
}

/// A typed program with what the last three analyses found out about it.
///
/// It exists even when errors were reported, so that the interface can still be emitted.
/// Only one with no error may be run or compiled.
#[derive(Debug)]
pub struct Checked {
    /// The typed program.
    pub program: Program,
    /// When each flow is present.
    pub clocks: Clocks,
    /// What each output reads within a cycle.
    pub causality: Causality,
    /// Which outputs may be undefined at the first cycle.
    pub initialization: Initialization,
}
