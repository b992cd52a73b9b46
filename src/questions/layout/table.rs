//! A solved layout as tables and as a map.

use itertools::Itertools;

use crate::answer::setting;
use crate::layout::{Layout, PairSolution, PureEquilibrium, Solution};
use crate::model::Role;
use crate::number::{exact_text, nearest_double};
use crate::output::figure::layout::DrawnPair;
use crate::output::figure::{self, Sketch};
use crate::output::table::{Head, Parameters, Table, Type};

fn radio(layout: &Layout) -> [(&'static str, String); 4] {
    [
        ("alpha", exact_text(&layout.alpha)),
        ("theta", layout.theta.to_string()),
        ("snr", layout.snr.to_string()),
        ("beta", exact_text(&layout.beta)),
    ]
}

/// With each pair's positions under its name.
pub fn layout_parameters(layout: &Layout) -> Parameters {
    let positions = layout.pairs.iter().map(|pair| {
        let [a, b] = pair
            .placement
            .0
            .each_ref()
            .map(|node| node.iter().map(exact_text).join(", "));
        (format!("pairs.{}", pair.name), format!("A ({a}), B ({b})"))
    });
    radio(layout)
        .into_iter()
        .map(|(name, value)| (name.to_owned(), value))
        .chain(positions)
        .collect()
}

pub fn layout_settings(layout: &Layout) -> Vec<String> {
    radio(layout)
        .map(|(name, value)| setting(name, value))
        .to_vec()
}

pub fn layout_table(layout: &Layout, solution: &Solution, head: Head) -> Table {
    let mut table = Table::new(head.prose("name").located().reals(PairSolution::COLUMNS));
    for (pair, solved) in layout.pairs.iter().zip(&solution.pairs) {
        table.row(|row| row.text(&pair.name).decimals(solved.values()));
    }
    table
}

pub fn equilibria_table(equilibria: &[PureEquilibrium], head: Head) -> Table {
    let mut table = Table::new(
        head.column("actions", Type::Text)
            .located()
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

pub fn layout_sketch(layout: &Layout, solution: &Solution) -> Sketch {
    let drawn = layout
        .pairs
        .iter()
        .zip(&solution.pairs)
        .map(|(pair, solved)| DrawnPair {
            name: pair.name.clone(),
            ends: Role::BOTH.map(|role| {
                pair.placement
                    .position(role)
                    .each_ref()
                    .map(nearest_double)
                    .into()
            }),
            strategy: solved.strategy.each_ref().map(|chance| chance.double),
            throughput: solved.throughput.double,
        });
    figure::layout::sketch(&drawn.collect_vec())
}
