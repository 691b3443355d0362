//! The values of literals. An error is the help that says how to write the literal.

use crate::syntax::tree::{IntSuffix, Literal};

/// The value of a `Number` token.
pub fn number(text: &str, swan: bool) -> Result<Literal, String> {
    let bytes = text.as_bytes();
    let (radix, start) = match bytes {
        [b'0', b'x', ..] => (16, 2),
        [b'0', b'b', ..] => (2, 2),
        [b'0', b'o', ..] if swan => (8, 2),
        [b'0', b'o', ..] => return Err("an octal number starts with a plain zero, as in `017`".to_owned()),
        _ => (10, 0),
    };
    let mut end = start;
    while end < bytes.len() && (bytes[end].is_ascii_digit() || radix == 16 && bytes[end].is_ascii_hexdigit()) {
        end += 1;
    }
    if radix == 10 && end < bytes.len() && bytes[end] == b'.' {
        return float(text);
    }
    let (digits, suffix) = (&text[start..end], integer_suffix(&text[..end], &text[end..])?);
    let radix = match bytes {
        [b'0', b'0'..=b'9', ..] if swan => {
            return Err("drop the leading zero; an octal number is written `0o17`".into());
        }
        [b'0', b'0'..=b'9', ..] => 8,
        _ => radix,
    };
    match u128::from_str_radix(digits, radix) {
        Ok(value) => Ok(Literal::Int(value, suffix, radix == 10)),
        Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => {
            Ok(Literal::Int(u128::MAX, suffix, radix == 10))
        }
        Err(_) if start == 0 => Err("a leading zero makes a number octal; drop it for a decimal one".to_owned()),
        Err(_) => Err(format!("`{}` must be followed by digits in base {radix}", &text[..2])),
    }
}

fn integer_suffix(digits: &str, suffix: &str) -> Result<Option<IntSuffix>, String> {
    if suffix.is_empty() {
        return Ok(None);
    }
    let (letters, width) = suffix.split_at(suffix.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let bits = width.parse().ok().filter(|bits| matches!(bits, 8 | 16 | 32 | 64) && !width.starts_with('0'));
    Err(match (letters, bits) {
        ("_i" | "_ui", Some(bits)) => return Ok(Some(IntSuffix { signed: letters == "_i", bits })),
        ("i", Some(bits)) => format!("write `{digits}_i{bits}`"),
        ("u" | "_u" | "ui", Some(bits)) => format!("write `{digits}_ui{bits}`"),
        ("f" | "_f", Some(bits @ (32 | 64))) => format!("a float needs a point: write `{digits}.0_f{bits}`"),
        ("e" | "E" | "e-" | "E-" | "e+" | "E+", _) => format!("a float needs a point: write `{digits}.0{suffix}`"),
        _ if suffix.bytes().all(|byte| matches!(byte, b'_' | b'0'..=b'9')) => {
            format!("digits cannot be separated: write `{digits}{}`", suffix.replace('_', ""))
        }
        _ => "the suffixes of an integer are `_i8` to `_i64` and `_ui8` to `_ui64`".to_owned(),
    })
}

fn float(text: &str) -> Result<Literal, String> {
    let (digits, bits) = match text.as_bytes() {
        [.., b'_', b'f', b'3', b'2'] => (&text[..text.len() - 4], Some(32)),
        [.., b'_', b'f', b'6', b'4'] => (&text[..text.len() - 4], Some(64)),
        _ => (text, None),
    };
    match digits.parse::<f64>() {
        Ok(_) => Ok(Literal::Float(digits.into(), bits)),
        Err(_) => Err("a float is written like `1.5`, `1.5e-3`, `1.5_f32` or `1.5_f64`".to_owned()),
    }
}

/// The value of a `Character` token.
pub fn character(text: &str) -> Result<Literal, String> {
    let code = match text.as_bytes() {
        [_, code @ b' '..=b'~', _] | [_, b'\\', code @ (b'\'' | b'\\'), _] => Some(*code),
        [_, b'\\', b'x', b'0'..=b'f', _, _] => u8::from_str_radix(&text[3..5], 16).ok(),
        _ => None,
    };
    code.map(Literal::Char).ok_or("write one printable ASCII character, or its code as in `'\\x0A'`".to_owned())
}

/// The value of a Rust string literal, raw or not.
pub fn string(text: &str) -> Option<String> {
    if let Some(raw) = text.strip_prefix('r') {
        return Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned());
    }
    let (mut rest, mut value) = (text.strip_prefix('"')?.strip_suffix('"')?, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        let mut chars = escape.chars();
        let letter = chars.next()?;
        rest = chars.as_str();
        let code;
        (code, rest) = match letter {
            'u' => rest.strip_prefix('{')?.split_once('}')?,
            'x' => rest.split_at_checked(2)?,
            'n' => ("a", rest),
            'r' => ("d", rest),
            't' => ("9", rest),
            '0' => ("0", rest),
            '\n' => {
                rest = rest.trim_start();
                continue;
            }
            _ => {
                value.push(letter);
                continue;
            }
        };
        value.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
    }
    Some(value + rest)
}
