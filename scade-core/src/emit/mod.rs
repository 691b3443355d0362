//! From a checked program to Rust.
//!
//! Each unit is lowered, optimised and scheduled; then everything is named, and each file here
//! writes one kind of item. After errors only the interface is written, so that the Rust code
//! around the model still compiles.

mod arithmetic;
mod codes;
mod data;
mod expressions;
mod features;
mod identifiers;
mod imports;
mod items;
mod layout;
mod modules;
mod names;
mod operators;
mod plan;
mod state;
mod statements;
mod text;
mod trace;
mod writer;

pub use text::{Expansion, Piece};

use crate::Checked;
use crate::diagnostics::Diagnostics;
use crate::program::Program;
use crate::util::deep;
use modules::Modules;
use names::Names;
use plan::Plan;

/// The path of what generated code calls.
const RUNTIME: &str = "::scade::__private";

/// What the caller knows and the program does not.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Whether to implement `serde`'s traits.
    pub serde: bool,
    /// Whether to implement `defmt::Format`.
    pub defmt: bool,
    /// Whether errors were reported, so that only the interface is emitted, for its users' sake.
    pub has_errors: bool,
    /// A hash of the model's text, which keeps apart the hidden items of two blocks in one module.
    pub id: u64,
}

/// What every part of the emitter reads.
struct Emitter<'a> {
    checked: &'a Checked,
    program: &'a Program,
    options: &'a Options,
    plan: &'a Plan,
    names: &'a Names,
}

/// Compiles a program to Rust items. It reports only `limit` errors.
pub fn expand(checked: &Checked, options: &Options, diagnostics: &mut Diagnostics) -> Expansion {
    deep(|| {
        let compiled = if options.has_errors {
            None
        } else {
            Plan::compile(checked).map_err(|error| diagnostics.report(error)).ok()
        };
        let mut plan = compiled.unwrap_or_else(|| Plan::interface(checked));
        plan.finish(&checked.program);
        let names = Names::new(&checked.program, &plan, options.id);
        let options = &Options { serde: options.serde && features::can_derive_serde(&checked.program), ..*options };
        let emitter = Emitter { checked, program: &checked.program, options, plan: &plan, names: &names };
        let mut modules = Modules::new(&checked.program);
        emitter.data(&mut modules);
        emitter.operators(&mut modules);
        emitter.imports(&mut modules);
        Expansion(emitter.assemble(modules))
    })
}

/// Reports the errors that [`expand`] would, for a program with no other.
pub fn check_limits(checked: &Checked, diagnostics: &mut Diagnostics) {
    if let Err(error) = deep(|| Plan::check_limits(checked)) {
        diagnostics.report(error);
    }
}
