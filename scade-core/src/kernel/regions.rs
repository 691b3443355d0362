//! The tree of tests and loops that says when things run.

use std::ops::Index;

use super::{LoopId, NodeId};
use crate::util::{Arena, HashIndex, id, mix};

id! {
    /// A region in [`Regions`].
    pub(crate) RegionId
}

impl RegionId {
    /// Runs at every step.
    pub(crate) const ROOT: RegionId = RegionId::new(0);
    /// Never runs.
    pub(crate) const NEVER: RegionId = RegionId::new(1);
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    pub parent: RegionId,
    pub kind: RegionKind,
    pub depth: u32,
    /// How many loops it lies in.
    pub loops: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RegionKind {
    Root,
    /// Runs when the node has this value.
    Arm(NodeId, u64),
    Body(LoopId),
}

/// Regions, each after its parent, and no two alike.
#[derive(Debug)]
pub(crate) struct Regions {
    all: Arena<RegionId, Region>,
    children: HashIndex<RegionId>,
}

impl Index<RegionId> for Regions {
    type Output = Region;

    #[inline(always)]
    fn index(&self, id: RegionId) -> &Region {
        &self.all[id]
    }
}

impl Regions {
    pub fn new() -> Self {
        let root = |parent| Region { parent, kind: RegionKind::Root, depth: 0, loops: 0 };
        Regions {
            all: [RegionId::ROOT, RegionId::NEVER].map(root).into_iter().collect(),
            children: HashIndex::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn child(&mut self, parent: RegionId, kind: RegionKind) -> RegionId {
        if parent == RegionId::NEVER {
            return parent;
        }
        let hash = match kind {
            RegionKind::Root => 0,
            RegionKind::Arm(node, value) => mix(mix(0, node.index() as u64), value),
            RegionKind::Body(repeat) => mix(1, repeat.index() as u64),
        };
        let (new, all) = (self.all.next_id(), &mut self.all);
        let is_same = |id: RegionId| all[id].parent == parent && all[id].kind == kind;
        let id = self.children.find_or_add(mix(hash, parent.index() as u64), new, is_same);
        if id == new {
            let loops = all[parent].loops + matches!(kind, RegionKind::Body(_)) as u32;
            all.push(Region { parent, kind, depth: all[parent].depth + 1, loops });
        }
        id
    }

    /// The region around `region` at this depth, or `region` if it is no deeper.
    pub fn at_depth(&self, mut region: RegionId, depth: u32) -> RegionId {
        while self.all[region].depth > depth {
            region = self.all[region].parent;
        }
        region
    }

    /// Whether `inner` is `outer` or lies inside it.
    pub fn contains(&self, outer: RegionId, inner: RegionId) -> bool {
        self.at_depth(inner, self.all[outer].depth) == outer
    }

    /// The innermost region around both.
    pub fn common(&self, a: RegionId, b: RegionId) -> RegionId {
        let (mut a, mut b) = (self.at_depth(a, self.all[b].depth), self.at_depth(b, self.all[a].depth));
        while a != b && self.all[a].depth > 0 {
            (a, b) = (self.all[a].parent, self.all[b].parent);
        }
        a
    }

    /// The value that a nearby test gives `node` throughout `region`.
    pub fn tested(&self, mut region: RegionId, node: NodeId) -> Option<u64> {
        for _ in 0..32 {
            match self.all[region].kind {
                RegionKind::Root => break,
                RegionKind::Arm(tested, value) if tested == node => return Some(value),
                _ => region = self.all[region].parent,
            }
        }
        None
    }

    /// Renames the tested nodes and the loops, and gives what each region has become.
    pub(super) fn replace(
        &mut self,
        target: impl Fn(NodeId) -> NodeId,
        survivor: impl Fn(LoopId) -> LoopId,
    ) -> Arena<RegionId, RegionId> {
        let old = std::mem::replace(self, Regions::new());
        let mut new = Arena::default();
        for (id, region) in old.all.iter() {
            new.push(match region.kind {
                RegionKind::Root => id,
                RegionKind::Arm(node, value) => self.child(new[region.parent], RegionKind::Arm(target(node), value)),
                RegionKind::Body(repeat) => self.child(new[region.parent], RegionKind::Body(survivor(repeat))),
            });
        }
        new
    }
}
