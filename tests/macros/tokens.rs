//! Scade text as Rust's tokenizer splits it.

#[test]
fn what_rust_splits_or_glues_is_read_as_written() {
    scade::scade! {
        function Numbers(x: int32) returns (sum: float64; single: float32; octal: int32; below: bool; quote: char)
        let
            sum = .5 + 1.e3 + 2.e-1 + .25e+1 + (fold $+$ <<2>>)(0., 1.^2);
            single = 1._f32;
            octal = 017 - -$(x) + $*$(x, 2);
            below = #(x<-1, false);
            quote = '\'';
        tel
    }
    assert_eq!(<(_, _, _, _, _)>::from(Numbers(-2)), (1005.2, 1.0, 9, true, b'\''));
}

#[test]
fn a_dash_comment_ends_with_its_line() {
    scade::scade! {
        function Less(x: int32) returns (y: int32) -- returns (z: bool
        -- ) let tel
            y = x - -1 -- + 100
                - 3; // and Rust's comments work too
    }
    assert_eq!(Less(10), 8);
}

#[test]
fn another_macro_may_write_the_model() {
    macro_rules! gain {
        ($(#[$doc:meta])* $name:ident, $ty:ty, $factor:expr) => {
            scade::scade! { $(#[$doc])* function $name(x: $ty) returns (y: $ty) y = x * $factor; }
        };
    }
    gain!(
        /// Triples.
        Triple,
        int8,
        1 + 2
    );
    assert_eq!(Triple(5), 15);
}

#[test]
fn options_choose_roots_and_silence_warnings() {
    scade::scade! {
        #![root(First)]
        #![allow(W001)]
        function imported Unbound(x: int32) returns (y: int32);
        function First(a, b: int32) returns (y: int32) y = a;
        function Other(x: int32) returns (y: int32) y = Unbound(x);
    }
    assert_eq!(First(1, 2), 1);
}

#[test]
fn pragmas_in_a_file_do_what_attributes_do() {
    scade::include_scade!("tests/macros/gears.scade",);
    assert!(Gear::Low < Gear::High);
    assert_eq!((Gear::High as u8, Fastest(3, 9)), (40, 9 * 2));
}
