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

const FIGURES: [&str; 9] = [
    "kind: topology",
    "kind: equilibrium_region, points: 9",
    "kind: optimal_policy, points: 9",
    "kind: price_of_anarchy, points: 9, curves: [{ kappa: 1 }]",
    "kind: equilibrium_kinds, points: 2",
    "kind: learning, steps: 9, pricing: [flat, usage]",
    "kind: layout, pairs: [{ ax: 0, ay: 0, bx: 0, by: 1 }]",
    "kind: sweep, vary: [kappa=1:2:9], plot: {}",
    "kind: sweep, vary: [kappa=1:2:9, theta=1:2:9], plot: { y: regime }",
];

/// The SVG of a stage at a column's width, and its size in points.
fn in_a_column(keys: &str) -> (String, [f64; 2]) {
    let folder = Folder::new();
    let config =
        format!("version: 1\nwidth: column\ntitles: false\nstages: {{ it: {{ {keys} }} }}");
    folder.write("pipeline.yaml", config);
    folder.run("run").expect(0);
    let names = folder.names();
    let svg = folder.read(names.iter().find(|name| name.ends_with(".svg")).unwrap());
    let document = roxmltree::Document::parse(&svg).unwrap();
    let length = |name| document.root_element().attribute(name).unwrap();
    let size = ["width", "height"].map(|name| length(name).trim_end_matches("pt").parse().unwrap());
    (svg, size)
}

#[test]
fn any_figure_has_the_height_that_is_asked_for_and_stays_within_it() {
    for (figure, (height, points)) in
        itertools::iproduct!(FIGURES, [("3in", 216.0), ("127mm", 360.0)])
    {
        let (svg, size) = in_a_column(&format!("{figure}, height: {height}"));
        assert_eq!(size[1], points, "{figure}");
        let spots = lines(&svg).into_iter().flat_map(|line| line.spots);
        assert!(spots.map(|spot| spot.1).fold(0.0, f64::max) < 1.5 * points);
    }
    let frame_of = |height| {
        let (svg, _) = in_a_column(&format!("{}, height: {height}", FIGURES[1]));
        let heights = lines(&svg).into_iter().flat_map(|line| line.spots);
        heights.map(|spot| spot.1).fold(0.0, f64::max)
    };
    // A point is 1.5 units, and all of them go to the frame.
    assert!((frame_of("300pt") - frame_of("200pt") - 150.0).abs() < 2.0);
    let folder = Folder::new();
    folder.refuses("learn --steps 9 --plot a.svg --height 1in", "at least");
    folder.refuses("learn --steps 9 --plot a.svg --height 3", "with its unit");
}

#[test]
#[ignore = "needs Poppler"]
fn a_serif_pdf_has_its_font_and_borrows_the_letters_that_it_lacks() {
    let folder = Folder::new();
    let sweep = r"sweep --vary kappa=1:2:9 --font serif --x-label 'Ж $\iota_c^\ast$'";
    assert!(
        !folder
            .run(&format!("{sweep} --plot a.pdf"))
            .expect(0)
            .stderr
            .contains("cannot draw")
    );
    let fonts = folder.shell("pdffonts a.pdf").expect(0).stdout;
    assert!(
        ["+Tinos ", "+Tinos-Italic", "+DejaVuSans "]
            .iter()
            .all(|font| fonts.contains(font))
    );
    let text = folder.shell("pdftotext a.pdf -").expect(0).stdout;
    assert!(text.contains("Ж ι") && text.contains('∗'), "{text}");
    assert!(plot(sweep).0.contains("Times"));
    folder.refuses("learn --plot a.svg --font times", "sans, serif");
}

#[test]
fn a_legend_goes_inside_only_where_it_covers_no_data() {
    let curves = "sweep --vary x=0:1:99 --no-titles --legend inside --y a --y b";
    for [a, b] in [["x", "x^2"], ["1 - x", "1/2 - x/2"], ["x^9", "(1 - x)^9"]] {
        let (svg, notes) = plot(&format!("{curves} --column 'a={a}' --column 'b={b}'"));
        let all = lines(&svg);
        let border = all.iter().find(|line| line.width == "0.6").unwrap();
        let [(left, top), (right, bottom)] = [border.spots[0], border.spots[2]];
        for curve in all.iter().filter(|line| line.width == "1.8").take(2) {
            let steps = itertools::iproduct!(curve.spots.windows(2), 0..=100);
            let mut spots = steps.map(|(ends, step)| {
                let mixed = |from: f64, to: f64| from + (to - from) * f64::from(step) / 100.0;
                (mixed(ends[0].0, ends[1].0), mixed(ends[0].1, ends[1].1))
            });
            assert!(!spots.any(|(x, y)| (left..right).contains(&x) && (top..bottom).contains(&y)));
        }
        assert!(!notes.contains("legend"));
    }
    let map = "sweep --vary kappa=1:2:9 --vary theta=1:9:9 --y regime --legend";
    let (svg, notes) = plot(&format!("{map} inside"));
    assert!(notes.contains("so it is below") && svg.contains("duplex"));
    assert!(!plot(&format!("{map} none")).0.contains("duplex"));
}

#[test]
fn a_contour_lies_at_its_level_and_is_labelled() {
    let map = "sweep --vary x=0:1:11 --vary z=1:100:30:log --column 'f=x - 1 + 0*z' --y f";
    let (svg, notes) = plot(&format!("{map} --contours -0.75,-1/4 --contours 7"));
    assert!(svg.contains(">−0.75<") && svg.contains(">−1/4<"));
    assert!(notes.contains("`f` does not cross 7"), "{notes}");
    let all = lines(&svg);
    let frame = all
        .iter()
        .rfind(|line| line.width == "1" && line.spots.len() > 4)
        .unwrap();
    let (left, right) = (frame.spots[0].0, frame.spots[1].0);
    let contours = all.iter().filter(|line| line.width == "1.1");
    for (contour, x) in contours.zip_eq([0.25, 0.75]) {
        // The frame reaches half a cell beyond each end of the axis.
        let expected = left + (right - left) * (x + 0.05) / 1.1;
        assert!(
            contour
                .spots
                .iter()
                .all(|spot| (spot.0 - expected).abs() < 0.02)
        );
    }
    Folder::new().refuses(
        "sweep --vary kappa=1:2:9 --contours 1 --plot a.svg",
        "needs a map",
    );
}

#[test]
fn a_column_is_as_wide_as_ieeetrans() {
    assert_eq!(in_a_column(FIGURES[0]).1[0], 251.06);
}

#[test]
fn a_log_scale_says_what_it_drops() {
    for (axes, count) in [
        ("--vary x=-1:2:4", 2),
        ("--vary x=-1:7:9 --vary kappa=1:2:9", 18),
    ] {
        let (_, notes) = plot(&format!(
            "sweep {axes} --column f=x --y f --y-scale log --no-titles"
        ));
        assert!(
            notes.contains(&format!("not above 0, which is {count} of")),
            "{notes}"
        );
    }
}

#[test]
fn a_column_is_named_for_what_it_holds() {
    let sweep = "sweep --vary kappa=1:2:4 --at pi_hd=0.25 --at pi_fd=0 --column T=throughput";
    let (own, notes) = plot(&format!("{sweep} --y T"));
    assert!(own.contains(">throughput, ") && !own.contains('∗'));
    assert!(!notes.contains("optimum"), "{notes}");
    assert!(!plot(&format!("{sweep} --y throughput")).0.contains('∗'));
    for column in ["best_throughput", "best_pi_hd"] {
        let (svg, _) = plot(&format!("{sweep} --y {column}"));
        assert!(svg.contains(">optimal ") && svg.contains('∗'));
    }
}

#[test]
fn no_figure_in_a_column_is_much_taller_than_wide() {
    for figure in FIGURES {
        let (_, [width, height]) = in_a_column(figure);
        assert!(height < 1.25 * width, "{figure}: {height}");
    }
}
