//! Fig. 2: the values of π_fd that are an equilibrium at each price.

use crate::number::Decimal;
use crate::output::figure::PageSetup;
use crate::output::figure::axes::{Axes, Scale, ticks};
use crate::output::figure::label::{Label, equation};
use crate::output::figure::legend::Swatch;
use crate::output::figure::palette::{BLUE, GREY, SHADE, VERMILION};
use crate::output::figure::sketch::{Align, Pen, SMALL_TEXT, Sketch, TEXT};
use crate::output::table::Table;

const C1: Pen = Pen::new(VERMILION, 2.4);
const C2: Pen = Pen::new(BLUE, 2.4).dashed(&[8.0, 4.0]);
const MARKS: [&str; 3] = [
    "*φι*_{c}*ι*_{f}",
    "*φ*(*ι*_{c}\u{a0}+\u{a0}*ι*_{f})/2",
    "*φ*",
];
/// Of the price range, on each side.
const PADDING: f64 = 0.09;

/// `prices` are the three marked ones, rounded for display.
///
/// The x axis counts shares of the price range, which doubles resolve even if the prices crowd.
pub fn sketch(sheet: PageSetup, table: &Table, prices: &[Decimal; 3]) -> Sketch {
    let c_hd = table.doubles("c_hd");
    let corner = table.doubles("corner_share")[0];
    let curve = |values: Vec<f64>| {
        let steps = (values.len() - 1) as f64;
        values
            .into_iter()
            .enumerate()
            .map(|(row, value)| (row as f64 / steps, value))
            .collect::<Vec<_>>()
    };
    let mut lower = curve(table.doubles("pi_fd_min"));
    let upper = curve(table.doubles("pi_fd_max"));
    lower.retain(|&(share, _)| share < corner || share == 0.0);
    lower.push((corner, 0.0));

    let least = c_hd[0];
    let width = c_hd[c_hd.len() - 1] - c_hd[0];
    let price_ticks = ticks(
        [
            (least - PADDING * width).max(0.0),
            least + (1.0 + PADDING) * width,
        ],
        8,
    );
    let x_ticks: Vec<_> = price_ticks
        .into_iter()
        .map(|(price, label)| ((price - least) / width, label))
        .collect();
    let scales = [
        Scale {
            ends: [-PADDING, 1.0 + PADDING],
            ticks: x_ticks,
            title: "half-duplex price *c*_{hd}".to_owned(),
        },
        Scale::linear([0.0, 1.05], 6, "full-duplex probability *π*_{fd}"),
    ];
    // The marked prices go above the frame.
    let mut sketch = Sketch::new(sheet, 60.0);
    let sides = [sheet.shrunk(70.0), sheet.width - sheet.shrunk(20.0)];
    let axes = sketch.panel(scales, sides, sheet.tall(333.0));
    axes.mesh(&mut sketch);
    sketch.area(axes.path(lower.iter().chain(upper.iter().rev())), SHADE);
    mark_prices(&mut sketch, &axes, [0.0, corner, 1.0], prices);
    sketch.line(axes.path(&lower), C1);
    sketch.line(axes.path(&upper), C2);
    let on_c1 = axes.at((0.7 * corner, 0.3));
    let on_c2 = axes.at((0.56, 0.44));
    // Where C1 is too steep to leave room beside it, its name goes left of the first mark.
    let first_mark = axes.at((0.0, 0.0)).0;
    let c1_x = if on_c1.0 - first_mark > 40.0 {
        on_c1.0 - 12.0
    } else {
        first_mark - 8.0
    };
    sketch.coloured_text(
        "*C*_{1}",
        (c1_x, on_c1.1 + 4.0),
        TEXT + 3.0,
        Align::Right,
        C1.colour,
    );
    sketch.coloured_text(
        "*C*_{2}",
        (on_c2.0 + 10.0, on_c2.1 - 12.0),
        TEXT + 3.0,
        Align::Left,
        C2.colour,
    );
    axes.frame(&mut sketch);
    sketch.legend(&[
        (Swatch::Area(SHADE), "mixed equilibria".to_owned()),
        (Swatch::Line(C1), "*C*_{1}: *π*_{w} = 0".to_owned()),
        (Swatch::Line(C2), "*C*_{2}: *π*_{hd} = 0".to_owned()),
    ]);
    sketch
}

/// Each price has a row of its own, since it may need many digits to differ from the next.
fn mark_prices(sketch: &mut Sketch, axes: &Axes, shares: [f64; 3], prices: &[Decimal; 3]) {
    let size = SMALL_TEXT + 1.0;
    for (index, (share, price)) in shares.into_iter().zip(prices).enumerate() {
        let (x, bottom) = axes.at((share, 0.0));
        let words = equation(MARKS[index], price);
        let half = sketch.sheet.width_of(&Label::markup(&words), size) / 2.0;
        let y = axes.top_left.1 - (54.0 - 20.0 * index as f64);
        let centre = if index == 1 {
            x.max(axes.at((0.0, 0.0)).0 + half + 4.0)
        } else {
            x.max(half + 4.0)
        };
        let centre = centre.min(sketch.sheet.width - half - 4.0);
        sketch.line(
            [(x, bottom), (x, y + 10.0)],
            Pen::new(GREY, 1.0).dashed(&[2.0, 3.0]),
        );
        sketch.text(&words, (centre, y), size, Align::Centre);
    }
}
