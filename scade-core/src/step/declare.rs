//! Declares each variable just before the statements that use it.

use super::mentions::{MentionKind, Mentions};
use super::{Code, Expr, Local, Stmt};
use crate::kernel::Graph;

struct Declaration {
    /// The statement that it precedes.
    position: u32,
    var: Local,
    mutable: bool,
    /// A first value, where Rust cannot see that the variable is set before it is read.
    zero: Option<Expr>,
}

pub(super) fn declare(code: &mut Code, graph: &mut Graph) {
    let mut mentions = Mentions::new(code, graph);
    let mut declarations = Vec::new();
    for (var, variable) in code.vars.iter() {
        if variable.memory.is_some() || mentions.of[var].is_empty() {
            continue;
        }
        let mut own = std::mem::take(&mut mentions.of[var]);
        let (first, last) = (own[0], own[own.len() - 1]);
        let block = mentions.around(first.position, last.position);
        let position = mentions.holder(block, first.position);
        for mention in &mut own {
            if mention.kind == MentionKind::Forgotten {
                mention.kind = MentionKind::PartlyWritten;
            }
        }
        let set_first = first.kind == MentionKind::Written && first.position == position;
        let unset = !set_first && mentions.live_before(block, &mut own.as_slice(), 0) != Some(0);
        let zero = unset.then(|| Expr::Free(graph.zero(variable.ty)));
        let mutable = unset || mentions.writes[var] > 1 && (set_first || mentions.is_written_twice(&own));
        declarations.push(Declaration { position, var, mutable, zero });
    }
    declarations.sort_by_key(|declaration| std::cmp::Reverse(declaration.position));
    insert(&mut code.body, &mut 0, &mut declarations);
}

/// `declarations` has the next one last.
fn insert(block: &mut Vec<Stmt>, position: &mut u32, declarations: &mut Vec<Declaration>) {
    for mut stmt in std::mem::take(block) {
        while let Some(Declaration { var, mutable, zero, .. }) = declarations.pop_if(|next| next.position == *position)
        {
            stmt = match stmt {
                Stmt::Set(set, _, value) if set == var && zero.is_none() => {
                    Stmt::Let { var, mutable, value: Some(value) }
                }
                stmt => {
                    block.push(Stmt::Let { var, mutable, value: zero });
                    stmt
                }
            };
        }
        *position += 1;
        stmt.blocks(&mut |inner| insert(inner, position, declarations));
        if !matches!(stmt, Stmt::Forget(_)) {
            block.push(stmt);
        }
    }
}
