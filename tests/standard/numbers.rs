//! Flows of any type as lists of `f64`, so that all cases can be written alike.

pub trait Number {
    fn of(value: f64) -> Self;
}

pub trait Flat {
    fn push_to(self, all: &mut Vec<f64>);
}

macro_rules! numbers {
    ($($type:ty: $of:expr),*) => {$(
        impl Number for $type {
            fn of(value: f64) -> Self {
                $of(value)
            }
        }

        impl Flat for $type {
            fn push_to(self, all: &mut Vec<f64>) {
                all.push(self.into());
            }
        }
    )*};
}
numbers!(bool: |x| x != 0.0, i8: |x| x as i8, u8: |x| x as u8, i32: |x| x as i32, f32: |x| x as f32, f64: |x| x);

impl<T: Flat, const N: usize> Flat for [T; N] {
    fn push_to(self, all: &mut Vec<f64>) {
        self.into_iter().for_each(|element| element.push_to(all));
    }
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64]) {
    let close = |(a, b): (&f64, &f64)| a == b || (a - b).abs() < 1e-6 || a.is_nan() && b.is_nan();
    assert!(found.len() == expected.len() && found.iter().zip(expected).all(close), "{found:?} is not {expected:?}");
}
