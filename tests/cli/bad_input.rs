//! Each bad input gets exit code 2 and its snapshotted message, and changes nothing.

use crate::support::{Folder, SMALL_CLAIMS, SMALL_CONFIG};

fn refusal(folder: &Folder, arguments: &str) -> String {
    let before = folder.state();
    let ran = folder.run(&format!("--quiet {arguments}")).expect(2);
    assert_eq!(
        (ran.stdout.as_str(), folder.state()),
        ("", before),
        "{arguments}"
    );
    ran.stderr
}

/// Each case replaces the first text by the second.
fn refusals(clean: &str, name: &str, command: &str, cases: &[(&str, &str)]) -> String {
    let folder = Folder::new();
    let refuse = |(from, to): &(&str, &str)| {
        assert!(clean.contains(from), "{from}");
        folder.write(name, clean.replacen(from, to, 1));
        format!("{}\n", refusal(&folder, command))
    };
    cases.iter().map(refuse).collect()
}

#[test]
fn flags() {
    let commands = [
        "solve --beta 1.1",
        "solve --kappa 0",
        "solve --kappa -1/2",
        "solve --iota-c 0.5 --iota-f 0.5",
        "solve --iota-c 0.5",
        "solve --theta nan",
        "solve --theta 1/0",
        "solve --beta 0,7",
        "solve --kappa 3dB",
        "solve --snr 1e1000000000000",
        "solve --snr 1e-9",
        "solve --digits 0",
        "solve --kappa 2 --phi 0.5",
        "solve --eta 0.1",
        "solve --eta 0.1 --r 1 --beta 0.7",
        "solve --pi-fd 2",
        "solve --c-hd best",
        "solve --jobs 0",
        "equilibria --c-hd -1",
        "equilibria --c-hd 1 --c-fd -0.1",
        "equilibria --c-hd 1 --snr 1e-6 --nfg game.nfg",
        "equilibria --c-hd 1 --nfg missing/game.nfg",
        "sweep --vary kappa=1:2 -o a.csv",
        "sweep --vary kapa=1:2:3 -o a.csv",
        "sweep --vary kappa=0:2:3 -o a.csv",
        "sweep --vary beta=0.5:1.5:3 -o a.csv",
        "sweep --vary kappa=1:2:1 -o a.csv",
        "sweep --vary kappa=1:1:5 -o a.csv",
        "sweep --vary kappa=1:2:1000000000000 -o a.csv",
        "sweep --vary kappa=1:2:100000 --vary theta=1:2:100000 -o a.csv",
        "sweep --vary kappa=1:2:3 --vary kappa=3:4:3 -o a.csv",
        "sweep --vary kappa=1:2:3 --kappa 1 -o a.csv",
        "sweep --vary eta=0:0.1:3:log --r 1 -o a.csv",
        "sweep --vary snr=1:1e-9:3 -o a.csv",
        "sweep --vary iota_c=0.6:0.9:3 --iota-f 0.5 -o a.csv",
        "sweep --vary kappa=1:2:3 -o .",
        "run fig9",
        "run --config missing.yaml",
        "run --set kappa",
        "run --set stages.fig22.kappa=2",
        "run --set stages.fig2.kapa=2",
        "run --set stages.fig4.curves.1.beta=2",
        "run --digits 10000",
        "derive troughput",
        "audit --id rnk",
    ];
    let folder = Folder::new();
    let messages =
        commands.map(|command| format!("$ fdnash {command}\n{}\n", refusal(&folder, command)));
    insta::assert_snapshot!(messages.concat());
}

#[test]
fn configs() {
    let laughs: String = (1..9)
        .map(|level| {
            format!(
                "  - &l{level} [{}]\n",
                format!("*l{}, ", level - 1).repeat(9)
            )
        })
        .collect();
    let cases = [
        (SMALL_CONFIG, ""),
        (SMALL_CONFIG, "# only a comment\n"),
        (SMALL_CONFIG, "- a list\n"),
        ("version: 1\n", ""),
        ("version: 1", "version: 3\nfuture: key"),
        ("3.5", "3,5"),
        ("    kind: report", "    { kind: topology, kappa: 1,5 }"),
        ("    alpha", "\talpha"),
        ("alpha", "alhpa"),
        ("    points: 11", "    alpha: 4"),
        ("  fig3:", "  fig2:"),
        ("  fig3:", "  ../../fig3:"),
        ("    kind: report", "    kind: audit"),
        ("    kind: optimal_policy\n", ""),
        ("optimal_policy", "optimal_polcy"),
        ("beta: 0.7", "beta: 1.5"),
        ("beta: 0.7", "beta: .nan"),
        ("beta: 0.7", "beta:"),
        ("beta: 0.7", "beta: [0.7, 0.9]"),
        ("beta: 0.7", "beta: \"0.7"),
        ("beta: 0.7", "beta: *nowhere"),
        ("points: 11", "points: 1"),
        ("points: 21", "points: 1000000000000"),
        ("theta: 4e-0", "iota_c: 0.2"),
        ("  audit:", "---\naudit:"),
        ("stages:", &format!("anchors:\n  - &l0 x\n{laughs}stages:")),
        (
            "0.7",
            &format!("{}{}", "[".repeat(100_000), "]".repeat(100_000)),
        ),
    ];
    insta::assert_snapshot!(refusals(SMALL_CONFIG, "pipeline.yaml", "run", &cases));
}

#[test]
fn claim_files() {
    let claim = "x*(1 - x) <= 0.25";
    let doubling: String = (1..60)
        .map(|level| format!("  d{level}: d{0} + d{0}\n", level - 1))
        .collect();
    let cases = [
        (SMALL_CLAIMS, ""),
        (SMALL_CLAIMS, "claims:\n"),
        (claim, "x*(1 - x <= 0.25"),
        (claim, "x*(1 - x) <="),
        (claim, "2x <= 2"),
        (claim, "x = 1"),
        (claim, "x**2 <= 1"),
        (claim, "x <= 0,25"),
        (claim, "x + 1"),
        (claim, "sin(x) <= 1"),
        (claim, "ln(x, 2) <= 1"),
        (claim, "\"x*(1 - x)\n      <= iota_d\""),
        (claim, "det(b) == 0"),
        (claim, "A[5, 1] == 0"),
        (claim, "diff(x, 2*x) >= 0"),
        (claim, "(x + phi)^100000 >= 0"),
        (claim, "((x + phi)^100)^100 >= 0"),
        (
            claim,
            &format!("{}x{} >= 0", "(".repeat(100_000), ")".repeat(100_000)),
        ),
        (claim, &format!("{}x >= 0", "-".repeat(100_000))),
        ("id: strictly", "id: parabola"),
        ("    expect: refuted", "    claim: x < 1"),
        ("expect: refuted", "expect: refutd"),
        ("expect: refuted", "asume: [x > 0]"),
        ("expect: refuted", "using: [strictly]"),
        ("expect: refuted", "with: { y: 1 }"),
        ("    claim: x*(1 - x) < 0.25\n", ""),
        ("correction: parabola", "correction: parabol"),
        ("\"[0, 1]\"", "\"[1, 0]\""),
        ("\"[0, 1]\"", "\"[0,5, 1]\""),
        ("\"[0, 1]\" # closed", "[0, 1)"),
        ("claims:", "define:\n  a: b + 1\n  b: 2*a\nclaims:"),
        ("claims:", "define:\n  x: 1\nclaims:"),
        ("claims:", &format!("define:\n  d0: x\n{doubling}claims:")),
        ("claims:", "version: 2\nclaims:"),
    ];
    insta::assert_snapshot!(refusals(SMALL_CLAIMS, "own.yaml", "audit own.yaml", &cases));
}

#[test]
fn a_bad_claim_file_stops_a_run_before_it_writes() {
    let folder = Folder::small_project();
    folder.edit("paper-checks/own.yaml", "<=", "=<");
    assert!(refusal(&folder, "run").contains("paper-checks/own.yaml:5"));
    assert!(!folder.path("data").exists());
}
