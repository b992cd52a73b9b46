//! Fig. 3: the best policy on a grid of ι_c and ι_f, and the exact borders of its regimes.

use std::collections::BTreeMap;

use itertools::Itertools;
use rug::Rational;

use super::plot::{About, Plot, Reading, shares};
use crate::error::Result;
use crate::figure::{self, Sketch, equation};
use crate::input::{Fields, NetworkSettings, Setting};
use crate::model::{Border, Links, Parameter, Regime};
use crate::number::Digits;
use crate::sweep::{Axis, Sweep};
use crate::table::{Frame, Head, Table, Type};

/// The borders have their own grid, so that a coarse table still gives smooth ones.
const BORDER_POINTS: usize = 201;
/// Halvings of a step in which a border meets the frame or the diagonal.
const CORNER_HALVINGS: usize = 4;

pub struct Policy {
    beta: Rational,
    points: usize,
}

/// Where each regime begins on a line of constant ι_c, and then the line's end.
/// Along such a line the regimes come in the order of [`Regime::ALL`].
type Levels = [Rational; 6];

impl Policy {
    fn levels(&self, iota_c: &Rational) -> Levels {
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
        let mut levels = [1; 6].map(Rational::from);
        for (from, to) in cuts.iter().tuple_windows().collect_vec().into_iter().rev() {
            let regime = Regime::of(&links(Rational::from(from + to) / 2))
                .expect("fractions always compare");
            levels[..=regime as usize].fill(from.clone());
        }
        levels
    }

    fn borders(&self, head: Head, digits: Digits) -> Table {
        let mut lines: BTreeMap<Rational, Levels> = shares(BORDER_POINTS)
            .map(|iota_c| (iota_c.clone(), self.levels(&iota_c)))
            .collect();
        let present = |levels: &Levels| {
            levels
                .iter()
                .tuple_windows()
                .map(|(lower, upper)| lower < upper)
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
                    .map(|iota_c: Rational| (iota_c.clone(), self.levels(&iota_c))),
            );
        }
        let head = head
            .column("regime", Type::Text)
            .reals(["iota_c"])
            .located();
        let mut table = Table::new(head.reals(["iota_f_min", "iota_f_max"]));
        for (regime, (iota_c, levels)) in itertools::iproduct!(Regime::ALL, &lines) {
            let ends = &levels[regime as usize..][..2];
            table
                .row()
                .text(regime.name())
                .rationals([iota_c], digits)
                .rationals(ends, digits);
        }
        table
    }
}

impl Plot for Policy {
    fn about() -> About {
        About {
            title: "The policy with the most throughput",
            keys: &["beta", "points"],
            suffixes: &["", "_borders"],
            assumptions: &[
                "Over symmetric, fair policies. The borders follow from the corrected Eq. (5).",
            ],
        }
    }

    fn read(fields: &Fields, reading: &mut Reading) -> Result<Self> {
        let settings = NetworkSettings::of_fields(fields)?;
        reading.network(&settings)?;
        let beta = settings.rational(Parameter::Beta)?;
        reading.show(Parameter::Beta, &beta.clone().into());
        reading.settings.push(equation("*φ*", 1));
        let points = reading.points(fields, 201, 4..=1001, |points| {
            (points - 2) * (points - 3) / 2
        })?;
        Ok(Self { beta, points })
    }

    fn tables(&self, head: Head, digits: Digits) -> Result<Vec<Table>> {
        let (steps, inner) = (self.points - 1, self.points - 2);
        let axis = |name| {
            Axis::parse(&Setting::flag(
                "points",
                &format!("{name}=1/{steps}:{inner}/{steps}:{inner}"),
            ))
        };
        let sweep = Sweep::with_beta(self.beta.clone(), vec![axis("iota_c")?, axis("iota_f")?]);
        let grid = Table::collect(&*sweep.rows(digits, &head.parameters, true))?;
        Ok(vec![grid, self.borders(head, digits)])
    }

    fn sketch(&self, tables: &[Frame]) -> Result<Sketch> {
        figure::policy::sketch(&tables[0], &tables[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_point_lies_between_the_borders_of_its_own_regime() {
        for (beta, iota_c) in itertools::iproduct!(shares(21).skip(1), shares(41).skip(1)) {
            let levels = Policy {
                beta: beta.clone(),
                points: 0,
            }
            .levels(&iota_c);
            for iota_f in shares(41).filter(|iota_f| iota_c < *iota_f && *iota_f < 1) {
                let links = Links {
                    phi: 1.into(),
                    beta: beta.clone(),
                    iota_c: iota_c.clone(),
                    iota_f,
                };
                let index = Regime::of(&links).unwrap() as usize;
                assert!(
                    levels[index] <= links.iota_f && links.iota_f <= levels[index + 1],
                    "{links:?}"
                );
            }
        }
    }
}
