//! The shape of the code, as `docs/architecture.md` describes it. Test code is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use syn::visit::{self, Visit};

/// Each of these folders may use only those before it.
const LAYERS: [&str; 12] = [
    "support", "model", "source", "edit", "access", "analysis", "session", "report", "tui", "cli",
    "bench", "fuzz",
];

/// The names from the crate's root to a module or item, such as `["model", "form"]`.
type ModulePath = Vec<String>;

#[derive(Default)]
struct SourceFile {
    /// Every path that the file imports or spells out, as it is written.
    paths: Vec<ModulePath>,
    types: BTreeSet<String>,
    /// The types that it has an `impl` block for, other than that of a trait.
    extended_types: BTreeSet<String>,
}

impl SourceFile {
    fn add_import(&mut self, mut path: ModulePath, tree: &syn::UseTree) {
        match tree {
            syn::UseTree::Path(inner) => {
                path.push(inner.ident.to_string());
                self.add_import(path, &inner.tree);
            }
            syn::UseTree::Group(group) => {
                for item in &group.items {
                    self.add_import(path.clone(), item);
                }
            }
            syn::UseTree::Name(syn::UseName { ident })
            | syn::UseTree::Rename(syn::UseRename { ident, .. }) => {
                path.push(ident.to_string());
                self.paths.push(path);
            }
            syn::UseTree::Glob(_) => self.paths.push(path),
        }
    }
}

impl Visit<'_> for SourceFile {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_import(Vec::new(), &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        if path.segments.len() > 1 {
            let names = path.segments.iter().map(|name| name.ident.to_string());
            self.paths.push(names.collect());
        }
        visit::visit_path(self, path);
    }

    /// `pub(in crate::tui)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.ident != "tests" {
            visit::visit_item_mod(self, item);
        }
    }

    fn visit_item_struct(&mut self, item: &syn::ItemStruct) {
        self.types.insert(item.ident.to_string());
        visit::visit_item_struct(self, item);
    }

    fn visit_item_enum(&mut self, item: &syn::ItemEnum) {
        self.types.insert(item.ident.to_string());
        visit::visit_item_enum(self, item);
    }

    /// A macro such as `words!` can declare any type that it names.
    fn visit_item_macro(&mut self, item: &syn::ItemMacro) {
        let text = item.mac.tokens.to_string();
        let words = text.split(|c: char| !c.is_alphanumeric());
        self.types.extend(words.map(str::to_owned));
    }

    fn visit_item_impl(&mut self, item: &syn::ItemImpl) {
        if item.trait_.is_none()
            && let syn::Type::Path(extended) = &*item.self_ty
            && let Some(name) = extended.path.segments.last()
        {
            self.extended_types.insert(name.ident.to_string());
        }
        visit::visit_item_impl(self, item);
    }
}

fn source_files() -> BTreeMap<ModulePath, SourceFile> {
    let root = Path::new("src");
    let mut files = BTreeMap::new();
    for entry in walkdir::WalkDir::new(root) {
        let path = entry.expect("src can be listed").into_path();
        if path.extension().is_none_or(|ending| ending != "rs") {
            continue;
        }
        let mut module = ModulePath::new();
        for name in path.with_extension("").iter().skip(1) {
            if name != "mod" {
                module.push(name.to_string_lossy().into_owned());
            }
        }
        let is_test = module
            .iter()
            .any(|name| name == "tests" || name == "testing");
        if is_test || module == ["lib"] || module == ["main"] {
            continue;
        }
        let text = std::fs::read_to_string(&path).expect("a source file can be read");
        let mut file = SourceFile::default();
        file.visit_file(&syn::parse_file(&text).expect("a source file is Rust"));
        files.insert(module, file);
    }
    assert!(files.len() > 100, "only {} files were found", files.len());
    files
}

/// `path`, as written in `module`, from the crate's root.
fn absolute(module: &ModulePath, path: &ModulePath) -> ModulePath {
    let mut absolute = module.clone();
    for name in path {
        match name.as_str() {
            "crate" => absolute.clear(),
            "super" => drop(absolute.pop()),
            "self" => {}
            _ => absolute.push(name.clone()),
        }
    }
    absolute
}

/// For each file, the other files that it uses.
fn imports() -> BTreeMap<ModulePath, BTreeSet<ModulePath>> {
    let files = source_files();
    let mut imports = BTreeMap::new();
    for (module, file) in &files {
        let mut used = BTreeSet::new();
        for path in &file.paths {
            let mut target = absolute(module, path);
            while !target.is_empty() && !files.contains_key(&target) {
                target.pop();
            }
            if !target.is_empty() && target != *module {
                used.insert(target);
            }
        }
        imports.insert(module.clone(), used);
    }
    imports
}

#[test]
fn a_folder_uses_only_the_folders_before_it() {
    let mut faults = Vec::new();
    for (module, used) in imports() {
        for target in used {
            if layer(&target) > layer(&module) {
                faults.push(format!("{} uses {}", module.join("/"), target.join("/")));
            }
        }
    }
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

fn layer(module: &ModulePath) -> usize {
    let position = LAYERS.iter().position(|layer| *layer == module[0]);
    position.unwrap_or_else(|| panic!("{} has no place in LAYERS", module[0]))
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = imports();
    let mut circles = Vec::new();
    let mut visited = BTreeSet::new();
    for module in imports.keys() {
        find_circles(
            module,
            &imports,
            &mut Vec::new(),
            &mut visited,
            &mut circles,
        );
    }
    assert!(circles.is_empty(), "\n{}\n", circles.join("\n"));
}

/// A depth-first walk. `trail` holds the files through which it came to `module`.
fn find_circles(
    module: &ModulePath,
    imports: &BTreeMap<ModulePath, BTreeSet<ModulePath>>,
    trail: &mut Vec<String>,
    visited: &mut BTreeSet<ModulePath>,
    circles: &mut Vec<String>,
) {
    let name = module.join("/");
    if let Some(start) = trail.iter().position(|earlier| *earlier == name) {
        circles.push(format!("{} -> {name}", trail[start..].join(" -> ")));
        return;
    }
    if !visited.insert(module.clone()) {
        return;
    }
    trail.push(name);
    for target in &imports[module] {
        find_circles(target, imports, trail, visited, circles);
    }
    trail.pop();
}

/// Methods that are spread over files let those files call each other without any import.
#[test]
fn a_type_has_its_methods_in_its_own_file() {
    let mut faults = Vec::new();
    for (module, file) in source_files() {
        for name in file.extended_types.difference(&file.types) {
            faults.push(format!("{} adds methods to {name}", module.join("/")));
        }
    }
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}
