//! The `scade` command.

fn main() {}
