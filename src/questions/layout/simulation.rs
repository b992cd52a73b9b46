//! Simulates a solved layout, in which each pair plays its proportionally fair strategy.

use super::solver::{Layout, LayoutSolution, PairProgress};
use crate::error::Result;
use crate::input::Options;
use crate::language::Term;
use crate::model::{Receivers, Symbol};
use crate::number::Precision;
use crate::output::table::Parameters;
use crate::simulator::{Channel, Estimate, Experiment, Radio, Settings};

/// The only one that is a count of packets.
pub const COLUMN: &str = "throughput";

pub struct Simulation(Settings);

pub struct Simulated {
    /// `None` for a pair that `every` passes over. It still plays, and counts in the total.
    pub pairs: Vec<Option<Estimate>>,
    pub total: Estimate,
}

impl Simulation {
    pub fn read(options: &Options, layout: &Layout) -> Result<Option<Self>> {
        let Some(settings) = Settings::read(options)? else {
            return Ok(None);
        };
        if let Some(other) = settings.columns.iter().find(|name| name.text != COLUMN) {
            let error = other.out_of_range(&format!("`{COLUMN}`"));
            return Err(error.help("no other column of a layout is a mean count of packets"));
        }
        settings.check_work(layout.pairs.len(), "pairs")?;
        Ok(Some(Self(settings)))
    }

    fn every(&self) -> usize {
        self.0.every.unwrap_or(1)
    }

    pub fn parameters(&self) -> Parameters {
        self.0.parameters(self.every()).into()
    }

    pub fn run(
        &self,
        layout: &Layout,
        solution: &LayoutSolution,
        progress: PairProgress,
    ) -> Result<Simulated> {
        let value = |symbol| match symbol {
            Symbol::Alpha => Term::constant(&layout.alpha),
            Symbol::Theta => layout.theta.at(Precision::OF_TERMS),
            Symbol::Snr => layout.snr.at(Precision::OF_TERMS),
            _ => Term::constant(&layout.beta),
        };
        let placements: Vec<_> = layout
            .pairs
            .iter()
            .map(|pair| pair.placement.clone())
            .collect();
        let strategies = solution.pairs.iter().map(|pair| pair.strategy.each_ref());
        let mut channel = Channel::of_layout(&Radio::of(value, false).evaluated()?, &placements);
        for (index, pair) in layout
            .pairs
            .iter()
            .enumerate()
            .filter(|(_, pair)| pair.beta != layout.beta)
        {
            channel.set_beta(index, &Term::constant(&pair.beta))?;
        }
        let experiment = Experiment {
            channel,
            strategies: strategies
                .map(|strategy| strategy.map(|probability| probability.double))
                .collect(),
            receivers: Receivers::All,
            fading: self.0.fading,
            slots: self.0.slots,
        };
        let outcome = experiment.run(&format!("seed {}; layout", self.0.seed), progress);
        let pairs = outcome.by_pair.iter().enumerate().map(|(index, tally)| {
            let is_shown = index.is_multiple_of(self.every());
            is_shown.then(|| tally.estimate())
        });
        Ok(Simulated {
            pairs: pairs.collect(),
            total: outcome.total.estimate(),
        })
    }
}
