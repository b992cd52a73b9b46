//! What is shown was computed: a typeset formula, read back, has the value that stands beside it.

use itertools::iproduct;
use serde_json::{Value, json};

use super::{VARIABLES, assert_holds, background_of, formulas_for, is_close};
use crate::differential::run;
use crate::latex::read_back;
use crate::support::{Folder, exact, texts};

/// The stage's values, in which `X` stands for the variable that is set.
const FORMULAS: [(&str, &str); 9] = [
    ("rate", "throughput*log2(1 + theta)"),
    ("price", "3*gift*X"),
    ("cost", "2*price + c_fd"),
    ("by_theta", "diff(X*iota_c*phi, theta)"),
    ("by_gift", "diff(X*price, gift)"),
    ("by_policy", "diff(X*tau_a, pi_fd)"),
    ("slope", "diff(rate, theta)*gift"),
    ("later", "gift*at(rate, theta, 1)"),
    ("moved", "at(X*utility_fd, c_hd, 2*c_hd)"),
];

fn run_stage(folder: &Folder, at: &Value, values: &Value) -> Result<(), String> {
    let stage = json!({"kind": "values", "at": at, "values": values});
    let config = json!({"version": 1, "digits": 20, "stages": {"it": stage}});
    folder.write("pipeline.yaml", config.to_string());
    let ran = run(folder, "run");
    (ran.code == Some(0)).then_some(()).ok_or(ran.stderr)
}

fn breaches(name: &str, formula: &str) -> Result<Vec<String>, String> {
    let mut at = json!({name: formula});
    for (other, value) in background_of(name) {
        at[other] = json!(value);
    }
    let mut values = json!({});
    for (key, formula) in FORMULAS {
        values[key] = json!(formula.replace('X', name));
    }
    let folder = Folder::new();
    run_stage(&folder, &at, &values)?;
    let macros = folder.read("data/it_values.tex");
    let typeset = Vec::from_iter(macros.lines().filter_map(|line| {
        let (key, latex) = line
            .strip_prefix(r"\fdnashdefine{formula}{it.")?
            .split_once("}{")?;
        Some((key, latex.strip_suffix("}%")?))
    }));
    for (key, latex) in &typeset {
        values[format!("{key}_again")] = json!(read_back(latex));
    }
    run_stage(&folder, &at, &values)?;
    let cells = texts(&folder.table("data/it_values.parquet"), "value_digits");
    let (shown, again) = cells.split_at(FORMULAS.len());
    let compared = itertools::izip!(&typeset, shown, again);
    let unequal = compared.filter(|(_, shown, again)| !is_close(&exact(shown), &exact(again)));
    let faults = unequal.map(|((key, latex), shown, _)| format!("{key}: {latex} is not {shown}"));
    assert_eq!(again.len(), FORMULAS.len());
    Ok(faults.collect())
}

#[test]
fn a_typeset_formula_has_the_value_beside_it() {
    let settings = iproduct!(VARIABLES, 0..3)
        .map(|((name, ..), index)| (name, formulas_for(name)[index].clone()));
    assert_holds(&Vec::from_iter(settings), |(name, formula)| {
        let faults = breaches(name, formula).unwrap_or_else(|refusal| vec![refusal]);
        let located = faults
            .iter()
            .map(|fault| format!("{name} = {formula}: {fault}"));
        located.collect()
    });
}
