//! The laws of the premises that the model adds, on each pair of settings.

use fdnash::Verdict::{Proved, Refuted};
use itertools::{Itertools, iproduct};

use super::{File, Setting, assert_holds, is_probability, names, values_of};

const PHYSICAL: [&str; 7] = [
    "alpha",
    "theta",
    "kappa",
    "snr",
    "eta",
    "gain_near",
    "gain_far",
];
const COMPUTED: [&str; 5] = ["gain_near", "gain_far", "phi", "iota_c", "iota_f"];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Way {
    Variables,
    Define,
    With,
}

/// Each variable with each other one, and each way to set that.
fn pairs() -> Vec<(&'static str, &'static str, Way)> {
    let all = iproduct!(names(), names(), [Way::Variables, Way::Define, Way::With]);
    all.filter(|(first, second, _)| first != second).collect()
}

/// From the variable's value inside the model to its value beyond it.
fn wide_range(name: &str) -> [&'static str; 2] {
    let mut ends = [values_of(name)[0], values_of(name)[3]];
    ends.sort_by(|a, b| a.parse::<f64>().unwrap().total_cmp(&b.parse().unwrap()));
    ends
}

fn set(file: &mut File, name: &'static str, way: Way, formula: &str) {
    if way == Way::Variables {
        let [lower, upper] = wide_range(name);
        file.variables
            .push((name.to_owned(), format!("[{lower}, {upper}]")));
    } else {
        let formula = formula.to_owned();
        file.set(&Setting { name, formula }, way == Way::Define);
    }
}

/// Whether the file declares a range for what its network computes.
fn declares_what_is_computed(file: &File) -> bool {
    let all = [&file.variables[..], &file.define, &file.with].concat();
    let has = |wanted: &str| all.iter().any(|(name, _)| name == wanted);
    file.variables.iter().any(|(name, _)| {
        (COMPUTED.contains(&name.as_str()) && PHYSICAL.into_iter().any(has))
            || (name == "beta" && has("eta"))
    })
}

#[test]
fn what_is_declared_stays_or_is_refused() {
    assert_holds(&pairs(), |&(declared, other, way)| {
        let mut file = File::default();
        set(&mut file, declared, Way::Variables, "");
        set(&mut file, other, way, values_of(other)[0]);
        let claims = wide_range(declared).map(|end| format!("{declared} != {end}"));
        if !declares_what_is_computed(&file) {
            return file.expecting(Refuted, &claims);
        }
        match file.audit(&claims) {
            Err(refusal) if refusal.contains("no range of its own") => Vec::new(),
            outcome => vec![format!("{file:?}: {outcome:?}")],
        }
    });
}

#[test]
fn a_value_narrows_no_variable_that_it_mentions() {
    let free = [
        ("pi_fd", "1"),
        ("pi_hd", "1/2"),
        ("iota_c", "0.999"),
        ("iota_f", "0.001"),
        ("beta", "1"),
    ];
    let cases = iproduct!(names(), free, [Way::Define, Way::With]);
    let is_abstract = |name: &str| !PHYSICAL.contains(&name);
    let cases = cases.filter(|(name, (free, _), _)| {
        // The direction that is left takes the rest of π_hd, which is their mean.
        let is_circle = *free == "pi_hd" && ["pi_a", "pi_b"].contains(name);
        name != free && is_abstract(name) && !is_circle
    });
    assert_holds(&cases.collect_vec(), |&(name, (free, extreme), way)| {
        let mut file = File::default();
        set(
            &mut file,
            name,
            way,
            &format!("{} + 0*{free}", values_of(name)[0]),
        );
        file.expecting(Refuted, &[format!("{free} != {extreme}")])
    });
}

#[test]
fn free_probabilities_share_what_is_left_and_the_last_is_computed() {
    let probabilities = names().filter(|name| is_probability(name)).collect_vec();
    let cases = iproduct!(
        probabilities.iter().copied().powerset(),
        [Way::Define, Way::With]
    );
    assert_holds(&cases.collect_vec(), |(given, way)| {
        let mut file = File::default();
        // These make one strategy, so that any of them go together.
        let strategy = [
            ("pi_w", "0.3"),
            ("pi_a", "0.1"),
            ("pi_b", "0.3"),
            ("pi_hd", "0.2"),
            ("pi_fd", "0.3"),
        ];
        for (name, value) in strategy
            .into_iter()
            .filter(|(name, _)| given.contains(name))
        {
            set(&mut file, name, *way, value);
        }
        let mut claims = probabilities
            .iter()
            .map(|name| format!("0 <= {name} <= 1"))
            .collect_vec();
        claims.push("pi_w + pi_a + pi_b + pi_fd == 1 and pi_a + pi_b == 2*pi_hd".to_owned());
        file.expecting(Proved, &claims)
    });
}
