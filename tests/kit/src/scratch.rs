//! Crates that depend on `scade` by path. They share one target folder, so the macro is built once.

use std::env::consts::EXE_SUFFIX;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

/// The root of the project.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).expect("the kit is in tests/kit")
}

fn scratch_folder() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR")
        .map_or(workspace().join("target"), |target| workspace().join(target))
        .join("scratch")
}

/// A crate in `target/scratch`. Tests that may run at the same time need different names.
#[derive(Debug)]
pub struct Scratch {
    folder: PathBuf,
}

impl Scratch {
    /// An empty crate of edition 2024.
    pub fn new(name: &str) -> Self {
        Self::with(name, "2024", &[], "")
    }

    /// An empty crate with these features of `scade`, and further lines for its `[dependencies]`.
    pub fn with(name: &str, edition: &str, features: &[&str], dependencies: &str) -> Self {
        let scratch = Scratch { folder: scratch_folder().join(name) };
        if scratch.folder.exists() {
            fs::remove_dir_all(&scratch.folder).expect("the old crate can be removed");
        }
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = {edition:?}\n\n[workspace]\n\n\
             [profile.dev]\ndebug = false\nincremental = false\n\n\
             [dependencies]\nscade = {{ path = {:?}, features = {features:?} }}\n{dependencies}\n",
            workspace()
        );
        scratch.write("Cargo.toml", &manifest);
        // The same versions as the project's, which are therefore at hand offline.
        fs::copy(workspace().join("Cargo.lock"), scratch.path("Cargo.lock")).expect("the lock file can be copied");
        scratch
    }

    /// Where a file of the crate is.
    pub fn path(&self, path: &str) -> PathBuf {
        self.folder.join(path)
    }

    /// Writes a file, at a path from the crate's root.
    pub fn write(&self, path: &str, text: &str) -> &Self {
        let path = self.path(path);
        fs::create_dir_all(path.parent().expect("a file has a folder")).expect("the folder can be made");
        fs::write(path, text).expect("the file can be written");
        self
    }

    /// Runs a cargo command. Gives its standard output, or its standard error if it fails.
    pub fn cargo(&self, command: &str, arguments: &[&str]) -> Result<String, String> {
        let output = Command::new(env!("CARGO"))
            .args([command, "--quiet", "--offline", "--color=never"])
            .args(arguments)
            .env("CARGO_TARGET_DIR", scratch_folder().join("target"))
            .current_dir(&self.folder)
            .output()
            .expect("cargo starts");
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
    }

    /// Where `cargo build` puts the binary of this name.
    pub fn binary(name: &str) -> PathBuf {
        scratch_folder().join("target/debug").join(format!("{name}{EXE_SUFFIX}"))
    }
}
