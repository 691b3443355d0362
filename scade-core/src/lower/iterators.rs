//! Iterators and `forward`, as loops.

use super::calls::Site;
use super::{Arg, Lowering};
use crate::kernel::{NodeId, Store};
use crate::program::{BinaryOp, Callee, Iteration, Sharing};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn iterate(
        &mut self,
        site: &Site,
        callee: &Callee,
        inner: &'a Callee,
        iteration: &Iteration,
        args: Vec<Arg>,
    ) -> Vec<NodeId> {
        let (frame, home) = (site.frame, site.context.region);
        let args: Vec<NodeId> = args.into_iter().map(|arg| self.force(arg)).collect();
        let (firsts, arrays) = args.split_at(iteration.accumulators);
        let partial = iteration.partial.as_ref();
        let condition = partial.map(|partial| self.expr(frame, partial.condition));
        let defaults = partial.map_or(Vec::new(), |partial| self.exprs(frame, &partial.defaults));

        let repeat = self.graph.repeat(home, self.size(frame, &iteration.size));
        let (body, index) = (self.graph.loops[repeat].body, self.graph.loops[repeat].index);
        let mut site = site.within(body);
        let store = self.graph.store(site.context.store);
        site.context.store = store;
        match iteration.sharing {
            Sharing::PerIndex => self.graph.stores[store].lanes.push(repeat),
            Sharing::Restarted => {
                self.graph.stores[store] = Store { transient: true, ..Store::default() };
                self.graph.reset(home, store, true);
            }
            Sharing::Resumed => {}
        }

        let going = condition.map(|condition| self.graph.carry(repeat, condition));
        self.graph.loops[repeat].condition = going.map(|_| 0);
        let carried: Vec<NodeId> = firsts.iter().map(|&first| self.graph.carry(repeat, first)).collect();
        let mut inputs = Vec::new();
        if iteration.indexed {
            let ty = self.ty(frame, &inner.inputs[0]);
            inputs.push(self.graph.cast(body, index, ty));
        }
        inputs.extend(&carried);
        inputs.extend(arrays.iter().map(|&array| self.graph.element(body, array, index)));
        let run = self.start(site, inner, inputs.into_iter().map(Arg::Node).collect());
        let given: Vec<NodeId> = (0..inner.outputs.len()).map(|at| self.output(run, at)).collect();
        let mut given = given.into_iter();

        let mut outputs = Vec::new();
        if let Some((partial, (going, goes_on))) = partial.zip(going.and_then(|going| Some((going, given.next()?)))) {
            let ty = self.ty(frame, &callee.outputs[0]);
            let (none, steps) = (self.graph.number(ty, 0), self.graph.with_number(body, BinaryOp::Add, index, 1));
            let (counted, steps) = (self.graph.carry(repeat, none), self.graph.cast(body, steps, ty));
            outputs.push(self.graph.carry_on(counted, steps));
            let last = self.graph.carry_on(going, goes_on);
            outputs.extend(partial.gives_condition.then_some(last));
        }
        outputs.extend(carried.into_iter().zip(&mut given).map(|(carried, next)| self.graph.carry_on(carried, next)));
        outputs.extend(
            given.enumerate().map(|(at, element)| self.graph.collect(repeat, element, defaults.get(at).copied())),
        );
        outputs
    }
}
