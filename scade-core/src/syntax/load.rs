//! Parses the caller's texts, the files that they include, and `Std` if they name it.

use std::collections::VecDeque;

use super::codes;
use super::lexer::Input;
use super::parser::{Content, parse};
use super::source::{Form, Source, dialect_of, file_name, has_extension};
use super::tree::{DeclKind, Item, Tree, Unit};
use crate::diagnostics::{Diagnostic, Diagnostics};
use crate::source::{Dialect, FileId, Name, Sources, Span};
use crate::util::Map;
use crate::{limits, standard};

/// The caller's access to files.
///
/// A path from an inline block comes as it is written; one from a file comes joined to that file's folder.
pub trait Loader: Send {
    /// The bytes of a file.
    ///
    /// # Errors
    /// Why it cannot be read, in a few words.
    fn read(&mut self, path: &str) -> Result<Vec<u8>, String>;

    /// The names in a folder, or `None` if the path is not a folder's.
    fn list(&mut self, path: &str) -> Option<Vec<String>>;
}

/// Files in memory, as paths and texts.
impl Loader for &[(&str, &str)] {
    fn read(&mut self, path: &str) -> Result<Vec<u8>, String> {
        let file = self.iter().find(|file| file.0 == path);
        file.map(|file| file.1.into()).ok_or_else(|| "there is no such file".to_owned())
    }

    fn list(&mut self, path: &str) -> Option<Vec<String>> {
        let inside = self.iter().filter_map(|file| file.0.strip_prefix(path)?.strip_prefix('/'));
        Some(inside.map(str::to_owned).collect::<Vec<_>>()).filter(|names| !names.is_empty())
    }
}

/// Reads a whole model.
pub(crate) fn load(given: Vec<Source>, loader: &mut dyn Loader, diagnostics: &mut Diagnostics) -> (Sources, Tree) {
    let (sources, tree) = (Sources::default(), Tree::default());
    let queue = given.into_iter().map(|source| (source, None)).collect();
    let mut load = Load { sources, tree, queue, seen: Map::default(), bytes: 0, names_std: false, loader, diagnostics };
    while let Some((source, origin)) = load.queue.pop_front() {
        load.add(source, origin);
    }
    if load.names_std && !declares_std(&load.tree) {
        for &(path, text) in standard::SOURCES {
            load.add(Source { form: Form::Standard, ..Source::block(path, text, 0..text.len(), Dialect::Scade) }, None);
        }
    }
    (load.sources, load.tree)
}

struct Load<'a> {
    sources: Sources,
    tree: Tree,
    /// The texts still to parse, each with the literal that included it.
    queue: VecDeque<(Source, Option<Span>)>,
    /// The files read so far, by their last name. One that is reached by two paths counts once.
    seen: Map<String, Vec<FileId>>,
    bytes: usize,
    names_std: bool,
    loader: &'a mut dyn Loader,
    diagnostics: &'a mut Diagnostics,
}

impl Load<'_> {
    fn add(&mut self, Source { path, mut text, range, dialect, form }: Source, origin: Option<Span>) {
        let namesakes = self.seen.entry(file_name(&path).to_owned()).or_default();
        if form == Form::File && namesakes.iter().any(|file| self.sources.files[*file].text == text) {
            return;
        }
        self.bytes += text.len();
        let too_much = self.bytes > limits::TEXT;
        if too_much {
            text.clear();
        }
        let id = self.sources.add(path, text, origin);
        namesakes.push(id);
        let file = &self.sources.files[id];
        let top = Span { start: file.start, end: file.start };
        if too_much {
            let message = format!("the model has more than {} MiB of text", limits::TEXT >> 20);
            return self
                .give_up(Diagnostic::new(codes::TOO_MUCH_TEXT, top, message).help("split it into several models"));
        }
        let (swan, is_interface) = (dialect == Dialect::Swan, form == Form::File && has_extension(&file.path, "swani"));
        let (text, start) = (file.text.get(range.clone()).unwrap_or_default(), file.start + range.start as u32);
        let content = match form {
            Form::Arguments => Content::Paths,
            _ if is_interface => Content::Interface,
            _ => Content::Declarations,
        };
        let first_include = self.tree.options.includes.len();
        let input = Input { text, start, swan, inline: form != Form::File };
        let (items, names_std) = parse(input, content, &mut self.tree, self.diagnostics);
        self.names_std |= names_std;
        let module = if swan && form == Form::File { module_of(&file.path, top) } else { Vec::new() };
        let folder = if form == Form::File {
            file.path[..file.path.len() - file_name(&file.path).len()].to_owned()
        } else {
            String::new()
        };
        if form != Form::Arguments {
            self.tree.units.push(Unit {
                file: id,
                dialect,
                module,
                is_interface,
                standard: form == Form::Standard,
                items,
            });
        }
        for (path, span) in self.tree.options.includes.split_off(first_include) {
            let absolute = path.starts_with(['/', '\\']) || path.get(1..2) == Some(":");
            self.include(&if absolute { path } else { format!("{folder}{path}") }, span, dialect);
        }
    }

    fn give_up(&mut self, error: Diagnostic) {
        self.tree.incomplete = true;
        self.diagnostics.report(error);
    }

    /// Queues a file, or the files of `dialect` in a folder.
    fn include(&mut self, path: &str, span: Span, dialect: Dialect) {
        let Some(mut names) = self.loader.list(path) else {
            return self.include_file(path.to_owned(), span, dialect);
        };
        names.retain(|name| dialect_of(name) == Some(dialect) && !name.starts_with('.'));
        names.sort();
        if names.is_empty() {
            let extension = if dialect == Dialect::Swan { "swan" } else { "scade" };
            let error = Diagnostic::new(
                codes::UNREADABLE_FILE,
                span,
                format!("the folder `{path}` holds no `.{extension}` file"),
            );
            self.give_up(error.help("name the folder that holds the files themselves; inner folders are not searched"));
        }
        for name in names {
            self.include_file(format!("{}/{name}", path.trim_end_matches('/')), span, dialect);
        }
    }

    fn include_file(&mut self, path: String, span: Span, dialect: Dialect) {
        match self.loader.read(&path) {
            Ok(bytes) => self.queue.push_back((Source::file_in(path, &bytes, dialect), Some(span))),
            Err(reason) => {
                let error = Diagnostic::new(codes::UNREADABLE_FILE, span, format!("cannot read `{path}`: {reason}"));
                self.give_up(error.help(
                    "a path in Rust code starts from the crate's root, and one in a model from that model's folder",
                ));
            }
        }
    }
}

/// The namespaces and the module that a file's name spells, as in `Plant-Motor.part.swan`.
///
/// A character that a name cannot hold becomes `_`, so that a copy such as `Motor (1).swan` still compiles.
fn module_of(path: &str, span: Span) -> Vec<Name> {
    let base = file_name(path).split('.').next().unwrap_or_default();
    let name = |part: &str| {
        let lead = if part.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        Name { text: format!("{lead}{}", part.replace(|c: char| !c.is_ascii_alphanumeric(), "_")).into(), span }
    };
    let names: Vec<_> = base.split('-').filter(|part| !part.is_empty()).map(name).collect();
    if names.is_empty() { vec![name("unnamed")] } else { names }
}

fn declares_std(tree: &Tree) -> bool {
    let is_std = |item: &Item| match item {
        Item::Decl(decl) => &*decl.name.text == "Std" && matches!(decl.kind, DeclKind::Package(_)),
        _ => false,
    };
    tree.units.iter().any(|unit| match unit.module.first() {
        Some(outermost) => &*outermost.text == "Std",
        None => tree.items[unit.items].iter().any(is_std),
    })
}
