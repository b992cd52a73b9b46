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

#[test]
#[cfg(target_os = "linux")]
fn long_work_shows_the_time_left_on_a_terminal() {
    use std::io::{BufRead, BufReader, Write};

    let folder = Folder::new();
    let axes = "--vary theta=1:10:9000 --vary kappa=1:4:9000";
    let sweep = format!(
        "exec '{}' sweep {axes} -o a.parquet",
        crate::support::PROGRAM
    );
    let mut script = folder.program("script");
    script
        .args(["-qec", &sweep, "/dev/null"])
        .env("TERM", "xterm");
    let mut child = script
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut frames = BufReader::new(child.stdout.take().unwrap()).split(b'\r');
    let shows_time = frames.any(|frame| String::from_utf8_lossy(&frame.unwrap()).contains(" left"));
    child.stdin.as_mut().unwrap().write_all(b"\x03").unwrap();
    frames.for_each(drop);
    child.wait().unwrap();
    assert!(shows_time && folder.names().is_empty());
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
