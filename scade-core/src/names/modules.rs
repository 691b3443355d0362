//! Swan's modules: namespaces, `use`, and the agreement of a body with its interface.

use super::globals::{Symbol, declared_twice};
use super::{Resolver, Site, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Kind, PackageId};
use crate::source::{Name, Span};
use crate::syntax::tree::{self as syntax, DeclKind, Path, Unit, Var};

/// The package that holds the standard library.
pub const STANDARD: &str = "Std";

impl<'t> Resolver<'t, '_> {
    /// The package that the declarations of a text go in.
    pub(super) fn package_of(&mut self, unit: &Unit) -> PackageId {
        let standard = unit.standard.then(|| Name { text: STANDARD.into(), span: Span::default() });
        let mut package = PackageId::TOP;
        for name in standard.iter().chain(&unit.module) {
            package = self.globals.spaces[package].children.get(&*name.text).copied().unwrap_or_else(|| {
                let namespace = self.add_package(name, package, unit.standard);
                self.globals.spaces[namespace].is_namespace = true;
                namespace
            });
        }
        self.globals.spaces[package].is_namespace = false;
        package
    }

    /// Takes `decl` as the definition of `symbol`, if the interface declares that and leaves it undefined.
    pub(super) fn keeps_promise(&mut self, symbol: Symbol, decl: &'t syntax::Decl, site: Site) -> bool {
        let source = self.globals.source(symbol);
        let defines = match (&source.decl.kind, &decl.kind) {
            (DeclKind::Type(None, _), DeclKind::Type(Some(_), _))
            | (DeclKind::Const(_, None), DeclKind::Const(_, Some(_))) => true,
            (DeclKind::Operator(_), DeclKind::Operator(operator)) => operator.body.is_some() || operator.broken,
            _ => false,
        };
        let kept = defines && source.site.in_interface && !site.in_interface;
        if kept {
            (source.promise, source.decl, source.site) = (Some(source.decl), decl, site);
        }
        kept
    }

    pub(super) fn use_module(&mut self, path: &'t Path, alias: Option<&'t Name>) {
        let here = self.site.package;
        let mut module = self.descend(PackageId::TOP, path.prefix.iter().chain([&path.name]));
        if module == Some(here) {
            self.report(self.self_reference(path.span()));
            module = None;
        } else if let Some(namespace) = module.take_if(|module| self.globals.spaces[*module].is_namespace) {
            let name = self.package_path(namespace);
            let inside = self.globals.spaces[namespace].children.keys().min().cloned().unwrap_or_default();
            let message = format!("`{name}` is a namespace, not a module");
            let help = format!("name a module in it, as in `use {name}::{inside};`");
            self.report(Diagnostic::new(codes::UNKNOWN_PACKAGE, path.span(), message).help(help));
        }
        let name = alias.unwrap_or(&path.name);
        let entry = (module, self.site.in_interface, name.span);
        let (first, _, span) = self.globals.spaces[here].used.entry(&name.text).or_insert(entry);
        if *first != module && first.take().is_some() && module.is_some() {
            let error = declared_twice(name, *span, "as the name of a module");
            self.report(error.help("give one of the two another name, with `use .. as Other;`"));
        }
    }

    /// The module that a path's prefix names. `Std` needs no `use`.
    pub(super) fn find_module(&mut self, prefix: &[Name]) -> Option<PackageId> {
        let (first, last) = (prefix.first()?, prefix.last()?);
        let (here, span) = (self.site.package, first.span.to(last.span));
        let used = self.globals.spaces[here].used.get(&*first.text);
        if let Some(&(module, ..)) = used.filter(|(_, in_interface, _)| *in_interface || !self.site.in_interface) {
            return self.descend(module?, &prefix[1..]);
        }
        let child = |package: PackageId, name: &Name| self.globals.spaces[package].children.get(&*name.text).copied();
        let absolute = prefix.iter().try_fold(PackageId::TOP, child);
        if child(PackageId::TOP, first).is_some_and(|top| self.model.packages[top].standard) {
            return self.descend(PackageId::TOP, prefix);
        }
        let packages = &self.model.packages;
        let meant = absolute.or_else(|| packages.ids().find(|&id| packages[id].decl.name.text == last.text));
        let error = match meant {
            Some(module) if module == here => self.self_reference(span),
            Some(module) => {
                let (path, name) = (self.package_path(module), &last.text);
                let file = if self.site.in_interface { "interface" } else { "module" };
                Diagnostic::new(codes::UNKNOWN_PACKAGE, span, format!("no `use` of this {file} names `{name}`"))
                    .help(format!("add `use {path};` at the top, and then write `{name}::..`"))
            }
            None => {
                let known = self.globals.spaces[here].used.keys().map(|name| name.to_string()).collect();
                self.unknown_package(first, "", known)?
            }
        };
        self.report(error);
        None
    }

    fn self_reference(&self, span: Span) -> Diagnostic {
        let message = format!("module `{}` refers to itself", self.package_path(self.site.package));
        Diagnostic::new(codes::MODULE_CYCLE, span, message).help("a module names its own declarations without a path")
    }

    /// Whether a definition has the shape that its interface declares. Its types are compared later.
    pub(super) fn agrees(&mut self, promise: &syntax::Decl, decl: &syntax::Decl) -> bool {
        let (DeclKind::Operator(declared), DeclKind::Operator(defined)) = (&promise.kind, &decl.kind) else {
            return false;
        };
        if declared.broken_signature || defined.broken_signature {
            return false;
        }
        let mut aspects = shape(declared).into_iter().zip(shape(defined));
        let Some(((aspect, there), (_, here))) = aspects.find(|(there, here)| there != here) else { return true };
        self.report(differs(decl, promise, aspect, &here, &there));
        false
    }
}

/// The error for an operator whose `aspect` is `here` in its definition and `there` in its interface.
pub fn differs(decl: &syntax::Decl, promise: &syntax::Decl, aspect: &str, here: &str, there: &str) -> Diagnostic {
    let message = format!("`{}` has {aspect} {here} here, but {there} in its interface", decl.name.text);
    Diagnostic::new(codes::INTERFACE_DIFFERS, decl.name.span, message)
        .related(promise.name.span, "the interface declares it here")
        .help("make the two signatures the same")
}

/// A list of names for a message.
pub fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    format!("`({})`", items.join(", "))
}

/// What a declaration and its definition must have in common, aspect by aspect.
fn shape(operator: &syntax::Operator) -> [(&'static str, String); 6] {
    let flow = |var: &Var| format!("{}{}", if var.is_clock { "clock " } else { "" }, var.name.text);
    let inline = if operator.inline { "inline " } else { "" };
    let constraint = |(name, kind): &(Name, Kind)| format!("'{} {}", name.text, format!("{kind:?}").to_lowercase());
    let defaults = operator.inputs.iter().filter(|var| var.default.is_some());
    [
        ("the kind", format!("`{inline}{}`", if operator.is_node { "node" } else { "function" })),
        ("the sizes", listed(operator.sizes.iter().map(|size| &size.text))),
        ("the inputs", listed(operator.inputs.iter().map(flow))),
        ("the outputs", listed(operator.outputs.iter().map(flow))),
        ("defaults for", listed(defaults.map(|var| &var.name.text))),
        ("the constraints", listed(operator.constraints.iter().map(constraint))),
    ]
}
