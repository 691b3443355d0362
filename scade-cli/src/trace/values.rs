//! Values as the text of a cell, both ways. What is written reads back exactly.

use std::fmt::{Debug, Write};
use std::sync::Arc;

use scade_core::interpreter::{Datum, int_range};
use scade_core::program::{EnumCase, Program, StructType, Type};

use super::numbers::{Decimals, float, integer};
use crate::text::shortened;

/// A value in Scade syntax.
pub fn show(program: &Program, ty: &Type, datum: &Datum) -> String {
    let mut text = String::new();
    write_value(&mut text, program, ty, datum);
    text
}

fn write_value(text: &mut String, program: &Program, ty: &Type, datum: &Datum) {
    match (datum, ty) {
        (Datum::Bool(value), _) => text.push_str(if *value { "true" } else { "false" }),
        (Datum::Int(code), Type::Char) => match *code as u8 {
            code @ b' '..=b'~' if !b"'\\".contains(&code) => text.extend(['\'', char::from(code), '\'']),
            code => text.push_str(&format!("'\\x{code:02X}'")),
        },
        (Datum::Int(value), _) => write!(text, "{value}").expect("a string takes any text"),
        (Datum::F32(value), _) => write_float(text, value),
        (Datum::F64(value), _) => write_float(text, value),
        (Datum::Case(case, payload), Type::Enum(id)) => {
            let case = &program.cases(*id)[*case as usize];
            text.push_str(&case.name.text);
            if let (Some(payload), Some(ty)) = (payload, &case.payload) {
                let (open, close) = if fields_of(case).is_some() { (" ", "") } else { (" {", "}") };
                text.push_str(open);
                write_value(text, program, ty, payload);
                text.push_str(close);
            }
        }
        (Datum::Parts(parts), Type::Array(element, _)) => {
            text.push('[');
            for (position, part) in parts.iter().enumerate() {
                text.push_str(if position == 0 { "" } else { ", " });
                write_value(text, program, element, part);
            }
            text.push(']');
        }
        (Datum::Parts(parts), Type::Struct(of)) => {
            text.push('{');
            for (position, (part, (label, ty))) in parts.iter().zip(&of.fields).enumerate() {
                text.extend([if position == 0 { "" } else { ", " }, label, ": "]);
                write_value(text, program, ty, part);
            }
            text.push('}');
        }
        _ => text.push('_'),
    }
}

/// The shortest digits that read back as `value`, with the point that Scade requires.
fn write_float(text: &mut String, value: impl Debug) {
    let digits = format!("{value:?}");
    text.push_str(&if digits.contains('.') { digits } else { digits.replace('e', ".0e") });
}

/// The fields of a case that has them directly in its braces.
fn fields_of(case: &EnumCase) -> Option<&StructType> {
    match &case.payload {
        Some(Type::Struct(of)) if of.nominal.is_none() => Some(of),
        _ => None,
    }
}

/// The value of a cell that is not empty.
pub fn read(program: &Program, ty: &Type, cell: &str, decimals: &mut Decimals) -> Result<Datum, String> {
    let cell = cell.replace('\u{2212}', "-");
    if matches!(ty, Type::Bool | Type::Signed(_) | Type::Unsigned(_) | Type::Float32 | Type::Float64) {
        return scalar(program, ty, &decimals.with_point(&cell)?);
    }
    let mut parser = Parser { program, rest: &cell };
    let value = parser.value(ty)?;
    if parser.rest.trim().is_empty() { Ok(value) } else { Err(parser.expected("the end of the cell")) }
}

fn scalar(program: &Program, ty: &Type, text: &str) -> Result<Datum, String> {
    let value = match ty {
        Type::Bool if text.eq_ignore_ascii_case("true") => Some(Datum::Bool(true)),
        Type::Bool if text.eq_ignore_ascii_case("false") => Some(Datum::Bool(false)),
        Type::Bool => integer(text)?.filter(|bit| matches!(bit, 0 | 1)).map(|bit| Datum::Bool(bit == 1)),
        Type::Float32 => float(text).map(Datum::F32),
        Type::Float64 => float(text).map(Datum::F64),
        _ => {
            let code = match (ty, text.as_bytes()) {
                (Type::Char, [b'\'', code, b'\'']) => Some(i128::from(*code)),
                (Type::Char, [code]) if code.is_ascii_alphabetic() => Some(i128::from(*code)),
                (Type::Char, [b'\'', b'\\', b'x', _, _, b'\'']) => {
                    u8::from_str_radix(&text[3..5], 16).ok().map(i128::from)
                }
                _ => integer(text)?,
            };
            code.filter(|code| int_range(ty).is_some_and(|range| range.contains(code))).map(Datum::Int)
        }
    };
    value.ok_or_else(|| {
        let form = match (ty, int_range(ty)) {
            (Type::Bool, _) => "`true` or `false`, or 1 or 0".into(),
            (Type::Char, _) => "a character such as `'a'` or `'\\xE9'`, or its code".into(),
            (_, Some(range)) => format!("a whole number from {} to {}", range.start(), range.end()),
            _ => "a number in its range, such as `1.5` or `-2.0e-3`".into(),
        };
        format!("{} is not a value of `{}`; write {form}", quoted(text), program.show_type(ty, None))
    })
}

fn quoted(text: &str) -> String {
    let visible = text.chars().map(|it| if it.is_control() { it.escape_debug().to_string() } else { it.to_string() });
    if text.is_empty() { "nothing".into() } else { format!("`{}`", shortened(&visible.collect::<String>(), 40)) }
}

/// Reads a value as its type directs.
struct Parser<'a> {
    program: &'a Program,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, mark: char) -> bool {
        self.rest.trim_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, mark: char) -> Result<(), String> {
        if self.eat(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        format!("expected {what}, found {}", quoted(self.rest.trim()))
    }

    /// The text up to the next of `ends`, or one character in quotes.
    fn word(&mut self, ends: &[char]) -> &'a str {
        let rest = self.rest.trim_start();
        let length = match rest.as_bytes() {
            [b'\'', _, b'\'', ..] => 3,
            _ => rest.find(|next| ends.contains(&next) || ",[]{}^".contains(next)).unwrap_or(rest.len()),
        };
        self.rest = &rest[length..];
        rest[..length].trim_end()
    }

    fn value(&mut self, ty: &Type) -> Result<Datum, String> {
        match ty {
            Type::Array(element, length) => self.array(ty, element, length.known().unwrap_or(0) as usize),
            Type::Struct(of) => self.structure(of),
            Type::Enum(id) => self.case(ty, self.program.cases(*id)),
            _ => scalar(self.program, ty, self.word(&[])),
        }
    }

    fn array(&mut self, ty: &Type, element: &Type, length: usize) -> Result<Datum, String> {
        let mut parts = Vec::new();
        let found = if self.eat('[') {
            while parts.is_empty() || self.eat(',') {
                parts.push(self.value(element)?);
            }
            self.expect(']')?;
            parts.len()
        } else {
            let wrong = self.expected(&format!("`[` and the {length} elements of an array"));
            let part = self.value(element).ok().filter(|_| self.eat('^'));
            let (part, count) = part.zip(self.word(&[]).parse().ok()).ok_or(wrong)?;
            parts.resize(length, part);
            count
        };
        if found != length {
            return Err(format!("`{}` has {length} elements, not {found}", self.program.show_type(ty, None)));
        }
        Ok(Datum::Parts(parts.into()))
    }

    fn structure(&mut self, of: &StructType) -> Result<Datum, String> {
        let labels = || of.fields.iter().map(|(label, _)| &**label);
        let mut parts = vec![None; of.fields.len()];
        self.expect('{')?;
        loop {
            let field = one_of(self.word(&[':']), labels(), "field")?;
            self.expect(':')?;
            if parts[field].replace(self.value(&of.fields[field].1)?).is_some() {
                return Err(format!("the field `{}` is given twice", of.fields[field].0));
            }
            if !self.eat(',') {
                break;
            }
        }
        self.expect('}')?;
        let parts = parts.into_iter().zip(labels());
        let parts = parts.map(|(part, label)| part.ok_or_else(|| format!("the field `{label}` is missing")));
        parts.collect::<Result<_, _>>().map(Datum::Parts)
    }

    fn case(&mut self, ty: &Type, cases: &[EnumCase]) -> Result<Datum, String> {
        let name = self.word(&[]).rsplit("::").next().unwrap_or("");
        let what = format!("value of `{}`", self.program.show_type(ty, None));
        let position = one_of(name, cases.iter().map(|case| &*case.name.text), &what)?;
        let is_doubled = self.rest.trim_start().strip_prefix('{').is_some_and(|it| it.trim_start().starts_with('{'));
        let payload = match (&cases[position].payload, fields_of(&cases[position])) {
            (_, Some(fields)) if !is_doubled => Some(self.structure(fields)?),
            (Some(ty), _) => {
                self.expect('{')?;
                let payload = self.value(ty)?;
                self.expect('}')?;
                Some(payload)
            }
            (None, _) => {
                if self.eat('{') {
                    self.expect('}')?;
                }
                None
            }
        };
        Ok(Datum::Case(position as u32, payload.map(Arc::new)))
    }
}

/// The position of `word` among `names`, in another letter case if only one then fits.
fn one_of<'n>(word: &str, names: impl Iterator<Item = &'n str> + Clone, what: &str) -> Result<usize, String> {
    let mut loose = names.clone().enumerate().filter(|(_, name)| name.eq_ignore_ascii_case(word));
    let found = names.clone().position(|name| name == word);
    found.or_else(|| loose.next().filter(|_| loose.next().is_none()).map(|(position, _)| position)).ok_or_else(|| {
        let names = shortened(&names.collect::<Vec<_>>().join(", "), 200);
        format!("{} is not a {what}; write one of: {names}", quoted(word))
    })
}
