//! Step code as Rust statements.

use std::fmt::Write;

use super::plan::Compiled;
use super::writer::Writer;
use crate::kernel::{NodeId, Op, Ty, TyKind};
use crate::step::{Access, Expr, Local, Stmt};

/// A larger value is built where it goes, so that it never passes through the stack.
const SMALL_BYTES: u64 = 64;

impl<'a> Writer<'a> {
    /// The body of a `step` or a function that returns `result`.
    pub(super) fn body(&mut self, compiled: &'a Compiled, result: Ty) -> String {
        self.start_body(&compiled.code);
        if let Some(monitor) = &self.monitor {
            let _ = write!(self.out, "self.{monitor}.begin_cycle(); ");
        }
        for &id in compiled.memories.iter().filter(|&&id| self.graph.stores[self.graph.memories[id].store].transient) {
            let value = self.first_value(id);
            let _ = write!(self.out, "let mut {}: {} = {value}; ", self.fields[id], self.memory_type(id));
        }
        self.block(&compiled.code.body);
        match &compiled.code.outputs[..] {
            [] => {}
            [only] => self.value(only),
            outputs => self.structure(result, outputs),
        }
        self.finish_body()
    }

    fn block(&mut self, block: &[Stmt]) {
        let mut rest = block;
        loop {
            rest = match rest {
                [Stmt::Let { var, mutable, value: None }, next @ Stmt::Test(condition, ty, arms), after @ ..]
                    if self.only_sets(*var, next) =>
                {
                    self.out.push_str(if *mutable { "let mut " } else { "let " });
                    self.declare(*var);
                    self.out.push_str(" = ");
                    self.test(condition, *ty, arms, true);
                    self.out.push_str("; ");
                    after
                }
                [stmt, after @ ..] => {
                    self.statement(stmt);
                    after
                }
                [] => return,
            };
        }
    }

    /// Whether a statement does nothing but give `var` a value, whichever way it goes.
    fn only_sets(&self, var: Local, stmt: &Stmt) -> bool {
        match stmt {
            Stmt::Set(set, path, _) => *set == var && path.is_empty(),
            Stmt::Test(_, ty, arms) => {
                self.emitter.plan.types.cases(*ty) == Some(arms.len() as u64)
                    && arms.iter().all(|(_, arm)| matches!(&arm[..], [only] if self.only_sets(var, only)))
            }
            _ => false,
        }
    }

    /// Writes an `if` or a `match`; if `valued`, as the expression whose value its arms set.
    fn test(&mut self, condition: &Expr, ty: Ty, arms: &[(u64, Vec<Stmt>)], valued: bool) {
        if ty == Ty::BOOL {
            self.prefixed(if arms[0].0 == 1 { "if " } else { "if !" }, condition, arms[0].0 == 0);
            self.arm(&arms[0].1, valued);
            for (_, other) in &arms[1..] {
                self.out.push_str("else ");
                match &other[..] {
                    [Stmt::Test(condition, Ty::BOOL, arms)] => self.test(condition, ty, arms, valued),
                    _ => self.arm(other, valued),
                }
            }
            return;
        }
        let types = &self.emitter.plan.types;
        self.prefixed("match ", condition, false);
        self.out.push_str(" { ");
        for (case, arm) in arms {
            self.scalar(ty, *case, false);
            let carries = matches!(&types[ty], TyKind::Enum(_, payloads) if payloads[*case as usize].is_some());
            self.out.push_str(if carries { "(_) =>" } else { " =>" });
            self.arm(arm, valued);
        }
        self.out.push_str(if types.cases(ty) == Some(arms.len() as u64) { "} " } else { "_ => {} } " });
    }

    fn statement(&mut self, stmt: &Stmt) {
        match stmt {
            Stmt::Let { var, mutable, value } => {
                self.out.push_str(if *mutable { "let mut " } else { "let " });
                self.declare(*var);
                match value {
                    Some(value) => {
                        self.out.push_str(" = ");
                        self.value(value);
                    }
                    None => _ = write!(self.out, ": {}", self.emitter.ty(self.var_type(*var), self.place)),
                }
                self.out.push_str("; ");
            }
            Stmt::Set(var, path, value) => self.set(*var, path, value),
            Stmt::Forget(_) => {}
            Stmt::Copy { var, to, source, from, length } => self.copy(*var, *to, source, from, *length),
            Stmt::Shift { var, to, from, length } => {
                self.in_place(
                    &format!(
                        "shift::<_, {}, {from}, {to}, {length}>",
                        self.emitter.plan.types.elements(self.var_type(*var)).1
                    ),
                    *var,
                );
            }
            Stmt::Settle(var) => self.in_place("settle", *var),
            Stmt::Run(call) => {
                self.value(call);
                self.out.push_str("; ");
            }
            Stmt::Restart(_, memory, fixed) => self.restart(*memory, *fixed, false),
            Stmt::Test(condition, ty, arms) => self.test(condition, *ty, arms, false),
            Stmt::Loop(id, condition, body) => {
                let _ = write!(self.out, "for {} in 0..{}usize {{ ", self.indexes[*id], self.graph.loops[*id].size);
                if let Some(condition) = condition {
                    self.prefixed("if !", &Expr::Var(*condition), true);
                    self.out.push_str(" { break; } ");
                }
                self.block(body);
                self.out.push_str("} ");
            }
        }
    }

    fn in_place(&mut self, function: &str, var: Local) {
        let _ = write!(self.out, "::scade::__private::{function}(&mut ");
        self.var(var);
        self.out.push_str("); ");
    }

    /// Writes `head`, then an expression that a `{` may follow.
    fn prefixed(&mut self, head: &str, expr: &Expr, atom: bool) {
        self.out.push_str(head);
        let start = self.out.len();
        self.expr(expr, atom);
        if self.out[start..].contains('{') {
            self.out.insert(start, '(');
            self.out.push(')');
        }
    }

    fn arm(&mut self, block: &[Stmt], valued: bool) {
        self.out.push_str(" { ");
        let outer = std::mem::replace(&mut self.in_branch, true);
        match block {
            [Stmt::Set(_, _, value)] if valued => self.value(value),
            [Stmt::Test(condition, ty, arms)] if valued => self.test(condition, *ty, arms, true),
            _ => self.block(block),
        }
        self.in_branch = outer;
        self.out.push_str("} ");
    }

    fn set(&mut self, var: Local, path: &[Access], value: &Expr) {
        let start = self.out.len();
        self.var(var);
        let mut ty = self.var_type(var);
        for access in path {
            ty = match access {
                Access::Field(field) => self.access(ty, Some(*field), None),
                Access::Index(index) => self.access(ty, None, Some(index)),
            };
        }
        // A variable that is set whole may be set for the first time.
        if self.emitter.plan.types.bytes(ty) > SMALL_BYTES && (self.is_memory(var) || !path.is_empty()) {
            let place = self.out.split_off(start);
            return self.assign(&place, value);
        }
        self.out.push_str(" = ");
        self.value(value);
        self.out.push_str("; ");
    }

    pub(super) fn assign_constant(&mut self, place: &str, value: NodeId) {
        self.assign(place, &Expr::Free(value));
    }

    fn assign(&mut self, place: &str, value: &Expr) {
        let types = &self.emitter.plan.types;
        if let Some((node, args)) = self.parts(value).filter(|(node, _)| types.bytes(node.ty) > SMALL_BYTES) {
            match node.op {
                Op::Repeat => return self.fill(place, &args[0]),
                Op::Struct if node.constant => {
                    for (member, field) in self.emitter.names.members[&node.ty].iter().zip(&args) {
                        self.assign(&format!("{place}.{member}"), field);
                    }
                    return;
                }
                _ => {}
            }
        }
        self.out.push_str(place);
        self.out.push_str(" = ");
        self.value(value);
        self.out.push_str("; ");
    }

    fn fill(&mut self, slice: &str, element: &Expr) {
        match self.parts(element) {
            Some((node, inner)) if node.op == Op::Repeat => {
                self.fill(&format!("{slice}.as_flattened_mut()"), &inner[0])
            }
            _ => {
                self.out.push_str("{ let __element = ");
                self.value(element);
                let borrow = if slice.ends_with(')') { "" } else { "&mut " };
                let _ = match self.in_branch && slice.starts_with("self.") {
                    true => write!(self.out, "; ::scade::__private::refill({borrow}{slice}, __element); }} "),
                    false => write!(self.out, "; {slice}.fill(__element); }} "),
                };
            }
        }
    }

    fn copy(&mut self, var: Local, to: u32, source: &Expr, from: &Expr, length: u32) {
        let repeated = self.parts(source).filter(|(node, _)| node.op == Op::Repeat);
        self.out.push_str(if repeated.is_some() {
            "::scade::__private::fill_part("
        } else {
            "::scade::__private::copy_part(&"
        });
        match repeated {
            Some((_, element)) => self.value(&element[0]),
            None => {
                self.expr(source, true);
                self.out.push_str(", ");
                self.value(from);
            }
        }
        let target = self.aside(|this| this.var(var));
        let _ = write!(self.out, ", &mut {target}, {to}, {length}); ");
    }
}
