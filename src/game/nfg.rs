//! Gambit's strategic-game format, payoff version.

use itertools::Itertools;

use super::Game;
use crate::model::nfg;

impl Game<'_> {
    pub fn nfg(&self) -> String {
        // The first player's strategy varies fastest.
        let lines = (0..4).map(|second| {
            let payoffs = |first: usize| {
                format!(
                    "{} {}",
                    self.payoffs[first][second], self.payoffs[second][first]
                )
            };
            (0..4).map(payoffs).join(" ")
        });
        nfg(
            "Full-duplex Aloha",
            &["Pair 1", "Pair 2"],
            &lines.collect_vec(),
        )
    }
}
