//! Merges the two ends of a copy when they never hold different values at once.

use std::cmp::Reverse;

use super::mentions::{Mention, Mentions, TOP, Transfer};
use super::{Code, Expr, Local, Stmt, retain};
use crate::kernel::Graph;
use crate::util::{Arena, Set};

/// Bounds the mentions looked at, which a long chain of copies would make quadratic.
const EFFORT: usize = 4_000_000;

struct Classes<'c> {
    code: &'c mut Code,
    graph: &'c Graph,
    mentions: Mentions,
    leader: Arena<Local, Local>,
}

pub(super) fn coalesce(code: &mut Code, graph: &Graph) {
    let mut mentions = Mentions::new(code, graph);
    let is_aggregate = |code: &Code, transfer: &Transfer| graph.types.is_aggregate(code.vars[transfer.to].ty);
    // Backwards, so that a memory claims the value written to it before the value read from it.
    let (mut transfers, scalars): (Vec<_>, Vec<_>) =
        std::mem::take(&mut mentions.transfers).into_iter().rev().partition(|transfer| is_aggregate(code, transfer));
    transfers.sort_by_key(|transfer| Reverse((transfer.loops, graph.types.bytes(code.vars[transfer.to].ty))));
    transfers.extend(scalars);

    let mut classes = Classes { leader: code.vars.ids().collect(), code, graph, mentions };
    let (mut refused, mut effort) = (Set::default(), 0);
    for transfer in transfers {
        let (to, from) = (classes.find(transfer.to), classes.find(transfer.from));
        if to == from
            || !is_aggregate(classes.code, &transfer) && !classes.helps(transfer, to, from)
            || refused.contains(&(to, from))
        {
            continue;
        }
        let cost = classes.mentions.of[to].len() + classes.mentions.of[from].len();
        if effort < EFFORT || cost < 32 {
            effort += cost;
            if !classes.merge(to, from) {
                refused.insert((to, from));
            }
        }
    }
    let leaders: Arena<Local, Local> = classes.leader.ids().map(|var| classes.find(var)).collect();
    rename(code, &leaders);
}

impl Classes<'_> {
    fn find(&mut self, mut var: Local) -> Local {
        while self.leader[var] != var {
            self.leader[var] = self.leader[self.leader[var]];
            var = self.leader[var];
        }
        var
    }

    /// LLVM removes copies of scalars by itself, but not the store of an unchanged memory.
    /// In a loop even that stays, since a store under a test would keep it from using vectors.
    fn helps(&self, transfer: Transfer, to: Local, from: Local) -> bool {
        let source = &self.code.vars[transfer.from];
        let chosen = self.mentions.writes[from] > 1;
        source.memory.is_some()
            || source.carried
            || self.code.vars[to].memory.is_some() && transfer.loops == 0 && chosen
    }

    fn merge(&mut self, a: Local, b: Local) -> bool {
        let (kept, other) = if self.code.vars[b].memory.is_some() { (b, a) } else { (a, b) };
        let (memory, mentions) = (self.code.vars[kept].memory, &self.mentions);
        // A memory for each index exists only inside its loop.
        let lane = memory.and_then(|memory| self.graph.stores[self.graph.memories[memory].store].lanes.last());
        let in_lane = |lane| mentions.of[other].iter().all(|mention| mentions.loops[lane].contains(&mention.position));
        if self.code.vars[other].memory.is_some() || !lane.is_none_or(in_lane) {
            return false;
        }
        let both = interleave(&mentions.of[kept], &mentions.of[other]);
        if mentions.live_before(TOP, &mut both.as_slice(), u8::from(memory.is_some())).is_none() {
            return false;
        }
        (self.mentions.of[kept], self.mentions.of[other]) = (both, Vec::new());
        self.mentions.writes[kept] += self.mentions.writes[other];
        self.leader[other] = kept;
        let name = self.code.vars[other].name.take();
        if self.code.vars[kept].name.is_none() {
            self.code.vars[kept].name = name;
        }
        true
    }
}

/// Both lists in order, as sides 1 and 2.
fn interleave(mut first: &[Mention], mut second: &[Mention]) -> Vec<Mention> {
    let mut both = Vec::with_capacity(first.len() + second.len());
    loop {
        match (first, second) {
            ([next, rest @ ..], []) => (both.push(Mention { side: 1, ..*next }), first = rest),
            ([next, rest @ ..], [other, ..]) if next.position <= other.position => {
                (both.push(Mention { side: 1, ..*next }), first = rest)
            }
            (_, [next, rest @ ..]) => (both.push(Mention { side: 2, ..*next }), second = rest),
            ([], []) => return both,
        };
    }
}

fn rename(code: &mut Code, leaders: &Arena<Local, Local>) {
    let mut rename = |expr: &mut Expr| {
        if let Expr::Var(var) = expr {
            *var = leaders[*var];
        }
    };
    retain(&mut code.body, &mut 0, &mut |_, stmt| {
        stmt.exprs(&mut |expr| expr.rewrite(&mut rename));
        if let Stmt::Set(var, ..)
        | Stmt::Forget(var)
        | Stmt::Copy { var, .. }
        | Stmt::Shift { var, .. }
        | Stmt::Settle(var)
        | Stmt::Loop(_, Some(var), _) = stmt
        {
            *var = leaders[*var];
        }
        !matches!(stmt, Stmt::Set(to, path, Expr::Var(from)) if path.is_empty() && to == from)
    });
    code.outputs.iter_mut().for_each(|output| output.rewrite(&mut rename));
}
