//! Paths in, compiled models out.
//!
//! The model files of one command line make one model. Each macro call in a Rust file is a model
//! of its own, as it is for the macro.

use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};

use scade_core::initialization::Delay;
use scade_core::program::{OperatorId, Program, Status};
use scade_core::source::decode;
use scade_core::{Compilation, Loader, Source};

use crate::blocks;
use crate::failure::Failure;
use crate::report::{Format, Reporter};
use crate::text::shortened;

/// What the command line says about the model.
pub struct Selection {
    pub files: Vec<PathBuf>,
    pub roots: Vec<String>,
}

pub struct Model {
    pub compilation: Compilation,
    /// The inline Rust modules around its macro call.
    pub modules: Vec<String>,
    sources: Vec<Source>,
    /// The folder that its paths start from.
    base: PathBuf,
}

impl Model {
    fn new(sources: Vec<Source>, base: PathBuf, modules: Vec<String>) -> Model {
        let mut disk = Disk { base: &base, read: Vec::new() };
        let mut compilation = scade_core::compile(sources.clone(), &mut disk);
        for file in compilation.sources.files.values_mut().filter(|file| disk.read.contains(&file.path)) {
            file.path = base.join(&file.path).display().to_string();
        }
        Model { compilation, modules, sources, base }
    }

    fn program(&self) -> &Program {
        &self.compilation.checked.program
    }

    /// The same model with `#![root]` on these operators.
    fn rooted(mut self, roots: &[OperatorId]) -> Model {
        let paths: Vec<_> = roots.iter().map(|&root| path_of(self.program(), root)).collect();
        let option = format!("#![root({})]", paths.join(", "));
        let dialect = self.program().operators[roots[0]].dialect;
        self.sources.push(Source::block("--root", &option, 0..option.len(), dialect));
        Model::new(self.sources, self.base, self.modules)
    }

    /// Reports the errors, if there are any.
    fn require_sound(&self) -> Result<(), Failure> {
        let errors = self.compilation.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        Reporter::new(&self.compilation.sources).diagnostics(errors, Format::Human);
        if self.compilation.has_errors() { Err(Failure::Model) } else { Ok(()) }
    }
}

/// Reads the files that a model names.
struct Disk<'a> {
    base: &'a Path,
    read: Vec<String>,
}

impl Loader for Disk<'_> {
    fn read(&mut self, path: &str) -> Result<Vec<u8>, String> {
        self.read.push(path.to_owned());
        fs::read(self.base.join(path)).map_err(|error| error.to_string())
    }

    fn list(&mut self, path: &str) -> Option<Vec<String>> {
        let entries = fs::read_dir(self.base.join(path)).ok()?;
        Some(entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect())
    }
}

fn load(files: &[PathBuf]) -> Result<Vec<Model>, Failure> {
    let (mut models, mut sources) = (Vec::new(), Vec::new());
    for path in &files.iter().map(|path| files_at(path)).collect::<Result<Vec<_>, _>>()?.concat() {
        let unusable = |why: &dyn Display| unreadable(path, why);
        let bytes = fs::read(path).map_err(|error| unusable(&error))?;
        match &*extension(path) {
            "rs" => models.extend(in_rust(path, &decode(&bytes)).map_err(|why| unusable(&why))?),
            "csv" => {
                return Err(unusable(&"it is a trace and not a model; give it to `scade run` with `--trace`"));
            }
            _ => sources.push(Source::file(path.display().to_string(), &bytes)),
        }
    }
    if !sources.is_empty() {
        models.insert(0, Model::new(sources, PathBuf::new(), Vec::new()));
    }
    Ok(models)
}

/// The model files directly in a folder, or else the path itself.
fn files_at(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    let Ok(entries) = fs::read_dir(path) else { return Ok(vec![path.to_owned()]) };
    let entries = entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut files: Vec<_> = entries.map(|entry| entry.path()).collect();
    files.retain(|file| matches!(&*extension(file), "scade" | "swan" | "swani"));
    files.sort();
    if files.is_empty() {
        Err(unreadable(path, &"the folder holds no .swan, .swani or .scade file"))
    } else {
        Ok(files)
    }
}

fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

fn unreadable(path: &Path, why: &dyn Display) -> Failure {
    Failure::Input(format!("cannot read {}: {why}", path.display()))
}

fn in_rust(path: &Path, text: &str) -> Result<Vec<Model>, String> {
    let blocks = blocks::find(text).map_err(|error| {
        let at = error.span().start();
        format!(
            "Rust's tokenizer stops at line {}, column {}; \
             in a block, write `last 'x` with its space and comments with `//`",
            at.line,
            at.column + 1
        )
    })?;
    if blocks.is_empty() {
        return Err("it has no call of `scade!`, `swan!`, `include_scade!` or `include_swan!`".into());
    }
    let models = blocks.into_iter().map(|block| {
        let source = if block.includes { Source::arguments } else { Source::block };
        // The expansion's hidden names come from the text, so each block gets a different one.
        let source = source(path.display().to_string(), &text[..=block.range.end], block.range, block.dialect);
        Model::new(vec![source], crate_root(path), block.modules)
    });
    Ok(models.collect())
}

/// The nearest folder above a Rust file that has a `Cargo.toml`, or else the file's own.
fn crate_root(file: &Path) -> PathBuf {
    let above = |file: &Path| file.ancestors().skip(1).find(|it| it.join("Cargo.toml").is_file()).map(Path::to_owned);
    let root = above(file).or_else(|| above(&file.canonicalize().ok()?));
    root.unwrap_or_else(|| file.parent().unwrap_or(file).to_owned())
}

pub fn path_of(program: &Program, operator: OperatorId) -> String {
    program.path(&program.operators[operator].decl)
}

/// An operator of one of the models.
type Found = (usize, OperatorId);

/// The operator called `name`. Its packages may be left out if no other operator then fits.
fn named(models: &[Model], name: &str) -> Result<Found, Failure> {
    let all = models.iter().enumerate().flat_map(|(at, model)| model.program().operators.ids().map(move |id| (at, id)));
    let all: Vec<Found> = all.collect();
    let full_name =
        |&(at, id): &Found| [&models[at].modules[..], &[path_of(models[at].program(), id)]].concat().join("::");
    let is_own = |&(at, id): &Found| {
        let program = models[at].program();
        !program.packages[program.operators[id].decl.package].standard
    };
    let suffix = format!("::{name}");
    let mut found: Vec<_> = all.iter().copied().filter(|it| full_name(it) == name).collect();
    if found.is_empty() {
        found.extend(all.iter().filter(|it| is_own(it) && full_name(it).ends_with(&suffix)));
    }
    match found[..] {
        [one] => Ok(one),
        [] => Err(no_choice(models, &format!("there is no operator `{name}`"), &roots(models))),
        _ => Err(no_choice(models, &format!("several operators are called `{name}`"), &found)),
    }
}

fn roots(models: &[Model]) -> Vec<Found> {
    models.iter().enumerate().flat_map(|(at, model)| model.program().roots.iter().map(move |&id| (at, id))).collect()
}

/// The failure to pick an operator. An error in a model is the likelier cause, and comes first.
fn no_choice(models: &[Model], problem: &str, candidates: &[Found]) -> Failure {
    let names = candidates.iter().map(|&(at, id)| {
        models[at].modules.iter().map(|module| format!("{module}::")).collect::<String>()
            + &path_of(models[at].program(), id)
    });
    let names = shortened(&names.collect::<Vec<_>>().join(", "), 400);
    models.iter().find_map(|model| model.require_sound().err()).unwrap_or_else(|| {
        Failure::Input(if names.is_empty() {
            problem.into()
        } else {
            format!("{problem}; pass `--root` one of: {names}")
        })
    })
}

/// Every model in the files; with `--root`, only those that declare one of the roots.
pub fn with_roots(selection: &Selection) -> Result<Vec<Model>, Failure> {
    let models = load(&selection.files)?;
    if selection.roots.is_empty() {
        return Ok(models);
    }
    let found = selection.roots.iter().map(|name| named(&models, name)).collect::<Result<Vec<_>, _>>()?;
    let rooted = models.into_iter().enumerate().filter_map(|(at, model)| {
        let roots: Vec<_> = found.iter().filter(|root| root.0 == at).map(|root| root.1).collect();
        (!roots.is_empty()).then(|| model.rooted(&roots))
    });
    Ok(rooted.collect())
}

/// What is to be done with an operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Draw,
    /// It must then be fit to be a root.
    Run,
}

/// The operator that `--root` names, or else the only root, in a model that has no errors.
pub fn operator(selection: &Selection, purpose: Purpose) -> Result<(Compilation, OperatorId), Failure> {
    let mut models = load(&selection.files)?;
    let (at, mut id) = match (selection.roots.first(), &roots(&models)[..]) {
        (Some(name), _) => named(&models, name)?,
        (None, [only]) => *only,
        (None, []) => return Err(no_choice(&models, "the model has no root; name an operator with `--root`", &[])),
        (None, several) => return Err(no_choice(&models, "the model has several roots", several)),
    };
    let mut model = models.swap_remove(at);
    let (name, operator) = (path_of(model.program(), id), &model.program().operators[id]);
    if operator.status == Status::Imported {
        return Err(Failure::Input(format!("`{name}` is imported, so the model does not say what it does")));
    }
    if operator.is_generic() && purpose == Purpose::Run {
        return Err(Failure::Input(format!(
            "`{name}` is generic; run an operator that calls it with its types and sizes"
        )));
    }
    // Compile again only if naming the root can change the verdict, on itself or on the default roots.
    let starts_undefined = || model.compilation.checked.initialization[id].outputs.contains(&Delay::Undefined);
    let may_change = model.compilation.has_errors() || (purpose == Purpose::Run && starts_undefined());
    if may_change && !selection.roots.is_empty() && !operator.is_generic() {
        model = model.rooted(&[id]);
        id = model.program().operators.ids().find(|&it| path_of(model.program(), it) == name).unwrap_or(id);
    }
    model.require_sound()?;
    Ok((model.compilation, id))
}
