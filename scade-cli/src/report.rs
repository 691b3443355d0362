//! Messages on standard error: in rustc's style, or as a line of JSON each.

use std::cell::OnceCell;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use scade_core::diagnostics::Diagnostic;
use scade_core::source::{FileId, Sources, Span};
use scade_core::util::Arena;
use serde_json::{Value, json};

use crate::text::counted;

/// The most diagnostics of one model, and the most places of one diagnostic, that a person is shown.
const MOST_SHOWN: usize = 100;
/// Places further apart than this many lines get a snippet each, since a snippet's cost is its length.
const NEAR: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Human,
    Json,
}

pub fn error(message: &str) {
    render(Group::with_title(Level::ERROR.primary_title(message)), "");
}

pub fn warning(message: &str) {
    render(Group::with_title(Level::WARNING.primary_title(message)), "");
}

/// Writes a line. If standard error is closed there is nobody left to tell.
pub fn line(text: &str) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

fn render(group: Group<'_>, after: &str) {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let is_coloured = !is_set("NO_COLOR") && (io::stderr().is_terminal() || is_set("CLICOLOR_FORCE"));
    let renderer = if is_coloured { Renderer::styled() } else { Renderer::plain() };
    line(&(renderer.render(&[group]) + after));
}

/// Writes messages that point into one model.
pub struct Reporter<'a> {
    sources: &'a Sources,
    /// The offset of each line of each file.
    lines: Arena<FileId, OnceCell<Vec<usize>>>,
}

/// A span within its file.
struct Place {
    file: FileId,
    bytes: Range<usize>,
    /// Its first and last lines, from 0.
    lines: (usize, usize),
}

impl<'a> Reporter<'a> {
    pub fn new(sources: &'a Sources) -> Self {
        Reporter { sources, lines: Arena::filled(sources.files.len(), OnceCell::new()) }
    }

    pub fn diagnostics<'d>(&self, mut diagnostics: impl Iterator<Item = &'d Diagnostic>, format: Format) {
        if format == Format::Json {
            return diagnostics.for_each(|diagnostic| line(&self.json(diagnostic).to_string()));
        }
        for diagnostic in diagnostics.by_ref().take(MOST_SHOWN) {
            let headline = diagnostic.headline();
            let (name, message) = headline.split_once(": ").unwrap_or_default();
            let level = if diagnostic.is_error() { Level::ERROR } else { Level::WARNING };
            let Diagnostic { span, related, help, .. } = diagnostic;
            self.show(level.with_name(name), message, *span, related, help.as_deref());
        }
        if let left @ 1.. = diagnostics.count() {
            line(&format!("{} not shown; `--message-format json` gives all", counted(left as u64, "more message")));
        }
    }

    /// An error that shows only when the model runs.
    pub fn error_at(&self, span: Span, message: &str, help: Option<&str>) {
        self.show(Level::ERROR, message, span, &[], help);
    }

    /// `path:line:column`.
    pub fn locate(&self, span: Span) -> String {
        let place = self.place(span);
        let (line, column) = self.position(place.file, place.bytes.start);
        format!("{}:{line}:{column}", self.sources.files[place.file].path)
    }

    fn show(&self, level: Level<'_>, message: &str, span: Span, related: &[(Span, String)], help: Option<&str>) {
        let mut clusters = vec![vec![(self.place(span), AnnotationKind::Primary, None)]];
        for (span, note) in related.iter().take(MOST_SHOWN) {
            let place = self.place(*span);
            let is_near = |other: &Place| other.file == place.file && other.lines.0.abs_diff(place.lines.0) < NEAR;
            let near = clusters.iter().position(|cluster| is_near(&cluster[0].0)).unwrap_or(clusters.len());
            clusters.resize_with(clusters.len().max(near + 1), Vec::new);
            clusters[near].push((place, AnnotationKind::Context, Some(note.as_str())));
        }
        let snippets = clusters.iter().map(|cluster| {
            let (file, starts) = (&self.sources.files[cluster[0].0.file], self.starts(cluster[0].0.file));
            let first = cluster.iter().map(|(place, ..)| place.lines.0).min().unwrap_or(0);
            let last = cluster.iter().map(|(place, ..)| place.lines.1).max().unwrap_or(0);
            let (start, end) = (starts[first], starts.get(last + 1).copied().unwrap_or(file.text.len()));
            let annotations = cluster.iter().map(|(Place { bytes, .. }, kind, note)| {
                kind.span(bytes.start - start..bytes.end - start).label(*note)
            });
            Snippet::source(&file.text[start..end]).path(&file.path).line_start(first + 1).annotations(annotations)
        });
        render(level.primary_title(message).elements(snippets).elements(help.map(|it| Level::HELP.message(it))), "\n");
    }

    fn json(&self, diagnostic: &Diagnostic) -> Value {
        let at = |span, message: &str| {
            let Place { file, bytes, .. } = self.place(span);
            let ((line, column), (end_line, end_column)) =
                (self.position(file, bytes.start), self.position(file, bytes.end));
            let file = &self.sources.files[file].path;
            json!({
                "message": message, "file": file,
                "line": line, "column": column, "end_line": end_line, "end_column": end_column,
            })
        };
        let mut object = at(diagnostic.span, &diagnostic.message);
        object["level"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
        object["class"] = json!(diagnostic.code.0.spelling().1);
        object["code"] = json!(diagnostic.code.to_string());
        object["help"] = json!(diagnostic.help);
        object["related"] = diagnostic.related.iter().map(|(span, note)| at(*span, note)).collect();
        object
    }

    fn starts(&self, file: FileId) -> &[usize] {
        let ends = self.sources.files[file].text.match_indices('\n');
        self.lines[file].get_or_init(|| std::iter::once(0).chain(ends.map(|(end, _)| end + 1)).collect())
    }

    fn line_of(&self, file: FileId, offset: usize) -> usize {
        self.starts(file).partition_point(|&start| start <= offset) - 1
    }

    /// A line and a column, both from 1.
    fn position(&self, file: FileId, offset: usize) -> (usize, usize) {
        let line = self.line_of(file, offset);
        (line + 1, self.sources.files[file].text[self.starts(file)[line]..offset].chars().count() + 1)
    }

    fn place(&self, span: Span) -> Place {
        let id = self.sources.file_of(span);
        let file = &self.sources.files[id];
        let within = |offset: u32| {
            let offset = (offset.saturating_sub(file.start) as usize).min(file.text.len());
            (0..=offset).rfind(|&offset| file.text.is_char_boundary(offset)).unwrap_or(0)
        };
        let bytes = within(span.start)..within(span.end.max(span.start));
        Place { file: id, lines: (self.line_of(id, bytes.start), self.line_of(id, bytes.end)), bytes }
    }
}
