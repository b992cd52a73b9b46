//! What a figure needs to stand in a paper: markers, a size, a typeface, a legend and contours.

use itertools::Itertools;

use crate::support::Folder;

type Spot = (f64, f64);

struct Line {
    colour: String,
    dashes: Option<String>,
    width: String,
    spots: Vec<Spot>,
}

impl Line {
    fn is_marker(&self) -> bool {
        self.width == "1.1" && self.spots.len() > 3
    }
}

fn lines(svg: &str) -> Vec<Line> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let polylines = document
        .descendants()
        .filter(|node| node.has_tag_name("polyline"));
    let spot = |text: &str| {
        text.split(',')
            .map(|part| part.parse().unwrap())
            .collect_tuple()
    };
    let line = |node: roxmltree::Node| {
        let attribute = |name| node.attribute(name).map(str::to_owned);
        Line {
            colour: attribute("stroke").unwrap(),
            dashes: attribute("stroke-dasharray"),
            width: attribute("stroke-width").unwrap(),
            spots: attribute("points")
                .unwrap()
                .split(' ')
                .filter_map(spot)
                .collect(),
        }
    };
    polylines.map(line).collect()
}

/// The SVG, and the notes.
fn plot(command: &str) -> (String, String) {
    let ran = Folder::new().run(&format!("{command} --plot -")).expect(0);
    (ran.stdout, ran.stderr)
}

#[test]
fn curves_differ_by_colour_and_dash_and_only_simulation_has_markers() {
    let sweep = "sweep --vary kappa=1:3:21 --vary beta=0.9,0.6,0.7";
    let analytical = lines(&plot(sweep).0);
    let curves = analytical
        .iter()
        .filter(|line| line.width == "1.8")
        .collect_vec();
    let curves = &curves[..3];
    assert!(!analytical.iter().any(Line::is_marker));
    assert!(curves.iter().map(|curve| &curve.colour).all_unique());
    assert!(curves.iter().map(|curve| &curve.dashes).all_unique());

    // The last marker of each colour sits on the end of its own curve.
    let simulated = lines(&plot(&format!("{sweep} --simulate throughput --every 5")).0);
    for curve in simulated.iter().filter(|line| line.width == "1.8").take(3) {
        let markers = simulated
            .iter()
            .filter(|line| line.is_marker() && line.colour == curve.colour);
        let markers = markers.collect_vec();
        // One more is in the legend.
        assert_eq!(markers.len(), 6);
        let ((x, y), corner) = (curve.spots.last().unwrap(), markers[4].spots[0]);
        assert!(f64::hypot(corner.0 - x, corner.1 - y) < 7.0);
    }
}
