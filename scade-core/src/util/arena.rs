//! Vectors with typed indexes.
//!
//! The accessors are `inline(always)` because cargo builds a macro without optimisation.

use std::fmt;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

/// A typed index.
pub trait Id: Copy {
    /// The index of position `index`.
    fn at(index: usize) -> Self;
    /// The position that it stands for.
    fn position(self) -> usize;
}

/// Declares typed indexes.
macro_rules! id {
    ($($(#[$doc:meta])* $vis:vis $name:ident)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $vis struct $name(u32);

        impl $name {
            /// The index of position `index`.
            #[inline(always)]
            $vis const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            /// The position that it stands for.
            #[inline(always)]
            $vis const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::util::Id for $name {
            #[inline(always)]
            fn at(index: usize) -> Self {
                Self::new(index)
            }

            #[inline(always)]
            fn position(self) -> usize {
                self.index()
            }
        }
    )*};
}
pub(crate) use id;

/// A vector of `T` indexed by `I`.
#[derive(Clone)]
pub struct Arena<I, T> {
    items: Vec<T>,
    index: PhantomData<fn(I)>,
}

impl<I: Id, T> Arena<I, T> {
    /// `len` copies of `value`: a table beside another arena.
    pub fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        // `vec!` clones the items one by one, so a long table grows by copying blocks.
        let mut items = vec![value; len.min(64)];
        items.reserve_exact(len - items.len());
        while items.len() < len {
            items.extend_from_within(..items.len().min(len - items.len()));
        }
        Arena { items, index: PhantomData }
    }

    /// A table of `len` empty lists or texts, which are cheaper to make than to clone.
    pub fn of_defaults(len: usize) -> Self
    where
        T: Default,
    {
        let mut items = Vec::with_capacity(len);
        while items.len() < len {
            items.push(T::default());
        }
        Arena { items, index: PhantomData }
    }

    /// Appends an item.
    #[inline(always)]
    pub fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::at(self.items.len() - 1)
    }

    /// Removes the items from position `at` on.
    pub fn split_off(&mut self, at: usize) -> Vec<T> {
        self.items.split_off(at)
    }

    /// The index that the next item will get.
    pub fn next_id(&self) -> I {
        I::at(self.items.len())
    }

    /// The number of items.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there is no item.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Every index, in order.
    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + ExactSizeIterator + use<I, T> {
        Ids { next: 0, end: self.items.len(), index: PhantomData }
    }

    /// Every item with its index.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        Entries { ids: Ids { next: 0, end: self.items.len(), index: PhantomData }, items: &self.items }
    }

    /// Every item.
    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    /// Every item, to change.
    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.items.iter_mut()
    }

    /// Every item, by value.
    pub fn into_values(self) -> std::vec::IntoIter<T> {
        self.items.into_iter()
    }

    /// The items as a slice.
    pub fn as_slice(&self) -> &[T] {
        &self.items
    }
}

/// A run of indexes. Without optimisation it takes a fraction of the time of a mapped range.
struct Ids<I> {
    next: usize,
    end: usize,
    index: PhantomData<fn(I)>,
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    #[inline(always)]
    fn next(&mut self) -> Option<I> {
        if self.next == self.end {
            return None;
        }
        self.next += 1;
        Some(I::at(self.next - 1))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.end - self.next, Some(self.end - self.next))
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    fn next_back(&mut self) -> Option<I> {
        (self.next < self.end).then(|| {
            self.end -= 1;
            I::at(self.end)
        })
    }
}

impl<I: Id> ExactSizeIterator for Ids<I> {}

/// Items with their indexes.
struct Entries<'a, I, T> {
    ids: Ids<I>,
    items: &'a [T],
}

impl<'a, I: Id, T> Iterator for Entries<'a, I, T> {
    type Item = (I, &'a T);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let id = self.ids.next()?;
        Some((id, &self.items[id.position()]))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.ids.size_hint()
    }
}

impl<I: Id, T> DoubleEndedIterator for Entries<'_, I, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.ids.next_back().map(|id| (id, &self.items[id.position()]))
    }
}

impl<I, T> Default for Arena<I, T> {
    fn default() -> Self {
        Arena { items: Vec::new(), index: PhantomData }
    }
}

impl<I, T> FromIterator<T> for Arena<I, T> {
    fn from_iter<S: IntoIterator<Item = T>>(items: S) -> Self {
        Arena { items: items.into_iter().collect(), index: PhantomData }
    }
}

impl<I: Id, T> Index<I> for Arena<I, T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, id: I) -> &T {
        &self.items.as_slice()[id.position()]
    }
}

impl<I: Id, T> IndexMut<I> for Arena<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items.as_mut_slice()[id.position()]
    }
}

impl<I, T: fmt::Debug> fmt::Debug for Arena<I, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.items.iter().enumerate()).finish()
    }
}
