//! Damaged and half-typed models never panic the compiler, and their diagnostics point into the text.

use std::panic::catch_unwind;

use scade_core::util::deep;

use crate::entries::{examples, texts};
use crate::support::check;

const ROUNDS: usize = 4_000;

/// A xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}

/// Splits a text into words and single symbols, which together are the text.
fn pieces(text: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(first) = rest.chars().next() {
        let end =
            if is_word(first) { rest.find(|letter| !is_word(letter)).unwrap_or(rest.len()) } else { first.len_utf8() };
        let (piece, after) = rest.split_at(rest.len() - rest[end..].trim_start().len());
        pieces.push(piece);
        rest = after;
    }
    pieces
}

fn mutate<'t>(text: &mut Vec<&'t str>, donor: &[&'t str], random: &mut Random) {
    let (at, from) = (random.below(text.len()), random.below(donor.len()));
    let run = |start: usize, len: usize, random: &mut Random| start..len.min(start + 1 + random.below(6));
    let is_word = |piece: &&str| piece.starts_with(char::is_alphanumeric);
    match random.below(8) {
        0 => text.truncate(at + 1),
        1 => text[at] = "",
        2 => drop(text.splice(run(at, text.len(), random), [" "])),
        3 => drop(text.splice(at..at, donor[run(from, donor.len(), random)].iter().copied())),
        4 => text[at] = donor[from],
        // One word for another of the same text mostly keeps the syntax, and so reaches the analyses.
        _ => {
            let other = text[random.below(text.len())..].iter().copied().find(is_word);
            if let (Some(word), Some(other)) = (text[at..].iter_mut().find(|piece| is_word(piece)), other) {
                *word = other;
            }
        }
    }
}

fn survives(path: &str, text: &str) -> bool {
    let outcome = catch_unwind(|| {
        let mut compilation = check(&[(path, text)]);
        compilation.expand(true, true).text();
        let end = compilation.sources.files.values().map(|file| file.start + file.text.len() as u32).max();
        compilation.diagnostics.iter().all(|found| found.span.start <= found.span.end && Some(found.span.end) <= end)
    });
    outcome.unwrap_or(false)
}

#[test]
fn seeded_mutations() {
    let mut files: Vec<_> = examples().into_iter().flat_map(|example| example.files).collect();
    for extension in ["scade", "swan"] {
        // A case opens with a comment, where a mutation would be lost.
        let cases = texts("tests/cases", extension);
        files.extend(
            cases.iter().filter_map(|case| Some((format!("M.{extension}"), case.split_once("*/")?.1.to_owned()))),
        );
    }
    let files = files.iter().filter(|(_, text)| (1..1_000).contains(&text.len()));
    let seeds: Vec<_> = files.map(|(path, text)| (path, pieces(text))).collect();
    let mut random = Random(0x5cad_e600);
    deep(|| {
        for _ in 0..ROUNDS {
            let (path, mut text) = seeds[random.below(seeds.len())].clone();
            for _ in 0..=random.below(2) {
                mutate(&mut text, &seeds[random.below(seeds.len())].1, &mut random);
            }
            let text = text.concat();
            assert!(survives(path, &text), "{path}:\n{text}");
        }
    });
}
