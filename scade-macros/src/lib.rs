//! Rust tokens in, spans and errors out.
