//! Step code as Rust expressions.

use std::fmt::Write;

use super::text::spanned;
use super::writer::Writer;
use crate::kernel::{MemoryId, Node, NodeId, Op, Ty, TyKind, UnitId};
use crate::step::Expr;

/// A constant with more parts than this gets a name, so that it is written once.
const SHORT: usize = 8;
const SOME: &str = "::core::option::Option::Some";

impl<'a> Writer<'a> {
    /// A constant, as a text of its own.
    pub(super) fn constant(&mut self, node: NodeId) -> String {
        self.aside(|this| this.value(&Expr::Free(node)))
    }

    /// The operation and operands of an expression that has some.
    pub(super) fn parts(&self, expr: &Expr) -> Option<(&'a Node, Vec<Expr>)> {
        match expr {
            Expr::Op(id, args) => Some((&self.graph.nodes[*id], args.clone())),
            Expr::Free(id) => {
                Some((&self.graph.nodes[*id], self.graph.nodes[*id].args.iter().copied().map(Expr::Free).collect()))
            }
            _ => None,
        }
    }

    pub(super) fn type_of(&self, expr: &Expr) -> Ty {
        match expr {
            Expr::Var(var) => self.var_type(*var),
            Expr::Free(id) | Expr::Op(id, _) => self.graph.ty(*id),
            Expr::Position(_) => Ty::INDEX,
            Expr::Flag(_) => Ty::BOOL,
        }
    }

    /// Writes an expression whose value is taken.
    pub(super) fn value(&mut self, expr: &Expr) {
        let is_place = |id: &NodeId| matches!(self.graph.nodes[*id].op, Op::Input(_) | Op::Project(_) | Op::Member(_));
        let cloned = self.emitter.plan.types.is_opaque(self.type_of(expr))
            && (matches!(expr, Expr::Var(_)) || matches!(expr, Expr::Free(id) | Expr::Op(id, _) if is_place(id)));
        if cloned {
            self.out.push_str("::core::clone::Clone::clone(&");
        }
        self.expr(expr, cloned);
        if cloned {
            self.out.push(')');
        }
    }

    pub(super) fn values(&mut self, exprs: &[Expr]) {
        for (at, expr) in exprs.iter().enumerate() {
            self.out.push_str(if at == 0 { "" } else { ", " });
            self.value(expr);
        }
    }

    /// Writes an expression; if `atom`, one that any operator can take.
    pub(super) fn expr(&mut self, expr: &Expr, atom: bool) {
        match expr {
            Expr::Var(var) => self.var(*var),
            Expr::Position(position) => _ = write!(self.out, "{position}"),
            Expr::Flag(flag) => _ = write!(self.out, "{flag}"),
            Expr::Op(id, args) => self.operation(&self.graph.nodes[*id], args, atom),
            Expr::Free(id) => {
                let node = &self.graph.nodes[*id];
                if node.args.len() > SHORT && node.constant && self.tables.is_some() {
                    return self.table(*id);
                }
                if node.args.is_empty() {
                    return self.operation(node, &[], atom);
                }
                self.operation(node, &node.args.iter().copied().map(Expr::Free).collect::<Vec<_>>(), atom);
            }
        }
    }

    fn table(&mut self, id: NodeId) {
        let Some((mut names, mut declarations)) = self.tables.take() else { return };
        let number = names.len();
        let name = names.entry(id).or_insert_with(|| {
            let (ty, value) = (self.emitter.ty(self.graph.ty(id), self.place), self.constant(id));
            let _ = write!(declarations, "const __TABLE_{number}: {ty} = {value}; ");
            format!("__TABLE_{number}")
        });
        self.out.push_str(name);
        self.tables = Some((names, declarations));
    }

    /// Writes an array or structure that a part is taken from.
    pub(super) fn base(&mut self, expr: &Expr) {
        match if let Expr::Free(id) = expr { Some(&self.graph.nodes[*id]) } else { None } {
            Some(Node { op: Op::Input(at), .. }) => self.out.push_str(&self.parameters[*at as usize]),
            // A reference makes the constant one static, where an index would copy it first.
            Some(Node { constant: true, .. }) => {
                self.out.push_str("(&");
                self.expr(expr, true);
                self.out.push(')');
            }
            _ => self.expr(expr, true),
        }
    }

    /// Writes the step to a field or an element of a `ty`, and gives the type of that part.
    pub(super) fn access(&mut self, ty: Ty, field: Option<u32>, index: Option<&Expr>) -> Ty {
        if let Some(field) = field {
            let _ = match self.members(ty) {
                Some(members) => write!(self.out, ".{}", members[field as usize]),
                None => write!(self.out, ".{field}"),
            };
        } else if let Some(index) = index {
            let is_computed = match index {
                Expr::Op(id, _) => matches!(self.graph.nodes[*id].op, Op::Position(_)),
                _ => matches!(index, Expr::Var(_)),
            };
            self.out.push_str(if is_computed { "[::scade::__private::bounded(" } else { "[" });
            self.expr(index, false);
            if is_computed {
                let _ = write!(self.out, ", {})", self.emitter.plan.types.elements(ty).1);
            }
            self.out.push(']');
        }
        self.emitter.plan.types.part(ty, field)
    }

    /// The fields or cases of a type; `None` for a tuple.
    fn members(&self, ty: Ty) -> Option<&'a [String]> {
        let names = self.emitter.names;
        match self.emitter.plan.types[ty] {
            TyKind::Outputs(unit, _) => unit
                .map(|unit| &names.units[&unit])
                .filter(|names| names.output.is_some())
                .map(|names| &names.outputs[..]),
            _ => names.members.get(&ty).map(Vec::as_slice),
        }
    }

    pub(super) fn structure(&mut self, ty: Ty, fields: &[Expr]) {
        let Some(members) = self.members(ty) else { return self.enclosed("(", fields, ")") };
        let _ = write!(self.out, "{} {{ ", self.emitter.ty(ty, self.place));
        for (member, field) in members.iter().zip(fields) {
            let _ = write!(self.out, "{member}: ");
            self.value(field);
            self.out.push_str(", ");
        }
        self.out.push('}');
    }

    pub(super) fn enclosed(&mut self, before: &str, values: &[Expr], after: &str) {
        self.out.push_str(before);
        self.values(values);
        self.out.push_str(after);
    }

    pub(super) fn case(&mut self, ty: Ty, case: u64) {
        let _ =
            write!(self.out, "{}::{}", self.emitter.ty(ty, self.place), self.emitter.names.members[&ty][case as usize]);
    }

    fn operation(&mut self, node: &'a Node, args: &[Expr], atom: bool) {
        let (emitter, types) = (self.emitter, &self.emitter.plan.types);
        match &node.op {
            Op::Const(bits) => self.scalar(node.ty, *bits, atom),
            Op::Zero if node.constant => self.out.push_str("::core::option::Option::None"),
            Op::Zero => self.any_value(node.ty),
            Op::Table(id) => self.out.push_str(&emitter.path(&emitter.names.constants[id], self.place)),
            Op::Foreign(id) => self.out.push_str(&emitter.binding(&emitter.names.constants[id], "()", self.place)),
            Op::Input(at) if types.is_aggregate(node.ty) => {
                _ = write!(self.out, "(*{})", self.parameters[*at as usize])
            }
            Op::Input(at) => self.out.push_str(&self.parameters[*at as usize]),
            Op::HasVectors => self.out.push_str("::scade::__private::HAS_VECTORS"),
            Op::Index(repeat) => self.out.push_str(&self.indexes[*repeat]),
            Op::Array => self.enclosed("[", args, "]"),
            Op::Repeat => match (types.is_opaque(node.ty), node.constant, types.elements(node.ty).1) {
                (false, _, length) => self.enclosed("[", args, &format!("; {length}]")),
                (true, true, length) => self.enclosed("[const { ", args, &format!(" }}; {length}]")),
                (true, false, length) => {
                    self.enclosed(&format!("::core::array::from_fn::<_, {length}, _>(|_| "), args, ")")
                }
            },
            Op::Struct => self.structure(node.ty, args),
            Op::Variant(case) => {
                self.case(node.ty, u64::from(*case));
                self.enclosed("(", args, ")");
            }
            Op::Present => self.enclosed(&format!("{SOME}("), args, ")"),
            Op::Payload(_) | Op::Unwrap => {
                self.enclosed("(match ", &args[..1], " { ");
                match node.op {
                    Op::Payload(case) => self.case(self.type_of(&args[0]), u64::from(case)),
                    _ => self.out.push_str(SOME),
                }
                self.enclosed("(__content) => __content, _ => ", &args[1..], " })");
            }
            Op::Project(fields) => {
                self.base(&args[0]);
                let (mut ty, mut indexes) = (self.type_of(&args[0]), args[1..].iter());
                for &field in fields.iter() {
                    ty = self.access(ty, field, if field.is_none() { indexes.next() } else { None });
                }
            }
            Op::Member(at) => {
                self.expr(&args[0], true);
                self.access(self.type_of(&args[0]), Some(*at), None);
            }
            Op::Call { unit, memory, .. } => self.call(*unit, *memory, args),
            Op::Report(number) => {
                _ = write!(self.out, "self.{}.report({number})", self.monitor.as_deref().unwrap_or_default())
            }
            _ => self.arithmetic(node, args, atom),
        }
    }

    fn call(&mut self, unit: UnitId, memory: Option<MemoryId>, args: &[Expr]) {
        let (emitter, name) = (self.emitter, &self.emitter.names.units[&unit].item);
        let _ = match (emitter.plan.units[unit].imported, memory) {
            (true, _) => {
                write!(self.out, "{}(", emitter.binding(name, if memory.is_some() { "_step" } else { "" }, self.place))
            }
            (false, Some(_)) => write!(self.out, "{}::step(", emitter.path(name, self.place)),
            (false, None) => write!(self.out, "{}(", emitter.path(name, self.place)),
        };
        if let Some(memory) = memory {
            self.out.push_str("&mut ");
            self.memory(memory, usize::MAX);
            self.out.push_str(", ");
        }
        for arg in args {
            if emitter.plan.types.is_aggregate(self.type_of(arg)) {
                self.out.push('&');
                self.expr(arg, true);
            } else {
                self.value(arg);
            }
            self.out.push_str(", ");
        }
        self.out.push(')');
    }

    /// Some value of an imported type, for where none is looked at: an input's if there is one, so as to ask less of the type.
    fn any_value(&mut self, ty: Ty) {
        let start = self.out.len();
        for at in 0..self.parameters.len() {
            let _ = write!(self.out, "::core::clone::Clone::clone(&{}", self.parameters[at]);
            if self.path_to(self.parameter_types[at], ty) {
                return self.out.push(')');
            }
            self.out.truncate(start);
        }
        let emitter = self.emitter;
        let imported =
            emitter.plan.constants.iter().find(|(id, of)| *of == ty && emitter.program.constants[*id].imported);
        self.out.push_str(&match (imported, &emitter.plan.types[ty]) {
            (Some((id, _)), _) => emitter.binding(&emitter.names.constants[id], "()", self.place),
            (None, &TyKind::Imported(id)) if emitter.kind(id).is_some() => {
                emitter.arithmetic(id, "Numeric", "from_int", self.place) + "(0)"
            }
            (None, &TyKind::Imported(id)) => spanned(
                &format!("<{} as ::core::default::Default>::default()", emitter.ty(ty, self.place)),
                emitter.names.declared[&id].span,
            ),
            _ => unreachable!("only an imported type has no zero"),
        });
    }

    /// Writes the steps from a `whole` to a part of type `wanted`, if it has one.
    fn path_to(&mut self, whole: Ty, wanted: Ty) -> bool {
        let types = &self.emitter.plan.types;
        if whole == wanted || !types.is_opaque(whole) || !types.is_aggregate(whole) {
            return whole == wanted;
        }
        let (start, is_array) = (self.out.len(), matches!(types[whole], TyKind::Array(..)));
        (0..types.parts(whole).len() as u32).any(|field| {
            self.out.truncate(start);
            let part = self.access(whole, (!is_array).then_some(field), Some(&Expr::Position(0)));
            self.path_to(part, wanted)
        })
    }
}
