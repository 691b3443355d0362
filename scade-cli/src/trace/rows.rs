//! Bytes in, rows of trimmed cells out, without comments and blank lines.
//!
//! This is CSV as people also type it: padding may surround a quoted cell, and a value in brackets
//! needs no quotes.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytes;

/// The most bytes in one row.
const LONGEST_ROW: usize = 1 << 26;
/// The most lines that a quoted cell may span.
const TALLEST_ROW: usize = 100;
/// These start like a comment, but stand where a value should.
const SPREADSHEET_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

pub struct Rows {
    input: BufReader<Box<dyn Read>>,
    /// The number of the last line read, from 1.
    number: usize,
    /// Whether that line ended in CR, so that an LF after it is no further line.
    after_return: bool,
    wrapped: Option<String>,
}

impl Rows {
    pub fn new(input: Box<dyn Read>) -> Result<Self, String> {
        let mut input = BufReader::new(input);
        // UTF-16 without a byte-order mark shows by the zero half of its first character.
        let mark: &[u8] = match input.fill_buf().map_err(|error| error.to_string())? {
            [1..=127, 0, ..] => b"\xFF\xFE",
            [0, 1..=127, ..] => b"\xFE\xFF",
            [b'P', b'K', 3, 4, ..] => return Err("this is a workbook or an archive; save the sheet as CSV".into()),
            _ => b"",
        };
        let input: Box<dyn Read> = Box::new(DecodeReaderBytes::new(mark.chain(input)));
        Ok(Rows { input: BufReader::new(input), number: 0, after_return: false, wrapped: None })
    }

    pub fn number(&self) -> usize {
        self.number
    }

    /// The rest of the comment by which a flight recorder says that it dropped cycles.
    pub fn wrapped(&self) -> Option<&str> {
        self.wrapped.as_deref()
    }

    pub fn may_wait(&self) -> bool {
        self.input.buffer().trim_ascii().is_empty()
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.input.fill_buf()?;
            if buffer.is_empty() && line.is_empty() {
                return Ok(None);
            }
            if std::mem::take(&mut self.after_return) && buffer.starts_with(b"\n") {
                self.input.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            line.extend_from_slice(&buffer[..end.unwrap_or(buffer.len())]);
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.input.consume(used);
            if line.len() > LONGEST_ROW {
                return Err(io::Error::other(format!("row {} is over {LONGEST_ROW} bytes long", self.number + 1)));
            }
            if end.is_some() || used == 0 {
                self.number += 1;
                return Ok(Some(String::from_utf8_lossy(&line).trim_start_matches('\u{feff}').to_owned()));
            }
        }
    }

    /// The next line that is not blank, a comment or a Markdown fence.
    pub fn next_line(&mut self) -> Result<Option<String>, String> {
        while let Some(line) = self.read_line().map_err(|error| error.to_string())? {
            let text = line.trim();
            // A spreadsheet puts quotes around a comment that holds a comma.
            let unquoted = text.strip_prefix("\"# ").map_or(text, |_| &text[1..]);
            if let Some(detail) = unquoted.strip_prefix("# wrapped:") {
                self.wrapped = Some(detail.trim_matches([' ', '"', ',', ';', '\t']).escape_debug().to_string());
            }
            let is_comment = unquoted.starts_with('#') && !SPREADSHEET_ERRORS.iter().any(|it| text.starts_with(it));
            if !(text.is_empty() || is_comment || text.starts_with("```")) {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    pub fn next_cells(&mut self, separator: Option<char>) -> Result<Option<Vec<String>>, String> {
        let Some(mut row) = self.next_line()? else { return Ok(None) };
        let first = self.number;
        loop {
            let column = match split(&row, separator) {
                Ok(cells) => return Ok(Some(cells)),
                Err(column) => column,
            };
            match self.read_line().map_err(|error| error.to_string())? {
                Some(more) if self.number - first < TALLEST_ROW => row.extend(["\n", &more]),
                _ => return Err(format!("row {first}, column {column}: this cell's quote is never closed")),
            }
        }
    }
}

/// The cells of a row, or the number of a column whose quote is still open at its end.
pub fn split(mut row: &str, separator: Option<char>) -> Result<Vec<String>, usize> {
    let mut cells = Vec::new();
    loop {
        row = row.trim_start_matches(|next: char| next.is_whitespace() && Some(next) != separator);
        let mut cell = String::new();
        while let Some(quoted) = row.strip_prefix('"') {
            let (text, rest) = quoted.split_once('"').ok_or(cells.len() + 1)?;
            cell.extend([text, if rest.starts_with('"') { "\"" } else { "" }]);
            row = rest;
        }
        let whole = if cell.is_empty() { unbreakable(row) } else { 0 };
        let end = separator.and_then(|separator| row[whole..].find(separator)).map(|end| whole + end);
        cell.push_str(&row[..end.unwrap_or(row.len())]);
        cells.push(cell.trim().to_owned());
        match end {
            Some(end) => row = &row[end + 1..],
            None => return Ok(cells),
        }
    }
}

/// The length of the array, structure or character at the start of `text`, or 0.
fn unbreakable(text: &str) -> usize {
    match text.as_bytes() {
        [b'\'', _, b'\'', ..] => 3,
        bytes @ [b'[' | b'{', ..] => {
            let mut depth = 0;
            let closes = |byte: &u8| {
                depth += i32::from(matches!(byte, b'[' | b'{')) - i32::from(matches!(byte, b']' | b'}'));
                depth == 0
            };
            bytes.iter().position(closes).unwrap_or(0)
        }
        _ => 0,
    }
}
