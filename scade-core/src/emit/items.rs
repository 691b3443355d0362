//! Structures and enumerations, with their documentation and their standard traits.

use std::fmt::Write;

use super::Emitter;
use super::modules::Modules;
use super::names::ItemName;
use super::text::spanned;
use crate::kernel::{Ty, TyKind};
use crate::program::Attributes;
use crate::source::Span;

/// A field of a structure, or a case of an enumeration.
pub(super) struct Member {
    /// Its name in the model.
    pub label: String,
    pub ident: String,
    pub span: Option<Span>,
    /// Its documentation and other attributes.
    pub attributes: String,
    /// The field's type, or the case's payload.
    pub ty: Option<Ty>,
    pub discriminant: Option<i64>,
}

/// What a data type is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Structure,
    /// The inputs or the outputs of an operator.
    Flows,
    Enumeration,
    /// The states of an automaton.
    States,
}

/// A data type to write.
pub(super) struct DataType<'a> {
    pub name: &'a ItemName,
    pub shape: Shape,
    pub visibility: String,
    pub docs: String,
    /// The user's attributes.
    pub passed: Vec<&'a (String, Span)>,
    pub members: Vec<Member>,
}

pub(super) fn doc(line: &str) -> String {
    format!("#[doc = {line:?}] ")
}

/// The traits in `#[derive(..)]`, if that is what `attribute` is.
pub(super) fn derived(attribute: &str) -> Option<impl Iterator<Item = &str>> {
    let (head, rest) = attribute.split_once('(')?;
    let list = rest.rsplit_once(')')?.0.split(',').map(str::trim).filter(|path| !path.is_empty());
    (head.trim_start_matches(['#', '[', ' ']).trim() == "derive").then_some(list)
}

fn last_segment(path: &str) -> &str {
    path.rsplit(':').next().unwrap_or(path).trim()
}

impl Emitter<'_> {
    /// The user's documentation, or else a line of our own.
    pub(super) fn docs(&self, attributes: &Attributes, otherwise: impl FnOnce() -> String) -> String {
        if attributes.docs.is_empty() {
            doc(&format!(" {}", otherwise()))
        } else {
            attributes.docs.iter().map(|line| doc(line)).collect()
        }
    }

    /// The user's attributes, less the derives of `traits`, which are implemented already. It adds the others to them.
    pub(super) fn passed<'p>(
        &self,
        passed: impl IntoIterator<Item = &'p (String, Span)>,
        mut traits: Option<Vec<&'p str>>,
    ) -> String {
        let (mut text, mut seen) = (String::new(), Vec::new());
        for (attribute, span) in passed {
            match (derived(attribute), &mut traits) {
                (Some(paths), Some(traits)) => {
                    for path in paths {
                        if !traits.contains(&last_segment(path)) {
                            traits.push(last_segment(path));
                            text += &spanned(&format!("#[derive({path})]"), *span);
                        }
                    }
                }
                (None, _) if !seen.contains(&attribute) => {
                    seen.push(attribute);
                    text += &spanned(attribute, *span);
                }
                _ => {}
            }
        }
        text
    }

    /// A `where` clause that holds just when each imported type in `types` has a trait.
    /// The unused lifetime keeps rustc from refusing a bound that is plainly false.
    pub(super) fn where_each(&self, types: impl IntoIterator<Item = String>, bound: &str) -> String {
        types.into_iter().fold("where ".to_owned(), |clause, ty| format!("{clause}for<'any> {ty}: {bound}, "))
    }

    /// What is inside the arrays and the `Option` of `ty`.
    pub(super) fn leaf(&self, mut ty: Ty) -> Ty {
        while let TyKind::Array(inner, _) | TyKind::Optional(inner) = self.plan.types[ty] {
            ty = inner;
        }
        ty
    }

    /// The leaves of a data type's members that are or hold an imported type, and so may lack a trait.
    pub(super) fn opaque_leaves(&self, data: &DataType<'_>) -> impl Iterator<Item = Ty> {
        let opaque = data.members.iter().filter_map(|member| member.ty).filter(|&ty| self.plan.types.is_opaque(ty));
        opaque.map(|ty| self.leaf(ty))
    }

    pub(super) fn data_type(&self, data: &DataType<'_>, modules: &mut Modules) {
        let place = data.name.place();
        let is_opaque = self.opaque_leaves(data).next().is_some();
        let mut traits = vec!["Clone", "Copy", "Debug", "PartialEq"];
        let derives = match data.shape {
            _ if is_opaque => "::core::clone::Clone",
            Shape::States => {
                "::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq"
            }
            _ => "::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::cmp::PartialEq",
        };
        traits.extend(self.options.serde.then_some(["Serialize", "Deserialize"]).into_iter().flatten());
        traits.extend(self.options.defmt.then_some("Format"));
        let passed = self.serde_derive(self.opaque_leaves(data).map(|ty| self.ty(ty, place)))
            + &self.passed(data.passed.iter().copied(), Some(traits));
        let is_enum = matches!(data.shape, Shape::Enumeration | Shape::States);
        let mut members = String::new();
        for member in &data.members {
            let ident = member.span.map_or_else(|| member.ident.clone(), |span| spanned(&member.ident, span));
            let ty = member.ty.map(|ty| self.ty(ty, place));
            members += &self.serde_field(member.ty, 0);
            let _ = match (ty, member.discriminant) {
                (Some(ty), _) if is_enum => write!(members, "{}{ident}({ty}), ", member.attributes),
                (Some(ty), _) => write!(members, "{}pub {ident}: {ty}, ", member.attributes),
                (None, Some(value)) => write!(members, "{}{ident} = {value}, ", member.attributes),
                (None, None) => write!(members, "{}{ident}, ", member.attributes),
            };
        }
        let values = || data.members.iter().filter_map(|member| member.discriminant.map(i128::from));
        let has_repr = data.passed.iter().any(|(attribute, _)| attribute.contains("repr"));
        let repr = match values().min().zip(values().max()) {
            Some((low, high)) if !has_repr => format!("#[repr({})] ", self.suffix(Ty::holding(low, high))),
            _ => String::new(),
        };
        let (keyword, DataType { docs, visibility, name, .. }) = (if is_enum { "enum" } else { "struct" }, data);
        modules.define(
            name,
            format!(
                "{docs}#[derive({derives})] {repr}{passed}{visibility}{keyword} {} {{ {members}}}\n",
                name.defined()
            ),
        );
        if is_opaque {
            self.conditional_traits(data, is_enum, modules);
        }
        if matches!(data.shape, Shape::Structure | Shape::Enumeration) {
            self.trace_cell(data, modules);
        }
        if self.options.defmt {
            self.defmt_format(data, modules);
        }
    }

    /// `Copy`, `Debug` and `PartialEq`, as far as the imported types in a data type allow.
    fn conditional_traits(&self, data: &DataType<'_>, is_enum: bool, modules: &mut Modules) {
        let (place, ident) = (data.name.place(), &data.name.ident);
        let opaque: Vec<String> = self.opaque_leaves(data).map(|ty| self.ty(ty, place)).collect();
        let (mut debug, mut equal) = (String::new(), String::new());
        for Member { label, ident: member, ty, .. } in &data.members {
            let _ = match (is_enum, ty) {
                (false, _) => write!(debug, ".field({label:?}, &self.{member})")
                    .and(write!(equal, " && self.{member} == __other.{member}")),
                (true, None) => write!(debug, "Self::{member} => __out.write_str({label:?}), ")
                    .and(write!(equal, "(Self::{member}, Self::{member}) => true, ")),
                (true, Some(_)) => {
                    write!(debug, "Self::{member}(__a) => __out.debug_tuple({label:?}).field(__a).finish(), ")
                        .and(write!(equal, "(Self::{member}(__a), Self::{member}(__b)) => __a == __b, "))
                }
            };
        }
        let (debug, equal) = match is_enum {
            true => (format!("match self {{ {debug}}}"), format!("match (self, __other) {{ {equal}_ => false }}")),
            false => (format!("__out.debug_struct({ident:?}){debug}.finish()"), format!("true{equal}")),
        };
        let debug =
            format!("fn fmt(&self, __out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{ {debug} }}");
        let equal = format!("fn eq(&self, __other: &Self) -> {} {{ {equal} }}", self.primitive("bool"));
        for (name, body) in
            [("::core::marker::Copy", ""), ("::core::fmt::Debug", &debug), ("::core::cmp::PartialEq", &equal)]
        {
            modules.add(
                place,
                format!("impl {name} for {ident} {}{{ {body} }}\n", self.where_each(opaque.iter().cloned(), name)),
            );
        }
    }
}
