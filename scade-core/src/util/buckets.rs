//! A counting sort.

/// Items grouped by a small key, in one vector. Those with the same key keep their order.
#[derive(Debug)]
pub struct Buckets<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Buckets<T> {
    /// Groups items, each given after its key, which is less than `count`.
    pub fn new(count: usize, pairs: &[(u32, T)]) -> Self {
        let mut starts = vec![0; count + 1];
        let [(_, any), ..] = pairs else { return Buckets { starts, items: Vec::new() } };
        let mut items = [*any].repeat(pairs.len());
        let (ends, slots) = (starts.as_mut_slice(), items.as_mut_slice());
        let mut left = pairs;
        while let [(key, _), later @ ..] = left {
            ends[*key as usize] += 1;
            left = later;
        }
        let mut key = 0;
        while key < count {
            ends[key + 1] += ends[key];
            key += 1;
        }
        left = pairs;
        while let [earlier @ .., (key, item)] = left {
            ends[*key as usize] -= 1;
            slots[ends[*key as usize] as usize] = *item;
            left = earlier;
        }
        Buckets { starts, items }
    }

    /// The number of keys.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The items with this key.
    #[inline(always)]
    pub fn get(&self, key: u32) -> &[T] {
        let starts = self.starts.as_slice();
        &self.items.as_slice()[starts[key as usize] as usize..starts[key as usize + 1] as usize]
    }

    /// Every item, by key.
    pub fn all(&self) -> &[T] {
        &self.items
    }
}

#[cfg(test)]
mod tests {
    use super::Buckets;

    #[test]
    fn items_with_one_key_keep_their_order() {
        let buckets = Buckets::new(3, &[(2, 'z'), (0, 'b'), (2, 'y'), (0, 'a')]);
        assert_eq!(buckets.all(), ['b', 'a', 'z', 'y']);
        assert_eq!([0, 1, 2].map(|key| buckets.get(key).len()), [2, 0, 2]);
    }
}
