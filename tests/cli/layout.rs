use serde_json::{Value, json};

use crate::support::{Folder, REGIMES};

const IN_A_ROW: &str = "name,ax,ay,bx,by\nleft,0,0,0,1\nmiddle,1.5,0,1.5,1\nright,3,0,3,1\n";

fn solved(file: impl AsRef<[u8]>, flags: &str) -> Value {
    let folder = Folder::new();
    folder.write("pairs.csv", file);
    folder
        .run(&format!("layout pairs.csv --json {flags}"))
        .expect(0)
        .json()
}

#[test]
fn the_papers_rectangle_gives_what_solve_does_in_every_regime() {
    for (regime, kappa) in REGIMES {
        let layout = solved(format!("ax,ay,bx,by\n0,0,0,1\n{kappa},0,{kappa},1\n"), "");
        let best = &Folder::new()
            .run(&format!("solve --kappa {kappa} --json"))
            .json()["optimum"];
        assert_eq!(
            [&best["regime"], &best["throughput"]],
            [&json!(regime), &layout["throughput"]]
        );
        let names = [
            ("pi_w", "pi_w"),
            ("pi_a", "pi_hd"),
            ("pi_b", "pi_hd"),
            ("pi_fd", "pi_fd"),
            ("c_a", "c_hd"),
            ("c_b", "c_hd"),
            ("c_fd", "c_fd"),
        ];
        for (pair, (own, theirs)) in itertools::iproduct!(0..2, names) {
            assert_eq!(layout["pairs"][pair][own], best[theirs], "{regime} {own}");
        }
    }
}

/// The values are SciPy's and mpmath's.
#[test]
fn uneven_layouts_have_the_outside_values() {
    let row = solved(IN_A_ROW, "--digits 6 --c-hd 0.3 --c-fd 0.42");
    assert_eq!(
        [&row["pairs"][1]["pi_w"], &row["throughput"]],
        ["0.195691", "1.01374"]
    );
    assert_eq!(
        row["pure_equilibria"],
        json!([["w", "t_fd", "w"], ["t_fd", "w", "t_fd"]])
    );
    let unequal = solved("ax,ay,bx,by\n0,0,0,1\n2,0,2,0.5", "--digits 6");
    assert_eq!(
        [
            &unequal["throughput"],
            &unequal["half_duplex"]["throughput"]
        ],
        ["1.80734", "1.45310"]
    );
}

#[test]
fn a_file_as_people_save_it_gives_the_same_result() {
    let clean = solved(IN_A_ROW, "");
    let utf16 = |text: &str| {
        Vec::from_iter(
            format!("\u{feff}{text}")
                .encode_utf16()
                .flat_map(u16::to_le_bytes),
        )
    };
    for file in [
        IN_A_ROW.replace(',', ";").replace('.', ",").into_bytes(),
        format!(
            "\u{feff}My site\r\n\r\n{}",
            IN_A_ROW.replace('\n', ",note\r\n,,,\r\n")
        )
        .into_bytes(),
        IN_A_ROW
            .replace("name,ax,ay", " Name , AX ,Ay")
            .into_bytes(),
        utf16(&IN_A_ROW.replace(',', "\t")),
    ] {
        assert_eq!(solved(file, ""), clean);
    }
}

#[test]
fn a_bad_row_is_named() {
    let folder = Folder::new();
    for row in [
        "point,9,9,9,9",
        "twin,0,1,7,7",
        "left,8,8,9,9",
        "word,one,0,9,9",
        "short,1",
        "Total,4.5,0,4.5,3",
    ] {
        folder.write("pairs.csv", format!("{IN_A_ROW}{row}\n"));
        folder.refuses("layout pairs.csv", "pairs.csv:5");
    }
    let many = (0..2001).map(|x| format!("{x},0,{x},1\n"));
    folder.write(
        "pairs.csv",
        format!("ax,ay,bx,by\n{}", String::from_iter(many)),
    );
    folder.refuses("layout pairs.csv", "2000");
}

#[test]
fn names_stay_text() {
    let folder = Folder::new();
    folder.write(
        "pairs.csv",
        IN_A_ROW
            .replace("left", "=1+1")
            .replace("right", r#""<b>""&""#),
    );
    folder
        .run("layout pairs.csv --c-hd 0.3 -o out.csv --plot map.svg --nfg game.nfg")
        .expect(0);
    assert!(folder.read("out.csv").contains("\n'=1+1,"));
    assert!(folder.read("game.nfg").contains(r#""<b>\"&""#));
    let svg = folder.read("map.svg");
    assert!(
        roxmltree::Document::parse(&svg)
            .unwrap()
            .descendants()
            .any(|node| node.text() == Some("<b>\"&"))
    );
}

#[test]
fn check_names_the_pair_that_moved() {
    let folder = Folder::new();
    folder.write("pairs.csv", IN_A_ROW);
    folder.write(
        "pipeline.yaml",
        "version: 1\nstages:\n  site: { kind: layout, file: pairs.csv }",
    );
    folder.run("run").expect(0);
    folder.edit("pairs.csv", "right,3,", "right,3.1,");
    let report = folder.run("check").expect(1).stdout;
    assert!(report.lines().next().unwrap().contains("right"), "{report}");
}

#[test]
fn comments_units_and_spaces_change_nothing() {
    let plain = solved("ax,ay,bx,by\n0,0,0,1\n2.5,0,2,1\n", "");
    for text in [
        "# ax ay bx by\n0.0e+00 0 0 1\n  2.5   0 2 1\n",
        "# ax,ay,bx,by\n0,0,0,1\n2.5,0,2,1\n",
        "ax (m),ay (m),bx [m],by\n0,0,0,1\n2.5,0,2,1\n",
        "ax (m) ay (m) bx (m) by (m)\n0 0 0 1\n2.5 0 2 1\n",
        "# a 5\" mast\nax,ay,bx,by\n0,0,0,1\n# second floor\n#2,0,2,1\n2.5,0,2,1\n",
        "ax,ay,bx,by,note\n0,0,0,1,\"two\nlines\"\n2.5,0,2,1,\n",
        "ax,ay,bx,by,floor\n0,0,0,1,1,\n2.5,0,2,1,2,\n",
        "ax,ay,bx,by,az,bz\n0,0,0,0,0,1\n2.5,0,2,0,0,1\n",
    ] {
        assert_eq!(solved(text, ""), plain, "{text}");
    }
}

#[test]
fn nodes_on_two_floors_are_apart() {
    let stacked = solved(
        "ax,ay,az,bx,by,bz\n0,0,0,0,1,0\n0,0,1.7,0,1,1.7\n",
        "--digits 12",
    );
    assert_eq!(stacked["throughput"], "0.909245312025");
}

#[test]
fn a_file_that_could_be_misread_is_refused_with_its_cause() {
    let folder = Folder::new();
    let noted = "name,ax,ay,bx,by,note\na,0,0,0,1";
    for (text, cause) in [
        (
            format!("{noted},\"roof\nb,2,0,2,1,\n"),
            "row 2 opens a quote",
        ),
        (
            format!("{noted},\"roof\nb,2,0,2,1,\nc,4,0,4,1,\"x\n"),
            "row 2 opens a quote",
        ),
        (format!("{noted},\nb,1,5,0,2,1,\n"), "row 3 has more cells"),
        (
            "ax (m),ay (km),bx,by\n0,0,0,1\n".to_owned(),
            "different units",
        ),
        ("ax,ay,bx,by,az\n0,0,0,1,3\n".to_owned(), "`bz`"),
        ("name,x,y\na,0,0\nb,0,1\n".to_owned(), "single nodes"),
        ("PK\u{3}\u{4}\u{14}\0".to_owned(), "choose CSV"),
    ] {
        folder.write("pairs.csv", text);
        folder.refuses("layout pairs.csv", cause);
    }
}

#[test]
fn what_may_surprise_gets_a_note() {
    let folder = Folder::new();
    for (text, note) in [
        ("ax,ay,bx,by,Theta\n0,0,0,1,9\n", "`Theta` is ignored"),
        (
            "name,ax,ay,bx,by\na,0,0,0,1\n#b,2,0,2,1\n",
            "pairs.csv:3 starts with `#`",
        ),
        // 10·3^3.5 is 468.
        ("ax,ay,bx,by\n0,0,0,3\n9,0,9,2\n", "set snr to 27dB"),
    ] {
        folder.write("pairs.csv", text);
        let stderr = folder.run("layout pairs.csv").expect(0).stderr;
        assert!(stderr.contains(note), "{stderr}");
    }
}

/// Pairs this far apart do not hear each other. So each sends in full duplex just if 2β > 1.
#[test]
fn each_pair_may_have_its_own_beta() {
    let file = "ax,ay,bx,by,beta\n0,0,0,1,0.9\n1e6,0,1e6,1,0.4\n2e6,0,2e6,1,\n";
    let layout = solved(file, "--digits 6 --beta 0.6");
    let throughputs = [0, 1, 2].map(|pair| &layout["pairs"][pair]["throughput"]);
    // These are 1.8, 1 and 1.2 times exp(−0.4).
    assert_eq!(throughputs, ["1.20658", "0.670320", "0.804384"]);

    let folder = Folder::new();
    folder.write("pairs.csv", file);
    folder.refuses("layout pairs.csv --c-hd 0.3", "the pairs differ in beta");
    let simulate = "layout pairs.csv --simulate throughput --slots 20000 -o own.parquet";
    folder.run(simulate).expect(0);
    let table = folder.table("own.parquet");
    let column = |name: &str| table[name].f64().unwrap().to_vec();
    for (exact, simulated) in column("throughput").iter().zip(column("throughput_sim")) {
        assert!((exact.unwrap() - simulated.unwrap()).abs() < 0.03);
    }
    folder.edit("pairs.csv", "0.4", "0");
    folder.refuses("layout pairs.csv", "pairs.csv:3");
}

#[test]
fn the_text_keeps_its_six_digits_beside_a_file() {
    let folder = Folder::new();
    folder.write("pairs.csv", IN_A_ROW);
    let command = "layout pairs.csv --c-hd 0.3";
    let beside = folder
        .run(&format!("{command} -o t.csv --nfg g.nfg"))
        .expect(0)
        .stdout;
    assert!(beside.contains("1.01374\n") && folder.run(command).stdout.ends_with(&beside));
    assert_eq!(
        folder.run(&format!("{command} --nfg g.nfg")).stdout,
        folder.run(command).stdout
    );
}
