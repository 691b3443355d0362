//! Step code: statements over mutable variables, one short move from Rust.
//!
//! It is first built with a copy wherever a value changes hands. Variables that never hold two
//! values at once are then merged, which is what updates arrays and memories in place.

mod aliases;
mod build;
mod coalesce;
mod declare;
mod flatten;
mod mentions;

use std::sync::Arc;

use crate::kernel::{Graph, Live, LoopId, MemoryId, NodeId, Ty};
use crate::schedule::schedule;
use crate::util::{Arena, id};

id! {
    /// A variable of the step code.
    pub(crate) Local
}

#[derive(Debug)]
pub(crate) struct Variable {
    pub ty: Ty,
    pub name: Option<Arc<str>>,
    /// The memory that it is. In a loop with a memory for each index, it is the current index's.
    pub memory: Option<MemoryId>,
    /// Whether a loop carries it from step to step.
    pub carried: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Var(Local),
    /// A constant, an input or a loop's index.
    Free(NodeId),
    Position(u32),
    Flag(bool),
    /// The operation of this node, on these arguments.
    Op(NodeId, Vec<Expr>),
}

#[derive(Debug)]
pub(crate) enum Access {
    Field(u32),
    Index(Expr),
}

#[derive(Debug)]
pub(crate) enum Stmt {
    /// Introduces a variable, with its first value if it needs one.
    Let { var: Local, mutable: bool, value: Option<Expr> },
    /// Sets a variable, or a part of it.
    Set(Local, Vec<Access>, Expr),
    /// The variable's content no longer matters: it is about to be filled part by part.
    Forget(Local),
    /// Copies `length` elements of `source`, starting at `from`, to position `to`.
    Copy { var: Local, to: u32, source: Expr, from: Expr, length: u32 },
    /// Moves `length` elements within an array.
    Shift { var: Local, to: u32, from: u32, length: u32 },
    /// Keeps a matrix in memory.
    Settle(Local),
    /// Evaluates a call or a report for its effect.
    Run(Expr),
    /// Restarts a memory, at the current index of this many of its loops and at every index of the others.
    Restart(Local, MemoryId, usize),
    /// Runs the arm for a value of this type, if there is one.
    Test(Expr, Ty, Vec<(u64, Vec<Stmt>)>),
    /// Runs the body for each index, while the variable, if any, is true.
    Loop(LoopId, Option<Local>, Vec<Stmt>),
}

/// The body of a `step` or a function.
#[derive(Debug, Default)]
pub(crate) struct Code {
    /// The variables. The first ones are the graph's memories, in order.
    pub vars: Arena<Local, Variable>,
    pub body: Vec<Stmt>,
    pub outputs: Vec<Expr>,
}

pub(crate) fn step_code(graph: &mut Graph, live: &Live) -> Code {
    let (placement, items) = schedule(graph, live);
    let mut code = build::build(graph, live, &placement, items);
    flatten::flatten(&mut code);
    coalesce::coalesce(&mut code, graph);
    aliases::substitute(&mut code, graph);
    declare::declare(&mut code, graph);
    code
}

impl Expr {
    /// Calls `visit` on each variable read.
    fn vars(&self, visit: &mut dyn FnMut(Local)) {
        match self {
            Expr::Var(var) => visit(*var),
            Expr::Op(_, args) => {
                for arg in args {
                    arg.vars(visit);
                }
            }
            _ => {}
        }
    }

    /// Calls `visit` on each expression that is a variable.
    fn rewrite(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match self {
            Expr::Var(_) => visit(self),
            Expr::Op(_, args) => {
                for arg in args {
                    arg.rewrite(visit);
                }
            }
            _ => {}
        }
    }
}

impl Stmt {
    /// Calls `visit` on the expressions of the statement itself.
    fn exprs(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match self {
            Stmt::Set(_, path, value) => {
                for access in path {
                    if let Access::Index(index) = access {
                        visit(index);
                    }
                }
                visit(value);
            }
            Stmt::Copy { source, from, .. } => {
                visit(source);
                visit(from);
            }
            Stmt::Run(value) | Stmt::Test(value, ..) | Stmt::Let { value: Some(value), .. } => visit(value),
            _ => {}
        }
    }

    /// Calls `visit` on each list of statements directly inside.
    fn blocks(&mut self, visit: &mut dyn FnMut(&mut Vec<Stmt>)) {
        match self {
            Stmt::Test(_, _, arms) => arms.iter_mut().for_each(|arm| visit(&mut arm.1)),
            Stmt::Loop(_, _, body) => visit(body),
            _ => {}
        }
    }
}

/// Calls `keep` on each statement in order, before those inside it, with its position in that
/// order. Drops those that it refuses, and the tests and loops left empty.
fn retain(block: &mut Vec<Stmt>, position: &mut u32, keep: &mut dyn FnMut(u32, &mut Stmt) -> bool) {
    block.retain_mut(|stmt| {
        let kept = keep(*position, stmt);
        *position += 1;
        stmt.blocks(&mut |inner| retain(inner, position, keep));
        match stmt {
            Stmt::Test(_, _, arms) => {
                arms.retain(|arm| !arm.1.is_empty());
                !arms.is_empty()
            }
            Stmt::Loop(_, _, body) => !body.is_empty(),
            _ => kept,
        }
    });
}
