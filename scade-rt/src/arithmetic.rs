//! The integer operations that Rust leaves partial, made total.

/// An integer type.
pub trait Divide: Copy {
    fn quotient(self, divisor: Self) -> Self;
    fn remainder(self, divisor: Self) -> Self;
}

/// An unsigned integer type.
pub trait Shift: Copy {
    fn left(self, amount: u32) -> Self;
    fn right(self, amount: u32) -> Self;
}

// Unlike the wrapping methods, the checked ones hold no panic even when they are not inlined.
macro_rules! divide {
    ($($int:ty)*) => {$(
        impl Divide for $int {
            #[inline]
            fn quotient(self, divisor: Self) -> Self {
                self.checked_div(divisor).unwrap_or(if divisor == 0 { 0 } else { self })
            }

            #[inline]
            fn remainder(self, divisor: Self) -> Self {
                self.checked_rem(divisor).unwrap_or(if divisor == 0 { self } else { 0 })
            }
        }
    )*};
}
divide!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! shift {
    ($($int:ty)*) => {$(
        impl Shift for $int {
            #[inline]
            fn left(self, amount: u32) -> Self {
                self.unbounded_shl(amount)
            }

            #[inline]
            fn right(self, amount: u32) -> Self {
                self.unbounded_shr(amount)
            }
        }
    )*};
}
shift!(u8 u16 u32 u64 u128 usize);

/// `a / b`, which truncates toward zero and wraps. `a / 0` is 0.
#[inline]
pub fn div<T: Divide>(a: T, b: T) -> T {
    a.quotient(b)
}

/// `index` if it is below `length`, and otherwise 0.
#[inline(always)]
pub fn position(index: u64, length: usize) -> usize {
    if index < length as u64 { index as usize } else { 0 }
}

/// `index`, which is below `length`, in a form that leaves no bounds check.
///
/// In a long function LLVM gives up tracing an index to where it was tested, but it always knows
/// the range of a minimum. Where it does trace the index, the minimum costs nothing.
#[inline(always)]
pub fn bounded(index: usize, length: usize) -> usize {
    index.min(length.saturating_sub(1))
}

/// `a mod b`, which has the sign of `a`. `a mod 0` is `a`.
#[inline]
pub fn rem<T: Divide>(a: T, b: T) -> T {
    a.remainder(b)
}

/// `a lsl n`. It is 0 when `n` is negative, or the width of `a` or more.
#[inline]
pub fn shl<T: Shift, N: TryInto<u32>>(a: T, n: N) -> T {
    a.left(n.try_into().unwrap_or(u32::MAX))
}

/// `a lsr n`. It is 0 when `n` is negative, or the width of `a` or more.
#[inline]
pub fn shr<T: Shift, N: TryInto<u32>>(a: T, n: N) -> T {
    a.right(n.try_into().unwrap_or(u32::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_is_total() {
        assert_eq!((div(-7_i32, 2), rem(-7_i32, 2)), (-3, -1));
        assert_eq!((div(7_i32, -2), rem(7_i32, -2)), (-3, 1));
        assert_eq!((div(9_u8, 0), rem(9_u8, 0)), (0, 9));
        assert_eq!((div(i64::MIN, -1), rem(i64::MIN, -1)), (i64::MIN, 0));
    }

    #[test]
    fn shifts_out_of_range_give_zero() {
        assert_eq!((shl(0x81_u8, 1), shr(0x81_u8, 7)), (2, 1));
        assert_eq!((shl(1_u8, 8), shr(0x80_u8, 8)), (0, 0));
        assert_eq!((shl(1_u32, -1_i8), shr(2_u32, -1_i64)), (0, 0));
        assert_eq!((shl(1_u64, 1_u64 << 32), shr(1_u64, 1_i64 << 32)), (0, 0));
    }
}
