//! Nothing is lost, whatever happens to a run.

use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Duration;

use crate::support::{FIG2_FIGURE, FIG2_TABLE, Folder, SMALL_CONFIG};

const CHANGES: &str = "--set stages.fig2.kappa=2 --set stages.fig3.beta=0.9";
const ENDLESS: &str = "theta=1:10:9000, kappa=0.5:4:9000";

fn start(folder: &Folder, arguments: &str) -> Child {
    folder
        .command(arguments)
        .stderr(Stdio::null())
        .spawn()
        .unwrap()
}

/// Waits until the program is in the middle of writing, then signals it.
fn stop_while_writing(folder: &Folder, arguments: &str, signal: &str) {
    let mut child = start(folder, arguments);
    while !folder.has_temporary_file() {
        assert!(
            child.try_wait().unwrap().is_none(),
            "it ended before it wrote"
        );
        std::thread::sleep(Duration::from_millis(2));
    }
    folder
        .shell(&format!("kill -{signal} {}", child.id()))
        .expect(0);
    assert_eq!(child.wait().unwrap().code(), None);
}

#[test]
fn a_run_killed_at_any_point_leaves_whole_files_and_the_next_repairs_all() {
    let folder = Folder::after_small_run();
    let old = folder.state();
    folder.run(&format!("run {CHANGES}")).expect(0);
    let new = folder.state();
    let mut kills_in_mid_write = 0;
    for milliseconds in [0, 0, 0, 1, 2, 4, 6, 9, 12, 16, 20, 30] {
        folder.run("run").expect(0);
        assert_eq!(folder.state(), old);
        let mut child = start(&folder, &format!("run {CHANGES}"));
        while !folder.has_temporary_file() && child.try_wait().unwrap().is_none() {}
        std::thread::sleep(Duration::from_millis(milliseconds));
        child.kill().unwrap();
        child.wait().unwrap();
        kills_in_mid_write += usize::from(folder.has_temporary_file());
        let left = folder.state();
        assert!(
            old.keys()
                .all(|name| left[name] == old[name] || left[name] == new[name])
        );
    }
    assert!(kills_in_mid_write > 0);
    folder.run(&format!("run {CHANGES}")).expect(0);
    assert_eq!(folder.state(), new);
}

#[test]
fn an_interrupt_tidies_up_at_once_and_a_kill_at_the_next_run() {
    let folder = Folder::after_small_run();
    let before = folder.state();
    let endless = format!("run {CHANGES} --set 'stages.long={{kind: sweep, vary: [{ENDLESS}]}}'");
    for signal in ["INT", "TERM"] {
        stop_while_writing(&folder, &endless, signal);
        assert_eq!(folder.state(), before);
    }
    stop_while_writing(&folder, &endless, "KILL");
    assert!(folder.has_temporary_file());
    folder.run("run").expect(0);
    assert_eq!(folder.state(), before);
}

#[test]
fn an_interrupted_sweep_leaves_the_older_file() {
    let folder = Folder::new();
    folder.write("old.parquet", "older");
    stop_while_writing(
        &folder,
        &format!(
            "sweep --vary {} -o old.parquet",
            ENDLESS.replace(", ", " --vary ")
        ),
        "INT",
    );
    assert_eq!(
        (folder.names().len(), folder.read("old.parquet").as_str()),
        (1, "older")
    );
}

#[test]
fn a_write_that_runs_out_of_room_changes_nothing() {
    let folder = Folder::after_small_run();
    let before = folder.state();
    // In blocks of 512 bytes: room for the first table, and not for all that follows.
    for blocks in [1, 16, 40] {
        let ran = folder
            .shell(&format!("ulimit -f {blocks}; exec fdnash run {CHANGES}"))
            .expect(2);
        assert!(
            ran.stderr.contains("cannot write") && ran.stderr.contains("File too large"),
            "{}",
            ran.stderr
        );
        assert_eq!(folder.state(), before);
    }
}

#[test]
fn a_folder_in_an_outputs_place_fails_before_anything_moves() {
    let folder = Folder::small_project();
    folder.write("paper-checks/report.html/mine.txt", "mine");
    let before = folder.state();
    assert!(
        folder
            .run("run")
            .expect(2)
            .stderr
            .contains("paper-checks/report.html")
    );
    assert_eq!(folder.state(), before);
}

#[test]
fn two_runs_at_once_do_not_mix() {
    let folder = Folder::after_small_run();
    let expected = folder.state();
    let slow = "--set 'stages.long={kind: sweep, vary: [kappa=1:2:300000]}'";
    let mut first = start(&folder, &format!("run {CHANGES} {slow}"));
    while !folder.has_temporary_file() {
        assert!(
            first.try_wait().unwrap().is_none(),
            "it ended before it wrote"
        );
    }
    let signal = |name: &str, child: &Child| {
        folder
            .shell(&format!("kill -{name} {}", child.id()))
            .expect(0)
    };
    // The first is held in mid-write until the second has said that it waits.
    signal("STOP", &first);
    let mut second = folder
        .command("run")
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut notes = BufReader::new(second.stderr.take().unwrap()).lines();
    let has_waited = notes.any(|note| note.unwrap().contains("waiting"));
    signal("CONT", &first);
    assert!(first.wait().unwrap().success() && second.wait().unwrap().success());
    assert!(has_waited);
    assert_eq!(folder.state(), expected);
}

#[test]
fn only_the_programs_own_left_overs_are_deleted() {
    let folder = Folder::after_small_run();
    for name in ["data/notes.parquet", "figures/mine.svg", "data/.mine.tmp"] {
        folder.write(name, "mine");
    }
    folder.edit(FIG2_FIGURE, "</svg>", "<!-- retouched --></svg>");
    folder.write("pipeline.yaml", SMALL_CONFIG.replace("  fig2:", "  other:"));
    assert!(
        folder
            .run("run")
            .expect(0)
            .stderr
            .contains("it has been edited")
    );
    assert!(!folder.path(FIG2_TABLE).exists());
    assert!(
        [
            "figures/fig2_equilibrium_region.kept.svg",
            "data/notes.parquet",
            "figures/mine.svg",
            "data/.mine.tmp"
        ]
        .iter()
        .all(|name| folder.path(name).exists())
    );
    folder.run("check").expect(0);
}

#[test]
fn a_manifest_cannot_name_a_users_file_for_deletion() {
    let folder = Folder::after_small_run();
    let hash = &folder.state()["paper-checks/own.yaml"];
    let entries = ["paper-checks/own.yaml", "data/../paper-checks/own.yaml"]
        .map(|path| format!(r#"{{ "path": "{path}", "sha256": "{hash}" }},"#));
    folder.edit(
        "data/manifest.json",
        "\"files\": [",
        &format!("\"files\": [{}", entries.concat()),
    );
    folder.run("run").expect(0);
    assert!(folder.path("paper-checks/own.yaml").exists());
}
