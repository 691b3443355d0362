//! Recursion that cannot overflow the stack.

use std::cell::Cell;
use std::{panic, thread};

const STACK: usize = 128 << 20;
/// Left for the frames between two calls of [`deep`], and for dropping nested trees.
const MARGIN: usize = 32 << 20;

thread_local! {
    /// An address near the start of this thread's stack, or 0 on a thread of unknown size.
    static BASE: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work`, on a fresh stack if this one is nearly full or of unknown size.
///
/// Wrap the entry of a stage in it, and every recursion whose depth the input decides.
#[inline(always)]
pub fn deep<R: Send>(work: impl FnOnce() -> R + Send) -> R {
    if has_room() {
        return work();
    }
    let (mut work, mut result) = (Some(work), None);
    on_fresh_stack(&mut || result = work.take().map(|work| work()));
    result.expect("the work ran once")
}

fn here() -> usize {
    let marker = 0u8;
    std::hint::black_box(&raw const marker).addr()
}

fn has_room() -> bool {
    let base = BASE.get();
    base != 0 && base.abs_diff(here()) < STACK - MARGIN
}

fn on_fresh_stack(work: &mut (dyn FnMut() + Send)) {
    let outcome = thread::scope(|scope| {
        let spawned = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, || {
            BASE.set(here());
            work();
        });
        spawned.map(|thread| thread.join())
    });
    match outcome {
        Ok(Ok(())) => {}
        Ok(Err(payload)) => panic::resume_unwind(payload),
        // A host without threads still compiles everything of ordinary depth.
        Err(_) => work(),
    }
}

#[cfg(test)]
mod tests {
    use super::deep;

    fn count(n: u32) -> u32 {
        let ballast = std::hint::black_box([0u8; 2048]);
        if n == 0 { 0 } else { deep(|| count(n - 1)) + 1 + u32::from(ballast[0]) }
    }

    #[test]
    fn recursion_goes_past_one_stack() {
        assert_eq!(count(100_000), 100_000);
    }
}
