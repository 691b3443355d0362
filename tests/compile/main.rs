//! What a user sees when rustc compiles a model: each error as it is printed, and large models that must build.

mod export;
mod large;
mod limits;

use std::fs;
use std::path::Path;

use scade_test_kit::Scratch;

/// With `TRYBUILD=overwrite` in the environment, this writes the `.stderr` files instead.
#[test]
fn errors_are_printed_as_recorded() {
    // The cases name their files from the root of the crate that trybuild makes for them.
    let models = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/scade/models");
    fs::create_dir_all(&models).unwrap();
    for file in fs::read_dir("tests/ui/models").unwrap().map(Result::unwrap) {
        fs::copy(file.path(), models.join(file.file_name())).unwrap();
    }
    limits::write(&models);
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
    // One of them takes 256 MiB.
    fs::remove_dir_all(models).unwrap();
}

#[test]
fn large_models_compile_and_run() {
    let scratch = Scratch::new("large-models");
    scratch.write("src/main.rs", &large::program());
    fs::create_dir_all(scratch.path("plant models")).unwrap();
    fs::write(scratch.path("plant models/export.scade"), export::model()).unwrap();
    if let Err(errors) = scratch.cargo("run", &[]) {
        panic!("{errors:.5000}");
    }
}
