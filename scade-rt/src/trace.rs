//! Writes values in Scade syntax, as the CSV cells of a trace.
//!
//! Generated code implements [`Cell`] for each data type and [`Row`] for each node's input and
//! output, with one call to a function of this module.

use core::fmt::{self, Write};

/// Where text goes.
pub type Out<'a> = &'a mut dyn Write;

/// A value of one flow.
pub trait Cell {
    /// Writes it in Scade syntax.
    fn write(&self, out: Out<'_>) -> fmt::Result;
}

/// The inputs or the outputs of a node.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be written as a trace",
    note = "`Recorder::dump` needs a generated node, whose imported types implement `Debug`"
)]
pub trait Row {
    /// The names of the flows, with commas between them.
    const HEADER: &'static str;

    /// Writes a cell per flow, with commas between them.
    fn write(&self, out: Out<'_>) -> fmt::Result;
}

macro_rules! cells {
    ($format:literal: $($ty:ty)*) => {$(
        impl Cell for $ty {
            #[inline]
            fn write(&self, out: Out<'_>) -> fmt::Result {
                write!(out, $format, self)
            }
        }
    )*};
}
cells!("{}": bool i8 i16 i32 i64 u8 u16 u32 u64);
// `Debug` gives the shortest digits that read back as the same float.
cells!("{:?}": f32 f64);

impl<T: Cell, const N: usize> Cell for [T; N] {
    fn write(&self, out: Out<'_>) -> fmt::Result {
        out.write_char('[')?;
        separated(out, ", ", self, |out, element| element.write(out))?;
        out.write_char(']')
    }
}

/// An absent flow is an empty cell.
impl<T: Cell> Cell for Option<T> {
    fn write(&self, out: Out<'_>) -> fmt::Result {
        self.as_ref().map_or(Ok(()), |value| value.write(out))
    }
}

/// A value of an imported type, which has no Scade syntax.
pub struct Opaque<'a>(pub &'a dyn fmt::Debug);

impl Cell for Opaque<'_> {
    fn write(&self, out: Out<'_>) -> fmt::Result {
        write!(out, "{:?}", self.0)
    }
}

/// Writes `{x: 1, y: 2}`.
pub fn write_structure(out: Out<'_>, fields: &[(&str, &dyn Cell)]) -> fmt::Result {
    out.write_char('{')?;
    separated(out, ", ", fields, |out, (label, value)| {
        write!(out, "{label}: ")?;
        value.write(out)
    })?;
    out.write_char('}')
}

/// Writes a variant's payload, with the text around it.
pub fn write_between(out: Out<'_>, before: &str, payload: &dyn Cell, after: &str) -> fmt::Result {
    out.write_str(before)?;
    payload.write(out)?;
    out.write_str(after)
}

/// Writes `cells` with commas between them, in quotes where CSV needs those.
pub fn write_row(out: Out<'_>, cells: &[&dyn Cell]) -> fmt::Result {
    separated(out, ",", cells, |out, cell| {
        if cell.write(&mut PlainOnly).is_ok() {
            return cell.write(out);
        }
        out.write_char('"')?;
        cell.write(&mut Quoted(out))?;
        out.write_char('"')
    })
}

/// Writes each of `items`, with `separator` between them.
fn separated<T>(
    out: Out<'_>,
    separator: &str,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(Out<'_>, T) -> fmt::Result,
) -> fmt::Result {
    let mut before = "";
    for item in items {
        out.write_str(before)?;
        write(out, item)?;
        before = separator;
    }
    Ok(())
}

/// Writes nothing, and fails on text that needs quotes.
struct PlainOnly;

impl Write for PlainOnly {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let special = |byte| matches!(byte, b',' | b'"' | b'\n' | b'\r' | b'#');
        if text.bytes().any(special) { Err(fmt::Error) } else { Ok(()) }
    }
}

/// Doubles each quote.
struct Quoted<'a>(Out<'a>);

impl Write for Quoted<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        separated(self.0, "\"\"", text.split('"'), |out, part| out.write_str(part))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_quoted_only_where_needed() {
        let mut row = heapless::String::<100>::new();
        let floats = [0.1, -0.0, 1e30, f32::NAN, f32::NEG_INFINITY];
        write_row(&mut row, &[&true, &None::<u8>, &Some(-3_i8), &[[7_u8]], &floats, &Opaque(&"a")]).unwrap();
        assert_eq!(row, r#"true,,-3,[[7]],"[0.1, -0.0, 1e30, NaN, -inf]","""a""""#);
    }
}
