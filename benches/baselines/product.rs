//! Baseline for `product.swan`. Each row of the product is a sum of scaled rows, which vectorises.

const N: usize = 8;
type Matrix = [[f32; N]; N];

pub struct Main;

impl Main {
    pub const fn new() -> Self {
        Self
    }

    pub fn step(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        let mut c = [[0.0; N]; N];
        for i in 0..N {
            let mut row = [0.0; N];
            for k in 0..N {
                for j in 0..N {
                    row[j] += a[i][k] * b[k][j];
                }
            }
            c[i] = row;
        }
        c
    }
}
