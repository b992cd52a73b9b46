//! A map of a layout, to scale. A link's colour is its pair's throughput, and the sign on it is
//! its strategy: a pie while there is room, and else a marker for what the pair does most.

use itertools::Itertools;

use super::solver::{Layout, LayoutSolution};
use crate::model::{Regime, Strategy};
use crate::number::nearest_double;
use crate::output::figure::PageSetup;
use crate::output::figure::axes::{Axes, Scale};
use crate::output::figure::heat::Fit;
use crate::output::figure::label::Label;
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{self, Colour, INK, WHITE};
use crate::output::figure::series::Marker;
use crate::output::figure::sketch::{Align, Pen, SMALL_TEXT, Sketch, Spot};

const MAX_PIES: usize = 40;
const MAX_NAMES: usize = 12;
const MAX_NAME_CHARACTERS: usize = 20;
const HEIGHTS: [f64; 2] = [220.0, 440.0];
const MARKERS: [(usize, &str); 3] = [
    (2, "mostly waits"),
    (0, "mostly half duplex"),
    (1, "mostly full duplex"),
];

struct DrawnPair {
    /// The user's text.
    pub name: String,
    /// A, then B.
    pub ends: [Spot; 2],
    pub strategy: Strategy<f64>,
    pub throughput: f64,
}

fn slices() -> [(Colour, &'static str); 4] {
    let of = palette::of_regime;
    [
        (WHITE, "wait"),
        (of(Regime::WaitHd), "only A sends"),
        (of(Regime::Hd), "only B sends"),
        (of(Regime::Fd), "full duplex"),
    ]
}

fn drawn_pairs(layout: &Layout, solution: &LayoutSolution) -> Vec<DrawnPair> {
    let pairs = layout.pairs.iter().zip(&solution.pairs);
    let drawn = pairs.map(|(pair, solved)| DrawnPair {
        name: pair.name.clone(),
        ends: pair
            .placement
            .0
            .each_ref()
            .map(|[x, y, _]| (nearest_double(x), nearest_double(y))),
        strategy: solved
            .strategy
            .each_ref()
            .map(|probability| probability.double),
        throughput: solved.throughput.double,
    });
    drawn.collect()
}

pub fn sketch(sheet: PageSetup, layout: &Layout, solution: &LayoutSolution) -> Sketch {
    let pairs = &drawn_pairs(layout, solution);
    let mut sketch = Sketch::new(sheet, 0.0);
    let fit = Fit::of(pairs.iter().map(|pair| pair.throughput));
    // The bar is drawn twice: first on scrap, to learn how much room it leaves.
    let bar = |sketch: &mut Sketch, bottom| {
        let right = sheet.width - sheet.shrunk(16.0);
        fit.colour_bar(sketch, right, [12.0, bottom], "throughput of a pair")
    };
    let least_bottom = 12.0 + heights(sheet)[0];
    let right = bar(&mut Sketch::new(sheet, 0.0), least_bottom) - sheet.shrunk(18.0);
    let axes = axes(sheet, pairs, right);
    bar(&mut sketch, axes.bottom_right.1);
    sketch.height = axes.bottom_right.1 + axes.x.room_below(sheet, axes.size().0) + 8.0;
    axes.mesh(&mut sketch);

    let size = (40.0 / (pairs.len() as f64).sqrt().max(1.0)).min(14.0);
    let size = sheet.shrunk(size).max(0.6 * size);
    let is_crowded = pairs.len() > MAX_PIES;
    for pair in pairs {
        let [a, b] = pair.ends.map(|end| axes.at(end));
        let colour = fit.colour(pair.throughput).unwrap_or(INK);
        let middle = ((a.0 + b.0) / 2.0, (a.1 + b.1) / 2.0);
        let width = (size / 3.0).max(0.9);
        if is_crowded {
            let [wait, from_a, from_b, full] = pair.strategy;
            let most = [wait, from_a + from_b, full]
                .iter()
                .position_max_by(|a, b| a.total_cmp(b))
                .expect("there are three markers");
            let outline =
                Marker::number(MARKERS[most].0).outline(middle, (1.3 * size).clamp(2.4, 4.5));
            sketch.line([a, b], Pen::new(palette::GREY, 0.7));
            sketch.area(outline.clone(), colour);
            sketch.line(outline, Pen::new(INK, 0.3));
            continue;
        }
        sketch.line([a, b], Pen::new(INK, width + 1.0));
        sketch.line([a, b], Pen::new(colour, width));
        sketch.marker(Marker::RING.filled(), a, size / 3.5, INK);
        sketch.marker(Marker::RING, b, size / 3.5, INK);
        // On a short link the pie would hide the nodes, so it moves aside.
        let is_short = libm::hypot(a.0 - b.0, a.1 - b.1) < 3.2 * size;
        let centre = if is_short {
            (a.0.max(b.0) + 1.6 * size, middle.1)
        } else {
            middle
        };
        pie(&mut sketch, centre, size, &pair.strategy);
    }
    if pairs.len() <= MAX_NAMES {
        names(&mut sketch, &axes, pairs);
    }
    axes.frame(&mut sketch);

    let nodes = [(Marker::RING.filled(), "node A"), (Marker::RING, "node B")]
        .map(|(marker, words)| (Swatch::Marker(marker, INK), words));
    let keys = if is_crowded {
        MARKERS
            .map(|(index, words)| {
                (
                    Swatch::Marker(Marker::number(index).filled(), palette::GREY),
                    words,
                )
            })
            .to_vec()
    } else {
        slices()
            .map(|(colour, words)| (Swatch::Area(colour), words))
            .into_iter()
            .chain(nodes)
            .collect()
    };
    sketch.legend(
        &keys
            .into_iter()
            .map(|(key, words)| (key, words.to_owned()))
            .collect_vec(),
    );
    sketch.footnote(
        "Each pair's strategy is the proportionally fair one: together they maximise the product of \
         all flows.",
    );
    if !layout.pairs.iter().all(|pair| pair.placement.is_flat()) {
        sketch.footnote("The map is seen from above. The heights count in every distance.");
    }
    sketch
}

/// With one scale for both directions.
fn axes(sheet: PageSetup, pairs: &[DrawnPair], right: f64) -> Axes {
    // Long coordinates need more room on the left, which shows only once there are ticks.
    let least_left = sheet.shrunk(84.0);
    let first = axes_between(sheet, pairs, least_left, right);
    let needed = first.y.room_beside(sheet, first.size().1) + sheet.shrunk(14.0);
    axes_between(sheet, pairs, needed.max(least_left), right)
}

/// The least and the greatest height of the frame. The colour bar's title needs the least.
fn heights(sheet: PageSetup) -> [f64; 2] {
    HEIGHTS.map(|height| sheet.shrunk(height).max(150.0) * sheet.stretch)
}

fn axes_between(sheet: PageSetup, pairs: &[DrawnPair], left: f64, right: f64) -> Axes {
    let span = |coordinate: fn(&Spot) -> f64| {
        let (least, most) = pairs
            .iter()
            .flat_map(|pair| &pair.ends)
            .map(coordinate)
            .minmax()
            .into_option()
            .expect("a layout has a pair");
        ((least + most) / 2.0, most - least)
    };
    let (x, across) = span(|spot| spot.0);
    let (y, up) = span(|spot| spot.1);

    let margin = if pairs.len() <= MAX_PIES { 48.0 } else { 10.0 };
    let right = right.max(left + 30.0);
    let [least_height, most_height] = heights(sheet);
    let margin = f64::min(margin, (right - left) / 7.0).min(most_height / 4.0);
    let per_point = (across / (right - left - 2.0 * margin))
        .max(up / (most_height - 2.0 * margin))
        .max(1e-290);
    let height = (up / per_point + 2.0 * margin).max(least_height);
    let scale = |centre: f64, points: f64, title| {
        Scale::linear(
            [-0.5, 0.5].map(|side| centre + side * points * per_point),
            ((points / 60.0) as u8).max(4),
            title,
        )
    };
    Axes {
        top_left: (left, 12.0),
        bottom_right: (right, 12.0 + height),
        x: scale(x, right - left, "*x*"),
        y: scale(y, height, "*y*"),
    }
}

fn pie(sketch: &mut Sketch, (x, y): Spot, radius: f64, shares: &Strategy<f64>) {
    const STEPS: u8 = 32;
    let rim = |from: f64, share: f64| {
        (0..=STEPS).map(move |step| {
            let angle = std::f64::consts::TAU * (from + share * f64::from(step) / f64::from(STEPS));
            (x + radius * libm::sin(angle), y - radius * libm::cos(angle))
        })
    };
    let mut from = 0.0;
    for (&share, (colour, _)) in shares
        .iter()
        .zip(slices())
        .filter(|(share, _)| **share > 0.0)
    {
        sketch.area(rim(from, share).chain([(x, y)]), colour);
        from += share;
    }
    sketch.line(rim(0.0, 1.0), Pen::new(INK, 0.8));
}

/// Each above its pair, or below it, or in a further row if those places are taken.
fn names(sketch: &mut Sketch, axes: &Axes, pairs: &[DrawnPair]) {
    const LINE: f64 = SMALL_TEXT + 3.0;
    let mut taken: Vec<(Spot, f64)> = Vec::new();
    for pair in pairs {
        let is_long = pair.name.chars().count() > MAX_NAME_CHARACTERS;
        let label = Label::plain(
            &pair
                .name
                .chars()
                .take(MAX_NAME_CHARACTERS)
                .chain(is_long.then_some('…'))
                .collect::<String>(),
        );
        let [a, b] = pair.ends.map(|end| axes.at(end));
        let half = sketch.sheet.width_of(&label, SMALL_TEXT) / 2.0 + 2.0;
        let x = ((a.0 + b.0) / 2.0)
            .max(axes.top_left.0 + half)
            .min(axes.bottom_right.0 - half);
        let clearance = if (a.1 - b.1).abs() < 2.0 * LINE {
            LINE + 9.0
        } else {
            LINE
        };
        let mut rows = (0..).flat_map(|row| {
            [
                a.1.min(b.1) - clearance - LINE * f64::from(row),
                a.1.max(b.1) + clearance + LINE * f64::from(row),
            ]
        });
        let is_free = |y: &f64| {
            *y > LINE
                && taken.iter().all(|(other, width)| {
                    (other.0 - x).abs() > width + half || (other.1 - y).abs() >= LINE
                })
        };
        let spot = (x, rows.find(is_free).expect("the rows never run out"));
        taken.push((spot, half));
        sketch.label(label, spot, SMALL_TEXT, Align::Centre, INK);
    }
}
