//! Links only if no step can panic: the panic handler calls a function that does not exist.
//!
//! It is never run. Each function's address escapes, so it is compiled for any state and any input.
#![no_std]
#![no_main]

use core::hint::black_box;

use scade::{Monitored, Node, Recorder};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn a_panic_path_remains() -> !;
    }
    a_panic_path_remains()
}

fn keep<N: Node + Default>() {
    black_box(N::default as fn() -> _);
    black_box(N::step as fn(_, _) -> _);
    black_box(N::reset as fn(_));
}

// `keep_conformance_cases`, from build.rs.
include!(concat!(env!("OUT_DIR"), "/cases.rs"));

scade::scade! {
    open Std::Math;

    function private Elementary(x, y: 'T) returns (all: 'T^22) where 'T float
        all = [
            Sqrt(x), Exp(x), Exp10(x), Ln(x), Log2(x), Log10(x), Sin(x), Cos(x), Tan(x), Asin(x), Acos(x), Atan(x),
            Sinh(x), Cosh(x), Tanh(x), Asinh(x), Acosh(x), Atanh(x), Atan2(x, y), Hypot(x, y), Pow(x, y), Fmod(x, y)
        ];

    node Libm(x, y: float32; u, v: float64) returns (narrow: float32^22; wide: float64^22)
        narrow, wide = (Elementary(x, y), Elementary(u, v));
}

#[cortex_m_rt::entry]
fn main() -> ! {
    keep_conformance_cases();
    keep::<Libm>();
    keep::<Recorder<no_std_user::Reckless, 8>>();
    black_box(<no_std_user::Reckless as Monitored>::violation as fn(_) -> _);
    #[cfg(feature = "planted-panic")]
    black_box(1 / black_box(1));
    loop {
        cortex_m::asm::wfi();
    }
}
