//! The source keeps to what `docs/architecture.md` says of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use syn::visit::Visit;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A path of modules from the root of a crate.
type Module = Vec<String>;

/// Collects the paths that a file names, in `use` declarations and elsewhere.
#[derive(Default)]
struct Paths {
    found: Vec<Vec<String>>,
    /// Those of the `use` declarations alone.
    used: Vec<Vec<String>>,
    prefix: Vec<String>,
}

impl Visit<'_> for Paths {
    fn visit_use_path(&mut self, path: &syn::UsePath) {
        self.prefix.push(path.ident.to_string());
        self.visit_use_tree(&path.tree);
        self.prefix.pop();
    }

    fn visit_use_name(&mut self, last: &syn::UseName) {
        self.used.push([&self.prefix[..], &[last.ident.to_string()]].concat());
        self.visit_ident(&last.ident);
    }

    fn visit_ident(&mut self, last: &syn::Ident) {
        self.found.push([&self.prefix[..], &[last.to_string()]].concat());
    }

    fn visit_path(&mut self, path: &syn::Path) {
        self.found.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        syn::visit::visit_path(self, path);
    }

    /// The only modules that are written inside a file are its tests.
    fn visit_item_mod(&mut self, _: &syn::ItemMod) {}
}

fn source_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        // The scripts of the page have programs of their own.
        if path.is_dir() && !path.join("package.json").exists() {
            files.extend(source_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

/// Each module under `folder`, with the paths that it names.
fn paths_by_module(folder: &str) -> BTreeMap<Module, Paths> {
    let folder = Path::new(ROOT).join(folder);
    let mut modules = BTreeMap::new();
    for file in source_files(&folder) {
        let name = file.strip_prefix(&folder).unwrap().with_extension("");
        let mut module: Module = name.iter().map(|part| part.to_string_lossy().into()).collect();
        module.pop_if(|last| last == "mod" || last == "lib");
        let mut paths = Paths::default();
        paths.visit_file(&syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap());
        modules.insert(module, paths);
    }
    modules
}

/// The module that defines what `path` names in the module `from`. `None` for what is outside the crate.
///
/// A name that a module only passes on is followed to its source, so a parent's `use` hides no circle.
fn defining_module(modules: &BTreeMap<Module, Paths>, from: &Module, path: &[String]) -> Option<Module> {
    let supers = path.iter().take_while(|part| *part == "super").count();
    let whole = match path[0].as_str() {
        "crate" => path[1..].to_vec(),
        "super" => [&from[..from.len() - supers], &path[supers..]].concat(),
        _ if modules.contains_key(&[from, &path[..1]].concat()) => [from, path].concat(),
        _ => return None,
    };
    let mut module = whole.clone();
    while !modules.contains_key(&module) {
        module.pop();
    }
    let name = whole.get(module.len());
    match modules[&module].used.iter().find(|used| used.last() == name) {
        Some(used) if (&module, &used[..]) != (from, path) => defining_module(modules, &module, used),
        _ => Some(module),
    }
}

/// For each module, the others that it imports from. Its own parents and children do not count.
fn imports(folder: &str) -> BTreeMap<Module, BTreeSet<Module>> {
    let modules = paths_by_module(folder);
    let mut imports = BTreeMap::new();
    for (module, paths) in &modules {
        let sources = paths.found.iter().filter_map(|path| defining_module(&modules, module, path));
        let others = sources.filter(|source| !module.starts_with(source) && !source.starts_with(module));
        imports.insert(module.clone(), others.collect());
    }
    imports
}

/// The entries of the page's table for `folder`, from the top.
fn stated_order(folder: &str) -> Vec<Module> {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let rows = page.lines().skip_while(|line| !line.starts_with(&format!("| `{folder}/` | Job"))).skip(2);
    let mut order = Vec::new();
    for row in rows.take_while(|line| line.starts_with('|')) {
        let first_cell = row.split('|').nth(1).unwrap();
        for name in first_cell.split('`').skip(1).step_by(2) {
            order.push(
                name.trim_end_matches(".rs").trim_end_matches('/').split('/').map(String::from).collect(),
            );
        }
    }
    order
}

#[test]
fn a_folder_uses_only_those_that_are_listed_above_it() {
    for folder in ["engine/src", "app"] {
        let order = stated_order(folder);
        let place = |module: &Module| {
            let listed = order.iter().position(|entry| module.starts_with(entry));
            // A folder that is listed part by part, such as `window/`, comes with its last part.
            let place = listed.or(order.iter().rposition(|entry| entry.starts_with(module)));
            place.unwrap_or_else(|| panic!("the page does not list {module:?} of {folder}"))
        };
        for (module, imported) in imports(folder) {
            for other in imported {
                assert!(
                    place(&other) <= place(&module),
                    "{module:?} uses {other:?}, which is listed below it"
                );
            }
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    for folder in ["engine/certificate/src", "engine/src", "app"] {
        let imports = imports(folder);
        for (module, imported) in &imports {
            let mut reached = BTreeSet::new();
            let mut waiting: Vec<&Module> = imported.iter().collect();
            while let Some(next) = waiting.pop() {
                assert_ne!(next, module, "it is in a circle, among {reached:?}");
                if reached.insert(next) {
                    waiting.extend(&imports[next]);
                }
            }
        }
    }
}

#[test]
fn the_window_reaches_the_system_only_through_its_platform() {
    let forbidden = [
        "std thread",
        "std fs",
        "std env",
        "std time Instant",
        "std time SystemTime",
        "rfd",
        "crate files",
        "web_time",
        "wasm_bindgen",
    ];
    let forbidden_methods = ["read_dir", "metadata", "is_dir", "canonicalize"];
    for (module, paths) in paths_by_module("app/window") {
        // Each platform has a file of its own that opens the window.
        if module.first().is_some_and(|first| ["platform", "desktop", "page"].contains(&first.as_str())) {
            continue;
        }
        for path in paths.found.iter().map(|path| path.join(" ")) {
            let is_forbidden = forbidden.iter().any(|start| path.starts_with(start))
                || forbidden_methods.contains(&path.as_str());
            assert!(!is_forbidden, "{module:?} uses {path}");
        }
    }
}

#[test]
fn the_checker_depends_on_no_other_part_of_ringlight() {
    let lock = std::fs::read_to_string(Path::new(ROOT).join("Cargo.lock")).unwrap();
    let entry =
        lock.split("[[package]]").find(|entry| entry.contains("name = \"ringlight-certificate\"")).unwrap();
    let (_, dependencies) = entry.split_once("dependencies").unwrap();
    assert!(dependencies.contains("batsat") && !dependencies.contains("ringlight"), "{dependencies}");
}
