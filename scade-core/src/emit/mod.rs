//! From a checked program to Rust.

mod text;

pub use text::{Expansion, Piece};

use crate::Checked;
use crate::diagnostics::Diagnostics;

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

/// Compiles a program to Rust items. It reports only `limit` errors.
pub fn expand(checked: &Checked, options: &Options, _diagnostics: &mut Diagnostics) -> Expansion {
    let name = text::spanned(&format!("__scade_{:x}", options.id), Default::default());
    let body = if checked.program.types.is_empty() { "" } else { text::ERROR_TYPE };
    Expansion(format!("mod {name} {{ type _T = ({body}); }}"))
}
