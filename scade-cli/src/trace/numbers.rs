//! Numbers as Scade, Rust and spreadsheets write them.

use std::str::FromStr;

/// What a trace has shown so far about its decimal mark.
pub struct Decimals {
    /// Whether semicolons separate its cells, as they do where the decimal mark is a comma.
    semicolons: bool,
    /// A cell with a decimal comma.
    comma: Option<String>,
    /// A cell such as `1.234`, which is over a thousand if the decimal mark is a comma.
    grouped_point: Option<String>,
}

impl Decimals {
    pub fn new(semicolons: bool) -> Self {
        Decimals { semicolons, comma: None, grouped_point: None }
    }

    /// The text of a cell that holds one number, with a point for its decimal mark.
    pub fn with_point(&mut self, cell: &str) -> Result<String, String> {
        if cell.matches(',').count() == 1 && cell.replace(',', ".").parse::<f64>().is_ok() {
            if is_grouped(cell, ',') && !self.semicolons && self.comma.is_none() {
                return Err(two_readings(cell, ','));
            }
            self.comma.get_or_insert_with(|| cell.into());
        } else if is_grouped(cell, '.') {
            self.grouped_point.get_or_insert_with(|| cell.into());
        }
        match (&self.comma, &self.grouped_point) {
            (Some(comma), Some(point)) => Err(format!(
                "the trace has both `{comma}` and `{point}`, so one mark may separate thousands; \
                 use one decimal mark, and none for thousands"
            )),
            (Some(_), None) if cell.matches([',', '.']).count() == 1 => Ok(cell.replace(',', ".")),
            _ => Ok(cell.into()),
        }
    }
}

/// Whether the `mark` in `text` could separate thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    text.trim_start_matches(['-', '+']).split_once(mark).is_some_and(|(high, low)| {
        let digits = high.bytes().chain(low.bytes()).all(|byte| byte.is_ascii_digit());
        digits && (1..=3).contains(&high.len()) && !high.starts_with('0') && low.len() == 3
    })
}

fn two_readings(text: &str, mark: char) -> String {
    let decimal = text.replace(mark, ".");
    format!("`{text}` could be {} or {decimal}0; write one of those", text.replace(mark, ""))
}

/// A number without a suffix such as `_i32`.
fn untyped<'a>(text: &'a str, suffixes: &[&str]) -> &'a str {
    text.rsplit_once('_').filter(|(_, suffix)| suffixes.contains(suffix)).map_or(text, |(number, _)| number)
}

/// A float. It is `None` if `text` is none, or is finite and too large for `F`.
pub fn float<F: FromStr + Into<f64> + Copy>(text: &str) -> Option<F> {
    let value: F = untyped(text, &["f32", "f64"]).parse().ok()?;
    (value.into().is_finite() || !text.contains(|letter: char| letter.is_ascii_digit())).then_some(value)
}

/// A whole number. It is `None` if `text` is none, and an error if it could be two.
pub fn integer(text: &str) -> Result<Option<i128>, String> {
    let number = untyped(text, &["i8", "i16", "i32", "i64", "ui8", "ui16", "ui32", "ui64"]);
    let digits = number.strip_prefix(['-', '+']).unwrap_or(number);
    let in_radix = |digits, radix| u64::from_str_radix(digits, radix).ok().map(i128::from);
    let magnitude = match digits.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => in_radix(digits, 16),
        Some(("0o", digits)) => in_radix(digits, 8),
        Some(("0b", digits)) => in_radix(digits, 2),
        _ => whole(digits),
    };
    let signed = |magnitude: i128| if number.starts_with('-') { -magnitude } else { magnitude };
    match (magnitude, in_radix(digits, 8)) {
        (Some(decimal), Some(octal)) if digits.starts_with('0') && decimal != octal => {
            let (decimal, octal) = (signed(decimal), signed(octal));
            Err(format!("`{text}` could be {decimal}, or {octal} since it is octal in Scade; write one of those"))
        }
        (Some(_), _) if is_grouped(number, '.') => {
            Err(format!("`{text}` could have thousands or decimals; write a whole number with digits alone"))
        }
        _ => Ok(magnitude.map(signed)),
    }
}

/// The exact value of `12`, `12.0` or `1.2e1`, if it is whole.
fn whole(text: &str) -> Option<i128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (high, low) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let low = low.trim_end_matches('0');
    let digits = [high, low].concat();
    let digits: i128 = digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))?;
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - low.len() as i64;
    let scale = 10i128.checked_pow(exponent.unsigned_abs().try_into().ok()?)?;
    if exponent < 0 { (digits % scale == 0).then_some(digits / scale) } else { digits.checked_mul(scale) }
}
