//! Finds what a name or a path stands for, and explains when it stands for nothing or the wrong thing.

use super::globals::{Entry, Symbol};
use super::locals::Meaning;
use super::suggest::{closest, habit};
use super::{Resolver, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{PackageId, Role};
use crate::source::{Name, Span};
use crate::syntax::tree::Path;

/// Each search for a similar name reads every name in scope, so only this many are made.
const SEARCHES: usize = 100;

/// The kind of thing that a place in the text calls for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Value,
    Variable,
    Signal,
    Type,
    Operator,
    Case,
}

impl Wanted {
    fn noun(self) -> &'static str {
        match self {
            Wanted::Value => "flow or constant",
            Wanted::Variable => "variable",
            Wanted::Signal => "signal",
            Wanted::Type => "type",
            Wanted::Operator => "operator",
            Wanted::Case => "enumerator",
        }
    }
}

impl<'t> Resolver<'t, '_> {
    /// What `path` means here, if that is the kind of thing `wanted`. Anything else is reported.
    pub(super) fn find(&mut self, path: &'t Path, wanted: Wanted) -> Option<Meaning> {
        if path.prefix.is_empty() {
            return self.find_name(&path.name, wanted);
        }
        let package = if self.is_swan() { self.find_module(&path.prefix) } else { self.find_package(&path.prefix) }?;
        let name = &path.name;
        let Some(&entry) = self.globals.spaces[package].declared.get(&*name.text) else {
            self.unknown_member(name, package, wanted);
            return None;
        };
        if !entry.public && !self.is_inside(package) {
            self.private(name, entry.span, package);
        }
        if package != self.site.package && self.is_swan() {
            self.uses.add_module(self.site.package, package, path.span());
        }
        self.accept(name, meaning_of(entry), entry.span, wanted)
    }

    /// As [`Self::find`], for a name without a path.
    pub(super) fn find_name(&mut self, name: &'t Name, wanted: Wanted) -> Option<Meaning> {
        let Some((meaning, span)) = self.peek(&name.text, wanted) else {
            self.unknown(name, wanted);
            return None;
        };
        if self.site.in_interface && matches!(meaning, Meaning::Global(_)) {
            let declared = &self.globals.spaces[self.site.package].declared;
            if declared.get(&*name.text).is_some_and(|entry| !entry.public) {
                self.private(name, span, self.site.package);
            }
        }
        self.accept(name, meaning, span, wanted)
    }

    /// The innermost meaning of a name and where it is declared, with no report.
    pub(super) fn peek(&self, text: &str, wanted: Wanted) -> Option<(Meaning, Span)> {
        // In Swan, a flow does not hide a type or an operator.
        if !(self.is_swan() && matches!(wanted, Wanted::Type | Wanted::Operator))
            && let Some(binding) = self.frame.names.get(text)
        {
            return Some((binding.meaning, binding.span));
        }
        self.global(text).map(|entry| (meaning_of(entry), entry.span))
    }

    pub(super) fn global(&self, text: &str) -> Option<Entry> {
        let mut package = self.site.package;
        loop {
            let space = &self.globals.spaces[package];
            if let Some(entry) = space.declared.get(text).or_else(|| space.opened.get(text)) {
                return Some(*entry);
            }
            package = self.seen_around(package)?;
        }
    }

    /// The next package outward whose names are visible. Neither a module nor `Std` sees the model around it.
    fn seen_around(&self, package: PackageId) -> Option<PackageId> {
        let parent = self.model.packages[package].decl.package;
        let leaves_std = self.model.packages[package].standard && parent == PackageId::TOP;
        (package != PackageId::TOP && !self.is_swan() && !leaves_std).then_some(parent)
    }

    fn visible_packages(&self) -> impl Iterator<Item = PackageId> {
        std::iter::successors(Some(self.site.package), |&package| self.seen_around(package))
    }

    fn is_inside(&self, package: PackageId) -> bool {
        self.enclosing(self.site.package).any(|around| around == package)
    }

    /// The package that a Scade path names: its first name is sought outward, the others inward.
    pub(super) fn find_package<'n>(&mut self, path: impl IntoIterator<Item = &'n Name>) -> Option<PackageId> {
        let mut path = path.into_iter();
        let first = path.next()?;
        let spaces = &self.globals.spaces;
        let found = self.enclosing(self.site.package).find_map(|id| spaces[id].children.get(&*first.text));
        if let Some(&start) = found {
            return self.descend(start, path);
        }
        let known = self.enclosing(self.site.package).flat_map(|id| spaces[id].children.keys().cloned()).collect();
        let error = self.unknown_package(first, "", known)?;
        self.report(error);
        None
    }

    /// The package that `path` names inside `package`.
    pub(super) fn descend<'n>(
        &mut self,
        mut package: PackageId,
        path: impl IntoIterator<Item = &'n Name>,
    ) -> Option<PackageId> {
        for name in path {
            let children = &self.globals.spaces[package].children;
            let Some(&child) = children.get(&*name.text) else {
                let place = if package == PackageId::TOP { String::new() } else { format!(" {}", self.place(package)) };
                let error = self.unknown_package(name, &place, children.keys().cloned().collect())?;
                self.report(error);
                return None;
            };
            let decl = &self.model.packages[child].decl;
            if !decl.public && !self.is_inside(package) {
                self.private(name, decl.name.span, package);
            }
            package = child;
        }
        Some(package)
    }

    /// The error for a package that is not among those `known`, unless a syntax error may have hidden it.
    pub(super) fn unknown_package(&mut self, name: &Name, place: &str, known: Vec<String>) -> Option<Diagnostic> {
        if self.tree.incomplete {
            return None;
        }
        let (text, noun) = (&*name.text, if self.is_swan() { "module" } else { "package" });
        let searches = self.may_search();
        let packages = &self.model.packages;
        let elsewhere = || packages.ids().skip(1).find(|&id| packages[id].decl.name.text == name.text);
        let help = if let Some(package) = searches.then(elsewhere).flatten() {
            format!("write its whole path, `{}`", self.package_path(package))
        } else if let Some(Entry { symbol: Some(Symbol::Type(_)), .. }) = self.global(text) {
            format!("`{text}` is a type: an enumerator is written alone, without `{text}::`")
        } else if let Some(similar) = searches.then(|| closest(text, known.iter().map(String::as_str))).flatten() {
            format!("did you mean `{similar}`?")
        } else {
            format!("declare this {noun}, or add the file that does to the model")
        };
        Some(Diagnostic::new(codes::UNKNOWN_PACKAGE, name.span, format!("unknown {noun} `{text}`{place}")).help(help))
    }

    fn private(&mut self, name: &Name, declared: Span, package: PackageId) {
        let (text, package) = (&name.text, self.package_path(package));
        let (message, help) = match self.is_swan() {
            true => (format!("`{text}` is not in the interface of `{package}`"), "declare it in the `.swani` file"),
            false => (format!("`{text}` is private to `{package}`"), "remove `private` from its declaration"),
        };
        self.report(Diagnostic::new(codes::PRIVATE, name.span, message).related(declared, "declared here").help(help));
    }

    fn fits(&self, meaning: Meaning, wanted: Wanted) -> bool {
        match meaning {
            Meaning::Local(_) | Meaning::Capture(_) => matches!(wanted, Wanted::Value | Wanted::Variable),
            Meaning::Signal(_) => matches!(wanted, Wanted::Signal),
            Meaning::Size(_) | Meaning::Global(Symbol::Sensor(_)) => matches!(wanted, Wanted::Value),
            // The type checker explains why a constant is no pattern.
            Meaning::Global(Symbol::Constant(_) | Symbol::Case(..)) => matches!(wanted, Wanted::Value | Wanted::Case),
            Meaning::Global(Symbol::Type(_) | Symbol::Group(_)) => matches!(wanted, Wanted::Type),
            Meaning::Global(Symbol::Operator(_)) => matches!(wanted, Wanted::Operator),
            Meaning::Contract | Meaning::Ambiguous => false,
        }
    }

    fn accept(&mut self, name: &Name, meaning: Meaning, declared: Span, wanted: Wanted) -> Option<Meaning> {
        if self.fits(meaning, wanted) {
            if let Meaning::Global(symbol) = meaning {
                self.uses.add(symbol, name.span);
            }
            return Some(meaning);
        }
        if !matches!(meaning, Meaning::Ambiguous) {
            self.wrong_kind(name, meaning, declared, wanted);
        }
        None
    }

    /// What a name is, with its article.
    pub(super) fn describe(&self, meaning: Meaning) -> &'static str {
        match meaning {
            Meaning::Local(local) if self.frame.body.locals[local].role == Role::Input => "an input",
            Meaning::Local(local) if self.frame.facts[local].is_output => "an output",
            Meaning::Local(_) => "a variable",
            Meaning::Capture(_) => "captured by a pattern",
            Meaning::Signal(_) => "a signal",
            Meaning::Size(_) => "a size parameter",
            Meaning::Contract => "the name of a contract",
            Meaning::Ambiguous => "declared twice",
            Meaning::Global(Symbol::Type(_)) => "a type",
            Meaning::Global(Symbol::Group(_)) => "a group",
            Meaning::Global(Symbol::Constant(_)) => "a constant",
            Meaning::Global(Symbol::Sensor(_)) => "a sensor",
            Meaning::Global(Symbol::Operator(_)) => "an operator",
            Meaning::Global(Symbol::Case(..)) => "an enumerator",
        }
    }

    fn wrong_kind(&mut self, name: &Name, meaning: Meaning, declared: Span, wanted: Wanted) {
        let (text, noun) = (&*name.text, wanted.noun());
        let article = if noun.starts_with(['e', 'o']) { "an" } else { "a" };
        let hidden = self.global(text).filter(|&entry| self.fits(meaning_of(entry), wanted));
        let help = match (meaning, wanted) {
            _ if hidden.is_some() => format!("this declaration hides the global `{text}`: rename one of the two"),
            (Meaning::Signal(_), Wanted::Value) => format!("write `'{text}` to test whether it is present"),
            (Meaning::Signal(_), _) => {
                format!("a signal is only emitted, with `emit '{text}`, and tested, as `'{text}`")
            }
            (Meaning::Local(_), Wanted::Signal) => {
                format!("write `{text}` without a quote to read it, or declare it with `sig` to emit it")
            }
            (Meaning::Global(Symbol::Operator(_)), Wanted::Value) => format!("call it, as in `{text}(..)`"),
            (Meaning::Global(Symbol::Type(_)), Wanted::Operator) => {
                format!("a cast is written `(x {} {text})`", if self.is_swan() { ":>" } else { ":" })
            }
            (_, Wanted::Variable) => "name an input, an output or a local, declared with `var`".to_owned(),
            _ => format!("name {article} {noun} here"),
        };
        let message = format!("`{text}` is {}, not {article} {noun}", self.describe(meaning));
        let error = Diagnostic::new(codes::WRONG_KIND, name.span, message);
        self.report(error.related(declared, "declared here").help(help));
    }

    pub(super) fn may_search(&mut self) -> bool {
        self.searches += 1;
        self.searches <= SEARCHES
    }

    fn unknown_member(&mut self, name: &Name, package: PackageId, wanted: Wanted) {
        if self.tree.incomplete {
            return;
        }
        let searches = self.may_search();
        let (text, space) = (&*name.text, &self.globals.spaces[package]);
        let fitting = space.declared.iter().filter(|(_, entry)| entry.public && self.fits(meaning_of(**entry), wanted));
        let help = if let Some(similar) = searches.then(|| closest(text, fitting.map(|(text, _)| *text))).flatten() {
            format!("did you mean `{similar}`?")
        } else if let Some(path) = searches.then(|| self.declared_elsewhere(text, wanted)).flatten() {
            format!("did you mean `{path}`?")
        } else {
            "check the spelling, or declare it there".to_owned()
        };
        let message = format!("unknown {} `{text}` {}", wanted.noun(), self.place(package));
        self.report(Diagnostic::new(codes::UNKNOWN_NAME, name.span, message).help(help));
    }

    /// The path of a declaration named `text` in any package.
    fn declared_elsewhere(&self, text: &str, wanted: Wanted) -> Option<String> {
        let declares = |&id: &PackageId| {
            self.globals.spaces[id].declared.get(text).is_some_and(|&entry| self.fits(meaning_of(entry), wanted))
        };
        let package = self.globals.spaces.ids().skip(1).find(declares)?;
        Some(format!("{}::{text}", self.package_path(package)))
    }

    fn similar(&self, text: &str, wanted: Wanted) -> Option<&'t str> {
        let spaces = self.visible_packages().map(|id| &self.globals.spaces[id]);
        let globals = spaces.flat_map(|space| space.declared.iter().chain(&space.opened));
        let all = globals.map(|(&text, &entry)| (text, meaning_of(entry))).chain(self.frame.names.visible());
        let fitting = all.filter(|&(_, meaning)| self.fits(meaning, wanted)).map(|(text, _)| text);
        let predefined = if wanted == Wanted::Type { &super::declarations::PREDEFINED[..] } else { &[] };
        closest(text, fitting.chain(predefined.iter().map(|(text, _)| *text)))
    }

    fn unknown(&mut self, name: &'t Name, wanted: Wanted) {
        let (text, local) = (&*name.text, matches!(wanted, Wanted::Variable | Wanted::Signal));
        let in_doubt = self.tree.incomplete || self.visible_packages().any(|id| self.globals.spaces[id].opens_unknown);
        if in_doubt && !local {
            return;
        }
        let searches = self.may_search();
        let help = if let Some(hint) = habit(text, wanted, self.site.dialect) {
            hint
        } else if let Some(path) = searches.then(|| self.declared_elsewhere(text, wanted)).flatten() {
            format!("did you mean `{path}`?")
        } else if let Some(similar) = searches.then(|| self.similar(text, wanted)).flatten() {
            self.guess(similar, wanted);
            format!("did you mean `{similar}`?")
        } else {
            match wanted {
                Wanted::Variable => format!("declare it as an output, or as a local with `var {text}: ..;`"),
                Wanted::Signal => format!("declare it with `sig {text};`"),
                Wanted::Operator if !self.is_swan() => {
                    "declare it, with `imported` if it is written in Rust".to_owned()
                }
                _ => "check the spelling, or declare it".to_owned(),
            }
        };
        let error = Diagnostic::new(codes::UNKNOWN_NAME, name.span, format!("unknown {} `{text}`", wanted.noun()));
        self.frame.unknown.push((text, error.help(help)));
    }

    /// Notes what a misspelt name probably meant, so that the lack of that causes no second error.
    fn guess(&mut self, similar: &str, wanted: Wanted) {
        match self.peek(similar, wanted) {
            Some((Meaning::Local(local), _)) => self.frame.guess = Some(local),
            Some((Meaning::Global(Symbol::Operator(operator)), _)) => self.uses.maybe_called.push(operator),
            _ => {}
        }
    }
}

fn meaning_of(entry: Entry) -> Meaning {
    entry.symbol.map_or(Meaning::Ambiguous, Meaning::Global)
}
