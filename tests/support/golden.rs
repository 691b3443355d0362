//! Checked-in files that tests compare against. With `BLESS=1` in the environment, they write them instead.

use std::path::Path;

/// Asserts that the file at `path`, from the crate's root, holds `text`.
#[track_caller]
pub fn check(path: &str, text: &str) {
    let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("BLESS").is_some() {
        std::fs::write(&file, text).unwrap();
    }
    let saved = std::fs::read_to_string(&file).unwrap().replace("\r\n", "\n");
    let first_difference = saved.lines().zip(text.lines()).find(|(old, new)| old != new);
    assert!(saved == text, "{path} differs, first at {first_difference:?}; if that is meant, rerun with BLESS=1");
}
