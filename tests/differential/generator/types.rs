//! The types of generated programs, their declarations and their literals.

use std::fmt;

use super::Generator;
use crate::random::Random;

/// The size of an array. The parameter `n` is at least 2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Size {
    Fixed(usize),
    Param,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    Bool,
    Char,
    /// Whether it is signed, and its width.
    Int(bool, u32),
    Float(u32),
    /// The type variable `'T`, which is numeric.
    Number,
    /// An enumeration.
    Color,
    /// Swan's variant.
    Shape,
    /// A structure of scalars.
    Pair,
    /// A structure that holds an array and a `Pair`.
    Record,
    Array(Box<Ty>, Size),
}

const COLORS: [&str; 3] = ["Red", "Green", "Blue"];
const SHAPES: [&str; 3] = ["Dot", "Line", "Patch"];

impl Size {
    /// A size that it is sure to reach.
    pub fn least(self) -> usize {
        match self {
            Size::Fixed(size) => size,
            Size::Param => 2,
        }
    }
}

impl Ty {
    pub fn array(&self, size: Size) -> Ty {
        Ty::Array(Box::new(self.clone()), size)
    }

    /// Its elements' type and its size, if it is an array.
    pub fn split(&self) -> Option<(&Ty, Size)> {
        if let Ty::Array(element, size) = self { Some((element, *size)) } else { None }
    }

    /// The type under all its array dimensions.
    pub fn base(&self) -> &Ty {
        self.split().map_or(self, |(element, _)| element.base())
    }

    pub fn sizes(&self) -> Vec<Size> {
        self.split().map_or(Vec::new(), |(element, size)| [vec![size], element.sizes()].concat())
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Ty::Int(..) | Ty::Float(_) | Ty::Number)
    }

    /// The least and the greatest whole number to write in a numeric type.
    pub fn range(&self) -> (i128, i128) {
        match *self {
            Ty::Int(true, bits) => (-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            Ty::Int(false, bits) => (0, (1 << bits) - 1),
            Ty::Float(_) => (-1_000, 1_000),
            _ => (0, 127),
        }
    }

    /// The names of its cases, if it can be a clock.
    pub fn cases(&self) -> &'static [&'static str] {
        match self {
            Ty::Bool => &["true", "false"],
            Ty::Color => &COLORS,
            Ty::Shape => &SHAPES,
            _ => &[],
        }
    }

    /// The same type, with `'T` for `number` and `n` for `size`.
    pub fn generalize(&self, number: Option<&Ty>, size: Option<Size>) -> Ty {
        match self {
            Ty::Array(element, own) => {
                element.generalize(number, size).array(if Some(*own) == size { Size::Param } else { *own })
            }
            _ if Some(self) == number => Ty::Number,
            _ => self.clone(),
        }
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Size::Fixed(size) => write!(f, "{size}"),
            Size::Param => write!(f, "n"),
        }
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ty::Bool => write!(f, "bool"),
            Ty::Char => write!(f, "char"),
            Ty::Int(signed, bits) => write!(f, "{}int{bits}", if *signed { "" } else { "u" }),
            Ty::Float(bits) => write!(f, "float{bits}"),
            Ty::Number => write!(f, "'T"),
            Ty::Array(element, size) => write!(f, "{element}^{size}"),
            Ty::Color | Ty::Shape | Ty::Pair | Ty::Record => write!(f, "{self:?}"),
        }
    }
}

/// The few types of one program: with few, its flows fit each other.
pub struct Palette {
    pub int: Ty,
    pub float: Ty,
    /// A small size, and one that may be large.
    pub sizes: [Size; 2],
    /// Each type, as often as it should be picked.
    pub types: Vec<Ty>,
}

impl Palette {
    pub fn new(random: &mut Random, swan: bool) -> Self {
        let [int, other] = [70, 40].map(|signed| Ty::Int(random.chance(signed), random.pick(&[8, 16, 32, 32, 64])));
        let float = Ty::Float(random.pick(&[32, 64]));
        let sizes = [random.pick(&[1, 2, 3, 3, 4]), random.pick(&[2, 4, 5, 6, 8, 9, 16, 17, 33, 70])].map(Size::Fixed);
        let element = if random.chance(70) { &int } else { &float };
        let (small, large) = (element.array(sizes[0]), element.array(sizes[1]));
        let mut types = vec![Ty::Bool, int.clone(), int.clone()];
        let themes = [
            vec![other],
            vec![float.clone()],
            vec![small.clone(), small.clone(), element.clone()],
            vec![large.clone(), large.clone(), element.clone()],
            vec![small.array(random.pick(&sizes)), small],
            vec![Ty::Bool.array(sizes[0])],
            vec![Ty::Pair, Ty::Pair.array(random.pick(&sizes))],
            vec![Ty::Record, int.array(sizes[1])],
            vec![Ty::Color, if swan { Ty::Shape } else { Ty::Char }],
        ];
        for _ in 0..random.between(1, 3) {
            types.extend(random.pick(&themes));
        }
        // Some programs are all vectors and matrices, so that their loops feed each other.
        if random.chance(25) {
            let element = random.pick(&[&int, &float, &float]).clone();
            let vector = element.array(random.pick(&sizes));
            let matrix = vector.array(sizes[0]);
            types = vec![
                Ty::Bool,
                element.clone(),
                element,
                vector.clone(),
                vector.clone(),
                vector,
                matrix.clone(),
                matrix,
            ];
        }
        Palette { int, float, sizes, types }
    }

    /// The fields of a structure; none for another type.
    pub fn fields(&self, ty: &Ty) -> Vec<(&'static str, Ty)> {
        match ty {
            Ty::Pair => vec![("count", self.int.clone()), ("flag", Ty::Bool)],
            Ty::Record => vec![("cells", self.table()), ("pair", Ty::Pair), ("level", self.float.clone())],
            _ => Vec::new(),
        }
    }

    /// The type of the constant `TABLE`.
    pub fn table(&self) -> Ty {
        self.int.array(self.sizes[1])
    }

    /// What the case of `Shape` at this position carries.
    pub fn payload(&self, case: usize) -> Option<Ty> {
        [None, Some(self.int.clone()), Some(Ty::Pair)][case].clone()
    }
}

impl Generator {
    /// The types, the constants and the sensor that every program may use.
    pub fn declarations(&mut self) -> String {
        let (int, table) = (self.palette.int.clone(), self.palette.table());
        let mut lines = vec![format!("type Color = enum {{{}}};", COLORS.join(", "))];
        for ty in [Ty::Pair, Ty::Record] {
            let fields = self.list(self.palette.fields(&ty), |_, (label, ty)| format!("{label}: {ty}"));
            lines.push(format!("type {ty} = {{{fields}}};"));
        }
        if self.swan {
            lines.push(format!("type Shape = Dot {{}} | Line {{{int}}} | Patch {{Pair}};"));
        }
        let cells = self.list(0..self.palette.sizes[1].least(), |g, _| g.literal(&int));
        lines.push(format!("const TABLE: {table} = [{cells}];"));
        lines.push(format!("const LIMIT: {int} = {};", self.literal(&int)));
        lines.push(format!("sensor load: {int};"));
        lines.iter().map(|line| self.optional(line, "") + "\n").collect()
    }

    pub fn any_type(&mut self) -> Ty {
        self.random.pick(&self.types)
    }

    /// One of the usual types that is `wanted`, or else `other`.
    pub fn type_where(&mut self, wanted: impl Fn(&Ty) -> bool, other: Ty) -> Ty {
        let types: Vec<_> = self.types.iter().filter(|ty| wanted(ty)).cloned().collect();
        self.random.pick_any(&types).unwrap_or(other)
    }

    pub fn integer_type(&mut self) -> Ty {
        self.type_where(|ty| matches!(ty, Ty::Int(..)), self.palette.int.clone())
    }

    pub fn numeric_type(&mut self) -> Ty {
        self.type_where(Ty::is_numeric, self.palette.int.clone())
    }

    /// The type of a clock or of a block's condition.
    pub fn choice_type(&mut self) -> Ty {
        self.random.pick(&[Ty::Bool, Ty::Bool, Ty::Bool, Ty::Color, self.spell(Ty::Bool, Ty::Shape)])
    }

    /// A size for an array of `element`, which keeps matrices small.
    pub fn size_for(&mut self, element: &Ty) -> Size {
        let fits = |ty: &Ty| ty.split().is_some_and(|(inner, _)| inner == element);
        self.type_where(fits, element.array(self.palette.sizes[0])).sizes()[0]
    }

    /// A whole number within the range of a numeric type, as a literal of that type.
    pub fn number_literal(&self, value: i128, ty: &Ty) -> String {
        signed(match ty {
            Ty::Int(signed, bits) => format!("{value}_{}i{bits}", if *signed { "" } else { "u" }),
            Ty::Float(bits) => format!("{value}.0_f{bits}"),
            _ => self.cast(&value.to_string(), ty),
        })
    }

    pub fn cast(&self, value: &str, ty: &Ty) -> String {
        format!("({value} {} {ty})", self.spell(":", ":>"))
    }

    /// A structure, or a variant, from the texts that `part` gives for its parts.
    pub fn construct(&mut self, ty: &Ty, mut part: impl FnMut(&mut Self, &Ty) -> String) -> String {
        if *ty == Ty::Shape {
            let case = self.random.below(SHAPES.len());
            let payload = self.palette.payload(case).map(|ty| part(self, &ty));
            return format!("({} {{{}}})", SHAPES[case], payload.unwrap_or_default());
        }
        let fields = self.list(self.palette.fields(ty), |g, (label, ty)| format!("{label}: {}", part(g, &ty)));
        self.spell(format!("{{{fields}}}"), format!("({{{fields}}} : {ty})"))
    }

    pub fn literal(&mut self, ty: &Ty) -> String {
        let text = match ty {
            Ty::Bool | Ty::Color => self.random.pick(ty.cases()).to_owned(),
            Ty::Char => self.random.pick(&["'a'", "'b'", "'Z'"]).to_owned(),
            Ty::Int(..) | Ty::Number => {
                let value = self.random.integer(ty.range().0, ty.range().1);
                self.number_literal(value, ty)
            }
            Ty::Float(bits) => {
                let value = self.random.float();
                if value.abs() < 1e3 && value.abs() > 1e-3 || value == 0.0 {
                    format!("{value:?}_f{bits}")
                } else {
                    format!("{value:.8e}_f{bits}")
                }
            }
            Ty::Shape | Ty::Pair | Ty::Record => self.construct(ty, Self::literal),
            Ty::Array(element, Size::Fixed(size @ ..=4)) if self.random.chance(50) => {
                format!("[{}]", self.list(0..*size, |g, _| g.literal(element)))
            }
            Ty::Array(element, size) => format!("({} ^ {size})", self.literal(element)),
        };
        signed(text)
    }
}

/// Puts a negative literal in parentheses.
fn signed(text: String) -> String {
    if text.starts_with('-') { format!("({text})") } else { text }
}
