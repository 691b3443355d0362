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

/// A list of statements, named by the position of its first.
pub(super) type Block = u32;

/// The outermost statements. One more, at the end, gives the outputs.
pub(super) const TOP: Block = 0;

/// Where a statement stands, and what it holds.
#[derive(Clone, Copy, Debug)]
struct Site {
    block: Block,
    /// The position of the test or loop around it, unless its block is [`TOP`].
    outer: u32,
    /// The position after it and all the statements inside it.
    end: u32,
    inside: Inside,
}

#[derive(Clone, Copy, Debug)]
enum Inside {
    Nothing,
    /// A test, with its number of arms if none is empty and one always runs.
    Arms(Option<u32>),
    Loop,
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
    /// How many of each variable's mentions write it.
    pub writes: Arena<Local, u32>,
    pub transfers: Vec<Transfer>,
    /// The positions inside each loop.
    pub loops: Map<LoopId, std::ops::Range<u32>>,
    /// By position.
    sites: Vec<Site>,
}

impl Mention {
    pub fn writes(&self) -> bool {
        !matches!(self.kind, MentionKind::Read | MentionKind::Copied)
    }
}

impl Mentions {
    pub fn new(code: &mut Code, graph: &Graph) -> Self {
        let mut mentions = Mentions {
            of: Arena::of_defaults(code.vars.len()),
            writes: Arena::filled(code.vars.len(), 0),
            ..Mentions::default()
        };
        mentions.block(&mut code.body, graph, 0, 0);
        let end = mentions.sites.len() as u32;
        mentions.sites.push(Site { block: TOP, outer: 0, end: end + 1, inside: Inside::Nothing });
        for output in &code.outputs {
            output.vars(&mut |var| mentions.add(var, end, MentionKind::Read));
        }
        mentions
    }

    #[inline(always)]
    fn add(&mut self, var: Local, position: u32, kind: MentionKind) {
        let mention = Mention { position, kind, side: 1 };
        self.writes[var] += mention.writes() as u32;
        self.of[var].push(mention);
    }

    fn block(&mut self, stmts: &mut [Stmt], graph: &Graph, outer: u32, loops: u32) {
        let block = self.sites.len() as u32;
        for stmt in stmts {
            let position = self.sites.len() as u32;
            self.sites.push(Site { block, outer, end: position + 1, inside: Inside::Nothing });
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
                    let mut filled = 0;
                    for (_, arm) in arms {
                        filled += !arm.is_empty() as u32;
                        self.block(arm, graph, position, loops);
                    }
                    self.close(
                        position,
                        Inside::Arms((graph.types.cases(*ty) == Some(filled.into())).then_some(filled)),
                    );
                }
                Stmt::Loop(id, condition, body) => {
                    condition.iter().for_each(|&var| self.add(var, position, MentionKind::Read));
                    self.block(body, graph, position, loops + 1);
                    self.loops.insert(*id, position + 1..self.sites.len() as u32);
                    self.close(position, Inside::Loop);
                }
            }
        }
    }

    fn close(&mut self, position: u32, inside: Inside) {
        self.sites[position as usize] = Site { end: self.sites.len() as u32, inside, ..self.site(position) };
    }

    #[inline(always)]
    fn site(&self, position: u32) -> Site {
        self.sites.as_slice()[position as usize]
    }

    /// The statement of `block` that holds `position`.
    pub fn holder(&self, block: Block, mut position: u32) -> u32 {
        while self.site(position).block != block {
            position = self.site(position).outer;
        }
        position
    }

    /// The arm or body of the statement `outer` that holds `position`.
    fn arm(&self, outer: u32, position: u32) -> Block {
        let mut site = self.site(position);
        while site.outer != outer {
            site = self.site(site.outer);
        }
        site.block
    }

    /// The position after a statement and all those inside it.
    pub fn end_of(&self, position: u32) -> u32 {
        self.site(position).end
    }

    /// Whether `next` is a test, and follows `position` directly.
    pub fn is_test_after(&self, position: u32, next: u32) -> bool {
        next == position + 1
            && matches!(self.site(next).inside, Inside::Arms(_))
            && self.site(next).block == self.site(position).block
    }

    /// The innermost list of statements that holds both positions, the earlier first.
    pub fn around(&self, first: u32, last: u32) -> Block {
        let mut site = self.site(last);
        while site.block > first {
            site = self.site(site.outer);
        }
        site.block
    }

    /// Whether some way through the code may meet two of the writes among `mentions`.
    pub fn is_written_twice(&self, mentions: &[Mention]) -> bool {
        let writes: Vec<u32> = mentions.iter().filter(|mention| mention.writes()).map(|write| write.position).collect();
        let in_turn = |pair: &[u32]| {
            let shared = self.around(pair[0], pair[1]);
            self.holder(shared, pair[0]) != self.holder(shared, pair[1])
        };
        writes.windows(2).any(in_turn)
    }

    /// Which sides are live before `block`, given those live after it. Its mentions are taken off the end
    /// of `mentions`. `None` if one side is written while the other holds a different value that is still needed.
    pub fn live_before(&self, block: Block, mentions: &mut &[Mention], mut live: u8) -> Option<u8> {
        while let [.., last] = *mentions
            && last.position >= block
        {
            let position = self.holder(block, last.position);
            if last.position > position {
                live = self.live_before_inner(position, mentions, live)?;
            }
            let (mut read, mut copied, mut written, mut killed) = (0, 0, 0, 0);
            while let [earlier @ .., mention] = *mentions
                && mention.position == position
            {
                match mention.kind {
                    MentionKind::Read => read |= mention.side,
                    MentionKind::Copied => copied |= mention.side,
                    MentionKind::Written | MentionKind::Forgotten => killed |= mention.side,
                    MentionKind::PartlyWritten => written |= mention.side,
                }
                *mentions = earlier;
            }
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

    /// The same for what is inside the test or loop at `outer`.
    fn live_before_inner(&self, outer: u32, mentions: &mut &[Mention], after: u8) -> Option<u8> {
        let Inside::Arms(all) = self.site(outer).inside else { return self.live_before_loop(outer, mentions, after) };
        let (mut live, mut arms) = (0, 0);
        while let [.., last] = *mentions
            && last.position > outer
        {
            live |= self.live_before(self.arm(outer, last.position), mentions, after)?;
            arms += 1;
        }
        Some(if all == Some(arms) { live } else { live | after })
    }

    fn live_before_loop(&self, outer: u32, mentions: &mut &[Mention], after: u8) -> Option<u8> {
        let own = mentions.iter().rev().take_while(|mention| mention.position >= outer);
        let tested = own.filter(|mention| mention.position == outer).fold(0, |sides, mention| sides | mention.side);
        let (mut again, after_step) = (*mentions, after | tested);
        let mut before = self.live_before(outer + 1, mentions, after_step)?;
        if before & !after_step != 0 {
            before = self.live_before(outer + 1, &mut again, after_step | before)?;
        }
        Some(before | after)
    }
}
