//! All that is reported about one game.

use std::cmp::Ordering;

use indexmap::IndexMap;
use itertools::{Itertools, iproduct};
use rug::Rational;
use serde::{Serialize, Serializer};

use super::pairs::{Pairs, Player, TERMS};
use crate::environment::AtPoint;
use crate::error::Result;
use crate::game::{Equilibria, Extreme};
use crate::language::Term;
use crate::model::{Action, Strategy};
use crate::number::{Decimal, Digits};
use crate::output::table::{Head, Table, Type};

/// A number of the game.
#[derive(Clone)]
pub struct GameValue {
    /// Correctly rounded, or `inf`.
    pub decimal: Decimal,
    /// Present if the game is rational.
    pub fraction: Option<Rational>,
}

impl GameValue {
    pub fn text(&self) -> String {
        self.fraction
            .as_ref()
            .map_or_else(|| self.decimal.text.clone(), Rational::to_string)
    }
}

impl Serialize for GameValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text())
    }
}

#[derive(Serialize)]
pub struct Survey {
    #[serde(flatten)]
    pub first: PairSurvey,
    /// Present if it differs from the first.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub second_pair: Option<PairSurvey>,
    pub extreme: Vec<ExtremeRow>,
    pub components: Vec<Vec<Vec<usize>>>,
    pub throughput_best: GameValue,
    pub throughput_worst: GameValue,
    /// Against the most that any play delivers.
    pub against_best_profile: Efficiency,
    /// Against the paper's T*, which only equal pairs have. These ratios can be below 1.
    pub against_fair_optimum: Option<Efficiency>,
    pub remarks: Vec<String>,
}

#[derive(Serialize)]
pub struct PairSurvey {
    /// The link terms and the prices.
    #[serde(flatten)]
    pub terms: IndexMap<&'static str, GameValue>,
    dominated: Vec<&'static str>,
    /// For each dominated action, a strategy that beats it.
    pub dominated_by: IndexMap<&'static str, Strategy<GameValue>>,
}

#[derive(Serialize)]
pub struct ExtremeRow {
    pub p1: Strategy<GameValue>,
    pub p2: Strategy<GameValue>,
    pub utilities: [GameValue; 2],
    pub throughput: GameValue,
    kind: &'static str,
    /// Which ends of Theorem 1's family this is: `pi_fd_min`, `pi_fd_max`, both or neither.
    pub family_ends: Vec<&'static str>,
}

#[derive(Serialize)]
pub struct Efficiency {
    pub optimum: GameValue,
    pub price_of_anarchy: GameValue,
    pub price_of_stability: GameValue,
}

/// A game whose equilibria have been found. It can be surveyed to any number of digits.
pub struct Solved<'a> {
    pairs: &'a Pairs,
    at_point: AtPoint<'a>,
    equilibria: Equilibria<Term>,
    digits: Digits,
}

impl<'a> Solved<'a> {
    pub fn new(pairs: &'a Pairs) -> Result<Self> {
        let mut at_point = AtPoint::new(&pairs.point);
        let second = pairs.second.as_ref().map(|pair| &pair.payoffs);
        let equilibria = Equilibria::of(&pairs.first.payoffs, second, &mut |term| {
            at_point.sign(term)
        })?;
        Ok(Self {
            pairs,
            at_point,
            equilibria,
            digits: Digits::DEFAULT,
        })
    }

    pub fn survey(&mut self, digits: Digits) -> Result<Survey> {
        self.digits = digits;
        let pairs = self.pairs;
        let [first, second] = pairs.both().map(|pair| &pair.delivered);
        let extremes = self.equilibria.extreme.clone();
        let throughputs = extremes.iter().map(
            |Extreme {
                 strategies: [x, y], ..
             }| first.mean(x, y) + second.mean(y, x),
        );
        let throughputs = throughputs.collect_vec();
        // Throughput is bilinear, so extreme equilibria attain its bounds, and a pure profile its peak.
        let best = self
            .at_point
            .extreme(throughputs.clone(), Ordering::Greater)?;
        let worst = self.at_point.extreme(throughputs.clone(), Ordering::Less)?;
        let profiles = iproduct!(0..4, 0..4)
            .map(|(x, y)| first.0.rows()[x][y].clone() + &second.0.rows()[y][x]);
        let peak = self
            .at_point
            .extreme(profiles.collect(), Ordering::Greater)?;
        let fair = pairs
            .second
            .is_none()
            .then(|| self.efficiency(&pairs.fair_optimum, [&worst, &best]));

        let mut rows = Vec::new();
        for (extreme, throughput) in extremes.iter().zip(&throughputs) {
            rows.push(self.row(extreme, throughput)?);
        }
        let family = extremes
            .iter()
            .positions(|extreme| extreme.is_of_family && pairs.second.is_none());
        // The family has its greatest π_fd where it has its greatest π_w, so its ends come in this order.
        if let Some((least, most)) = family.minmax().into_option() {
            rows[least].family_ends.push("pi_fd_min");
            rows[most].family_ends.push("pi_fd_max");
        }
        Ok(Survey {
            first: self.pair(&pairs.first)?,
            second_pair: pairs
                .second
                .as_ref()
                .map(|pair| self.pair(pair))
                .transpose()?,
            extreme: rows,
            components: self.equilibria.components.clone(),
            throughput_best: self.figure(&best)?,
            throughput_worst: self.figure(&worst)?,
            against_best_profile: self.efficiency(&peak, [&worst, &best])?,
            against_fair_optimum: fair.transpose()?,
            remarks: pairs.remarks.clone(),
        })
    }

    fn figure(&mut self, term: &Term) -> Result<GameValue> {
        let fraction = self
            .pairs
            .is_rational
            .then(|| term.substitute(&self.pairs.point).rational_value());
        let fraction = fraction.flatten();
        let decimal = match &fraction {
            Some(fraction) => Decimal::of_rational(fraction, self.digits),
            None => self.at_point.decimal(term, self.digits)?,
        };
        Ok(GameValue { decimal, fraction })
    }

    fn figures<const N: usize>(&mut self, terms: &[Term; N]) -> Result<[GameValue; N]> {
        let figures: Vec<_> = terms.iter().map(|term| self.figure(term)).try_collect()?;
        Ok(std::array::from_fn(|index| figures[index].clone()))
    }

    fn row(&mut self, extreme: &Extreme<Term>, throughput: &Term) -> Result<ExtremeRow> {
        let [first, second] = self.pairs.both().map(|pair| &pair.payoffs);
        let [x, y] = &extreme.strategies;
        Ok(ExtremeRow {
            p1: self.figures(x)?,
            p2: self.figures(y)?,
            utilities: self.figures(&[first.mean(x, y), second.mean(y, x)])?,
            throughput: self.figure(throughput)?,
            kind: extreme.kind().name(),
            family_ends: Vec::new(),
        })
    }

    fn pair(&mut self, pair: &Player) -> Result<PairSurvey> {
        let mut dominated_by = IndexMap::new();
        for action in Action::ALL {
            if let Some(better) = pair
                .payoffs
                .dominator(action, &mut |term| self.at_point.sign(term))?
            {
                dominated_by.insert(action.name(), self.figures(&better)?);
            }
        }
        let terms: Vec<_> = pair
            .terms
            .iter()
            .map(|term| self.figure(term))
            .try_collect()?;
        Ok(PairSurvey {
            terms: TERMS.into_iter().zip(terms).collect(),
            dominated: dominated_by.keys().copied().collect(),
            dominated_by,
        })
    }

    fn efficiency(&mut self, optimum: &Term, [worst, best]: [&Term; 2]) -> Result<Efficiency> {
        Ok(Efficiency {
            optimum: self.figure(optimum)?,
            price_of_anarchy: self.ratio(optimum, worst)?,
            price_of_stability: self.ratio(optimum, best)?,
        })
    }

    fn ratio(&mut self, optimum: &Term, throughput: &Term) -> Result<GameValue> {
        if self.at_point.sign(throughput)?.is_ne() {
            return self.figure(&(optimum.clone() / throughput));
        }
        Ok(GameValue {
            decimal: Decimal::of_ratio(None, self.digits),
            fraction: None,
        })
    }
}

impl Survey {
    /// A row for each extreme equilibrium.
    pub fn table(&self, head: Head) -> Table {
        let probabilities = iproduct!(["p1", "p2"], Action::ALL)
            .map(|(pair, action)| format!("{pair}_{}", action.suffix()));
        let probabilities = probabilities.collect_vec();
        let head = head
            .reals(probabilities.iter().map(String::as_str))
            .ending_coordinates();
        let head = head.reals(["utility_1", "utility_2", "throughput"]);
        let mut table = Table::new(head.column("component", Type::Integer));
        for (index, extreme) in self.extreme.iter().enumerate() {
            let figures = itertools::chain!(
                &extreme.p1,
                &extreme.p2,
                &extreme.utilities,
                [&extreme.throughput]
            );
            let component = self
                .components
                .iter()
                .position(|pieces| pieces.concat().contains(&index));
            let component = component.expect("each equilibrium is in a component");
            table.row(|row| {
                row.decimals(figures.map(|figure| &figure.decimal))
                    .integer(component)
            });
        }
        table
    }
}
