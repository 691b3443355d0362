//! Types, sizes and operators as the user would write them.

use super::{BinaryOp, Operator, Program, Size, Type, TypeDef, TypeId, UnaryOp};

/// The length past which a text is cut short, since a type can be far larger than its source.
const LONGEST: usize = 200;

impl Program {
    /// A type as the user would write it. `operator` owns its type variables and size parameters.
    pub fn show_type(&self, ty: &Type, operator: Option<&Operator>) -> String {
        self.show_open_type(ty, operator, &|_| None)
    }

    /// A type that is still being inferred. `unknown` spells the variables that are not the operator's.
    pub(crate) fn show_open_type(&self, ty: &Type, operator: Option<&Operator>, unknown: Spelling) -> String {
        let mut writer = Writer { program: self, operator, unknown, text: String::new() };
        writer.ty(ty);
        writer.text
    }

    /// A size as the user would write it.
    pub fn show_size(&self, size: &Size, operator: Option<&Operator>) -> String {
        let mut writer = Writer { program: self, operator, unknown: &|_| None, text: String::new() };
        writer.size(size, 0, 0);
        writer.text
    }
}

type Spelling<'a> = &'a dyn Fn(u32) -> Option<String>;

struct Writer<'a> {
    program: &'a Program,
    operator: Option<&'a Operator>,
    unknown: Spelling<'a>,
    text: String,
}

impl Writer<'_> {
    fn put(&mut self, text: &str) {
        self.text.push_str(text);
    }

    fn ty(&mut self, ty: &Type) {
        let program = self.program;
        match ty {
            Type::Error => self.put("_"),
            Type::Bool => self.put("bool"),
            Type::Char => self.put("char"),
            Type::Signed(width) => self.integer("int", "signed", width),
            Type::Unsigned(width) => self.integer("uint", "unsigned", width),
            Type::Float32 => self.put("float32"),
            Type::Float64 => self.put("float64"),
            Type::Array(element, length) => {
                self.ty(element);
                self.put("^");
                self.size(length, u8::MAX, 0);
            }
            Type::Struct(of) => {
                let is_same = |&id: &TypeId| matches!(&program.types[id].def, TypeDef::Alias(alias) if alias == ty);
                let alias = || program.structures.get(&of.fingerprint())?.iter().copied().filter(is_same).min();
                if let Some(named) = of.nominal.or_else(alias) {
                    return self.put(&program.path(&program.types[named].decl));
                }
                for (position, (label, field)) in of.fields.iter().enumerate() {
                    self.put(if position == 0 { "{" } else { ", " });
                    if self.text.len() > LONGEST {
                        self.put("..");
                        break;
                    }
                    self.put(label);
                    self.put(": ");
                    self.ty(field);
                }
                self.put("}");
            }
            Type::Enum(id) | Type::Imported(id) => self.put(&program.path(&program.types[*id].decl)),
            Type::Var(index) => {
                if let Some(unknown) = (self.unknown)(*index) {
                    return self.put(&unknown);
                }
                let param = self.operator.and_then(|operator| operator.type_params.get(*index as usize));
                self.put("'");
                self.put(param.map_or("T", |param| &param.0.text));
            }
        }
    }

    fn integer(&mut self, short: &str, long: &str, width: &Size) {
        if let Size::Known(width) = width {
            return self.put(&format!("{short}{width}"));
        }
        self.put(long);
        self.put("<<");
        self.size(width, 0, 0);
        self.put(">>");
    }

    /// Writes `size`, in parentheses if it binds less tightly than `context`.
    fn size(&mut self, size: &Size, context: u8, depth: usize) {
        match size {
            Size::Known(value) => self.put(&value.to_string()),
            Size::Param(index) => {
                let param = self.operator.and_then(|operator| operator.size_params.get(*index as usize));
                self.put(param.map_or("_", |name| &name.text));
            }
            _ if depth + self.text.len() > LONGEST => self.put(".."),
            Size::Unary(op, operand) => {
                self.put(if *op == UnaryOp::Neg { "(-" } else { "(lnot " });
                self.size(operand, u8::MAX, depth + 1);
                self.put(")");
            }
            Size::Binary(op, operands) => {
                let (left, level) = match op {
                    BinaryOp::Mul | BinaryOp::Div | BinaryOp::Mod => (3, 3),
                    BinaryOp::Add | BinaryOp::Sub => (2, 2),
                    _ => (u8::MAX, 1),
                };
                self.put(if level < context { "(" } else { "" });
                self.size(&operands.0, left, depth + 1);
                self.put(&format!(" {} ", op.symbol()));
                self.size(&operands.1, left.saturating_add(1), depth + 1);
                self.put(if level < context { ")" } else { "" });
            }
            Size::Part(constant, path) => {
                let constant = &self.program.constants[*constant];
                self.put(&self.program.path(&constant.decl));
                let mut ty = &constant.ty;
                for position in path.iter() {
                    if let (Type::Struct(of), Size::Known(position)) = (ty, position)
                        && let Some((label, field)) = of.fields.get(*position as usize)
                    {
                        self.put(&format!(".{label}"));
                        ty = field;
                    } else if let Type::Array(element, _) = ty {
                        self.put("[");
                        self.size(position, 0, depth + 1);
                        self.put("]");
                        ty = element;
                    }
                }
            }
        }
    }
}

impl UnaryOp {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOp::Neg => "-",
            UnaryOp::Not => "not",
            UnaryOp::BitNot => "lnot",
        }
    }
}

impl BinaryOp {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOp::Add => "+",
            BinaryOp::Sub => "-",
            BinaryOp::Mul => "*",
            BinaryOp::Div => "/",
            BinaryOp::Mod => "mod",
            BinaryOp::BitAnd => "land",
            BinaryOp::BitOr => "lor",
            BinaryOp::BitXor => "lxor",
            BinaryOp::Shl => "lsl",
            BinaryOp::Shr => "lsr",
            BinaryOp::And => "and",
            BinaryOp::Or => "or",
            BinaryOp::Xor => "xor",
            BinaryOp::Eq => "=",
            BinaryOp::Ne => "<>",
            BinaryOp::Lt => "<",
            BinaryOp::Le => "<=",
            BinaryOp::Gt => ">",
            BinaryOp::Ge => ">=",
        }
    }
}
