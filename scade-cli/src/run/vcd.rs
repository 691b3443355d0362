//! Cycles as a value change dump, for waveform viewers. The time is the number of the cycle.
//!
//! Each scalar of an array or a structure is a signal. Enumerators and states are strings.

use std::io::{self, Write};

use scade_core::interpreter::{Datum, Flow};
use scade_core::program::Type;

use super::columns::{Column, Shape, part};
use super::{Printer, Row};

pub struct Vcd<'a> {
    signals: Vec<Signal<'a>>,
    cycle: u64,
}

struct Signal<'a> {
    /// The column's position, then those of the parts that lead to the scalar.
    path: Vec<usize>,
    scalar: Column<'a>,
    encoding: Encoding,
    code: String,
    /// The change last written.
    last: String,
}

#[derive(Clone, Copy)]
enum Encoding {
    Bits(i64),
    Real,
    Text,
}

impl<'a> Vcd<'a> {
    pub fn new(title: &str, columns: &[Column<'a>], out: &mut dyn Write) -> io::Result<Self> {
        let mut vcd = Vcd { signals: Vec::new(), cycle: 0 };
        columns.iter().enumerate().for_each(|(position, column)| vcd.add(vec![position], column.clone()));
        writeln!(out, "$version scade $end\n$timescale 1 ms $end\n$scope module {} $end", word(title))?;
        for Signal { scalar, encoding, code, .. } in &vcd.signals {
            let (kind, width) = match (*encoding, &scalar.shape) {
                (Encoding::Bits(width), Shape::Flow(Type::Signed(_))) => ("integer", width),
                (Encoding::Bits(width), _) => ("wire", width),
                (Encoding::Real, _) => ("real", 64),
                (Encoding::Text, _) => ("string", 1),
            };
            writeln!(out, "$var {kind} {width} {code} {} $end", word(&scalar.name))?;
        }
        writeln!(out, "$upscope $end\n$enddefinitions $end\n#0")?;
        Ok(vcd)
    }

    fn add(&mut self, path: Vec<usize>, column: Column<'a>) {
        let encoding = match &column.shape {
            Shape::Flow(ty @ (Type::Array(..) | Type::Struct(_))) => {
                for (position, (step, ty)) in (0..).map_while(|position| part(ty, position)).enumerate() {
                    let (name, shape) = (column.name.clone() + &step, Shape::Flow(ty.clone()));
                    self.add([&path[..], &[position]].concat(), Column { name, shape, ..column.clone() });
                }
                return;
            }
            Shape::Flow(Type::Bool) => Encoding::Bits(1),
            Shape::Flow(Type::Char) => Encoding::Bits(8),
            Shape::Flow(Type::Signed(width) | Type::Unsigned(width)) => Encoding::Bits(width.known().unwrap_or(64)),
            Shape::Flow(Type::Float32 | Type::Float64) => Encoding::Real,
            _ => Encoding::Text,
        };
        // Letters only, since `$` and `#` confuse some readers.
        let digits = std::iter::successors(Some(self.signals.len()), |rest| Some(rest / 26).filter(|&rest| rest > 0));
        let code = digits.map(|digit| char::from(b'A' + (digit % 26) as u8)).collect();
        self.signals.push(Signal { path, scalar: column, encoding, code, last: String::new() });
    }
}

/// Text as one word that is no keyword.
fn word(text: &str) -> String {
    text.replace(|letter: char| !letter.is_ascii_graphic() || matches!(letter, '$' | '\\'), "_")
}

impl Signal<'_> {
    /// What goes before its code when it takes its value in `row`.
    fn change(&self, row: &Row) -> String {
        let value = row[self.path[0]].as_ref().and_then(|flow| {
            let datum = self.path[1..].iter().try_fold(&flow.datum, |whole, &position| whole.parts().get(position))?;
            Some(Flow { datum: datum.clone(), defined: flow.defined })
        });
        let unknown = if value.is_some() { 'x' } else { 'z' };
        match (self.encoding, value.as_ref().filter(|flow| flow.defined).map(|flow| &flow.datum)) {
            (Encoding::Bits(_), Some(Datum::Bool(bit))) => u8::from(*bit).to_string(),
            (Encoding::Bits(width), Some(Datum::Int(number))) => format!("b{:b} ", number & ((1 << width) - 1)),
            (Encoding::Bits(1), _) => unknown.to_string(),
            (Encoding::Bits(_), _) => format!("b{unknown} "),
            (Encoding::Real, Some(_)) => format!("r{} ", self.scalar.text(&value)),
            (Encoding::Real, None) => "rNaN ".into(),
            (Encoding::Text, _) if value.is_none() => "s- ".into(),
            (Encoding::Text, _) => format!("s{} ", word(&self.scalar.text(&value))),
        }
    }
}

impl Printer for Vcd<'_> {
    fn cycle(&mut self, row: Row, out: &mut dyn Write) -> io::Result<()> {
        self.cycle += 1;
        writeln!(out, "#{}", self.cycle)?;
        for signal in &mut self.signals {
            let change = signal.change(&row);
            if change != signal.last {
                writeln!(out, "{change}{}", signal.code)?;
                signal.last = change;
            }
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "#{}", self.cycle + 1)
    }
}
