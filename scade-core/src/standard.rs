//! The text of the standard library.

/// The sub-packages of `Std`, each as a path for messages and a text `package NAME .. end;`.
pub const SOURCES: &[(&str, &str)] = &[("std/logic.scade", include_str!("../std/logic.scade"))];
