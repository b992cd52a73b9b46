//! What a sweep's picture and its table show: contours, marks, units and symbols.

use crate::pictures::{lines, words};
use crate::support::Folder;

/// The widths of the pens that draw them.
const CONTOUR: &str = "1.1";
const CURVE: &str = "1.8";

fn drawn(arguments: &str) -> String {
    let ran = Folder::new().run(&format!("sweep {arguments} --plot -"));
    ran.expect(0).stdout
}

fn table(arguments: &str) -> String {
    let folder = Folder::new();
    folder.run(&format!("sweep {arguments} -o t.tex")).expect(0);
    folder.read("t.tex")
}

#[test]
fn a_contour_stops_at_a_jump_and_follows_a_steep_rise_and_each_plateau() {
    for (formula, level, pieces) in [
        ("if(x + y < 1.01, 0, 1)", "0.3", 0),
        ("1/(1 + exp(-1e5*(x + y - 1.01)))", "0.3", 1),
        ("(1 + y)/(x - 0.51)", "1", 0),
        ("min(1, max(0, 3*x - y))", "0", 1),
        ("min(1, max(0, 3*x - y))", "1", 1),
    ] {
        let map = format!("--vary x=0:1:21 --vary y=0:1:21 --column 'z={formula}' --y z");
        let svg = drawn(&format!("{map} --contours {level}"));
        assert_eq!(lines(&svg, CONTOUR).len(), pieces, "{formula} at {level}");
    }
    // Full duplex is given up by a jump, and taken up again gradually.
    let map = "--vary kappa=0.3:5:80 --vary beta=0.55:1:60 --y pi_fd --contours 0.3";
    assert_eq!(lines(&drawn(map), CONTOUR).len(), 1);
}

#[test]
fn an_axis_keeps_its_rows_apart_and_its_unit() {
    let leak = "--r 1 --only eta,beta --decimals 3";
    let in_decibels = table(&format!(
        "--vary eta=-110dB,-100dB,-3dB {leak} --decimals eta=0"
    ));
    for part in [
        r"\eta$ (dB)",
        "$-110$ & $1.000$",
        "$-100$",
        "$-3$ & $0.135$",
    ] {
        assert!(in_decibels.contains(part), "{part} in {in_decibels}");
    }
    let plain = table(&format!("--vary eta=1e-11,1e-10 {leak}"));
    assert!(plain.contains("10^{-11}") && plain.contains("10^{-10}"));
    // The middle of 1 and 100 is 50.5, or 17.03 dB.
    let linear = table("--vary snr=0dB:20dB:3 --only snr");
    assert!(linear.contains("$17.03$"), "{linear}");
    let even = table("--vary snr=-1dB:1dB:9:log --only snr --decimals 1");
    assert!(even.contains("$-0.8$") && even.contains("$0.0$"), "{even}");

    let folder = Folder::new();
    let sweep = "sweep --vary kappa=1,1.01 -o t.tex --decimals";
    folder.refuses(
        &format!("{sweep} kappa=1"),
        "keep the values of `kappa` apart",
    );
    folder.refuses(&format!("{sweep} kapa=1"), "a column of the table");
}

#[test]
fn a_mark_stands_where_its_formula_says() {
    let curve = "--vary x=0:4:41 --column 'y=abs(x^2 - 2)' --y y";
    let svg = drawn(&format!(
        "{curve} --mark 'x=root(x^2 - 2, x, 0, 4):$x_0$ <b>' --mark y=20"
    ));
    let curve_line = &lines(&svg, CURVE)[0];
    let (left, right) = (curve_line[0].0, curve_line[curve_line.len() - 1].0);
    let mut marks = lines(&svg, "0.8").into_iter().rev();
    let (level, upright) = (marks.next().unwrap(), marks.next().unwrap());
    assert!((4.0 * (upright[0].0 - left) / (right - left) - 2_f64.sqrt()).abs() < 0.01);
    assert!(curve_line.iter().all(|spot| spot.1 > level[0].1));
    assert!(words(&svg).contains("x0 <b>"));

    let folder = Folder::new();
    let sweep = "sweep --vary kappa=1:2:5 --plot a.svg";
    folder.refuses(
        &format!("{sweep} --mark y=iota_c"),
        "changes with the axis `kappa`",
    );
    folder.refuses(&format!("{sweep} --mark z=1"), "x=FORMULA or y=FORMULA");
    folder.refuses(&format!("{sweep} --mark 'x=1/0'"), "--mark");
    let outside = folder.run(&format!("{sweep} --mark x=3")).expect(0).stderr;
    assert!(outside.contains("outside the frame"));
}

#[test]
fn one_column_is_drawn_against_another() {
    let columns = "--vary t=1:2:21 --column 'u=t^3' --column 'v=2*t^3' --x u";
    assert_eq!(
        lines(&drawn(&format!("{columns} --y v")), CURVE)[0].len(),
        2
    );
    let jumping = "--vary t=1:2:21 --column 'u=if(t < 1.51, t, t + 1)' --x u --y t";
    assert_eq!(lines(&drawn(jumping), CURVE).len(), 2);
    let simulated = drawn(
        "--vary kappa=1:3:9 --vary beta=0.6,0.9 --x iota_c --simulate throughput --slots 100",
    );
    assert!(words(&simulated).contains("ιc\n"));
    let map = "sweep --vary kappa=1:2:9 --vary theta=1:2:9 --x phi --plot a.svg";
    Folder::new().refuses(map, "needs curves of numbers");
}

#[test]
fn a_range_must_hold_some_of_the_data() {
    let folder = Folder::new();
    let line = "sweep --vary x=0:1:2 --column y=x --y y --plot a.svg --y-range";
    folder.refuses(&format!("{line} 2:3"), "holds none of the data");
    assert!(folder.names().is_empty());
    folder.run(&format!("{line} 0.4:0.6")).expect(0);
}

#[test]
fn thinned_ticks_keep_zero() {
    let svg = drawn("--vary theta=-10dB:15dB:26:log --y c_hd --width half-column --no-titles");
    let text = words(&svg);
    assert!(text.contains("−10\n0\n10\n"), "{text}");
}

#[test]
fn a_price_as_an_axis_asks_for_a_column_that_depends_on_it() {
    Folder::new().refuses(
        "sweep --vary c_hd=0:1:5 -o -",
        "no column depends on `c_hd`",
    );
}

const STUDY: &str = r"version: 2
symbols: { beta_hat: \hat\beta, loss: L }
stages:
  s:
    kind: sweep
    file: paper-checks/own.yaml
    vary: ['beta_hat=0.6:1:5']
    at: { c_hd: 0.3 }
    plot: { y: loss }
    table: { columns: [beta_hat, loss, solvable_c_fd], decimals: { loss: 1 } }
  n: { kind: values, file: paper-checks/own.yaml, at: { beta_hat: 0.9 }, values: { twice: 2*loss } }
  audit: { kind: audit, tex: true }
";
const CLAIMS: &str = r"variables: { beta_hat: '(0, 1]' }
symbols: { loss: \Lambda }
define: { loss: (beta_hat - beta)^2 }
claims: [{ id: square, claim: loss >= 0 }]
";

#[test]
fn a_stage_takes_a_claim_files_definitions_and_symbols() {
    let folder = Folder::new();
    folder.write("pipeline.yaml", STUDY);
    folder.write("paper-checks/own.yaml", CLAIMS);
    folder.run("run").expect(0);
    for file in ["s_sweep", "audit_audit"] {
        let latex = folder.read(&format!("data/{file}.tex"));
        assert!(
            latex.contains(r"\hat{\beta}") && latex.contains(r"\Lambda"),
            "{latex}"
        );
    }
    assert!(
        folder
            .read("data/s_sweep.tex")
            .contains(r"^{\mathrm{solvable}}")
    );
    assert!(folder.read("data/n_values.tex").contains("{n.twice}{0.08}"));
    let figure = words(&folder.read("figures/s_sweep.svg"));
    assert!(
        figure.contains("β\u{302}") && figure.contains('Λ'),
        "{figure}"
    );

    folder.edit("paper-checks/own.yaml", ")^2", ")^4");
    let drift = folder.run("check --numbers").expect(1).stdout;
    assert!(drift.contains("stages.s.define.loss"), "{drift}");
    folder.edit("pipeline.yaml", "loss: L", r"loss: \hat \beta");
    folder.refuses("run", "a symbol that no other name has");
    folder.edit("pipeline.yaml", r"\hat \beta", r"\input");
    folder.refuses("run", r"no command `\input`");
}

#[test]
fn a_name_whose_symbol_is_taken_gets_another() {
    let folder = Folder::new();
    let claims =
        "symbols: {x: \\beta}\nvariables: {x: '(1, 2)'}\nclaims: [{id: a, claim: x > beta}]";
    folder.write("paper-checks/own.yaml", claims);
    folder.write(
        "pipeline.yaml",
        "version: 2\nstages: {a: {kind: audit, tex: true}}",
    );
    folder.run("run").expect(0);
    assert!(folder.read("data/a_audit.tex").contains(r"\bar{\beta}"));
}
