//! A model reads the same however its file was saved.

use crate::support::check;

const MODEL: &str =
    "-- Température en °C\n/* déjà vu */\nnode Warm(t: int32) returns (hot: bool)\nlet\n  hot = t > 30;\ntel\n";

fn saved_every_way(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    let endings = ["\n", "\r\n", "\r"].map(|ending| text.replace('\n', ending));
    for text in endings.into_iter().chain([text.replacen('\n', "\r\n", 2)]) {
        let marked = format!("\u{feff}{text}");
        files.push(text.chars().map(|letter| letter as u8).collect());
        for text in [text, marked] {
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    files
}

#[test]
fn the_expansion_is_the_same() {
    let expand = |bytes: &[u8]| {
        let mut compilation = check(&[("warm.scade", bytes)]);
        assert_eq!(compilation.diagnostics, []);
        compilation.expand(false, false).text()
    };
    let expected = expand(MODEL.as_bytes());
    for bytes in saved_every_way(MODEL) {
        assert_eq!(expand(&bytes), expected);
    }
}

#[test]
fn an_error_has_the_same_place() {
    for bytes in saved_every_way(&MODEL.replace("t > 30", "/* ° */ u")) {
        let compilation = check(&[("warm.scade", bytes)]);
        let place = compilation.sources.locate(compilation.diagnostics[0].span);
        assert_eq!((compilation.diagnostics.len(), place.line, place.column), (1, 5, 17));
    }
}
