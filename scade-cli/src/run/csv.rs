//! Cycles as a trace, which `scade run` can read back as expectations.

use std::io::{self, Write};

use super::columns::Column;
use super::{Printer, Row};

pub struct Csv<'a>(&'a [Column<'a>]);

impl<'a> Csv<'a> {
    pub fn new(columns: &'a [Column<'a>], out: &mut dyn Write) -> io::Result<Self> {
        write_row(columns.iter().map(|column| column.name.clone()), out)?;
        Ok(Csv(columns))
    }
}

impl Printer for Csv<'_> {
    fn cycle(&mut self, row: Row, out: &mut dyn Write) -> io::Result<()> {
        write_row(self.0.iter().zip(&row).map(|(column, value)| column.text(value)), out)
    }
}

fn write_row(cells: impl ExactSizeIterator<Item = String>, out: &mut dyn Write) -> io::Result<()> {
    let is_alone = cells.len() == 1;
    for (position, cell) in cells.enumerate() {
        out.write_all(if position == 0 { b"" } else { b"," })?;
        // Without quotes, a lone empty cell would be a blank line, and `#` could start a comment.
        if cell.contains([',', '"']) || cell.starts_with('#') || (is_alone && cell.is_empty()) {
            write!(out, "\"{}\"", cell.replace('"', "\"\""))?;
        } else {
            out.write_all(cell.as_bytes())?;
        }
    }
    out.write_all(b"\n")
}
