//! Finds a trace's header under any title, and tells its separator and the column of each port.

use super::Port;
use super::rows::{Rows, split};

/// How many rows may stand above the header.
const TALLEST_TITLE: usize = 100;

pub struct Header {
    /// `None` when there is one column.
    pub separator: Option<char>,
    pub titles: Vec<String>,
    /// The column of each port. Every input has one.
    pub columns: Vec<Option<usize>>,
    row: usize,
    /// Why some column cannot be told from another.
    ambiguity: Option<String>,
}

impl Header {
    /// Reads up to the first row that names every input, and at least one port.
    pub fn find(rows: &mut Rows, ports: &[Port]) -> Result<Header, String> {
        let mut best: Option<Header> = None;
        for _ in 0..TALLEST_TITLE {
            let Some(line) = rows.next_line()? else { break };
            let separators = [',', ';', '\t'].into_iter().filter(|&it| line.contains(it)).map(Some).chain([None]);
            let readings = separators.filter_map(|separator| {
                Some(Header::new(split(&line, separator).ok()?, separator, rows.number(), ports))
            });
            let Some(header) = readings.rev().max_by_key(Header::named) else { continue };
            if header.named() > 0 && header.missing(ports).is_empty() {
                return match header.ambiguity {
                    Some(ambiguity) => Err(format!("row {}, {ambiguity}", header.row)),
                    None => Ok(header),
                };
            }
            if best.as_ref().is_none_or(|best| header.named() > best.named()) {
                best = Some(header);
            }
        }
        let names = |outputs| ports.iter().filter(move |port| port.is_output == outputs).map(|port| &*port.name);
        let has_inputs = names(false).next().is_some();
        Err(match best {
            Some(best) if best.named() > 0 => {
                let (missing, titles) = (best.missing(ports).join("`, `"), best.titles.join("`, `"));
                format!(
                    "row {}: the header has no column for `{missing}`; it has `{}`",
                    best.row,
                    titles.escape_debug()
                )
            }
            _ => format!(
                "{}; a trace starts with a row of names, here `{}`{}",
                best.map_or("it is empty".into(), |best| format!("row {} is no header", best.row)),
                names(!has_inputs).collect::<Vec<_>>().join(","),
                if has_inputs { "" } else { " (to run without a trace, pass `--cycles N`)" },
            ),
        })
    }

    fn new(titles: Vec<String>, separator: Option<char>, row: usize, ports: &[Port]) -> Header {
        let mut header = Header { separator, titles, columns: vec![None; ports.len()], row, ambiguity: None };
        // A name as declared goes first, so that flows whose names differ only in case keep their columns.
        header.bind(ports, str::to_owned);
        header.bind(ports, loosely);
        header
    }

    /// Gives each port that has no column yet the free column with the same `key`.
    fn bind(&mut self, ports: &[Port], key: fn(&str) -> String) {
        let free = |(column, _): &(usize, &String)| !self.columns.contains(&Some(*column));
        let titles: Vec<_> = self.titles.iter().enumerate().filter(free).map(|(at, title)| (at, key(title))).collect();
        for (port, name) in ports.iter().map(|port| &port.name).enumerate() {
            let wanted = key(name);
            let mut found = titles.iter().filter(|title| !wanted.is_empty() && title.1 == wanted).map(|title| title.0);
            let Some(column) = found.next().filter(|_| self.columns[port].is_none()) else { continue };
            if let Some(second) = found.next() {
                self.ambiguity = Some(format!("columns {} and {}: both name `{name}`", column + 1, second + 1));
            } else if let Some(other) = self.columns.iter().position(|taken| *taken == Some(column)) {
                let other = &ports[other].name;
                self.ambiguity = Some(format!("column {}: this could name `{other}` or `{name}`", column + 1));
            }
            self.columns[port] = Some(column);
        }
    }

    fn named(&self) -> usize {
        self.columns.iter().flatten().count()
    }

    fn missing<'a>(&self, ports: &'a [Port]) -> Vec<&'a str> {
        let missing = ports.iter().zip(&self.columns).filter(|(port, column)| !port.is_output && column.is_none());
        missing.map(|(port, _)| &*port.name).collect()
    }

    /// The titles of the columns that name no port.
    pub fn ignored(&self) -> impl Iterator<Item = String> {
        let titles = self.titles.iter().enumerate();
        let ignored = titles.filter(|(column, title)| !title.is_empty() && !self.columns.contains(&Some(*column)));
        ignored.map(|(_, title)| title.escape_debug().to_string())
    }
}

/// A name without its package, its letter case, its word breaks, or a unit in brackets after it.
fn loosely(title: &str) -> String {
    let name = title.split_once('(').or_else(|| title.split_once(" [")).map_or(title, |(name, _)| name);
    let name = name.rsplit("::").next().unwrap_or(name);
    name.chars().filter(|letter| !matches!(letter, ' ' | '_' | '-' | '.')).flat_map(char::to_lowercase).collect()
}
