//! Thin reference lines, each with its label where that covers no data.

use itertools::iproduct;

use crate::output::figure::axes::Axes;
use crate::output::figure::palette::INK;
use crate::output::figure::room::Room;
use crate::output::figure::sketch::{Pen, Spot};
use crate::output::figure::{Label, Sketch};
use crate::questions::sweep::marks::Mark;

const PEN: Pen = Pen::new(INK, 0.8).dashed(&[3.0, 2.5]);
/// Between a line and its label.
const GAP: f64 = 2.0;
/// How many places along a line are tried for its label.
const PLACES: u32 = 20;

/// `position` places a mark on its scale.
pub fn draw_marks(
    sketch: &mut Sketch,
    axes: &Axes,
    marks: &[Mark],
    position: impl Fn(&Mark) -> Option<f64>,
) {
    let mut labelled = Vec::new();
    for mark in marks {
        let scale = if mark.is_upright { &axes.x } else { &axes.y };
        let is_inside = |position: &f64| (0.0..=1.0).contains(&scale.share(*position));
        let Some(position) = position(mark).filter(is_inside) else {
            let note = format!(
                "the mark `{}`, at {}, is outside the frame",
                mark.formula, mark.value
            );
            sketch.notes.push(note);
            continue;
        };
        let ends = if mark.is_upright {
            [1, 0].map(|end| axes.at((position, axes.y.ends[end])))
        } else {
            [1, 0].map(|end| axes.at((axes.x.ends[end], position)))
        };
        sketch.line(ends, PEN);
        labelled.extend(
            mark.label
                .as_ref()
                .map(|label| (Label::markup(label), ends)),
        );
    }
    for (label, ends) in labelled {
        let spot = label_spot(sketch, axes, ends, sketch.half_box(&label));
        sketch.boxed_label(&label, spot);
    }
}

/// The first free place beside the line, from its top or its right end, or else the very first.
fn label_spot(sketch: &Sketch, axes: &Axes, [from, to]: [Spot; 2], half: Spot) -> Spot {
    let room = Room::within([axes.top_left, axes.bottom_right], sketch);
    let aside = if from.0 == to.0 {
        (half.0 + GAP, 0.0)
    } else {
        (0.0, -half.1 - GAP)
    };
    let places = iproduct!(0..=PLACES, [1.0, -1.0]).map(|(place, side)| {
        let share = f64::from(place) / f64::from(PLACES);
        let x = from.0 + share * (to.0 - from.0) + side * aside.0;
        let y = from.1 + share * (to.1 - from.1) + side * aside.1;
        axes.moved_inside((x, y), half)
    });
    let best = places.min_by_key(|spot| !room.is_free(*spot, half));
    best.expect("there are places")
}
