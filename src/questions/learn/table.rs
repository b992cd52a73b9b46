//! A run of learning as a table and as a picture.

use itertools::Itertools;

use crate::answer::setting;
use crate::error::Result;
use crate::learning::{Learning, Play, Pricing};
use crate::model::Action;
use crate::number::exact_text;
use crate::output::figure::learning::Target;
use crate::output::figure::{self, Sketch};
use crate::output::table::{Frame, Head, Parameters, Table, Type};

/// Those that a figure shows.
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

pub fn learning_parameters(learning: &Learning, pricings: &[Pricing]) -> Parameters {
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

pub fn learning_settings(learning: &Learning) -> Vec<String> {
    shown(learning)
        .into_iter()
        .map(|(name, value)| setting(name, value))
        .collect()
}

pub fn learning_table(play: &Play, head: Head) -> Table {
    let chances = itertools::iproduct!([1, 2], Action::ALL)
        .map(|(pair, action)| format!("p{pair}_{}", action.suffix()))
        .collect_vec();
    let mut table = Table::new(
        head.column("step", Type::Integer)
            .located()
            .reals(chances.iter().map(String::as_str))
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

/// Each run with its table.
pub fn learning_sketch(learning: &Learning, runs: &[(Pricing, &Play, Frame)]) -> Result<Sketch> {
    let heading = |pricing| match pricing {
        Pricing::Flat if learning.c_hd.is_none() && learning.c_fd.is_none() => {
            "the paper's flat price"
        }
        Pricing::Flat => "a flat price",
        Pricing::Usage => "a price that rises with use",
    };
    let plays = runs
        .iter()
        .map(|(pricing, _, table)| figure::learning::Play {
            heading: heading(*pricing).to_owned(),
            table,
        })
        .collect_vec();
    let optimum = &runs[0].1.optimum;
    figure::learning::sketch(
        &plays,
        &Target {
            strategy: optimum.p1.each_ref().map(|chance| chance.double),
            throughput: optimum.throughput.double,
        },
    )
}
