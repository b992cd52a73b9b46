//! The manifest, whose a file is, and the migration of a config.

use std::fs;

use tempfile::TempDir;

use super::manifest::{Manifest, Recorded, StageRecord};
use super::migration::{from_version_1, name_in_version_1};
use super::ownership::{Standing, place_aside};
use crate::input::{Node, source};
use crate::output::table::sha256;
use crate::report::FileRecord;

const FIGURE: &str = "figures/own.svg";

fn recording(content: &str) -> Manifest {
    let stage = StageRecord {
        name: "own".to_owned(),
        kind: "sweep".to_owned(),
        parameters: Default::default(),
        files: vec![FileRecord {
            path: FIGURE.to_owned(),
            sha256: sha256(content.as_bytes()),
        }],
        claims: None,
    };
    Manifest::new("pipeline.yaml", vec![stage])
}

#[test]
fn a_file_is_foreign_unless_it_was_recorded_or_is_computed() {
    let folder = TempDir::new().unwrap();
    let (path, computed) = (folder.path().join("own.svg"), sha256(b"new\n"));
    let standing = || Standing::of(&path, FIGURE, Some(&computed), &[&recording("old\n")]);
    assert_eq!(standing(), Standing::Missing);
    for (content, expected) in [
        ("new\n", Standing::Computed),
        ("old\n", Standing::Recorded),
        ("old\r\n", Standing::Recorded),
        ("old \n", Standing::Foreign),
    ] {
        fs::write(&path, content).unwrap();
        assert_eq!(standing(), expected, "{content:?}");
    }
}

#[test]
fn a_file_is_set_aside_under_a_name_that_is_free() {
    let folder = TempDir::new().unwrap();
    for name in ["audit.kept.md", "audit.kept-2.md", "audit.kept-3.md"] {
        let aside = place_aside(&folder.path().join("audit.md"));
        assert_eq!(aside, folder.path().join(name));
        fs::write(aside, "").unwrap();
    }
}

#[test]
fn a_manifest_is_whole_annotated_damaged_or_too_new() {
    let folder = TempDir::new().unwrap();
    let (path, manifest) = (folder.path().join("manifest.json"), recording("old"));
    assert!(matches!(Manifest::read(&path), Ok(Recorded::Missing)));
    let read = |from: &str, to: &str| {
        fs::write(&path, manifest.text().replacen(from, to, 1)).unwrap();
        Manifest::read(&path)
    };
    assert!(matches!(read("", ""), Ok(Recorded::Whole(same)) if same == manifest));
    assert!(matches!(read("{", r#"{"note": 1,"#), Ok(Recorded::Whole(own)) if own.is_annotated));
    assert!(matches!(read("}", ""), Ok(Recorded::Damaged(_))));
    assert!(read(r#""version": 1"#, r#""version": 2"#).is_err());
}

#[test]
fn an_old_sweep_that_sets_a_strategy_still_plots_the_optimum() {
    for (keys, plotted) in [
        ("vary: [kappa=1:2:3]", "throughput"),
        ("vary: [pi_fd=0:1:3]", "best_throughput"),
        ("at: {c_hd: 0.5}", "best_throughput"),
        (
            "at: {c_hd: 0.5}, columns: {best_throughput: 1}",
            "optimum_throughput",
        ),
    ] {
        let config = format!("stages: {{own: {{kind: sweep, {keys}, plot: {{y: throughput}}}}}}");
        let mut root = Node::parse(&source("pipeline.yaml", &config)).unwrap();
        from_version_1(&mut root).unwrap();
        let keys = ["stages", "own", "plot", "y"];
        let y = keys.into_iter().try_fold(&mut root, Node::child_mut);
        assert_eq!(y.unwrap().setting().unwrap().text, plotted, "{config}");
    }
    assert_eq!(name_in_version_1("best_pi_fd_digits"), Some("pi_fd_digits"));
    assert_eq!(name_in_version_1("best_nash_throughput"), None);
}
