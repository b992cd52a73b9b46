//! A solved layout as JSON and as text.

use itertools::Itertools;
use serde_json::{Value, json};

use super::solver::{Layout, LayoutSolution, PairSolution, PureEquilibrium};
use crate::output::aligned;

fn names(equilibrium: &PureEquilibrium) -> Vec<&'static str> {
    equilibrium
        .actions
        .iter()
        .map(|action| action.name())
        .collect()
}

pub fn as_json(
    layout: &Layout,
    solution: &LayoutSolution,
    equilibria: Option<&[PureEquilibrium]>,
) -> Value {
    let pairs = layout
        .pairs
        .iter()
        .zip(&solution.pairs)
        .map(|(pair, solved)| {
            let values = PairSolution::COLUMNS
                .into_iter()
                .zip(solved.values().map(|value| value.text.as_str()));
            Value::from_iter([("name", pair.name.as_str())].into_iter().chain(values))
        });
    let mut answer = json!({
        "pairs": pairs.collect_vec(),
        "throughput": solution.throughput,
        "half_duplex": { "throughput": solution.half_duplex },
        "gain": solution.gain,
    });
    if let Some(equilibria) = equilibria {
        answer["pure_equilibria"] = json!(equilibria.iter().map(names).collect_vec());
        answer["pure_equilibria_throughput"] = json!(
            equilibria
                .iter()
                .map(|equilibrium| &equilibrium.throughput)
                .collect_vec()
        );
    }
    answer
}

pub fn as_text(
    layout: &Layout,
    solution: &LayoutSolution,
    equilibria: Option<&[PureEquilibrium]>,
    lists_pairs: bool,
) -> String {
    let heading = ["name"]
        .into_iter()
        .chain(PairSolution::COLUMNS)
        .map(str::to_owned)
        .collect();
    let pairs = layout
        .pairs
        .iter()
        .zip(&solution.pairs)
        .map(|(pair, solved)| {
            [pair.name.clone()]
                .into_iter()
                .chain(solved.values().map(ToString::to_string))
                .collect()
        });
    let table = aligned("  ", &[heading].into_iter().chain(pairs).collect_vec());
    let totals = [
        ("with full duplex", &solution.throughput),
        ("half duplex only", &solution.half_duplex),
        ("ratio", &solution.gain),
    ];
    let totals = totals.map(|(words, value)| vec![words.to_owned(), value.to_string()]);
    let mut blocks = Vec::from_iter(lists_pairs.then(|| {
        format!(
            "Proportionally fair policies, and the prices that make each an equilibrium\n{table}"
        )
    }));
    blocks.push(format!("Total throughput\n{}", aligned("  ", &totals)));
    blocks.extend(equilibria.map(|equilibria| {
        let rows = equilibria.iter().map(|equilibrium| {
            vec![
                format!("({})", names(equilibrium).join(", ")),
                equilibrium.throughput.to_string(),
            ]
        });
        format!(
            "Pure equilibria at the given prices, with their throughput: {}\n{}",
            equilibria.len(),
            aligned("  ", &rows.collect_vec())
        )
    }));
    blocks.join("\n")
}
