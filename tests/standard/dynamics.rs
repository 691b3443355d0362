//! `Signal`, `Limit`, `Control` and `Filter`.

cases! {
    {
        open Std::Signal; open Std::Limit; open Std::Control; open Std::Filter;

        type Three = int32^3;
    }

    previous: int32 = { Previous(x, 9) }, x: int32 = [1, 2, 3] => [9, 1, 2];
    hold: int32 = { Hold(x, t, 9) }, x: int32 = [1, 2, 3, 4], t: bool = [0, 1, 0, 1] => [9, 2, 2, 4];
    history: Three = { (History<<3>>)(x, 9) }, x: int32 = [1, 2, 3, 4] => [1, 9, 9, 2, 1, 9, 3, 2, 1, 4, 3, 2];
    changed: bool = { Changed(x) }, x: int32 = [5, 5, 6, 4] => [0, 0, 1, 1];
    increased: bool = { Increased(x) }, x: int32 = [5, 5, 6, 4] => [0, 0, 1, 0];
    decreased: bool = { Decreased(x) }, x: int32 = [5, 5, 6, 4] => [0, 0, 0, 1];
    crosses_up: bool = { CrossesUp(x, 2) }, x: int32 = [3, 1, 2, 3, 2, 1, 4] => [0, 0, 1, 0, 0, 0, 1];
    crosses_down: bool = { CrossesDown(x, 2) }, x: int32 = [3, 1, 2, 3, 2, 1, 4] => [0, 1, 0, 0, 1, 0, 0];
    crosses: bool = { Crosses(x, 2) }, x: int32 = [3, 1, 2, 3, 2, 1, 4] => [0, 1, 1, 0, 1, 0, 1];
    jumped: bool = { Jumped(x, 2) }, x: uint8 = [9, 7, 4, 7] => [0, 0, 1, 1];
    jumped_across_the_range: bool = { Jumped(x, 2) }, x: int8 = [-100, 100] => [0, 1];
    lowest: int32 = { Lowest(x) }, x: int32 = [5, 6, 3, 4] => [5, 5, 3, 3];
    highest: int32 = { Highest(x) }, x: int32 = [-5, -6, 3, 2] => [-5, -5, 3, 3];

    clamp: float32 = { Clamp(x, -1.0, 2.0) }, x: float32 = [-3, 0.5, 7, f64::NAN] => [-1, 0.5, 2, -1];
    clamp_around: int32 = { ClampAround(x, 2) }, x: int32 = [-3, 1, 7] => [-2, 1, 2];
    dead_band: int32 = { DeadBand(x, -1, 2) }, x: int32 = [-3, -1, 1, 2, 7] => [-2, 0, 0, 0, 5];
    preload: int32 = { Preload(x, -1, 2) }, x: int32 = [-3, 0, 7] => [-4, 0, 9];
    quantize: float64 = { Quantize(x, 0.5) }, x: float64 = [1.2, 1.3, -1.25] => [1, 1.5, -1.5];
    rate: float32 = { Rate(x, 1.0, 2.0, 0.0) }, x: float32 = [5, 5, 5, f64::NAN, 0, 3.5] => [2, 4, 5, 5, 4, 3.5];
    rate_unsigned: uint8 = { Rate(x, 10, 10, 250) }, x: uint8 = [255, 0, 240] => [255, 245, 240];
    rate_across_the_range: int8 = { Rate(x, 1, 1, -100) }, x: int8 = [100, 100] => [-99, -98];
    hysteresis: bool = { Hysteresis(x, 1, 3) }, x: int32 = [2, 3, 4, 1, 0, 2] => [0, 0, 1, 1, 0, 0];
    backlash: int32 = { Backlash(x, 2) }, x: int32 = [5, 7, 8, 5, 3, 4] => [5, 5, 6, 6, 5, 5];
    backlash_across_the_range: int8 = { Backlash(x, 2) }, x: int8 = [-100, 100] => [-100, 98];

    integrate_forward: float32 = { IntegrateForward(x, 0.5, 1.0) }, x: float32 = [2, 4, 6] => [1, 2, 4];
    integrate_forward_in_a_loop: float32 = { IntegrateForward(x - y, 0.5, 0.0) }, x: float32 = [8, 8, 8] => [0, 4, 6];
    integrate_backward: float32 = { IntegrateBackward(x, 0.5, 1.0) }, x: float32 = [2, 4, 6] => [2, 4, 7];
    integrate_trapezoid: float32 = { IntegrateTrapezoid(x, 0.5, 1.0) }, x: float32 = [2, 4, 6] => [1, 2.5, 5];
    integrate_clamped: int32 = { IntegrateClamped(x, 1, 0, -2, 5) }, x: int32 = [4, 4, -1, -9] => [4, 5, 4, -2];
    derivative: float32 = { Derivative(x, 0.5) }, x: float32 = [3, 4, 2] => [0, 2, -4];
    // The integral is 1, 2, 2 (held), 2 (held), 1, 1 (held), 1 (held), 1.
    pi: float32 = { Pi(e, 2.0, 2.0, 0.5, -3.0, 4.0) }, e: float32 = [1, 1, 1, 9, -1, -9, f64::NAN, 0]
        => [3, 4, 4, 4, -1, -3, -3, 1];
    // The integral is 1, 2.5, 3; the filtered slope is 0, 1, 2.5.
    pid: float64 = { Pid(r, m, 2.0, 1.0, 0.5, 0.5, 0.5, -10.0, 10.0) }, r: float64 = [2, 4, 4], m: float64 = [0, 1, 3]
        => [5, 8, 3.75];

    low_pass: float32 = { LowPass(x, 3.0, 1.0) }, x: float32 = [4, 20, 20] => [4, 8, 11];
    high_pass: float32 = { HighPass(x, 3.0, 1.0) }, x: float32 = [4, 20, 20] => [0, 12, 9];
    first_order: float32 = { FirstOrder(x, [1.0, 2.0], -0.5) }, x: float32 = [1, 0, 0, 0] => [1, 2.5, 1.25, 0.625];
    biquad: float32 = { Biquad(x, [1.0, 2.0, 3.0], [-0.5, 0.25]) }, x: float32 = [1, 0, 0, 0, 0]
        => [1, 2.5, 4, 1.375, -0.3125];
    // The response of `biquad`, through 1 - z^-1.
    cascade: float32 = { (Cascade<<2>>)(x, [[1.0, 2.0, 3.0], [1.0, -1.0, 0.0]], [[-0.5, 0.25], [0.0, 0.0]]) },
        x: float32 = [1, 0, 0, 0, 0] => [1, 1.5, 1.5, -2.625, -1.6875];
    fir: int32 = { (Fir<<3>>)(x, [1, 10, 100]) }, x: int32 = [1, 2, 3, 4] => [1, 12, 123, 234];
    fir_of_one_tap: int32 = { (Fir<<1>>)(x, [3]) }, x: int32 = [1, 2] => [3, 6];
    iir: float64 = { (Iir<<3, 2>>)(x, [1.0, 2.0, 3.0], [-0.5, 0.25]) }, x: float64 = [1, 0, 0, 0, 0]
        => [1, 2.5, 4, 1.375, -0.3125];
    moving_average: int32 = { (MovingAverage<<3>>)(x) }, x: int32 = [3, 6, 9, 0] => [3, 4, 6, 5];
}
