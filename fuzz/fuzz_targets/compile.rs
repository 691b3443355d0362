//! Runs every stage, the back end included, on any bytes. The first byte chooses how they are read.
#![no_main]

use libfuzzer_sys::fuzz_target;
use scade_core::source::{Dialect, decode};
use scade_core::{Source, compile};

fuzz_target!(|data: &[u8]| {
    let Some((form, bytes)) = data.split_first() else { return };
    let block = |dialect| {
        let text = decode(bytes);
        Source::block("model.rs", &text, 0..text.len(), dialect)
    };
    let sources = match form % 5 {
        0 => vec![Source::file("model.scade", bytes)],
        1 => vec![Source::file("Model.swan", bytes)],
        2 => vec![block(Dialect::Scade)],
        3 => vec![block(Dialect::Swan)],
        _ => {
            let paths = ["Pump.swani", "Pump.swan", "Tank.swan"];
            paths.into_iter().zip(bytes.split(|&byte| byte == 0)).map(|(path, text)| Source::file(path, text)).collect()
        }
    };
    let mut no_files: &[(&str, &str)] = &[];
    let mut compilation = compile(sources, &mut no_files);
    compilation.expand(true, true).text();
    for diagnostic in &compilation.diagnostics {
        compilation.sources.locate(diagnostic.span);
    }
});
