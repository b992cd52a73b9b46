//! `--only`, and tables for LaTeX.

use itertools::Itertools;

use crate::support::Folder;

/// The cells below the headings.
fn cells(arguments: &str) -> Vec<Vec<String>> {
    let folder = Folder::new();
    folder.run(&format!("sweep {arguments} -o t.tex")).expect(0);
    let file = folder.read("t.tex");
    let rows = file.lines().filter_map(|line| line.strip_suffix(r" \\"));
    let row = |row: &str| row.split(" & ").map(|cell| cell.replace('$', "")).collect();
    rows.map(row).collect()
}

#[test]
fn only_keeps_just_these_columns_in_this_order() {
    let folder = Folder::new();
    let sweep = "sweep --vary kappa=1,2 --alpha 4 --only iota_c_digits,regime --only kappa";
    let text = folder.run(&format!("{sweep} -o -")).expect(0).stdout;
    assert_eq!(
        text,
        "iota_c_digits,regime,kappa\n0.2,wait_fd,1.0\n0.8,fd,2.0\n"
    );
    folder.run(&format!("{sweep} -o t.parquet")).expect(0);
    assert_eq!(
        folder.table("t.parquet").get_column_names(),
        ["iota_c_digits", "regime", "kappa"]
    );
    for (arguments, words) in [
        ("--only kapa -o -", "`kappa`"),
        ("--decimals 2 -o -", ".tex"),
        ("--label kappa=k -o -", "--plot"),
        (
            "--only kappa --label phi=p -o t.tex",
            "a column of the table",
        ),
        ("--vary beta=0.6:0.9:9999 -o t.tex", "10000 rows"),
        ("--column 'f=exp(1e5)' --decimals 2 -o t.tex", "huge"),
    ] {
        folder.refuses(&format!("sweep --vary kappa=1,2 {arguments}"), words);
    }
}

#[test]
fn decimals_are_rounded_once_from_the_true_value() {
    let values = "--vary x=0.125,0.135,-0.001,1234 --digits 3 --decimals 2";
    let columns = "--column 'up=x + exp(-99)' --column 'down=x - exp(-99)' --column 'f=ln(x)'";
    assert_eq!(
        cells(&format!("{values} {columns}")),
        [
            ["0.12", "0.13", "0.12", "-2.08"],
            ["0.14", "0.14", "0.13", "-2.00"],
            ["0.00", "0.00", "0.00", "--"],
            ["1234.00", "1234.00", "1234.00", "7.12"],
        ]
    );
}

#[test]
fn a_simulated_column_is_set_as_its_table_has_it() {
    let sweep = "--vary kappa=1,2 --simulate throughput --slots 1000 --only throughput_sim";
    let csv = Folder::new()
        .run(&format!("sweep {sweep} -o -"))
        .expect(0)
        .stdout;
    let means = csv
        .lines()
        .skip(1)
        .map(|mean| [format!("{:.3}", mean.parse::<f64>().unwrap())]);
    assert_eq!(cells(&format!("{sweep} --decimals 3")), means.collect_vec());
}

const STAGE: &str = r"version: 1
stages:
  t:
    kind: sweep
    vary: ['x=-12.5,3,0.0625']
    columns: { tiny: x^-9, holds: x > 0 }
    table:
      columns: [x, tiny, holds, regime, pi_fd, throughput]
      labels: { x: '[50% & $x_a^2_\mathrm{b#}$ \input{y}', holds: 'cost ($) of $\theta^\ast$' }
";

#[test]
fn check_guards_a_tables_values_and_lets_its_headings_change() {
    let folder = Folder::new();
    folder.write("pipeline.yaml", STAGE);
    folder.run("run").expect(0);
    folder.edit("pipeline.yaml", "cost", "price");
    folder.run("check").expect(1);
    folder.run("check --numbers").expect(0);
    folder.edit("data/t_sweep.tex", "0.0625", "0.0626");
    folder.run("check --numbers").expect(1);
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn a_table_compiles_with_or_without_booktabs_and_its_points_line_up() {
    let folder = Folder::new();
    folder.write("pipeline.yaml", STAGE);
    folder.run("run").expect(0);
    for packages in ["", r"\usepackage{booktabs}"] {
        let body = r"\begin{document}\input{data/t_sweep.tex}\end{document}";
        folder.write(
            "paper.tex",
            format!(r"\documentclass{{article}}{packages}{body}"),
        );
        folder
            .shell("pdflatex -interaction=nonstopmode -halt-on-error paper.tex")
            .expect(0);
        let page = folder
            .shell("pdftotext -layout paper.pdf -")
            .expect(0)
            .stdout;
        for part in ["[50% &", r"\input{y}", "cost ($)", "wait/fd"] {
            assert!(page.contains(part), "{part} in {page}");
        }
        let boxes = folder.shell("pdftotext -bbox paper.pdf -").expect(0).stdout;
        let edge = |word: &str, side: &str| {
            let line = boxes
                .lines()
                .find(|line| line.contains(&format!(">{word}<")))
                .unwrap();
            let after = line.split(&format!("{side}=\"")).nth(1).unwrap();
            after.split('"').next().unwrap().parse::<f64>().unwrap()
        };
        // Each digit is as wide as any other.
        assert!((edge("3", "xMin") - edge("0.0625", "xMin")).abs() < 0.05);
    }
}
