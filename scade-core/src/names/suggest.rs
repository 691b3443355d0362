//! What an unknown name may have meant.

use super::lookup::Wanted;
use crate::source::Dialect;

/// Longer names are not compared letter by letter.
const LONGEST: usize = 80;

/// The candidate that `text` is most likely a slip for.
pub fn closest<'c>(text: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let lower = text.to_ascii_lowercase();
    let allowed = if text.len() > LONGEST { 0 } else { text.len() / 3 };
    let near = candidates.into_iter().filter(|candidate| candidate.len().abs_diff(text.len()) <= allowed);
    let rated = near.filter(|candidate| *candidate != text).map(|candidate| {
        let other = candidate.to_ascii_lowercase();
        let edits = if allowed == 0 { usize::from(lower != other) } else { distance(&lower, &other) };
        (edits, candidate)
    });
    rated.filter(|(edits, _)| *edits <= allowed).min().map(|(_, candidate)| candidate)
}

/// The number of letters to insert, drop, change or swap with a neighbour to turn `a` into `b`.
fn distance(a: &str, b: &str) -> usize {
    let (a, b) = (a.as_bytes(), b.as_bytes());
    let width = b.len() + 1;
    let mut table: Vec<usize> = (0..width).collect();
    for i in 1..=a.len() {
        table.push(i);
        for j in 1..width {
            let (here, above) = (i * width + j, (i - 1) * width + j);
            let mut best =
                (table[above - 1] + usize::from(a[i - 1] != b[j - 1])).min(table[above].min(table[here - 1]) + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(table[above - width - 2] + 1);
            }
            table.push(best);
        }
    }
    table[table.len() - 1]
}

/// A hint for a name that comes from Rust, C, Lustre or the other dialect.
pub fn habit(text: &str, wanted: Wanted, dialect: Dialect) -> Option<String> {
    let swan = dialect == Dialect::Swan;
    let hint = match (wanted, text) {
        (Wanted::Type, _) => return Some(format!("this type is written `{}`", type_for(text)?)),
        (Wanted::Operator, _) if type_for(text).is_some() || super::declarations::predefined(text).is_some() => {
            let ty = type_for(text).unwrap_or_else(|| text.to_owned());
            return Some(format!("a cast is written `(x {} {ty})`", if swan { ":>" } else { ":" }));
        }
        (Wanted::Operator | Wanted::Value, "current") if swan => {
            "there is no `current`: hold a sampled flow with `y = merge (c) (x) ((0 pre y) when not c);`"
        }
        (Wanted::Operator | Wanted::Value, "current") => {
            "there is no `current`: hold a sampled flow with `y = merge (c; x; (0 -> pre y) when not c);`"
        }
        (Wanted::Operator, "condact") if swan => "`condact` is written `(activate Node every c last 0)(x)`",
        (Wanted::Operator, "condact") => "`condact` is written `(activate Node every c initial default 0)(x)`",
        (Wanted::Operator, "red") => "Lustre's `red` is written `fold`",
        (Wanted::Operator, "fill" | "fillred") => "Lustre's `fill` and `fillred` are written `mapfold`",
        (Wanted::Operator, "abs" | "min" | "max" | "sqrt" | "sin" | "cos" | "exp") => {
            return Some(format!("did you mean `Std::Math::{}{}`?", text[..1].to_uppercase(), &text[1..]));
        }
        (Wanted::Value | Wanted::Case, "True" | "TRUE") => "it is written `true`",
        (Wanted::Value | Wanted::Case, "False" | "FALSE") => "it is written `false`",
        (Wanted::Value, "nil") => "an undefined value cannot be written: give a first value with `->`",
        _ => return None,
    };
    Some(hint.to_owned())
}

/// The predefined type for another language's name of it.
fn type_for(text: &str) -> Option<String> {
    let (family, bits) = match text.split_at_checked(1)? {
        ("i", bits @ ("8" | "16" | "32" | "64")) => ("int", bits),
        ("u", bits @ ("8" | "16" | "32" | "64")) => ("uint", bits),
        ("f", bits @ ("32" | "64")) => ("float", bits),
        _ => match text {
            "int" | "isize" => ("int", "32"),
            "long" => ("int", "64"),
            "short" => ("int", "16"),
            "uint" | "usize" | "size_t" => ("uint", "32"),
            "byte" => ("uint", "8"),
            "real" | "double" => ("float", "64"),
            "boolean" => ("bool", ""),
            _ => (text.strip_suffix("_t").filter(|name| super::declarations::predefined(name).is_some())?, ""),
        },
    };
    Some(format!("{family}{bits}"))
}

#[cfg(test)]
mod tests {
    use super::closest;

    #[test]
    fn slips_are_recognised_and_strangers_are_not() {
        let known = ["speed", "count", "x", "Limit"];
        assert_eq!(closest("sped", known), Some("speed"));
        assert_eq!(closest("cuont", known), Some("count"));
        assert_eq!(closest("LIMIT", known), Some("Limit"));
        assert_eq!(closest("y", known), None);
        assert_eq!(closest("torque", known), None);
    }
}
