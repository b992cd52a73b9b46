//! Both pairs' strategies and their throughput over time, with a column for each kind of price.

use itertools::Itertools;

use super::play::{Learning, Play, Pricing};
use crate::model::Action;
use crate::output::figure::axes::{Axes, ROOM_BELOW, Scale, padded};
use crate::output::figure::legend::{Marker, Swatch};
use crate::output::figure::palette::{GREY, INK, LINES};
use crate::output::figure::sketch::{Align, Pen, SMALL_TEXT, Sketch, TEXT, WIDTH};

pub const TITLE: &str = "Two pairs that learn";

const LEFT: f64 = 66.0;
/// Right of each panel, for the marks of the optimum.
const GAP: f64 = 34.0;
const PANEL_HEIGHT: f64 = 124.0;
const ROW_STEP: f64 = 140.0;
const OPTIMUM: Pen = Pen::new(GREY, 1.2).dashed(5.0, 4.0);
const ACTIONS: [&str; 4] = ["wait", "only A sends", "only B sends", "full duplex"];

fn heading(learning: &Learning, pricing: Pricing) -> &'static str {
    match pricing {
        Pricing::Flat if learning.c_hd.is_none() && learning.c_fd.is_none() => {
            "the paper's flat price"
        }
        Pricing::Flat => "a flat price",
        Pricing::Usage => "a price that rises with use",
    }
}

pub fn sketch(learning: &Learning, plays: &[(Pricing, &Play)]) -> Sketch {
    let best = &plays[0].1.optimum;
    let best_strategy = best.p1.each_ref().map(|chance| chance.double);
    let width = (WIDTH - LEFT) / plays.len() as f64 - GAP;
    let mut sketch = Sketch::new(28.0 + 2.0 * ROW_STEP + PANEL_HEIGHT + ROOM_BELOW + 8.0);
    let throughputs = plays
        .iter()
        .map(|(_, play)| {
            play.states
                .iter()
                .map(|state| state.throughput.double)
                .collect_vec()
        })
        .collect_vec();
    let most = throughputs
        .iter()
        .flatten()
        .fold(best.throughput.double.max(1e-280), |most, &value| {
            most.max(value)
        });
    for (column, (&(pricing, play), throughput)) in plays.iter().zip(&throughputs).enumerate() {
        let left = LEFT + (width + GAP) * column as f64;
        let steps = Scale::linear([0.0, (throughput.len() - 1).max(1) as f64], 4, "step");
        let panel = |row: u8, y: Scale| {
            let top = 28.0 + ROW_STEP * f64::from(row);
            Axes {
                top_left: (left, top),
                bottom_right: (left + width, top + PANEL_HEIGHT),
                x: if row == 2 {
                    steps.clone()
                } else {
                    steps.unlabelled()
                },
                y: if column == 0 { y } else { y.unlabelled() },
            }
        };
        let spots = |axes: &Axes, values: &[f64]| {
            values
                .iter()
                .enumerate()
                .map(|(step, &value)| axes.at((step as f64, value)))
                .collect_vec()
        };
        sketch.text(
            heading(learning, pricing),
            (left + width / 2.0, 14.0),
            TEXT,
            Align::Centre,
        );
        for pair in [1, 2] {
            let axes = panel(
                pair - 1,
                Scale::linear(
                    padded([0.0, 1.0], 0.06),
                    3,
                    &format!("pair {pair}'s chances"),
                ),
            );
            axes.mesh(&mut sketch);
            for index in 0..Action::ALL.len() {
                let strategies = play
                    .states
                    .iter()
                    .map(|state| if pair == 1 { &state.p1 } else { &state.p2 });
                let chances = strategies
                    .map(|strategy| strategy[index].double)
                    .collect_vec();
                sketch.curve(
                    &[spots(&axes, &chances)],
                    Swatch::series(index),
                    (index + 1) as f64 / 5.0,
                );
                let (x, y) = axes.at((axes.x.ends[1], best_strategy[index]));
                // Equal chances sit side by side.
                let earlier = best_strategy[..index]
                    .iter()
                    .filter(|other| (*other - best_strategy[index]).abs() < 0.07)
                    .count();
                sketch.marker(
                    Marker::number(index),
                    (x + 8.0 + 9.0 * earlier as f64, y),
                    3.0,
                    LINES[index],
                );
            }
            axes.frame(&mut sketch);
        }
        let axes = panel(2, Scale::linear([0.0, 1.2 * most], 4, "throughput"));
        axes.mesh(&mut sketch);
        sketch.line(spots(&axes, throughput), Pen::new(INK, 1.8));
        let (x, y) = axes.at((axes.x.ends[1], best.throughput.double));
        sketch.line([(left, y), (x, y)], OPTIMUM);
        sketch.text("best", (x + 3.0, y), SMALL_TEXT, Align::Left);
        axes.frame(&mut sketch);
    }
    sketch.legend(
        &ACTIONS
            .iter()
            .enumerate()
            .map(|(index, words)| (Swatch::series(index), (*words).to_owned()))
            .collect_vec(),
    );
    sketch.footnote(
        "The marks right of each panel and the dashed line are the best fair policy. Play that \
         silences one pair can deliver more than it does.",
    );
    sketch
}
