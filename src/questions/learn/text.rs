//! Says in words where play has ended.

use super::play::{Play, Pricing, State};
use crate::model::Action;
use crate::number::Decimal;
use crate::output::aligned;

/// A chance within this of another is called the same, in words only.
const NEAR: f64 = 0.01;

pub fn text(play: &Play, pricing: Pricing) -> String {
    let steps = play.states.len() - 1;
    let last = &play.states[steps];
    format!(
        "After {steps} steps under the {} price, {}.\n\n{}",
        pricing.name(),
        ending(play, last),
        details(play, last)
    )
}

fn ending(play: &Play, last: &State) -> String {
    let pure = [&last.p1, &last.p2].map(|strategy| {
        Action::ALL
            .into_iter()
            .find(|&action| strategy[action as usize].double > 1.0 - NEAR)
    });
    match pure {
        _ if play.distance.double < NEAR => {
            format!("play is within {NEAR} of the best fair policy")
        }
        [Some(first), Some(second)] => {
            let silence = if (first == Action::Wait) != (second == Action::Wait) {
                ": one pair has silenced the other"
            } else {
                ""
            };
            format!(
                "play is at the pure profile ({}, {}){silence}",
                first.name(),
                second.name()
            )
        }
        _ => "play is neither at the best fair policy nor at a pure profile".to_owned(),
    }
}

fn block<'a>(heading: &str, rows: impl IntoIterator<Item = (&'a str, &'a Decimal)>) -> String {
    let rows = rows
        .into_iter()
        .map(|(name, value)| vec![name.to_owned(), value.to_string()]);
    format!("{heading}\n{}", aligned("  ", &Vec::from_iter(rows)))
}

fn details(play: &Play, last: &State) -> String {
    let actions = Action::ALL.map(Action::name);
    let throughputs = [
        ("pair 1", &play.shares[0]),
        ("pair 2", &play.shares[1]),
        ("together", &last.throughput),
        ("best fair policy", &play.optimum.throughput),
    ];
    let blocks = [
        block("Pair 1", actions.into_iter().zip(&last.p1)),
        block("Pair 2", actions.into_iter().zip(&last.p2)),
        block(
            "Best fair policy",
            actions.into_iter().zip(&play.optimum.p1),
        ),
        block(
            "Distance from it",
            [("largest gap in a chance", &play.distance)],
        ),
        block("Throughput", throughputs),
    ];
    blocks.join("\n")
}
