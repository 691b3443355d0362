//! The elementary functions that `Std::Math` imports: `NAME_f32` and `NAME_f64`, by libm's `f64` name.
//!
//! Without the feature `libm` they still exist, so that using one is an error that names the feature.

/// Implemented by no type.
#[cfg(not(feature = "libm"))]
#[diagnostic::on_unimplemented(
    message = "the elementary functions of `Std::Math` need the feature `libm` of the `scade` crate",
    label = "this model calls one",
    note = "in Cargo.toml, add `features = [\"libm\"]` to the dependency on `scade`"
)]
pub trait FeatureLibm {}

/// One of the functions, for a caller that finds it by name.
#[cfg(feature = "libm")]
#[derive(Clone, Copy, Debug)]
pub enum Function {
    /// Of one `f32`.
    Unary32(fn(f32) -> f32),
    /// Of one `f64`.
    Unary64(fn(f64) -> f64),
    /// Of two `f32`.
    Binary32(fn(f32, f32) -> f32),
    /// Of two `f64`.
    Binary64(fn(f64, f64) -> f64),
}

/// libm, but for its `fmod`, which can panic as far as the linker knows. A remainder is exact, so `%` gives the same.
#[cfg(feature = "libm")]
mod source {
    pub use libm::*;

    /// `x % y`.
    #[inline]
    pub fn fmodf(x: f32, y: f32) -> f32 {
        x % y
    }

    /// `x % y`.
    #[inline]
    pub fn fmod(x: f64, y: f64) -> f64 {
        x % y
    }
}

macro_rules! functions {
    ($($variant:ident $inputs:tt: $($name:ident = $libm:ident),*;)*) => {
        $($(
            #[cfg(feature = "libm")]
            pub use source::$libm as $name;

            /// Stands for a function of libm.
            #[cfg(not(feature = "libm"))]
            pub fn $name<T: FeatureLibm> $inputs -> T {
                loop {
                    core::hint::spin_loop();
                }
            }
        )*)*

        /// The function called `name`, such as `sin_f32`.
        #[cfg(feature = "libm")]
        #[inline]
        #[must_use]
        pub fn by_name(name: &str) -> Option<Function> {
            match name {
                $($(stringify!($name) => Some(Function::$variant($name)),)*)*
                _ => None,
            }
        }
    };
}

functions! {
    Unary32(_: T):
        sin_f32 = sinf, cos_f32 = cosf, tan_f32 = tanf, asin_f32 = asinf, acos_f32 = acosf, atan_f32 = atanf,
        sinh_f32 = sinhf, cosh_f32 = coshf, tanh_f32 = tanhf, asinh_f32 = asinhf, acosh_f32 = acoshf,
        atanh_f32 = atanhf, exp_f32 = expf, exp10_f32 = exp10f, log_f32 = logf, log2_f32 = log2f,
        log10_f32 = log10f, sqrt_f32 = sqrtf;
    Unary64(_: T):
        sin_f64 = sin, cos_f64 = cos, tan_f64 = tan, asin_f64 = asin, acos_f64 = acos, atan_f64 = atan,
        sinh_f64 = sinh, cosh_f64 = cosh, tanh_f64 = tanh, asinh_f64 = asinh, acosh_f64 = acosh,
        atanh_f64 = atanh, exp_f64 = exp, exp10_f64 = exp10, log_f64 = log, log2_f64 = log2,
        log10_f64 = log10, sqrt_f64 = sqrt;
    Binary32(_: T, _: T): atan2_f32 = atan2f, hypot_f32 = hypotf, pow_f32 = powf, fmod_f32 = fmodf;
    Binary64(_: T, _: T): atan2_f64 = atan2, hypot_f64 = hypot, pow_f64 = pow, fmod_f64 = fmod;
}
