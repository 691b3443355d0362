//! The files that a model includes.

use std::fs;
use std::path::PathBuf;

use proc_macro::TokenStream;
use scade_core::Loader;

/// Reads files from the root of the crate being compiled, and remembers which.
pub struct Files {
    root: PathBuf,
    read: Vec<PathBuf>,
}

impl Files {
    pub fn from_crate_root() -> Self {
        let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from).or_else(|| std::env::current_dir().ok());
        Files { root: root.unwrap_or_default(), read: Vec::new() }
    }

    /// Items that make rustc record each file as an input, so that cargo rebuilds after an edit.
    pub fn dependencies(&self) -> TokenStream {
        let paths = self.read.iter().filter_map(|path| path.to_str());
        let item = |path| {
            format!(
                "#[allow(clippy::large_include_file)] const _: &[::core::primitive::u8] = ::core::include_bytes!({path:?});"
            )
        };
        crate::output::tokens(&paths.map(item).collect::<String>())
    }
}

impl Loader for Files {
    fn read(&mut self, path: &str) -> Result<Vec<u8>, String> {
        let path = self.root.join(path);
        let bytes = fs::read(&path).map_err(|error| format!("{error}, at {}", path.display()))?;
        self.read.push(path);
        Ok(bytes)
    }

    fn list(&mut self, path: &str) -> Option<Vec<String>> {
        let entries = fs::read_dir(self.root.join(path)).ok()?;
        Some(entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect())
    }
}
