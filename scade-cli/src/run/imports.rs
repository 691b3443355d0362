//! The imported operators that the command can run: the elementary functions of `Std`.

use scade_core::interpreter::Datum::{self, F32, F64};
use scade_core::program::{Instance, Program};
use scade_rt::__private::math::{Function, by_name};

/// Calls the very function that generated code calls, so that both give the same bits.
pub fn run(program: &Program, instance: &Instance, inputs: &[Datum]) -> Option<Vec<Datum>> {
    let decl = &program.operators[instance.operator].decl;
    let (path, _) = decl.attributes.rust_path.as_ref().filter(|_| program.packages[decl.package].standard)?;
    let output = match (by_name(path.rsplit("::").next()?.trim())?, inputs) {
        (Function::Unary32(function), &[F32(x)]) => F32(function(x)),
        (Function::Unary64(function), &[F64(x)]) => F64(function(x)),
        (Function::Binary32(function), &[F32(x), F32(y)]) => F32(function(x, y)),
        (Function::Binary64(function), &[F64(x), F64(y)]) => F64(function(x, y)),
        _ => return None,
    };
    Some(vec![output])
}
