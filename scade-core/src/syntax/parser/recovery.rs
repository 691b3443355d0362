//! Reporting a syntax error, and finding the place to go on from.
//!
//! An error is reported only if some token has been read since the last one, so that the rules
//! around a broken construct do not complain about it again.

use super::{Parsed, Parser, Stop};
use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::token::{Tok, Token};

/// What errors have done to the parse.
#[derive(Default)]
pub(super) struct Trouble {
    /// Whether the current declaration has lost some of its text.
    pub damaged: bool,
    /// Whether the current declaration is given up, so that no list inside it recovers.
    pub abandoned: bool,
    /// The position of the last error, or of the last recovery.
    quiet_at: Option<usize>,
    /// The keywords that have been reported as names. Their later uses are not.
    misused: Vec<Tok>,
    /// For each bracket, the position of its partner. Made at the first error.
    partners: Vec<usize>,
}

impl Parser<'_> {
    /// Reports an error after which the tree is still what the user meant.
    pub(super) fn mend(&mut self, error: Diagnostic) {
        self.reporter.report(error);
    }

    /// Reports an error after which the rule goes on, but the declaration is not to be checked.
    pub(super) fn refuse(&mut self, error: Diagnostic) {
        self.trouble.damaged = true;
        self.reporter.report(error);
    }

    /// Reports an error that stops the rule.
    pub(super) fn fail(&mut self, error: Diagnostic) -> Stop {
        let known = self.is(Tok::Reported) || self.trouble.misused.contains(&self.tok);
        if !known && self.trouble.quiet_at != Some(self.at) {
            self.reporter.report(error);
        }
        (self.trouble.damaged, self.trouble.quiet_at) = (true, Some(self.at));
        Stop
    }

    /// Reports an error that stops the whole declaration.
    pub(super) fn abandon(&mut self, error: Diagnostic) -> Stop {
        self.trouble.abandoned = true;
        self.fail(error)
    }

    fn found(&self) -> String {
        match self.tok {
            Tok::Eof => Tok::Eof.describe(),
            kind if kind.is_keyword() => format!("the keyword `{}`", self.text()),
            _ => format!("`{}`", self.text().chars().take(40).flat_map(printable).collect::<String>()),
        }
    }

    /// Fails because the current token is not what the grammar wants, with a hint if one fits.
    pub(super) fn unexpected(&mut self, wanted: &str, help: &str) -> Stop {
        let error = self.habit().unwrap_or_else(|| {
            let message = format!("expected {wanted}, found {}", self.found());
            Diagnostic::new(codes::UNEXPECTED, self.span, message).help(help)
        });
        self.fail(error)
    }

    pub(super) fn missing(&mut self, kind: Tok) -> Stop {
        let help = self.form_with(kind).map_or_else(|| format!("write {} here", kind.describe()), str::to_owned);
        self.unexpected(&kind.describe(), &help)
    }

    pub(super) fn unclosed(&mut self, kind: Tok, opening: Span) -> Stop {
        let error = self.habit().unwrap_or_else(|| {
            let (opener, closer) = (self.input.slice(opening), kind.describe());
            let help = match self.tok {
                Tok::Ident | Tok::Number if !kind.is_keyword() => "put a `,` or an operator before this, or".to_owned(),
                _ => "check what comes before, or".to_owned(),
            };
            Diagnostic::new(codes::UNCLOSED, self.span, format!("expected {closer}, found {}", self.found()))
                .related(opening, format!("this `{opener}` is not closed"))
                .help(format!("{help} add the {closer}"))
        });
        self.fail(error)
    }

    /// Reads the `;` that ends an item. One that is plainly forgotten is reported and supposed.
    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        if self.eat(Tok::Semicolon) {
            return Ok(());
        }
        let gap = Span { start: self.previous.end, end: self.span.start.max(self.previous.end) };
        let next_item = match self.tok {
            Tok::Ident | Tok::Underscore => {
                matches!(self.peek(1), Tok::Eq | Tok::Colon | Tok::Comma) && self.input.slice(gap).contains('\n')
            }
            Tok::Eof | Tok::CloseBrace | Tok::End | Tok::Else | Tok::Bar | Tok::Returns | Tok::Let => true,
            Tok::Emit | Tok::Assume | Tok::Guarantee | Tok::Assert | Tok::Automaton | Tok::Activate | Tok::If => true,
            kind => ends_list(kind) || kind.starts_declaration(),
        };
        if !next_item || self.trouble.quiet_at == Some(self.at) || self.habit().is_some() {
            return Err(self.unexpected("`;`", "end the item with `;`, or put an operator before this"));
        }
        self.forgotten_semicolon();
        Ok(())
    }

    pub(super) fn forgotten_semicolon(&mut self) {
        let last = self.input.slice(self.previous);
        let message = format!("expected `;` after `{last}`, found {}", self.found());
        let help = if last == ";" {
            "a block ends with a `;` of its own, after that of its last equation"
        } else {
            "add a `;` after it"
        };
        self.mend(Diagnostic::new(codes::MISSING_SEMICOLON, self.previous, message).help(help));
        self.trouble.quiet_at = Some(self.at);
    }

    /// Stands in for a name when the current token is none.
    pub(super) fn reserved_name(&mut self) -> Parsed<Name> {
        use Tok::*;
        let declared = matches!(self.peek(1), Colon | Comma | Eq | OpenParen | CloseBrace);
        if !self.tok.is_keyword() || !declared || self.is(Returns) {
            return Err(self.missing(Ident));
        }
        if !self.trouble.misused.contains(&self.tok) {
            self.trouble.misused.push(self.tok);
            let word = self.text();
            let error = Diagnostic::new(codes::RESERVED_WORD, self.span, format!("`{word}` is a keyword, not a name"));
            self.mend(error.help(format!("choose another name, such as `{word}_`")));
        }
        Ok(self.take_name(0))
    }

    /// Reads one item of a list. After an error, skips to the next item; fails if that cannot be found.
    pub(super) fn recovering(&mut self, item: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let first = self.at;
        if item(self).is_ok() { Ok(()) } else { self.skip_item(first) }
    }

    fn skip_item(&mut self, first: usize) -> Parsed<()> {
        if self.trouble.abandoned {
            return Err(Stop);
        }
        let (mut at, mut blocks) = (first, 0);
        loop {
            let (kind, past) = (self.tokens[at].kind, at >= self.at && at > first);
            match kind {
                // Nothing marks the end of these, so only the bracket around them is a safe place.
                Tok::Automaton | Tok::Activate | Tok::Forward if self.input.swan => return Err(Stop),
                Tok::Automaton | Tok::Activate => blocks += 1,
                Tok::Returns if blocks > 0 => blocks -= 1,
                Tok::Semicolon if at >= self.at && blocks == 0 => break at += 1,
                Tok::Eof => break,
                _ if past && self.declaration_at(at) => break,
                _ if past && blocks == 0 && ends_list(kind) && !self.trouble.misused.contains(&kind) => break,
                _ if past && self.input.swan && kind.is_closer() && self.closes_before(at, first) => break,
                _ => at = self.partner(at).unwrap_or(at).max(at),
            }
            at += 1;
        }
        self.resume_at(at);
        if self.at == first { Err(Stop) } else { Ok(()) }
    }

    /// Skips to the `;` or the `)` after a broken parameter, in the list that opens at `opener`.
    pub(super) fn skip_parameter(&mut self, opener: usize) -> Parsed<()> {
        let closer = self.partner(opener).filter(|closer| *closer >= self.at && !self.trouble.abandoned).ok_or(Stop)?;
        let mut at = self.at;
        while at < closer && self.tokens[at].kind != Tok::Semicolon {
            at = self.partner(at).unwrap_or(at).max(at) + 1;
        }
        self.resume_at(at);
        Ok(())
    }

    /// Whether the bracket at `closer` was opened before `first`.
    fn closes_before(&mut self, closer: usize, first: usize) -> bool {
        self.partner(closer).is_some_and(|opener| opener < first)
    }

    /// Reads what stands in the bracket at hand. After an error, skips past its closer if it has one.
    pub(super) fn recovering_in_brackets(&mut self, rule: impl FnOnce(&mut Self) -> Parsed<()>) -> Parsed<()> {
        let opener = self.at;
        if rule(self).is_ok() {
            return Ok(());
        }
        match self.partner(opener) {
            Some(closer) if !self.trouble.abandoned && closer >= self.at => self.resume_at(closer + 1),
            _ => return Err(Stop),
        }
        Ok(())
    }

    /// Whether a global declaration starts at `at`, and not just a use of its keyword as a name.
    fn declaration_at(&self, at: usize) -> bool {
        let next = self.tokens.get(at + 1).map_or(Tok::Eof, |next| next.kind);
        let named = next == Tok::Ident || next.is_keyword();
        let after_bracket = at > 0 && self.tokens[at - 1].kind == Tok::OpenParen;
        self.tokens[at].kind.starts_declaration() && named && !after_bracket
    }

    /// Skips to the next global declaration, or to an earlier token that `stop` accepts.
    pub(super) fn skip_until(&mut self, stop: impl Fn(Tok, Tok) -> bool) {
        let mut at = self.at;
        while self.tokens[at].kind != Tok::Eof && !self.declaration_at(at) {
            if at > 0 && stop(self.tokens[at - 1].kind, self.tokens[at].kind) {
                break;
            }
            at += 1;
        }
        self.resume_at(at);
    }

    /// Skips what is left of a global declaration.
    pub(super) fn skip_declaration(&mut self) {
        self.skip_until(|before, kind| {
            matches!(before, Tok::Semicolon | Tok::Tel | Tok::CloseBrace) && matches!(kind, Tok::Group | Tok::End)
        });
    }

    fn resume_at(&mut self, at: usize) {
        while self.at < at && !self.is(Tok::Eof) {
            self.bump();
        }
        self.trouble.quiet_at = Some(self.at);
    }

    /// The position of the bracket that pairs with the one at `at`.
    fn partner(&mut self, at: usize) -> Option<usize> {
        if self.trouble.partners.is_empty() {
            self.trouble.partners = pair_brackets(self.tokens);
        }
        Some(self.trouble.partners[at]).filter(|other| *other != at)
    }
}

fn printable(c: char) -> Vec<char> {
    if c.is_control() || c.is_whitespace() && c != ' ' { c.escape_unicode().collect() } else { vec![c] }
}

/// Whether the token ends a list of variables, equations or transitions.
fn ends_list(kind: Tok) -> bool {
    use Tok::*;
    matches!(kind, Let | Tel | Var | State | Initial | Final | Unless | Until | Synchro | Diagram)
}

/// Pairs the brackets. One that has no partner is paired with itself.
fn pair_brackets(tokens: &[Token]) -> Vec<usize> {
    let (mut partners, mut open): (Vec<_>, Vec<usize>) = ((0..tokens.len()).collect(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        if token.kind.closer().is_some() {
            open.push(at);
        } else if token.kind.is_closer() {
            let depth = open.iter().rev().take(4).position(|opener| tokens[*opener].kind.closer() == Some(token.kind));
            if let Some(depth) = depth {
                let opener = open[open.len() - 1 - depth];
                open.truncate(open.len() - 1 - depth);
                (partners[opener], partners[at]) = (at, opener);
            }
        } else if token.kind == Tok::Tel {
            open.clear();
        }
    }
    partners
}
