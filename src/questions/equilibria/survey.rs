//! All that is reported about one game. In JSON every number is an exact fraction.

use indexmap::IndexMap;
use rug::Rational;
use serde::{Serialize, Serializer};

use crate::game::{Extreme, Game};
use crate::input::beta_remark;
use crate::model::{Action, Links, Network, Optimum, Price, Prices, Strategy, price_of_anarchy};
use crate::number::Digits;

/// `None` is infinity.
#[derive(Clone)]
pub struct Ratio(pub Option<Rational>);

impl From<Rational> for Ratio {
    fn from(value: Rational) -> Self {
        Self(Some(value))
    }
}

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(
            &self
                .0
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
    /// Against the paper's T*, the optimal symmetric strategy. These ratios can be below 1.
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
            price_of_anarchy: Ratio(price_of_anarchy(&optimum, &worst)),
            price_of_stability: Ratio(price_of_anarchy(&optimum, &best)),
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
