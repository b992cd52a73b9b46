//! Fig. 3: the optimal strategy on a grid of ι_c and ι_f, and the exact borders of its regimes.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use super::figure;
use crate::error::Result;
use crate::grid::{Axis, Sweep};
use crate::input::Options;
use crate::model::{Border, Links, Regime, Symbol};
use crate::number::Digits;
use crate::output::figure::{Page, setting};
use crate::output::table::{Head, Table, Type};
use crate::questions::StagePlan;
use crate::questions::illustrated::{Illustrated, Picture, Tables, shares};

/// The borders have their own grid, so that a coarse table still gives smooth ones.
const BORDER_POINTS: usize = 201;
/// Halvings of a step in which a border meets the frame or the diagonal.
const CORNER_HALVINGS: usize = 4;

pub struct OptimalPolicy {
    beta: Rational,
    points: usize,
}

/// Each regime's least and greatest ι_f on a line of constant ι_c. They are equal where it is
/// absent.
type Extents = BTreeMap<Regime, [Rational; 2]>;

/// The order in which the regimes follow each other as ι_f rises.
const RISING: [Regime; 5] = [
    Regime::WaitFd,
    Regime::WaitHd,
    Regime::Hd,
    Regime::HdFd,
    Regime::Fd,
];

impl OptimalPolicy {
    fn extents(&self, iota_c: &Rational) -> Extents {
        let links = |iota_f: Rational| Links {
            phi: 1.into(),
            beta: self.beta.clone(),
            iota_c: iota_c.clone(),
            iota_f,
        };
        let crossing = |border: Border| {
            let [at_zero, at_one] = [0, 1].map(|iota_f| border.value(&links(iota_f.into())));
            (at_zero != at_one).then(|| &at_zero / (at_zero.clone() - at_one))
        };
        let inner = Border::ALL
            .into_iter()
            .filter_map(crossing)
            .filter(|cut| iota_c < cut && *cut < 1);
        let cuts = inner
            .chain([iota_c.clone(), 1.into()])
            .sorted()
            .dedup()
            .collect_vec();
        let regime_between = |from: &Rational, to: &Rational| {
            Regime::of(&links(Rational::from(from + to) / 2)).expect("fractions always compare")
        };
        let stretches = cuts
            .iter()
            .tuple_windows()
            .map(|(from, to)| (regime_between(from, to), to))
            .collect_vec();
        let mut reached = iota_c.clone();
        let extent = |regime: Regime| {
            let end = stretches
                .iter()
                .rfind(|(listed, _)| *listed == regime)
                .map_or(reached.clone(), |(_, to)| (*to).clone());
            (regime, [std::mem::replace(&mut reached, end.clone()), end])
        };
        RISING.map(extent).into()
    }

    fn borders(&self, head: Head, digits: Digits) -> Table {
        let mut lines: BTreeMap<Rational, Extents> = shares(BORDER_POINTS)
            .map(|iota_c| (iota_c.clone(), self.extents(&iota_c)))
            .collect();
        let present = |extents: &Extents| {
            extents
                .values()
                .map(|[lower, upper]| lower < upper)
                .collect_vec()
        };
        for _ in 0..CORNER_HALVINGS {
            let steps = lines
                .iter()
                .tuple_windows()
                .filter(|((_, left), (_, right))| present(left) != present(right));
            let middles = steps
                .map(|((left, _), (right, _))| Rational::from(left + right) / 2)
                .collect_vec();
            lines.extend(
                middles
                    .into_iter()
                    .map(|iota_c: Rational| (iota_c.clone(), self.extents(&iota_c))),
            );
        }
        let head = head
            .column("regime", Type::Text)
            .reals(["iota_c"])
            .ending_coordinates();
        let mut table = Table::new(head.reals(["iota_f_min", "iota_f_max"]));
        for (regime, (iota_c, extents)) in itertools::iproduct!(Regime::ALL, &lines) {
            table.row(|row| {
                row.text(regime.name())
                    .rationals([iota_c], digits)
                    .rationals(&extents[&regime], digits)
            });
        }
        table
    }
}

impl Illustrated for OptimalPolicy {
    const TITLE: &'static str = "The throughput-optimal strategy";

    fn suffixes(&self) -> Vec<String> {
        ["", "_borders"].map(str::to_owned).to_vec()
    }

    fn read(options: &Options, plan: &mut StagePlan) -> Result<Self> {
        let settings = options.network()?;
        plan.network(&settings)?;
        let beta = settings.rational(Symbol::Beta)?;
        plan.show(Symbol::Beta, &beta.clone().into());
        plan.settings.push(setting("phi", 1));
        let points = plan.points(options, 201, 4..=1001, |points| {
            (points - 2) * (points - 3) / 2
        })?;
        Ok(Self { beta, points })
    }

    fn make(&self, head: Head, digits: Digits, picture: &Picture) -> Result<(Tables, Page)> {
        let steps = self.points - 1;
        let inner = self.points - 2;
        let axis = |parameter| {
            Axis::linear(
                parameter,
                [1, inner].map(|count| (count, steps).into()),
                inner,
            )
        };
        let sweep = Sweep::with_beta(
            self.beta.clone(),
            vec![axis(Symbol::IotaC), axis(Symbol::IotaF)],
        );
        // The grid is computed as it is written, since the figure needs only the borders.
        let grid = sweep.rows(digits, &head.parameters);
        let borders = self.borders(head, digits);
        let page = picture.page(|sheet| figure::sketch(sheet, &borders))?;
        Ok((vec![grid, Box::new(borders)], page))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_lies_between_the_borders_of_its_own_regime() {
        for (beta, iota_c) in itertools::iproduct!(shares(21).skip(1), shares(41).skip(1)) {
            let extents = OptimalPolicy {
                beta: beta.clone(),
                points: 0,
            }
            .extents(&iota_c);
            for iota_f in shares(41).filter(|iota_f| iota_c < *iota_f && *iota_f < 1) {
                let links = Links {
                    phi: 1.into(),
                    beta: beta.clone(),
                    iota_c: iota_c.clone(),
                    iota_f,
                };
                let [least, most] = &extents[&Regime::of(&links).unwrap()];
                assert!(*least <= links.iota_f && links.iota_f <= *most, "{links:?}");
            }
        }
    }
}
