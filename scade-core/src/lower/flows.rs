//! Variables, scopes, clocks and conditional blocks: where a flow is defined, and when.

use super::{Arg, Context, FrameId, Lowering};
use crate::clocks::{Carrier, Clock, ClockId, OperatorClocks};
use crate::kernel::{NodeId, RegionId, Ty};
use crate::program::{BinaryOp, BlockId, Definition, ExprId, Pattern, ScopeId, ScopeKind, VarId};
use crate::util::{Set, deep};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn context(&mut self, frame: FrameId, scope: ScopeId) -> Context {
        if let Some(context) = &self.frames[frame].contexts[scope] {
            return context.clone();
        }
        let context = deep(|| self.open(frame, scope));
        self.frames[frame].contexts[scope] = Some(context.clone());
        context
    }

    fn open(&mut self, frame: FrameId, id: ScopeId) -> Context {
        let scope = &self.frames[frame].body.scopes[id];
        let outer = self.context(frame, scope.parent);
        match scope.kind {
            ScopeKind::Branch(block, branch) => {
                let (region, selector, cases) = self.branching(frame, block);
                Context { region: self.graph.on(region, selector, cases[branch as usize]), ..outer }
            }
            ScopeKind::Anonymous(apply) => {
                self.apply(frame, apply);
                self.frames[frame].contexts[id].clone().unwrap_or(outer)
            }
            _ => self.open_in_automaton(frame, id, outer),
        }
    }

    pub(super) fn clocks(&self, frame: FrameId) -> &'a OperatorClocks {
        &self.library.checked.clocks[self.frames[frame].instance.operator]
    }

    /// The cycles of a clock within a scope.
    pub(super) fn region(&mut self, frame: FrameId, scope: ScopeId, clock: ClockId) -> RegionId {
        let Clock::On(faster, carrier, case) = self.clocks(frame).clocks[clock] else {
            return match &self.frames[frame].contexts[scope] {
                Some(context) => context.region,
                None => self.context(frame, scope).region,
            };
        };
        if let Some(&region) = self.frames[frame].clocks.get(&(scope, clock)) {
            return region;
        }
        let faster = deep(|| self.region(frame, scope, faster));
        let carrier = match carrier {
            Carrier::Var(var) => self.var(frame, var, scope),
            Carrier::Expr(expr) => self.expr(frame, expr),
        };
        let region = self.sampled(faster, carrier, case);
        self.frames[frame].clocks.insert((scope, clock), region);
        region
    }

    /// The cycles of `region` where `carrier` has the case at this position.
    pub(super) fn sampled(&mut self, region: RegionId, carrier: NodeId, case: u32) -> RegionId {
        self.graph.on(region, carrier, self.pattern_bits(carrier, Pattern::Case(case)).unwrap_or(0))
    }

    /// The cycles where `scope` runs and `expr` is present.
    pub(super) fn region_of(&mut self, frame: FrameId, expr: ExprId, scope: ScopeId) -> RegionId {
        let own = self.frames[frame].body.exprs[expr].scope == scope;
        self.region(frame, scope, if own { self.clocks(frame).exprs[expr] } else { ClockId::BASE })
    }

    pub(super) fn expr_context(&mut self, frame: FrameId, expr: ExprId) -> Context {
        let scope = self.frames[frame].body.exprs[expr].scope;
        Context { region: self.region_of(frame, expr, scope), ..self.context(frame, scope) }
    }

    pub(super) fn var_context(&mut self, frame: FrameId, var: VarId) -> Context {
        let scope = self.frames[frame].body.vars[var].scope;
        Context { region: self.region(frame, scope, self.clocks(frame).vars[var]), ..self.context(frame, scope) }
    }

    /// The value of a variable, as `reader` sees it.
    pub(super) fn var(&mut self, frame: FrameId, var: VarId, reader: ScopeId) -> NodeId {
        let (body, definitions) = (self.frames[frame].body, &self.frames[frame].facts.definitions);
        let scope = definitions.seen_from(body, var, reader);
        let value = match definitions.given(body, var, scope) {
            Definition::Emitted => self.defined(frame, var, reader, Definition::Emitted),
            definition => self.defined(frame, var, scope, definition),
        };
        if scope == body.vars[var].scope { self.within_reach(frame, var, value, reader) } else { value }
    }

    /// A weak guard samples on its state's clocks in regions of its own, so a sampled flow comes to it through a choice.
    pub(super) fn within_reach(&mut self, frame: FrameId, var: VarId, value: NodeId, reader: ScopeId) -> NodeId {
        let declared = &self.frames[frame].body.vars[var];
        if declared.when.is_none() || declared.scope == reader {
            return value;
        }
        let here = self.context(frame, reader).region;
        if self.graph.regions.contains(self.graph.nodes[value].home, here) {
            return value;
        }
        let (from, to) = (self.var_context(frame, var).region, self.context(frame, declared.scope).region);
        let zero = self.graph.zero(self.graph.ty(value));
        self.graph.lift(value, from, to, zero)
    }

    /// The value that `scope` gives to a variable.
    pub(super) fn given(&mut self, frame: FrameId, var: VarId, scope: ScopeId) -> NodeId {
        let definition = self.frames[frame].facts.definitions.given(self.frames[frame].body, var, scope);
        deep(|| self.defined(frame, var, scope, definition))
    }

    fn defined(&mut self, frame: FrameId, var: VarId, scope: ScopeId, definition: Definition) -> NodeId {
        let declared = &self.frames[frame].body.vars[var];
        let node = match definition {
            Definition::Equation(value, _) => self.expr(frame, value),
            Definition::Input => {
                self.region(frame, scope, ClockId::BASE);
                return self.force(self.frames[frame].inputs[&var]);
            }
            Definition::Missing => return self.fallback(frame, var),
            _ if self.frames[frame].vars.contains_key(&(var, scope)) => return self.frames[frame].vars[&(var, scope)],
            Definition::Emitted => self.presence(frame, var, scope),
            Definition::Block(block) => self.merge_branches(frame, var, block),
            Definition::States(automaton) => self.merge_states(frame, var, automaton),
            Definition::Transitions(automaton) => self.merge_actions(frame, var, automaton),
        };
        if !matches!(definition, Definition::Equation(..)) {
            self.frames[frame].vars.insert((var, scope), node);
        }
        // An editor's wires start with `_`, and say less than the flow that they lead to.
        let name = &mut self.graph.nodes[node].name;
        if name.as_ref().is_none_or(|name| name.starts_with('_')) {
            *name = Some(declared.name.text.clone());
        }
        node
    }

    /// The value of a variable where nothing defines it.
    pub(super) fn fallback(&mut self, frame: FrameId, var: VarId) -> NodeId {
        match self.frames[frame].body.vars[var].default {
            Some(default) => self.expr(frame, default),
            None => self.last(frame, var),
        }
    }

    pub(super) fn last(&mut self, frame: FrameId, var: VarId) -> NodeId {
        if let Some(&node) = self.frames[frame].lasts.get(&var) {
            return node;
        }
        let declared = &self.frames[frame].body.vars[var];
        let (context, ty) = (self.var_context(frame, var), self.ty(frame, &declared.ty));
        let first = declared.last.map(|first| self.expr(frame, first));
        let (read, before) = self.remember(&context, format!("last_{}", declared.name.text), ty);
        self.later(move |this| {
            let value = this.var(frame, var, declared.scope);
            this.store(read, Arg::Node(value));
        });
        let node = first.map_or(before, |first| self.arrow(&context, first, before));
        self.frames[frame].lasts.insert(var, node);
        node
    }

    /// Whether some emission of `var` runs, for a test in `reader`.
    fn presence(&mut self, frame: FrameId, var: VarId, reader: ScopeId) -> NodeId {
        let (body, facts) = (self.frames[frame].body, self.frames[frame].facts);
        let (absent, home) = (self.graph.boolean(false), self.context(frame, reader).region);
        let mut present = absent;
        for emission in facts.definitions.emissions(var) {
            let Some(meeting) = body.meeting(reader, emission.scope) else { continue };
            let (value, from) = match emission.condition {
                Some(condition) => (self.expr(frame, condition), self.region_of(frame, condition, emission.scope)),
                None => (self.graph.boolean(true), self.context(frame, emission.scope).region),
            };
            let to = self.context(frame, meeting).region;
            let emitted = self.graph.lift(value, from, to, absent);
            present = self.graph.binary(home, BinaryOp::Or, present, emitted);
        }
        present
    }

    /// The cycles where a block runs, a node that tells its branches apart, and its value for each.
    fn branching(&mut self, frame: FrameId, id: BlockId) -> (RegionId, NodeId, Vec<u64>) {
        let block = &self.frames[frame].body.blocks[id];
        let (region, condition) =
            (self.region_of(frame, block.condition, block.scope), self.expr(frame, block.condition));
        let patterns = || block.branches.iter().map(|branch| branch.0);
        let mut seen = Set::default();
        if patterns().all(|pattern| matches!(pattern, Pattern::Case(_)) && seen.insert(pattern)) {
            return (
                region,
                condition,
                patterns().filter_map(|pattern| self.pattern_bits(condition, pattern)).collect(),
            );
        }
        let numbers = 0..block.branches.len() as u64;
        let arms: Vec<NodeId> = numbers.clone().map(|number| self.graph.constant(Ty::int(false, 32), number)).collect();
        (region, self.case(region, condition, patterns().zip(arms)), numbers.collect())
    }

    fn merge_branches(&mut self, frame: FrameId, var: VarId, block: BlockId) -> NodeId {
        let (region, selector, cases) = self.branching(frame, block);
        let branches = &self.frames[frame].body.blocks[block].branches;
        let arms =
            cases.into_iter().zip(branches).map(|(case, branch)| (case, self.given(frame, var, branch.1))).collect();
        self.graph.select(region, selector, arms, None)
    }
}
