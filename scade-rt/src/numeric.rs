//! The arithmetic of imported numeric types.

use core::cmp::Ordering;
use core::num::{Saturating, Wrapping};

use crate::arithmetic;

/// The arithmetic of a type that a model imports with `is numeric` or `is float`.
///
/// Implement `Numeric` on your own type. For a type `T` from another crate, implement `Numeric<T>`
/// on an empty adapter type `A`, and import it with `#[rust(T, with = A)]`.
/// A model's step cannot panic as long as these functions do not.
///
/// The primitive numbers and `Wrapping` follow Scade's own arithmetic. `Saturating` clamps where
/// that wraps.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not give the arithmetic of the imported numeric type `{T}`",
    note = "implement `scade::Numeric` for it, or name an adapter that implements `scade::Numeric<{T}>`, \
            as in `#[rust(path, with = Adapter)]`"
)]
pub trait Numeric<T = Self> {
    /// An integer literal, or a cast from an integer type.
    fn from_int(value: i128) -> T;
    /// A float literal, or a cast from a float type.
    fn from_float(value: f64) -> T;
    /// A cast to an integer type, before it wraps to that type's width.
    fn to_int(value: T) -> i128;
    /// A cast to a float type.
    fn to_float(value: T) -> f64;
    /// `a + b`.
    fn add(a: T, b: T) -> T;
    /// `a - b`.
    fn sub(a: T, b: T) -> T;
    /// `a * b`.
    fn mul(a: T, b: T) -> T;
    /// `a / b`. It is called with a zero `b` even under an `if`, which evaluates both branches.
    fn div(a: T, b: T) -> T;
    /// `- a`.
    fn neg(a: T) -> T;
    /// The order behind `<`, `<=`, `=` and the like; `None` when there is none, as with NaN.
    fn compare(a: T, b: T) -> Option<Ordering>;
}

/// The further arithmetic of a type imported with `is integer` or `is signed`.
pub trait Integer<T = Self>: Numeric<T> {
    /// `a mod b`. Like [`Numeric::div`], it must accept a zero `b`.
    fn rem(a: T, b: T) -> T;
}

/// The further arithmetic of a type imported with `is unsigned`.
pub trait Unsigned<T = Self>: Integer<T> {
    /// `a land b`.
    fn and(a: T, b: T) -> T;
    /// `a lor b`.
    fn or(a: T, b: T) -> T;
    /// `a lxor b`.
    fn xor(a: T, b: T) -> T;
    /// `lnot a`.
    fn not(a: T) -> T;
    /// `a lsl amount`, for any amount.
    fn shl(a: T, amount: i128) -> T;
    /// `a lsr amount`, for any amount.
    fn shr(a: T, amount: i128) -> T;
}

/// Writes inlined functions, one a line.
macro_rules! inlined {
    ($($name:ident($($input:tt)*) -> $output:ty = $body:expr;)*) => {
        $(#[inline] fn $name($($input)*) -> $output { $body })*
    };
}

macro_rules! floats {
    ($($float:ty)*) => {$(
        impl Numeric for $float {
            inlined! {
                from_int(value: i128) -> Self = value as Self;
                from_float(value: f64) -> Self = value as Self;
                to_int(value: Self) -> i128 = value as i128;
                to_float(value: Self) -> f64 = value.into();
                add(a: Self, b: Self) -> Self = a + b;
                sub(a: Self, b: Self) -> Self = a - b;
                mul(a: Self, b: Self) -> Self = a * b;
                div(a: Self, b: Self) -> Self = a / b;
                neg(a: Self) -> Self = -a;
                compare(a: Self, b: Self) -> Option<Ordering> = a.partial_cmp(&b);
            }
        }
    )*};
}
floats!(f32 f64);

/// Implements the traits for a type that holds an `$int`: `$new` builds it and `$of` unwraps it.
/// `$overflow` is the result of `MIN / -1`, and `$narrow` takes an `i128` to an `$int`.
macro_rules! integer {
    ($ty:ty, $int:ty, $new:expr, $of:expr, $add:ident, $sub:ident, $mul:ident, $overflow:ident, $narrow:expr) => {
        impl Numeric for $ty {
            inlined! {
                from_int(value: i128) -> Self = $new($narrow(value));
                from_float(value: f64) -> Self = $new(value as $int);
                to_int(value: Self) -> i128 = $of(value) as i128;
                to_float(value: Self) -> f64 = $of(value) as f64;
                add(a: Self, b: Self) -> Self = $new($of(a).$add($of(b)));
                sub(a: Self, b: Self) -> Self = $new($of(a).$sub($of(b)));
                mul(a: Self, b: Self) -> Self = $new($of(a).$mul($of(b)));
                div(a: Self, b: Self) -> Self =
                    $new($of(a).checked_div($of(b)).unwrap_or(if $of(b) == 0 { 0 } else { <$int>::$overflow }));
                neg(a: Self) -> Self = $new(<$int>::$sub(0, $of(a)));
                compare(a: Self, b: Self) -> Option<Ordering> = Some(a.cmp(&b));
            }
        }

        impl Integer for $ty {
            inlined! { rem(a: Self, b: Self) -> Self = $new(arithmetic::rem($of(a), $of(b))); }
        }
    };
}

macro_rules! integers {
    ($($int:ty)*) => {$(
        integer!($int, $int, <$int>::from, <$int>::from,
            wrapping_add, wrapping_sub, wrapping_mul, MIN, |wide| wide as $int);
        integer!(Wrapping<$int>, $int, Wrapping, |x: Self| x.0,
            wrapping_add, wrapping_sub, wrapping_mul, MIN, |wide| wide as $int);
        integer!(Saturating<$int>, $int, Saturating, |x: Self| x.0,
            saturating_add, saturating_sub, saturating_mul, MAX,
            |wide| <$int>::try_from(wide).unwrap_or(if wide < 0 { <$int>::MIN } else { <$int>::MAX }));
    )*};
}
integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! bits {
    ($ty:ty, $new:expr, $of:expr) => {
        impl Unsigned for $ty {
            inlined! {
                and(a: Self, b: Self) -> Self = a & b;
                or(a: Self, b: Self) -> Self = a | b;
                xor(a: Self, b: Self) -> Self = a ^ b;
                not(a: Self) -> Self = !a;
                shl(a: Self, amount: i128) -> Self = $new(arithmetic::shl($of(a), amount));
                shr(a: Self, amount: i128) -> Self = $new(arithmetic::shr($of(a), amount));
            }
        }
    };
}

macro_rules! unsigned {
    ($($int:ty)*) => {$(
        bits!($int, <$int>::from, <$int>::from);
        bits!(Wrapping<$int>, Wrapping, |x: Self| x.0);
        bits!(Saturating<$int>, Saturating, |x: Self| x.0);
    )*};
}
unsigned!(u8 u16 u32 u64 u128 usize);

#[cfg(test)]
mod tests {
    use super::*;

    /// `100 + 100`, `-100 - 100`, `100 * 2`, `-128 / -1`, `5 / 0`, `5 mod 0`, `- -128` and 300, in eight bits.
    fn extremes<T: Integer>() -> [i128; 8] {
        let n = T::from_int;
        [
            T::add(n(100), n(100)),
            T::sub(n(-100), n(100)),
            T::mul(n(100), n(2)),
            T::div(n(-128), n(-1)),
            T::div(n(5), n(0)),
            T::rem(n(5), n(0)),
            T::neg(n(-128)),
            n(300),
        ]
        .map(T::to_int)
    }

    #[test]
    fn integers_wrap_or_saturate() {
        assert_eq!(extremes::<i8>(), [-56, 56, -56, -128, 0, 5, -128, 44]);
        assert_eq!(extremes::<Wrapping<i8>>(), extremes::<i8>());
        assert_eq!(extremes::<Saturating<i8>>(), [127, -128, 127, 127, 0, 5, 127, 127]);
    }

    #[test]
    fn bits_and_casts_follow_the_language() {
        assert_eq!(<Wrapping<u8> as Unsigned>::shl(Wrapping(1), 8), Wrapping(0));
        assert_eq!(<u16 as Unsigned>::shr(0x100, 4), 0x10);
        assert_eq!([f64::NAN, 1e9, -2.9].map(<i8 as Numeric>::from_float), [0, 127, -2]);
        assert_eq!(<f32 as Numeric>::compare(f32::NAN, 1.0), None);
    }
}
