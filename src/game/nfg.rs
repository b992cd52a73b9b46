//! Gambit's strategic-game format, payoff version.

use itertools::Itertools;

use super::Game;
use crate::model::Action;

impl Game<'_> {
    pub fn nfg(&self) -> String {
        let actions = Action::ALL.map(Action::name).join(", ");
        // The first player's strategy varies fastest.
        let mut lines = (0..4).map(|second| {
            let payoffs = |first: usize| {
                format!(
                    "{} {}",
                    self.payoffs[first][second], self.payoffs[second][first]
                )
            };
            (0..4).map(payoffs).join(" ")
        });
        format!(
            "NFG 1 R \"Full-duplex Aloha; strategies {actions}\"\n{{ \"Pair \
             1\" \"Pair 2\" }} {{ 4 4 }}\n\n{}\n",
            lines.join("\n")
        )
    }
}
