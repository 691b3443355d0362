//! Lays lists and groups of flows over what they must fit, and words the error when they do not.

use std::fmt::Arguments;
use std::sync::Arc;

use super::group::{Group, Spread, Stray};
use super::mismatch::{count_of, listing};
use super::type_term::label_of;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{Renaming, Selector, TermId};
use crate::program::{ExprId, Type};
use crate::source::Span;

impl Checker<'_> {
    /// A term that must be one flow.
    pub(super) fn flow(&mut self, term: TermId) -> ExprId {
        match self.group(term) {
            Group::One(flow) => flow,
            group => self.only_flow(&group, self.term(term).span),
        }
    }

    pub(super) fn only_flow(&mut self, group: &Group<ExprId>, span: Span) -> ExprId {
        if let Some(flow) = group.single() {
            return *flow;
        }
        if !self.is_spoilt(group) {
            let (found, help) = match group.labels()[..] {
                [] => (
                    count_of(group.count(), "flow"),
                    "define one variable for each flow, and use the one you need".into(),
                ),
                [label, ..] => ("a group with labels".into(), format!("take one flow from it, as in `g.({label})`")),
            };
            self.report(Diagnostic::new(codes::COUNT, span, format!("expected one flow, found {found}")).help(help));
        }
        self.error(span)
    }

    /// Whether an earlier error may explain the number of its flows.
    fn is_spoilt(&self, group: &Group<ExprId>) -> bool {
        let mut spoilt = matches!(group, Group::Lost);
        group.each(&mut |&flow| spoilt |= matches!(self.unit.body.exprs[flow].ty, Type::Error));
        spoilt
    }

    /// A term that must be one Boolean, which is `what`.
    pub(super) fn condition(&mut self, term: TermId, what: &str) -> ExprId {
        let flow = self.flow(term);
        self.expect(flow, &Type::Bool, format_args!("{what}"), None);
        flow
    }

    /// The flows of a list that may have no label.
    pub(super) fn positional(&mut self, group: &Group<ExprId>, what: &str, span: Span) -> Option<Vec<ExprId>> {
        if let Some(label) = group.labels().first() {
            let error = Diagnostic::new(codes::LABEL, span, format!("{what} takes no label, but is given `{label}`"));
            self.report(error.help(format!("take the flow from its group, as in `g.({label})`")));
            return None;
        }
        (!matches!(group, Group::Lost)).then(|| group.flows())
    }

    /// The flows of `term`, one for each type of `shape`, which is `what`.
    pub(super) fn flows_like(&mut self, term: TermId, shape: &Group<Type>, what: Arguments) -> Vec<ExprId> {
        let source = self.group(term);
        self.fit(&source, shape, what, self.term(term).span)
    }

    /// As `flows_like`, for flows that are built already.
    pub(super) fn fit(
        &mut self,
        source: &Group<ExprId>,
        shape: &Group<Type>,
        what: Arguments,
        span: Span,
    ) -> Vec<ExprId> {
        let flows = self.complete(Spread::new(shape, source), shape, source, what, span);
        for (flow, ty) in flows.iter().zip(shape.flows()) {
            self.expect(*flow, &ty, what, None);
        }
        flows
    }

    /// The flows that `spread` gives to `target`, which is `what`; all errors unless they fit exactly.
    pub(super) fn complete(
        &mut self,
        spread: Spread<ExprId>,
        target: &Group<Type>,
        source: &Group<ExprId>,
        what: Arguments,
        span: Span,
    ) -> Vec<ExprId> {
        if spread.is_exact() {
            return spread.slots.into_iter().flatten().collect();
        }
        self.unit.troubles += 1;
        if !self.is_spoilt(source) && !target.flows().contains(&Type::Error) {
            let error = misfit(&spread, target, source.count(), what, span);
            self.report(error);
        }
        spread.slots.iter().map(|_| self.error(span)).collect()
    }

    /// Combines groups of the same shape, which together are `what`, flow by flow.
    pub(super) fn pointwise(
        &mut self,
        terms: &[TermId],
        what: &str,
        combine: &mut dyn FnMut(&mut Self, &[ExprId]) -> ExprId,
    ) -> Group<ExprId> {
        let groups: Vec<_> = terms.iter().map(|&term| self.group(term)).collect();
        self.pointwise_on(&groups, terms, what, combine)
    }

    pub(super) fn pointwise_on(
        &mut self,
        groups: &[Group<ExprId>],
        terms: &[TermId],
        what: &str,
        combine: &mut dyn FnMut(&mut Self, &[ExprId]) -> ExprId,
    ) -> Group<ExprId> {
        let mut row = Vec::with_capacity(groups.len());
        for group in groups {
            match group {
                Group::One(flow) => row.push(*flow),
                Group::Many(_) => {}
                Group::Lost => return self.lost(),
            }
        }
        if row.len() == groups.len() {
            return Group::One(combine(self, &row));
        }
        let model = groups.iter().find(|group| !group.labels().is_empty()).unwrap_or(&groups[0]);
        let shape = model.map(&mut |&flow| self.type_of(flow));
        let troubles = self.unit.troubles;
        let columns: Vec<_> = std::iter::zip(groups, terms)
            .map(|(group, &term)| {
                let what = format_args!("each of {what}");
                self.complete(Spread::new(&shape, group), &shape, group, what, self.term(term).span)
            })
            .collect();
        if self.unit.troubles != troubles {
            return Group::Lost;
        }
        model
            .numbered()
            .map(&mut |&position| combine(self, &columns.iter().map(|flows| flows[position]).collect::<Vec<_>>()))
    }

    /// The type that all of `flows`, which together are `what`, must have.
    pub(super) fn common_type(&mut self, flows: &[ExprId], what: &str) -> Type {
        let mut ty = self.type_of(flows[0]);
        for &flow in &flows[1..] {
            if let Type::Error = self.agree(flows[0], flow, format_args!("{what}")) {
                ty = Type::Error;
                break;
            }
        }
        ty
    }

    /// Swan's `group.(a, 2: b)`.
    pub(super) fn adapt(&mut self, term: TermId, renamings: &[Renaming]) -> Group<ExprId> {
        let group = self.group(term);
        let positions = group.positions();
        let mut members = Vec::new();
        for renaming in renamings {
            let (found, selector, span) = match &renaming.from {
                Selector::Position(position, span) => {
                    let found = (*position as usize).checked_sub(1).and_then(|index| positions.get(index));
                    (found.into_iter().copied().collect(), format!("position {position}"), *span)
                }
                Selector::Label(name) => {
                    let found: Vec<_> = group.named(&name.text).into_iter().map(|member| &member.1).collect();
                    (found, format!("label `{}`", name.text), name.span)
                }
            };
            if let [part] = found[..] {
                members.push((label_of(&renaming.to), part.clone()));
                continue;
            }
            if !self.is_spoilt(&group) {
                let how_many = if found.is_empty() { "no" } else { "more than one" };
                let error = Diagnostic::new(codes::LABEL, span, format!("this group has {how_many} {selector}"));
                let help = format!(
                    "it has {}, counted from 1, and {}",
                    count_of(positions.len(), "position"),
                    known(&group.names())
                );
                self.report(error.help(help));
            }
            return self.lost();
        }
        Group::list(members)
    }
}

fn known(names: &[&Arc<str>]) -> String {
    if names.is_empty() { "no label".to_string() } else { format!("the labels {}", listing(names)) }
}

/// Why `given` flows do not fit `target`.
fn misfit(spread: &Spread<ExprId>, target: &Group<Type>, given: usize, what: Arguments, span: Span) -> Diagnostic {
    match &spread.stray {
        Some(Stray::Unknown(label)) => {
            Diagnostic::new(codes::LABEL, span, format!("the label `{label}` has no place in {what}"))
                .help(format!("it has {}; `g.({label})` takes a flow out of its label", known(&target.names())))
        }
        Some(Stray::Twice(label)) => Diagnostic::new(codes::LABEL, span, format!("`{label}` is given twice in {what}"))
            .help("give each flow once, by position or by label"),
        None => {
            let message = format!("expected {} for {what}, found {given}", count_of(spread.slots.len(), "flow"));
            let numbered = target.numbered();
            let is_empty = |name: &&Arc<str>| {
                numbered
                    .named(name)
                    .iter()
                    .any(|member| member.1.flows().iter().any(|&slot| spread.slots[slot].is_none()))
            };
            let missing: Vec<_> = target.names().into_iter().filter(is_empty).collect();
            Diagnostic::new(codes::COUNT, span, message).help(match missing.is_empty() {
                true => "give each place one flow: a list, a group or a call counts for all of its flows, and `_ =` drops one".to_string(),
                false => format!("give a value to {}", listing(missing)),
            })
        }
    }
}
