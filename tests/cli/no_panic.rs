//! Whatever a user types or saves, the program answers or refuses. It never panics.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::support::{Folder, SMALL_CONFIG};

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1709),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn assert_no_panic(folder: &Folder, arguments: &[&str]) {
    let ran = crate::support::Ran::of(folder.command("").args(arguments));
    let is_a_bug = ran.stderr.contains("panicked") || ran.stderr.contains("bug");
    assert!(
        matches!(ran.code, Some(0..=2)) && !is_a_bug,
        "{arguments:?}: {}",
        ran.stderr
    );
}

fn pieces(options: &[&'static str], most: usize) -> impl Strategy<Value = String> + use<> {
    prop::collection::vec(select(options.to_vec()), 0..most).prop_map(|all| all.concat())
}

fn words() -> impl Strategy<Value = String> {
    let options = [
        "a",
        "θ",
        "·",
        "−",
        " ",
        "*",
        "_",
        "{",
        "}",
        "_{",
        "^",
        "$",
        r"\beta",
        r"\mathrm{",
        r"\",
        "<",
        "&",
        "\"",
        "é",
        "漢",
        "שלום",
        "😀",
        "\u{301}",
        "1234567",
    ];
    pieces(&options, 40)
}

/// Mostly well formed, so that more than the parser is reached.
fn formula() -> impl Strategy<Value = String> {
    let leaves = [
        "κ",
        "theta",
        "best_throughput",
        "ι_c",
        "0",
        "1",
        "-2.5",
        "1e300",
        "b",
        "1 < 2",
    ];
    select(leaves.to_vec())
        .prop_map(str::to_owned)
        .prop_recursive(3, 10, 2, |inner| {
            let shapes = [
                "A·B",
                "A + B",
                "A/B",
                "(A)^(B)",
                "min(A, B)",
                "ln(A)",
                "√(A)²",
                "diff(A, B)",
                "A[B]",
                "A B)",
            ];
            (select(shapes.to_vec()), inner.clone(), inner)
                .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
        })
}

/// The text with a piece put in at some place, and a few characters taken out there.
fn damaged(text: &'static str, debris: &[&'static str]) -> impl Strategy<Value = String> + use<> {
    (0..text.len(), 0..4usize, pieces(debris, 4)).prop_map(move |(at, length, inserted)| {
        format!(
            "{}{inserted}{}",
            &text[..at],
            &text[(at + length).min(text.len())..]
        )
    })
}

#[test]
fn a_long_formula_with_wide_characters_fits_under_a_plot() {
    let at = "--at 's=best_throughput*log2(1+theta)/r1_hd_throughput'";
    let command = format!("sweep --vary kappa=1:2:5 {at} --column g=s --y g --plot a.svg");
    Folder::new().run(&command).expect(0);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn no_label_panics(title in words(), name in words()) {
        let folder = Folder::new();
        let pair = serde_json::json!({ "name": name, "ax": 0, "ay": 0, "bx": 0, "by": 1 });
        let stage = serde_json::json!({ "kind": "layout", "title": title, "pairs": [pair] });
        folder.write("pipeline.yaml", format!("version: 1\nformats: [svg, pdf]\nstages: {{a: {stage}}}"));
        assert_no_panic(&folder, &["run"]);
    }

    #[test]
    fn no_formula_panics(formula in formula()) {
        let folder = Folder::new();
        assert_no_panic(&folder, &["eval", &formula]);
        let at = format!("s={formula}");
        let sweep = ["sweep", "--vary", "kappa=1:2:3", "--column", "g=s", "--y", "g", "--plot", "a.svg"];
        assert_no_panic(&folder, &[&sweep[..], &["--at", &at]].concat());
    }

    #[test]
    fn no_layout_file_panics(
        text in damaged(
            "name,ax,ay,bx,by\na,0,0,0,1\nb,2.5,0,2,1\n",
            &[",", ";", "\"", "\n", "#", " ", "é", "1e9", "-", "(m)", "az", "\t"],
        ),
    ) {
        let folder = Folder::new();
        folder.write("pairs.csv", text);
        assert_no_panic(&folder, &["layout", "pairs.csv", "--plot", "a.svg"]);
    }

    #[test]
    fn no_config_panics(
        text in damaged(SMALL_CONFIG, &[":", " ", "\n", "[", "{", "&a", "*a", "é", "-", "\"", "0", "~", "|"]),
    ) {
        let folder = Folder::new();
        folder.write("pipeline.yaml", text);
        assert_no_panic(&folder, &["run", "--dry-run", "fig2"]);
    }
}
