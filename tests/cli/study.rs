//! From a config to a paper: sized figures, labels, listed axes, values and LaTeX.

use crate::support::{Folder, repository, texts};

const VALUES: &str = "\
version: 1
stages:
  n:
    kind: values
    alpha: 4
    kappa: 2
    digits: 3
    values: { near_one: iota_c, tiny: near_one/4e8, holds: near_one < 1 }
";

#[test]
fn values_reach_a_table_and_macros_and_check_guards_them() {
    let folder = Folder::new();
    folder.write("pipeline.yaml", VALUES);
    folder.run("run").expect(0);
    let table = folder.table("data/n_values.parquet");
    assert_eq!(
        texts(&table, "formula"),
        ["iota_c", "near_one/4e8", "near_one < 1"]
    );
    let macros = folder.read("data/n_values.tex");
    for line in [
        r"{n.near_one}{0.8}",
        r"{n.tiny}{2 \times 10^{-9}}",
        r"{n.holds}{\text{true}}",
    ] {
        assert!(macros.contains(line), "{line} in {macros}");
    }
    folder.run("check --numbers").expect(0);
    folder.edit("data/n_values.tex", "{0.8}", "{0.9}");
    folder.run("check --numbers").expect(1);
    folder.edit("pipeline.yaml", "iota_c,", "1/(kappa - 2),");
    folder.refuses("run", "value `near_one`");
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn a_value_works_wherever_a_number_does() {
    let folder = Folder::new();
    folder.write("pipeline.yaml", VALUES);
    folder.run("run").expect(0);
    let paper = r"\documentclass{amsart}\usepackage{siunitx, hyperref}\input{data/n_values.tex}
        \newcommand{\same}[2]{\sbox0{$#1$}\sbox2{$#2$}\ifdim\wd0=\wd2 \else\errmessage{unequal}\fi}
        \title{Title \fdnashvalue{n.near_one} end}
        \begin{document}\maketitle\tableofcontents\section{Loss \fdnashvalue{n.tiny} here}
        \same{10^\fdnashvalue{n.near_one}}{10^{0.8}}
        \same{\fdnashvalue{n.tiny}^2}{(2\times10^{-9})^2}
        \same{\num{\fdnashnumber{n.tiny}}}{\num{2e-9}}
        \MakeUppercase{a \fdnashvalue{n.near_one} b}
        \begin{tabular}{cc}\fdnashvalue{n.tiny}&\fdnashvalue{n.holds}\\\end{tabular}
        \end{document}";
    folder.write("paper.tex", paper);
    let compile = "pdflatex -interaction=nonstopmode -halt-on-error paper.tex";
    let log = folder
        .shell(&format!("{compile} && {compile}"))
        .expect(0)
        .stdout;
    assert!(!log.contains("Token not allowed"), "{log}");
    let page = folder.shell("pdftotext paper.pdf -").expect(0).stdout;
    assert!(
        page.contains("TITLE 0.8 END") && page.contains("A 0.8 B"),
        "{page}"
    );
    let bookmark = folder.read("paper.out").replace(r"\000", "");
    assert!(bookmark.contains("2e-9"), "{bookmark}");
}

#[test]
fn a_sized_picture_has_that_width_and_one_size_of_type() {
    let folder = Folder::new();
    for command in [
        "sweep --vary kappa=1:2:9 --vary beta=0.6,0.9",
        "sweep --vary kappa=1:2:9 --vary theta=1:2:9",
        "learn --steps 20",
    ] {
        folder
            .run(&format!(
                "{command} --plot a.svg --width 88.9mm --font-size 9pt"
            ))
            .expect(0);
        let svg = folder.read("a.svg");
        // 252 points are 336 units, so 12 units are 9 points.
        assert!(svg.contains(r#"width="252pt""#) && svg.contains(r#"viewBox="0 0 336 "#));
        for text in svg.lines().filter(|line| line.starts_with("<text")) {
            let size = text.split("font-size=\"").nth(1).unwrap();
            assert!(size.starts_with("12\""), "{text}");
        }
    }
    folder.refuses("learn --plot a.svg --width 3.5", "with its unit");
    folder.refuses("learn --plot a.svg --width 1in", "times as wide");
}

#[test]
fn labels_are_typeset_and_stay_text() {
    let folder = Folder::new();
    let sweep = "sweep --vary kappa=1:2:9 --at 's=2*kappa' --column 'a=s' --y a --y phi";
    let labels = r"--x-label '$\kappa_d$ <b>' --label 'a=from $5 to *$10*' --y-label '$\hat{x}$'";
    folder
        .run(&format!("{sweep} {labels} --plot a.svg --no-titles"))
        .expect(0);
    folder.refuses(
        &format!(r"{sweep} --x-label '$\vec x$' --plot b.svg"),
        r"no command `\vec`",
    );
    let svg = folder.read("a.svg");
    let drawn = String::from_iter(svg.lines().filter(|line| line.starts_with("<text")));
    for part in [">κ</tspan>", "&lt;b&gt;", "from $5 to *$10*", "x\u{302}"] {
        assert!(drawn.contains(part), "{part}");
    }
    assert!(!drawn.contains("SNR") && !drawn.contains("kappa"));
    folder.refuses(
        &format!("{sweep} --label b=x --plot a.svg"),
        "a column that is drawn",
    );
    folder.refuses(
        &format!("{sweep} --y-scale log --y-range 0:1 --plot a.svg"),
        "above 0",
    );
}

#[test]
fn an_axis_may_be_a_list_and_a_sweep_may_read_a_file() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "define: { alpha: 4, twice: 2*iota_c }\nclaims: []\n",
    );
    folder
        .run("sweep --vary kappa=2,1 --file own.yaml --column t=twice -o t.parquet")
        .expect(0);
    assert_eq!(
        texts(&folder.table("t.parquet"), "t_digits"),
        ["1.6", "0.4"]
    );
    folder.refuses("sweep --vary kappa=1,2,1 -o -", "different values");
    folder.refuses("sweep --vary beta=0.6,2,0.7 -o -", "beta");
}

#[test]
fn a_derived_formula_as_text_equals_the_formula() {
    let folder = Folder::new();
    for formula in [
        "best_throughput",
        "best_pi_fd",
        "fd_gain",
        "diff(throughput, pi_fd)",
    ] {
        let equation = folder.run(&format!("derive '{formula}'")).expect(0).stdout;
        let claim = equation.trim().replacen(" = ", " == ", 1);
        assert!(claim.contains(" == "), "{claim}");
        folder.write(
            "own.yaml",
            format!("claims: [{{id: a, using: [], claim: '{claim}'}}]"),
        );
        folder.run("audit own.yaml").expect(0);
    }
    let latex = folder
        .run("derive best_throughput --latex")
        .expect(0)
        .stdout;
    assert!(
        latex.contains(r"\frac{\varphi}{2 - s} & \text{if } D > 0,\; s < 1"),
        "{latex}"
    );
    folder.refuses("derive best_thruput", "best_throughput");
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn the_example_study_compiles_to_two_pages_whose_numbers_follow_the_config() {
    let folder = Folder::copy_of(&repository("examples/study"));
    let compile = "pdflatex -interaction=nonstopmode -halt-on-error paper.tex";
    let page = || {
        folder.run("run").expect(0);
        let log = folder.shell(compile).expect(0).stdout;
        assert!(
            log.contains("(2 pages") && !log.contains("Overfull"),
            "{log}"
        );
        folder.shell("pdftotext paper.pdf -").expect(0).stdout
    };
    let before = page();
    assert!(
        before.contains("1.55") && before.contains("2.53"),
        "{before}"
    );
    folder.edit("pipeline.yaml", "&beta 0.7", "&beta 0.65");
    let after = page();
    assert!(after.contains("0.65") && !after.contains("1.55"), "{after}");

    folder.edit("paper.tex", "numbers.onset", "numbers.on_set");
    assert!(
        folder
            .shell(compile)
            .expect(1)
            .stdout
            .contains("numbers.on_set")
    );
}

#[test]
#[ignore = "needs pyarrow"]
fn the_tutorials_python_reads_the_study() {
    let tutorial = std::fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let script = tutorial
        .split("```python")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap();
    let folder = Folder::copy_of(&repository("examples/study"));
    folder.run("run gain").expect(0);
    let program = format!("{:?}", env!("CARGO_BIN_EXE_fdnash"));
    let printed = folder
        .python(&script.replace("\"fdnash\"", &program))
        .stdout;
    assert_eq!(Vec::from_iter(printed.lines()), ["1.97", "1.24079"]);
}

#[test]
fn the_tutorial_builds_the_example_study() {
    let read = |path: &str| {
        std::fs::read_to_string(repository(path))
            .unwrap()
            .replace('\r', "")
    };
    let tutorial = read("docs/tutorial.md");
    for file in ["pipeline.yaml", "paper-checks/gain.yaml"] {
        let text = read(&format!("examples/study/{file}"));
        let body = &text[text.find("version: ").unwrap()..];
        assert!(tutorial.contains(body), "{file}");
    }
}
