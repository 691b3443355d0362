//! Where each variable is read and written, and liveness worked out from those places alone.

use super::{Code, Expr, Local, Stmt};
use crate::kernel::{Graph, LoopId};
use crate::util::{Arena, Map};

/// One use of a variable by the statement at a position. Statements are numbered in the order of the text.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mention {
    pub position: u32,
    pub kind: MentionKind,
    /// Which of the two variables under study it is of: 1 or 2.
    pub side: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MentionKind {
    Read,
    /// The whole value of the statement, which makes that a copy.
    Copied,
    Written,
    PartlyWritten,
    Forgotten,
}

/// The statements inside a test or a loop.
#[derive(Debug)]
struct Inside {
    /// The positions of the statements of each arm that has any.
    arms: Vec<Vec<u32>>,
    /// Whether one of those always runs.
    exhaustive: bool,
    repeats: bool,
}

/// A statement that copies one variable to another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Transfer {
    pub to: Local,
    pub from: Local,
    pub loops: u32,
}

#[derive(Debug, Default)]
pub(super) struct Mentions {
    pub of: Arena<Local, Vec<Mention>>,
    pub transfers: Vec<Transfer>,
    /// The positions inside each loop.
    pub loops: Map<LoopId, std::ops::Range<u32>>,
    /// The positions of the outermost statements. The last gives the outputs.
    pub top: Vec<u32>,
    inside: Vec<Option<Inside>>,
}

impl Mention {
    pub fn writes(&self) -> bool {
        !matches!(self.kind, MentionKind::Read | MentionKind::Copied)
    }
}

impl Mentions {
    pub fn new(code: &mut Code, graph: &Graph) -> Self {
        let mut mentions = Mentions { of: Arena::filled(code.vars.len(), Vec::new()), ..Mentions::default() };
        mentions.top = mentions.block(&mut code.body, graph, 0);
        let end = mentions.inside.len() as u32;
        mentions.top.push(end);
        for output in &code.outputs {
            output.vars(&mut |var| mentions.add(var, end, MentionKind::Read));
        }
        mentions
    }

    #[inline(always)]
    fn add(&mut self, var: Local, position: u32, kind: MentionKind) {
        self.of[var].push(Mention { position, kind, side: 1 });
    }

    fn block(&mut self, block: &mut [Stmt], graph: &Graph, loops: u32) -> Vec<u32> {
        let mut positions = Vec::with_capacity(block.len());
        for stmt in block {
            let position = self.inside.len() as u32;
            positions.push(position);
            self.inside.push(None);
            match stmt {
                Stmt::Set(to, path, Expr::Var(from)) if path.is_empty() => {
                    self.transfers.push(Transfer { to: *to, from: *from, loops });
                    self.add(*from, position, MentionKind::Copied);
                }
                _ => stmt.exprs(&mut |expr| expr.vars(&mut |var| self.add(var, position, MentionKind::Read))),
            }
            match stmt {
                Stmt::Set(var, path, _) if path.is_empty() => self.add(*var, position, MentionKind::Written),
                Stmt::Restart(var, ..) | Stmt::Let { var, .. } => self.add(*var, position, MentionKind::Written),
                Stmt::Set(var, ..) | Stmt::Copy { var, .. } | Stmt::Shift { var, .. } | Stmt::Settle(var) => {
                    self.add(*var, position, MentionKind::PartlyWritten)
                }
                Stmt::Forget(var) => self.add(*var, position, MentionKind::Forgotten),
                Stmt::Run(_) => {}
                Stmt::Test(_, ty, arms) => {
                    let mut arms: Vec<_> = arms.iter_mut().map(|arm| self.block(&mut arm.1, graph, loops)).collect();
                    arms.retain(|arm| !arm.is_empty());
                    let exhaustive = graph.types.cases(*ty) == Some(arms.len() as u64);
                    self.inside[position as usize] = Some(Inside { arms, exhaustive, repeats: false });
                }
                Stmt::Loop(id, condition, body) => {
                    condition.iter().for_each(|&var| self.add(var, position, MentionKind::Read));
                    let arms = vec![self.block(body, graph, loops + 1)];
                    self.loops.insert(*id, position + 1..self.inside.len() as u32);
                    self.inside[position as usize] = Some(Inside { arms, exhaustive: false, repeats: true });
                }
            }
        }
        positions
    }

    /// The statement of `block` that holds `position`.
    pub fn holder(block: &[u32], position: u32) -> u32 {
        block[block.partition_point(|&start| start <= position) - 1]
    }

    /// The arm of the statement `outer` that holds `position`, a later one.
    fn arm(&self, outer: u32, position: u32) -> Option<(&Inside, &[u32])> {
        let inside = self.inside.get(outer as usize)?.as_ref().filter(|_| position > outer)?;
        Some((inside, &inside.arms[inside.arms.partition_point(|arm| arm[0] <= position) - 1]))
    }

    /// The position after a statement and all those inside it.
    pub fn end_of(&self, position: u32) -> u32 {
        let last = self.inside.get(position as usize).and_then(|inside| inside.as_ref()?.arms.last()?.last());
        last.map_or(position + 1, |&last| self.end_of(last))
    }

    /// Whether `next` is a test, and follows `position` directly.
    pub fn is_test_after(&self, position: u32, next: u32) -> bool {
        let is_test =
            self.inside.get(next as usize).is_some_and(|inside| inside.as_ref().is_some_and(|inside| !inside.repeats));
        is_test && next == position + 1 && Self::holder(self.around(position, next), position) == position
    }

    /// The innermost list of statements that holds both positions, the earlier first.
    pub fn around(&self, first: u32, last: u32) -> &[u32] {
        let mut block = &self.top[..];
        loop {
            let outer = Self::holder(block, last);
            match self.arm(outer, last) {
                Some((_, arm)) if arm[0] <= first => block = arm,
                _ => return block,
            }
        }
    }

    /// Which sides are live before `block`, given those live after it and their mentions in it.
    /// `None` if one is written while the other holds a different value that is still needed.
    pub fn live_before(&self, block: &[u32], mut mentions: &[Mention], mut live: u8) -> Option<u8> {
        while let Some(last) = mentions.last() {
            let position = Self::holder(block, last.position);
            let here;
            (mentions, here) = mentions.split_at(mentions.partition_point(|mention| mention.position < position));
            let (own, inner) = here.split_at(here.partition_point(|mention| mention.position == position));
            let (mut read, mut copied, mut written, mut killed) = (0, 0, 0, 0);
            for mention in own {
                match mention.kind {
                    MentionKind::Read => read |= mention.side,
                    MentionKind::Copied => copied |= mention.side,
                    MentionKind::Written | MentionKind::Forgotten => killed |= mention.side,
                    MentionKind::PartlyWritten => written |= mention.side,
                }
            }
            live = self.live_before_inner(position, inner, live, read)?;
            // A copy within one side changes nothing.
            if killed != 0 && killed == copied {
                continue;
            }
            if written | killed != 0 && live & !(written | killed | copied) != 0 {
                return None;
            }
            live = live & !killed | read | copied | written;
        }
        Some(live)
    }

    fn live_before_inner(&self, outer: u32, mut mentions: &[Mention], after: u8, tested: u8) -> Option<u8> {
        let (mut live, mut arms, mut all) = (0, 0, None);
        while let Some((inside, arm)) = mentions.last().and_then(|last| self.arm(outer, last.position)) {
            let here;
            (mentions, here) = mentions.split_at(mentions.partition_point(|mention| mention.position < arm[0]));
            let after = if inside.repeats { after | tested } else { after };
            let before = self.live_before(arm, here, after)?;
            live |= if inside.repeats && before & !after != 0 {
                self.live_before(arm, here, after | before)?
            } else {
                before
            };
            (arms, all) = (arms + 1, inside.exhaustive.then_some(inside.arms.len()));
        }
        Some(if all == Some(arms) { live } else { live | after })
    }
}
