//! A seeded generator of valid Scade and Swan programs.
//!
//! Programs are valid by construction. Every expression has a type of its own. A scope defines its
//! variables one after the other, and reads the later ones only through a delay. Operators are made
//! when a call needs one, to the signature that it needs. The text is a [sketch](crate::sketch).

mod arrays;
mod automata;
mod callees;
mod expressions;
mod flows;
mod forward;
mod operators;
mod scalars;
mod scopes;
mod types;

use std::collections::BTreeSet;

use scade_core::source::Dialect;

use crate::random::Random;
use crate::sketch::part;
use flows::{Clock, Var};
use operators::Signature;
use types::{Palette, Size, Ty};

/// The most times that a cycle runs one expression.
const MOST_REPEATS: usize = 280;

/// The steps of nested loops. A size parameter counts as a fairly large size.
fn steps(sizes: &[Size]) -> usize {
    sizes.iter().map(|size| if let Size::Fixed(size) = size { size } else { &16 }).product()
}

struct Generator {
    random: Random,
    swan: bool,
    palette: Palette,
    /// The last number given to a name or a part.
    numbers: usize,
    /// How many more equations, blocks and operators the program may have.
    fuel: usize,
    /// The text of the operators that are finished.
    text: String,
    /// Those of them that can be called again.
    operators: Vec<(String, Signature)>,
    clocks: Vec<Clock>,
    /// The variables in scope.
    vars: Vec<Var>,
    /// The variables that something reads. The others are preferred, so that few flows are dead.
    read: BTreeSet<usize>,
    /// The types that the operator at hand mostly uses.
    types: Vec<Ty>,
    /// How many scopes and calls are open.
    nesting: usize,
    /// How many times the loops around the text at hand run it.
    repeats: usize,
    /// Whether that text is inside an expression. Those get copied, so it cannot hold a unique name.
    in_expression: bool,
    /// Whether some operator has an undefined output, and so must not become a root.
    needs_root: bool,
}

/// The sketch of the program with this seed. Its root is `Main`.
pub fn program(seed: u64, dialect: Dialect) -> String {
    let mut random = Random(seed);
    let swan = dialect == Dialect::Swan;
    let palette = Palette::new(&mut random, swan);
    let mut generator = Generator {
        fuel: random.pick(&[6, 12, 20, 30]),
        random,
        swan,
        palette,
        numbers: 0,
        text: String::new(),
        operators: Vec::new(),
        clocks: Vec::new(),
        vars: Vec::new(),
        read: BTreeSet::new(),
        types: Vec::new(),
        nesting: 0,
        repeats: 1,
        in_expression: false,
        needs_root: false,
    };
    let declarations = generator.declarations();
    generator.root();
    // Without the option every operator is public, which takes rustc longer.
    let option = if generator.random.chance(80) || generator.needs_root { "#![root(Main)]\n" } else { "" };
    let monitors = if generator.random.chance(15) { "#![contracts]\n" } else { "" };
    format!("{option}{monitors}{declarations}{}", generator.text)
}

impl Generator {
    fn number(&mut self) -> usize {
        self.numbers += 1;
        self.numbers
    }

    /// Marks `full` as a part that shrinking may replace on its own.
    fn optional(&mut self, full: &str, simple: &str) -> String {
        part(self.number(), full, simple)
    }

    /// Whether to add something big, which then uses up some fuel.
    fn afford(&mut self, percent: usize) -> bool {
        let affordable = self.fuel > 0 && self.nesting < 6 && self.random.chance(percent);
        self.fuel -= usize::from(affordable);
        affordable
    }

    /// Whether loops of these sizes would leave the program quick to interpret.
    fn may_loop(&self, sizes: &[Size]) -> bool {
        self.repeats * steps(sizes) <= MOST_REPEATS
    }

    /// Runs `work` inside loops of these sizes. Long ones get small types only.
    fn looping<T>(&mut self, sizes: &[Size], work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.repeats, self.types.clone());
        self.repeats *= steps(sizes);
        self.drop_large_types();
        let result = work(self);
        (self.repeats, self.types) = outer;
        result
    }

    fn drop_large_types(&mut self) {
        let repeats = self.repeats;
        self.types.retain(|ty| ty.split().is_none() || repeats * steps(&ty.sizes()) <= MOST_REPEATS);
    }

    /// One of two spellings.
    fn spell<T>(&self, scade: T, swan: T) -> T {
        if self.swan { swan } else { scade }
    }

    /// Makes a text of each item, and puts commas between them.
    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut text: impl FnMut(&mut Self, T) -> String) -> String {
        items.into_iter().map(|item| text(self, item)).collect::<Vec<_>>().join(", ")
    }
}
