//! Operations on arrays, each written the way that compiles best for the target.

use core::hint::black_box;

/// Whether the target has vector instructions for floats.
pub const HAS_VECTORS: bool = cfg!(any(target_feature = "sse2", target_feature = "neon", target_feature = "simd128"));

/// Fills an array in a branch that seldom runs.
///
/// Hiding the value keeps this a loop. A call to `memset` would make every cycle save registers for it.
#[inline(always)]
pub fn refill<T: Clone>(array: &mut [T], value: T) {
    seldom();
    array.fill(black_box(value));
}

#[cold]
#[inline(always)]
fn seldom() {}

/// Copies `length` elements from position `from` to position `to`. Unlike slicing, it has no panic path at any optimisation level.
#[inline(always)]
pub fn copy_part<T: Clone>(source: &[T], from: usize, target: &mut [T], to: usize, length: usize) {
    if let (Some(source), Some(target)) = (source.get(from..from.wrapping_add(length)), target.get_mut(to..to + length))
    {
        target.iter_mut().zip(source).for_each(|(target, source)| target.clone_from(source));
    }
}

/// Sets `length` elements, from position `to` on.
#[inline(always)]
pub fn fill_part<T: Clone>(value: T, target: &mut [T], to: usize, length: usize) {
    if let Some(target) = target.get_mut(to..to + length) {
        target.fill(value);
    }
}

/// Moves `LENGTH` elements from position `FROM` to position `TO`. The others are left with any content.
#[inline(always)]
pub fn shift<T: Copy, const N: usize, const FROM: usize, const TO: usize, const LENGTH: usize>(array: &mut [T; N]) {
    if cfg!(target_os = "none") && FROM.abs_diff(TO) == 1 {
        pass_along::<T, N, FROM, TO, LENGTH>(array);
    } else if HAS_VECTORS && size_of::<T>() == 4 && N <= 128 && TO == FROM + 1 {
        // One vector at a time, which costs less than the call and leaves the values in registers.
        for block in 1..LENGTH / 4 + 1 {
            let start = FROM + LENGTH - 4 * block;
            array.copy_within(start..start + 4, start + 1);
        }
        array.copy_within(FROM..FROM + LENGTH % 4, TO);
    } else {
        array.copy_within(FROM..FROM + LENGTH, TO);
    }
}

/// A shift by one place that needs no `memmove`, which takes more of a microcontroller's flash than most models do.
#[inline(always)]
fn pass_along<T: Copy, const N: usize, const FROM: usize, const TO: usize, const LENGTH: usize>(array: &mut [T; N]) {
    let mut carried = array[if FROM < TO { FROM } else { TO + LENGTH }];
    for step in 0..LENGTH {
        carried = core::mem::replace(&mut array[if FROM < TO { TO + step } else { TO + LENGTH - 1 - step }], carried);
    }
}

/// Keeps a small matrix in memory. LLVM finds vectors by starting from stores, and loses its way in a long chain of products.
#[inline(always)]
pub fn settle<T>(matrix: &mut T) {
    if HAS_VECTORS {
        black_box(matrix);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check<const FROM: usize, const TO: usize, const LENGTH: usize>() {
        let before: [u32; 12] = core::array::from_fn(|at| at as u32);
        for moved in [shift::<u32, 12, FROM, TO, LENGTH>, pass_along::<u32, 12, FROM, TO, LENGTH>] {
            let mut array = before;
            moved(&mut array);
            assert_eq!(array[TO..][..LENGTH], before[FROM..][..LENGTH]);
        }
    }

    #[test]
    fn every_way_of_shifting_moves_the_same_elements() {
        check::<0, 1, 11>();
        check::<1, 0, 11>();
        check::<2, 3, 8>();
        check::<4, 3, 6>();
    }
}
