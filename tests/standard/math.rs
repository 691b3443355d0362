//! `Math`.

use std::f64::consts::PI;

cases! {
    {
        open Std::Math;

        type Two = float64^2; Three = float64^3;

        function Both(narrow: float32; wide: float64) returns (y: Two)
            y = [(narrow : float64), wide];
    }

    pi: Two = { Both(PI_F32, PI_F64) } => [PI, PI];
    abs: int8 = { Abs(x) }, x: int8 = [-3, 0, 4, -128] => [3, 0, 4, -128];
    sign: float32 = { Sign(x) }, x: float32 = [-3, 0, 0.5, f64::NAN] => [-1, 0, 1, 0];
    sign_unsigned: uint8 = { Sign(Abs(x)) }, x: uint8 = [0, 200] => [0, 1];
    gate: int32 = { Gate(b, 7) }, b: bool = [0, 1] => [0, 7];
    min: float32 = { Min(2.0, x) }, x: float32 = [1, 3, f64::NAN] => [1, 2, 2];
    max: float32 = { Max(2.0, x) }, x: float32 = [1, 3, f64::NAN] => [2, 3, 2];
    distance: uint8 = { Distance(x, 5) }, x: uint8 = [2, 9] => [3, 4];
    within: bool = { Within(x, 1, 3) }, x: int32 = [0, 1, 2, 3, 4] => [0, 1, 1, 1, 0];
    between: bool = { Between(x, 1, 3) }, x: int32 = [0, 1, 2, 3, 4] => [0, 0, 1, 0, 0];
    is_finite: bool = { IsFinite(x) }, x: float64 = [f64::MAX, f64::INFINITY, f64::NAN] => [1, 0, 0];
    modulo: int32 = { Modulo(x, d) }, x: int32 = [7, -7, 7, -7, -6], d: int32 = [3, 3, -3, -3, 3] => [1, 2, -2, -1, 0];
    trunc32: float32 = { Trunc(x) }, x: float32 = [2.9, -2.9, 0.5, 8388607.5, 1e10, f64::NAN]
        => [2, -2, 0, 8388607, 1e10, f64::NAN];
    trunc64: float64 = { Trunc(x) }, x: float64 = [-2.9, 1e10 + 0.5, 1e300] => [-2, 1e10, 1e300];
    floor: float32 = { Floor(x) }, x: float32 = [2.9, -2.1, -3, -0.5] => [2, -3, -3, -1];
    ceil: float32 = { Ceil(x) }, x: float32 = [2.1, -2.9, 3, 0.5] => [3, -2, 3, 1];
    round: float64 = { Round(x) }, x: float64 = [2.5, -2.5, 2.4, 0.49999999999999994, f64::INFINITY]
        => [3, -3, 2, 0, f64::INFINITY];
    square: int32 = { Square(x) }, x: int32 = [-3] => [9];
    power: int32 = { (Power<<5>>)(x) }, x: int32 = [-2, 3] => [-32, 243];
    polynomial: int32 = { (Polynomial<<3>>)(x, [1, 2, 3]) }, x: int32 = [0, 10] => [1, 321];
    lerp: float32 = { Lerp(2.0, 10.0, f) }, f: float32 = [0, 0.25, 1, 2] => [2, 4, 10, 18];
    lerp_ends_exactly: float32 = { Lerp(1.0e10, 1.0, 1.0) } => [1];
    angles: Two = { [ToRadians(90.0), ToDegrees(PI_F64)] } => [PI / 2.0, 180];
    temperatures: Two = { [ToFahrenheit(100.0), ToCelsius(50.0)] } => [212, 10];

    sqrt: Two = { Both(Sqrt(0.3_f32), Sqrt(0.3)) } => [0.3_f64.sqrt(), 0.3_f64.sqrt()];
    exp: Two = { Both(Exp(0.3_f32), Exp(0.3)) } => [0.3_f64.exp(), 0.3_f64.exp()];
    exp10: Two = { Both(Exp10(0.3_f32), Exp10(0.3)) } => [10_f64.powf(0.3), 10_f64.powf(0.3)];
    ln: Two = { Both(Ln(0.3_f32), Ln(0.3)) } => [0.3_f64.ln(), 0.3_f64.ln()];
    log2: Two = { Both(Log2(0.3_f32), Log2(0.3)) } => [0.3_f64.log2(), 0.3_f64.log2()];
    log10: Two = { Both(Log10(0.3_f32), Log10(0.3)) } => [0.3_f64.log10(), 0.3_f64.log10()];
    sin: Two = { Both(Sin(0.3_f32), Sin(0.3)) } => [0.3_f64.sin(), 0.3_f64.sin()];
    cos: Two = { Both(Cos(0.3_f32), Cos(0.3)) } => [0.3_f64.cos(), 0.3_f64.cos()];
    tan: Two = { Both(Tan(0.3_f32), Tan(0.3)) } => [0.3_f64.tan(), 0.3_f64.tan()];
    asin: Two = { Both(Asin(0.3_f32), Asin(0.3)) } => [0.3_f64.asin(), 0.3_f64.asin()];
    acos: Two = { Both(Acos(0.3_f32), Acos(0.3)) } => [0.3_f64.acos(), 0.3_f64.acos()];
    atan: Two = { Both(Atan(0.3_f32), Atan(0.3)) } => [0.3_f64.atan(), 0.3_f64.atan()];
    sinh: Two = { Both(Sinh(0.3_f32), Sinh(0.3)) } => [0.3_f64.sinh(), 0.3_f64.sinh()];
    cosh: Two = { Both(Cosh(0.3_f32), Cosh(0.3)) } => [0.3_f64.cosh(), 0.3_f64.cosh()];
    tanh: Two = { Both(Tanh(0.3_f32), Tanh(0.3)) } => [0.3_f64.tanh(), 0.3_f64.tanh()];
    asinh: Two = { Both(Asinh(0.3_f32), Asinh(0.3)) } => [0.3_f64.asinh(), 0.3_f64.asinh()];
    atanh: Two = { Both(Atanh(0.3_f32), Atanh(0.3)) } => [0.3_f64.atanh(), 0.3_f64.atanh()];
    acosh: Two = { Both(Acosh(1.3_f32), Acosh(1.3)) } => [1.3_f64.acosh(), 1.3_f64.acosh()];
    atan2: Two = { Both(Atan2(0.3_f32, -2.0), Atan2(0.3, -2.0)) } => [0.3_f64.atan2(-2.0), 0.3_f64.atan2(-2.0)];
    hypot: Two = { Both(Hypot(0.3_f32, 0.4), Hypot(0.3, 0.4)) } => [0.5, 0.5];
    pow: Two = { Both(Pow(0.3_f32, 1.5), Pow(0.3, 1.5)) } => [0.3_f64.powf(1.5), 0.3_f64.powf(1.5)];
    fmod: Two = { Both(Fmod(-5.5_f32, 2.0), Fmod(-5.5, 2.0)) } => [-1.5, -1.5];

    to_polar: Two = { [ToPolar(0.0, -2.0)] } => [2, -PI / 2.0];
    from_polar: Two = { [FromPolar(2.0, PI_F64 / 6.0)] } => [3_f64.sqrt(), 1];
    to_spherical: Three = { [ToSpherical(3.0, 4.0, 12.0)] } => [13, 0.6_f64.acos(), (12.0_f64 / 13.0).asin()];
    from_spherical: Three = { [FromSpherical(2.0, PI_F64 / 2.0, PI_F64 / 6.0)] } => [0, 3_f64.sqrt(), 1];
}
