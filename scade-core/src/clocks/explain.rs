//! The wording of clock errors. A clock is printed as the `when` that would declare it.

use super::checker::{Checker, Crossing};
use super::{Carrier, Clock, ClockId, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Apply, Callee, CalleeKind, ExprId, ExprKind, Role, Sample, ScopeId, ScopeKind, Type, Var, VarId};
use crate::source::Span;

/// What a message calls a scope.
fn place(kind: ScopeKind) -> &'static str {
    match kind {
        ScopeKind::Top => "operator",
        ScopeKind::Branch(..) => "branch",
        ScopeKind::State(..) => "state",
        ScopeKind::Unless(..) | ScopeKind::Until(..) | ScopeKind::Fork(_) | ScopeKind::Action(_) => "transition",
        ScopeKind::Anonymous(_) => "body",
    }
}

impl Checker<'_> {
    fn name(&self, var: VarId) -> &str {
        &self.body.vars[var].name.text
    }

    fn span(&self, id: ExprId) -> Span {
        self.body.exprs[id].span
    }

    /// A flow's name, or `other` if it has none.
    fn subject(&self, id: ExprId, other: &str) -> String {
        match self.body.exprs[id].kind {
            ExprKind::Var(var) => format!("`{}`", self.name(var)),
            ExprKind::Last(var) => format!("`last '{}`", self.name(var)),
            ExprKind::Constant(id) => format!("`{}`", self.program.constants[id].decl.name.text),
            ExprKind::Sensor(id) => format!("`{}`", self.program.sensors[id].decl.name.text),
            ExprKind::Output(apply, _) => {
                format!("the result of {}", self.body.applies[apply].callee.title(self.program))
            }
            _ => other.to_owned(),
        }
    }

    /// One step of sampling, as in `when not h`.
    fn when(&self, carrier: Carrier, case: u32) -> String {
        let (name, ty) = match carrier {
            Carrier::Var(var) => (self.name(var), &self.body.vars[var].ty),
            Carrier::Expr(id) => ("<unnamed clock>", &self.body.exprs[id].ty),
        };
        let cases = if let Type::Enum(id) = ty { self.program.cases(*id) } else { &[] };
        match cases.get(case as usize) {
            Some(case) => format!("when ({name} match {})", case.name.text),
            None if case == 0 => format!("when {name}"),
            None => format!("when not {name}"),
        }
    }

    fn show(&self, clock: ClockId) -> String {
        match self.clocks[clock] {
            Clock::Base => "the base clock".to_owned(),
            Clock::On(_, carrier, case) => format!("the clock `{}`", self.when(carrier, case)),
        }
    }

    /// How to bring the flow `id` from the clock `from` to the clock `to`.
    fn conversion(&self, id: ExprId, from: ClockId, to: ClockId) -> String {
        if !self.covers(from, to) {
            let name = match self.clocks[from] {
                Clock::On(_, Carrier::Var(var), _) => self.name(var),
                _ => {
                    return "give the clock that the operator returns a name, in a variable declared `clock`"
                        .to_owned();
                }
            };
            let subject = self.subject(id, "the sampled flow");
            return format!("use `merge` on `{name}` to give {subject} a value in the cycles where it is absent");
        }
        let (mut steps, mut clock) = (Vec::new(), to);
        while let (Clock::On(parent, carrier, case), true) = (self.clocks[clock], clock != from) {
            steps.push(self.when(carrier, case));
            clock = parent;
        }
        steps.reverse();
        let steps = steps.join(" ");
        if self.is_static[id] || matches!(self.body.exprs[id].kind, ExprKind::Sensor(_)) {
            return format!(
                "literals, constants and sensors are on the clock of their scope: add `{steps}` to this one"
            );
        }
        format!("sample {} with `{steps}`", self.subject(id, "the faster flow"))
    }

    pub fn report_operands(&mut self, first: (ExprId, ClockId), second: (ExprId, ClockId)) {
        // Sampling the faster flow is the smaller change, so the error is about that one.
        let (wrong, other) = if self.covers(first.1, second.1) { (first, second) } else { (second, first) };
        let (this, that) =
            (self.subject(wrong.0, "this flow"), self.subject(other.0, "a flow that it is combined with"));
        let message = format!("{this} is on {}, but {that} is on {}", self.show(wrong.1), self.show(other.1));
        let error = Diagnostic::new(codes::OPERANDS, self.span(wrong.0), message)
            .related(self.span(other.0), format!("this is on {}", self.show(other.1)));
        self.errors.push(error.help(self.conversion(wrong.0, wrong.1, other.1)));
    }

    pub fn report_definition(&mut self, var: VarId, expected: ClockId, value: ExprId, found: ClockId, what: &str) {
        let name = self.name(var);
        let message =
            format!("{what} of `{name}` is on {}, but `{name}` is on {}", self.show(found), self.show(expected));
        let mut help = self.conversion(value, found, expected);
        if let Clock::On(_, carrier @ Carrier::Var(clock), case) = self.clocks[found]
            && self.body.vars[clock].scope == self.body.vars[var].scope
        {
            help = format!("declare `{name}` with `{}`, or {help}", self.when(carrier, case));
        }
        let error = Diagnostic::new(codes::DEFINITION, self.span(value), message)
            .related(self.body.vars[var].name.span, format!("`{name}` is declared here"));
        self.errors.push(error.help(help));
    }

    pub fn report_unusable_clock(&mut self, var: VarId, scope: ScopeId, span: Span) {
        let (declared, name) = (&self.body.vars[var], self.name(var));
        let error = if declared.is_clock {
            let place = place(self.body.scopes[scope].kind);
            Diagnostic::new(codes::OUTER_CLOCK, span, format!("`{name}` is not a clock inside this {place}"))
                .related(declared.name.span, "it is a clock only in the scope that declares it")
                .help(format!("declare a clock inside the {place}, define it as `{name}`, and use that one"))
        } else {
            let help = match declared.role {
                Role::Emitted => "define a variable declared `clock` from it, and use that one".to_owned(),
                _ => format!("declare it as `clock {name}`"),
            };
            Diagnostic::new(
                codes::NOT_A_CLOCK,
                span,
                format!("`{name}` is used as a clock, but is not declared as one"),
            )
            .related(declared.name.span, "it is declared here")
            .help(help)
        };
        // The uses that have one cure get one error.
        if !self.is_trial && self.refused_clocks.insert((var, if declared.is_clock { scope } else { declared.scope })) {
            self.errors.push(error);
        }
    }

    pub fn report_sampling(&mut self, value: ExprId, found: ClockId, sample: Sample, expected: ClockId) {
        let (subject, name) = (self.subject(value, "this flow"), self.name(sample.var));
        let message = format!(
            "{subject} is on {}, but `{name}`, which samples it, is on {}",
            self.show(found),
            self.show(expected)
        );
        let error = Diagnostic::new(codes::SAMPLING, self.span(value), message)
            .related(sample.span, "a flow and the clock that samples it must be present together");
        self.errors.push(error.help(self.conversion(value, found, expected)));
    }

    pub fn report_merge(&mut self, branch: ExprId, found: ClockId, expected: ClockId) {
        let message =
            format!("this branch of `merge` is on {}, but must be on {}", self.show(found), self.show(expected));
        let help = match (self.clocks[found], self.clocks[expected]) {
            (Clock::On(_, a, _), Clock::On(_, b, _)) if a == b => {
                "put the branches in order: `true` before `false`, and enumerators as they are declared".to_owned()
            }
            _ => self.conversion(branch, found, expected),
        };
        self.errors.push(Diagnostic::new(codes::MERGE, self.span(branch), message).help(help));
    }

    pub fn report_absent(&mut self, read: &Crossing, entrance: ScopeId, runs: ClockId) {
        let scope = &self.body.scopes[entrance];
        let place = place(scope.kind);
        let subject = read.var.map_or("this flow".to_owned(), |var| format!("`{}`", self.name(var)));
        let message = format!(
            "{subject} is on {}, so it may be absent in this {place}, which runs on {}",
            self.show(read.clock),
            self.show(runs)
        );
        let mut error = Diagnostic::new(codes::ABSENT, read.span, message);
        if let Some(var) = read.var {
            error = error.related(self.body.vars[var].name.span, "it is declared here");
        }
        self.errors.push(error.help(format!("outside the {place}, use `merge` to give it a value in every cycle")));
    }

    pub fn report_block_rate(&mut self, var: VarId, declared: ClockId, runs: ClockId, (span, owner): (Span, &str)) {
        let name = self.name(var);
        let message =
            format!("`{name}` is on {}, but this {owner} gives it a value on {}", self.show(declared), self.show(runs));
        let error = Diagnostic::new(codes::BLOCK_RATE, span, message)
            .related(self.body.vars[var].name.span, format!("`{name}` is declared here"))
            .help(format!(
                "use a local on the {owner}'s clock here, and define `{name}` from it with `when` or `merge`"
            ));
        self.errors.push(error);
    }

    pub fn report_argument(&mut self, apply: &Apply, input: &Var, arg: ExprId, found: ClockId, expected: ClockId) {
        let (subject, callee) = (self.subject(arg, "this argument"), apply.callee.title(self.program));
        let message = format!("{subject} is on {}, but {callee} needs it on {}", self.show(found), self.show(expected));
        let error = Diagnostic::new(codes::ARGUMENT, self.span(arg), message)
            .related(input.name.span, format!("the input `{}` is declared on a clock", input.name.text));
        self.errors.push(error.help(self.conversion(arg, found, expected)));
    }

    pub fn report_several_rates(&mut self, form: &Callee, cause: Span, note: String) {
        let verb = if matches!(form.kind, CalleeKind::Iterate(..)) { "iterated" } else { "activated" };
        let message =
            format!("{} cannot be {verb}: its inputs and outputs are not all on one clock", form.title(self.program));
        let error = Diagnostic::new(codes::SEVERAL_RATES, form.span, message)
            .related(cause, note)
            .help("wrap it in an operator that does the `when` and `merge` inside, and has none in its signature");
        self.errors.push(error);
    }

    pub fn report_inner_restart(&mut self, condition: ExprId, found: ClockId, runs: ClockId) {
        let message =
            format!("this condition is on {}, but the application runs on {}", self.show(found), self.show(runs));
        let error = Diagnostic::new(codes::OPERANDS, self.span(condition), message);
        self.errors.push(error.help(self.conversion(condition, found, runs)));
    }

    pub fn report_condition(&mut self, condition: ExprId, found: ClockId, what: &str) {
        let message = format!("{what} must be on the base clock, but this one is on {}", self.show(found));
        let error = Diagnostic::new(codes::CONDITION, self.span(condition), message);
        self.errors.push(error.help(self.conversion(condition, found, ClockId::BASE)));
    }

    pub fn report_circular(&mut self, var: VarId, sample: Sample) {
        let name = self.name(var);
        let through = if sample.var == var { String::new() } else { format!(", through `{}`", self.name(sample.var)) };
        let error = Diagnostic::new(codes::DECLARATION, sample.span, format!("`{name}` is sampled on itself{through}"));
        self.errors.push(error.help(format!("declare `{name}` on its own, without this `when`")));
    }

    pub fn report_hidden_clock(&mut self, var: VarId, sample: Sample) {
        let (name, clock) = (self.name(var), self.name(sample.var));
        let (role, cure) = match self.body.vars[var].role {
            Role::Input => ("input", "an input"),
            _ => ("output", "an input or an output"),
        };
        let message = format!("the {role} `{name}` is on the clock `{clock}`, which is not {cure}");
        let error = Diagnostic::new(codes::DECLARATION, sample.span, message);
        self.errors.push(error.help(format!("make `{clock}` {cure}, so that a caller knows when `{name}` is present")));
    }
}
