//! All that is reported about one game. In JSON every number is an exact fraction.

use indexmap::IndexMap;
use rug::Rational;
use serde::{Serialize, Serializer};

use crate::game::{Extreme, Game};
use crate::input::beta_remark;
use crate::model::{Action, Links, Network, Optimum, Price, Prices, Strategy, price_of_anarchy};
use crate::number::Digits;

/// Past this, rounding the link terms moves no digit that the text shows.
const AMPLE_DIGITS: u32 = 100;

#[derive(Clone)]
pub struct Ratio {
    /// `None` is infinity.
    pub value: Option<Rational>,
    /// The same quantity with the link terms rounded far more finely, if that makes it differ.
    pub finer: Option<Option<Rational>>,
}

impl From<Option<Rational>> for Ratio {
    fn from(value: Option<Rational>) -> Self {
        Self { value, finer: None }
    }
}

impl From<Rational> for Ratio {
    fn from(value: Rational) -> Self {
        Some(value).into()
    }
}

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(
            &self
                .value
                .as_ref()
                .map_or("inf".to_owned(), Rational::to_string),
        )
    }
}

#[derive(Serialize)]
pub struct Survey {
    /// The link terms and the prices.
    #[serde(flatten)]
    pub game: IndexMap<&'static str, Ratio>,
    pub extreme: Vec<ExtremeRow>,
    pub components: Vec<Vec<Vec<usize>>>,
    pub dominated: Vec<&'static str>,
    /// For each dominated action, a strategy that beats it.
    pub dominated_by: IndexMap<&'static str, Strategy<Ratio>>,
    pub throughput_best: Ratio,
    pub throughput_worst: Ratio,
    /// Against the most that any play delivers.
    pub against_best_profile: Efficiency,
    /// Against the paper's T*, the optimal fair symmetric strategy. These ratios can be below 1.
    pub against_fair_optimum: Efficiency,
    pub remarks: Vec<String>,
}

#[derive(Serialize)]
pub struct ExtremeRow {
    pub p1: Strategy<Ratio>,
    pub p2: Strategy<Ratio>,
    pub utilities: [Ratio; 2],
    pub throughput: Ratio,
    kind: &'static str,
    /// Which ends of Theorem 1's family this is: `pi_fd_min`, `pi_fd_max`, both or neither.
    pub family_ends: Vec<&'static str>,
}

#[derive(Serialize)]
pub struct Efficiency {
    pub optimum: Ratio,
    pub price_of_anarchy: Ratio,
    pub price_of_stability: Ratio,
}

impl Survey {
    /// Irrational link terms are rounded to `digits`. Also returns the game for Gambit.
    pub fn of(
        network: &Network,
        c_hd: &Price,
        c_fd: Option<&Price>,
        digits: Digits,
    ) -> crate::error::Result<(Self, String)> {
        let rounded = network.rounded_links(digits)?;
        let prices = Prices::chosen(&rounded.links, c_hd, c_fd, Rational::clone)
            .expect("fractions always compare");
        let game = Game::new(&rounded.links, prices.clone());
        let remarks = rounded
            .remark()
            .into_iter()
            .chain(beta_remark(network)?.map(str::to_owned));
        Ok((
            Self::new(&game, &rounded.links, prices, remarks.collect()),
            game.nfg(),
        ))
    }

    /// Holds each number against the game of finer link terms, so that the text shows only the
    /// digits that the rounding has left alone.
    pub fn compare_with_finer(
        &mut self,
        network: &Network,
        (c_hd, c_fd): (&Price, Option<&Price>),
        digits: Digits,
    ) -> crate::error::Result<()> {
        if digits.count() >= AMPLE_DIGITS {
            return Ok(());
        }
        let (mut finer, _) = Self::of(network, c_hd, c_fd, Digits::fixed(2 * AMPLE_DIGITS))?;
        let is_alike = self.supports() == finer.supports() && self.dominated == finer.dominated;
        if !is_alike {
            self.remarks.push(
                "the rounding has changed which equilibria there are; raise --digits".to_owned(),
            );
        }
        for (own, finer) in self.numbers(is_alike).zip(finer.numbers(is_alike)) {
            own.finer = (own.value != finer.value).then(|| finer.value.clone());
        }
        Ok(())
    }

    /// Which actions each extreme equilibrium uses.
    fn supports(&self) -> Vec<bool> {
        let probabilities = self
            .extreme
            .iter()
            .flat_map(|row| row.p1.iter().chain(&row.p2));
        let is_used = |probability: &Ratio| probability.value != Some(Rational::new());
        probabilities.map(is_used).collect()
    }

    /// Those that every survey has, and then perhaps those of its equilibria.
    fn numbers(&mut self, has_equilibria: bool) -> impl Iterator<Item = &mut Ratio> {
        let efficiencies = [
            &mut self.against_best_profile,
            &mut self.against_fair_optimum,
        ];
        let efficiencies = efficiencies.into_iter().flat_map(|against| {
            [
                &mut against.optimum,
                &mut against.price_of_anarchy,
                &mut against.price_of_stability,
            ]
        });
        let rows = self.extreme.iter_mut().flat_map(|row| {
            itertools::chain!(
                &mut row.p1,
                &mut row.p2,
                &mut row.utilities,
                [&mut row.throughput]
            )
        });
        let of_equilibria = rows.chain(self.dominated_by.values_mut().flatten());
        itertools::chain!(
            self.game.values_mut(),
            [&mut self.throughput_best, &mut self.throughput_worst],
            efficiencies,
            of_equilibria.filter(move |_| has_equilibria)
        )
    }

    fn new(
        game: &Game,
        links: &Links<Rational>,
        prices: Prices<Rational>,
        remarks: Vec<String>,
    ) -> Self {
        let equilibria = game.equilibria();
        // Throughput is bilinear on each piece, so its extremes are at extreme equilibria.
        let throughputs = || {
            equilibria
                .extreme
                .iter()
                .map(|extreme| game.throughput(extreme))
        };
        let best = throughputs().max().expect("every game has an equilibrium");
        let worst = throughputs().min().expect("every game has an equilibrium");
        let efficiency = |optimum: Rational| Efficiency {
            price_of_anarchy: price_of_anarchy(&optimum, &worst).into(),
            price_of_stability: price_of_anarchy(&optimum, &best).into(),
            optimum: optimum.into(),
        };
        let dominator =
            |action: Action| Some((action.name(), game.dominator(action)?.map(Ratio::from)));
        let dominated_by: IndexMap<_, _> = Action::ALL.into_iter().filter_map(dominator).collect();
        let terms = links
            .named()
            .into_iter()
            .chain([("c_hd", &prices.half_duplex), ("c_fd", &prices.full_duplex)]);
        let ends = game.family_ends();
        Self {
            game: terms
                .map(|(name, value)| (name, value.clone().into()))
                .collect(),
            extreme: equilibria
                .extreme
                .iter()
                .map(|extreme| ExtremeRow::new(game, extreme, ends.as_ref()))
                .collect(),
            components: equilibria.components.clone(),
            dominated: dominated_by.keys().copied().collect(),
            dominated_by,
            against_best_profile: efficiency(game.best_throughput()),
            against_fair_optimum: efficiency(Optimum::exact(links).throughput),
            throughput_best: best.into(),
            throughput_worst: worst.into(),
            remarks,
        }
    }
}

impl ExtremeRow {
    fn new(game: &Game, extreme: &Extreme, ends: Option<&[Strategy<Rational>; 2]>) -> Self {
        let [p1, p2] = extreme.0.clone().map(|strategy| strategy.map(Ratio::from));
        let ends = ends.into_iter().flatten().zip(["pi_fd_min", "pi_fd_max"]);
        let own_ends = ends.filter(|(end, _)| extreme.is_symmetric() && extreme.0[0] == **end);
        Self {
            p1,
            p2,
            utilities: game.utilities(extreme).map(Ratio::from),
            throughput: game.throughput(extreme).into(),
            kind: extreme.kind().name(),
            family_ends: own_ends.map(|(_, name)| name).collect(),
        }
    }
}
