//! The mark that a saved state starts with.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// Takes no memory, is saved as `HASH`, and refuses any other number when restored.
///
/// A format without field names would otherwise read one model's memories as another's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout<const HASH: u32>;

impl<const HASH: u32> Serialize for Layout<HASH> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u32(HASH)
    }
}

impl<'de, const HASH: u32> Deserialize<'de> for Layout<HASH> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match u32::deserialize(deserializer)? {
            saved if saved == HASH => Ok(Layout),
            _ => Err(D::Error::custom("this state was saved from a node with other memories")),
        }
    }
}
