//! `derive --for`.

use serde_json::json;

use crate::support::{Folder, Ran};

fn solved(equation: &str, variable: &str) -> Ran {
    Folder::new().run(&format!("derive '{equation}' --for {variable}"))
}

#[test]
fn a_threshold_comes_in_closed_form() {
    let ran = solved("r1_peak_throughput == r2_peak_throughput", "beta").expect(0);
    assert_eq!(
        ran.stdout,
        "beta = (1 - iota_c*iota_f)/(2 - iota_c - iota_f)\n"
    );
    assert!(
        ran.stderr.contains("this needs beta in (1/2, 1]"),
        "{}",
        ran.stderr
    );
    let waiting = solved("pi_w + pi_fd == 1/2", "pi_w").expect(0).stdout;
    assert_eq!(waiting, "pi_w = (1 - 2*pi_fd)/2\n");
    let latex = Folder::new().run("derive 'c1 == c2' --for c_hd --latex");
    assert_eq!(
        latex.expect(0).stdout,
        "c_{\\mathrm{hd}} = \\varphi \\iota_c \\iota_f\n"
    );
}

#[test]
fn the_prover_confirms_each_solution() {
    let folder = Folder::new();
    for (equation, variable, count, assumed) in [
        ("iota_c == 4/5", "theta", 1, "0 == 0"),
        ("diff(throughput, pi_fd) == 0", "pi_fd", 1, "0 == 0"),
        ("utility_a == 0", "pi_fd", 1, "0 == 0"),
        ("pi_w == 1/2", "pi_hd", 1, "0 == 0"),
        ("x^2 - y^2 == 0", "x", 2, "0 == 0"),
        ("(x - y)^2 == 0", "x", 1, "0 == 0"),
        ("x + 1/x == y", "x", 2, "y > 2"),
        ("x^2 == 12*y^3", "x", 2, "y >= 0"),
        ("x*exp(y) == best_throughput", "x", 1, "0 == 0"),
        ("average(exp(-x*z), z) == y", "x", 1, "y > 0"),
    ] {
        let lines = solved(equation, variable).expect(0).stdout;
        assert_eq!(lines.lines().count(), count, "{lines}");
        for line in lines.lines() {
            let value = line.strip_prefix(&format!("{variable} = ")).unwrap();
            let value = value.split(" if ").next().unwrap();
            let claim = format!("at({equation}, {variable}, {value})");
            let file = json!({
                "variables": { "x": "(-inf, inf)", "y": "(-inf, inf)" },
                "claims": [{ "id": "it", "assume": [assumed], "claim": claim }],
            });
            folder.write("own.yaml", file.to_string());
            folder.run("audit own.yaml").expect(0);
        }
    }
}

#[test]
fn what_only_solves_the_cleared_equation_is_left_out() {
    for (equation, solutions) in [
        ("(x^2 - 1)/(x - 1) == 2", ""),
        ("(x^2 - 2)^2/(x^2 - 2) == 0", ""),
        ("x^2*(x - 1)/x == 0", "x = 1\n"),
        ("x^2 + 1 == 0", ""),
        ("x^2 + phi == 0", ""),
        ("4*x*(1 - x)*ln(2) == 1", ""),
        ("(x - 1)^2 + (p - 2)^2 == 0", "x = 1 if 2 - p == 0\n"),
        ("average(exp(-x*z), z) == -1", ""),
    ] {
        let ran = solved(equation, "x").expect(0);
        assert_eq!(ran.stdout, solutions, "{equation}");
        assert_eq!(ran.stderr.contains("no real x"), solutions.is_empty());
    }
}

#[test]
fn a_formula_that_has_a_value_nowhere_is_refused() {
    let folder = Folder::new();
    for (formula, cause) in [
        ("1/0", "zero denominator"),
        ("x/(phi - phi)", "zero denominator"),
        (
            "diff(throughput, pi_w)",
            "it is unclear which other probability",
        ),
        ("average(exp(2*z), z)", "no mean"),
        ("sqrt(x - 1) + ln(-x)", "no logarithm"),
        ("at(throughput, pi_fd, 2)", "this is no strategy"),
    ] {
        folder.refuses(
            &format!("derive '{formula}'"),
            &format!("a value nowhere: {cause}"),
        );
    }
    folder.run("derive '(-1)^x'").expect(0);
}

#[test]
fn a_residual_has_its_conditions_and_is_left_out_where_a_side_has_no_value() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "variables: {x: '[-1, 2]'}
claims:
  - {id: diverges, claim: 'average(exp(2*z), z) == 0'}
  - {id: cancels, claim: x/x == 2, witness: {x: 1}}
  - {id: granted, assume: [x > 0], claim: x/x == 2}",
    );
    let audit = folder.run("audit own.yaml --json").expect(1).json();
    let residuals = [0, 1, 2].map(|index| audit["claims"][index]["residual"].as_str());
    assert_eq!(residuals, [None, Some("-1 if x != 0"), Some("-1")]);
}

#[test]
fn any_other_equation_is_refused() {
    let folder = Folder::new();
    for (arguments, words) in [
        ("'x^3 == 2' --for x", "degree 3 in x"),
        ("'exp(x) == 2' --for x", "x stands inside"),
        ("'iota_c == 1/2' --for kappa", "kappa stands inside"),
        ("'x - x == 0' --for x", "holds for every x"),
        ("'phi == 1/2' --for beta", "has no beta"),
        ("'x < 1' --for x", "needs one equation"),
        ("'x == y == 1' --for x", "needs one equation"),
        ("'x == 1' --for y", "`y` is not a variable"),
        ("--for x", "needs one equation"),
    ] {
        folder.refuses(&format!("derive {arguments}"), words);
    }
}
