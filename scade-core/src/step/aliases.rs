//! Removes the variables that only stand for a place, or for the condition of the next test.

use super::mentions::{MentionKind, Mentions};
use super::{Code, Expr, Local, Stmt, retain};
use crate::kernel::{Graph, Op};
use crate::util::Arena;

pub(super) fn substitute(code: &mut Code, graph: &Graph) {
    let mentions = Mentions::new(code, graph);
    let mut aliases: Arena<Local, Option<Expr>> = Arena::of_defaults(code.vars.len());
    let expand = |aliases: &Arena<Local, Option<Expr>>, expr: &mut Expr| {
        expr.rewrite(&mut |read| {
            if let Expr::Var(var) = read
                && let Some(alias) = &aliases[*var]
            {
                *read = alias.clone();
            }
        });
    };
    let vars = &code.vars;
    retain(&mut code.body, &mut 0, &mut |position, stmt| {
        stmt.exprs(&mut |expr| expand(&aliases, expr));
        let Stmt::Set(var, _, value) = stmt else { return true };
        let (variable, own) = (&vars[*var], &mentions.of[*var]);
        if variable.memory.is_some() || own[0].kind != MentionKind::Written || own[0].position != position {
            return true;
        }
        let last = own[own.len() - 1].position;
        let removable = if graph.types.is_aggregate(variable.ty) {
            is_place(graph, value) && mentions.writes[*var] == 1 && is_steady(&mentions, value, position, last)
        } else {
            own.len() == 2 && variable.name.is_none() && mentions.is_test_after(position, last)
        };
        if removable {
            aliases[*var] = Some(value.clone());
        }
        !removable
    });
    code.outputs.iter_mut().for_each(|output| expand(&aliases, output));
}

/// Whether naming `expr` again costs nothing.
fn is_place(graph: &Graph, expr: &Expr) -> bool {
    match expr {
        Expr::Op(node, args) => {
            matches!(graph.nodes[*node].op, Op::Project(_) | Op::Member(_)) && is_place(graph, &args[0])
        }
        _ => true,
    }
}

/// Whether `place` means the same from the statement at `first` to the end of the one around `last`.
fn is_steady(mentions: &Mentions, place: &Expr, first: u32, last: u32) -> bool {
    let block = mentions.around(first, last);
    let end = mentions.end_of(mentions.holder(block, last));
    let mut steady = mentions.holder(block, first) == first;
    place.vars(&mut |var| {
        let later = &mentions.of[var][mentions.of[var].partition_point(|mention| mention.position <= first)..];
        steady &= !later.iter().take_while(|mention| mention.position < end).any(|mention| mention.writes());
    });
    steady
}
