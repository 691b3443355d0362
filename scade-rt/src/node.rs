//! The interface that all nodes share.

/// A synchronous node: a state that advances by one cycle at each call of [`step`](Node::step).
///
/// Every generated node implements this trait, for code that is generic over nodes. It also has
/// an inherent `step`, which takes the inputs one by one.
pub trait Node {
    /// The inputs of one cycle. For a generated node `N` it is `NInput`, with a field per flow.
    type Input;

    /// The outputs of one cycle. For a generated node `N` it is `NOutput`, with a field per flow.
    type Output;

    /// Runs one cycle.
    fn step(&mut self, input: Self::Input) -> Self::Output;

    /// Goes back to the state before the first cycle.
    fn reset(&mut self);
}
