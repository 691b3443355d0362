//! The caller's names do not reach the expansion, and the model's do not collide with generated ones.

/// Hides what an expansion might lean on.
#[no_implicit_prelude]
#[allow(nonstandard_style, dead_code)]
pub mod hostile {
    struct Option;
    struct Some;
    struct None;
    struct usize;
    struct bool;
    trait Clone {}
    trait Default {}
    mod core {}
    mod scade {}
    const x: () = ();
    const i: () = ();

    ::scade::scade! {
        node First(clock on: bool; x: int32^2) returns (y: int32^2 when on)
            y = (map $+$ <<2>>)(x, 1^2 -> pre x) when on;
    }

    ::scade::scade! {
        type Pair = {a: bool, b: bool};
        node Second(x: bool) returns (y: bool)
        var i: Pair;
        let
            i = {a: x, b: false -> pre x};
            y = i.a xor i.b;
        tel
    }
}

/// A model whose names are those of Rust and of generated items.
pub mod clashing {
    scade::scade! {
        type Option = enum {None, Some};
        type u8 = int32;
        type NInput = {self: bool};
        const Ok: uint8 = 1;
        package N const Default: u8 = 2; end;

        node N(Some: NInput; clock Ok: bool) returns (Result: u8 when Ok; loop: Option)
        var probe reset: uint8;
        let
            reset = 3;
            Result = N::Default when Ok;
            loop = if Some.self then None else (None -> pre loop);
        tel
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_blocks_share_a_module_whose_names_are_taken() {
        assert_eq!(hostile::First::new().step(true, &[1, 2]), Some([2, 3]));
        assert!(hostile::Second::new().step(true));
    }

    #[test]
    fn a_generated_name_yields_to_the_models() {
        let mut node = clashing::N::new();
        let input = clashing::NInput_ { Some: clashing::NInput { self_: true }, Ok: true };
        let output = scade::Node::step(&mut node, input);
        assert_eq!((output.Result, output.r#loop), (Some(clashing::N_::Default), clashing::Option::None));
        assert_eq!(node.reset_(), 3);
    }

    #[test]
    fn packages_work_inside_a_function() {
        fn offset(x: i32) -> i32 {
            x + 100
        }

        scade::scade! {
            type Sample = {value: int32};
            function imported offset(x: int32) returns (y: int32);
            package Inner
                function Read(sample: Sample) returns (y: int32) y = offset(sample.value);
            end;
        }
        assert_eq!(Inner::Read(&Sample { value: 1 }), 101);
    }

    #[test]
    fn a_block_may_come_from_another_macro() {
        macro_rules! counter {
            ($name:ident, $input:ident) => {
                scade::scade! { node $name($input: int32) returns (sum: int32) sum = $input + (0 -> pre sum); }
            };
        }
        counter!(Adder, amount);
        let mut adder = Adder::new();
        assert_eq!([adder.step(2), adder.step(3)], [2, 5]);
    }
}
