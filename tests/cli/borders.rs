//! Values on a border, searches that end beside one, and the budget of a formula.

use rand_core::{Rng, SeedableRng};

use crate::searches::value;
use crate::support::{Folder, texts};

/// It is 0, by a denesting that the exact forms do not know.
const HIDDEN_ZERO: &str = "(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))";

const THRESHOLD: &str = "root(best_pi_fd > 0, kappa, 1.2, 4)";

/// Each first value solves f′ = 0 in closed form, or is plain from the formula.
/// The last four are mpmath's, and the others have closed forms.
#[test]
fn searches_that_people_write_are_answered() {
    for (formula, expected) in [
        ("argmax(x*exp(-x), x, 0, 1e5)", "1"),
        ("root(diff(x^3*exp(-x^2), x), x, 0.1, 1e5)", "1.22474"),
        ("argmin(x*ln(x), x, 0, 1)", "0.367879"),
        ("argmin(sqrt(x)*ln(x), x, 0, 1)", "0.135335"),
        ("argmin(x^x, x, 0, 1)", "0.367879"),
        ("argmin((x^2 - 2)*ln(x^2 - 2), x, 0, 2)", "1.53879"),
        ("argmax(-p*log2(p) - (1 - p)*log2(1 - p), p, 0, 1)", "0.5"),
        ("argmax(p*(1 - p)^99999, p, 0, 1)", "0.00001"),
        ("root((x^2 - 2)^2*exp(x), x, 0, 2)", "1.41421"),
        ("argmax(x/(1 + exp(x)), x, 0, 1e5)", "1.27846"),
        ("argmax((1 - exp(-x))^2/x, x, 0, 1e3)", "1.25643"),
        ("argmax((1 - exp(-x))^100/x, x, 0, 1e4)", "6.47460"),
        ("argmax(ln(1 + x)/sqrt(x), x, 0, 1e6)", "3.92155"),
    ] {
        assert_eq!(value(formula, "--digits 6"), expected, "{formula}");
    }
}

#[test]
fn an_answer_beside_a_border_is_not_taken_for_the_border() {
    for (formula, flags, expected) in [
        ("argmax(x^0.99/10 - x, x, 0, 1)", "", "3.66032e-101"),
        (
            "argmax(phi*sqrt(x) - x, x, 0, 1)",
            "--snr=-15dB",
            "3.38190e-111",
        ),
        (
            "argmax((x - 1)^0.99/10 - x, x, 1, 2) - 1",
            "",
            "3.66032e-101",
        ),
        ("argmax(x^0.999/10 - x, x, 0, 1)", "", "3.67695e-1001"),
        ("argmax(-(x - exp(-300))^2, x, 0, 1)", "", "5.14820e-131"),
        (
            "root(x >= 0 and x*(x - exp(-300)) > 0, x, -1, 1)",
            "",
            "5.14820e-131",
        ),
        (
            "argmax(min(x, exp(-300)*2 - x), x, 0, 1)",
            "",
            "5.14820e-131",
        ),
        ("argmax(-sqrt(x), x, -1, 1)", "", "0"),
        (
            "at(diff(x*ln(3 - x), x), x, argmax(x*ln(3 - x), x, 0, 2))",
            "",
            "0",
        ),
    ] {
        assert_eq!(
            value(formula, &format!("{flags} --digits 6")),
            expected,
            "{formula}"
        );
    }
    for (formula, words) in [
        (
            "argmax(if(x < 1, x, 2 - x - 1e-100), x, 0, 2)",
            "no greatest value",
        ),
        ("argmax(ln(x) - ln(1 - x), x, 0, 1)", "no greatest value"),
        ("argmin(1/(x^2 - 2), x, 0, 2)", "no least value"),
        (
            "argmin(fd_gain, kappa, 1.2, 4)",
            "from kappa = 1.2 to 1.54951978",
        ),
        (
            "root(1 < x < 1 + 1e-100 or x > 1 + 2e-100, x, 0, 2)",
            "several answers",
        ),
    ] {
        Folder::new().refuses(&format!("eval '{formula}'"), words);
    }
}

/// The distance of each answer from A is found twice: by the search, and by a formula without one.
/// With f = C·u^P − u for u = |x − A|, f′ = 0 gives u = (C·P)^(1/(1 − P)).
#[test]
fn random_answers_beside_an_end_or_a_corner_agree_with_their_closed_forms() {
    const PEAK: &str = "(C*P)^(1/(1 - P))";
    let families = [
        ("argmax(C*(x - A)^P - (x - A), x, A, A + W) - A", PEAK),
        ("A - argmin((A - x) - C*(A - x)^P, x, A - W, A)", PEAK),
        (
            "argmax(C*max(x - A, 0)^P - abs(x - A), x, A - W, A + W) - A",
            PEAK,
        ),
        (
            "argmax(min(W*(x - A), T - (x - A)), x, A, A + W) - A",
            "T/(1 + W)",
        ),
        (
            "argmin(abs(x - A) + (x - A - T)^2/T, x, A - W, A + W) - A",
            "T/2",
        ),
        (
            "argmin(abs(x^2 - W) + 2*abs(x^2 - W - T), x, 0, 9)^2 - W",
            "T",
        ),
        ("A - root(exp(A - x) - 1 - T, x, A - W, A)", "ln(1 + T)"),
        ("root(sqrt(x - A) > C*T, x, A, A + W) - A", "(C*T)^2"),
    ];
    let mut generator = rand_pcg::Pcg64::seed_from_u64(1);
    let mut between = |low: u32, high: u32| low + generator.next_u32() % (high - low);
    for (search, closed_form) in families.iter().cycle().take(5 * families.len()) {
        let numbers = [
            ('A', format!("({}/{})", between(0, 99), between(1, 30))),
            ('C', format!("(1/{})", between(11, 40))),
            ('P', format!("0.99{}", between(0, 5))),
            ('T', format!("exp(-{})", between(231, 400))),
            ('W', between(1, 9).to_string()),
        ];
        let filled = |formula: &str| {
            let fill = |text: String, (name, number): &(char, String)| text.replace(*name, number);
            numbers.iter().fold(formula.to_owned(), fill)
        };
        let expected = value(&filled(closed_form), "--digits 12");
        assert!(expected.parse::<f64>().unwrap() < 1e-100, "{expected}");
        let search = filled(search);
        assert_eq!(value(&search, "--digits 12"), expected, "{search}");
    }
}

#[test]
fn what_a_search_has_found_is_known_to_be_so() {
    for (formula, expected) in [
        ("at(best_throughput, kappa, K)", "0.81578711131931561481"),
        ("at(best_pi_fd, kappa, K)", "0"),
        ("at(best_pi_hd, kappa, K)", "0.5"),
        ("at(x^2 - 2, x, root(x^2 - 2, x, 0, 9))", "0"),
        ("at(x^4 - 4, x, root(x^2 - 2, x, 0, 9))", "0"),
        ("root(x^2 - 2, x, 0, 9) - sqrt(2)", "0"),
        ("root(x^2 - 2, x, 0, 9) + root(y^2 - 2, y, -9, 0)", "0"),
        ("at(if(x^2 > 2, 1, 2), x, root(x^2 - 2, x, 0, 9))", "2"),
        (
            "at(sqrt(x*exp(x) - 1), x, root(x*exp(x) - 1, x, 0, 1))",
            "0",
        ),
        (
            "at(x^2 - 2 + 1e-150, x, root(x^2 - 2, x, 0, 9))",
            "1.0000000000000000000e-150",
        ),
    ] {
        let found = value(&formula.replace('K', THRESHOLD), "--digits 20");
        assert_eq!(found, expected, "{formula}");
    }
    assert_eq!(value("root(x^2 - 2, x, 0, 9)^2/16", "--digits 2"), "0.12");
    Folder::new().refuses(
        "eval 'at(1/(x^2 - 2), x, root(x^2 - 2, x, 0, 9))'",
        "zero denominator",
    );
}

#[test]
fn a_sweep_and_a_stage_stand_on_a_border_too() {
    let folder = Folder::new();
    let at = format!("--at 'kappa={THRESHOLD}' --column 'back=best_pi_fd'");
    folder
        .run(&format!(
            "sweep --vary theta=4,4.5 {at} --digits 20 -o t.parquet"
        ))
        .expect(0);
    let table = folder.table("t.parquet");
    assert_eq!(texts(&table, "regime"), ["hd", "hd"]);
    assert_eq!(texts(&table, "back_digits"), ["0", "0"]);
    assert_eq!(
        texts(&table, "throughput_digits")[0],
        "0.81578711131931561481"
    );

    let stage = |formula: &str| {
        let values = format!("{{ k: '{THRESHOLD}', there: '{formula}' }}");
        let stage = format!("{{ kind: values, digits: 20, values: {values} }}");
        folder.write(
            "pipeline.yaml",
            format!("version: 1\nstages: {{ s: {stage} }}"),
        );
    };
    stage("at(best_throughput, kappa, k)");
    folder.run("run").expect(0);
    let values = folder.table("data/s_values.parquet");
    assert_eq!(texts(&values, "value_digits")[1], "0.81578711131931561481");
    stage(HIDDEN_ZERO);
    folder.refuses("run", "value `there`");
}

#[test]
fn branches_that_agree_give_their_digits() {
    for (formula, expected) in [
        ("abs(Z) + exp(1)", "2.71828"),
        ("max(ln(2) + Z, ln(2)) + min(Z, 0)", "0.693147"),
        ("if(Z > 0, 1/3, 1/3 + 1e-30)", "0.333333"),
        ("if(Z > 0, 1, 0) + if(Z > 0, 0, 1)", "1"),
        ("if(Z > 0 or 2 > 1, 5, 7)", "5"),
    ] {
        assert_eq!(
            value(&formula.replace('Z', HIDDEN_ZERO), "--digits 6"),
            expected,
            "{formula}"
        );
    }
}

#[test]
fn a_jump_and_a_zero_that_cannot_be_shown_are_named() {
    for (formula, words) in [
        ("if(Z > 0, 1, 2)", "side of a jump"),
        ("if(Z > 0, 1, 1 + 1e-20)", "side of a jump"),
        ("abs(Z)", "exactly 0"),
        ("1 + 0*(1/Z)", "the sign of a quantity"),
    ] {
        Folder::new().refuses(
            &format!("eval '{}'", formula.replace('Z', HIDDEN_ZERO)),
            words,
        );
    }
}

#[test]
fn one_search_that_is_written_twice_has_one_answer() {
    let twice = "root(exp(x) - 3*x, x, 0, 1) - root(exp(y) - 3*y, y, 0, 1)";
    assert_eq!(value(twice, ""), "0");
}

#[test]
fn work_past_the_budget_is_given_up() {
    let long = Vec::from_iter(
        (1..300).map(|n| format!("argmax(best_throughput*log2({n} + theta), theta, 0.1, 1e4)")),
    );
    Folder::new().refuses(
        &format!("eval '{}'", long.join(" + ")),
        "more steps than the limit",
    );
}
