//! Lists and groups of flows, types or variables, and how one is laid over another.

use std::sync::Arc;

/// How a member of a group is reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    /// By position.
    None,
    /// By this label only.
    Written(Arc<str>),
    /// By position or by this name, as an input or output of a Swan operator is.
    Parameter(Arc<str>),
}

impl Label {
    pub fn text(&self) -> Option<&Arc<str>> {
        match self {
            Label::None => None,
            Label::Written(text) | Label::Parameter(text) => Some(text),
        }
    }

    fn is_written(&self) -> bool {
        matches!(self, Label::Written(_))
    }
}

/// Any number of flows, each described by a `T`.
#[derive(Clone, Debug, PartialEq)]
pub enum Group<T> {
    One(T),
    Many(Vec<(Label, Group<T>)>),
    /// An error hides how many there are. Never a member of a group.
    Lost,
}

impl<T: Clone> Group<T> {
    /// The group of these members. One that holds no label is spliced in.
    pub fn list(members: Vec<(Label, Group<T>)>) -> Self {
        let mut flat = Vec::with_capacity(members.len());
        for member in members {
            match member {
                (_, Group::Lost) => return Group::Lost,
                (Label::None, Group::Many(inner)) if inner.iter().all(|member| member.0 == Label::None) => {
                    flat.extend(inner);
                }
                member => flat.push(member),
            }
        }
        if let [(Label::None, _)] = flat[..] { flat.remove(0).1 } else { Group::Many(flat) }
    }

    /// The group of these flows, by position.
    pub fn of(flows: Vec<T>) -> Self {
        Group::list(flows.into_iter().map(|flow| (Label::None, Group::One(flow))).collect())
    }

    fn members(&self) -> &[(Label, Group<T>)] {
        if let Group::Many(members) = self { members } else { &[] }
    }

    pub fn map<U>(&self, change: &mut dyn FnMut(&T) -> U) -> Group<U> {
        match self {
            Group::One(flow) => Group::One(change(flow)),
            Group::Many(members) => {
                Group::Many(members.iter().map(|(label, part)| (label.clone(), part.map(change))).collect())
            }
            Group::Lost => Group::Lost,
        }
    }

    /// As `map`, also giving the name of each flow: `name.1`, `name.label`.
    pub fn map_named<U>(&self, name: &str, change: &mut dyn FnMut(&str, &T) -> U) -> Group<U> {
        let Group::Many(members) = self else { return self.map(&mut |flow| change(name, flow)) };
        let named = members.iter().enumerate().map(|(position, (label, part))| {
            let name = match label.text() {
                Some(label) => format!("{name}.{label}"),
                None => format!("{name}.{}", position + 1),
            };
            (label.clone(), part.map_named(&name, change))
        });
        Group::Many(named.collect())
    }

    pub fn each(&self, visit: &mut dyn FnMut(&T)) {
        match self {
            Group::One(flow) => visit(flow),
            _ => self.members().iter().for_each(|member| member.1.each(visit)),
        }
    }

    /// Its flows, in the order of the text.
    pub fn flows(&self) -> Vec<T> {
        let mut flows = Vec::new();
        self.each(&mut |flow| flows.push(flow.clone()));
        flows
    }

    pub fn count(&self) -> usize {
        let mut count = 0;
        self.each(&mut |_| count += 1);
        count
    }

    /// Its levels of nesting, and its number of members at all levels.
    pub fn extent(&self) -> (usize, usize) {
        let parts = self.members().iter().map(|member| member.1.extent());
        parts.fold((0, 0), |(depth, members), part| (depth.max(part.0 + 1), members + part.1 + 1))
    }

    /// The labels that reach its members, and nothing else does.
    pub fn labels(&self) -> Vec<&Arc<str>> {
        let each = self.members().iter().flat_map(|(label, part)| match label {
            Label::Written(label) => vec![label],
            _ => part.labels(),
        });
        each.collect()
    }

    /// Every name that reaches a member.
    pub fn names(&self) -> Vec<&Arc<str>> {
        let parameters = self.members().iter().filter(|member| !member.0.is_written());
        parameters.filter_map(|member| member.0.text()).chain(self.labels()).collect()
    }

    /// Its flow, if it is one flow that no label hides.
    pub fn single(&self) -> Option<&T> {
        match (self, self.members()) {
            (Group::One(flow), _) => Some(flow),
            (_, [(label, part)]) if !label.is_written() => part.single(),
            _ => None,
        }
    }

    /// The members that positions reach, in order.
    pub fn positions(&self) -> Vec<&Group<T>> {
        if let Group::One(_) = self {
            return vec![self];
        }
        let each = self.members().iter().flat_map(|(label, part)| match label {
            Label::Written(_) => Vec::new(),
            Label::Parameter(_) if !part.labels().is_empty() => vec![part],
            _ => part.positions(),
        });
        each.collect()
    }

    /// The members that `name` reaches: its own, or else those of its positional members.
    pub fn named(&self, name: &str) -> Vec<&(Label, Group<T>)> {
        let own: Vec<_> =
            self.members().iter().filter(|member| member.0.text().is_some_and(|text| **text == *name)).collect();
        if !own.is_empty() {
            return own;
        }
        self.members().iter().filter(|member| !member.0.is_written()).flat_map(|member| member.1.named(name)).collect()
    }

    /// The members that have a name, with that name as their label.
    pub fn labelled(&self) -> Self {
        if let Group::Lost = self {
            return Group::Lost;
        }
        let members = self
            .names()
            .into_iter()
            .flat_map(|name| self.named(name).into_iter().take(1).map(move |member| (name, member)));
        Group::Many(members.map(|(name, member)| (Label::Written(name.clone()), member.1.clone())).collect())
    }

    /// The members that have a position.
    pub fn positional(&self) -> Self {
        if let Group::Lost = self {
            return Group::Lost;
        }
        Group::list(self.positions().into_iter().map(|part| (Label::None, part.clone())).collect())
    }

    /// The same group, with the position of each flow.
    pub fn numbered(&self) -> Group<usize> {
        let mut next = 0;
        self.map(&mut |_| {
            next += 1;
            next - 1
        })
    }
}

/// A label that has no place.
#[derive(Debug)]
pub enum Stray {
    Unknown(Arc<str>),
    Twice(Arc<str>),
}

/// The flows of one group, laid over another.
///
/// Labelled flows go to their label. The others fill what is left, in order.
pub struct Spread<T> {
    /// What each flow of the target receives.
    pub slots: Vec<Option<T>>,
    /// The flows that found no place.
    pub surplus: Vec<T>,
    pub stray: Option<Stray>,
    /// For each slot, the parameter that was given by name to fill it.
    by_name: Vec<Option<Arc<str>>>,
}

impl<T: Clone> Spread<T> {
    pub fn new<U: Clone>(target: &Group<U>, source: &Group<T>) -> Self {
        let count = target.count();
        let mut spread =
            Spread { slots: vec![None; count], surplus: Vec::new(), stray: None, by_name: vec![None; count] };
        spread.fill(&target.numbered(), source);
        spread
    }

    /// Whether each flow has a place, and each place a flow.
    pub fn is_exact(&self) -> bool {
        self.stray.is_none() && self.surplus.is_empty() && self.slots.iter().all(Option::is_some)
    }

    fn fill(&mut self, target: &Group<usize>, source: &Group<T>) {
        let mut positional = Vec::new();
        self.place_labels(target, source, &mut positional);
        let mut positional = positional.into_iter();
        target.each(&mut |&slot| match &self.by_name[slot] {
            Some(name) if positional.len() > 0 => self.stray = Some(Stray::Twice(name.clone())),
            _ if self.slots[slot].is_none() => self.slots[slot] = positional.next(),
            _ => {}
        });
        self.surplus.extend(positional);
    }

    fn place_labels(&mut self, target: &Group<usize>, source: &Group<T>, positional: &mut Vec<T>) {
        if let Group::One(flow) = source {
            return positional.push(flow.clone());
        }
        let home = self.home(target, source);
        for (label, part) in source.members() {
            match (label, home) {
                (Label::Written(name) | Label::Parameter(name), Some(home)) => self.place(home, name, part),
                (Label::Written(name), None) => self.place(target, name, part),
                _ => self.place_labels(target, part, positional),
            }
        }
    }

    fn place(&mut self, target: &Group<usize>, name: &Arc<str>, part: &Group<T>) {
        let candidates = target.named(name);
        let Some((label, place)) = candidates.iter().find(|member| self.is_free(&member.1)) else {
            self.stray = Some(if candidates.is_empty() { Stray::Unknown } else { Stray::Twice }(name.clone()));
            return part.each(&mut |flow| self.surplus.push(flow.clone()));
        };
        self.fill(place, part);
        if !label.is_written() {
            place.each(&mut |&slot| self.by_name[slot] = Some(name.clone()));
        }
    }

    /// The first free part of `target` that has exactly the names of `source` as its labels.
    ///
    /// This is what lets two inputs have the same labelled group as their type.
    fn home<'t>(&self, target: &'t Group<usize>, source: &Group<T>) -> Option<&'t Group<usize>> {
        let (wanted, given) = (target.members(), source.members());
        if given.is_empty() || given.iter().any(|member| member.0 == Label::None) {
            return None;
        }
        let is_given = |label: &Label| label.is_written() && given.iter().any(|other| other.0.text() == label.text());
        if wanted.len() == given.len() && wanted.iter().all(|member| is_given(&member.0)) && self.is_free(target) {
            return Some(target);
        }
        wanted.iter().filter(|member| !member.0.is_written()).find_map(|member| self.home(&member.1, source))
    }

    fn is_free(&self, part: &Group<usize>) -> bool {
        let mut free = true;
        part.each(&mut |&slot| free &= self.slots[slot].is_none());
        free
    }
}
