use std::os::unix::fs::MetadataExt;

use itertools::Itertools;

use crate::support::{FIG2_FIGURE, FIG2_TABLE, FULL_RUN, Folder, Ran, SMALL_CONFIG, texts};

const SWEEP_STAGE: &str = "  wide:\n    kind: sweep\n    vary: [theta=1:10:100, kappa=0.5:4:200]\n";

#[test]
fn a_second_run_rewrites_no_file() {
    let folder = Folder::after_small_run();
    let stamps = || {
        let found = folder
            .names()
            .into_iter()
            .map(|name| folder.path(&name).metadata().unwrap());
        found
            .map(|file| (file.ino(), file.modified().unwrap()))
            .collect_vec()
    };
    let before = stamps();
    assert_eq!(
        folder
            .run("run")
            .expect(0)
            .stderr
            .matches("up to date")
            .count(),
        4
    );
    assert_eq!(stamps(), before);
}

#[test]
fn the_bytes_do_not_depend_on_the_machine_or_on_init() {
    let folder = Folder::new();
    folder.run("init 'my study'").expect(0);
    let environment = [
        ("TZ", "Asia/Kathmandu"),
        ("LC_ALL", "de_DE.UTF-8"),
        ("POLARS_MAX_THREADS", "7"),
    ];
    let mut run = folder.command("run --jobs 5 --config 'my study/pipeline.yaml' --out-dir .");
    assert!(
        Ran::of(run.envs(environment))
            .expect(0)
            .stderr
            .contains("my study/paper-checks")
    );
    folder.edit("data/manifest.json", "my study/", "");
    assert_eq!(folder.outputs(), FULL_RUN.outputs());
}

#[test]
fn one_stage_at_a_time_gives_the_bytes_of_all_at_once() {
    let [whole, piecewise] = [Folder::small_project(), Folder::small_project()];
    for folder in [&whole, &piecewise] {
        folder.write("pipeline.yaml", format!("{SMALL_CONFIG}{SWEEP_STAGE}"));
    }
    whole.run("run --jobs 3").expect(0);
    for stage in ["wide", "fig3", "audit", "fig2"] {
        piecewise.run(&format!("run {stage} --jobs 1")).expect(0);
    }
    let mut expected = whole.outputs();
    expected.retain(|name, _| !name.ends_with(".html") && !name.ends_with(".json"));
    assert!(
        expected
            .iter()
            .all(|(name, hash)| piecewise.outputs()[name] == *hash)
    );
    piecewise.run("run report").expect(0);
    assert_eq!(piecewise.outputs(), whole.outputs());
    piecewise.run("check").expect(0);
}

#[test]
fn a_dry_run_tells_what_would_change_and_changes_nothing() {
    let folder = Folder::after_small_run();
    folder.edit("pipeline.yaml", "  fig3:", "  renamed:");
    let before = folder.state();
    insta::assert_snapshot!(folder.run("run --dry-run").expect(0).stdout);
    assert_eq!(folder.state(), before);

    let empty = Folder::small_project();
    empty.run("run --dry-run --out-dir new").expect(0);
    assert!(!empty.path("new").exists());
}

#[test]
fn set_changes_one_key_and_equal_numbers_change_nothing() {
    let folder = Folder::after_small_run();
    let before = folder.outputs();
    folder
        .run("run --set stages.fig2.alpha=7/2 --set stages.fig2.snr=10dB")
        .expect(0);
    assert_eq!(folder.outputs(), before);
    folder.run("run fig2 --set stages.fig2.kappa=2").expect(0);
    let changed = folder
        .outputs()
        .into_iter()
        .filter(|(name, hash)| before[name] != *hash)
        .map(|(name, _)| name);
    assert_eq!(
        changed.collect_vec(),
        [FIG2_TABLE, "data/manifest.json", FIG2_FIGURE]
    );
}

#[test]
fn a_user_can_add_a_figure_and_a_curve() {
    let folder = Folder::new();
    folder.run("init").expect(0);
    folder.edit(
        "pipeline.yaml",
        "  fig4:",
        "  fig3b: { kind: optimal_policy, beta: 0.9, points: 11 }\n  fig4:",
    );
    folder.edit(
        "pipeline.yaml",
        "      - {",
        "      - { iota_c: 0.3, iota_f: 0.5, beta: 0.8 }\n      - {",
    );
    folder.run("run fig3b fig4 --digits 5").expect(0);
    assert_eq!(
        texts(
            &folder.table("data/fig3b_optimal_policy.parquet"),
            "beta_digits"
        ),
        ["0.9"; 36]
    );
    assert_eq!(
        folder.table("data/fig4_price_of_anarchy.parquet").height(),
        5 * 201
    );
    assert!(
        folder
            .read("figures/fig4_price_of_anarchy.svg")
            .contains("0.8")
    );
}

#[test]
fn extreme_settings_still_draw() {
    let folder = Folder::new();
    let settings = [
        "fig1.kappa=1e-9",
        "fig1.kappa=1e999",
        "fig2.kappa=1e9",
        "fig2.kappa=1e-9",
        "fig2.snr=0.001",
        "fig2.points=2",
        "fig3.beta=1",
        "fig3.beta=0.01",
        "fig3.points=4",
        "fig4.points=2",
        "fig4.poa_max=2",
        "fig5.points=2",
    ];
    for setting in settings {
        folder
            .run(&format!("run {} --set stages.{setting}", &setting[..4]))
            .expect(0);
    }
    for svg in folder
        .names()
        .iter()
        .filter(|name| name.ends_with(".svg"))
        .map(|name| folder.read(name))
    {
        assert!(
            roxmltree::Document::parse(&svg).is_ok() && !svg.contains("NaN") && svg.len() < 200_000
        );
    }
}

#[test]
fn init_overwrites_nothing() {
    let folder = Folder::new();
    folder.write("pipeline.yaml", "mine");
    assert!(
        folder
            .run("init")
            .expect(0)
            .stdout
            .contains("kept ./pipeline.yaml")
    );
    assert_eq!(folder.read("pipeline.yaml"), "mine");
    assert_eq!(folder.names().len(), 17);
}

#[test]
fn an_unexpected_verdict_is_recorded_and_fails_run_and_check() {
    let folder = Folder::small_project();
    folder.edit("paper-checks/own.yaml", "<= 0.25", "<= 0.2");
    for command in ["run", "check"] {
        assert!(
            folder
                .run(command)
                .expect(1)
                .stdout
                .contains("claim `parabola` is refuted")
        );
    }
    assert!(
        folder
            .read("paper-checks/audit.md")
            .contains("Not as expected")
    );
}

#[test]
fn init_adds_no_second_copy_of_a_claim_file_that_was_renamed() {
    let folder = Folder::new();
    folder.run("init").expect(0);
    for (name, other) in [("01-model", "1-model"), ("10-layouts", "mine")] {
        let [from, to] =
            [name, other].map(|stem| folder.path(&format!("paper-checks/{stem}.yaml")));
        std::fs::rename(from, to).unwrap();
    }
    let before = folder.names();
    folder.run("init").expect(0);
    assert_eq!(folder.names(), before);
    folder
        .run("audit --id link-far --id layout-prices")
        .expect(0);
}

#[test]
fn an_exponent_of_many_digits_hides_no_zero() {
    let folder = Folder::new();
    for (alpha, kappa) in [
        ("3.14159", "1"),
        ("2.718281828459045", "1.37"),
        ("355/113", "0.61"),
    ] {
        let set = format!("--set stages.derive.alpha={alpha} --set stages.derive.kappa={kappa}");
        folder.run(&format!("run derive {set}")).expect(0);
        let table = folder.table("data/derive_derive.parquet");
        let row = crate::support::texts(&table, "name")
            .iter()
            .position(|name| name == "utility_a");
        let values = table.column("value_digits").unwrap().str().unwrap();
        assert_eq!(values.get(row.unwrap()), Some("0"));

        let eval = format!("eval 'gain_near*kappa^alpha' --alpha {alpha} --kappa {kappa} --json");
        assert_eq!(
            folder.run(&eval).expect(0).json()["values"][0]["value"],
            "1"
        );
    }
}
