//! What is shown was computed: a typeset formula, read back, has the value that stands beside it.

use serde_json::{Value, json};

use super::{Setting, agree, assert_holds, names, sheet};
use crate::latex::read_back;
use crate::support::{Folder, exact, texts};

/// The stage's values, in which `X` stands for the variable that is set.
const FORMULAS: [(&str, &str); 9] = [
    ("rate", "tau_a*log2(1 + theta)"),
    ("price", "3*gift*X"),
    ("cost", "2*price + c_fd"),
    ("by_theta", "diff(X*iota_c*phi, theta)"),
    ("by_gift", "diff(X*price, gift)"),
    ("by_policy", "diff(X*tau_a, pi_fd)"),
    ("slope", "diff(rate, theta)*gift"),
    ("later", "gift*at(rate, theta, 1.9)"),
    ("moved", "at(X*utility_fd, c_hd, 2*c_hd)"),
];

fn run_stage(folder: &Folder, at: &Value, values: &Value) -> Result<(), String> {
    let stage = json!({"kind": "values", "at": at, "values": values});
    let config = json!({"version": 2, "digits": 20, "stages": {"it": stage}});
    folder.write("pipeline.yaml", config.to_string());
    let ran = fdnash::run(&folder.path("pipeline.yaml"));
    ran.map(drop).map_err(|error| error.to_string())
}

fn breaches(setting: &Setting) -> Result<Vec<String>, String> {
    let name = setting.name;
    let at: Value = sheet(&[setting]).into_iter().collect();
    let mut values = json!({});
    let has_one_meaning = |formula: &str| {
        let moves = |x: &&str| formula.contains(&format!(", {x}"));
        let mut moved = names().filter(moves);
        moved.all(|x| !setting.is_ambiguous_under(x, false))
    };
    let formulas = FORMULAS.iter().filter(|(_, text)| has_one_meaning(text));
    let formulas: Vec<_> = formulas.collect();
    for (key, formula) in &formulas {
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
    let (shown, again) = cells.split_at(formulas.len());
    let compared = itertools::izip!(&typeset, shown, again);
    let unequal = compared.filter(|(_, shown, again)| !agree(&Ok(exact(shown)), &Ok(exact(again))));
    let faults = unequal.map(|((key, latex), shown, _)| format!("{key}: {latex} is not {shown}"));
    assert_eq!(again.len(), formulas.len());
    Ok(faults.collect())
}

#[test]
fn a_typeset_formula_has_the_value_beside_it() {
    let settings: Vec<_> = names().flat_map(Setting::of).collect();
    assert_holds(&settings, |setting| {
        let faults = breaches(setting).unwrap_or_else(|refusal| vec![refusal]);
        let located = faults.iter().map(|fault| format!("{setting:?}: {fault}"));
        located.collect()
    });
}
