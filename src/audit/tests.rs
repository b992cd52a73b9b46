//! A wrong verdict is the worst fault, so these tests try to provoke one.

use std::collections::BTreeMap;

use itertools::Itertools;
use proptest::prelude::*;
use rug::Rational;
use rug::ops::Pow;
use serde_json::json;

use super::Verdict::{Checked, Proved, Refuted, Undecided};
use super::*;
use crate::input::source;
use crate::number::testing::{exact, seeded};
use crate::observer::Silent;
use crate::paper::{PAPER_CLAIMS, derive};

fn read(files: impl IntoIterator<Item = String>) -> ClaimSet {
    let sources = files.into_iter().map(|text| source("claims.yaml", &text));
    read_claims(&sources.collect_vec(), &Default::default(), &Silent)
        .unwrap_or_else(|error| panic!("{}", error.render()))
}

fn decide_all(text: &str) -> Vec<Decision> {
    let set = read([text.to_owned()]);
    let decisions = set.decide_own(&Silent).unwrap();
    set.own()
        .iter()
        .map(|index| decisions[index].clone())
        .collect()
}

/// x, y and z all have this range.
fn decide(range: &str, assume: &[&str], claim: &str) -> Decision {
    let variables = json!({ "x": range, "y": range, "z": range });
    let claim = json!({ "id": "it", "assume": assume, "claim": claim });
    let file = json!({ "variables": variables, "claims": [claim] });
    decide_all(&file.to_string()).remove(0)
}

/// Each case is a range, assumptions and a claim.
fn assert_proved(cases: &[(&str, &[&str], &str)]) {
    for (range, assume, claim) in cases {
        let decision = decide(range, assume, claim);
        assert_eq!(decision.verdict(), Proved, "{claim}: {:?}", decision.reason);
    }
}

const LINE: &str = "(-inf, inf)";
const POSITIVE: &str = "(0, inf)";
const UNIT: &str = "[0, 1]";

#[test]
fn proves_textbook_inequalities() {
    assert_proved(&[
        (UNIT, &[], "x*(1 - x) <= 1/4"),
        ("(0, 1)", &[], "x/x == 1"),
        ("(0, 1)", &[], "x + y - x*y < 1"),
        (UNIT, &[], "x^2*(1 - x) <= 4/27"),
        (UNIT, &[], "x^3 + y^3 - x*y >= -1/27"),
        (UNIT, &[], "(x - 1/3)^2 + 1e-40 > 0"),
        ("(-1, inf)", &[], "(1 + x)^10 >= 1 + 10*x"),
        (POSITIVE, &[], "x/(y + z) + y/(x + z) + z/(x + y) >= 3/2"),
        (POSITIVE, &["x*y*z == 1"], "x + y + z >= 3"),
        (POSITIVE, &[], "diff(x/(1 + x), x) > 0"),
        (LINE, &[], "x^4*y^2 + x^2*y^4 + 1 >= 3*x^2*y^2"),
        (LINE, &[], "(x^2 + y - 11)^2 + (x + y^2 - 7)^2 >= 0"),
        (LINE, &["x^2 + y^2 == 1"], "3*x + 4*y <= 5"),
        (LINE, &["x < y"], "x^5 < y^5"),
        (LINE, &["x != 0", "1/x > 1"], "0 < x < 1"),
        (
            LINE,
            &[],
            "abs(x + y) <= abs(x) + abs(y) and max(x, y, z) >= (x + y + z)/3",
        ),
        (LINE, &["x*y != 1"], "rank([[x, 1], [1, y]]) == 2"),
        (
            LINE,
            &[],
            "det([[1, x, x^2], [1, y, y^2], [1, z, z^2]]) == (y - x)*(z - x)*(z - y)",
        ),
        (
            LINE,
            &[],
            "-x^2 <= 0 and 2^3^2 == 512 and 1 - 2 - 3 == -4 and 8/4/2 == 1 and 2^-1 == 0.5",
        ),
    ]);
}

#[test]
fn proves_sums_of_squares_with_slack_or_without() {
    assert_proved(&[
        // The six-hump camel function, whose least value is -1.0316.
        (
            LINE,
            &[],
            "4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4 > -1.04",
        ),
        (LINE, &[], "x^4 + y^4 + z^4 - 4*x*y*z + x + y + z > -3"),
        (LINE, &[], "x^4 + y^4 + 8 >= 8*x*y"),
        (
            LINE,
            &[],
            "(x^2 + y^2 + z^2)^2 >= 3*(x^3*y + y^3*z + z^3*x)",
        ),
        (
            LINE,
            &["x^2 + y^2 + z^2 <= 1"],
            "x^3 + y^3 + z^3 - 3*x*y*z <= 1",
        ),
    ]);
}

#[test]
fn a_sum_of_squares_that_only_doubles_would_accept_is_no_proof() {
    // Both fail at x = y = √2, the second at no rational point.
    let verdict = |claim| decide(LINE, &[], claim).verdict();
    assert_eq!(verdict("x^4 + y^4 + 8 >= 8*x*y + 1e-20"), Refuted);
    assert_eq!(verdict("x^4 + y^4 + 8 > 8*x*y"), Refuted);
}

#[test]
fn refutes_at_the_simplest_point() {
    let cases: &[(&str, &[&str], &str, &str)] = &[
        (UNIT, &[], "x*(1 - x) < 1/4", "x = 1/2"),
        (UNIT, &[], "(x - 1/3)^2 > 1e-40", "x = 1/3"),
        (UNIT, &[], "x != 123456/987654", "x = 20576/164609"),
        (UNIT, &[], "rank([[x, 1], [1, x]]) == 2", "x = 1"),
        (UNIT, &[], "x^3 + y^3 - x*y > -1/27", "x = 1/3, y = 1/3"),
        (
            LINE,
            &["x^2 + y^2 == 1"],
            "3*x + 4*y < 5",
            "x = 3/5, y = 4/5",
        ),
        (LINE, &["x^2 + y^2 == 1"], "x + y < 1", "x = 0, y = 1"),
        (
            LINE,
            &["x + y + z == 1", "x - y == 1/7", "y == 3*z"],
            "x < 0",
            "x = 25/49, y = 18/49, z = 6/49",
        ),
    ];
    for (range, assume, claim, point) in cases {
        let decision = decide(range, assume, claim);
        assert_eq!(
            (decision.verdict(), decision.point_text().as_deref()),
            (Refuted, Some(*point)),
            "{claim}"
        );
    }
}

#[test]
fn a_zero_denominator_refutes_and_is_named() {
    let hidden = [
        "x/x == 1",
        "0*(1/x) == 0",
        "x^-1*x == 1",
        "diff(1/x, y) == 0",
        "(1/x)^0 == 1",
        "x == 0 or 1/x > 0",
        "[1, 1/x][1] == 1",
    ];
    for claim in hidden {
        let decision = decide(UNIT, &[], claim);
        assert_eq!(decision.verdict(), Refuted, "{claim}");
        assert_eq!(
            decision.reason.as_deref(),
            Some("zero denominator: `x` is 0 there"),
            "{claim}"
        );
    }
}

#[test]
fn says_why_it_cannot_decide() {
    let cases: &[(&[&str], &str, &str)] = &[
        (
            &["x > 1", "x < 0"],
            "x == x",
            "no point meets the assumptions",
        ),
        (
            &["x^2 + y^2 < 2*x*y"],
            "1 == 2",
            "no point meets the assumptions",
        ),
        (&["1/x > 0"], "x > 0", "never zero"),
    ];
    for (assume, claim, reason) in cases {
        let decision = decide(LINE, assume, claim);
        assert_eq!(decision.verdict(), Undecided, "{claim}");
        assert!(
            decision.reason.as_ref().unwrap().contains(reason),
            "{claim}: {:?}",
            decision.reason
        );
    }
}

#[test]
fn a_claim_that_fails_only_at_irrational_points_is_refuted() {
    for claim in ["x^2 != 2", "1/(x^2 - 2) != 0", "x^5 - x != 1"] {
        assert_eq!(decide(LINE, &[], claim).verdict(), Refuted, "{claim}");
    }
}

#[test]
fn a_comma_inside_a_listed_assumption_does_not_split_it() {
    let file = "claims: [{ id: it, assume: [max(beta, phi, 0) < 3/4, phi > 0], claim: phi < 3/4 }]";
    assert_eq!(decide_all(file)[0].verdict(), Proved);
}

#[test]
fn no_hint_makes_a_false_claim_pass() {
    let decisions = decide_all(
        "variables: { x: '[0, 1]', u: '[0, 1]' }
claims:
  - { id: false-lemma, claim: x > 2, expect: refuted }
  - { id: leans-on-it, claim: x > 1, using: [false-lemma] }
  - { id: vacuous, assume: [x > 2], claim: x < 0, expect: undecided }
  - { id: leans-on-vacuous, claim: x < 0, using: [vacuous] }
  - { id: bounded, claim: u <= 1 }
  - { id: lemma-outside-its-range, with: { u: 3*x }, claim: u <= 1, using: [bounded] }
  - { id: witness-outside-the-domain, claim: x <= 1, witness: { x: 2 }, expect: refuted }
  - { id: sampled, claim: x <= 1, expect: checked }
  - { id: sampled-and-false, claim: x < 1, expect: checked }",
    );
    let verdicts = decisions
        .iter()
        .map(|decision| decision.verdict())
        .collect_vec();
    assert_eq!(
        verdicts,
        [
            Refuted, Refuted, Undecided, Refuted, Proved, Refuted, Proved, Checked, Refuted
        ]
    );
}

#[test]
fn the_papers_variables_bring_their_domain_unless_redeclared() {
    let verdict = |head: &str, claim: &str| {
        decide_all(&format!("{head}\nclaims: [{{ id: it, claim: {claim} }}]"))[0].verdict()
    };
    assert_eq!(
        verdict(
            "",
            "1/2 < beta <= 1 and 0 < iota_c < iota_f < 1 and 0 < phi <= 1"
        ),
        Proved
    );
    assert_eq!(verdict("", "pi_w + pi_a + pi_b + pi_fd == 1"), Proved);
    assert_eq!(verdict("", "beta < 1"), Refuted);
    assert_eq!(
        verdict("variables: { beta: '(0, 1]' }", "beta > 1/2"),
        Refuted
    );
    assert_eq!(
        verdict(
            "variables: { iota_c: '(0, 1)', iota_f: '(0, 1)' }",
            "iota_c < iota_f"
        ),
        Refuted
    );
    assert_eq!(
        verdict("define: { beta: 7/10 }", "success_w == 7*phi/10"),
        Proved
    );
}

#[test]
fn a_simulation_notices_a_wrong_formula() {
    let file = |formula: &str| {
        let simulate = "{ measure: link, eta: 0.05, r: 1, slots: 50000, first: [0, 0, 0, 1], \
                        second: [0, 1, 0, 0] }";
        format!("claims: [{{ id: it, claim: {formula}, expect: checked, simulate: {simulate} }}]")
    };
    assert_eq!(decide_all(&file("beta*phi*iota_f"))[0].verdict(), Checked);
    assert_eq!(decide_all(&file("beta*phi*iota_c"))[0].verdict(), Undecided);
    assert_eq!(decide_all(&file("phi*iota_f"))[0].verdict(), Undecided);
}

#[test]
fn each_derived_expression_reads_back_as_itself() {
    let claims = derive::all().iter().map(|derived| {
        let name = &derived.name;
        let text = crate::typeset::right_side(derived);
        let claim = match derived.value {
            crate::language::Value::Condition(_) => {
                format!("({name} and ({text})) or (not {name} and not ({text}))")
            }
            _ => format!("{name} == {text}"),
        };
        let regular = name
            .starts_with("critical")
            .then_some("hessian_determinant != 0");
        json!({ "id": name, "claim": claim, "assume": Vec::from_iter(regular) })
    });
    let decisions = decide_all(&json!({ "claims": claims.collect_vec() }).to_string());
    for (derived, decision) in derive::all().iter().zip(decisions) {
        assert_eq!(decision.verdict(), Proved, "{}", derived.name);
    }
}

/// The claim with one sign flipped or one coefficient changed, in every way.
fn mutants(claim: &str) -> Vec<String> {
    let mut mutants = Vec::new();
    for (index, character) in claim.char_indices() {
        let before = &claim[..index];
        let after = &claim[index + 1..];
        let is_index = before.ends_with(['[', ' ']) && after.starts_with([',', ']']);
        let starts_number =
            !before.ends_with(|c: char| c.is_alphanumeric() || "^_".contains(c)) && !is_index;
        mutants.extend(match character {
            '+' => Some(format!("{before}-{after}")),
            '-' => Some(format!("{before}+{after}")),
            '0'..='9' if starts_number => Some(format!("{before}1{character}{after}")),
            _ => None,
        });
    }
    mutants
}

#[test]
fn a_changed_sign_or_coefficient_is_proved_only_if_it_is_still_true() {
    // The later files go beyond the paper, and their mutants are slow to refute.
    let files = || PAPER_CLAIMS.into_iter().take(8);
    let paper = read(files().map(|(_, text)| text.to_owned()));
    let with_mutants = |(_, text): (&str, &str)| {
        let mut added = String::from("\n");
        let own = paper
            .claims
            .iter()
            .map(|claim| &claim.wording)
            .filter(|claim| text.contains(claim.section.as_ref().unwrap()));
        for claim in own.filter(|claim| claim.expect == Proved) {
            let with: BTreeMap<_, _> = claim
                .with
                .iter()
                .map(|value| (&value.name, &value.formula))
                .collect();
            for ((index, mutant), expect) in mutants(&claim.claim)
                .iter()
                .enumerate()
                .cartesian_product([Refuted, Checked])
            {
                let id = format!("mutant {} {index} {}", claim.id, expect.name());
                let entry = json!({
                    "id": id, "claim": mutant, "expect": expect,
                    "assume": claim.assume, "with": with, "using": claim.using,
                });
                added += &format!("  - {entry}\n");
            }
        }
        let end = text
            .find("\nremarks:")
            .or(text.find("\noutside_lemmas:"))
            .unwrap_or(text.len());
        format!("{}{added}", &text[..end])
    };
    let set = read(files().map(with_mutants));
    let is_mutant = |claim: &claim::Entry| {
        claim.wording.id.starts_with("mutant") && claim.wording.expect == Refuted
    };
    let mutants = set.claims.iter().positions(is_mutant).collect_vec();
    let decisions = set.decide(&mutants, &Silent).unwrap();
    let survivors = mutants
        .iter()
        .filter(|index| decisions[index].verdict() == Proved)
        .collect_vec();
    assert!(
        mutants.len() > 250 && survivors.len() * 4 < mutants.len(),
        "{} of {}",
        survivors.len(),
        mutants.len()
    );

    // Each mutant is followed by its twin, which is sampled and never reaches the prover.
    let twins = survivors.iter().map(|&index| index + 1).collect_vec();
    let sampled = set.decide(&twins, &Silent).unwrap();
    for &index in survivors {
        assert_eq!(
            sampled[&(index + 1)].verdict(),
            Checked,
            "{}",
            set.claims[index].wording.claim
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// The bound sits at or just beside the least value on a grid, where mistakes are likeliest.
    #[test]
    fn a_random_claim_agrees_with_its_own_samples(
        terms in prop::collection::vec((-4..5i32, 0..3u32, 0..3u32), 1..5),
        nudge in prop::sample::select(vec!["0", "1e-30", "-1/8"]),
        (is_strict, is_open, divides) in any::<(bool, bool, bool)>(),
    ) {
        let value = |x: &Rational, y: &Rational| {
            let sum: Rational = terms
                .iter()
                .map(|&(c, i, j)| x.clone().pow(i) * y.clone().pow(j) * c)
                .sum();
            if divides { sum / (x.clone() - 2) } else { sum }
        };
        let inside = |x: &Rational| {
            if is_open {
                *x.as_abs() < 1
            } else {
                *x.as_abs() <= 1
            }
        };
        let closed = (-6..=6).map(|step| Rational::from((step, 6))).collect_vec();
        let grid = || closed.iter().cartesian_product(&closed);
        let bound = grid().map(|(x, y)| value(x, y)).min().unwrap() + exact(nudge);
        let holds = |x: &Rational, y: &Rational| {
            if is_strict {
                value(x, y) > bound
            } else {
                value(x, y) >= bound
            }
        };

        let sum = terms
            .iter()
            .map(|(c, i, j)| format!("{c}*x^{i}*y^{j}"))
            .join(" + ");
        let claim = format!(
            "({sum}){} {} {bound}",
            if divides { "/(x - 2)" } else { "" },
            if is_strict { ">" } else { ">=" }
        );
        let decision = decide(if is_open { "(-1, 1)" } else { "[-1, 1]" }, &[], &claim);
        match decision.counterexample {
            Some(point) => {
                let [x, y] = ["x", "y"].map(|name| exact(&point[name]));
                prop_assert!(inside(&x) && inside(&y) && !holds(&x, &y), "{}", claim);
            }
            None => prop_assert!(
decision.verdict() == Proved && grid().all(|(x, y)| !inside(x) || !inside(y) || holds(x, y)),
                "{}",
                claim
            ),
        }
    }
}
