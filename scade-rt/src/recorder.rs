//! The flight recorder.

use core::fmt::{self, Write};

use heapless::Deque;

use crate::trace::Row;
use crate::{Monitored, Node, Violation};

/// A flight recorder: a node that runs `N`, and keeps its last `CYCLES` inputs and outputs.
///
/// [`dump`](Self::dump) writes them as a trace. If the recorder has not wrapped, `scade run` replays
/// that trace exactly. To replay one that has wrapped, you need the state from before its oldest
/// cycle, which a recorder made by [`with_snapshot`](Self::with_snapshot) keeps; `S` is then `N`.
pub struct Recorder<N: Node, const CYCLES: usize, S = ()> {
    node: N,
    snapshot: S,
    kept: Deque<(N::Input, N::Output), CYCLES>,
    dropped: u64,
}

/// What is given the cycles that a recorder drops: nothing, or a second node.
pub trait Follower<Input> {
    fn follow(&mut self, input: Input);
    fn restart(&mut self);
}

impl<Input> Follower<Input> for () {
    fn follow(&mut self, _: Input) {}
    fn restart(&mut self) {}
}

impl<N: Node> Follower<N::Input> for N {
    fn follow(&mut self, input: N::Input) {
        self.step(input);
    }

    fn restart(&mut self) {
        self.reset();
    }
}

impl<N: Node, const CYCLES: usize> Recorder<N, CYCLES> {
    /// Records `node`. Its next cycle counts as the first, so pass one that is new or was just reset.
    pub const fn new(node: N) -> Self {
        Recorder { node, snapshot: (), kept: Deque::new(), dropped: 0 }
    }
}

impl<N: Node, const CYCLES: usize> Recorder<N, CYCLES, N> {
    /// Records `node`, and runs `twin`, which must be in the same state, `CYCLES` cycles behind it.
    ///
    /// Once the recorder is full, each cycle costs two steps. The twin calls the model's imported
    /// operators again with old values, so these must have no side effects.
    pub const fn with_snapshot(node: N, twin: N) -> Self {
        Recorder { node, snapshot: twin, kept: Deque::new(), dropped: 0 }
    }

    /// The node as it was before the oldest kept cycle.
    pub const fn snapshot(&self) -> &N {
        &self.snapshot
    }
}

impl<N: Node, const CYCLES: usize, S> Recorder<N, CYCLES, S> {
    /// The recorded node, for its accessors.
    pub const fn node(&self) -> &N {
        &self.node
    }

    /// How many cycles are no longer kept. The recorder has wrapped when this is not 0.
    pub const fn dropped(&self) -> u64 {
        self.dropped
    }

    /// The kept cycles, oldest first.
    pub fn cycles(&self) -> impl Iterator<Item = (&N::Input, &N::Output)> {
        self.kept.iter().map(|(input, output)| (input, output))
    }

    /// Writes the kept cycles as a CSV trace: a header, then a row per cycle, inputs before outputs.
    ///
    /// If the recorder has wrapped, a first line that starts with `# wrapped:` says so.
    ///
    /// # Errors
    /// Fails only when `out` does.
    pub fn dump(&self, out: &mut impl Write) -> fmt::Result
    where
        N::Input: Row,
        N::Output: Row,
    {
        if self.dropped > 0 {
            writeln!(out, "# wrapped: the first row is cycle {}", self.dropped.saturating_add(1))?;
        }
        let (inputs, outputs) = (N::Input::HEADER, N::Output::HEADER);
        let comma = if inputs.is_empty() || outputs.is_empty() { "" } else { "," };
        writeln!(out, "{inputs}{comma}{outputs}")?;
        for (input, output) in self.cycles() {
            input.write(out)?;
            out.write_str(comma)?;
            output.write(out)?;
            out.write_char('\n')?;
        }
        Ok(())
    }
}

impl<N, const CYCLES: usize, S> Node for Recorder<N, CYCLES, S>
where
    N: Node<Input: Clone, Output: Clone>,
    S: Follower<N::Input>,
{
    type Input = N::Input;
    type Output = N::Output;

    fn step(&mut self, input: N::Input) -> N::Output {
        let output = self.node.step(input.clone());
        if self.kept.is_full()
            && let Some((oldest, _)) = self.kept.pop_front()
        {
            self.snapshot.follow(oldest);
            self.dropped = self.dropped.saturating_add(1);
        }
        // There is room, since a full queue has just lost a cycle.
        let _ = self.kept.push_back((input, output.clone()));
        output
    }

    /// Resets the node and forgets its cycles.
    fn reset(&mut self) {
        self.node.reset();
        self.snapshot.restart();
        self.kept.clear();
        self.dropped = 0;
    }
}

impl<N: Node + Monitored, const CYCLES: usize, S> Monitored for Recorder<N, CYCLES, S> {
    fn violation(&self) -> Option<Violation> {
        self.node.violation()
    }
}

impl<N: Node + Default, const CYCLES: usize> Default for Recorder<N, CYCLES> {
    fn default() -> Self {
        Self::new(N::default())
    }
}

impl<N: Node, const CYCLES: usize, S> fmt::Debug for Recorder<N, CYCLES, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Recorder");
        fields.field("kept", &self.kept.len()).field("dropped", &self.dropped).finish_non_exhaustive()
    }
}
