//! The habits of a good command line.

use std::process::Stdio;

use crate::support::{Folder, Ran};

#[test]
fn each_stage_gets_a_line_with_its_time_and_quiet_silences_them() {
    let folder = Folder::small_project();
    let ran = folder.run("run").expect(0);
    let stages = ran
        .stderr
        .lines()
        .filter(|line| line.contains(" s  writes "))
        .map(|line| line.split(' ').next().unwrap());
    assert_eq!(Vec::from_iter(stages), ["fig2", "fig3", "audit", "report"]);
    assert!(ran.stdout.is_empty() && !ran.stderr.contains(['\r', '\u{1b}']));
    assert_eq!(folder.run("run --quiet").expect(0).stderr, "");
}

/// `script` gives the program a terminal.
#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_colour_unless_no_color_is_set() {
    let folder = Folder::small_project();
    let on_terminal = |prefix: &str| {
        folder
            .shell(&format!(
                "TERM=xterm {prefix} script -qec 'fdnash audit' /dev/null"
            ))
            .expect(0)
            .stdout
    };
    assert!(on_terminal("").contains("\u{1b}[32m"));
    assert!(!on_terminal("NO_COLOR=1").contains('\u{1b}'));
}

/// Whether a terminal comes to show these words. The command is interrupted then.
#[cfg(target_os = "linux")]
fn shows(folder: &Folder, arguments: &str, words: &str) -> bool {
    use std::io::{BufRead, BufReader, Write};

    let command = format!("exec '{}' {arguments}", crate::support::PROGRAM);
    let mut script = folder.program("script");
    script
        .args(["-qec", &command, "/dev/null"])
        .env("TERM", "xterm");
    let mut child = script
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut frames = BufReader::new(child.stdout.take().unwrap()).split(b'\r');
    let is_shown = frames.any(|frame| String::from_utf8_lossy(&frame.unwrap()).contains(words));
    child.stdin.as_mut().unwrap().write_all(b"\x03").unwrap();
    frames.for_each(drop);
    child.wait().unwrap();
    is_shown
}

#[test]
#[cfg(target_os = "linux")]
fn long_work_shows_the_time_left_on_a_terminal() {
    let folder = Folder::new();
    let sweep = "sweep --vary theta=1:10:9000 --vary kappa=1:4:9000 -o a.parquet";
    assert!(shows(&folder, sweep, " left") && folder.names().is_empty());
}

/// Each of the many formulas spends its whole budget, so the work outlasts any patience.
#[test]
#[cfg(target_os = "linux")]
fn long_work_shows_what_it_is_on() {
    let folder = Folder::new();
    let never = "abs(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))";
    let values = Vec::from_iter((0..99).map(|index| format!("v{index}: '{never}'")));
    let stage = format!("{{ kind: values, values: {{ {} }} }}", values.join(", "));
    folder.write(
        "pipeline.yaml",
        format!("version: 1\nstages: {{ quoted: {stage} }}"),
    );
    assert!(shows(&folder, "run", "stage `quoted`, value `v"));
    let search = "--column 'zero=root(sqrt(3 + 2*sqrt(2))*x - x - sqrt(2)*x, x, a, 2)'";
    assert!(shows(
        &folder,
        &format!("sweep --vary a=0:1:999 {search} -o a.csv"),
        "`zero`"
    ));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let ran = Ran::of(
        Folder::new()
            .command("solve")
            .current_dir(".")
            .stdout(Stdio::from(writer)),
    )
    .expect(0);
    assert_eq!(ran.stderr, "");
}

#[test]
fn completions_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish"] {
        let script = Folder::new()
            .run(&format!("completions {shell}"))
            .expect(0)
            .stdout;
        assert!(script.contains("equilibria") && script.contains("iota-c"));
    }
}
