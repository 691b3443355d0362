//! Draws an operator's automata: states, the automata inside them, and transitions.

use scade_core::program::{Arrow, Automaton, Body, Destination, Equation, Guard, ScopeId};
use scade_core::source::Sources;
use scade_core::util::Arena;

use super::{Picture, Shape, excerpt};

pub fn draw(picture: &mut Picture, body: &Body, sources: &Sources) {
    // The node of the innermost state around each scope. A scope comes after its parent.
    let mut around = Arena::<ScopeId, _>::filled(body.scopes.len(), None);
    for (id, scope) in body.scopes.iter() {
        around[id] = around[id].or(around[scope.parent]);
        for equation in &scope.equations {
            if let Equation::Automaton(automaton) = *equation {
                let automaton = &body.automata[automaton];
                let nodes = draw_one(picture, around[id], automaton, body, sources);
                automaton.states.iter().zip(nodes).for_each(|(state, node)| around[state.body] = Some(node));
            }
        }
    }
}

/// Gives the node of each state.
fn draw_one(
    picture: &mut Picture,
    parent: Option<usize>,
    automaton: &Automaton,
    body: &Body,
    sources: &Sources,
) -> Vec<usize> {
    let name = automaton.name.as_ref().map_or("automaton", |name| &name.text);
    let frame = Some(picture.add(parent, Shape::Frame, name.into()));
    let start = picture.add(frame, Shape::Start, String::new());
    let nodes = automaton.states.iter().map(|state| {
        picture.add(frame, if state.is_final { Shape::FinalState } else { Shape::State }, state.name.text.to_string())
    });
    let nodes: Vec<_> = nodes.collect();
    picture.link(start, nodes[automaton.initial as usize], String::new(), false);
    for (&node, state) in nodes.iter().zip(&automaton.states) {
        let mut lists = vec![(node, &state.until, "until", true), (node, &state.unless, "unless", false)];
        while let Some((from, list, keyword, is_delayed)) = lists.pop() {
            for (priority, arrow) in (1..).zip(&list.arrows) {
                let to = match &arrow.destination {
                    Destination::Restart(target) | Destination::Resume(target) => nodes[*target as usize],
                    Destination::Fork(fork) => {
                        let choice = picture.add(frame, Shape::Fork, String::new());
                        lists.push((choice, fork, "if", is_delayed));
                        choice
                    }
                };
                let priority = if list.arrows.len() > 1 { format!("({priority}) ") } else { String::new() };
                picture.link(from, to, priority + &label(body, sources, keyword, arrow), is_delayed);
            }
        }
    }
    nodes
}

/// The guard, what the action does, and whether the target resumes.
fn label(body: &Body, sources: &Sources, keyword: &str, arrow: &Arrow) -> String {
    let mut label = match arrow.guard {
        Guard::If(guard) => format!("{keyword} {}", excerpt(sources, body.exprs[guard].span)),
        Guard::Otherwise if keyword == "if" => "else".into(),
        Guard::Otherwise => format!("{keyword} true"),
        Guard::Synchro => "synchro".into(),
    };
    for equation in arrow.action.iter().flat_map(|&action| &body.scopes[action].equations) {
        label += &match *equation {
            Equation::Emit(signal, ..) => format!("\n/ emit '{}", body.vars[signal].name.text),
            Equation::Define(var, value, _) => {
                format!("\n/ {} = {}", body.vars[var].name.text, excerpt(sources, body.exprs[value].span))
            }
            _ => "\n/ …".into(),
        };
    }
    label + if matches!(arrow.destination, Destination::Resume(_)) { "\n(resume)" } else { "" }
}
