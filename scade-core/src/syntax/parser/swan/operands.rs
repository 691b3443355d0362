//! Swan's primary expressions and operator expressions.

use crate::diagnostics::Diagnostic;
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::diagram::PortUse;
use crate::syntax::parser::expressions::{Level, infix, iterator};
use crate::syntax::parser::{Parsed, Parser};
use crate::syntax::token::Tok;
use crate::syntax::tree::{Anonymous, CalleeId, CalleeKind, ExprId, ExprKind, Iteration, Key, Prefix, Renaming, Var};

impl Parser<'_> {
    pub(in crate::syntax::parser) fn swan_operand(&mut self) -> Parsed<ExprId> {
        let start = self.span;
        let kind = match self.tok {
            Tok::Ident => {
                let path = self.path()?;
                match self.tok {
                    Tok::OpenParen | Tok::Luid | Tok::OpenSize if !(self.is(Tok::OpenSize) && self.shift_at(0)) => {
                        let callee = self.add_callee(CalleeKind::Named(path, Vec::new()), start);
                        self.sizes(callee)?;
                        return self.instance_of(callee, start);
                    }
                    Tok::OpenBrace => {
                        ExprKind::Variant(Box::new(path), self.items_between(Tok::OpenBrace, Tok::CloseBrace)?)
                    }
                    Tok::Group if self.peek(1) == Tok::OpenParen => {
                        self.bump();
                        ExprKind::Destructure(
                            Box::new(path),
                            self.between(Tok::OpenParen, Tok::CloseParen, Self::expr)?,
                        )
                    }
                    _ => ExprKind::Path(path),
                }
            }
            Tok::OpenParen if !self.at_swan_operator() => return self.parenthesized(),
            Tok::OpenParen | Tok::Reverse | Tok::Transpose | Tok::Pack | Tok::Flatten => {
                let callee = self.swan_operator()?;
                return self.instance_of(callee, start);
            }
            Tok::Lunum | Tok::Luid | Tok::Itself => {
                let name = self.port()?;
                let expr = self.add(ExprKind::Error, start);
                self.swan.ports.push(PortUse { name, expr, level: self.swan.level, reader: None });
                return Ok(expr);
            }
            Tok::OpenBrace => {
                let fields = self.items_between(Tok::OpenBrace, Tok::CloseBrace)?;
                if !self.eat(Tok::Colon) {
                    return Err(self.unexpected("`:`", "a structure names its type, as in `{x: 1.0, y: 2.0} : Point`"));
                }
                ExprKind::Struct(fields, Some(Box::new(self.path()?)))
            }
            Tok::Window => {
                self.bump();
                ExprKind::Window(self.size()?, self.one_group(WINDOW)?, self.one_group(WINDOW)?)
            }
            Tok::Merge => {
                self.bump();
                let (clock, mut branches) = (self.one_group(MERGE)?, vec![self.one_group(MERGE)?]);
                while self.is(Tok::OpenParen) {
                    branches.push(self.one_group(MERGE)?);
                }
                ExprKind::Merge(clock, branches)
            }
            Tok::Forward => ExprKind::Forward(Box::new(self.forward()?)),
            Tok::Bang => {
                self.bump();
                ExprKind::Prefix(Prefix::InPlace, self.expr_above(Level::When)?)
            }
            _ => return Err(self.no_operand()),
        };
        Ok(self.add(kind, start))
    }

    /// Reads one of the groups of `merge` or `window`.
    fn one_group(&mut self, help: &str) -> Parsed<ExprId> {
        let start = self.span;
        if !self.eat(Tok::OpenParen) {
            return Err(self.unexpected("`(`", help));
        }
        let items = self.group_items()?;
        if self.is(Tok::Semicolon) {
            return Err(self.unexpected("`)`", help));
        }
        self.close(Tok::CloseParen, start)?;
        Ok(self.group_of(items, start))
    }

    /// Reads `.(a, 2: b, c:)`.
    pub(in crate::syntax::parser) fn adaptation(&mut self) -> Parsed<Vec<Renaming>> {
        self.bump();
        self.between(Tok::OpenParen, Tok::CloseParen, |parser| match parser.is(Tok::CloseParen) {
            true => Ok(Vec::new()),
            false => parser.separated(Tok::Comma, Self::renaming),
        })
    }

    fn renaming(&mut self) -> Parsed<Renaming> {
        let from = if self.is(Tok::Number) {
            Key::Position(self.small_integer()?, self.previous)
        } else {
            Key::Label(self.name()?)
        };
        let to = self.after(Tok::Colon, |parser| match &from {
            Key::Label(label) if !parser.is(Tok::Ident) => Ok(label.clone()),
            _ => parser.name(),
        })?;
        Ok(Renaming { from, to })
    }

    /// Reads `#1`, `$name` or `self`.
    pub(super) fn port(&mut self) -> Parsed<Name> {
        match (self.tok, self.swan.owner.clone()) {
            (Tok::Lunum | Tok::Luid, _) => Ok(self.take_name(0)),
            (Tok::Itself, Some(text)) => Ok(Name { text, span: self.bump() }),
            _ => Err(self.unexpected("a port", "write an object's `#number` or `$name`, or under its `where`, `self`")),
        }
    }

    fn instance_of(&mut self, callee: CalleeId, start: Span) -> Parsed<ExprId> {
        self.luid();
        if self.is(Tok::OpenParen) {
            self.check_operator(callee);
        }
        self.application(callee, start)
    }

    /// Whether the `(` at hand opens an operator.
    fn at_swan_operator(&self) -> bool {
        match self.peek(1) {
            Tok::Activate | Tok::Restart | Tok::Function | Tok::Node => true,
            next if is_nary(next) && self.peek(2) == Tok::CloseParen => true,
            next => iterator(next).is_some() || self.swan.partial.contains(&self.at),
        }
    }

    fn swan_operator(&mut self) -> Parsed<CalleeId> {
        let (start, keyword) = (self.span, self.tok);
        let callee = match keyword {
            Tok::OpenParen => {
                self.nested(|parser| parser.between(Tok::OpenParen, Tok::CloseParen, Self::operator_expr))?
            }
            Tok::Ident => {
                let path = self.path()?;
                self.add_callee(CalleeKind::Named(path, Vec::new()), start)
            }
            Tok::Reverse | Tok::Flatten | Tok::Transpose | Tok::Pack => {
                self.bump();
                let kind = match keyword {
                    Tok::Reverse => CalleeKind::Prefix(Prefix::Reverse),
                    Tok::Flatten => CalleeKind::Flatten,
                    Tok::Transpose => self.transposition()?,
                    _ => CalleeKind::Pack(self.add(ExprKind::Error, start), self.add(ExprKind::Error, start)),
                };
                let callee = self.add_callee(kind, start);
                self.swan.sizeless.extend((keyword == Tok::Pack).then_some(callee));
                callee
            }
            _ => {
                return Err(self
                    .unexpected("an operator", "name a node or function, or write one such as `(+)` in parentheses"));
            }
        };
        self.sizes(callee)?;
        Ok(callee)
    }

    fn transposition(&mut self) -> Parsed<CalleeKind> {
        if !self.is(Tok::OpenBrace) {
            return Ok(CalleeKind::Transpose(1, 2));
        }
        self.between(Tok::OpenBrace, Tok::CloseBrace, |parser| {
            let first = parser.small_integer()?;
            let second = parser.after(Tok::Comma, Self::small_integer)?;
            Ok(second.map_or(CalleeKind::Transpose(1, first), |second| CalleeKind::Transpose(first, second)))
        })
    }

    /// Reads `<<sizes>>` if they follow, and gives them to the outermost form that lacks its own.
    fn sizes(&mut self, mut callee: CalleeId) -> Parsed<()> {
        let start = self.span;
        if !self.is(Tok::OpenSize) {
            return Ok(());
        }
        let sizes = self.between(Tok::OpenSize, Tok::CloseSize, |parser| parser.separated(Tok::Comma, Self::expr))?;
        let span = self.since(start);
        let help = loop {
            let (lacks, form) = (self.swan.sizeless.remove(&callee), &mut self.tree.callees[callee]);
            match (&mut form.kind, sizes.as_slice()) {
                (CalleeKind::Named(_, own), _) if own.is_empty() => *own = sizes,
                (CalleeKind::Iterate(_, iteration), [size]) if lacks => iteration.size = *size,
                (CalleeKind::Pack(length, count), [first, second]) if lacks => (*length, *count) = (*first, *second),
                (CalleeKind::Iterate(..), _) => break "an iterator takes one size, as in `(map F) <<4>>`",
                (CalleeKind::Pack(..), _) => break "write `pack <<length, count>>`",
                (kind, _) => match inner(kind) {
                    Some(next) => {
                        callee = next;
                        continue;
                    }
                    None => break "remove them; an iterator's size follows its parentheses, as in `(fold (+)) <<4>>`",
                },
            }
            form.span = form.span.to(span);
            return Ok(());
        };
        self.refuse(
            Diagnostic::new(codes::UNEXPECTED, span, "these sizes do not fit the operator before them").help(help),
        );
        Ok(())
    }

    /// Reads what may stand in an operator's parentheses, or after `block`.
    pub(super) fn operator_expr(&mut self) -> Parsed<CalleeId> {
        let (start, keyword) = (self.span, self.tok);
        let kind = if let Some((family, indexed, false)) = iterator(keyword) {
            self.bump();
            let (operator, size) = (self.swan_operator()?, self.add(ExprKind::Error, start));
            self.swan.sizeless.insert(self.tree.callees.next_id());
            CalleeKind::Iterate(operator, Iteration { family, indexed, size, condition: None, default: None })
        } else if let Some((operator, _)) = infix(keyword).filter(|_| is_nary(keyword)) {
            self.bump();
            CalleeKind::Nary(operator)
        } else if self.eat(Tok::Activate) {
            self.swan_operator().and_then(|operator| self.activation(operator))?
        } else if self.eat(Tok::Restart) {
            let operator = self.swan_operator()?;
            self.expect(Tok::Every)?;
            CalleeKind::Restart(operator, self.expr()?)
        } else if matches!(keyword, Tok::Function | Tok::Node) {
            CalleeKind::Anonymous(Box::new(self.inside(Self::anonymous)?))
        } else {
            let operator = self.swan_operator()?;
            if !self.eat(Tok::Backslash) {
                return Ok(operator);
            }
            let item =
                |parser: &mut Self| if parser.eat(Tok::Underscore) { Ok(None) } else { parser.group_item().map(Some) };
            CalleeKind::Partial(operator, self.separated(Tok::Comma, item)?)
        };
        Ok(self.add_callee(kind, start))
    }

    fn anonymous(&mut self) -> Parsed<Anonymous> {
        let (is_node, keyword) = (self.is(Tok::Node), self.bump());
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        if self.is(Tok::OpenParen) {
            self.parameters(&mut inputs)?;
            self.expect(Tok::Returns)?;
            self.parameters(&mut outputs)?;
            return Ok(Anonymous { is_node, inputs, outputs, body: self.swan_definition(keyword)?, result: None });
        }
        inputs = self.separated(Tok::Comma, |parser| parser.name().map(Var::named))?;
        let body = self.sections(keyword)?;
        if !self.eat(Tok::FatArrow) {
            return Err(
                self.unexpected("`=>`", "write `(function a, b => a + b)`, or give a full signature and a body")
            );
        }
        Ok(Anonymous { is_node, inputs, outputs, body, result: Some(self.expr()?) })
    }

    /// Checks a whole operator expression: each iterator has its size, and the forms nest as allowed.
    pub(super) fn check_operator(&mut self, callee: CalleeId) {
        let (mut next, mut around) = (Some(callee), None);
        while let Some(callee) = next {
            let form = &self.tree.callees[callee];
            // `activate` may hold `restart`, and either may hold iterators.
            let rank = match form.kind {
                CalleeKind::ActivateClock(..) | CalleeKind::ActivateDefault(..) | CalleeKind::ActivateHold(..) => {
                    Some((0, "`activate`"))
                }
                CalleeKind::Restart(..) => Some((1, "`restart`")),
                CalleeKind::Iterate(..) => Some((2, "an iterator")),
                _ => None,
            };
            let span = form.span;
            next = inner(&form.kind);
            if self.swan.sizeless.remove(&callee) && !self.trouble.damaged {
                let error = Diagnostic::new(codes::UNEXPECTED, span, "this operator lacks its sizes");
                self.refuse(
                    error.help("write `(map F) <<4>>`, with the size after the parentheses, or `pack <<2, 3>>`"),
                );
            }
            if let (Some((outer_rank, outer)), Some((rank @ 0..2, inner))) = (around, rank)
                && rank <= outer_rank
            {
                let error = Diagnostic::new(codes::NESTED_CONTROL, span, format!("{inner} cannot stand under {outer}"));
                return self.mend(
                    error.help("put `activate` outermost, then `restart`, then iterators; or wrap this in a `node`"),
                );
            }
            around = rank.or(around);
        }
    }
}

fn is_nary(kind: Tok) -> bool {
    matches!(kind, Tok::Plus | Tok::Star | Tok::At | Tok::And | Tok::Or | Tok::Xor | Tok::Land | Tok::Lor)
}

/// The operator that a higher-order form wraps.
fn inner(kind: &CalleeKind) -> Option<CalleeId> {
    use CalleeKind::*;
    match kind {
        Iterate(inner, _) | ActivateClock(inner, _) | Restart(inner, _) | Partial(inner, _) => Some(*inner),
        ActivateDefault(inner, ..) | ActivateHold(inner, ..) => Some(*inner),
        _ => None,
    }
}

const WINDOW: &str = "write `window <<size>> (first contents) (flow)`";
const MERGE: &str = "write `merge (c) (a when c) (b when not c)`";
