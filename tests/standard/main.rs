//! The standard library, through the macro, against values worked out by hand or by Rust's `std`.

/// Declares a node and a test for each case.
///
/// A case gives the type and the expression of the node's output, each input with its value at each
/// cycle, and the expected outputs. Booleans are 0 and 1, and arrays are written flat.
macro_rules! cases {
    (
        { $($declarations:tt)* }
        $($name:ident: $type:tt = { $($body:tt)* }
            $(, $input:ident: $input_type:ident = [$($value:expr),*])* => [$($expected:expr),*];)*
    ) => {
        mod model {
            scade::scade! {
                $($declarations)*
                $(node $name(_tick: bool $(; $input: $input_type)*) returns (y: $type) y = $($body)*;)*
            }
        }
        $(
            #[test]
            fn $name() {
                use crate::numbers::{Flat, Number, assert_close};
                $(let $input = [$($value as f64),*];)*
                let mut node = model::$name::new();
                let mut found = Vec::new();
                for _cycle in 0..[1 $(, $input.len())*].into_iter().max().unwrap() {
                    node.step(Number::of(1.0) $(, Number::of($input[_cycle]))*).push_to(&mut found);
                }
                assert_close(&found, &[$($expected as f64),*]);
            }
        )*
    };
}

mod algebra;
mod discrete;
mod dynamics;
#[path = "../support/golden.rs"]
mod golden;
mod manual;
mod math;
mod numbers;
