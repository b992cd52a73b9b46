//! Writes a page as SVG.

use itertools::Itertools;

use super::Page;
use super::cells::Cells;
use super::label::{BASELINE, Label, Level};
use super::palette::Colour;
use super::sheet::Typeface;
use super::sketch::{Align, Shape, Spot};

impl Page {
    pub fn svg(&self) -> String {
        let (width, height) = (self.sheet.width, self.height);
        let [shown_width, shown_height] = [width, height].map(|length| {
            if self.sheet.is_sized {
                format!("{}pt", number(length * self.sheet.points_per_unit))
            } else {
                length.to_string()
            }
        });
        let [width, height] = [width, height].map(number);
        let fonts = match self.sheet.typeface {
            Typeface::Sans => "Helvetica, Arial, Liberation Sans, sans-serif",
            Typeface::Serif => "Times New Roman, Times, Tinos, Liberation Serif, serif",
        };
        let mut lines = vec![
            format!(
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{shown_width}\" \
                 height=\"{shown_height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
                 stroke-linejoin=\"round\" \
                 font-family=\"{fonts}\">"
            ),
            format!("<title>{}</title>", escaped(&self.title())),
            format!(
                "<metadata>{}</metadata>",
                escaped(&self.parameters_as_json())
            ),
            format!("<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>"),
        ];
        for (top, shapes) in &self.layers {
            lines.push(format!("<g transform=\"translate(0 {})\">", number(*top)));
            lines.extend(shapes.iter().map(element));
            lines.push("</g>".to_owned());
        }
        lines.join("\n") + "\n</svg>\n"
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// To a hundredth of a point. Adding zero turns −0 into 0.
fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn paint(Colour(red, green, blue): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn points(spots: &[Spot]) -> String {
    spots
        .iter()
        .map(|(x, y)| format!("{},{}", number(*x), number(*y)))
        .join(" ")
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Area(spots, colour) => format!(
            "<polygon fill=\"{}\" points=\"{}\"/>",
            paint(*colour),
            points(spots)
        ),
        Shape::Dot((x, y), radius, colour) => format!(
            "<circle cx=\"{}\" cy=\"{}\" r=\"{}\" fill=\"{}\"/>",
            number(*x),
            number(*y),
            number(*radius),
            paint(*colour)
        ),
        Shape::Line(spots, pen) => {
            let dashes = (!pen.dashes.is_empty())
                .then(|| format!(" stroke-dasharray=\"{}\"", pen.dashes.iter().join(" ")));
            format!(
                "<polyline fill=\"none\" stroke=\"{}\" stroke-width=\"{}\"{} points=\"{}\"/>",
                paint(pen.colour),
                number(pen.width),
                dashes.unwrap_or_default(),
                points(spots)
            )
        }
        Shape::Cells(cells) => grid(cells),
        Shape::Text {
            label,
            spot: (x, y),
            size,
            align,
            colour,
        } => {
            let anchor = match align {
                Align::Left => "start",
                Align::Right => "end",
                Align::Centre | Align::Upward => "middle",
            };
            let (x, y) = (number(*x), number(*y));
            let turn =
                (*align == Align::Upward).then(|| format!(" transform=\"rotate(-90 {x} {y})\""));
            // Some renderers drop the spaces around a `tspan` unless told to keep every space.
            format!(
                "<text xml:space=\"preserve\" x=\"{x}\" y=\"{}\" font-size=\"{}\" \
                 text-anchor=\"{anchor}\" fill=\"{}\"{}>{}</text>",
                number(y + BASELINE * size),
                number(*size),
                paint(*colour),
                turn.unwrap_or_default(),
                spans(label, *size)
            )
        }
    }
}

fn spans(label: &Label, size: f64) -> String {
    let mut line = String::new();
    let mut drop = 0.0;
    for (face, text) in &label.0 {
        let mut attributes = String::new();
        if face.is_italic {
            attributes += " font-style=\"italic\"";
        }
        if face.level != Level::Line {
            attributes += &format!(" font-size=\"{}\"", number(size * face.scale()));
        }
        if face.drop() != drop {
            attributes += &format!(" dy=\"{}\"", number((face.drop() - drop) * size));
        }
        drop = face.drop();
        line += &if attributes.is_empty() {
            escaped(text)
        } else {
            format!("<tspan{attributes}>{}</tspan>", escaped(text))
        };
    }
    line
}

/// One path for each colour, in which a run of cells is a stroke. Steps are relative, so even a
/// map in which no two neighbours agree takes under 10 bytes a cell.
fn grid(cells: &Cells) -> String {
    let (left, top) = cells.top_left;
    let (width, height) = cells.cell_size;
    let paths = cells.runs_by_colour().into_iter().map(|(colour, runs)| {
        let mut steps = String::new();
        let mut x = 0;
        let mut y = 0;
        for run in runs {
            steps += &format!(
                "m{} {}h{}",
                run.column as i64 - x as i64,
                run.row - y,
                run.length
            );
            (x, y) = (run.column + run.length, run.row);
        }
        format!("<path stroke=\"{}\" d=\"M0 .5{steps}\"/>\n", paint(colour))
    });
    format!(
        "<g transform=\"matrix({width:.6} 0 0 {height:.6} {} {})\" fill=\"none\" \
         shape-rendering=\"crispEdges\">\n{}</g>",
        number(left),
        number(top),
        paths.collect::<String>()
    )
}
