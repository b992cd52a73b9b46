//! A solved layout as tables, with the parameters that it was made from.

use itertools::Itertools;

use super::simulation::{COLUMN, Simulated};
use super::solver::{Layout, LayoutSolution, PairSolution, PureEquilibrium};
use crate::number::exact_text;
use crate::output::figure::setting;
use crate::output::table::{Head, Parameters, Table, Type};
use crate::simulator::Estimate;

fn radio(layout: &Layout) -> [(&'static str, String); 4] {
    [
        ("alpha", exact_text(&layout.alpha)),
        ("theta", layout.theta.to_string()),
        ("snr", layout.snr.to_string()),
        ("beta", exact_text(&layout.beta)),
    ]
}

/// With each pair's positions under its name.
pub fn parameters(layout: &Layout) -> Parameters {
    let positions = layout.pairs.iter().map(|pair| {
        let shown = if pair.placement.is_flat() { 2 } else { 3 };
        let [a, b] = (pair.placement.0.each_ref())
            .map(|node| node[..shown].iter().map(exact_text).join(", "));
        let mut place = format!("A ({a}), B ({b})");
        if pair.beta != layout.beta {
            place += &format!(", beta {}", exact_text(&pair.beta));
        }
        (format!("pairs.{}", pair.name), place)
    });
    radio(layout)
        .into_iter()
        .map(|(name, value)| (name.to_owned(), value))
        .chain(positions)
        .collect()
}

pub fn settings(layout: &Layout) -> Vec<String> {
    let is_shared = layout.pairs.iter().all(|pair| pair.beta == layout.beta);
    let shared = radio(layout)
        .into_iter()
        .filter(|(name, _)| is_shared || *name != "beta");
    shared.map(|(name, value)| setting(name, value)).collect()
}

fn with_simulation(head: Head, simulated: Option<&Simulated>) -> Head {
    match simulated {
        Some(_) => Estimate::add_columns(head, COLUMN),
        None => head,
    }
}

pub fn of_pairs(
    layout: &Layout,
    solution: &LayoutSolution,
    simulated: Option<&Simulated>,
    head: Head,
) -> Table {
    let head = head.prose("name").ending_coordinates();
    let mut table = Table::new(with_simulation(
        head.reals(PairSolution::COLUMNS),
        simulated,
    ));
    for (index, (pair, solved)) in layout.pairs.iter().zip(&solution.pairs).enumerate() {
        table.row(|row| {
            row.text(&pair.name).decimals(solved.values());
            simulated.inspect(|simulated| Estimate::write(simulated.pairs[index], row));
            row
        });
    }
    table
}

pub fn of_totals(solution: &LayoutSolution, simulated: Option<&Simulated>, head: Head) -> Table {
    let head = head.reals(["throughput", "half_duplex_throughput", "gain"]);
    let mut table = Table::new(with_simulation(head, simulated));
    table.row(|row| {
        row.decimals([&solution.throughput, &solution.half_duplex, &solution.gain]);
        simulated.inspect(|simulated| Estimate::write(Some(simulated.total), row));
        row
    });
    table
}

pub fn of_equilibria(equilibria: &[PureEquilibrium], head: Head) -> Table {
    let mut table = Table::new(
        head.column("actions", Type::Text)
            .ending_coordinates()
            .reals(["throughput"]),
    );
    for PureEquilibrium {
        actions,
        throughput,
    } in equilibria
    {
        table.row(|row| {
            row.text(&actions.iter().map(|action| action.name()).join(" "))
                .decimal(throughput)
        });
    }
    table
}
