//! Type declarations and constants.

use super::Emitter;
use super::items::{DataType, Member, Shape, doc};
use super::modules::Modules;
use super::names::{ItemName, Reach};
use super::writer::Writer;
use crate::kernel::{Ty, TyKind};
use crate::program::{Attributes, Decl};
use crate::source::Name;
use crate::util::Map;

impl Emitter<'_> {
    pub(super) fn data(&self, modules: &mut Modules) {
        let mut declarations: Map<Ty, Vec<&Decl>> = Map::default();
        for &(id, ty) in &self.plan.declared {
            let (decl, name) = (&self.program.types[id].decl, &self.names.declared[&id]);
            let definition = self.names.types.get(&ty);
            if definition.is_some_and(|defined| (defined.module, &defined.ident) == (name.module, &name.ident)) {
                declarations.entry(ty).or_default().insert(0, decl);
                continue;
            }
            // Equivalent structures are one Rust type, so it takes the attributes of them all.
            let passed = match definition {
                Some(_) => {
                    declarations.entry(ty).or_default().push(decl);
                    String::new()
                }
                None => self.passed(&decl.attributes.passed, None),
            };
            let docs = self.docs(&decl.attributes, || format!("The type `{}`.", decl.name.text));
            let (visibility, ty) = (self.type_visibility(name, false), self.ty(ty, name.place()));
            modules.define(name, format!("{docs}{passed}{visibility}type {} = {ty};\n", name.defined()));
        }
        for ty in self.plan.types.all() {
            if let Some(name) = self.names.types.get(&ty) {
                self.definition(ty, name, declarations.get(&ty).map_or(&[], Vec::as_slice), modules);
            }
        }
        self.constants(modules);
    }

    fn definition(&self, ty: Ty, name: &ItemName, declarations: &[&Decl], modules: &mut Modules) {
        let idents = self.names.members[&ty].iter().cloned();
        let case = |ident: String, name: &Name, attributes: &Attributes, kind: &str| Member {
            label: name.text.to_string(),
            ident,
            span: Some(name.span),
            attributes: self.docs(attributes, || format!("The {kind} `{}`.", name.text))
                + &self.passed(&attributes.passed, None),
            ty: None,
            discriminant: None,
        };
        let mut attributes = declarations.first().map(|decl| &decl.attributes);
        let (shape, summary, members) = match &self.plan.types[ty] {
            TyKind::Struct(structure, fields) => {
                let members = structure.fields.iter().zip(fields).zip(idents).map(|(((label, _), &ty), ident)| {
                    let attributes = doc(&format!(" The field `{label}`."));
                    Member { label: label.to_string(), ident, span: None, attributes, ty: Some(ty), discriminant: None }
                });
                (Shape::Structure, "A structure of the model.", members.collect())
            }
            TyKind::Enum(id, payloads) => {
                let members = self.program.cases(*id).iter().zip(payloads).zip(idents);
                let members = members.map(|((it, &ty), ident)| Member {
                    ty,
                    discriminant: it.discriminant,
                    ..case(ident, &it.name, &it.attributes, "case")
                });
                (Shape::Enumeration, "An enumeration of the model.", members.collect())
            }
            TyKind::States(operator, id, _) => {
                let automaton = &self.program.operators[*operator].body.automata[*id];
                attributes = Some(&automaton.attributes);
                let members = automaton
                    .states
                    .iter()
                    .zip(idents)
                    .map(|(state, ident)| case(ident, &state.name, &state.attributes, "state"));
                (Shape::States, "The states of an automaton.", members.collect())
            }
            _ => return,
        };
        let data = DataType {
            name,
            shape,
            visibility: self.type_visibility(name, self.names.exposed.contains(&ty)),
            docs: self.docs(attributes.unwrap_or(&Attributes::default()), || summary.to_owned()),
            passed: declarations.iter().flat_map(|decl| &decl.attributes.passed).collect(),
            members,
        };
        self.data_type(&data, modules);
    }

    fn constants(&self, modules: &mut Modules) {
        for &(id, ty) in self.plan.constants.iter().filter(|(id, _)| !self.program.constants[*id].imported) {
            let (decl, name) = (&self.program.constants[id].decl, &self.names.constants[&id]);
            let (ty, value) = match self.plan.value_of.get(&id) {
                Some(&value) => {
                    (self.ty(ty, name.place()), Writer::new(self, &self.plan.values, name.place()).constant(value))
                }
                None => (self.ty(Ty::ERROR, name.place()), "()".to_owned()),
            };
            let docs = if name.reach == Reach::Hidden {
                String::new()
            } else {
                self.docs(&decl.attributes, || format!("The constant `{}`.", decl.name.text))
            };
            let passed = self.passed(&decl.attributes.passed, None);
            modules.define(
                name,
                format!("{docs}{passed}{}const {}: {ty} = {value};\n", self.visibility(name), name.defined()),
            );
        }
    }
}
