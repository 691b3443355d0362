//! Lists the states and transitions that a run never reached, on standard error.

use scade_core::interpreter::Interpreter;
use scade_core::program::{Destination, Program};

use crate::model::path_of;
use crate::report::{self, Reporter};

pub fn report(program: &Program, reporter: &Reporter<'_>, interpreter: &Interpreter<'_>) {
    let coverage = interpreter.coverage();
    let (mut states, mut transitions) = (Vec::new(), Vec::new());
    let is_own = |&id: &_| !program.packages[program.operators[id].decl.package].standard;
    for id in interpreter.operators().into_iter().filter(is_own) {
        for automaton in program.operators[id].body.automata.values() {
            let name = automaton.name.as_ref().map_or(String::new(), |name| format!(".{}", name.text));
            let owner = path_of(program, id) + &name;
            for state in &automaton.states {
                let from = &state.name.text;
                let missed = (state.name.span, format!("state `{from}` of `{owner}` was never active"));
                states.push((!coverage.was_active(id, state)).then_some(missed));
                let mut lists = vec![&state.unless, &state.until];
                while let Some(list) = lists.pop() {
                    for (position, arrow) in list.arrows.iter().enumerate() {
                        match &arrow.destination {
                            Destination::Fork(fork) => lists.push(fork),
                            Destination::Restart(to) | Destination::Resume(to) => {
                                let to = &automaton.states[*to as usize].name.text;
                                let missed = format!("the transition from `{from}` to `{to}` of `{owner}` never fired");
                                transitions
                                    .push((!coverage.has_fired(id, list, position)).then_some((arrow.span, missed)));
                            }
                        }
                    }
                }
            }
        }
    }
    let mut missed: Vec<_> = states.iter().chain(&transitions).flatten().collect();
    missed.sort();
    for (span, message) in missed {
        report::line(&format!("{}: {message}", reporter.locate(*span)));
    }
    let [states, transitions] =
        [states, transitions].map(|all| format!("{} of {}", all.iter().filter(|it| it.is_none()).count(), all.len()));
    report::line(&format!("coverage: {states} states, {transitions} transitions"));
}
