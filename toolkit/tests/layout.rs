//! The folders show the design: no modules import each other in a circle, and no reader or
//! transformation uses a writer.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// A module or an item, from the crate's root.
type ItemPath = Vec<String>;

/// For each module, the paths that its file names.
struct Imports(BTreeMap<ItemPath, Vec<ItemPath>>);

impl Imports {
    fn of(files: &BTreeMap<ItemPath, String>) -> Self {
        let named_by = |(module, text): (&ItemPath, &String)| {
            let mut written = Vec::new();
            collect_paths(text.parse().expect("Rust"), &[], &mut written);
            let absolute = written.iter().filter_map(|path| absolute(files, module, path));
            (module.clone(), absolute.collect())
        };
        Imports(files.iter().map(named_by).collect())
    }

    /// The module that holds an item, behind any `use` that passes it on.
    fn home(&self, path: &[String]) -> ItemPath {
        let depth = (0..=path.len()).rfind(|&depth| self.0.contains_key(&path[..depth])).unwrap();
        let (module, item) = (&path[..depth], path.get(depth));
        let passes_on = |other: &&ItemPath| other.last() == item && !other.starts_with(path);
        match self.0[module].iter().find(passes_on) {
            Some(origin) if !self.0.contains_key(origin) => self.home(origin),
            _ => module.to_vec(),
        }
    }

    /// Who uses whom, among the modules of one folder, with a file that shows it. A module may use
    /// the `mod.rs` above it.
    fn edges(&self) -> BTreeMap<(ItemPath, ItemPath), String> {
        let mut edges = BTreeMap::new();
        for (user, paths) in &self.0 {
            for path in paths {
                let used = self.home(path);
                if let Some(fork) = user.iter().zip(&used).position(|(a, b)| a != b) {
                    let witness = format!("{} uses {}", user.join("::"), path.join("::"));
                    edges
                        .entry((user[..=fork].to_vec(), used[..=fork].to_vec()))
                        .or_insert(witness);
                }
            }
        }
        edges
    }

    fn faults(&self) -> Vec<String> {
        let edges = self.edges();
        let leads_back = |from: &ItemPath, to: &ItemPath| {
            let (mut pending, mut seen) = (vec![to], BTreeSet::new());
            while let Some(module) = pending.pop() {
                let next = edges.keys().filter(|(user, _)| user == module).map(|(_, used)| used);
                pending.extend(next.filter(|&used| seen.insert(used)));
            }
            seen.contains(from)
        };
        let fault = |((user, used), witness): (&(ItemPath, ItemPath), &String)| {
            if used == &["write"] && (user == &["read"] || user == &["transform"]) {
                return Some(format!("a writer is used: {witness}"));
            }
            leads_back(user, used).then(|| format!("part of a circle: {witness}"))
        };
        edges.iter().filter_map(fault).collect()
    }
}

/// Finds each `a::b::c`, and spells out each `a::{b, c}`.
fn collect_paths(tokens: TokenStream, prefix: &[String], found: &mut Vec<ItemPath>) {
    let (mut path, mut colons, mut after_mod_tests) = (ItemPath::new(), 0, false);
    let finish = |path: &mut ItemPath, found: &mut Vec<ItemPath>| {
        if path.len() > 1 {
            found.push(path.clone());
        }
        path.clear();
    };
    for token in tokens {
        let continues = colons == 2 && !path.is_empty();
        colons = if token.to_string() == ":" { colons + 1 } else { 0 };
        match token {
            TokenTree::Ident(word) if continues => path.push(word.to_string()),
            TokenTree::Ident(word) => {
                after_mod_tests = word == "tests" && path == ["mod"];
                finish(&mut path, found);
                path = [prefix, &[word.to_string()]].concat();
            }
            TokenTree::Group(list) if continues && list.delimiter() == Delimiter::Brace => {
                collect_paths(list.stream(), &std::mem::take(&mut path), found);
            }
            TokenTree::Group(inner) => {
                finish(&mut path, found);
                if !after_mod_tests {
                    collect_paths(inner.stream(), &[], found);
                }
            }
            _ if colons > 0 => {}
            _ => finish(&mut path, found),
        }
    }
    finish(&mut path, found);
}

/// Nothing, for a path into another crate or one that starts with an imported name.
fn absolute(
    files: &BTreeMap<ItemPath, String>,
    module: &[String],
    path: &[String],
) -> Option<ItemPath> {
    let ups = path.iter().take_while(|part| *part == "super").count();
    let (start, rest) = match path[0].as_str() {
        "crate" => (&module[..0], &path[1..]),
        "self" => (module, &path[1..]),
        "super" => (&module[..module.len() - ups], &path[ups..]),
        _ if files.contains_key(&[module, &path[..1]].concat()) => (module, path),
        _ => return None,
    };
    Some(start.iter().chain(rest).filter(|part| *part != "self").cloned().collect())
}

fn read_sources(folder: &Path, module: &[String], files: &mut BTreeMap<ItemPath, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_stem().unwrap().to_str().unwrap();
        let inner = [module, &[name.to_owned()]].concat();
        if path.is_dir() {
            read_sources(&path, &inner, files);
        } else if path.extension().is_some_and(|ending| ending == "rs") && name != "tests" {
            let module = if name == "mod" || name == "lib" { module.to_vec() } else { inner };
            files.insert(module, fs::read_to_string(&path).unwrap());
        }
    }
}

fn faults_of(files: &[(&str, &str)]) -> Vec<String> {
    let file = |(path, text): &(&str, &str)| {
        (path.split_terminator('/').map(str::to_owned).collect(), text.to_string())
    };
    Imports::of(&files.iter().map(file).collect()).faults()
}

#[test]
fn the_toolkit_keeps_to_its_layout() {
    let mut files = BTreeMap::new();
    read_sources(Path::new("src"), &[], &mut files);
    let imports = Imports::of(&files);
    assert!(imports.edges().contains_key(&(vec!["read".to_owned()], vec!["proof".to_owned()])));
    let faults = imports.faults();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_circle_is_found_behind_an_export_and_in_a_folder() {
    let exported = [("", "pub use a::{X, Y};"), ("a", "use crate::b::Z;"), ("b", "use crate::Y;")];
    assert_eq!(faults_of(&exported).len(), 2);
    let nested = [
        ("", ""),
        ("a", ""),
        ("a/x", "fn f() { super::y::g() }"),
        ("a/y", "use crate::a::{z::{self, Z}};"),
        ("a/z", "use super::x::f;"),
    ];
    assert_eq!(faults_of(&nested).len(), 3);
    assert!(faults_of(&nested[..4]).is_empty());
}

#[test]
fn a_reader_that_uses_a_writer_is_found() {
    let files = [("", ""), ("read", ""), ("read/a", "use crate::write::f;"), ("write", "")];
    assert_eq!(faults_of(&files), ["a writer is used: read::a uses write::f"]);
}
