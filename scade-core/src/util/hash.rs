//! Hash tables that are cheap without optimisation, and iterate in the same order on every run.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

/// A hash map; make one with `Map::default()`.
pub type Map<K, V> = HashMap<K, V, BuildHasherDefault<Multiply>>;
/// A hash set; make one with `Set::default()`.
pub type Set<K> = HashSet<K, BuildHasherDefault<Multiply>>;

/// The hash of what `hash` stands for, followed by `word`.
#[inline(always)]
pub fn mix(hash: u64, word: u64) -> u64 {
    let wide = (hash ^ word ^ 0x243f_6a88_85a3_08d3) as u128 * 0x9e37_79b9_7f4a_7c15;
    (wide >> 64) as u64 ^ wide as u64
}

/// A multiplicative hash.
#[derive(Default)]
pub struct Multiply(u64);

impl Hasher for Multiply {
    #[inline(always)]
    fn write_u64(&mut self, word: u64) {
        self.0 = mix(self.0, word);
    }

    #[inline(always)]
    fn write_u32(&mut self, word: u32) {
        self.write_u64(word as u64);
    }

    #[inline(always)]
    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }

    fn write(&mut self, mut bytes: &[u8]) {
        while let &[a, b, c, d, e, f, g, h, ref rest @ ..] = bytes {
            self.write_u64(u64::from_le_bytes([a, b, c, d, e, f, g, h]));
            bytes = rest;
        }
        let mut word = 1;
        while let [byte, rest @ ..] = bytes {
            word = word << 8 | *byte as u64;
            bytes = rest;
        }
        self.write_u64(word);
    }

    #[inline(always)]
    fn finish(&self) -> u64 {
        self.0
    }
}
