//! Baseline for `smoother.swan`. Each sample is stored twice, so the window is always one slice.

const LENGTH: usize = 48;
#[rustfmt::skip]
const TAPS: [f32; LENGTH] = [
    -0.000790, -0.001152, -0.001384, -0.001329, -0.000752, 0.000536, 0.002502, 0.004755,
    0.006514, 0.006770, 0.004599, -0.000417, -0.007813, -0.016053, -0.022644, -0.024588,
    -0.019103, -0.004435, 0.019463, 0.050593, 0.085065, 0.117753, 0.143315, 0.157340,
    0.157340, 0.143315, 0.117753, 0.085065, 0.050593, 0.019463, -0.004435, -0.019103,
    -0.024588, -0.022644, -0.016053, -0.007813, -0.000417, 0.004599, 0.006770, 0.006514,
    0.004755, 0.002502, 0.000536, -0.000752, -0.001329, -0.001384, -0.001152, -0.000790,
];

pub struct Main {
    ring: [f32; 2 * LENGTH],
    head: u8,
}

impl Main {
    pub const fn new() -> Self {
        Self { ring: [0.0; 2 * LENGTH], head: 0 }
    }

    pub fn step(&mut self, x: f32) -> f32 {
        let head = usize::from(self.head).min(LENGTH - 1);
        let past = &self.ring[head..head + LENGTH];
        // The products vectorise; the sum must stay in order.
        let products: [f32; LENGTH] = core::array::from_fn(|i| TAPS[i] * past[i]);
        let sum = products.iter().fold(0.0, |sum, product| sum + product);
        let head = head.checked_sub(1).unwrap_or(LENGTH - 1);
        self.ring[head] = x;
        self.ring[head + LENGTH] = x;
        self.head = head as u8;
        sum
    }
}
