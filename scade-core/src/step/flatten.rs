//! Bounds the nesting of tests, which rustc handles by recursion.
//!
//! Past the bound, each arm gets a flag that says whether it runs, and its statements follow in a row.

use super::{Code, Expr, Local, Stmt, Variable};
use crate::kernel::Ty;
use crate::util::{Arena, deep};

const DEEPEST: u32 = 40;

pub(super) fn flatten(code: &mut Code) {
    descend(&mut code.vars, &mut code.body, 0);
}

fn descend(vars: &mut Arena<Local, Variable>, block: &mut Vec<Stmt>, depth: u32) {
    if depth == DEEPEST {
        let nested = std::mem::take(block);
        return spread(vars, nested, None, block);
    }
    for stmt in block {
        stmt.blocks(&mut |inner| descend(vars, inner, depth + 1));
    }
}

/// Appends to `flat` the statements of `block`, which run when `flag` is true.
fn spread(vars: &mut Arena<Local, Variable>, block: Vec<Stmt>, flag: Option<Local>, flat: &mut Vec<Stmt>) {
    let push = |flat: &mut Vec<Stmt>, stmt: Stmt| match (flag, flat.last_mut()) {
        (None, _) => flat.push(stmt),
        (Some(flag), Some(Stmt::Test(Expr::Var(tested), _, arms))) if *tested == flag => arms[0].1.push(stmt),
        (Some(flag), _) => flat.push(Stmt::Test(Expr::Var(flag), Ty::BOOL, vec![(1, vec![stmt])])),
    };
    for mut stmt in block {
        let Stmt::Test(_, _, arms) = &mut stmt else {
            stmt.blocks(&mut |body| deep(|| descend(vars, body, DEEPEST)));
            push(flat, stmt);
            continue;
        };
        let mut moved = Vec::new();
        for (_, arm) in arms {
            let runs = vars.push(Variable { ty: Ty::BOOL, name: Some("runs".into()), memory: None, carried: false });
            flat.push(Stmt::Set(runs, Vec::new(), Expr::Flag(false)));
            moved.push((runs, std::mem::replace(arm, vec![Stmt::Set(runs, Vec::new(), Expr::Flag(true))])));
        }
        push(flat, stmt);
        for (runs, arm) in moved {
            deep(|| spread(vars, arm, Some(runs), flat));
        }
    }
}
