//! Traces: a table of text in, the inputs and the expected outputs of each cycle out.
//!
//! A trace is read a row at a time, so memory does not grow with its length. Whatever has one
//! sensible reading is accepted; anything else is refused with its row and column.

mod header;
mod numbers;
mod rows;
mod values;

pub use values::show;

use std::io::Read;

use scade_core::interpreter::Datum;
use scade_core::program::{Program, Type};

use header::Header;
use numbers::Decimals;
use rows::Rows;

use crate::failure::Failure;

/// An input, a sensor or an output of the root.
pub struct Port {
    pub name: String,
    pub ty: Type,
    pub is_output: bool,
    /// Whether it is declared on a clock, and so may be absent.
    pub is_clocked: bool,
}

/// What a row says about one port.
#[derive(Clone)]
pub enum Entry {
    /// Nothing: an output that has no column, or whose cell is `_`.
    Unchecked,
    /// An empty cell.
    Absent,
    Value(Datum),
}

/// A trace whose header has been read.
pub struct Trace<'a> {
    name: String,
    program: &'a Program,
    ports: &'a [Port],
    rows: Rows,
    header: Header,
    decimals: Decimals,
}

impl<'a> Trace<'a> {
    /// Reads `input` up to its header. `name` is what messages call it.
    pub fn open(name: String, input: Box<dyn Read>, program: &'a Program, ports: &'a [Port]) -> Result<Self, Failure> {
        let unreadable = |message| Failure::Input(format!("{name}: {message}"));
        let mut rows = Rows::new(input).map_err(unreadable)?;
        let header = Header::find(&mut rows, ports).map_err(unreadable)?;
        Ok(Trace { decimals: Decimals::new(header.separator == Some(';')), name, program, ports, rows, header })
    }

    /// What the header shows that a user should know before trusting the result.
    pub fn warnings(&self) -> Vec<String> {
        let wrapped = self.rows.wrapped().map(|detail| {
            format!("this recording does not start at the first cycle ({detail}), but the simulation does")
        });
        let ignored = self.header.ignored().map(|title| format!("`{title}`")).collect::<Vec<_>>().join(", ");
        let ignored = (!ignored.is_empty()).then(|| format!("ignoring what is not an input or an output: {ignored}"));
        wrapped.into_iter().chain(ignored).map(|warning| format!("{}: {warning}", self.name)).collect()
    }

    /// An entry for each port, or `None` at the end.
    pub fn next_cycle(&mut self) -> Result<Option<Vec<Entry>>, Failure> {
        let Some(cells) = self.next_row().map_err(|message| Failure::Input(format!("{}: {message}", self.name)))?
        else {
            return Ok(None);
        };
        let entries = (0..self.ports.len()).map(|port| {
            self.entry(port, &cells).map_err(|message| Failure::Input(format!("{}: {message}", self.place(port))))
        });
        entries.collect::<Result<_, _>>().map(Some)
    }

    fn next_row(&mut self) -> Result<Option<Vec<String>>, String> {
        let mut columns = self.ports.iter().zip(&self.header.columns);
        let may_be_empty = columns.all(|(port, column)| port.is_clocked || column.is_none());
        while let Some(cells) = self.rows.next_cells(self.header.separator)? {
            let (filled, width) = (cells.iter().rposition(|cell| !cell.is_empty()), self.header.titles.len());
            if let Some(last) = filled.filter(|&last| last >= width) {
                return Err(format!(
                    "row {}, column {}: the header has no column for `{}`; \
                     put quotes around a cell that holds a separator",
                    self.rows.number(),
                    last + 1,
                    cells[last].escape_debug(),
                ));
            }
            // A row of bare separators is blank, but `""` under a lone column is an empty cell.
            if filled.is_some() || may_be_empty || self.header.separator.is_none() {
                return Ok(Some(cells));
            }
        }
        Ok(None)
    }

    fn entry(&mut self, port: usize, cells: &[String]) -> Result<Entry, String> {
        let Some(column) = self.header.columns[port] else { return Ok(Entry::Unchecked) };
        let port = &self.ports[port];
        match cells.get(column).map(String::as_str) {
            None => Err("the row ends before this column".into()),
            Some("") => Ok(Entry::Absent),
            Some("_") if port.is_output => Ok(Entry::Unchecked),
            Some(cell) => values::read(self.program, &port.ty, cell, &mut self.decimals).map(Entry::Value),
        }
    }

    /// Where the last row has its cell for `port`.
    pub fn place(&self, port: usize) -> String {
        let column = self.header.columns[port].map_or(0, |column| column + 1);
        format!("{}: row {}, column {column} (`{}`)", self.name, self.rows.number(), self.ports[port].name)
    }

    /// Whether reading on may have to wait for whoever writes the trace.
    pub fn may_wait(&self) -> bool {
        self.rows.may_wait()
    }
}
