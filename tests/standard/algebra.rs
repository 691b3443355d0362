//! `Vector`, `Matrix` and `Table`.

cases! {
    {
        open Std::Vector; open Std::Matrix; open Std::Table;

        type V2 = float64^2; V3 = float64^3; M22 = V2^2; M23 = V3^2; M33 = V3^3; M44 = float64^4^4;

        const U: V3 = [1.0, -2.0, 4.0]; V: V3 = [3.0, 5.0, 2.0];
        const A: M23 = [U, V];
        const A2: M22 = [[4.0, 7.0], [2.0, 6.0]];
        const A3: M33 = [[2.0, -1.0, 3.0], [1.0, 4.0, 5.0], [7.0, 2.0, -6.0]];
        const A4: M44 = [[3.0, 1.0, -2.0, 5.0], [2.0, 7.0, 4.0, -1.0], [6.0, -3.0, 1.0, 2.0], [1.0, 8.0, -5.0, 9.0]];
        const XS: float64^5 = [0.0, 1.0, 3.0, 4.0, 8.0]; YS: float64^5 = [10.0, 20.0, 0.0, 5.0, 45.0];

        function Place(x: float64) returns (y: V2)
        var index: int32; fraction: float64;
        let
            index, fraction = (Locate<<5>>)(x, XS, Linear);
            y = [(index : float64), fraction];
        tel
    }

    vector_add: V3 = { (Add<<3>>)(U, V) } => [4, 3, 6];
    vector_sub: V3 = { (Sub<<3>>)(U, V) } => [-2, -7, 2];
    vector_scale: V3 = { (Scale<<3>>)(2.0, U) } => [2, -4, 8];
    dot: float64 = { (Dot<<3>>)(U, V) } => [1];
    cross: V3 = { Cross(U, V) } => [-24, 10, 11];
    norm: float64 = { (Norm<<3>>)([2.0, -3.0, 6.0]) } => [7];
    sum: float64 = { (Sum<<3>>)(V) } => [10];
    mean: float64 = { (Mean<<3>>)(U) } => [1];
    least: float64 = { (Least<<3>>)(V) } => [2];
    greatest: float64 = { (Greatest<<3>>)(V) } => [5];
    select: float64 = { (Select<<3>>)(V, i) }, i: int32 = [-1, 1, 2, 3] => [3, 5, 2, 2];

    matrix_add: M23 = { (AddMatrices<<2, 3>>)(A, [V, V]) } => [4, 3, 6, 6, 10, 4];
    matrix_sub: M23 = { (SubMatrices<<2, 3>>)(A, [V, V]) } => [-2, -7, 2, 0, 0, 0];
    matrix_scale: M23 = { (ScaleMatrix<<2, 3>>)(-1.0, A) } => [-1, 2, -4, -3, -5, -2];
    apply: V2 = { (Apply<<2, 3>>)(A, V) } => [1, 38];
    apply_left: V3 = { (ApplyLeft<<2, 3>>)([2.0, 1.0], A) } => [5, 1, 10];
    mul: M23 = { (Mul<<2, 2, 3>>)(A2, A) } => [25, 27, 30, 20, 26, 20];
    outer: M23 = { (Outer<<2, 3>>)([2.0, -1.0], U) } => [2, -4, 8, -1, 2, -4];
    diagonal: M33 = { (Diagonal<<3>>)(V) } => [3, 0, 0, 0, 5, 0, 0, 0, 2];
    determinants: V3 = { [Det2(A2), Det3(A3), Det4(A4)] } => [10, -187, -140];
    inverse2: M22 = { Inverse2(A2) } => [0.6, -0.7, -0.2, 0.4];
    inverse3: M33 = { (Mul<<3, 3, 3>>)(A3, Inverse3(A3)) } => [1, 0, 0, 0, 1, 0, 0, 0, 1];
    inverse4: M44 = { (Mul<<4, 4, 4>>)(A4, Inverse4(A4)) }
        => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

    locate: V2 = { Place(x) }, x: float64 = [-1, 0.5, 1, 3.25, 6, 8, 9, f64::NAN]
        => [0, 0, 0, 0.5, 1, 0, 2, 0.25, 3, 0.5, 3, 1, 3, 1, 0, 0];
    read: float64 = { (Read<<5>>)(1, 0.25, YS) } => [15];
    linear: float64 = { (Lookup1<<5>>)(x, XS, YS, Linear) }, x: float64 = [-1, 0.5, 2, 3, 5, 9] => [10, 15, 10, 0, 15, 45];
    extended: float64 = { (Lookup1<<5>>)(x, XS, YS, Extended) }, x: float64 = [-1, 2, 9] => [0, 10, 55];
    below: float64 = { (Lookup1<<5>>)(x, XS, YS, Below) }, x: float64 = [-1, 1, 2.9, 8, 9] => [10, 20, 20, 45, 45];
    above: float64 = { (Lookup1<<5>>)(x, XS, YS, Above) }, x: float64 = [-1, 1, 1.1, 8, 9] => [10, 20, 0, 45, 45];
    nearest: float64 = { (Lookup1<<5>>)(x, XS, YS, Nearest) }, x: float64 = [-1, 1.9, 2, 9] => [10, 20, 0, 45];
    two_breakpoints: float32 = { (Lookup1<<2>>)(x, [1.0, 3.0], [0.0, 8.0], Linear) }, x: float32 = [0, 1.5, 4] => [0, 2, 8];
    lookup2: float64 = { (Lookup2<<2, 3>>)(a, b, [0.0, 2.0], [0.0, 1.0, 5.0], A, Linear) },
        a: float64 = [0, 2, 1, 0.5, 9], b: float64 = [1, 0, 0.5, 3, 9] => [-2, 3, 1.75, 1.625, 2];
    // The table holds 100 x + 10 y + z, which interpolation gives exactly.
    lookup3: float64 = {
        (Lookup3<<2, 2, 3>>)(a, b, c, [0.0, 1.0], [0.0, 2.0], [0.0, 1.0, 5.0],
            [[[0.0, 1.0, 5.0], [20.0, 21.0, 25.0]], [[100.0, 101.0, 105.0], [120.0, 121.0, 125.0]]], Linear)
    }, a: float64 = [0.25, 1], b: float64 = [1.5, 0.5], c: float64 = [2, 0.5] => [42, 105.5];
    uniform: float64 = { (Uniform<<5>>)(x, 1.0, 2.0, YS) }, x: float64 = [0, 2, 3, 8, 9, 50] => [10, 15, 20, 25, 45, 45];
}
