//! Errors and warnings, as data. The macro and the command each render them their own way.

use std::fmt;

use crate::source::Span;

/// The analysis that a diagnostic comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    /// The text is not in the grammar.
    Syntax,
    /// A name is unknown, repeated or misused.
    Namespace,
    /// Types or sizes disagree.
    Type,
    /// Flows of different rates meet.
    Clock,
    /// A flow needs itself within a cycle.
    Causality,
    /// An undefined first value is used.
    Initialization,
    /// The input is past a stated limit.
    Limit,
    /// Legal, but probably a mistake.
    Warning,
}

impl Class {
    /// The letter that starts the codes of this class, and the class's name.
    pub fn spelling(self) -> (char, &'static str) {
        match self {
            Class::Syntax => ('S', "syntax"),
            Class::Namespace => ('N', "namespace"),
            Class::Type => ('T', "type"),
            Class::Clock => ('K', "clock"),
            Class::Causality => ('C', "causality"),
            Class::Initialization => ('I', "initialization"),
            Class::Limit => ('L', "limit"),
            Class::Warning => ('W', "warning"),
        }
    }
}

/// A stable code such as `C001`. Each stage lists its own in a `codes` module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Code(pub Class, pub u16);

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{:03}", self.0.spelling().0, self.1)
    }
}

/// One error or warning.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    /// Its code.
    pub code: Code,
    /// The offending tokens.
    pub span: Span,
    /// What is wrong, in one line and in the user's names.
    pub message: String,
    /// Other places that take part, in reading order: the other side, the steps of a cycle.
    pub related: Vec<(Span, String)>,
    /// How to mend it.
    pub help: Option<String>,
}

impl Diagnostic {
    /// A diagnostic with no related place and no help yet.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Diagnostic { code, span, message: message.into(), related: Vec::new(), help: None }
    }

    /// Adds a related place.
    pub fn related(mut self, span: Span, note: impl Into<String>) -> Self {
        self.related.push((span, note.into()));
        self
    }

    /// Says how to mend the mistake.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Whether it stops compilation.
    pub fn is_error(&self) -> bool {
        self.code.0 != Class::Warning
    }

    /// The first line: class, code and message.
    pub fn headline(&self) -> String {
        let error = if self.is_error() { " error" } else { "" };
        format!("{}{error} [{}]: {}", self.code.0.spelling().1, self.code, self.message)
    }
}

/// The one sink that every stage reports to.
#[derive(Debug, Default)]
pub struct Diagnostics {
    reported: Vec<Diagnostic>,
    errors: usize,
}

impl Diagnostics {
    /// Records a diagnostic.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.errors += usize::from(diagnostic.is_error());
        self.reported.push(diagnostic);
    }

    /// How many errors have been reported so far.
    pub fn errors(&self) -> usize {
        self.errors
    }

    /// Everything reported, by class and then by place, without repeats.
    pub fn into_sorted(mut self) -> Vec<Diagnostic> {
        self.reported.sort_by_key(|diagnostic| (diagnostic.code.0, diagnostic.span.start));
        self.reported.dedup();
        self.reported
    }
}
