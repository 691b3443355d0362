//! The rules that only Scade 6 has.

mod automata;
mod equations;
mod operands;
