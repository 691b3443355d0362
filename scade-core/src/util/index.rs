//! A hash table for the busiest look-ups, several times cheaper than a `Map` without optimisation.

use super::Id;

/// Finds the items of an arena by their hashes, whose high bits must be well mixed.
#[derive(Debug)]
pub struct HashIndex<I> {
    /// Each entry is in the first free slot from the one that its hash names. At least half are free.
    slots: Vec<Option<(u64, I)>>,
    len: usize,
}

impl<I> Default for HashIndex<I> {
    fn default() -> Self {
        HashIndex { slots: Vec::new(), len: 0 }
    }
}

impl<I: Id> HashIndex<I> {
    /// The item with this hash that `is_same` accepts. If there is none, `new` is entered and returned.
    pub fn find_or_add(&mut self, hash: u64, new: I, is_same: impl Fn(I) -> bool) -> I {
        if self.len * 2 >= self.slots.len() {
            self.grow();
        }
        let slots = self.slots.as_mut_slice();
        let mut at = (hash >> 32) as usize & (slots.len() - 1);
        while let Some((other, id)) = slots[at] {
            if other == hash && is_same(id) {
                return id;
            }
            at = (at + 1) & (slots.len() - 1);
        }
        slots[at] = Some((hash, new));
        self.len += 1;
        new
    }

    fn grow(&mut self) {
        let slots = [None].repeat((self.slots.len() * 4).max(64));
        let old = std::mem::replace(self, HashIndex { slots, len: 0 });
        let mut left = old.slots.as_slice();
        while let [slot, rest @ ..] = left {
            if let Some((hash, id)) = *slot {
                self.find_or_add(hash, id, |_| false);
            }
            left = rest;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::HashIndex;
    use crate::program::ExprId;

    #[test]
    fn items_with_one_hash_stay_apart_as_the_table_grows() {
        let mut index = HashIndex::default();
        for offset in [0, 1000] {
            for item in 0..300 {
                let hash = (item as u64 % 7) << 32;
                let found = index.find_or_add(hash, ExprId::new(item + offset), |id| id.index() == item);
                assert_eq!(found.index(), item);
            }
        }
    }
}
