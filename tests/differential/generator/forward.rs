//! Swan's `forward`.

use super::Generator;
use super::flows::{Kind, Place, Var};
use super::types::{Size, Ty};

impl Generator {
    /// A `forward` that gives `outputs`. An integer among several comes from an early exit.
    pub fn forward(&mut self, outputs: &[Ty], place: Place) -> Option<String> {
        let exits = match outputs {
            [Ty::Int(true, 32), Ty::Bool, _, ..] => 2,
            [Ty::Int(true, 32), _, ..] => 1,
            _ => 0,
        };
        let unless = exits == 2 || exits == 1 && self.random.chance(50);
        let until = exits == 2 || exits == 1 && !unless;
        let results = &outputs[exits..];
        let mut sizes = results[results.len() - 1].sizes();
        while sizes.is_empty() || sizes.len() == 1 && self.random.chance(15) {
            sizes.push(self.size_for(&Ty::Char));
        }
        sizes.truncate(if exits == 0 { self.random.between(1, 2) } else { 1 });
        if !self.may_loop(&sizes) {
            return None;
        }

        let (dimensions, bound) = self.dimensions(&sizes, place);
        let (mut items, mut clauses) = (Vec::new(), Vec::new());
        for result in results {
            let (mut ty, mut brackets) = (result, 0);
            while let Some((element, size)) = ty.split()
                && sizes.get(brackets) == Some(&size)
                && self.random.chance(85)
            {
                (ty, brackets) = (element, brackets + 1);
            }
            let mut item = self.var(ty.clone(), None, Kind::Flow);
            (item.has_last, item.has_default) =
                (self.random.chance(if brackets == 0 { 80 } else { 25 }), exits > 0 || self.random.chance(20));
            let mut values = String::new();
            let holds = item.has_last && item.has_default && self.random.chance(30);
            let last = if holds { "last = default" } else { "last" };
            for (keyword, wanted) in [(last, item.has_last), ("default", item.has_default && !holds)] {
                if wanted {
                    values += &format!(" {keyword} = {}", self.initial(ty, place));
                }
            }
            let colon = if values.is_empty() { "" } else { ":" };
            clauses.push(format!("{}{}{colon}{values}{}", "[".repeat(brackets), item.name, "]".repeat(brackets)));
            items.push(item);
        }
        let mode = self.random.pick(&["", " restart", if place.in_node { " resume" } else { "" }]);
        let body = |g: &mut Self| {
            let exit = |g: &mut Self, keyword, wanted: bool| {
                if wanted {
                    format!("{keyword} {}\n", g.expr(&Ty::Bool, Place::new(None, 2, true)))
                } else {
                    String::new()
                }
            };
            g.vars.extend(bound);
            let before = exit(g, "unless", unless);
            g.vars.extend(items.clone());
            let sections = g.sections(&items, true, &[]);
            format!("{before}{}{}", g.bare(&sections), exit(g, "until", until))
        };
        let body = self.looping(&sizes, |g| g.enclosed(place.rate, body));
        Some(format!("(forward{mode}{dimensions}\n{body}returns ({}))", clauses.join(", ")))
    }

    /// The dimensions, with the indexes and the current elements that they bind.
    fn dimensions(&mut self, sizes: &[Size], place: Place) -> (String, Vec<Var>) {
        let (mut text, mut bound) = (String::new(), Vec::new());
        for (depth, &size) in sizes.iter().enumerate() {
            let mut with = String::new();
            if self.random.chance(40) {
                let ty = self.integer_type();
                let mut index = self.var(ty, None, Kind::Bound);
                with += &format!(" <<{}>>", index.name);
                index.name = self.cast(&index.name, &index.ty);
                bound.push(index);
            }
            // It takes its clock from its arrays.
            for _ in 0..self.random.pick(&[usize::from(place.rate.is_some()), 1, 1, 2]) {
                let ty = self.type_where(|ty| ty.split().is_none(), Ty::Bool);
                let element = self.var(ty, None, Kind::Bound);
                let (whole, brackets) = match depth {
                    1 if self.random.chance(50) => (element.ty.array(size).array(sizes[0]), 2),
                    _ => (element.ty.array(size), 1),
                };
                with += &format!(
                    " {}{}{} = {};",
                    "[".repeat(brackets),
                    element.name,
                    "]".repeat(brackets),
                    self.source(&whole, place)
                );
                bound.push(element);
            }
            text += &format!(" <<{size}>>{}{with}", if with.is_empty() { "" } else { " with" });
        }
        bound.iter_mut().for_each(|var| var.ready = true);
        (text, bound)
    }
}
