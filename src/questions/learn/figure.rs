//! Both pairs' strategies and their throughput over time, with a column for each kind of price.

use itertools::Itertools;

use super::play::{Learning, Play, Pricing, State};
use crate::model::{Action, Strategy};
use crate::number::Decimal;
use crate::output::figure::axes::{Axes, Scale, padded};
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{GREY, INK};
use crate::output::figure::sketch::{Align, LINE, Pen, SMALL_TEXT, Sketch, Spot, TEXT};
use crate::output::figure::{Label, PageSetup};

pub const TITLE: &str = "Two pairs that learn";

const LEFT: f64 = 66.0;
/// Right of each panel, for the marks of the optimum.
const GAP: f64 = 32.0;
const PANEL_HEIGHT: f64 = 124.0;
const LEAST_PANEL_HEIGHT: f64 = 76.0;
/// With less, the kinds of price go one below the other.
const LEAST_PANEL_WIDTH: f64 = 100.0;
const ROW_GAP: f64 = 16.0;
const OPTIMUM: Pen = Pen::new(GREY, 1.2).dashed(&[5.0, 4.0]);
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

pub fn sketch(sheet: PageSetup, learning: &Learning, plays: &[(Pricing, &Play)]) -> Sketch {
    let states = plays.iter().flat_map(|(_, play)| &play.states);
    let best = plays[0].1.optimum.throughput.double.max(1e-280);
    let most = states.fold(best, |most, state| most.max(state.throughput.double));
    let probabilities =
        |pair| Scale::linear(padded([0.0, 1.0], 0.06), 3, &format!("*π* of pair {pair}"));
    let scales = [
        probabilities(1),
        probabilities(2),
        Scale::linear([0.0, 1.2 * most], 4, "throughput"),
    ];

    let height = sheet.shrunk(PANEL_HEIGHT).max(LEAST_PANEL_HEIGHT) * sheet.stretch;
    let rooms = scales
        .iter()
        .map(|scale| scale.room_beside(sheet, height) + 4.0);
    let left = rooms.fold(sheet.shrunk(LEFT), f64::max);
    let width_with = |columns: usize| (sheet.width - left) / columns as f64 - GAP;
    let is_roomy = width_with(plays.len()) >= LEAST_PANEL_WIDTH;
    let columns = if is_roomy { plays.len() } else { 1 };
    let width = width_with(columns);

    let mut sketch = Sketch::new(sheet, 0.0);
    for row in plays.chunks(columns) {
        let lines =
            |pricing| sheet.lines(&Label::plain(heading(learning, pricing)), TEXT, width + GAP);
        let tallest = row
            .iter()
            .map(|(pricing, _)| lines(*pricing).len())
            .fold(1, usize::max);
        let top = sketch.height + 13.0 + LINE * tallest as f64;
        for (column, &(pricing, play)) in row.iter().enumerate() {
            let left = left + (width + GAP) * column as f64;
            sketch.heading(&lines(pricing), (left + width / 2.0, top - 14.0), TEXT);
            let steps = Scale::linear([0.0, (play.states.len() - 1).max(1) as f64], 4, "step");
            let steps = steps.fitted_across(width);
            let [first, second, last] = [0, 1, 2].map(|panel| {
                let top = top + (height + ROW_GAP) * panel as f64;
                let y = scales[panel].fitted_upward(height);
                Axes {
                    top_left: (left, top),
                    bottom_right: (left + width, top + height),
                    x: if panel == 2 {
                        steps.clone()
                    } else {
                        steps.unlabelled()
                    },
                    y: if column == 0 { y } else { y.unlabelled() },
                }
            });
            probabilities_panel(&mut sketch, &first, play, |state| &state.p1);
            probabilities_panel(&mut sketch, &second, play, |state| &state.p2);
            throughput_panel(&mut sketch, &last, play);
            sketch.height = last.bottom_right.1 + steps.room_below(sheet, width) + 8.0;
        }
    }
    let keys = ACTIONS.iter().enumerate();
    let keys =
        keys.map(|(index, words)| (Swatch::Line(Pen::of_series(index)), (*words).to_owned()));
    sketch.legend(&keys.collect_vec());
    sketch.footnote(
        "Each pair's panel has its probability of each action. The strokes right of it, and *T*^{∗}, \
         are those of the optimal fair symmetric strategy. Play that silences one pair can deliver more.",
    );
    sketch
}

fn spots(axes: &Axes, play: &Play, value: impl Fn(&State) -> f64) -> Vec<Spot> {
    let steps = play.states.iter().enumerate();
    steps
        .map(|(step, state)| axes.at((step as f64, value(state))))
        .collect()
}

fn probabilities_panel(
    sketch: &mut Sketch,
    axes: &Axes,
    play: &Play,
    of_pair: fn(&State) -> &Strategy<Decimal>,
) {
    let best = play
        .optimum
        .p1
        .each_ref()
        .map(|probability| probability.double);
    axes.mesh(sketch);
    for index in 0..Action::ALL.len() {
        let spots = spots(axes, play, |state| of_pair(state)[index].double);
        let pen = Pen::of_series(index);
        sketch.curve(&[spots], pen);
        let (x, y) = axes.at((axes.x.ends[1], best[index]));
        // Equal probabilities sit side by side.
        let is_close = |other: &&f64| (axes.at((0.0, **other)).1 - y).abs() < 3.0;
        let earlier = best[..index].iter().filter(is_close).count();
        let left = x + 2.0 + 7.0 * earlier as f64;
        sketch.line([(left, y), (left + 6.0, y)], Pen::new(pen.colour, 2.4));
    }
    axes.frame(sketch);
}

fn throughput_panel(sketch: &mut Sketch, axes: &Axes, play: &Play) {
    axes.mesh(sketch);
    sketch.line(
        spots(axes, play, |state| state.throughput.double),
        Pen::new(INK, 1.8),
    );
    let (x, y) = axes.at((axes.x.ends[1], play.optimum.throughput.double));
    sketch.line([(axes.top_left.0, y), (x, y)], OPTIMUM);
    sketch.text("*T*^{∗}", (x + 3.0, y), SMALL_TEXT, Align::Left);
    axes.frame(sketch);
}
