//! The iterators, and the dimensions of `forward`.

use super::apply::{Port, Profile, Typed, types_of};
use super::callee::Site;
use super::group::Group;
use super::mismatch::count_of;
use super::unify::Origin;
use super::{Checker, codes};
use crate::diagnostics::Diagnostic;
use crate::names::{self, IteratorForm, LocalType};
use crate::program::{CalleeKind, Iteration, Kind, Partial, Sharing, Size, Type};
use crate::source::Span;

/// The same flows, with one port each.
fn spread_out(ports: &[Port]) -> Vec<Port> {
    let each = ports
        .iter()
        .flat_map(|port| port.shape.flows().into_iter().map(|ty| Port { name: port.name.clone(), ..Port::plain(ty) }));
    each.collect()
}

/// Removes the first flow, and gives its type.
fn take_first(ports: &mut Vec<Port>) -> Option<Type> {
    if ports.first()?.shape.single().is_none() {
        *ports = spread_out(ports);
    }
    (!ports.is_empty()).then(|| ports.remove(0))?.shape.single().cloned()
}

fn keyword(iteration: &names::Iteration) -> String {
    let family = match iteration.form {
        _ if iteration.sharing != Sharing::PerIndex => return "`forward`".to_string(),
        IteratorForm::Map => "map",
        IteratorForm::Fold => "fold",
        IteratorForm::MapFold(_) => "mapfold",
    };
    format!(
        "`{family}{}{}`",
        if iteration.partial.is_some() { "w" } else { "" },
        if iteration.indexed { "i" } else { "" }
    )
}

/// What an iterator needs of its operator and does not find, and what to do about it.
type Lack = (String, String);

impl Checker<'_> {
    pub(super) fn iterate(
        &mut self,
        callee: &names::Callee,
        inner: &names::Callee,
        iteration: &names::Iteration,
        site: Site,
    ) -> Option<Typed> {
        let (span, keyword) = (callee.span, keyword(iteration));
        let (indexed, sharing) = (iteration.indexed, iteration.sharing);
        let size = self.sizes(callee, 1, &keyword);
        let typed = self.callee(inner, Site { arity: site.arity + usize::from(indexed), sharing, ..site });
        let stop = iteration.partial.map(|(condition, defaults)| {
            let condition = self.operand(condition, "the condition of an iterator", site);
            (condition, defaults.map(|list| (self.operands(list, site), self.term(list).span)))
        });
        let size = size?.pop()?;
        self.count_steps(inner, &size);
        let (inner, mut profile) = typed?;
        if !self.is_swan() {
            (profile.inputs, profile.outputs) = (spread_out(&profile.inputs), spread_out(&profile.outputs));
        }
        let accumulators = match self.accumulators(&mut profile, iteration, &size, inner.span) {
            Ok(count) => count,
            Err(_) if inner.inputs.iter().chain(&inner.outputs).any(|ty| *ty == Type::Error) => return None,
            Err((need, help)) => {
                self.report(Diagnostic::new(codes::ITERATOR, inner.span, format!("{keyword} needs {need}")).help(help));
                return None;
            }
        };
        let partial = stop.map(|(condition, defaults)| {
            let (given, place) = defaults.unwrap_or((Group::Many(Vec::new()), span));
            let elements = Group::of(types_of(&profile.outputs).split_off(accumulators));
            let defaults = self.fit(&given, &elements, format_args!("the `default` of {keyword}"), place);
            Partial { condition, defaults, gives_condition: matches!(iteration.form, IteratorForm::MapFold(_)) }
        });
        self.lift(&mut profile.inputs, accumulators, &size, span);
        self.lift(&mut profile.outputs, accumulators, &size, span);
        if let Some(partial) = &partial {
            let steps = self.unknown(Some(Kind::Integer), Origin::Counter, span);
            self.counts_to(&steps, size.clone(), 0, span);
            let extra = [steps, Type::Bool].into_iter().take(1 + usize::from(partial.gives_condition));
            profile.outputs.splice(0..0, extra.map(Port::plain));
        }
        if sharing == Sharing::PerIndex {
            profile.title = format!("{keyword} of {}", profile.title);
        }
        let iteration = Iteration { size, indexed, accumulators, partial, sharing };
        Some(profile.of(CalleeKind::Iterate(Box::new(inner), iteration), span))
    }

    /// Requires the index that a partial `forward` gives to hold its size.
    fn count_steps(&mut self, step: &names::Callee, size: &Size) {
        let names::CalleeKind::Anonymous(anonymous) = &step.kind else { return };
        for &input in &anonymous.inputs {
            if let LocalType::Steps = self.unit.source.locals[input].ty {
                let counter = self.types_of_vars(&self.vars_of(input));
                counter.each(&mut |ty| self.counts_to(ty, size.clone(), 0, step.span));
            }
        }
    }

    /// Takes the index and the condition out of `profile`, and gives the number of flows that accumulate.
    fn accumulators(
        &mut self,
        profile: &mut Profile,
        iteration: &names::Iteration,
        size: &Size,
        span: Span,
    ) -> Result<usize, Lack> {
        let Profile { inputs, outputs, title } = profile;
        if iteration.indexed {
            let index = take_first(inputs);
            let Some(index) = index.clone().filter(|index| self.restrict(index, Kind::Integer)) else {
                let found = index.map_or("missing".to_string(), |index| self.describe(&index));
                let need = format!("an integer as the first input of {title}, but it is {found}");
                return Err((need, "that input receives the index; the iterator without `i` passes none".to_string()));
            };
            if self.is_swan() {
                let counter = self.unknown(Some(Kind::Integer), Origin::Counter, span);
                self.unify(&index, &counter, span);
            }
            self.counts_to(&index, size.clone(), -1, span);
        }
        if iteration.partial.is_some() {
            let condition = take_first(outputs);
            if !condition.as_ref().is_some_and(|condition| self.unify(condition, &Type::Bool, span)) {
                let found = condition.map_or("missing".to_string(), |condition| self.describe(&condition));
                let need = format!("a Boolean as the first output of {title}, but it is {found}");
                return Err((need, "that output says whether to go on".to_string()));
            }
        }
        let (taken, given) = (types_of(inputs), types_of(outputs));
        let count = match iteration.form {
            IteratorForm::Map => 0,
            IteratorForm::Fold if given.len() == 1 || (self.is_swan() && given.len() > 1) => given.len(),
            IteratorForm::Fold => {
                let need = format!("one accumulator from {title}, which gives {}", count_of(given.len(), "flow"));
                return Err((need, "use `mapfold`, which takes several accumulators and builds arrays".to_string()));
            }
            IteratorForm::MapFold(ports) => {
                inputs.get(..ports as usize).map_or(ports as usize, |ports| types_of(ports).len())
            }
        };
        let help = || "each step passes its accumulators to the next, so they come first on both sides".to_string();
        if taken.len() < count || given.len() < count {
            let (wanted, taken) = (count_of(count, "accumulator"), taken.len());
            return Err((format!("{wanted}, but {title} takes {taken} and gives {}", given.len()), help()));
        }
        let labels = |ports: &[Port]| {
            ports.first().map(|port| port.shape.labels().into_iter().cloned().collect::<Vec<_>>()).unwrap_or_default()
        };
        let (before, after) = (labels(inputs), labels(outputs));
        if count > 0 && !before.is_empty() && !after.is_empty() && before != after {
            let need = format!(
                "the accumulator of {title} to have the same labels, in the same order, as input and as output"
            );
            return Err((need, "declare both with one named group".to_string()));
        }
        for (taken, given) in std::iter::zip(&taken, &given).take(count) {
            if !self.unify(taken, given, span) {
                let (taken, given) = (self.describe(taken), self.describe(given));
                return Err((
                    format!("an accumulator of one type, but {title} takes {taken} and gives {given}"),
                    help(),
                ));
            }
        }
        Ok(count)
    }

    /// Turns each flow after the accumulators into an array.
    fn lift(&mut self, ports: &mut [Port], accumulators: usize, size: &Size, span: Span) {
        let mut position = 0;
        for port in ports {
            if let Some(default) = port.default.as_mut().filter(|_| position >= accumulators) {
                default.repeats.push(size.clone());
            }
            port.shape = port.shape.map(&mut |ty| {
                position += 1;
                if position <= accumulators { ty.clone() } else { self.array_of(ty.clone(), size.clone(), span) }
            });
        }
    }
}
