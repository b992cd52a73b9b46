//! The survey as tables that a person can read.

use itertools::Itertools;

use super::survey::{Efficiency, GameValue, PairSurvey, Survey};
use crate::model::Action;
use crate::output::block;

const LONGEST_FRACTION: usize = 8;

/// A short fraction as it is, and any other number rounded.
fn shown(figure: &GameValue) -> String {
    let fraction = figure.fraction.as_ref().map(ToString::to_string);
    let short = fraction.filter(|fraction| fraction.len() <= LONGEST_FRACTION);
    short.unwrap_or_else(|| figure.decimal.text.clone())
}

fn words(headings: &str) -> Vec<String> {
    headings.split(',').map(str::to_owned).collect()
}

impl Survey {
    pub fn text(&self) -> String {
        let mut game = self.first.terms_text();
        let mut dominance = self.first.dominance("");
        if let Some(second) = &self.second_pair {
            game = format!("1: {game}\n2: {}", second.terms_text());
            dominance = self.first.dominance(" of pair 1") + &second.dominance(" of pair 2");
        }
        let remarks: String = self
            .remarks
            .iter()
            .map(|remark| format!("Remark: {remark}.\n"))
            .collect();
        let blocks = [
            format!("{game}\n{remarks}"),
            self.extreme_table(),
            self.component_list(),
            dominance,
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
            "Extreme Nash equilibria: {} (decimals are rounded; --json has more)",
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
        let mut rows = vec![
            words("measured against,throughput,price of anarchy,price of stability"),
            row("the best of all profiles", &self.against_best_profile),
        ];
        let fair = self.against_fair_optimum.iter();
        rows.extend(fair.map(|against| row("the fair symmetric optimum, the paper's T*", against)));
        let best = shown(&self.throughput_best);
        let worst = shown(&self.throughput_worst);
        let heading = format!("Throughput over all equilibria: best {best}, worst {worst}");
        block(&heading, rows)
    }
}

impl PairSurvey {
    fn terms_text(&self) -> String {
        let mut terms = self
            .terms
            .iter()
            .map(|(name, value)| format!("{name} = {}", shown(value)));
        terms.join(", ")
    }

    fn dominance(&self, whose: &str) -> String {
        let line = |(action, strategy): (&&str, &[GameValue; 4])| {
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
            format!("Strictly dominated actions{whose}: none\n")
        } else {
            format!(
                "Strictly dominated actions{whose}\n{}",
                String::from_iter(self.dominated_by.iter().map(line))
            )
        }
    }
}
