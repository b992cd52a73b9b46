//! Says in words where play has ended.

use super::play::{Play, Pricing, State};
use crate::model::Action;
use crate::number::Decimal;
use crate::output::block;

/// A probability within this of another is called the same, in words only.
const NEAR: f64 = 0.01;
const STEPS_WATCHED: usize = 4;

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

/// The most that any probability has moved in one of the last steps.
fn largest_move(play: &Play) -> f64 {
    let last_steps = play.states.windows(2).rev().take(STEPS_WATCHED);
    let moves = last_steps.flat_map(|ends| {
        let [before, after] = [&ends[0], &ends[1]].map(|end| end.p1.iter().chain(&end.p2));
        before
            .zip(after)
            .map(|(from, to)| (to.double - from.double).abs())
    });
    moves.fold(0.0, f64::max)
}

fn ending(play: &Play, last: &State) -> String {
    let largest = largest_move(play);
    if largest > NEAR {
        return format!(
            "play has not settled: a probability still moves by {largest:.2} in one step; a lower rate may calm it"
        );
    }
    let pure = [&last.p1, &last.p2].map(|strategy| {
        Action::ALL
            .into_iter()
            .find(|&action| strategy[action as usize].double > 1.0 - NEAR)
    });
    match pure {
        _ if play.distance.double < NEAR => {
            format!("play is within {NEAR} of the fair symmetric optimum")
        }
        [Some(first), Some(second)] if !play.is_at_best_responses => format!(
            "play has not settled: it is passing through the pure profile ({}, {}), which a pair will leave",
            first.name(),
            second.name()
        ),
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
        _ => "play is neither at the fair symmetric optimum nor at a pure profile".to_owned(),
    }
}

fn listed<'a>(heading: &str, rows: impl IntoIterator<Item = (&'a str, &'a Decimal)>) -> String {
    block(
        heading,
        rows.into_iter().map(|(name, value)| [name, &value.text]),
    )
}

fn details(play: &Play, last: &State) -> String {
    let actions = Action::ALL.map(Action::name);
    let throughputs = [
        ("pair 1", &play.shares[0]),
        ("pair 2", &play.shares[1]),
        ("together", &last.throughput),
        ("fair symmetric optimum", &play.optimum.throughput),
    ];
    let blocks = [
        listed("Pair 1", actions.into_iter().zip(&last.p1)),
        listed("Pair 2", actions.into_iter().zip(&last.p2)),
        listed(
            "Fair symmetric optimum",
            actions.into_iter().zip(&play.optimum.p1),
        ),
        listed(
            "Distance from it",
            [("largest gap in a probability", &play.distance)],
        ),
        listed("Throughput", throughputs),
    ];
    blocks.join("\n")
}
