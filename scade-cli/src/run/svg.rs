//! Cycles as a timing diagram: a lane for each column, with a gap wherever it is absent.
//!
//! Booleans and numbers are curves, and everything else is a band with its value as text.

use std::io::{self, Write};

use scade_core::interpreter::{Datum, Flow};
use scade_core::program::Type;

use super::columns::{Column, Shape};
use super::{Printer, Row};
use crate::report;
use crate::text::{shortened, xml};

/// The most cycles that one diagram shows.
const MOST_CYCLES: usize = 2000;
/// The width of a letter, the height of a line and the space between lanes, in pixels.
const LETTER: usize = 7;
const LINE: usize = 20;
const GAP: usize = 12;
/// The width that the cycles try to fill, and the least and most that one cycle gets.
const WIDTH: usize = 1100;
const STEP: (usize, usize) = (4, 64);
const STYLE: &str = "text{font-family:'DejaVu Sans Mono',Menlo,monospace;font-size:11.5px;fill:#1f2328}\
    .name{text-anchor:end}.value{text-anchor:middle}.scale{fill:#656d76}.grid{stroke:#e4e7eb}\
    .curve{fill:none;stroke:#0969da;stroke-width:1.5}.band{fill:#ddf4ff;stroke:#0969da}\
    .odd{fill:#ffebe9;stroke:#cf222e}";

pub struct Svg<'a> {
    title: &'a str,
    columns: &'a [Column<'a>],
    rows: Vec<Row>,
    is_cut: bool,
}

impl<'a> Svg<'a> {
    pub fn new(title: &'a str, columns: &'a [Column<'a>]) -> Self {
        Svg { title, columns, rows: Vec::new(), is_cut: false }
    }
}

impl Printer for Svg<'_> {
    fn cycle(&mut self, row: Row, _: &mut dyn Write) -> io::Result<()> {
        if self.rows.len() < MOST_CYCLES {
            self.rows.push(row);
        } else if !std::mem::replace(&mut self.is_cut, true) {
            report::warning(&format!(
                "the diagram shows the first {MOST_CYCLES} cycles; `--format vcd` holds them all"
            ));
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let names = self.columns.iter().map(|column| column.name.len());
        let left = names.chain([self.title.len()]).max().unwrap_or(0) * LETTER + 2 * GAP;
        let step = (WIDTH / self.rows.len().max(1)).clamp(STEP.0, STEP.1);
        let (width, mut top) = (left + step * self.rows.len() + 14 * LETTER, LINE + GAP);
        let height = top + self.columns.iter().map(|column| lane_height(column) + GAP).sum::<usize>();
        let (title, size) = (xml(self.title), format!(r#"width="{width}" height="{height}""#));
        writeln!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}">"#)?;
        writeln!(out, r#"<title>{title}</title><style>{STYLE}</style><rect {size} fill="white"/>"#)?;
        text(out, "name scale", left - GAP, 0, self.title)?;
        let stride = [1, 2, 5, 10].into_iter().find(|stride| stride * step >= 5 * LETTER).unwrap_or(20);
        for cycle in (1..=self.rows.len()).filter(|cycle| cycle % stride == 0) {
            let x = left + (cycle - 1) * step;
            writeln!(out, r#"<path class="grid" d="M{x} {LINE}V{height}"/>"#)?;
            text(out, "value scale", x + step / 2, 0, &cycle.to_string())?;
        }
        for (position, column) in self.columns.iter().enumerate() {
            let values: Vec<_> = self.rows.iter().map(|row| &row[position]).collect();
            Lane { column, left, step, top }.draw(&values, out)?;
            top += lane_height(column) + GAP;
        }
        writeln!(out, "</svg>")
    }
}

fn is_number(column: &Column<'_>) -> bool {
    matches!(column.shape, Shape::Flow(Type::Signed(_) | Type::Unsigned(_) | Type::Float32 | Type::Float64))
}

fn lane_height(column: &Column<'_>) -> usize {
    if is_number(column) { 3 * LINE } else { LINE }
}

/// Text in the line that starts at `top`.
fn text(out: &mut dyn Write, class: &str, x: usize, top: usize, text: &str) -> io::Result<()> {
    writeln!(out, r#"<text class="{class}" x="{x}" y="{}">{}</text>"#, top + 14, xml(text))
}

/// The height of a value on a curve, if it has one.
fn level(value: &Option<Flow>) -> Option<f64> {
    let level = match value.as_ref().filter(|flow| flow.defined)?.datum {
        Datum::Bool(bit) => f64::from(bit),
        Datum::Int(number) => number as f64,
        Datum::F32(number) => f64::from(number),
        Datum::F64(number) => number,
        _ => return None,
    };
    // Halved, so that the difference of two levels is finite.
    level.is_finite().then_some(level / 2.0)
}

struct Lane<'a> {
    column: &'a Column<'a>,
    left: usize,
    step: usize,
    top: usize,
}

impl Lane<'_> {
    fn draw(&self, values: &[&Option<Flow>], out: &mut dyn Write) -> io::Result<()> {
        let (column, height) = (self.column, lane_height(self.column));
        let middle = self.top + (height - LINE) / 2;
        text(out, "name", self.left - GAP, middle, &column.name)?;
        let is_curve = is_number(column) || matches!(column.shape, Shape::Flow(Type::Bool));
        let levels = || values.iter().filter_map(|value| Some((level(value)?, *value)));
        let extremes = levels().min_by(|a, b| a.0.total_cmp(&b.0)).zip(levels().max_by(|a, b| a.0.total_cmp(&b.0)));
        let (mut low, mut high, mut room) = (0.0, 0.5, height);
        if let Some((lowest, highest)) = extremes.filter(|_| is_number(column)) {
            // The top of the lane is left for the values' text.
            (low, high, room) = (lowest.0, highest.0, height - 14);
            let right = self.left + values.len() * self.step + LETTER;
            let bound = |value, level: f64| match column.text(value) {
                exact if exact.len() <= 12 => exact,
                _ => format!("{:.4e}", 2.0 * level),
            };
            text(out, "scale", right, self.top + height - 12, &bound(lowest.1, low))?;
            if low < high {
                text(out, "scale", right, self.top + 4, &bound(highest.1, high))?;
            }
        }
        let (mut curve, mut x, mut is_joined) = (String::new(), self.left, false);
        for run in values.chunk_by(|a, b| column.text(a) == column.text(b)) {
            let (label, width) = (column.text(run[0]), run.len() * self.step);
            let fits = width.saturating_sub(4) / LETTER;
            let level = level(run[0]).filter(|_| is_curve);
            if let Some(level) = level {
                let ratio = if low < high { (level - low) / (high - low) } else { 0.0 };
                let y = self.top + height - (ratio * room as f64).round() as usize;
                curve += &if is_joined { format!("V{y}h{width}") } else { format!("M{x} {y}h{width}") };
                if is_number(column) && label.len() <= fits {
                    text(out, "value", x + width / 2, y - 18, &label)?;
                }
            } else if run[0].is_some() {
                let class = if is_curve || label == "nil" { "odd" } else { "band" };
                write!(out, r#"<rect class="{class}" x="{x}" y="{middle}" width="{width}" height="{LINE}" rx="4">"#)?;
                writeln!(out, "<title>{}</title></rect>", xml(&shortened(&label, 400)))?;
                if fits >= label.len().min(2) {
                    text(out, "value", x + width / 2, middle, &shortened(&label, fits))?;
                }
            }
            (x, is_joined) = (x + width, level.is_some());
        }
        if curve.is_empty() { Ok(()) } else { writeln!(out, r#"<path class="curve" d="{curve}"/>"#) }
    }
}
