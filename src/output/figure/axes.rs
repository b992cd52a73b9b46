//! A chart's frame, mesh and ticks, drawn by plotters.
//!
//! The data do not go through plotters' series, which pin a point outside the frame to its edge
//! and would bend a curve that leaves it. Nor do the ticks come from its ranges, which can hang
//! on a narrow one and call the machine's own `pow`.

use std::ops::Range;

use itertools::Itertools;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::prelude::{ChartBuilder, Color, IntoDrawingArea, IntoFont, RGBColor, ShapeStyle};

use super::PageSetup;
use super::backend::{Recorder, units};
use super::label::Label;
use super::palette::{Colour, GRID, INK};
use super::sketch::{Align, LINE, Pen, SMALL_TEXT, Sketch, Spot, TEXT, rectangle};

const TICK: f64 = 3.5;
/// Below the frame, for the ticks' labels and the title.
const ROOM_BELOW: f64 = 43.0;
/// Between the labels of two ticks.
const LEAST_GAP: f64 = 9.0;

/// A position and its label.
pub type Tick = (f64, String);

/// One direction of a chart. A position is a value, or its decimal logarithm.
#[derive(Clone)]
pub struct Scale {
    /// The positions at the left and right, or at the bottom and top.
    pub ends: [f64; 2],
    pub ticks: Vec<Tick>,
    /// In markup.
    pub title: String,
}

impl Scale {
    /// With round ticks, no closer than the range over `most`.
    pub fn linear(ends: [f64; 2], most: u8, title: &str) -> Self {
        Self {
            ends,
            ticks: ticks(ends, most),
            title: title.to_owned(),
        }
    }

    pub fn logarithmic(ends @ [from, to]: [f64; 2], title: &str) -> Self {
        let multiples: &[u8] = match to - from {
            ..1.6 => &[1, 2, 3, 5],
            ..3.1 => &[1, 3],
            _ => &[1],
        };
        let stride = ((to - from) / 8.0).ceil().max(1.0) as i32;
        let powers = (from.floor() as i32..=to.ceil() as i32).filter(|power| power % stride == 0);
        let round = powers
            .cartesian_product(multiples)
            .map(|(power, multiple)| tick(i64::from(*multiple), power));
        let values = if to - from < 0.7 {
            ticks(ends.map(libm::exp10), 6)
        } else {
            round.collect()
        };
        let ticks = values
            .into_iter()
            .map(|(value, label)| (libm::log10(value), label))
            .filter(|(position, _)| (from - 1e-9..=to + 1e-9).contains(position));
        Self {
            ends,
            ticks: ticks.collect(),
            title: title.to_owned(),
        }
    }

    pub fn decibels(ends: [f64; 2], title: &str) -> Self {
        let ticks = ticks(ends.map(|end| 10.0 * end), 8)
            .into_iter()
            .map(|(level, label)| (level / 10.0, label));
        Self {
            ends,
            ticks: ticks.collect(),
            title: in_decibels(title),
        }
    }

    /// For a panel whose neighbour already says what the axis is.
    pub fn unlabelled(&self) -> Self {
        Self {
            ends: self.ends,
            ticks: self
                .ticks
                .iter()
                .map(|(position, _)| (*position, String::new()))
                .collect(),
            title: String::new(),
        }
    }

    pub fn share(&self, position: f64) -> f64 {
        (position - self.ends[0]) / (self.ends[1] - self.ends[0])
    }

    fn widest_label(&self) -> f64 {
        let labels = self.ticks.iter().map(|(_, label)| Label::markup(label));
        labels
            .map(|label| label.width(SMALL_TEXT))
            .fold(0.0, f64::max)
    }

    /// The title, broken to fit an axis of this length.
    fn title_lines(&self, sheet: PageSetup, length: f64) -> Vec<Label> {
        sheet.lines(&Label::markup(&self.title), TEXT, length + LINE)
    }

    /// What the labels and the title of an upright axis of this length take.
    pub fn room_beside(&self, sheet: PageSetup, length: f64) -> f64 {
        let title = match self.title_lines(sheet, length).len() {
            0 => 1.0,
            lines => 9.0 + LINE * lines as f64,
        };
        self.widest_label() + 2.0 * TICK + title
    }

    /// The same for a level axis.
    pub fn room_below(&self, sheet: PageSetup, length: f64) -> f64 {
        ROOM_BELOW + LINE * self.title_lines(sheet, length).len().saturating_sub(1) as f64
    }

    /// With every second tick, or fewer still, until labels of this size stand clear of each
    /// other. The tick at 0 is kept, and otherwise those with the shortest labels, as the roundest.
    fn thinned(&self, length: f64, label_size: f64) -> Self {
        let has_room = |ticks: &Vec<Tick>| {
            let places = ticks
                .iter()
                .map(|(position, _)| self.share(*position) * length);
            places
                .tuple_windows()
                .all(|(a, b)| (b - a).abs() >= label_size + LEAST_GAP)
        };
        let with_stride = |stride: usize| {
            let from = |first| {
                self.ticks
                    .iter()
                    .skip(first)
                    .step_by(stride)
                    .cloned()
                    .collect_vec()
            };
            let roundness = |ticks: &Vec<Tick>| {
                let lengths = ticks.iter().map(|(_, label)| label.len());
                (
                    ticks.len() < 2,
                    ticks.iter().all(|(_, label)| label != "0"),
                    100 * lengths.sum::<usize>() / ticks.len().max(1),
                )
            };
            (0..stride).map(from).filter(has_room).min_by_key(roundness)
        };
        Self {
            ticks: (1..=self.ticks.len())
                .find_map(with_stride)
                .unwrap_or_default(),
            ..self.clone()
        }
    }

    /// With the ticks that fit a level axis of this length.
    pub fn fitted_across(&self, length: f64) -> Self {
        self.thinned(length, self.widest_label())
    }

    pub fn fitted_upward(&self, length: f64) -> Self {
        self.thinned(length, SMALL_TEXT)
    }
}

impl Sketch {
    /// Starts a chart below what is drawn so far. Its frame lies between `left` and `right`, and
    /// moves in where its labels need the room.
    pub fn panel(&mut self, [x, y]: [Scale; 2], [left, right]: [f64; 2], height: f64) -> Axes {
        let left = left.max(y.fitted_upward(height).room_beside(self.sheet, height) + 4.0);
        let right = right.min(self.sheet.width - x.widest_label() / 2.0 - 2.0);
        // However long the labels are, something is left of the frame.
        let left = left.min(right - LINE);
        let top = self.height + 12.0;
        let below = if self.sheet.is_sized { 3.0 } else { 8.0 };
        self.height = top + height + x.room_below(self.sheet, right - left) + below;
        Axes {
            top_left: (left, top),
            bottom_right: (right, top + height),
            x,
            y,
        }
    }
}

impl Ranged for Scale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*position) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks
            .iter()
            .map(|(position, _)| *position)
            .take(hint.max_num_points())
            .collect()
    }

    fn range(&self) -> Range<f64> {
        self.ends[0]..self.ends[1]
    }
}

impl ValueFormatter<f64> for Scale {
    fn format_ext(&self, position: &f64) -> String {
        self.ticks
            .iter()
            .find(|(tick, _)| tick == position)
            .map(|(_, label)| label.clone())
            .expect("plotters labels only the ticks that it was given")
    }
}

pub struct Axes {
    pub top_left: Spot,
    pub bottom_right: Spot,
    pub x: Scale,
    pub y: Scale,
}

/// The mesh goes under the data, and the frame over them.
#[derive(PartialEq)]
enum Layer {
    Mesh,
    Frame,
}

impl Axes {
    pub fn path<'a>(&self, points: impl IntoIterator<Item = &'a Spot>) -> Vec<Spot> {
        points.into_iter().map(|&point| self.at(point)).collect()
    }

    pub fn at(&self, (x, y): Spot) -> Spot {
        let (left, top) = self.top_left;
        let (right, bottom) = self.bottom_right;
        (
            left + self.x.share(x) * (right - left),
            bottom + self.y.share(y) * (top - bottom),
        )
    }

    /// The nearest centre at which a box of twice this size leaves the frame's line whole.
    pub fn moved_inside(&self, (x, y): Spot, half: Spot) -> Spot {
        const MARGIN: f64 = 1.5;
        let ((left, top), (right, bottom)) = (self.top_left, self.bottom_right);
        (
            x.min(right - half.0 - MARGIN).max(left + half.0 + MARGIN),
            y.min(bottom - half.1 - MARGIN).max(top + half.1 + MARGIN),
        )
    }

    pub fn mesh(&self, sketch: &mut Sketch) {
        self.chart(sketch, Layer::Mesh);
    }

    pub fn frame(&self, sketch: &mut Sketch) {
        self.chart(sketch, Layer::Frame);
        self.titles(sketch);
        sketch.frames.push([self.top_left, self.bottom_right]);
        // plotters rules only the sides that have labels.
        let corners = rectangle(self.top_left, self.bottom_right);
        sketch.line(
            corners.into_iter().chain([corners[0], corners[1]]),
            Pen::THIN,
        );
    }

    /// The frame's width and height.
    pub fn size(&self) -> Spot {
        (
            self.bottom_right.0 - self.top_left.0,
            self.bottom_right.1 - self.top_left.1,
        )
    }

    /// plotters cannot break a title into lines.
    fn titles(&self, sketch: &mut Sketch) {
        let sheet = sketch.sheet;
        let (left, top) = self.top_left;
        let (width, height) = self.size();
        let last_line = top + height + self.x.room_below(sheet, width) - TEXT / 2.0;
        sketch.heading(
            &self.x.title_lines(sheet, width),
            (left + width / 2.0, last_line),
            TEXT,
        );

        let edge = left - self.y.fitted_upward(height).room_beside(sheet, height);
        for (index, line) in self.y.title_lines(sheet, height).into_iter().enumerate() {
            let spot = (edge + TEXT / 2.0 + LINE * index as f64, top + height / 2.0);
            sketch.label(line, spot, TEXT, Align::Upward, INK);
        }
    }

    fn chart(&self, sketch: &mut Sketch, layer: Layer) {
        let stroke = |Colour(red, green, blue), width: f64| -> ShapeStyle {
            RGBColor(red, green, blue).stroke_width(units(width) as u32)
        };
        let font = |size: f64| {
            ("sans-serif", f64::from(units(size)))
                .into_font()
                .color(&RGBColor(INK.0, INK.1, INK.2))
        };
        let (left, top) = self.top_left;
        let (right, bottom) = self.bottom_right;
        let (x, y) = (
            self.x.fitted_across(right - left),
            self.y.fitted_upward(bottom - top),
        );
        let beside = (y.widest_label() + 2.0 * TICK + 1.0).min(left);
        let whole = Recorder(sketch).into_drawing_area();
        let area = whole.shrink(
            (units(left - beside), units(top)),
            (
                units(right - left + beside),
                units(bottom - top + ROOM_BELOW),
            ),
        );
        let mut builder = ChartBuilder::on(&area);
        builder
            .x_label_area_size(units(ROOM_BELOW))
            .y_label_area_size(units(beside));
        let drawn = builder
            .build_cartesian_2d(x.clone(), y.clone())
            .and_then(|mut chart| {
                let mut mesh = chart.configure_mesh();
                mesh.x_labels(x.ticks.len())
                    .y_labels(y.ticks.len())
                    .max_light_lines(0);
                match layer {
                    Layer::Mesh => mesh
                        .disable_axes()
                        .bold_line_style(stroke(GRID, 0.8))
                        .draw(),
                    Layer::Frame => mesh
                        .disable_mesh()
                        .set_all_tick_mark_size(units(TICK))
                        .axis_style(stroke(INK, 1.0))
                        .label_style(font(SMALL_TEXT))
                        .draw(),
                }
            });
        drawn.expect("recording cannot fail");
    }
}

/// A title with its unit, unless it names that itself.
pub fn in_decibels(title: &str) -> String {
    if title.contains("dB") {
        title.to_owned()
    } else {
        format!("{title} (dB)")
    }
}

/// `count·10^exponent`
fn tick(count: i64, exponent: i32) -> Tick {
    let value: f64 = format!("{count}e{exponent}")
        .parse()
        .expect("that is how a double is written");
    let label = if value == 0.0 || (1e-4..1e6).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    };
    (value, label.replace('-', "−"))
}

/// Round values, no closer than the range over `most`. None where doubles cannot resolve them.
pub fn ticks([from, to]: [f64; 2], most: u8) -> Vec<Tick> {
    let size = from.abs().max(to.abs());
    // Long labels need more room.
    let most = if to - from < 1e-3 * size {
        most.min(4)
    } else {
        most
    };
    let least_step = (to - from) / f64::from(most);
    if !(least_step > 1e-300 && least_step > 1e-13 * size) {
        return Vec::new();
    }
    let exponent = libm::log10(least_step).floor();
    let unit = libm::pow(10.0, exponent);
    let multiple = [1, 2, 5]
        .into_iter()
        .find(|&multiple| f64::from(multiple) * unit >= least_step * 0.999)
        .unwrap_or(10);
    let step = f64::from(multiple) * unit;
    let counts = (from / step - 1e-6).ceil() as i64..=(to / step + 1e-6).floor() as i64;
    counts
        .map(|count| tick(count * i64::from(multiple), exponent as i32))
        .collect()
}

/// The least and the greatest finite value, moved apart if they are all but equal.
pub fn extent(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    let finite = values.into_iter().filter(|value| value.abs() < 1e300);
    let (least, most) = finite.minmax().into_option().unwrap_or((0.0, 1.0));
    match most - least > 1e-11 * most.abs().max(1e-280) {
        true => [least, most],
        false if least.abs() < 1e-280 => [-1.0, 1.0],
        false => [least - least.abs() / 10.0, most + most.abs() / 10.0],
    }
}

pub fn padded([from, to]: [f64; 2], share: f64) -> [f64; 2] {
    [from - share * (to - from), to + share * (to - from)]
}
