//! The limits on work are those that the manual states.

use crate::support::Folder;

fn refuses_claims(claims: impl Iterator<Item = String>, words: &str) {
    let folder = Folder::new();
    let list: String = claims.collect();
    folder.write("own.yaml", format!("claims:\n{list}"));
    folder.refuses("audit own.yaml", words);
}

#[test]
fn the_last_claims_steps_count_too() {
    let steps = ["1 == 1"; 100].join(", ");
    let claims = (0..51).map(|index| format!("- {{id: c{index}, steps: [{steps}]}}\n"));
    refuses_claims(claims, "5000 steps");
}

#[test]
fn the_slots_of_all_simulated_claims_are_capped() {
    let keys = "measure: link, beta: 1, first: [0, 1, 0, 0], second: [1, 0, 0, 0]";
    let claim = |index, slots| {
        format!("- {{id: c{index}, claim: phi, simulate: {{{keys}, slots: {slots}}}}}\n")
    };
    refuses_claims((0..101).map(|index| claim(index, "1e9")), "simulated slots");
    refuses_claims(
        (0..1).map(|index| claim(index, "100.000")),
        "group thousands",
    );
}

#[test]
fn a_latex_tables_rows_times_digits_are_capped() {
    let sweep = "sweep --vary kappa=1:2:1000 --digits 10000 -o a.tex";
    Folder::new().refuses(sweep, "1000 rows times 10000 digits");
}

#[test]
fn after_three_undecided_steps_the_rest_get_a_glance() {
    let folder = Folder::new();
    let at_corner = "'diff(abs(x), x) <= 2 or x == 0'";
    let steps = [at_corner; 4].join(", ");
    folder.write(
        "own.yaml",
        format!(
            "variables: {{x: '(-1, 1)'}}
claims: [{{id: long, claim: x < 2, steps: [{steps}, x^2 >= 0]}}]"
        ),
    );
    let audit = folder.run("audit own.yaml --json").expect(1).json();
    let steps = &audit["claims"][0]["steps"];
    let is_cut_short = |step: usize| steps[step].to_string().contains("only a short try");
    assert_eq!([0, 1, 2, 3].map(is_cut_short), [false, false, false, true]);
    assert_eq!(steps[4]["verdict"], "proved");
}
