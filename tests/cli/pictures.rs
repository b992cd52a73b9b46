//! Plots of sweeps, PDF, and the figures at settings other than the paper's.

use crate::support::{Folder, Ran};

pub fn words(svg: &str) -> String {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document
        .descendants()
        .filter(|node| node.has_tag_name("text"));
    let line = |text: roxmltree::Node| {
        String::from_iter(
            text.descendants()
                .filter(|part| part.is_text())
                .filter_map(|part| part.text()),
        ) + "\n"
    };
    texts.map(line).collect()
}

fn figure(stage: &str) -> String {
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        format!("version: 1\nstages:\n  it: {{ {stage} }}"),
    );
    folder.run("run").expect(0);
    words(
        &folder.read(
            folder
                .names()
                .iter()
                .find(|name| name.ends_with(".svg"))
                .unwrap(),
        ),
    )
}

#[test]
fn a_large_map_stays_small() {
    let folder = Folder::new();
    for (name, column) in [
        ("a.svg", "throughput"),
        ("b.pdf", "throughput"),
        ("c.svg", "regime"),
    ] {
        folder
            .run(&format!(
                "sweep --vary theta=1:10:400 --vary kappa=0.5:4:400 --y {column} --plot {name}"
            ))
            .expect(0);
        assert!(folder.bytes(name).len() < 2_000_000);
    }
}

#[test]
fn an_axis_given_in_decibels_is_labelled_so() {
    let folder = Folder::new();
    folder
        .run("sweep --vary snr=0dB:30dB:31:log --plot a.svg")
        .expect(0);
    let text = words(&folder.read("a.svg"));
    assert!(
        text.contains("dB") && text.contains("\n30\n") && !text.contains("1000"),
        "{text}"
    );
}

#[test]
#[ignore = "needs Poppler"]
fn a_pdf_has_its_font_and_selectable_text_and_can_leave_the_title_out() {
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        "version: 1\nformats: [svg, pdf]\nstages:\n  it: { kind: equilibrium_region, title: My β }",
    );
    let poppler = |tool: &str, extra: &[&str]| {
        Ran::of(
            folder
                .program(tool)
                .arg("figures/it_equilibrium_region.pdf")
                .args(extra),
        )
        .expect(0)
        .stdout
    };
    folder.run("run").expect(0);
    assert!(poppler("pdftotext", &["-"]).contains("My β"));
    assert!(
        poppler("pdffonts", &[])
            .lines()
            .nth(2)
            .unwrap()
            .contains("yes yes yes")
    );
    folder.run("run --set titles=false").expect(0);
    let text = poppler("pdftotext", &["-"]);
    assert!(
        text.contains("half-duplex price") && !text.contains("My β") && !text.contains("clamped")
    );
}

#[test]
fn a_footnote_appears_only_where_it_is_true() {
    assert!(figure("kind: equilibrium_region").contains("SNR"));
    assert!(!figure("kind: equilibrium_region, iota_c: 0.2, iota_f: 0.8").contains("SNR"));
    let anarchy = |beta| {
        figure(&format!(
            "kind: price_of_anarchy, poa_max: 1.5, curves: [{{kappa: 1, beta: {beta}}}]"
        ))
    };
    assert!(!anarchy("0.8").contains("β = 0.7"));
    assert!(anarchy("0.8").contains("above 1.5"));
}

/// The corners of each curve of a sweep's first series.
fn curves(arguments: &str) -> Vec<Vec<(f64, f64)>> {
    let folder = Folder::new();
    folder
        .run(&format!("sweep {arguments} --y y --plot a.svg"))
        .expect(0);
    lines(&folder.read("a.svg"), "1.8")
}

/// The corners of each line of this width.
pub fn lines(svg: &str, width: &str) -> Vec<Vec<(f64, f64)>> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let lines = document
        .descendants()
        .filter(|node| node.attribute("stroke-width") == Some(width));
    let spots = |points: &str| {
        let pairs = points.split(' ').map(|spot| spot.split_once(',').unwrap());
        pairs
            .map(|(x, y)| (x.parse().unwrap(), y.parse().unwrap()))
            .collect()
    };
    lines
        .map(|line| spots(line.attribute("points").unwrap()))
        .collect()
}

#[test]
fn a_thinned_curve_keeps_a_peak_of_one_point() {
    let curve = &curves("--vary x=0:20000:20001 --column 'y=max(0, 1 - abs(x - 7777))'")[0];
    let heights = curve.iter().map(|spot| spot.1);
    let span = heights.clone().fold(f64::MIN, f64::max) - heights.fold(f64::MAX, f64::min);
    assert!(span > 200.0, "{curve:?}");
}

#[test]
fn no_line_crosses_a_pole() {
    for (formula, pieces) in [
        ("1/(x - 0.37)", 2),
        ("x/((x - 0.37)^2*(x - 0.73))", 3),
        ("1/(1 + x)", 1),
    ] {
        assert_eq!(
            curves(&format!("--vary x=0:1:21 --column 'y={formula}'")).len(),
            pieces,
            "{formula}"
        );
    }
}

#[test]
fn a_map_far_from_the_origin_keeps_its_axis_title_on_the_page() {
    let folder = Folder::new();
    folder.write(
        "pairs.csv",
        "ax,ay,bx,by\n412000,5600000.2,412000,5600001.2\n412002,5600000,412002,5600001\n",
    );
    let text = folder.run("layout pairs.csv --plot -").expect(0).stdout;
    let document = roxmltree::Document::parse(&text).unwrap();
    let upright = document
        .descendants()
        .filter(|node| node.has_tag_name("text") && node.has_attribute("transform"));
    let places =
        Vec::from_iter(upright.map(|node| node.attribute("x").unwrap().parse::<f64>().unwrap()));
    assert!(
        places.len() == 2 && places.iter().all(|x| *x > 7.0),
        "{places:?}"
    );
}

#[test]
fn a_pdf_names_the_text_that_it_cannot_draw() {
    let folder = Folder::new();
    for (name, is_drawn) in [
        ("שלום", false),
        ("سطح", false),
        ("छत", false),
        ("屋根", false),
        ("Крыша é", true),
    ] {
        folder.write("pairs.csv", format!("name,ax,ay,bx,by\n{name},0,0,0,1\n"));
        let stderr = folder.run("layout pairs.csv --plot a.pdf").expect(0).stderr;
        assert_eq!(
            stderr.contains(&format!("cannot draw `{name}`")),
            !is_drawn,
            "{stderr}"
        );
        assert_eq!(folder.run("layout pairs.csv --plot a.svg").stderr, "");
    }
}

#[test]
fn no_curve_crosses_a_jump_but_one_climbs_a_steep_rise() {
    for (formula, pieces) in [
        ("if(x < 0.37, x, x + 0.02)", 2),
        ("1/(1 + exp(-1e6*(x - 0.37)))", 1),
        ("sqrt(abs(x - 0.37))", 1),
        ("at(fair_nash_pi_fd, c_fd, 0.29 + x/4)", 2),
    ] {
        let arguments = format!("--vary x=0:1:21 --at c_hd=0.3 --column 'y={formula}'");
        assert_eq!(curves(&arguments).len(), pieces, "{formula}");
    }
}

#[test]
fn the_kinds_of_equilibrium_name_their_unit_and_fit_a_column() {
    let folder = Folder::new();
    let stage = "{kind: equilibrium_kinds, points: 2, width: 88mm, font_size: 9pt}";
    folder.write(
        "pipeline.yaml",
        format!("version: 2\ntitles: false\nstages:\n  it: {stage}"),
    );
    folder.run("run").expect(0);
    let svg = folder.read("figures/it_equilibrium_kinds.svg");
    assert!(words(&svg).contains("chd/φ") && words(&svg).contains("cfd/φ"));
    let document = roxmltree::Document::parse(&svg).unwrap();
    let [width, height] = ["width", "height"].map(|side| {
        let length = document.root_element().attribute(side).unwrap();
        length.trim_end_matches("pt").parse::<f64>().unwrap()
    });
    assert!(height < 1.4 * width, "{height} by {width}");
}
