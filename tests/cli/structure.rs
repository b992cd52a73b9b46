//! The source keeps the shape that `docs/architecture.md` describes.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use itertools::Itertools;

use crate::support::repository;

/// A module's path, as in `audit/export/coq`. The crate's root is the empty one.
type Module = String;

/// The code of each module, without its comments. Tests are left out.
fn sources() -> BTreeMap<Module, String> {
    let (mut sources, mut folders) = (BTreeMap::new(), vec![repository("src")]);
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.strip_prefix(repository("src")).unwrap();
            let name = name.to_str().unwrap();
            if path.is_dir() {
                folders.push(path.clone());
            } else if let Some(stem) = name.strip_suffix(".rs").filter(|_| !name.contains("test")) {
                let module = stem.trim_end_matches("/mod").trim_start_matches("lib");
                let text = fs::read_to_string(&path).unwrap();
                let mut code = text.lines().filter(|line| !line.trim().starts_with("//"));
                sources.insert(module.to_owned(), code.join("\n"));
            }
        }
    }
    sources
}

fn parent(module: &str) -> &str {
    module.rsplit_once('/').map_or("", |(parent, _)| parent)
}

/// Each path that starts with `crate` or `super`, with its braces multiplied out.
fn written_paths(code: &str) -> Vec<String> {
    let starts = ["crate::", "super::"].map(|start| code.match_indices(start));
    let mut paths = Vec::new();
    for (start, _) in starts.into_iter().flatten() {
        if code[..start].ends_with("::") {
            continue;
        }
        let is_of_path = |c: char| c.is_alphanumeric() || "_:".contains(c);
        let rest = code[start..].trim_start_matches(is_of_path);
        let stem = &code[start..code.len() - rest.len()];
        match rest.strip_prefix('{').filter(|_| stem.ends_with("::")) {
            Some(list) => {
                let items = list.split('}').next().unwrap().split(',').map(str::trim);
                paths.extend(
                    items
                        .filter(|item| !item.is_empty())
                        .map(|item| format!("{stem}{item}")),
                );
            }
            None => paths.push(stem.to_owned()),
        }
    }
    paths
}

/// For each module, those that it names. That a folder names its own files does not count.
fn imports() -> BTreeMap<Module, BTreeSet<Module>> {
    let sources = sources();
    let mut imports = BTreeMap::new();
    for (module, code) in &sources {
        let mut named = BTreeSet::new();
        for path in written_paths(code) {
            let mut target = module.clone();
            for part in path.split("::") {
                let inner = format!("{target}/{part}")
                    .trim_start_matches('/')
                    .to_owned();
                target = match part {
                    "crate" => String::new(),
                    "super" => parent(&target).to_owned(),
                    _ if sources.contains_key(&inner) => inner,
                    _ => break,
                };
            }
            if !format!("{target}/").starts_with(&format!("{module}/")) {
                named.insert(target);
            }
        }
        imports.insert(module.clone(), named);
    }
    imports
}

/// The names in backticks in the first column of the table under this heading, in their order.
fn listed_under(heading: &str) -> Vec<String> {
    let page = fs::read_to_string(repository("docs/architecture.md")).unwrap();
    let (_, section) = page.split_once(&format!("## {heading}\n")).unwrap();
    let rows = section.lines().skip_while(|line| !line.starts_with("|---"));
    let rows = rows.skip(1).map_while(|row| row.split('|').nth(1));
    let names = rows.flat_map(|cell| cell.split('`').skip(1).step_by(2));
    names.map(|name| name.replace(".rs", "")).collect()
}

fn is_within(module: &str, listed: &str) -> bool {
    format!("{module}/").starts_with(&format!("{listed}/"))
}

#[test]
fn imports_point_down_the_table_of_layers() {
    let layers = listed_under("Layout");
    let depth = |module: &str| {
        let found = layers.iter().position(|layer| is_within(module, layer));
        found.unwrap_or_else(|| panic!("the table of layers lacks `{module}`"))
    };
    let mut upward = Vec::new();
    for (module, named) in imports() {
        if !["", "main"].contains(&module.as_str()) {
            let above = named.iter().filter(|other| depth(other) < depth(&module));
            upward.extend(above.map(|other| format!("{module} imports {other}")));
        }
    }
    assert!(upward.is_empty(), "{upward:#?}");
    assert!(layers.iter().all(|layer| sources().contains_key(layer)));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut left = imports();
    assert!(
        left["audit/passes"].contains("audit/trial") && left["kernel/goal"].contains("algebra")
    );
    // A file that imports none of those that are left is in no circle.
    while let Some(leaf) = left
        .iter()
        .find(|(_, named)| named.iter().all(|other| !left.contains_key(other)))
    {
        left.remove(&leaf.0.clone());
    }
    assert!(
        left.is_empty(),
        "these lead into a circle: {:#?}",
        left.keys()
    );
}

#[test]
fn the_trusted_files_import_only_each_other() {
    let trusted = listed_under("Every \"proved\" is a proof");
    let is_trusted = |module: &str| trusted.iter().any(|listed| is_within(module, listed));
    assert!(is_trusted("kernel") && is_trusted("audit/verdict") && !is_trusted("search"));
    for (module, named) in imports() {
        let strangers = named.iter().filter(|other| !is_trusted(other));
        let strangers = strangers.collect_vec();
        assert!(
            !is_trusted(&module) || strangers.is_empty(),
            "{module} imports {strangers:?}"
        );
    }
}

#[test]
fn few_type_names_are_defined_twice() {
    let sources = sources();
    let lines = sources.values().flat_map(|code| code.lines());
    let names = lines
        .filter(|line| !line.starts_with(' '))
        .filter_map(|line| {
            let mut words = line.split(' ').skip_while(|word| word.starts_with("pub"));
            let is_type = ["struct", "enum", "trait", "type"].contains(&words.next()?);
            let name = words.next()?.split(['<', '(', ';', ':']).next();
            name.filter(|_| is_type)
        });
    let repeated = names.duplicates().collect_vec();
    // The library's own `Network` is one of them.
    assert!(
        repeated.contains(&"Network") && repeated.len() <= 20,
        "{repeated:?}"
    );
}
