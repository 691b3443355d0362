//! Pointed messages for what people write out of habit: Rust, C, Lustre, or the other dialect.

use super::Parser;
use crate::diagnostics::Diagnostic;
use crate::syntax::codes;
use crate::syntax::token::Tok;

impl Parser<'_> {
    pub(super) fn language(&self) -> &'static str {
        if self.input.swan { "Swan" } else { "Scade" }
    }

    /// An error saying that the language has no `form`.
    pub(super) fn foreign(&self, form: &str, help: &str) -> Diagnostic {
        Diagnostic::new(codes::OTHER_LANGUAGE, self.span, format!("{} has no {form}", self.language())).help(help)
    }

    /// The error for an unexpected token that a habit explains.
    pub(super) fn habit(&self) -> Option<Diagnostic> {
        let (text, swan) = (self.text(), self.input.swan);
        let before = if self.at == 0 { "" } else { self.input.slice(self.previous) };
        if self.is(Tok::Eof) {
            return None;
        }
        if let Some((form, help)) = if swan { scade_habit(text) } else { swan_habit(text) } {
            return Some(self.foreign(form, help));
        }
        let help = match (before, text) {
            ("current", _) if !matches!(self.tok, Tok::Eq | Tok::Semicolon) => {
                let help =
                    "bring the flow back to the faster clock with `merge`, which says what the other cycles give";
                return Some(Diagnostic { span: self.previous, ..self.foreign("`current`", help) });
            }
            (_, "fby") if self.peek(1) != Tok::OpenParen || self.follows_operand() => {
                return Some(self.foreign("infix `fby`", "for `a fby b`, write `a -> pre b` or `fby(b; 1; a)`"));
            }
            (_, "==") => "compare with `=`",
            (_, "!=" | "/=") => "write `<>`",
            (_, "&&") => "write `and`",
            (_, "||") => "write `or`",
            (_, "!") => "write `not`",
            (_, "%") => "write `mod`",
            (_, "&") => "write `and` for Booleans, and `land` for bits",
            (_, "~") => "write `lnot`",
            (_, "**") => "multiply, or call `Std`'s power function",
            (_, "?") => "write `if c then a else b`",
            (_, ":=") => "define a flow with `=`",
            (_, "+=") => "a flow has one definition; for a running sum write `x = (0 -> pre x) + step`",
            (_, "=>") if !swan => "for an implication write `not a or b`; a branch of a `case` is `| pattern : value`",
            (_, "as") if swan && self.follows_operand() => "a cast is written `(x :> int32)`",
            (_, "as") if !swan => "a cast is written `(x : int32)`",
            (_, "elseif" | "elif") if swan => "write `elsif`",
            (_, "elseif" | "elif") => "write `else if`, or `elsif` in a fork",
            (_, "<<" | ">>") if self.follows_operand() && self.shift_at(0) => "shift with `lsl` and `lsr`",
            (_, "match") if self.follows_operand() => {
                return Some(
                    self.foreign("`match` in an expression", "compare with `=`; `(c match Case)` is only a clock"),
                );
            }
            _ if text.starts_with("//") => return Some(self.foreign("`//` comment", "start a comment with `--`")),
            _ if self.is(Tok::Text) => {
                return Some(self.foreign("strings", "write an array of characters, `['o', 'k']`"));
            }
            _ if self.is(Tok::Stray) => return Some(self.stray()),
            _ => return None,
        };
        Some(self.foreign(&format!("`{text}`{}", if text.starts_with(['<', '>']) { " operator" } else { "" }), help))
    }

    fn stray(&self) -> Diagnostic {
        let first = self.text().chars().next().unwrap_or(' ');
        let shown = if first.is_control() || first.is_whitespace() { String::new() } else { format!("`{first}` ") };
        let message = format!("the character {shown}(U+{:04X}) cannot stand here", u32::from(first));
        let help = "outside comments and pragmas, a model holds only ASCII letters, digits and the language's symbols";
        Diagnostic::new(codes::STRAY_CHARACTER, self.span, message).help(help)
    }

    fn follows_operand(&self) -> bool {
        use Tok::*;
        self.at > 0
            && matches!(self.tokens[self.at - 1].kind, Ident | Number | CloseParen | CloseBracket | True | False)
    }

    /// Whether the `<<` or `>>` that is `ahead` tokens on has an operand after it, and no `>>` to close it.
    pub(super) fn shift_at(&self, ahead: usize) -> bool {
        let end = (ahead + 1..)
            .map(|at| self.peek(at))
            .find(|kind| matches!(kind, Tok::CloseSize | Tok::OpenSize | Tok::Semicolon | Tok::Eof));
        matches!(self.peek(ahead + 1), Tok::Ident | Tok::Number) && matches!(end, Some(Tok::Semicolon | Tok::Eof))
    }

    /// The form of the construct that lacks a token of this kind, if only one construct has it.
    pub(super) fn form_with(&self, kind: Tok) -> Option<&'static str> {
        Some(match kind {
            Tok::Then => "write `if condition then .. else ..`",
            Tok::Else if self.is(Tok::Elsif) => "write `else if`",
            Tok::Else => "an `if` always has an `else`, so that its flows have a value at every cycle",
            Tok::Returns => "the outputs follow the inputs, as in `(x: int32) returns (y: int32)`",
            Tok::Quoted => "name the flow after a quote, as in `last 'x`, `emit 'alarm` or `where 'T numeric`",
            Tok::Luid => "name it with a dollar sign, as in `assume $positive: x > 0;`",
            Tok::Every => "write `(activate N every c ..)` or `(restart N every c)`",
            Tok::Of => "write `(case e of | pattern : value | _ : value)`",
            Tok::OpenSize if self.input.swan => "give the size between `<<` and `>>`",
            Tok::OpenSize => "give the number of steps, as in `(map F <<4>>)(a)`",
            _ => return None,
        })
    }

    /// How to write the declaration that the current word would start in another language.
    pub(super) fn declaration_habit(&self) -> Option<Diagnostic> {
        let swan = self.input.swan;
        let help = match self.text() {
            "fn" | "fun" => "declare a `function`, or a `node` if it has memory",
            "struct" => "write `type Point = { x: float32, y: float32 };`",
            "enum" => "write `type Mode = enum { Off, On };`",
            "pub" => "a declaration is public unless it says otherwise; remove the word",
            "private" | "public" | "imported" if !swan => {
                "the word goes after the keyword, as in `function imported F`"
            }
            "extern" if !swan => "write `function imported F(..) returns (..);`",
            "mod" | "module" if !swan => "write `package Name .. end;`",
            "use" | "import" if !swan => "write `open Package;`",
            "include" => "write `#![include(\"lib.scade\")]`, or in a file `#pragma include(\"lib.scade\") #end`",
            _ => return None,
        };
        Some(self.foreign(&format!("declaration that starts with `{}`", self.text()), help))
    }
}

/// What Scade 6 has and Swan has not.
fn scade_habit(text: &str) -> Option<(&'static str, &'static str)> {
    Some(match text {
        "fby" => ("`fby`", "write `first pre x` for one cycle, or index a `window` for more"),
        "tel" => ("`tel`", "a body stands between braces, as in `{ let y = x; }`"),
        "times" => ("`times`", "count the cycles in a node of your own"),
        "sig" => ("signals", "declare a Boolean with `var`, and `emit` it"),
        "final" | "synchro" => ("final states", "emit a Boolean in the last state, and test it in a transition"),
        "package" | "open" => ("packages", "each file is a module; write `use Module;` and then `Module::name`"),
        "imported" => ("`imported`", "leave the word out: what is declared and never defined is imported"),
        "private" | "public" => ("visibility keywords", "list what is public in the module's `.swani` file"),
        "make" => ("`make`", "build a structure with `{a, b} : Type`"),
        "do" => ("`do`", "put the action in braces before the target, as in `if (c) { emit 'done; } restart Idle;`"),
        "probe" => ("`probe` keyword", "write `#pragma cg probe #end` before the variable's name"),
        "#" => ("`#` operator", "count the operands that are true"),
        "mapw" | "mapwi" | "foldw" | "foldwi" | "mapfoldw" | "mapfoldwi" => {
            ("partial iterators", "write a `forward` with `unless` or `until`")
        }
        _ => return None,
    })
}

/// What Swan has and Scade 6 has not.
fn swan_habit(text: &str) -> Option<(&'static str, &'static str)> {
    (text == "\\").then_some(("partial application", "pass a repeated array, as in `(map F <<n>>)(a, k^n)`"))
}
