//! A solved layout as JSON and as text.

use itertools::Itertools;
use serde_json::{Value, json};

use super::simulation::{COLUMN, Simulated};
use super::solver::{Layout, LayoutSolution, PairSolution, PureEquilibrium};
use crate::number::Digits;
use crate::output::block;
use crate::simulator::Estimate;

fn names(equilibrium: &PureEquilibrium) -> Vec<&'static str> {
    equilibrium
        .actions
        .iter()
        .map(|action| action.name())
        .collect_vec()
}

/// The headings, and then a row for each pair.
fn rows(layout: &Layout, solution: &LayoutSolution, digits: Digits) -> Vec<Vec<String>> {
    let headings = ["name"].into_iter().chain(PairSolution::COLUMNS);
    let mut rows = vec![headings.map(str::to_owned).collect()];
    for (pair, solved) in layout.pairs.iter().zip(&solution.pairs) {
        let values = solved.values().map(|value| value.shortened(digits).text);
        rows.push([pair.name.clone()].into_iter().chain(values).collect());
    }
    rows
}

fn add_estimate(object: &mut Value, estimate: Option<Estimate>) {
    for (index, name) in Estimate::columns(COLUMN).into_iter().enumerate() {
        object[name] = json!(estimate.map(|estimate| estimate.values()[index].to_string()));
    }
}

fn simulation_block(layout: &Layout, simulated: &Simulated, lists_pairs: bool) -> String {
    let pairs = layout.pairs.iter().zip(&simulated.pairs);
    let pairs = pairs.filter_map(|(pair, estimate)| Some((pair.name.as_str(), (*estimate)?)));
    let estimates = pairs
        .filter(|_| lists_pairs)
        .chain([("all pairs", simulated.total)]);
    let rows = estimates.map(|(name, Estimate { mean, low, high })| {
        [
            name.to_owned(),
            format!("{mean:.5}"),
            format!("{low:.5} to {high:.5}"),
        ]
    });
    block(
        "Simulated throughput, with its 95% confidence interval",
        rows,
    )
}

pub fn as_json(
    layout: &Layout,
    solution: &LayoutSolution,
    simulated: Option<&Simulated>,
    equilibria: Option<&[PureEquilibrium]>,
) -> Value {
    let rows = rows(layout, solution, Digits::fixed(Digits::MAX));
    let object = |row: &Vec<String>| Value::from_iter(rows[0].iter().zip(row.clone()));
    let pairs = rows[1..].iter().map(object);
    let mut answer = json!({
        "pairs": pairs.collect_vec(),
        "throughput": solution.throughput,
        "half_duplex": { "throughput": solution.half_duplex },
        "gain": solution.gain,
    });
    if let Some(simulated) = simulated {
        add_estimate(&mut answer, Some(simulated.total));
        for (index, estimate) in simulated.pairs.iter().enumerate() {
            add_estimate(&mut answer["pairs"][index], *estimate);
        }
    }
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
    simulated: Option<&Simulated>,
    equilibria: Option<&[PureEquilibrium]>,
    lists_pairs: bool,
    digits: Digits,
) -> String {
    const POLICIES: &str =
        "Proportionally fair strategies, and the prices that make them a Nash equilibrium";
    let totals = [
        [
            "with full duplex",
            &solution.throughput.shortened(digits).text,
        ],
        [
            "half duplex only",
            &solution.half_duplex.shortened(digits).text,
        ],
        ["ratio", &solution.gain.shortened(digits).text],
    ];
    let mut blocks =
        Vec::from_iter(lists_pairs.then(|| block(POLICIES, rows(layout, solution, digits))));
    blocks.push(block("Total throughput", totals));
    blocks.extend(simulated.map(|simulated| simulation_block(layout, simulated, lists_pairs)));
    if let Some(equilibria) = equilibria {
        let rows = equilibria.iter().map(|equilibrium| {
            let profile = format!("({})", names(equilibrium).join(", "));
            [profile, equilibrium.throughput.shortened(digits).text]
        });
        let count = equilibria.len();
        let heading =
            format!("Pure Nash equilibria at the given prices, with their throughput: {count}");
        blocks.push(block(&heading, rows));
    }
    blocks.join("\n")
}
