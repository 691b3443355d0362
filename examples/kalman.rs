//! A Kalman filter that finds altitude and climb rate from a barometer and an accelerometer.
//!
//! The model imports a Rust function and a Rust node. Run it with `cargo run --example kalman`.

use heapless::HistoryBuf;

/// The altitude in metres at a pressure in pascals, in the standard atmosphere.
fn altitude_at(pressure: f32) -> f32 {
    44_330.0 * (1.0 - (pressure / 101_325.0).powf(0.190_3))
}

/// The median of the last three samples. An imported node has `new`, `step`, `reset` and `Clone`.
#[derive(Clone, Default)]
struct Despike {
    samples: HistoryBuf<f32, 3>,
}

impl Despike {
    const fn new() -> Self {
        Despike { samples: HistoryBuf::new() }
    }

    fn step(&mut self, sample: f32) -> f32 {
        self.samples.write(sample);
        let mut sorted: heapless::Vec<f32, 3> = self.samples.iter().copied().collect();
        sorted.sort_unstable_by(f32::total_cmp);
        sorted[sorted.len() / 2]
    }

    fn reset(&mut self) {
        self.samples.clear();
    }
}

scade::scade! {
    open Std::Vector; open Std::Matrix;

    #[rust(altitude_at)]
    function imported Altitude(pressure: float32) returns (altitude: float32);
    node imported Despike(sample: float32) returns (median: float32);

    // The state is altitude, climb rate, and the accelerometer's bias.
    type State = float32^3; Covariance = State^3;

    const
        DT: float32 = 0.1;
        F: Covariance = [[1.0, DT, -0.5 * DT * DT], [0.0, 1.0, -DT], [0.0, 0.0, 1.0]];
        B: State = [0.5 * DT * DT, DT, 0.0];
        H: State = [1.0, 0.0, 0.0];
        Q: State = [0.0001, 0.001, 0.00001];
        R: float32 = 0.5;

    /// Moves the estimate on by one cycle: `F x + B a`, and `F P F' + Q`.
    function Predict(x: State; p: Covariance; acceleration: float32) returns (next_x: State; next_p: Covariance)
    let
        next_x = (Add<<3>>)((Apply<<3, 3>>)(F, x), (Scale<<3>>)(acceleration, B));
        next_p = (AddMatrices<<3, 3>>)(
            (Mul<<3, 3, 3>>)((Mul<<3, 3, 3>>)(F, p), transpose(F; 1; 2)),
            (Diagonal<<3>>)(Q));
    tel

    /// Draws the estimate toward the measured altitude `z`.
    function Correct(x: State; p: Covariance; z: float32) returns (next_x: State; next_p: Covariance)
    var cross, gain: State;
    let
        cross = (Apply<<3, 3>>)(p, H);
        gain = (Scale<<3>>)(1.0 / ((Dot<<3>>)(H, cross) + R), cross);
        next_x = (Add<<3>>)(x, (Scale<<3>>)(z - (Dot<<3>>)(H, x), gain));
        next_p = (SubMatrices<<3, 3>>)(p, (Outer<<3, 3>>)(gain, cross));
    tel

    /// Estimates altitude and climb rate, and learns the accelerometer's bias.
    node Variometer(pressure, acceleration: float32) returns (altitude, climb, bias: float32)
    var z: float32; x: State; p: Covariance;
    let
        z = Altitude(Despike(pressure));
        x, p = Correct(([z, 0.0, 0.0], (Diagonal<<3>>)(1.0^3)) -> pre Predict(x, p, acceleration), z);
        altitude, climb, bias = (x[0], x[1], x[2]);
    tel
}

const BIAS: f32 = 0.3;

/// Flies for 30 s, and gives the true altitude and climb rate of each cycle with the estimate.
fn simulate() -> Vec<(f32, f32, VariometerOutput)> {
    let mut variometer = Variometer::new();
    let (mut altitude, mut climb) = (500.0_f32, 0.0);
    let mut seed = 1_u32;
    let mut noise = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        seed as f32 / u32::MAX as f32 - 0.5
    };
    let mut flight = Vec::new();
    for cycle in 0..300 {
        let acceleration = match cycle {
            50..80 => 1.0,
            180..230 => -0.8,
            _ => 0.0,
        };
        let spike = if cycle % 70 == 69 { 900.0 } else { 0.0 };
        let pressure = 101_325.0 * (1.0 - altitude / 44_330.0).powf(1.0 / 0.190_3) + 20.0 * noise() + spike;

        flight.push((altitude, climb, variometer.step(pressure, acceleration + BIAS + 0.2 * noise())));

        altitude += (climb + 0.5 * acceleration * DT) * DT;
        climb += acceleration * DT;
    }
    flight
}

fn main() {
    println!("cycle  altitude  estimate  climb  estimate  bias");
    for (cycle, (altitude, climb, found)) in (1..).zip(simulate()).step_by(15) {
        println!(
            "{cycle:5}  {altitude:8.2}  {:8.2}  {climb:5.2}  {:8.2}  {:4.2}",
            found.altitude, found.climb, found.bias
        );
    }
}

#[test]
fn tracks_the_flight_through_spikes() {
    main();
    for (altitude, climb, found) in &simulate()[100..] {
        assert!((found.altitude - altitude).abs() < 1.0 && (found.climb - climb).abs() < 0.4);
        assert!((found.bias - BIAS).abs() < 0.1);
    }
}
