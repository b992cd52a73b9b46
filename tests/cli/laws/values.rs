//! The laws in `eval`, sweeps and the `values` stage.

use itertools::{Itertools, iproduct};
use rug::Rational;
use serde_json::{Value, json};

use super::{
    PLAIN, Setting, Sheet, agree, assert_holds, evaluate, is_probability, names, sheet, values_of,
};
use crate::differential::spellings;
use crate::support::{Folder, exact, texts};

/// Each setting with each variable to move.
fn pairs() -> Vec<(Setting, &'static str)> {
    iproduct!(Setting::all(), names()).collect()
}

fn unless(holds: bool, breach: impl FnOnce() -> String) -> Vec<String> {
    (!holds).then(breach).into_iter().collect()
}

#[test]
fn standing_still_changes_nothing() {
    assert_holds(&pairs(), |(setting, x)| {
        let sheet = sheet(&[setting]);
        let [plain, still, back] = [
            PLAIN.to_owned(),
            format!("at({PLAIN}, {x}, {x})"),
            format!("at({PLAIN}, {x}, 2*{x}/2)"),
        ]
        .map(|formula| evaluate(&formula, &sheet));
        let is_back = if setting.is_ambiguous_under(x, false) {
            back.is_err()
        } else {
            agree(&plain, &back)
        };
        unless(plain.is_ok() && agree(&plain, &still) && is_back, || {
            format!("{setting:?}, {x}: {plain:?}, {still:?} and {back:?}")
        })
    });
}

#[test]
fn diff_is_the_limit_of_the_difference_quotient_of_at() {
    assert_holds(&pairs(), |(setting, x)| {
        let sheet = sheet(&[setting]);
        let slope = evaluate(&format!("diff({PLAIN}, {x}) + 100/7"), &sheet);
        // On a border of the model, only one side has a quotient.
        let quotients = ["1e-22", "-1e-22"].into_iter().map(|step| {
            let moved = format!("at({PLAIN}, {x}, {x} + {step})");
            evaluate(&format!("({moved} - {PLAIN})/{step} + 100/7"), &sheet)
        });
        let quotient = quotients.find_or_last(Result::is_ok).unwrap();
        let holds = if setting.is_ambiguous_under(x, false) || setting.names_a_source_of(x) {
            slope.is_err()
        } else {
            // A corner of the model may leave no side at all.
            let is_cornered =
                quotient.is_err() && is_probability(setting.name) && is_probability(x);
            slope.is_ok() && (agree(&slope, &quotient) || is_cornered)
        };
        unless(holds, || {
            format!("{setting:?}, {x}: {slope:?} is not {quotient:?}")
        })
    });
}

/// The sheet with x set to the value. A probability leaves the strategy that its move would.
fn with_set(before: &Sheet, x: &str, value: &str) -> Sheet {
    let mut after = before.clone();
    after.retain(|(name, _)| name != x && !(is_probability(x) && is_probability(name)));
    if !is_probability(x) {
        after.push((x.to_owned(), value.to_owned()));
        return after;
    }
    let old = |name| evaluate(name, before).unwrap();
    for name in ["pi_a", "pi_b", "pi_fd"] {
        let new = match x {
            _ if x == name => exact(value),
            "pi_hd" if name != "pi_fd" => old(name) + exact(value) - old("pi_hd"),
            _ => old(name),
        };
        after.push((name.to_owned(), new.to_string()));
    }
    after
}

#[test]
fn moving_is_setting_inside_the_model_on_its_borders_and_beyond() {
    assert_holds(&pairs(), |(setting, x)| {
        let sheet = sheet(&[setting]);
        let mut breaches = Vec::new();
        for value in &values_of(x)[1..] {
            let moved = evaluate(&format!("at({PLAIN}, {x}, {value})"), &sheet);
            let expected = if setting.is_ambiguous_under(x, false) {
                Err("ambiguous".to_owned())
            } else {
                evaluate(PLAIN, &with_set(&sheet, x, value))
            };
            breaches.extend(unless(agree(&moved, &expected), || {
                format!("{setting:?}, {x} = {value}: {moved:?} is not {expected:?}")
            }));
        }
        breaches
    });
}

#[test]
fn only_what_is_within_the_model_has_a_value() {
    let is_of_model = |name: &&str| *name != "gift" && !name.starts_with("c_");
    assert_holds(&names().filter(is_of_model).collect_vec(), |name| {
        let values = values_of(name).map(|value| {
            let formula = value.to_owned();
            evaluate(PLAIN, &sheet(&[&Setting { name, formula }])).is_ok()
        });
        unless(values == [true, true, true, false], || {
            format!("{name}: {values:?}")
        })
    });
}

/// The cells of a stage's table, under these names.
fn stage_cells(stage: Value, columns: &[&str]) -> Result<Vec<Vec<Rational>>, String> {
    let folder = Folder::new();
    let table = format!("data/it_{}.parquet", stage["kind"].as_str().unwrap());
    let config = json!({"version": 2, "digits": 25, "stages": {"it": stage}});
    folder.write("pipeline.yaml", config.to_string());
    fdnash::run(&folder.path("pipeline.yaml")).map_err(|error| error.to_string())?;
    let table = folder.table(&table);
    let cells = |name| {
        texts(&table, &format!("{name}_digits"))
            .into_iter()
            .map(|cell| exact(&cell))
    };
    Ok(columns.iter().map(|name| cells(name).collect()).collect())
}

#[test]
fn an_axis_is_a_setting_and_a_later_column_changes_nothing() {
    let settings = names().flat_map(Setting::of);
    // An axis of φ or of an ι asks for an abstract network, and one of β for a network without η.
    let axes = names().filter(|x| !["phi", "beta", "iota_c", "iota_f"].contains(x));
    let pairs = iproduct!(settings, axes).filter(|(setting, x)| setting.name != *x);
    assert_holds(&pairs.collect_vec(), |(setting, x)| {
        let value = values_of(x)[0];
        let formula = value.to_owned();
        let sheet = sheet(&[setting, &Setting { name: x, formula }]);
        let at: Value = sheet
            .iter()
            .filter(|(name, _)| name != x)
            .cloned()
            .collect();
        let mut columns = json!({"f": format!("{PLAIN} + 0*{x}")});
        if *x != "gift" {
            columns["gift"] = json!("100*gift");
        }
        columns["again"] = json!("at(f, snr, 2*snr/2) + 0*gift");
        if setting.is_ambiguous_under("snr", false) {
            columns["again"] = json!("f");
        }
        let vary = format!(
            "{x}={value},{value}{}0001",
            if value.contains('.') { "" } else { "." }
        );
        let stage = json!({"kind": "sweep", "vary": [vary], "at": at, "columns": columns});
        let (cells, expected) = (stage_cells(stage, &["f", "again"]), evaluate(PLAIN, &sheet));
        let holds = expected.is_ok()
            && (0..2).all(|column| {
                agree(
                    &cells.clone().map(|cells| cells[column][0].clone()),
                    &expected,
                )
            });
        unless(holds, || {
            format!("{setting:?}, {x}: {cells:?} is not {expected:?}")
        })
    });
}

#[test]
fn a_name_is_its_formula_and_an_unused_one_changes_nothing() {
    assert_holds(&pairs(), |(setting, x)| {
        let sheet = sheet(&[setting]);
        let names = [
            ("whole", "alias"),
            ("alias", PLAIN),
            ("unused", "2*eta*pi_w"),
        ];
        let named = [
            &sheet[..],
            &names.map(|(name, formula)| (name.to_owned(), formula.to_owned())),
        ]
        .concat();
        let mut breaches = Vec::new();
        for call in [
            format!("at(F, {x}, {})", values_of(x)[1]),
            format!("diff(F, {x}) + 100/7"),
        ] {
            let written_out = evaluate(&call.replace('F', PLAIN), &sheet);
            let by_name = evaluate(&call.replace('F', "whole"), &named);
            breaches.extend(unless(agree(&written_out, &by_name), || {
                format!("{setting:?}, {call}: {by_name:?} is not {written_out:?}")
            }));
        }
        breaches
    });
}

#[test]
fn a_value_is_its_formula_for_later_values() {
    assert_holds(&Setting::all(), |setting| {
        let sheet = sheet(&[setting]);
        let movers = names().filter(|x| !setting.is_ambiguous_under(x, false));
        let calls = movers.map(|x| format!("at(F, {x}, {x}*(1 - 1e-9))"));
        let calls = calls
            .filter_map(|call| Some((evaluate(&call.replace('F', PLAIN), &sheet).ok()?, call)));
        // The first value has the name of a derived one.
        let (mut values, mut expected) = (json!({"price": PLAIN}), Vec::new());
        for (value, call) in calls {
            values[format!("v{}", expected.len())] = json!(call.replace('F', "price"));
            expected.push(value);
        }
        let at: Value = sheet.iter().cloned().collect();
        let found = stage_cells(
            json!({"kind": "values", "at": at, "values": values}),
            &["value"],
        );
        let holds =
            expected.len() > 10 && found.as_ref().is_ok_and(|found| found[0][1..] == expected);
        unless(holds, || format!("{setting:?}: {found:?}"))
    });
}

#[test]
fn spelling_changes_nothing_in_a_key_or_in_a_formula() {
    let of_user = ["phi_2", "theta_2", "beta_low", "tau_a", "iota_c_from_gain"];
    assert_holds(&names().chain(of_user).collect_vec(), |&name| {
        let value = if of_user.contains(&name) {
            "0.5"
        } else {
            values_of(name)[0]
        };
        let mut breaches = Vec::new();
        for (key, used) in iproduct!(spellings(name), spellings(name)) {
            let mut sheet = vec![(key.clone(), value.to_owned())];
            let others = [("eta", "0.02"), ("r", "1.5")]
                .into_iter()
                .filter(|(other, _)| *other != name);
            sheet.extend(others.map(|(other, value)| (other.to_owned(), value.to_owned())));
            let found = evaluate(&format!("{used} + at({used}, {key}, 0.99*{key})"), &sheet);
            let twice = [&sheet[..], &[(used.clone(), value.to_owned())]].concat();
            let holds = found == Ok(exact(value) * exact("1.99")) && evaluate("1", &twice).is_err();
            breaches.extend(unless(holds, || format!("{used} with {key}: {found:?}")));
        }
        breaches
    });
}
