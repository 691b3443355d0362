//! The expressions that both dialects have, by precedence climbing.

use super::{Parsed, Parser};
use crate::diagnostics::Diagnostic;
use crate::program::{BinaryOp, UnaryOp};
use crate::source::{Name, Span};
use crate::syntax::codes;
use crate::syntax::token::Tok;
use crate::syntax::tree::{
    Callee, CalleeId, CalleeKind, ExprId, ExprKind, Family, GroupItem, Infix, Key, PatternKind, Prefix, Step,
};

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy)]
pub(super) enum Level {
    Times,
    If,
    Arrow,
    BitOr,
    BitAnd,
    Or,
    And,
    Compare,
    Shift,
    Sum,
    Product,
    SwanPre,
    Sign,
    ScadePre,
    Reverse,
    When,
    Not,
    Repeat,
    Concat,
}

/// The infix operator that a token stands for.
pub(super) fn infix(tok: Tok) -> Option<(Infix, Level)> {
    let (operator, level) = match tok {
        Tok::Times => return Some((Infix::Times, Level::Times)),
        Tok::Arrow => return Some((Infix::Arrow, Level::Arrow)),
        Tok::At => return Some((Infix::Concat, Level::Concat)),
        Tok::Lor => (BinaryOp::BitOr, Level::BitOr),
        Tok::Lxor => (BinaryOp::BitXor, Level::BitOr),
        Tok::Land => (BinaryOp::BitAnd, Level::BitAnd),
        Tok::Or => (BinaryOp::Or, Level::Or),
        Tok::Xor => (BinaryOp::Xor, Level::Or),
        Tok::And => (BinaryOp::And, Level::And),
        Tok::Eq => (BinaryOp::Eq, Level::Compare),
        Tok::Ne => (BinaryOp::Ne, Level::Compare),
        Tok::Lt => (BinaryOp::Lt, Level::Compare),
        Tok::Le => (BinaryOp::Le, Level::Compare),
        Tok::Gt => (BinaryOp::Gt, Level::Compare),
        Tok::Ge => (BinaryOp::Ge, Level::Compare),
        Tok::Lsl => (BinaryOp::Shl, Level::Shift),
        Tok::Lsr => (BinaryOp::Shr, Level::Shift),
        Tok::Plus => (BinaryOp::Add, Level::Sum),
        Tok::Minus => (BinaryOp::Sub, Level::Sum),
        Tok::Star => (BinaryOp::Mul, Level::Product),
        Tok::Slash => (BinaryOp::Div, Level::Product),
        Tok::Mod => (BinaryOp::Mod, Level::Product),
        _ => return None,
    };
    Some((Infix::Binary(operator), level))
}

/// An iterator's family, whether it is indexed, and whether it may stop early.
pub(super) fn iterator(keyword: Tok) -> Option<(Family, bool, bool)> {
    use Tok::*;
    let family = match keyword {
        Map | Mapi | Mapw | Mapwi => Family::Map,
        Fold | Foldi | Foldw | Foldwi => Family::Fold,
        Mapfold | Mapfoldi | Mapfoldw | Mapfoldwi => Family::MapFold(None),
        _ => return None,
    };
    let indexed = matches!(keyword, Mapi | Mapwi | Foldi | Foldwi | Mapfoldi | Mapfoldwi);
    Some((family, indexed, matches!(keyword, Mapw | Mapwi | Foldw | Foldwi | Mapfoldw | Mapfoldwi)))
}

impl Parser<'_> {
    pub(super) fn expr(&mut self) -> Parsed<ExprId> {
        self.expr_from(0)
    }

    /// Reads an expression whose operators all bind more tightly than `level`.
    pub(super) fn expr_above(&mut self, level: Level) -> Parsed<ExprId> {
        self.expr_from(level as u8 + 1)
    }

    pub(super) fn size_operand(&mut self) -> Parsed<ExprId> {
        self.expr_above(Level::Repeat)
    }

    fn expr_from(&mut self, weakest: u8) -> Parsed<ExprId> {
        self.nested(|parser| parser.climb(weakest))
    }

    fn climb(&mut self, weakest: u8) -> Parsed<ExprId> {
        let (start, swan) = (self.span, self.input.swan);
        let mut left = self.operand()?;
        loop {
            let kind = match self.tok {
                Tok::Semicolon | Tok::Comma | Tok::CloseParen => return Ok(left),
                Tok::Dot if self.peek(1) == Tok::OpenParen && swan => ExprKind::Adapt(left, self.adaptation()?),
                Tok::Dot if !matches!(self.peek(1), Tok::OpenBracket | Tok::Dot) => {
                    ExprKind::Field(left, self.field()?)
                }
                Tok::OpenBracket => self.index(left)?,
                Tok::Caret if Level::Repeat as u8 >= weakest => {
                    self.bump();
                    ExprKind::Repeat(left, self.size_operand()?)
                }
                Tok::When if Level::When as u8 >= weakest => {
                    self.bump();
                    match swan && self.eat(Tok::Match) {
                        true => ExprKind::WhenMatch(left, self.path()?),
                        false => ExprKind::When(left, Box::new(self.clock_expr()?)),
                    }
                }
                _ => match self.infix_here() {
                    Some((operator, level)) if level as u8 >= weakest => {
                        if let Some(error) = if self.is(Tok::Stray) { self.habit() } else { None } {
                            self.mend(error);
                        }
                        let to_right =
                            matches!((operator, swan), (Infix::Times | Infix::Pre, _) | (Infix::Arrow, true));
                        self.tree.legacy |= matches!(operator, Infix::IntDiv);
                        let symbol = self.bump();
                        ExprKind::Infix(operator, symbol, left, self.expr_from(level as u8 + u8::from(!to_right))?)
                    }
                    _ => return Ok(left),
                },
            };
            left = self.add(kind, start);
        }
    }

    /// The infix operator at hand, or the one that is plainly meant.
    pub(super) fn infix_here(&self) -> Option<(Infix, Level)> {
        let swan = self.input.swan;
        match self.tok {
            Tok::Pre if swan => Some((Infix::Pre, Level::SwanPre)),
            Tok::Times if swan => None,
            Tok::Ident if !swan && self.text() == "div" => Some((Infix::IntDiv, Level::Product)),
            Tok::Stray => infix(match self.text() {
                "==" => Tok::Eq,
                "!=" => Tok::Ne,
                "&&" => Tok::And,
                "||" => Tok::Or,
                "%" => Tok::Mod,
                _ => return None,
            }),
            tok => infix(tok),
        }
    }

    /// The prefix operator at hand.
    pub(super) fn prefix_here(&self) -> Option<(Prefix, Level)> {
        Some(match (self.tok, self.input.swan) {
            (Tok::Minus, _) => (Prefix::Unary(UnaryOp::Neg), Level::Sign),
            (Tok::Plus, _) => (Prefix::Plus, Level::Sign),
            (Tok::Not, _) => (Prefix::Unary(UnaryOp::Not), Level::Not),
            (Tok::Lnot, _) => (Prefix::Unary(UnaryOp::BitNot), Level::Not),
            (Tok::Pre, false) => (Prefix::Pre, Level::ScadePre),
            (Tok::Pre, true) => (Prefix::Pre, Level::SwanPre),
            (Tok::Reverse, false) => (Prefix::Reverse, Level::Reverse),
            _ => return None,
        })
    }

    fn operand(&mut self) -> Parsed<ExprId> {
        let start = self.span;
        let kind = match self.tok {
            Tok::Number | Tok::Character | Tok::True | Tok::False => ExprKind::Literal(self.literal()?),
            Tok::If => {
                self.bump();
                let condition = self.expr()?;
                self.expect(Tok::Then)?;
                let first = self.expr()?;
                self.expect(Tok::Else)?;
                ExprKind::If(condition, first, self.expr_above(Level::If)?)
            }
            Tok::Last => {
                self.bump();
                ExprKind::Last(self.quoted()?)
            }
            Tok::OpenBracket => {
                let items = self.items_between(Tok::OpenBracket, Tok::CloseBracket)?;
                if items.is_empty() {
                    let error = Diagnostic::new(codes::DEGENERATE, self.since(start), "an array cannot be empty");
                    self.refuse(error.help("give it one element at least"));
                }
                ExprKind::Array(items)
            }
            _ => match self.prefix_here() {
                Some((operator, level)) if !self.at_prefix_operator() => {
                    self.bump();
                    ExprKind::Prefix(operator, self.expr_from(level as u8)?)
                }
                _ if self.input.swan => return self.swan_operand(),
                _ => return self.scade_operand(),
            },
        };
        Ok(self.add(kind, start))
    }

    /// Fails where an expression should start.
    pub(super) fn no_operand(&mut self) -> super::Stop {
        let help = match self.tok {
            Tok::Case => "a `case` stands in parentheses: `(case e of | pattern : value)`",
            Tok::Match => "write `(case e of | pattern : value)`",
            Tok::Map | Tok::Mapi | Tok::Fold | Tok::Foldi | Tok::Mapfold | Tok::Mapfoldi if self.input.swan => {
                "an iterator stands in parentheses: `(map F) <<4>> (a)`"
            }
            Tok::Map | Tok::Mapi | Tok::Fold | Tok::Foldi | Tok::Mapfold | Tok::Mapfoldi => {
                "an iterator stands in parentheses: `(map F <<4>>)(a)`"
            }
            Tok::Activate | Tok::Restart => "this form stands in parentheses: `(restart N every c)(x)`",
            Tok::Scalar if self.input.swan => "a cast is written `(x :> int32)`",
            Tok::CloseParen if self.input.swan && self.input.slice(self.previous) == "-" => {
                "for `-` as an operator, write `(function a, b => a - b)`"
            }
            Tok::Quoted => "name the flow without a quote",
            kind if kind.is_keyword() => "write a value before it; a keyword cannot name a flow",
            _ => "write a value here: a name, a literal or a call",
        };
        self.unexpected("an expression", help)
    }

    fn field(&mut self) -> Parsed<Name> {
        self.bump();
        self.name()
    }

    fn index(&mut self, array: ExprId) -> Parsed<ExprKind> {
        self.between(Tok::OpenBracket, Tok::CloseBracket, |parser| {
            let first = parser.expr()?;
            Ok(match parser.after(Tok::DotDot, Self::expr)? {
                Some(last) => ExprKind::Slice(array, first, last),
                None => ExprKind::Index(array, first),
            })
        })
    }

    pub(super) fn group_item(&mut self) -> Parsed<GroupItem> {
        let key = if self.input.swan { self.label()?.map(Key::Label) } else { None };
        Ok(GroupItem { key, value: self.expr()? })
    }

    /// Reads a list or group, which is empty if a closer or `;` comes next.
    pub(super) fn group_items(&mut self) -> Parsed<Vec<GroupItem>> {
        if self.tok.is_closer() || self.is(Tok::Semicolon) {
            return Ok(Vec::new());
        }
        self.separated(Tok::Comma, Self::group_item)
    }

    pub(super) fn items_between(&mut self, open: Tok, close: Tok) -> Parsed<Vec<GroupItem>> {
        self.between(open, close, Self::group_items)
    }

    /// One expression for `items`.
    pub(super) fn group_of(&mut self, items: Vec<GroupItem>, start: Span) -> ExprId {
        match items.as_slice() {
            [GroupItem { key: None, value }] => *value,
            _ => self.add(ExprKind::Group(items), start),
        }
    }

    /// Reads what stands in parentheses and is not an operator.
    pub(super) fn parenthesized(&mut self) -> Parsed<ExprId> {
        let (start, swan) = (self.bump(), self.input.swan);
        let kind = if self.eat(Tok::Case) {
            self.case()?
        } else {
            let items = self.group_items()?;
            match (items.as_slice(), self.tok) {
                ([GroupItem { key: None, value }], Tok::Colon | Tok::Cast) => {
                    if swan && self.is(Tok::Colon) {
                        self.mend(self.foreign("cast with `:`", "write `:>`"));
                    }
                    self.bump();
                    ExprKind::Cast(*value, self.type_expr()?)
                }
                ([GroupItem { key: None, value }], Tok::Dot | Tok::DotDot) => self.lookup(*value)?,
                ([GroupItem { key: None, value }], Tok::With) => self.update(*value)?,
                ([_], Tok::Default) => return Err(self.unexpected("`)`", LOOKUP)),
                _ => {
                    if swan {
                        self.in_place_annotation()?;
                    }
                    self.close(Tok::CloseParen, start)?;
                    return Ok(self.group_of(items, start));
                }
            }
        };
        self.close(Tok::CloseParen, start)?;
        Ok(self.add(kind, start))
    }

    fn case(&mut self) -> Parsed<ExprKind> {
        let value = self.expr()?;
        self.expect(Tok::Of)?;
        let arms = self.arms(false, |parser, _| parser.expr())?;
        if let ([(pattern, _)], true) = (arms.as_slice(), self.input.swan)
            && matches!(pattern.kind, PatternKind::Any)
        {
            let error = Diagnostic::new(codes::DEGENERATE, pattern.span, "this `case` has only a default branch");
            self.mend(error.help("add a branch with a pattern, or write the value alone"));
        }
        Ok(ExprKind::Case(value, arms))
    }

    fn lookup(&mut self, value: ExprId) -> Parsed<ExprKind> {
        // In `(s..a default d)`, one token holds the dot of the form and that of the label.
        let mut steps = if self.is(Tok::DotDot) { vec![Step::Field(self.field()?)] } else { Vec::new() };
        if steps.is_empty() {
            self.bump();
        }
        self.steps(&mut steps)?;
        if !self.eat(Tok::Default) {
            return Err(self.unexpected("`default`", LOOKUP));
        }
        Ok(ExprKind::Lookup(value, steps, self.expr()?))
    }

    fn update(&mut self, value: ExprId) -> Parsed<ExprKind> {
        let swan = self.input.swan;
        self.bump();
        let mut modifiers = Vec::new();
        loop {
            // A `*` asks for an update in place, which the back end makes whenever it can.
            if swan {
                self.eat(Tok::Star);
            }
            let mut steps = Vec::new();
            self.steps(&mut steps)?;
            self.expect(Tok::Eq)?;
            modifiers.push((steps, self.expr()?));
            if !(swan && self.eat(Tok::Semicolon)) || self.is(Tok::CloseParen) {
                return Ok(ExprKind::Update(value, modifiers));
            }
        }
    }

    fn steps(&mut self, steps: &mut Vec<Step>) -> Parsed<()> {
        loop {
            steps.push(match self.tok {
                Tok::Dot => Step::Field(self.field()?),
                Tok::OpenBracket => Step::Index(self.between(Tok::OpenBracket, Tok::CloseBracket, Self::expr)?),
                _ if steps.is_empty() => {
                    return Err(self.unexpected("`.` or `[`", "write a path such as `.x` or `[2].y`"));
                }
                _ => return Ok(()),
            });
        }
    }

    pub(super) fn add_callee(&mut self, kind: CalleeKind, start: Span) -> CalleeId {
        let span = self.since(start);
        self.tree.callees.push(Callee { kind, span })
    }

    /// Reads the arguments of an operator that began at `start`.
    pub(super) fn application(&mut self, callee: CalleeId, start: Span) -> Parsed<ExprId> {
        if !self.is(Tok::OpenParen) {
            return Err(self.unexpected("`(`", "an operator is applied to arguments in parentheses"));
        }
        let arguments = self.items_between(Tok::OpenParen, Tok::CloseParen)?;
        Ok(self.add(ExprKind::Apply(callee, arguments), start))
    }

    /// Reads what follows the operator in `activate operator every ..`.
    pub(super) fn activation(&mut self, operator: CalleeId) -> Parsed<CalleeKind> {
        self.expect(Tok::Every)?;
        if self.clock_length().is_some_and(|length| matches!(self.peek(length), Tok::CloseParen | Tok::Where)) {
            return Ok(CalleeKind::ActivateClock(operator, Box::new(self.clock_expr()?)));
        }
        let condition = self.expr()?;
        let holds = self.eat(if self.input.swan { Tok::Last } else { Tok::Initial });
        if !(holds && self.input.swan || self.eat(Tok::Default)) {
            let hold = if self.input.swan { "last" } else { "initial default" };
            let help =
                format!("give the outputs of idle cycles after `default` or `{hold}`, or activate on a clock variable");
            return Err(self.unexpected("`default`", &help));
        }
        let form = if holds { CalleeKind::ActivateHold } else { CalleeKind::ActivateDefault };
        Ok(form(operator, condition, self.expr()?))
    }
}

pub(super) const LOOKUP: &str = "a computed index is written `(a.[i] default value)`";
