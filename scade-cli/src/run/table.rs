//! Cycles as an aligned table. It comes in pages, each with its own header and widths, so that
//! memory does not grow with the trace.

use std::io::{self, Write};

use super::columns::Column;
use super::{Printer, Row};

/// The cycles of one page.
const PAGE: usize = 1000;

pub struct Table<'a> {
    columns: &'a [Column<'a>],
    cycle: usize,
    /// The header, and the rows that are not written yet.
    page: Vec<Vec<String>>,
}

impl<'a> Table<'a> {
    pub fn new(columns: &'a [Column<'a>]) -> Self {
        let header = std::iter::once("cycle".into()).chain(columns.iter().map(|column| column.name.clone()));
        Table { columns, cycle: 0, page: vec![header.collect()] }
    }
}

impl Printer for Table<'_> {
    fn cycle(&mut self, row: Row, out: &mut dyn Write) -> io::Result<()> {
        if self.page.len() > PAGE {
            self.finish(out)?;
            writeln!(out)?;
        }
        self.cycle += 1;
        let cells = self.columns.iter().zip(&row).map(|(column, value)| column.text(value));
        self.page.push(std::iter::once(self.cycle.to_string()).chain(cells).collect());
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let width = |column: usize| self.page.iter().map(|row| row[column].len()).max().unwrap_or(0);
        let widths: Vec<_> = (0..=self.columns.len()).map(width).collect();
        for row in &self.page {
            let cells = row.iter().zip(&widths).map(|(cell, width)| " ".repeat(width - cell.len()) + cell);
            writeln!(out, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())?;
        }
        self.page.truncate(1);
        Ok(())
    }
}
