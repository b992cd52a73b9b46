use std::fs::{self, File};

use polars::prelude::{Column, DataFrame, ParquetWriter};
use serde_json::{Value, json};

use crate::support::{FIG2_FIGURE, FIG2_TABLE, Folder, Ran, repository, sha256, texts};

fn drift(folder: &Folder) -> Value {
    let before = folder.state();
    let report = folder.run("check --json").expect(1).json();
    assert_eq!(folder.state(), before);
    report
}

fn rewrite(folder: &Folder, change: impl FnOnce(&mut DataFrame)) {
    let mut table = folder.table(FIG2_TABLE);
    change(&mut table);
    ParquetWriter::new(File::create(folder.path(FIG2_TABLE)).unwrap())
        .finish(&mut table)
        .unwrap();
}

/// Writes a file, and its hash into the manifest.
fn record_as_older_release(folder: &Folder, name: &str, content: &str) {
    let hashes = [&folder.bytes(name), content.as_bytes()].map(sha256);
    folder.edit("data/manifest.json", &hashes[0], &hashes[1]);
    folder.write(name, content);
}

#[test]
fn the_committed_outputs_have_not_drifted() {
    Ran::of(Folder::new().command("check").current_dir(repository(""))).expect(0);
}

#[test]
fn one_digit_in_the_fortieth_place_is_found() {
    let folder = Folder::after_small_run();
    let prices = texts(&folder.table(FIG2_TABLE), "c_hd_digits");
    let mut cells = texts(&folder.table(FIG2_TABLE), "pi_fd_min_digits");
    let computed = cells[1].clone();
    assert_eq!(computed.len(), 42);
    cells[1].replace_range(41.., if computed.ends_with('1') { "2" } else { "1" });
    rewrite(&folder, |table| {
        table
            .with_column(Column::new("pi_fd_min_digits".into(), &cells))
            .unwrap();
    });
    let expected = json!([{
        "file": FIG2_TABLE, "kind": "changed", "row": { "c_hd": prices[1] },
        "column": "pi_fd_min_digits", "recorded": cells[1], "computed": computed,
    }]);
    assert_eq!(drift(&folder)["drift"], expected);
    insta::assert_snapshot!(folder.run("check --verbose").stdout);
}

#[test]
#[ignore = "needs pyarrow"]
fn a_table_rewritten_by_pyarrow_is_judged_by_its_values() {
    let folder = Folder::after_small_run();
    let rewrite = |change: &str| {
        folder.python(&format!(
            "import pyarrow as pa, pyarrow.parquet as pq
columns = pq.read_table('{FIG2_TABLE}').to_pydict()
{change}
pq.write_table(pa.table(columns), '{FIG2_TABLE}', row_group_size=4)"
        ))
    };
    rewrite("");
    assert!(
        folder
            .run("check")
            .expect(0)
            .stdout
            .contains("the right values in other bytes")
    );
    rewrite(
        "columns['c_hd_digits'][7] = columns['c_hd_digits'][7][:-1] + 'x'; \
         columns['pi_fd_max'][9] = None",
    );
    let found = &drift(&folder)["drift"];
    assert_eq!(
        [
            &found[0]["column"],
            &found[1]["column"],
            &found[1]["recorded"]
        ],
        ["c_hd_digits", "pi_fd_max", "null"]
    );
}

#[test]
fn a_changed_shape_is_drift() {
    let folder = Folder::after_small_run();
    rewrite(&folder, |table| {
        *table = table.slice(0, 9).drop("c_hd_corner").unwrap()
    });
    let found = &drift(&folder)["drift"];
    assert_eq!([&found[0]["recorded"], &found[0]["computed"]], ["9", "11"]);
    assert_eq!(
        [&found[1]["column"], &found[1]["recorded"]],
        ["c_hd_corner", "absent"]
    );
}

#[test]
fn a_cut_or_corrupted_table_never_passes_and_run_repairs_it() {
    let folder = Folder::after_small_run();
    let whole = folder.bytes(FIG2_TABLE);
    for length in [0, 4, whole.len() / 2, whole.len() - 1] {
        folder.write(FIG2_TABLE, &whole[..length]);
        assert_eq!(drift(&folder)["drift"][0]["kind"], "damaged");
    }
    for start in (4..whole.len() - 40).step_by(61) {
        let mut corrupted = whole.clone();
        corrupted[start..start + 32].fill(0xff);
        folder.write(FIG2_TABLE, corrupted);
        let ran = folder.run("check");
        // Damage to the footer's notes leaves the schema and the values intact.
        assert!(
            ran.code == Some(1) || ran.stdout.contains("in other bytes"),
            "at {start}: {}",
            ran.stderr
        );
    }
    folder.run("run").expect(0);
    assert_eq!(folder.bytes(FIG2_TABLE), whole);
}

#[test]
fn missing_edited_and_stale_files_are_each_named() {
    let folder = Folder::after_small_run();
    fs::remove_file(folder.path(FIG2_FIGURE)).unwrap();
    folder.edit("paper-checks/audit.md", "x = 1/2", "x = 1/3");
    folder.edit("pipeline.yaml", "  report:\n    kind: report\n", "");
    drift(&folder);
    insta::assert_snapshot!(folder.run("check --verbose").stdout);
}

#[test]
fn after_set_it_names_the_key_and_summarises() {
    let folder = Folder::after_small_run();
    folder.run("run fig2 --set stages.fig2.kappa=2").expect(0);
    let report = drift(&folder);
    assert_eq!(
        report["parameters"],
        json!([{ "key": "stages.fig2.kappa", "recorded": "2", "current": "1" }])
    );
    let mut table = report["drift"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|drift| drift["file"] == FIG2_TABLE);
    assert_eq!(table.clone().count(), 11);
    assert!(
        table.next_back().unwrap()["detail"]
            .as_str()
            .unwrap()
            .contains("more differences")
    );
}

#[test]
fn the_manifest_is_checked_too() {
    let folder = Folder::after_small_run();
    let whole = folder.read("data/manifest.json");
    folder.edit("data/manifest.json", "\"sha256\": \"", "\"sha256\": \"0");
    assert_eq!(drift(&folder)["drift"][0]["file"], "data/manifest.json");
    folder.write("data/manifest.json", &whole[..whole.len() / 2]);
    assert_eq!(drift(&folder)["drift"][0]["kind"], "damaged");
    folder.run("run").expect(0);
    assert_eq!(folder.read("data/manifest.json"), whole);
}

#[test]
fn a_newer_manifest_is_refused_by_name_and_kept() {
    let folder = Folder::after_small_run();
    folder.write(
        "data/manifest.json",
        r#"{ "version": 7, "layout": "unknown" }"#,
    );
    let before = folder.state();
    for command in ["check", "run"] {
        assert!(
            folder
                .run(command)
                .expect(2)
                .stderr
                .contains("data/manifest.json: format version 7 is newer")
        );
    }
    assert_eq!(folder.state(), before);
}

#[test]
fn a_checkout_with_windows_line_ends_passes() {
    let folder = Folder::after_small_run();
    for name in folder
        .names()
        .iter()
        .filter(|name| !name.ends_with(".parquet"))
    {
        folder.write(name, folder.read(name).replace('\n', "\r\n"));
    }
    assert!(folder.run("check").expect(0).stdout.contains("no drift"));
}

#[test]
fn numbers_alone_survive_an_upgrade_that_redraws_the_pictures() {
    let folder = Folder::after_small_run();
    let version = format!("\"written_by\": \"{}\"", env!("CARGO_PKG_VERSION"));
    folder.edit("data/manifest.json", &version, "\"written_by\": \"0.0.1\"");
    folder.run("check").expect(0);

    record_as_older_release(&folder, FIG2_FIGURE, "<svg/>");
    std::fs::remove_file(folder.path("paper-checks/audit.md")).unwrap();
    assert!(
        folder
            .run("check")
            .expect(1)
            .stdout
            .contains("fdnash 0.0.1 recorded")
    );
    folder.run("check --numbers").expect(0);
    folder.run("check --numbers --digits 7").expect(1);
    folder.edit("paper-checks/own.yaml", "expect: refuted", "expect: proved");
    folder.run("check --numbers").expect(1);
}

#[test]
fn init_says_which_files_differ_from_the_built_in_ones() {
    let folder = Folder::new();
    folder.run("init").expect(0);
    folder.edit("pipeline.yaml", "digits: 40", "digits: 20");
    let text = folder.run("init").expect(0).stdout;
    let differing = Vec::from_iter(text.lines().filter(|line| line.contains("differs")));
    assert!(
        differing.len() == 1 && differing[0].contains("pipeline.yaml"),
        "{text}"
    );
}

#[test]
fn numbers_guards_each_claim_and_its_verdict() {
    const CLAIMS: &str = "paper-checks/own.yaml";
    let recorded = Folder::after_small_run();
    let changed_keys = |from: &str, to: &str| {
        let folder = Folder::copy_of(&recorded.path(""));
        folder.edit(CLAIMS, from, to);
        let ran = folder.run("check --numbers --json");
        let changes = ran.json()["parameters"].as_array().unwrap().clone();
        let keys = changes.iter().map(|change| change["key"].as_str().unwrap());
        let keys = Vec::from_iter(keys).join(" ").replace("stages.audit.", "");
        ran.expect(i32::from(!keys.is_empty()));
        keys
    };
    let parabola = "claim: x*(1 - x) <= 0.25";
    for (from, to, keys) in [
        ("<= 0.25", "<= 0.3", "claims.parabola"),
        (
            parabola,
            &format!("{parabola}\n    assume: [x > 0.9]"),
            "claims.parabola",
        ),
        (
            parabola,
            &format!("{parabola}\n    with: {{x: 0}}"),
            "claims.parabola",
        ),
        ("[0, 1]", "[0, 0.5]", "claims.parabola claims.strictly"),
        (
            parabola,
            &format!("{parabola}\n    expect: checked"),
            "verdicts.parabola",
        ),
        (
            "<= 0.25",
            "<= 0.2\n    expect: refuted",
            "claims.parabola verdicts.parabola",
        ),
        (
            "id: strictly",
            "id: sharply",
            "claims.sharply claims.strictly",
        ),
        (
            "x*(1 - x) <= 0.25",
            "x * (1-x)<=0.25\n    title: Another title",
            "",
        ),
    ] {
        assert_eq!(changed_keys(from, to), keys, "{to}");
    }
}

#[test]
fn an_upgrade_may_add_built_in_claims_and_an_older_manifest_passes_with_a_remark() {
    let folder = Folder::after_small_run();
    let added = "paper-checks/04-appendix.yaml";
    folder.write(added, std::fs::read(repository(added)).unwrap());
    folder.run("check --numbers").expect(0);

    let mut manifest: serde_json::Value =
        serde_json::from_str(&folder.read("data/manifest.json")).unwrap();
    for stage in manifest["stages"].as_array_mut().unwrap() {
        stage.as_object_mut().unwrap().remove("claims");
    }
    folder.write("data/manifest.json", manifest.to_string());
    let passed = folder.run("check --numbers").expect(0).stdout;
    assert!(passed.contains("remark: the manifest is older"), "{passed}");
}

const QUOTING: &str = "version: 1
stages:
  n: {kind: values, at: {c_hd: 0.7}, values: {twice: 2*beta, scaled: 0.7*phi^2}}
  t: {kind: sweep, vary: ['kappa=1,2'], at: {w: 0.5}, columns: {y: w*phi + 1}, table: {}}
  near: {kind: topology}
  far: {kind: topology, kappa: 2}
  audit: {kind: audit, tex: true}";

fn after_quoting_run() -> Folder {
    let folder = Folder::small_project();
    folder.write("pipeline.yaml", QUOTING);
    folder.run("run").expect(0);
    folder
}

#[test]
fn any_edit_of_an_output_is_drift_but_the_same_change_by_an_upgrade_is_not() {
    let recorded = after_quoting_run();
    let figures =
        ["near", "far"].map(|name| recorded.read(&format!("figures/{name}_topology.svg")));
    for (name, from, to) in [
        ("data/n_values.tex", r"2 \beta", r"3 \beta"),
        ("data/t_sweep.tex", r"$\kappa$ & $y$", r"$y$ & $\kappa$"),
        ("data/t_sweep.tex", r"\end{", "3 & 4\\\\\n\\end{"),
        ("data/audit_audit.tex", r"\le", r"\ge"),
        ("paper-checks/audit.md", "refuted", "proved"),
        ("figures/near_topology.svg", &figures[0], &figures[1]),
    ] {
        let edited = Folder::copy_of(&recorded.path(""));
        edited.edit(name, from, to);
        for check in ["check", "check --numbers"] {
            assert!(edited.run(check).expect(1).stdout.contains(name));
        }
        let upgraded = Folder::copy_of(&recorded.path(""));
        record_as_older_release(&upgraded, name, &edited.read(name));
        upgraded.run("check").expect(1);
        upgraded.run("check --numbers").expect(0);
    }
}

#[test]
fn an_edited_picture_is_drift_after_its_stage_has_gone() {
    let folder = after_quoting_run();
    folder.edit("pipeline.yaml", "version: 1", "version: 1\nformats: [pdf]");
    folder.run("check --numbers").expect(0);
    folder.edit("figures/far_topology.svg", "<title>", "<title>mine");
    folder.run("check --numbers").expect(1);
}

#[test]
fn a_formula_in_another_spelling_is_no_drift() {
    const CLAIMS: &str = "paper-checks/own.yaml";
    let folder = after_quoting_run();
    let assuming = "<= 0.25\n    assume: [phi > 0.7, 'max(x, 0) < 1']\n    with: {theta: 2}";
    folder.edit(CLAIMS, "<= 0.25", assuming);
    folder.run("run").expect(0);

    folder.edit("pipeline.yaml", "w*phi + 1", "w · φ+1.0");
    folder.edit("pipeline.yaml", "w: 0.5", "w: 5e-1");
    folder.run("check").expect(0);
    for (file, from, to) in [
        ("pipeline.yaml", "0.7*phi^2", "0.70 * φ²"),
        ("pipeline.yaml", "c_hd: 0.7", "c_hd: 0.70"),
        (CLAIMS, "<= 0.25", "≤.250"),
        (CLAIMS, "phi > 0.7", "φ>0.70"),
        (CLAIMS, "theta: 2", "θ: 2.0"),
    ] {
        folder.edit(file, from, to);
        folder.run("check --numbers").expect(0);
    }
    folder.edit("pipeline.yaml", "2*beta", "beta + beta");
    folder.run("check --numbers").expect(1);
}

#[test]
fn claims_are_guarded_without_an_audit_stage() {
    const CLAIMS: &str = "paper-checks/own.yaml";
    let steps = "variables: {x: '(0, 1)'}
claims:
  - {id: mine, steps: ['(x + 1)^2 == x^2 + 2*x + 1', '> 1']}";
    for stage in ["derive", "topology"] {
        let folder = Folder::new();
        let stages = format!("{{only: {{kind: {stage}}}, other: {{kind: topology}}}}");
        folder.write("pipeline.yaml", format!("version: 1\nstages: {stages}"));
        folder.write(CLAIMS, steps);
        folder.run("run").expect(0);
        folder.run("run other").expect(0);
        folder.run("check").expect(0);

        folder.edit(CLAIMS, "> 1", "> 0");
        let changes = &folder.run("check --numbers --json").expect(1).json()["parameters"];
        assert_eq!(changes[0]["key"], "claims.mine");
        folder.edit(CLAIMS, "2*x", "3*x");
        for command in ["run", "check", "check --numbers"] {
            assert!(folder.run(command).expect(1).stdout.contains("refuted"));
        }
        if stage == "derive" {
            folder.run("run only").expect(1);
            let derivation = folder.read("paper-checks/derivation.md");
            assert!(derivation.contains("<sub>mine</sub>") && !derivation.contains("worked-"));
        }
    }
}

#[test]
fn a_claim_file_with_another_ending_is_not_passed_over() {
    let folder = Folder::new();
    folder.write("paper-checks/gain.yaml.bak", "");
    folder.refuses("audit", "gain.yaml.bak would be passed over");
    folder.write("paper-checks/own.yaml", crate::support::SMALL_CLAIMS);
    folder.run("audit").expect(0);
    folder.write("paper-checks/gain.yaml.txt", "");
    for command in ["audit", "run", "check"] {
        folder.refuses(command, "gain.yaml.txt would be passed over");
    }
}
