//! The text of the standard library.

macro_rules! sources {
    ($($name:literal)*) => {
        &[$((concat!("std/", $name, ".scade"), include_str!(concat!("../std/", $name, ".scade")))),*]
    };
}

/// The sub-packages of `Std`, each as a path for messages and a text `package NAME .. end;`.
pub const SOURCES: &[(&str, &str)] =
    sources!("logic" "timing" "signal" "limit" "control" "filter" "table" "math" "vector" "matrix" "vote" "observe");
