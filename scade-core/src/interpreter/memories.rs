//! Memories: how they are read, how the end of a cycle advances them, and how they are reset.

use std::collections::VecDeque;

use super::machine::{At, Machine, Memory};
use super::plan::Slot;
use super::{Datum, Flow};
use crate::program::{Equation, ExprId, ExprKind, ScopeId, VarId};
use crate::util::deep;

/// How much a reset forgets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reset {
    /// That the first cycle is over, and the states: `restart`. A `pre` keeps its value, and so does
    /// a `last` with no initial value.
    Restart,
    /// Everything, as in a new instance.
    Anew,
}

impl<'a, 'p> Machine<'a, 'p> {
    /// What `slot` kept from an earlier cycle, unless this is its first.
    pub fn recall(&mut self, at: At<'a, 'p>, slot: Slot) -> Option<Flow> {
        match &self.cell(at, slot).memory {
            Memory::Value(flow) => Some(flow.clone()),
            _ => None,
        }
    }

    /// `last 'var`.
    pub fn last(&mut self, at: At<'a, 'p>, id: VarId) -> Flow {
        let (var, slot) = (&at.plan.body.vars[id], at.plan.slots.lasts[&id]);
        self.once(at, slot, var.name.span, |machine, at| match (machine.recall(at, slot), var.last) {
            (Some(kept), _) => kept,
            (None, Some(initial)) => machine.expr(at, initial),
            (None, None) => at.undefined(&at.plan.closed(&var.ty)),
        })
    }

    /// The value of an expression that has a memory.
    pub fn delay(&mut self, at: At<'a, 'p>, id: ExprId) -> Flow {
        let slot = at.plan.slots.exprs[id];
        match (&at.plan.body.exprs[id].kind, self.recall(at, slot)) {
            (ExprKind::Arrow(_, then), Some(_)) => self.expr(at, *then),
            (ExprKind::Arrow(first, _) | ExprKind::Window(first, _), None) => self.expr(at, *first),
            (ExprKind::Fby(_, depth, initial), _) => match &self.cell(at, slot).memory {
                Memory::Line(line) if line.1.len() == at.plan.size(depth) => line.1[0].clone(),
                Memory::Line(line) => line.0.clone(),
                _ => self.expr(at, *initial),
            },
            (ExprKind::Times(count, condition), _) => {
                let (left, condition) = (self.countdown(at, slot, *count, *condition), self.expr(at, *condition));
                left.with(Datum::Bool(condition.datum.is_true() && left.datum.int() == Some(0)))
            }
            (_, Some(kept)) => kept,
            (_, None) => at.undefined(&at.plan.types[id]),
        }
    }

    /// How many more times `times` waits for its condition, after this cycle.
    fn countdown(&mut self, at: At<'a, 'p>, slot: Slot, count: ExprId, condition: ExprId) -> Flow {
        let left = self.recall(at, slot).unwrap_or_else(|| self.expr(at, count));
        let condition = self.expr(at, condition);
        match left.datum {
            Datum::Int(count @ 0..) if condition.datum.is_true() => left.with(Datum::Int(count - 1)),
            _ => left,
        }
        .and(condition.defined)
    }

    fn advance(&mut self, at: At<'a, 'p>, id: ExprId) {
        let (slot, now) = (at.plan.slots.exprs[id], self.expr(at, id));
        let next = match &at.plan.body.exprs[id].kind {
            ExprKind::Pre(value) => Memory::Value(self.expr(at, *value)),
            ExprKind::Times(count, condition) => Memory::Value(self.countdown(at, slot, *count, *condition)),
            ExprKind::Window(_, value) => {
                let (newest, older) = (self.expr(at, *value), now.datum.parts());
                let shifted = std::iter::once(&newest.datum).chain(older).take(older.len()).cloned();
                Memory::Value(newest.with(Datum::Parts(shifted.collect())).and(now.defined))
            }
            ExprKind::Fby(value, depth, _) => {
                let value = self.expr(at, *value);
                let mut line = match std::mem::take(&mut self.cell(at, slot).memory) {
                    Memory::Line(line) => line,
                    _ => Box::new((now, VecDeque::new())),
                };
                if line.1.len() == at.plan.size(depth) {
                    line.1.pop_front();
                }
                line.1.push_back(value);
                Memory::Line(line)
            }
            // An arrow only remembers that its first cycle is over.
            _ => Memory::Value(now),
        };
        self.cell(at, slot).memory = next;
    }

    /// Ends the cycle of a scope that runs, and of everything that runs inside it.
    pub fn finish_scope(&mut self, at: At<'a, 'p>, scope: ScopeId) {
        let (plan, contents) = (at.plan, &at.plan.contents[scope]);
        for &position in &contents.contracts {
            if let Equation::Contract(contract) = &plan.body.scopes[scope].equations[position]
                && self.is_present(at, contract.holds)
                && !self.decision(at, contract.holds).is_true()
                && !self.state.cycle.broken.iter().any(|known| std::ptr::eq(known.1, contract))
            {
                self.state.cycle.broken.push((plan.instance.operator, contract));
            }
        }
        for &delay in &contents.delays {
            if self.is_present(at, delay) {
                self.advance(at, delay);
            }
        }
        for &var in &contents.remembered {
            if self.holds(at, plan.clocks.vars[var]) {
                self.last(at, var);
                self.cell(at, plan.slots.lasts[&var]).memory = Memory::Value(self.var(at, var));
            }
        }
        contents.applies.iter().for_each(|&apply| self.finish_apply(at, apply));
        for &child in &contents.children {
            if self.runs(at, child) {
                deep(|| self.finish_scope(at, child));
            }
        }
        contents.automata.iter().for_each(|&automaton| self.finish_automaton(at, automaton));
    }

    /// Takes a scope, and everything inside it, back to its first cycle.
    pub fn reset_scope(&mut self, at: At<'a, 'p>, scope: ScopeId, how: Reset) {
        let (body, slots, contents) = (at.plan.body, &at.plan.slots, &at.plan.contents[scope]);
        let all = how == Reset::Anew;
        let delays =
            contents.delays.iter().filter(|&&delay| all || !matches!(body.exprs[delay].kind, ExprKind::Pre(_)));
        let lasts = contents.remembered.iter().filter(|&&var| all || body.vars[var].last.is_some());
        let automata = contents.automata.iter().map(|&automaton| slots.selected[automaton]);
        for slot in delays.map(|&delay| slots.exprs[delay]).chain(lasts.map(|var| slots.lasts[var])).chain(automata) {
            self.cell(at, slot).memory = Memory::Empty;
        }
        contents.applies.iter().for_each(|&apply| self.reset_apply(at, apply, how));
        contents.children.iter().for_each(|&child| deep(|| self.reset_scope(at, child, how)));
    }
}
