//! Array expressions, and paths into arrays and structures.

use super::Generator;
use super::flows::Place;
use super::types::{Size, Ty};

/// The steps to a part of a value.
pub struct Path {
    pub text: String,
    /// The type of the part.
    pub ty: Ty,
    /// Whether every index is a literal in range.
    pub is_static: bool,
}

impl Generator {
    pub fn array(&mut self, element: &Ty, size: Size, place: Place) -> Option<String> {
        let ty = element.array(size);
        let of = |size| element.array(Size::Fixed(size));
        Some(match (self.random.below(20), size) {
            (0, Size::Fixed(size @ ..=6)) => format!("[{}]", self.list(0..size, |g, _| g.expr(element, place.below()))),
            (1, _) => format!("({} ^ {size})", self.expr(element, place)),
            (2, _) => format!("(reverse ({}))", self.expr(&ty, place)),
            (3, Size::Fixed(size @ 2..)) => {
                let left = self.random.between(1, size - 1);
                format!("({} @ {})", self.expr(&of(left), place), self.expr(&of(size - left), place))
            }
            (4 | 5, Size::Fixed(size)) => {
                let longer =
                    self.palette.sizes.map(Size::least).into_iter().find(|&whole| whole > size).unwrap_or(size + 1);
                let start = self.random.below(longer - size + 1);
                format!("({}[{start} .. {}])", self.expr(&of(longer), place), start + size - 1)
            }
            (6, _) if size.least() > 1 => {
                let (old, new) = (self.source(&ty, place), self.expr(element, place));
                match self.random.below(3) {
                    0 => format!("([{new}] @ ({old}[0 .. {size} - 2]))"),
                    1 => format!("(({old}[1 .. {size} - 1]) @ [{new}])"),
                    _ => format!("(({old}[1 .. {size} - 1]) @ ({old}[0 .. 0]))"),
                }
            }
            (7, _) => {
                let (scalar, columns) = element.split()?;
                let value = self.expr(&scalar.array(size).array(columns), place);
                self.spell(format!("transpose({value}; 1; 2)"), format!("(transpose ({value}))"))
            }
            (8, _) if self.swan && place.in_node => {
                let first = self.initial(&ty, place.strict());
                format!("(window <<{size}>> ({first}) ({}))", self.expr(element, place.remembered()))
            }
            (9, Size::Fixed(rows @ 2..)) if self.swan && element.split().is_some() => {
                let (scalar, Size::Fixed(columns)) = element.split()? else { return None };
                let whole = Size::Fixed(columns + (rows - 1) * self.random.between(1, 3));
                format!("(pack <<{columns}, {rows}>> ({}))", self.expr(&scalar.array(whole), place))
            }
            (9, Size::Fixed(size)) if self.swan => {
                let rows = (2..=size).find(|rows| size % rows == 0)?;
                format!("(flatten ({}))", self.expr(&of(size / rows).array(Size::Fixed(rows)), place))
            }
            (10 | 11, _) => self.application(&[ty], place)?,
            (12..=15, _) => self.modification(&ty, place),
            (16.., _) if ty.base().is_numeric() && self.may_loop(&ty.sizes()) => self.pointwise(&ty, place),
            _ => return None,
        })
    }

    /// A predefined operator under `iterator` and then one `map` for each further size.
    fn iterated(&mut self, iterator: &str, sizes: &[Size]) -> String {
        let operator = self.random.pick(&["+", "+", "*", self.spell("-", "+")]);
        let mut text = self.spell(format!("${operator}$"), format!("({operator})"));
        for (depth, size) in sizes.iter().enumerate().rev() {
            let name = if depth == 0 { iterator } else { "map" };
            text = self.spell(format!("({name} {text} <<{size}>>)"), format!("({name} {text}) <<{size}>>"));
        }
        text
    }

    /// Arithmetic on two arrays of numbers, element by element.
    fn pointwise(&mut self, ty: &Ty, place: Place) -> String {
        let old = self.source(ty, place);
        // Reading the same array in another order forbids writing the result over it.
        let other = match self.random.below(6) {
            0 => format!("(reverse ({old}))"),
            1 => format!("(({old}[0]) ^ {})", ty.sizes()[0]),
            _ => self.expr(ty, place),
        };
        format!("({}({old}, {other}))", self.iterated("map", &ty.sizes()))
    }

    /// The sum or product of an array of numbers, which is often itself computed.
    pub fn reduction(&mut self, ty: &Ty, place: Place) -> String {
        let size = self.size_for(ty);
        let terms = if self.random.chance(60) {
            self.pointwise(&ty.array(size), place)
        } else {
            self.expr(&ty.array(size), place)
        };
        format!("({}({}, {terms}))", self.iterated("fold", &[size]), self.leaf(ty, place))
    }

    /// What to modify: often a memory, which invites an update in place.
    pub fn source(&mut self, ty: &Ty, place: Place) -> String {
        if place.in_node && self.random.chance(45) { self.past(ty, place.leaf()) } else { self.expr(ty, place) }
    }

    /// A `with` on an array or a structure.
    pub fn modification(&mut self, ty: &Ty, place: Place) -> String {
        let value = self.source(ty, place);
        let mut changes = Vec::new();
        while changes.is_empty() || self.swan && changes.len() < 3 && self.random.chance(30) {
            let path = self.path(ty, None, place).expect("an array or a structure has a part");
            let mut part = self.expr(&path.ty, place);
            // The new part often comes from an old one, which must be read before the update.
            let other = self.path(ty, Some(&path.ty), place);
            let from = other.as_ref().filter(|_| self.random.chance(40)).unwrap_or(&path);
            let old = if from.is_static {
                format!("({value}{})", from.text)
            } else {
                format!("({value} . {} default {part})", from.text)
            };
            part = match self.random.below(10) {
                0 => old,
                1 => format!("(if {} then {part} else {old})", self.leaf(&Ty::Bool, place)),
                2 if path.ty.is_numeric() => format!("({old} + {part})"),
                2..=4 => match self.path(&path.ty, None, place.leaf()) {
                    Some(inner) => format!("({old} with {} = {})", inner.text, self.leaf(&inner.ty, place)),
                    None => part,
                },
                _ => part,
            };
            changes.push(format!("{} = {part}", path.text));
        }
        let changed = format!("({value} with {})", changes.join("; "));
        if self.random.chance(25) {
            format!("(if {} then {changed} else {value})", self.leaf(&Ty::Bool, place))
        } else {
            changed
        }
    }

    /// A path of one step or more into `whole`, to a part of the `wanted` type if there is one.
    pub fn path(&mut self, whole: &Ty, wanted: Option<&Ty>, place: Place) -> Option<Path> {
        let is_static = self.random.chance(35);
        let mut path = Path { text: String::new(), ty: whole.clone(), is_static: true };
        loop {
            path.ty = match path.ty {
                Ty::Array(element, size) if is_static => {
                    path.text += &format!("[{}]", self.random.below(size.least()));
                    *element
                }
                Ty::Array(element, size) => {
                    path.text += &format!("[{}]", self.index(size, place.strict()));
                    path.is_static = false;
                    *element
                }
                ty => {
                    let (label, field) = self.random.pick_any(&self.palette.fields(&ty))?;
                    path.text += &format!(".{label}");
                    field
                }
            };
            let is_scalar = !matches!(path.ty, Ty::Array(..) | Ty::Pair | Ty::Record);
            if wanted.map_or(is_scalar || self.random.chance(30), |wanted| *wanted == path.ty) {
                return Some(path);
            }
        }
    }

    /// An index that is often in range.
    fn index(&mut self, size: Size, place: Place) -> String {
        let ty = self.integer_type();
        let value = self.expr(&ty, Place { depth: place.depth.min(1), ..place });
        let modulus = size.least() + self.random.below(2);
        if self.random.chance(40) { format!("({value} mod {})", self.small_at(modulus, &ty, place)) } else { value }
    }
}
