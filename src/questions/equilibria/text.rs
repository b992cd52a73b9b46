//! The survey as tables that a person can read.

use itertools::Itertools;
use rug::Rational;

use super::survey::{Efficiency, Ratio, Survey};
use crate::model::Action;
use crate::number::{Decimal, Digits, parse_rational};
use crate::output::block;

const LONGEST_FRACTION: usize = 8;
const MOST_DIGITS: u32 = 5;

/// A short fraction as it is, and a long one rounded. A rounded one keeps its trailing zeros.
fn shown(Ratio { value, finer }: &Ratio) -> String {
    let rounded = |value: &Option<Rational>, digits| {
        Decimal::of_ratio(value.as_ref(), Digits::fixed(digits)).text
    };
    let Some(finer) = finer else {
        let fraction = value.as_ref().map(ToString::to_string);
        let short = fraction.filter(|fraction| fraction.len() <= LONGEST_FRACTION);
        return short.unwrap_or_else(|| rounded(value, MOST_DIGITS));
    };
    // The two are compared as numbers, since an exact one has dropped its zeros.
    let texts = (1..=MOST_DIGITS)
        .rev()
        .map(|digits| [value, finer].map(|each| rounded(each, digits)));
    let mut agreed =
        texts.filter(|[own, finer]| parse_rational(own).ok() == parse_rational(finer).ok());
    agreed
        .next()
        .map_or_else(|| "?".to_owned(), |[_, finer]| finer)
}

fn words(headings: &str) -> Vec<String> {
    headings.split(',').map(str::to_owned).collect()
}

impl Survey {
    pub fn text(&self) -> String {
        let game = self
            .game
            .iter()
            .map(|(name, value)| format!("{name} = {}", shown(value)))
            .join(", ");
        let remarks: String = self
            .remarks
            .iter()
            .map(|remark| format!("Remark: {remark}.\n"))
            .collect();
        let blocks = [
            format!("{game}\n{remarks}"),
            self.extreme_table(),
            self.component_list(),
            self.dominance(),
            self.efficiency(),
        ];
        blocks.join("\n")
    }

    fn extreme_table(&self) -> String {
        let mut rows = vec![words(
            "#,1: w,t_A,t_B,t_fd,| 2: w,t_A,t_B,t_fd,| U1,U2,throughput",
        )];
        for (index, row) in self.extreme.iter().enumerate() {
            let mut cells = vec![index.to_string()];
            for (group, bar) in [(&row.p1[..], ""), (&row.p2, "| "), (&row.utilities, "| ")] {
                cells.push(format!("{bar}{}", shown(&group[0])));
                cells.extend(group[1..].iter().map(shown));
            }
            cells.push(shown(&row.throughput));
            cells.extend(
                (!row.family_ends.is_empty())
                    .then(|| format!("<- Theorem 1: {}", row.family_ends.join(", "))),
            );
            rows.push(cells);
        }
        let heading = format!(
            "Extreme Nash equilibria: {} (decimals are rounded; --json is exact)",
            self.extreme.len()
        );
        block(&heading, rows)
    }

    fn component_list(&self) -> String {
        let line = |pieces: &Vec<Vec<usize>>| {
            format!(
                "  {}\n",
                pieces
                    .iter()
                    .map(|piece| format!("{{{}}}", piece.iter().join(", ")))
                    .join(" ")
            )
        };
        let lines: String = self.components.iter().map(line).collect();
        format!(
            "Connected components: {}, each as its convex pieces\n{lines}",
            self.components.len()
        )
    }

    fn dominance(&self) -> String {
        let line = |(action, strategy): (&&str, &[Ratio; 4])| {
            let parts = Action::ALL
                .iter()
                .zip(strategy)
                .filter_map(|(action, probability)| match shown(probability).as_str() {
                    "0" => None,
                    "1" => Some(action.name().to_owned()),
                    probability => Some(format!("{probability} {}", action.name())),
                });
            format!("  {action}, by {}\n", parts.collect_vec().join(" + "))
        };
        if self.dominated_by.is_empty() {
            "Strictly dominated actions: none\n".to_owned()
        } else {
            format!(
                "Strictly dominated actions\n{}",
                String::from_iter(self.dominated_by.iter().map(line))
            )
        }
    }

    fn efficiency(&self) -> String {
        let row = |name: &str, against: &Efficiency| {
            let ratios = [
                &against.optimum,
                &against.price_of_anarchy,
                &against.price_of_stability,
            ];
            [name.to_owned()]
                .into_iter()
                .chain(ratios.map(shown))
                .collect()
        };
        let rows = [
            words("measured against,throughput,price of anarchy,price of stability"),
            row("the best of all profiles", &self.against_best_profile),
            row(
                "the fair symmetric optimum, the paper's T*",
                &self.against_fair_optimum,
            ),
        ];
        let best = shown(&self.throughput_best);
        let worst = shown(&self.throughput_worst);
        let heading = format!("Throughput over all equilibria: best {best}, worst {worst}");
        block(&heading, rows)
    }
}
