//! Seeded choices, the same on every machine.

/// The SplitMix64 generator.
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ (word >> 31)
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.word() % count as u64) as usize
    }

    /// A number from `low` to `high`, both included.
    pub fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn pick_any<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        (!items.is_empty()).then(|| self.pick(items))
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in 1..items.len() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// An integer from `low` to `high`: mostly a small one, sometimes one at an edge.
    pub fn integer(&mut self, low: i128, high: i128) -> i128 {
        let value = match self.below(20) {
            0 => self.pick(&[low, low + 1, high - 1, high]),
            1 => self.pick(&[7, 8, 15, 16, 31, 32, 63, 64, 127, 128, 255, 256, 1 << 31, 1 << 32]),
            2 => low + i128::from(self.word()) % (high - low + 1),
            3..=5 => self.below(50) as i128 - 8,
            _ => self.below(8) as i128 - 2,
        };
        if value < low { -value } else { value.min(high) }
    }

    /// A float that is finite at both widths.
    pub fn float(&mut self) -> f64 {
        match self.below(8) {
            0 => self.pick(&[0.0, -0.0, 0.1, 3.0e38, -3.0e38, 1.0e-40, 16_777_217.0, 2_147_483_648.0, -129.5, 1.0e19]),
            1 => self.pick(&[0.0, -0.0]),
            _ => (self.below(33) as f64 - 12.0) / 4.0,
        }
    }
}
