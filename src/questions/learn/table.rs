//! A run of learning as a table, with the parameters that it was made from.

use itertools::Itertools;

use super::play::{Learning, Play, Pricing};
use crate::model::Action;
use crate::number::exact_text;
use crate::output::figure::setting;
use crate::output::table::{Head, Parameters, Table, Type};

/// The parameters that a figure shows.
fn shown(learning: &Learning) -> Vec<(&'static str, String)> {
    let network = learning
        .network
        .values
        .iter()
        .map(|(parameter, value)| (parameter.name(), Some(value.to_string())));
    let own = [
        ("c_hd", learning.c_hd.as_ref().map(ToString::to_string)),
        ("c_fd", learning.c_fd.as_ref().map(ToString::to_string)),
        ("slope", learning.slope.as_ref().map(exact_text)),
        ("rate", Some(exact_text(&learning.rate))),
    ];
    network
        .chain(own)
        .filter_map(|(name, value)| Some((name, value?)))
        .collect()
}

pub fn parameters(learning: &Learning, pricings: &[Pricing]) -> Parameters {
    let [first, second] = learning
        .starts
        .each_ref()
        .map(|start| start.iter().map(exact_text).join(", "));
    let rest = [
        (
            "pricing",
            pricings.iter().map(|pricing| pricing.name()).join(", "),
        ),
        ("start.0", first),
        ("start.1", second),
        ("steps", learning.steps.to_string()),
    ];
    shown(learning)
        .into_iter()
        .chain(rest)
        .map(|(name, value)| (name.to_owned(), value))
        .collect()
}

pub fn settings(learning: &Learning) -> Vec<String> {
    shown(learning)
        .into_iter()
        .map(|(name, value)| setting(name, value))
        .collect()
}

pub fn of_play(play: &Play, head: Head) -> Table {
    let probabilities = itertools::iproduct!([1, 2], Action::ALL)
        .map(|(pair, action)| format!("p{pair}_{}", action.suffix()))
        .collect_vec();
    let mut table = Table::new(
        head.column("step", Type::Integer)
            .ending_coordinates()
            .reals(probabilities.iter().map(String::as_str))
            .reals(["throughput"]),
    );
    for (step, state) in play.states.iter().enumerate() {
        table.row(|row| {
            row.integer(step)
                .decimals(&state.p1)
                .decimals(&state.p2)
                .decimal(&state.throughput)
        });
    }
    table
}
