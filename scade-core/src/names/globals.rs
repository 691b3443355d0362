//! Declares the packages and the global names in them, and carries out each `open`.

use super::{GroupId, Resolver, Site, codes};
use crate::diagnostics::Diagnostic;
use crate::program::{Attributes, ConstId, Decl, OperatorId, Package, PackageId, SensorId, TypeId};
use crate::source::{Name, Span};
use crate::syntax::tree::{self as syntax, DeclKind, Item, ItemsId, Path};
use crate::util::{Arena, Map, deep};

/// What a global name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Type(TypeId),
    Group(GroupId),
    Constant(ConstId),
    Sensor(SensorId),
    Operator(OperatorId),
    Case(TypeId, u32),
}

/// A name in a package.
#[derive(Clone, Copy)]
pub struct Entry {
    /// `None` once the name has been reported for having two meanings.
    pub symbol: Option<Symbol>,
    pub span: Span,
    pub public: bool,
}

/// The names of one package.
#[derive(Default)]
pub struct Space<'t> {
    pub declared: Map<&'t str, Entry>,
    pub opened: Map<&'t str, Entry>,
    pub children: Map<String, PackageId>,
    /// The modules that Swan's `use` names, and whether the interface does. `None` is an unknown one.
    pub used: Map<&'t str, (Option<PackageId>, bool, Span)>,
    /// Whether it opens an unknown package, which might have held any name.
    pub opens_unknown: bool,
    pub has_interface: bool,
    /// Whether it is a Swan namespace and no module.
    pub is_namespace: bool,
}

/// The text of a declaration.
#[derive(Clone, Copy)]
pub struct Source<'t> {
    pub decl: &'t syntax::Decl,
    pub site: Site,
    /// The declaration in a Swan interface that `decl` defines.
    pub promise: Option<&'t syntax::Decl>,
    pub public: bool,
}

/// Every global name, and the text that declares it.
#[derive(Default)]
pub struct Globals<'t> {
    pub spaces: Arena<PackageId, Space<'t>>,
    pub types: Arena<TypeId, Source<'t>>,
    pub groups: Arena<GroupId, Source<'t>>,
    pub constants: Arena<ConstId, Source<'t>>,
    pub sensors: Arena<SensorId, Source<'t>>,
    pub operators: Arena<OperatorId, Source<'t>>,
}

impl<'t> Globals<'t> {
    /// The declaration of `symbol`; for an enumerator, that of its type.
    pub fn source(&mut self, symbol: Symbol) -> &mut Source<'t> {
        match symbol {
            Symbol::Type(id) | Symbol::Case(id, _) => &mut self.types[id],
            Symbol::Group(id) => &mut self.groups[id],
            Symbol::Constant(id) => &mut self.constants[id],
            Symbol::Sensor(id) => &mut self.sensors[id],
            Symbol::Operator(id) => &mut self.operators[id],
        }
    }
}

/// The enumerators that a declaration brings with it.
pub fn cases_of(decl: &syntax::Decl) -> &[syntax::Case] {
    match &decl.kind {
        DeclKind::Type(Some(syntax::TypeDef::Enum(cases) | syntax::TypeDef::Variant(cases)), _) => cases,
        _ => &[],
    }
}

/// The error for a second declaration of a name in one `place`.
pub fn declared_twice(name: &Name, first: Span, place: &str) -> Diagnostic {
    let (first, second) = (first.min(name.span), first.max(name.span));
    Diagnostic::new(codes::DECLARED_TWICE, second, format!("`{}` is declared twice {place}", name.text))
        .related(first, "first declared here")
        .help("rename one of the two")
}

impl<'t> Resolver<'t, '_> {
    pub(super) fn declare_globals(&mut self) {
        let tree = self.tree;
        self.add_package(&Name { text: "".into(), span: Span::default() }, PackageId::TOP, false);
        let mut directives = Vec::new();
        // Interfaces come first, so that a body finds what it defines.
        for interfaces in [true, false] {
            for unit in tree.units.iter().filter(|unit| unit.is_interface == interfaces) {
                let package = self.package_of(unit);
                let site = Site { package, dialect: unit.dialect, in_interface: interfaces };
                self.globals.spaces[package].has_interface |= interfaces;
                self.declare_items(unit.items, site, &mut directives);
            }
        }
        let mut opened = Map::default();
        for (site, item) in directives {
            self.site = site;
            match item {
                Item::Open(path) => self.open(path, &mut opened),
                Item::Use(path, alias) => self.use_module(path, alias.as_ref()),
                Item::Decl(_) => {}
            }
        }
    }

    pub(super) fn add_package(&mut self, name: &Name, parent: PackageId, standard: bool) -> PackageId {
        let decl = Decl { name: name.clone(), package: parent, public: true, attributes: Attributes::default() };
        let id = self.model.packages.push(Package { decl, standard });
        self.globals.spaces.push(Space::default());
        if id != PackageId::TOP {
            self.globals.spaces[parent].children.insert(name.text.to_string(), id);
        }
        id
    }

    fn declare_items(&mut self, items: ItemsId, site: Site, directives: &mut Vec<(Site, &'t Item)>) {
        for item in &self.tree.items[items] {
            let Item::Decl(decl) = item else {
                directives.push((site, item));
                continue;
            };
            if let DeclKind::Package(inner) = decl.kind {
                let package = self.declare_package(decl, site.package);
                deep(|| self.declare_items(inner, Site { package, ..site }, directives));
            } else {
                self.declare_global(decl, site);
            }
        }
    }

    /// A second package of one name is merged with the first, so that both can be checked.
    fn declare_package(&mut self, decl: &syntax::Decl, parent: PackageId) -> PackageId {
        if let Some(&first) = self.globals.spaces[parent].children.get(&*decl.name.text) {
            let error = declared_twice(&decl.name, self.model.packages[first].decl.name.span, "as a package");
            self.report(error.help("a package cannot be continued: merge the two, or rename one"));
            return first;
        }
        let id = self.add_package(&decl.name, parent, self.model.packages[parent].standard);
        let package = &mut self.model.packages[id].decl;
        package.public = !decl.private;
        package.attributes = decl.attributes.clone();
        id
    }

    fn declare_global(&mut self, decl: &'t syntax::Decl, site: Site) {
        let space = &self.globals.spaces[site.package];
        let public = !decl.private && (site.in_interface || !space.has_interface);
        let known = space.declared.get(&*decl.name.text).and_then(|entry| entry.symbol);
        let symbol = match known {
            Some(symbol) if self.keeps_promise(symbol, decl, site) => symbol,
            _ if self.is_taken(&decl.name, site.package) => {
                // The declaration is dropped, and uses of its enumerators must stay silent.
                for case in cases_of(decl) {
                    let entry = Entry { symbol: None, span: case.name.span, public };
                    self.globals.spaces[site.package].declared.entry(&case.name.text).or_insert(entry);
                }
                return;
            }
            _ => {
                let (globals, source) = (&mut self.globals, Source { decl, site, promise: None, public });
                let symbol = match decl.kind {
                    DeclKind::Type(..) => Symbol::Type(globals.types.push(source)),
                    DeclKind::Group(_) => Symbol::Group(globals.groups.push(source)),
                    DeclKind::Const(..) => Symbol::Constant(globals.constants.push(source)),
                    DeclKind::Sensor(_) => Symbol::Sensor(globals.sensors.push(source)),
                    DeclKind::Operator(_) => Symbol::Operator(globals.operators.push(source)),
                    DeclKind::Package(_) => return,
                };
                let entry = Entry { symbol: Some(symbol), span: decl.name.span, public };
                globals.spaces[site.package].declared.insert(&decl.name.text, entry);
                symbol
            }
        };
        let Symbol::Type(ty) = symbol else { return };
        for (position, case) in cases_of(decl).iter().enumerate() {
            if !self.is_taken(&case.name, site.package) {
                let entry = Entry { symbol: Some(Symbol::Case(ty, position as u32)), span: case.name.span, public };
                self.globals.spaces[site.package].declared.insert(&case.name.text, entry);
            }
        }
    }

    /// Reports `name` if the package has it already. Its uses then mean neither declaration.
    fn is_taken(&mut self, name: &Name, package: PackageId) -> bool {
        let Some(entry) = self.globals.spaces[package].declared.get_mut(&*name.text) else { return false };
        let (first, symbol) = (entry.span, entry.symbol.take());
        let mut error = declared_twice(name, first, &self.place(package));
        if let Some(Symbol::Case(..)) = symbol {
            error = error.help("rename one of the two: an enumerator's name belongs to the package, not to its type");
        }
        self.report(error);
        true
    }

    /// Where a package is, as in "in `Motor`".
    pub(super) fn place(&self, package: PackageId) -> String {
        match package {
            PackageId::TOP => "at the top level".to_owned(),
            _ => format!("in `{}`", self.package_path(package)),
        }
    }

    pub(super) fn package_path(&self, package: PackageId) -> String {
        let outward = self.enclosing(package).take_while(|&id| id != PackageId::TOP);
        let mut names: Vec<&str> = outward.map(|id| &*self.model.packages[id].decl.name.text).collect();
        names.reverse();
        names.join("::")
    }

    /// `package` and those around it, outward.
    pub(super) fn enclosing(&self, package: PackageId) -> impl Iterator<Item = PackageId> {
        let parent = |&id: &PackageId| (id != PackageId::TOP).then(|| self.model.packages[id].decl.package);
        std::iter::successors(Some(package), parent)
    }

    fn open(&mut self, path: &Path, opened: &mut Map<(PackageId, PackageId), Span>) {
        let (here, span) = (self.site.package, path.span());
        let Some(package) = self.find_package(path.prefix.iter().chain([&path.name])) else {
            self.globals.spaces[here].opens_unknown = true;
            return;
        };
        let name = self.package_path(package);
        let refusal = |message: String| Diagnostic::new(codes::BAD_OPEN, span, message);
        if package == here {
            return self.report(refusal(format!("package `{name}` opens itself")).help("remove this `open`"));
        }
        if let Some(first) = opened.insert((here, package), span) {
            let error = refusal(format!("package `{name}` is opened twice")).related(first, "first opened here");
            return self.report(error.help("remove this `open`"));
        }
        let exported = self.globals.spaces[package].declared.iter().filter(|(_, entry)| entry.public);
        let mut exported: Vec<(&str, Entry)> = exported.map(|(&text, &entry)| (text, entry)).collect();
        exported.sort_by_key(|(_, entry)| entry.span);
        for (text, entry) in exported {
            let space = &mut self.globals.spaces[here];
            let Some(other) = space.declared.get_mut(text).or(space.opened.get_mut(text)) else {
                space.opened.insert(text, entry);
                continue;
            };
            other.symbol = None;
            let error = refusal(format!("opening `{name}` brings in `{text}`, which has a meaning here already"))
                .related(entry.span, format!("`{name}` declares it here"))
                .related(other.span, "the other declaration is here")
                .help(format!("rename one of the two, or remove the `open` and write paths such as `{name}::{text}`"));
            self.report(error);
        }
    }
}
