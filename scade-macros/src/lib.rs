//! Rust tokens in, spans and errors out. This crate is internal to `scade`.
//!
//! `input` rebuilds a text from the tokens, the core compiles it, and `output` and `messages`
//! turn the result back into tokens that point at the user's.

mod files;
mod input;
mod layout;
mod messages;
mod output;

use std::panic::{AssertUnwindSafe, catch_unwind};

use proc_macro::{Span, TokenStream};
use scade_core::Source;
use scade_core::source::Dialect;

use files::Files;
use input::Input;

/// Compiles a Scade 6 model, written in place, to Rust items.
///
/// The block may start with the options `#![root(A, B)]`, `#![include("lib.scade")]`, `#![contracts]`
/// and `#![allow(W001)]`. Rust's tokenizer reads it first, so write `last 'x` with a space, and prefer
/// `//` for comments.
#[proc_macro]
pub fn scade(tokens: TokenStream) -> TokenStream {
    expand(tokens, Dialect::Scade, Source::block)
}

/// Compiles Scade 6 files, as one model, to Rust items.
///
/// It takes the options of [`scade!`], then the paths of files or folders from the crate's root, with
/// commas between them. An edit of a file rebuilds the crate.
#[proc_macro]
pub fn include_scade(tokens: TokenStream) -> TokenStream {
    expand(tokens, Dialect::Scade, Source::arguments)
}

/// Compiles a Swan module, written in place, to Rust items.
///
/// It takes the options of [`scade!`]. Rust's tokenizer refuses `\`, so a partial application is
/// written with `~`, as in `(Scale ~ gain: 2.0)`.
#[proc_macro]
pub fn swan(tokens: TokenStream) -> TokenStream {
    expand(tokens, Dialect::Swan, Source::block)
}

/// Compiles Swan files to Rust items, with a `mod` for each namespace and module.
///
/// It takes the options of [`scade!`], then the paths of `.swan` and `.swani` files, or of folders that
/// hold them, from the crate's root. An edit of a file rebuilds the crate; a new file in a folder does not.
#[proc_macro]
pub fn include_swan(tokens: TokenStream) -> TokenStream {
    expand(tokens, Dialect::Swan, Source::arguments)
}

type Reading = fn(String, String, std::ops::Range<usize>, Dialect) -> Source;

fn expand(tokens: TokenStream, dialect: Dialect, reading: Reading) -> TokenStream {
    catch_unwind(AssertUnwindSafe(|| compile(tokens, dialect, reading))).unwrap_or_else(|panic| {
        let reason = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        let message = format!("internal error: {}\nthis is a bug in the scade crate", reason.unwrap_or("a panic"));
        messages::error(&message, Span::call_site(), Span::call_site())
    })
}

fn compile(tokens: TokenStream, dialect: Dialect, reading: Reading) -> TokenStream {
    let (input, mut files) = (Input::read(tokens), Files::from_crate_root());
    let source = reading(String::new(), input.text().to_owned(), 0..input.text().len(), dialect);
    let mut compilation = scade_core::compile(vec![source], &mut files);
    let expansion = compilation.expand(cfg!(feature = "serde"), cfg!(feature = "defmt"));
    let places = input.places(&compilation.sources);
    let (mut result, first_error) = messages::report(&compilation.diagnostics, &places);
    result.extend([output::items(&expansion, &places, &first_error), files.dependencies()]);
    result
}
