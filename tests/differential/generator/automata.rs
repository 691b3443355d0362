//! State machines, with forks, actions and `synchro`.

use super::Generator;
use super::flows::{Place, Var};
use super::types::Ty;

/// An automaton under way. State 0 is initial.
struct Machine {
    /// The flows that its actions define.
    on_arrows: Vec<Var>,
    /// Whether an action defines them yet.
    has_action: bool,
    /// Whether only strong transitions do, so that the states can read them.
    acts_early: bool,
    /// Whether each state can be active at the first cycle.
    early: Vec<bool>,
    /// How often a transition restarts its target, in percent.
    restarts: usize,
}

impl Generator {
    pub fn automaton(&mut self, targets: &[Var]) -> String {
        let may_rest = |var: &Var| var.has_default || var.has_last;
        let (on_arrows, in_states): (Vec<_>, Vec<_>) =
            targets.iter().cloned().partition(|var| may_rest(var) && self.random.chance(30));
        // Swan has one kind of transition in an automaton.
        let (strong, weak) = self.random.pick(&[(true, false), (false, true), (true, !self.swan), (!self.swan, true)]);
        let count = self.random.pick(&[1, 2, 2, 2, 2, 3, 3, 3, 4, 6]);
        let acts_early = strong && (!weak || self.random.chance(50));
        let restarts = self.random.pick(&[20, 50, 80, 100]);
        let mut machine = Machine { on_arrows, has_action: false, acts_early, early: vec![false; count], restarts };
        machine.early[0] = true;
        let mut states = Vec::new();
        for state in 0..count {
            let remember = |g: &mut Self, machine: &Machine| {
                if !machine.early[state] {
                    g.update(&in_states, |var| var.has_last = true);
                }
            };
            let unless = self.nested(None, |g| {
                remember(g, &machine);
                if strong { g.transitions(&mut machine, state, true) } else { String::new() }
            });
            let rest = self.nested(None, |g| {
                remember(g, &machine);
                g.update(&machine.on_arrows, |var| var.ready = acts_early);
                let defined = g.share(&in_states, state == 0, true);
                let sections = g.sections(&defined, true, &[]);
                let until = if weak { g.transitions(&mut machine, state, false) } else { String::new() };
                format!("{}\n{until}", g.bare(&sections))
            });
            let is_final = !self.swan && state > 0 && self.random.chance(50);
            let (initial, last) = (if state == 0 { "initial " } else { "" }, if is_final { "final " } else { "" });
            states.push(format!("{initial}{last}state S{state}{}\n{unless}{rest}", self.spell("", " :")));
        }
        self.random.shuffle(&mut states);
        let name = if self.random.chance(30) && !self.in_expression {
            format!(" {}M{}", self.spell("", "$"), self.number())
        } else {
            String::new()
        };
        self.statement(&format!("automaton{name}\n{}{}", states.concat(), self.spell("returns ..", "")))
    }

    fn transitions(&mut self, machine: &mut Machine, state: usize, is_strong: bool) -> String {
        let mut lines = String::new();
        for _ in 0..self.random.pick(&[usize::from(state == 0), 1, 1, 1, 2, 2, 3]) {
            let line = format!("  if {} {};\n", self.guard(), self.arrow(machine, state, is_strong, 0));
            lines += &self.optional(&line, "");
        }
        if !self.swan && !is_strong && self.random.chance(20) {
            let line = format!("  synchro {};\n", self.arrow(machine, state, false, 1));
            lines += &self.optional(&line, "");
        }
        if lines.is_empty() {
            return lines;
        }
        self.optional(&format!("{}\n{lines}", if is_strong { "unless" } else { "until" }), "")
    }

    fn guard(&mut self) -> String {
        let depth = self.random.pick(&[0, 0, 1, 2]);
        format!("({})", self.expr(&Ty::Bool, Place::new(None, depth, true)))
    }

    /// What follows a guard: perhaps an action, then a target or a fork.
    fn arrow(&mut self, machine: &mut Machine, state: usize, is_strong: bool, forks: usize) -> String {
        let forks_here = forks < 2 && self.random.chance(15);
        // A flow is defined once on the way to a target, so only the last arrow does it.
        let defines = !forks_here && !machine.on_arrows.is_empty() && (is_strong || !machine.acts_early);
        let mut action = String::new();
        if defines && (!machine.has_action || self.random.chance(60)) || self.random.chance(15) {
            action = self.nested(None, |g| {
                let defined = if defines { machine.on_arrows.clone() } else { Vec::new() };
                format!("{}{} ", g.spell("do ", ""), g.scope(&defined, true))
            });
            action = self.optional(&action, "");
            machine.has_action |= defines;
        }
        if !forks_here {
            let count = machine.early.len();
            let target = if self.random.chance(60) { (state + 1) % count } else { self.random.below(count) };
            machine.early[target] |= is_strong && state == 0;
            return format!(
                "{action}{} S{target}",
                if self.random.chance(machine.restarts) { "restart" } else { "resume" }
            );
        }
        self.nested(None, |g| {
            let mut text = action;
            for keyword in ["if", "elsif", "elsif"].into_iter().take(g.random.between(1, 3)) {
                text += &format!("{keyword} {} {} ", g.guard(), g.arrow(machine, state, is_strong, forks + 1));
            }
            if g.random.chance(50) {
                text += &format!("else {} ", g.arrow(machine, state, is_strong, forks + 1));
            }
            text + "end"
        })
    }
}
