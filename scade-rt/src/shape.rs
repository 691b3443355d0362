//! Serde for arrays of any length and depth; serde's own impls stop at 32 elements.
//!
//! A field of type `[[T; 40]; 50]` is marked `#[serde(with = "Array::<Array<Leaf>>")]`.
//! It is written as serde writes a short array: as a tuple, with no length.

use core::fmt;
use core::marker::PhantomData;

use serde::de::{Error, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The shape of a value with its own impls.
pub struct Leaf;

/// The shape of an array of values of shape `S`.
pub struct Array<S>(PhantomData<S>);

/// The shape of an `Option` of a value of shape `S`.
pub struct Maybe<S>(PhantomData<S>);

/// A shape that serializes a `T`.
pub trait Save<T> {
    fn save<Z: Serializer>(value: &T, to: Z) -> Result<Z::Ok, Z::Error>;
}

/// A shape that deserializes a `T`.
pub trait Load<'de, T> {
    fn load<D: Deserializer<'de>>(from: D) -> Result<T, D::Error>;
}

/// Gives a shape the two functions that `#[serde(with)]` calls.
macro_rules! entry_points {
    ($($shape:ident)*) => {$(
        impl<S> $shape<S> {
            /// Serializes `value`.
            pub fn serialize<T, Z: Serializer>(value: &T, to: Z) -> Result<Z::Ok, Z::Error>
            where
                Self: Save<T>,
            {
                Self::save(value, to)
            }

            /// Deserializes a value.
            pub fn deserialize<'de, T, D: Deserializer<'de>>(from: D) -> Result<T, D::Error>
            where
                Self: Load<'de, T>,
            {
                Self::load(from)
            }
        }
    )*};
}
entry_points!(Array Maybe);

/// A value with its shape, in the form that serde takes.
struct Shaped<S, T>(T, PhantomData<S>);

impl<S: Save<T>, T> Serialize for Shaped<S, &T> {
    fn serialize<Z: Serializer>(&self, to: Z) -> Result<Z::Ok, Z::Error> {
        S::save(self.0, to)
    }
}

impl<'de, S: Load<'de, T>, T> Deserialize<'de> for Shaped<S, T> {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
        Ok(Shaped(S::load(from)?, PhantomData))
    }
}

impl<T: Serialize> Save<T> for Leaf {
    fn save<Z: Serializer>(value: &T, to: Z) -> Result<Z::Ok, Z::Error> {
        value.serialize(to)
    }
}

impl<'de, T: Deserialize<'de>> Load<'de, T> for Leaf {
    fn load<D: Deserializer<'de>>(from: D) -> Result<T, D::Error> {
        T::deserialize(from)
    }
}

impl<S: Save<T>, T> Save<Option<T>> for Maybe<S> {
    fn save<Z: Serializer>(value: &Option<T>, to: Z) -> Result<Z::Ok, Z::Error> {
        value.as_ref().map(|value| Shaped::<S, _>(value, PhantomData)).serialize(to)
    }
}

impl<'de, S: Load<'de, T>, T> Load<'de, Option<T>> for Maybe<S> {
    fn load<D: Deserializer<'de>>(from: D) -> Result<Option<T>, D::Error> {
        Ok(Option::<Shaped<S, T>>::deserialize(from)?.map(|shaped| shaped.0))
    }
}

impl<S: Save<T>, T, const N: usize> Save<[T; N]> for Array<S> {
    fn save<Z: Serializer>(array: &[T; N], to: Z) -> Result<Z::Ok, Z::Error> {
        let mut tuple = to.serialize_tuple(N)?;
        for element in array {
            tuple.serialize_element(&Shaped::<S, _>(element, PhantomData))?;
        }
        tuple.end()
    }
}

impl<'de, S: Load<'de, T>, T, const N: usize> Load<'de, [T; N]> for Array<S> {
    fn load<D: Deserializer<'de>>(from: D) -> Result<[T; N], D::Error> {
        from.deserialize_tuple(N, Elements::<S, T, N>(PhantomData))
    }
}

struct Elements<S, T, const N: usize>(PhantomData<(S, T)>);

impl<'de, S: Load<'de, T>, T, const N: usize> Visitor<'de> for Elements<S, T, N> {
    type Value = [T; N];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "an array of {N} elements")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut sequence: A) -> Result<[T; N], A::Error> {
        let mut elements = heapless::Vec::<T, N>::new();
        while !elements.is_full()
            && let Some(Shaped::<S, T>(element, _)) = sequence.next_element()?
        {
            // The loop's condition leaves room.
            let _ = elements.push(element);
        }
        elements.into_array().map_err(|short| A::Error::invalid_length(short.len(), &self))
    }
}
