//! No command destroys a file that fdnash did not write.

use std::fs;

use crate::support::{FIG2_FIGURE, FIG2_TABLE, Folder};

const MANIFEST: &str = "data/manifest.json";
const TALK: &str = "version: 1\nstages: {talk: {kind: topology}}";
const QUOTING: &str = "version: 1
formats: [svg, pdf]
stages:
  old: {kind: values, values: {near: iota_c}}
  old_figure: {kind: topology}";

#[test]
fn a_first_run_moves_hand_written_files_aside() {
    let folder = Folder::small_project();
    let names = ["paper-checks/audit.md", FIG2_FIGURE, FIG2_TABLE, MANIFEST];
    for name in names {
        folder.write(name, format!("my {name}"));
    }
    let before = folder.state();
    let plan = folder.run("run --dry-run").expect(0).stdout;
    assert_eq!(plan.matches("would move").count(), names.len(), "{plan}");
    assert_eq!(folder.state(), before);

    let said = folder.run("run --quiet").expect(0).stderr;
    for name in names {
        let kept = name.replace('.', ".kept.");
        assert_eq!(folder.read(&kept), format!("my {name}"));
        assert!(said.contains(&format!("moved {name} to {kept}")), "{said}");
    }
    let after = folder.state();
    folder.run("check").expect(0);
    folder.run("run").expect(0);
    assert_eq!(folder.state(), after);
}

#[test]
fn each_edit_is_kept_under_a_name_of_its_own() {
    let folder = Folder::after_small_run();
    for edit in ["first", "second"] {
        folder.edit(FIG2_FIGURE, "<title>", &format!("<title>{edit}"));
        folder.run("run fig2").expect(0);
    }
    for (ending, edit) in [(".kept.", "first"), (".kept-2.", "second")] {
        let kept = folder.read(&FIG2_FIGURE.replace('.', ending));
        assert!(kept.contains(&format!("<title>{edit}")));
    }
    folder.edit(MANIFEST, "{", r#"{ "note": "mine","#);
    folder.run("run").expect(0);
    assert!(folder.read("data/manifest.kept.json").contains("mine"));
}

#[test]
fn other_line_ends_are_no_edit() {
    let folder = Folder::after_small_run();
    let names = folder.names();
    for name in [FIG2_FIGURE, MANIFEST] {
        folder.write(name, folder.read(name).replace('\n', "\r\n"));
    }
    folder.run("run --set stages.fig2.kappa=2").expect(0);
    assert_eq!(folder.names(), names);
}

#[test]
fn files_of_a_run_that_was_killed_before_its_manifest_are_still_its_own() {
    let folder = Folder::after_small_run();
    let (before, manifest) = (folder.state(), folder.read(MANIFEST));
    folder
        .run("run --set stages.fig2.kappa=2 --set 'stages.more={kind: topology}'")
        .expect(0);
    folder.write("data/.manifest.next.json", folder.read(MANIFEST));
    folder.write(MANIFEST, manifest);
    folder.run("run").expect(0);
    assert_eq!(folder.state(), before);
}

#[test]
fn another_config_is_refused_with_the_way_out() {
    let folder = Folder::new();
    folder.write("study/pipeline.yaml", QUOTING);
    folder.write("study/talk.yaml", TALK);
    folder.refuses("run --out-dir study", "belong to study/pipeline.yaml");
    folder.run("run --config study/pipeline.yaml").expect(0);
    for names_its_config in [true, false] {
        if !names_its_config {
            folder.edit(
                "study/data/manifest.json",
                r#""config": "pipeline.yaml","#,
                "",
            );
        }
        let before = folder.state();
        folder.refuses("run --config study/talk.yaml", "--out-dir");
        folder.refuses("run --out-dir study", "belong to study/pipeline.yaml");
        folder.write("pipeline.yaml", TALK);
        folder.refuses("run --out-dir study", "belong to study/pipeline.yaml");
        fs::remove_file(folder.path("pipeline.yaml")).unwrap();
        assert_eq!(folder.state(), before);
    }
    for _ in 0..2 {
        folder
            .run("run --config study/talk.yaml --out-dir talk/new")
            .expect(0);
    }
    folder
        .shell("mv study moved; cd moved; fdnash run")
        .expect(0);
    folder.edit("moved/data/manifest.json", "pipeline.yaml", "talk.yaml");
    folder.run("run --config ./moved/talk.yaml").expect(0);
}

#[test]
fn without_a_manifest_a_renamed_stage_leaves_no_file_under_its_old_name() {
    let conflict = "<<<<<<< HEAD\n{}\n=======\n{}\n>>>>>>> theirs\n";
    for manifest in [None, Some(conflict)] {
        let folder = Folder::new();
        folder.write("pipeline.yaml", QUOTING);
        folder.write("data/own_values.tex", "mine");
        folder.run("run").expect(0);
        match manifest {
            Some(text) => folder.write(MANIFEST, text),
            None => fs::remove_file(folder.path(MANIFEST)).unwrap(),
        }
        folder.write("pipeline.yaml", QUOTING.replace("old", "new"));
        folder.run("check --numbers").expect(1);
        folder.run("run").expect(0);
        let mut old = folder.names();
        old.retain(|name| name.contains("/old"));
        assert_eq!(old.len(), 5);
        assert!(old.iter().all(|name| name.contains(".kept.")), "{old:?}");
        assert_eq!(folder.read("data/own_values.tex"), "mine");
        folder.run("check").expect(0);
    }
}

#[test]
fn an_output_flag_replaces_no_file_of_another_kind() {
    const SWEEP: &str = "sweep --vary kappa=1,2";
    let folder = Folder::new();
    for name in ["paper.tex", "pipeline.yaml", "Makefile", "notes.org"] {
        folder.write(name, "mine");
    }
    folder
        .shell("ln -s paper.tex link.csv; ln -s paper.tex link.svg")
        .expect(0);
    let before = folder.state();
    for name in ["paper.tex", "Makefile", "notes.org", "link.csv"] {
        folder.refuses(&format!("{SWEEP} -o {name}"), "is there already");
    }
    for name in ["pipeline.yaml", "new.txt", "new.TSV", "new.xlsx"] {
        folder.refuses(&format!("{SWEEP} -o {name}"), "cannot be written as");
    }
    folder.refuses(&format!("{SWEEP} --plot link.svg"), "is there already");
    folder.refuses("learn --steps 2 -o new.tex", "cannot be written as .tex");
    folder.refuses("equilibria --c-hd 0.3 --nfg paper.tex", "is there already");
    assert_eq!(folder.state(), before);

    for name in ["a.tex", "a.csv", "a.parquet", "a.pq", "a"] {
        for kappa in [1, 2] {
            folder
                .run(&format!("sweep --vary kappa={kappa},3 -o {name}"))
                .expect(0);
        }
    }
}
