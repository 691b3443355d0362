//! The rules of `specialize`.

use super::apply::types_of;
use super::mismatch::count_of;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{OperatorId, Size, Status, Type};
use crate::source::Dialect;

/// Whether `ty` is `pattern` for some values of its parameters. `variables` holds those found so far.
fn is_instance(pattern: &Type, ty: &Type, variables: &mut [Option<Type>]) -> bool {
    let may_equal = |a: &Size, b: &Size| a.known().is_none() || a == b;
    match (pattern, ty) {
        (Type::Var(index), _) => variables[*index as usize].get_or_insert_with(|| ty.clone()) == ty,
        (Type::Signed(m), Type::Signed(n)) | (Type::Unsigned(m), Type::Unsigned(n)) => may_equal(m, n),
        (Type::Array(a, m), Type::Array(b, n)) => may_equal(m, n) && is_instance(a, b, variables),
        (Type::Struct(a), Type::Struct(b)) => {
            (a.nominal, a.fields.len()) == (b.nominal, b.fields.len())
                && std::iter::zip(&a.fields, &b.fields).all(|(a, b)| a.0 == b.0 && is_instance(&a.1, &b.1, variables))
        }
        _ => pattern == ty,
    }
}

impl Checker<'_> {
    pub(super) fn specializations(&mut self) {
        for (id, operator) in self.model.operators.iter() {
            let name = &operator.decl.name;
            // A Swan interface may stand for a module that another project defines.
            if operator.status == Status::Imported
                && operator.dialect == Dialect::Scade
                && !operator.type_params.is_empty()
                && operator.specializations.is_empty()
                && operator.specializes.is_empty()
            {
                let message = format!("`{}` is imported and has a type variable, but no specialization", name.text);
                let help = format!("declare an operator for each type that it takes, with `specialize {}`", name.text);
                self.report(Diagnostic::new(codes::SPECIALIZATION, name.span, message).help(help));
            }
            for &(general, span) in &operator.specializes {
                let Some((problem, help)) = self.misfit(id, general) else { continue };
                let other = &self.model.operators[general].decl.name;
                let message = format!("`{}` cannot specialize `{}`: {problem}", name.text, other.text);
                let error = Diagnostic::new(codes::SPECIALIZATION, span, message).help(help);
                self.report(error.related(other.span, format!("`{}` is declared here", other.text)));
                self.program.operators[general].specializations.retain(|other| *other != id);
                self.signatures[general].is_sound = false;
            }
        }
    }

    fn profile(&self, id: OperatorId) -> [Vec<Type>; 2] {
        [types_of(&self.signatures[id].inputs), types_of(&self.signatures[id].outputs)]
    }

    /// Why `id` cannot specialize `general`, and what to do about it.
    fn misfit(&self, id: OperatorId, general_id: OperatorId) -> Option<(String, &'static str)> {
        let (program, same) = (&self.program, "give it the same inputs and outputs, with one type for each variable");
        let (special, general) = (&program.operators[id], &program.operators[general_id]);
        let name = &general.decl.name.text;
        if general.status == Status::Defined {
            return Some((format!("`{name}` has a body"), "only an imported operator can be specialized"));
        }
        if special.is_node && !general.is_node {
            return Some((
                format!("it is a node, and `{name}` is a function"),
                "declare both as nodes, or both as functions",
            ));
        }
        if let Some((variable, _)) = special.type_params.first() {
            return Some((
                format!("it has the type variable `'{}`", variable.text),
                "write one specialization for each type",
            ));
        }
        if !special.size_params.is_empty() && special.size_params.len() != general.size_params.len() {
            return Some(("their size parameters differ".to_string(), "give it the same size parameters, or none"));
        }
        if !self.signatures[id].is_sound || !self.signatures[general_id].is_sound {
            return None;
        }
        let profile = self.profile(id);
        let mut variables = vec![None; general.type_params.len()];
        for ((wanted, found), side) in self.profile(general_id).iter().zip(&profile).zip(["input", "output"]) {
            if wanted.len() != found.len() {
                return Some((
                    format!("it has {}, and `{name}` has {}", count_of(found.len(), side), wanted.len()),
                    same,
                ));
            }
            for (position, (wanted, found)) in wanted.iter().zip(found).enumerate() {
                if !is_instance(wanted, found, &mut variables) {
                    let (found, wanted) =
                        (program.show_type(found, Some(special)), program.show_type(wanted, Some(general)));
                    return Some((
                        format!("its {side} {} is `{found}`, where `{name}` has `{wanted}`", position + 1),
                        same,
                    ));
                }
            }
        }
        for ((variable, kind), ty) in general.type_params.iter().zip(variables) {
            if let (Some(kind), Some(ty)) = (kind, ty)
                && !program.kind_of(&ty, Some(special)).is_some_and(|own| own.is_within(*kind))
            {
                let ty = program.show_type(&ty, Some(special));
                let problem = format!("`'{}` must be `{}`, and `{ty}` is not", variable.text, kind.keyword());
                return Some((problem, "use a type of that kind, or widen the `where` clause"));
            }
        }
        let twin = general.specializations.iter().find(|&&other| other < id && self.profile(other) == profile)?;
        let twin = program.path(&program.operators[*twin].decl);
        Some((format!("`{twin}` already does, for the same types"), "remove one of the two"))
    }
}
