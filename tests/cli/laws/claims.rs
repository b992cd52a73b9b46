//! The laws in claims.

use fdnash::Verdict::{Proved, Refuted};
use itertools::{Itertools, iproduct};

use super::{
    File, PLAIN, Setting, assert_holds, background, evaluate, is_probability, names,
    settings_of_claims, sheet, values_of,
};

fn are_close(a: &str, b: &str) -> String {
    format!("-1e-9 < {a} - {b} < 1e-9")
}

/// The file defines the background.
fn file_for(settings: &[(&Setting, bool)]) -> File {
    let mut file = File {
        define: background(&settings.iter().map(|(setting, _)| *setting).collect_vec()),
        ..File::default()
    };
    for (setting, is_defined) in settings {
        file.set(setting, *is_defined);
    }
    file
}

#[test]
fn setting_is_setting() {
    // The first of a pair is a number, and the second follows θ or the SNR.
    let pairs = iproduct!(names(), names(), [true, false], [true, false]);
    let pairs = pairs
        .filter(|(first, second, ..)| first != second)
        .collect_vec();
    assert_holds(
        &pairs,
        |&(first, second, is_first_defined, is_second_defined)| {
            let ([first, ..], [_, second, _]) = (Setting::of(first), Setting::of(second));
            let file = file_for(&[(&first, is_first_defined), (&second, is_second_defined)]);
            match evaluate(PLAIN, &sheet(&[&first, &second])) {
                Ok(value) => file.expecting(Proved, &[are_close(PLAIN, &value.to_string())]),
                Err(refusal) => vec![format!("{first:?} and {second:?}: {refusal}")],
            }
        },
    );
}

#[test]
fn a_move_is_the_same_as_in_eval_or_is_refused_as_there() {
    assert_holds(&settings_of_claims(), |(setting, is_defined)| {
        let file = file_for(&[(setting, *is_defined)]);
        let (mut claims, mut breaches) = (Vec::new(), Vec::new());
        for x in names() {
            claims.push(are_close(PLAIN, &format!("at({PLAIN}, {x}, {x})")));
            let quotient = format!("(at({PLAIN}, {x}, {x} + 1e-20) - {PLAIN})/1e-20");
            let slope = are_close(&format!("diff({PLAIN}, {x})"), &quotient);
            if !setting.is_ambiguous_under(x, *is_defined) {
                claims.extend((!setting.names_a_source_of(x)).then_some(slope));
            } else if x != "pi_w" && file.audit(&[slope]).is_ok() {
                breaches.push(format!("{file:?}: a move of {x} is not refused"));
            }
            let moved = format!("at({PLAIN}, {x}, {})", values_of(x)[1]);
            if let Ok(value) = evaluate(&moved, &sheet(&[setting])) {
                claims.push(are_close(&moved, &value.to_string()));
            }
        }
        [breaches, file.expecting(Proved, &claims)].concat()
    });
}

#[test]
fn a_definition_that_nothing_uses_changes_nothing() {
    let true_ones = ["diff(beta, theta) == 0", "beta > 1/2", "iota_c < iota_f"];
    let false_ones = ["phi < 1", "pi_a == pi_b", "c_fd == 2*beta*c_hd"];
    assert_holds(
        &names().filter(|name| *name != "gift").collect_vec(),
        |name| {
            let file = File {
                define: vec![("unused".to_owned(), format!("2*eta*{name}"))],
                ..File::default()
            };
            let proved = file.expecting(Proved, &true_ones.map(str::to_owned));
            [
                proved,
                file.expecting(Refuted, &false_ones.map(str::to_owned)),
            ]
            .concat()
        },
    );
}

#[test]
fn equals_have_equal_slopes() {
    const EQUALS: [[&str; 2]; 4] = [
        ["pi_w + pi_a + pi_b + pi_fd", "1"],
        ["pi_a + pi_b", "2*pi_hd"],
        ["tau_fd", "beta*(tau_a + tau_b)"],
        [
            "tau_a + tau_b",
            "2*phi*(1 - pi_hd*(2 - iota_c - iota_f) - pi_fd*(1 - iota_c*iota_f))",
        ],
    ];
    let numbers = names().map(|name| Setting::of(name)[0].clone());
    assert_holds(
        &iproduct!(numbers, [true, false]).collect_vec(),
        |(setting, is_defined)| {
            let mut file = File::default();
            file.set(setting, *is_defined);
            let is_clear = |x: &&str| {
                let is_known = *x != "gift" && *x != "r";
                is_known && *x != "pi_w" && !(setting.name == "pi_w" && is_probability(x))
            };
            let mut claims = EQUALS.map(|[f, g]| format!("{f} == {g}")).to_vec();
            for ([f, g], x) in iproduct!(EQUALS, names().filter(is_clear)) {
                claims.push(format!("diff({f}, {x}) == diff({g}, {x})"));
            }
            file.expecting(Proved, &claims)
        },
    );
}
