//! Program text in which parts are marked with a simpler form, for shrinking.
//!
//! The parts that share a number are cut together: a variable's declaration, definitions and reads.

use std::collections::{BTreeMap, BTreeSet};

const OPEN: char = '\u{1}';
const FULL: char = '\u{2}';
const SIMPLE: char = '\u{3}';
const CLOSE: char = '\u{4}';

/// The numbers of the parts that take their simpler form.
pub type Cuts = BTreeSet<usize>;

/// Marks `full` as the part `number`. The `simple` form holds no part.
pub fn part(number: usize, full: &str, simple: &str) -> String {
    format!("{OPEN}{number}{FULL}{full}{SIMPLE}{simple}{CLOSE}")
}

/// The plain text, and the parts that are left in it, those that hold the most text first.
pub fn render(sketch: &str, cuts: &Cuts) -> (String, Vec<usize>) {
    let (mut text, mut open, mut kept) = (String::new(), Vec::new(), Vec::new());
    let mut rest = sketch;
    while let Some(mark) = rest.find([OPEN, SIMPLE]) {
        text += &rest[..mark];
        let is_opening = rest[mark..].starts_with(OPEN);
        let (label, after) = rest[mark + 1..].split_once([FULL, CLOSE]).expect("a part is complete");
        rest = after;
        if is_opening {
            open.push((label.parse::<usize>().expect("a part has a number"), text.len(), kept.len()));
            continue;
        }
        let (number, start, before) = open.pop().expect("a part was opened");
        if cuts.contains(&number) {
            text.replace_range(start.., label);
            kept.truncate(before);
        } else {
            kept.push((number, text.len() - start));
        }
    }
    text += rest;
    let mut sizes = BTreeMap::new();
    for (number, size) in kept {
        *sizes.entry(number).or_insert(0) += size;
    }
    let mut left: Vec<_> = sizes.keys().copied().collect();
    left.sort_by_key(|number| std::cmp::Reverse(sizes[number]));
    (text.lines().filter(|line| !line.trim().is_empty()).flat_map(|line| [line, "\n"]).collect(), left)
}
