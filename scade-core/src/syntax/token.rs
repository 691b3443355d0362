//! The tokens of both dialects.

use crate::source::Span;

/// A token. Its text is under its span.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Tok,
    pub span: Span,
}

macro_rules! tokens {
    (
        classes { $($(#[$doc:meta])* $class:ident $description:literal)* }
        symbols { $($symbol:ident $spelling:literal)* }
        keywords { $($keyword:ident $word:literal)* }
        swan { $($swan_keyword:ident $swan_word:literal)* }
    ) => {
        /// The kinds of token. The keywords come last, from `Reserved` on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Tok {
            $($symbol,)*
            $($(#[$doc])* $class,)*
            $($keyword,)*
            $($swan_keyword,)*
        }

        impl Tok {
            /// The kind of a word: a keyword's, or `Ident`.
            pub fn of_word(word: &[u8], swan: bool) -> Tok {
                match word {
                    b"_" => Tok::Underscore,
                    $($word => Tok::$keyword,)*
                    $($swan_word if swan => Tok::$swan_keyword,)*
                    b"abstract" | b"onreset" | b"parameter" => Tok::Reserved,
                    b"forwardi" | b"repeat" | b"repeati" if swan => Tok::Reserved,
                    b"bool" | b"char" => Tok::Scalar,
                    b"int8" | b"int16" | b"int32" | b"int64" | b"float32" | b"float64" if swan => Tok::Scalar,
                    b"uint8" | b"uint16" | b"uint32" | b"uint64" if swan => Tok::Scalar,
                    _ => Tok::Ident,
                }
            }

            /// How a message speaks of a token of this kind.
            pub fn describe(self) -> String {
                let spelling: &[u8] = match self {
                    $(Tok::$class => return $description.to_owned(),)*
                    $(Tok::$symbol => $spelling.as_bytes(),)*
                    $(Tok::$keyword => $word,)*
                    $(Tok::$swan_keyword => $swan_word,)*
                };
                format!("`{}`", String::from_utf8_lossy(spelling))
            }
        }
    };
}

tokens! {
    classes {
        Ident "a name"
        /// `'x`.
        Quoted "a quoted name such as `'x`"
        /// Swan's `$x`.
        Luid "a name such as `$check`"
        /// Swan's `#1`.
        Lunum "a number such as `#1`"
        Number "a number"
        Character "a character"
        /// Only the arguments of a macro hold one.
        Text "a path in double quotes"
        /// A symbol of another language, such as `==`, or a character of none.
        Stray "a symbol"
        /// Text about which the lexer has reported an error.
        Reported "an error"
        Eof "the end of the text"
        /// A keyword that no rule uses.
        Reserved "a reserved word"
        /// The keyword of a predefined type.
        Scalar "a type"
    }
    symbols {
        Ne "<>" Le "<=" Ge ">=" OpenSize "<<" CloseSize ">>" Eq "=" Lt "<" Gt ">" OpenParen "(" CloseParen ")"
        OpenBracket "[" CloseBracket "]" OpenBrace "{" CloseBrace "}" Arrow "->" PathSep "::" DotDot ".." Semicolon ";"
        Comma "," Dot "." Colon ":" Caret "^" At "@" Sharp "#" Underscore "_" Bar "|" Plus "+" Minus "-" Star "*"
        Slash "/" Dollar "$" Cast ":>" FatArrow "=>" Backslash "\\" Bang "!"
    }
    keywords {
        Activate b"activate" And b"and" Assume b"assume" Automaton b"automaton" Case b"case" Clock b"clock"
        Const b"const" Default b"default" Do b"do" Else b"else" Elsif b"elsif" Emit b"emit" End b"end" Enum b"enum"
        Every b"every" False b"false" Fby b"fby" Final b"final" Flatten b"flatten" Float b"float" Fold b"fold"
        Foldi b"foldi" Foldw b"foldw" Foldwi b"foldwi" Function b"function" Group b"group" Guarantee b"guarantee"
        If b"if" Imported b"imported" Initial b"initial" Integer b"integer" Is b"is" Land b"land" Last b"last"
        Let b"let" Lnot b"lnot" Lor b"lor" Lsl b"lsl" Lsr b"lsr" Lxor b"lxor" Make b"make" Map b"map"
        Mapfold b"mapfold" Mapfoldi b"mapfoldi" Mapfoldw b"mapfoldw" Mapfoldwi b"mapfoldwi" Mapi b"mapi" Mapw b"mapw"
        Mapwi b"mapwi" Match b"match" Merge b"merge" Mod b"mod" Node b"node" Not b"not" Numeric b"numeric" Of b"of"
        Open b"open" Or b"or" Package b"package" Pre b"pre" Private b"private" Probe b"probe" Public b"public"
        Restart b"restart" Resume b"resume" Returns b"returns" Reverse b"reverse" Sensor b"sensor" Sig b"sig"
        Signed b"signed" Specialize b"specialize" State b"state" Synchro b"synchro" Tel b"tel" Then b"then"
        Times b"times" Transpose b"transpose" True b"true" Type b"type" Unless b"unless" Unsigned b"unsigned"
        Until b"until" Var b"var" When b"when" Where b"where" With b"with" Xor b"xor"
    }
    swan {
        As b"as" Assert b"assert" Block b"block" Byname b"byname" Bypos b"bypos" Def b"def" Diagram b"diagram"
        Expr b"expr" Forward b"forward" Inline b"inline" Pack b"pack" Itself b"self" Use b"use" Window b"window"
        Wire b"wire"
    }
}

impl Tok {
    /// Whether it is a word that cannot be a name.
    #[inline(always)]
    pub fn is_keyword(self) -> bool {
        self as u8 >= Tok::Reserved as u8
    }

    /// The bracket that closes this one.
    pub fn closer(self) -> Option<Tok> {
        match self {
            Tok::OpenParen => Some(Tok::CloseParen),
            Tok::OpenBracket => Some(Tok::CloseBracket),
            Tok::OpenBrace => Some(Tok::CloseBrace),
            _ => None,
        }
    }

    /// Whether it closes a bracket.
    pub fn is_closer(self) -> bool {
        matches!(self, Tok::CloseParen | Tok::CloseBracket | Tok::CloseBrace)
    }

    /// Whether it can only begin a global declaration, when it stands outside all brackets.
    pub fn starts_declaration(self) -> bool {
        use Tok::*;
        matches!(self, Node | Function | Inline | Type | Const | Sensor | Package | Open | Use)
    }
}
