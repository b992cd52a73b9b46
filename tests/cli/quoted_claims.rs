//! `\fdnashclaim` and `\fdnashsteps`.

use serde_json::json;

use crate::support::{Folder, Ran};

const TEX: &str = "data/a_audit.tex";
const CLAIMS: &str = "paper-checks/own.yaml";
const OWN: &str = "claims:
  - id: my_bound
    assume: [pi_fd > 0]
    steps: [{ step: phi*beta <= phi, why: so it is }, <= 1]
  - { id: wrong, claim: phi < 1, expect: refuted }
  - { id: wrong-step, claim: phi > 0, steps: [{ step: phi < 1, expect: refuted }] }
  - { id: plain, claim: phi > 0 }
";

fn study(claims: Option<&str>) -> Folder {
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        "version: 1\nstages: { a: { kind: audit, tex: true } }",
    );
    claims.inspect(|claims| folder.write(CLAIMS, claims));
    folder.run("run").expect(0);
    folder
}

/// In a column as narrow as any journal's.
fn compiled(folder: &Folder, body: &str) -> Ran {
    let start = r"\documentclass{article}\usepackage{amsmath,amsthm}\textwidth=240pt";
    let document = format!("{start}\\input{{{TEX}}}\\begin{{document}}\n{body}\n\\end{{document}}");
    folder.write("paper.tex", document);
    folder.shell("pdflatex -interaction=nonstopmode -halt-on-error paper.tex")
}

#[test]
fn only_a_stage_that_asks_for_it_writes_the_file() {
    let folder = study(Some(OWN));
    assert!(folder.names().contains(&TEX.to_owned()));
    folder.edit("pipeline.yaml", "true", "false");
    folder.run("run").expect(0);
    assert!(!folder.names().contains(&TEX.to_owned()));
}

#[test]
fn check_guards_each_quoted_line() {
    for (file, from, to, code) in [
        (TEX, r"\le 1}", r"\le 2}", 1),
        (CLAIMS, "phi*beta <= phi,", "phi*beta <= beta,", 1),
        (CLAIMS, "so it is", "by the ranges", 0),
        (TEX, "Written by", "Made by", 1),
    ] {
        let folder = study(Some(OWN));
        folder.edit(file, from, to);
        folder.run("check").expect(1);
        folder.run("check --numbers").expect(code);
    }
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn only_what_is_proved_can_be_quoted() {
    let folder = study(Some(OWN));
    compiled(&folder, r"$\fdnashclaim{my_bound}$ \fdnashsteps{my_bound}").expect(0);
    let page = folder.shell("pdftotext paper.pdf -").expect(0).stdout;
    assert!(
        ["φβ ≤ 1", "if πfd > 0", "so it is"]
            .iter()
            .all(|part| page.contains(part)),
        "{page}"
    );
    for (body, words) in [
        (r"$\fdnashclaim{wrong}$", "`wrong' is refuted"),
        (r"\fdnashsteps{wrong-step}", "has step 1 refuted"),
        (r"\fdnashsteps{plain}", "has no steps"),
        (r"$\fdnashclaim{nothing}$", "`nothing' is unknown"),
    ] {
        let log = compiled(&folder, body).expect(1).stdout;
        assert!(log.contains(words), "{log}");
    }
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn a_reason_stays_text() {
    let why = r"50% of $x_1 & \input{y} #2 ~^ π_fd ≤ β <b> -- é";
    let claim = json!({ "id": "it", "steps": [{ "step": "phi > 0", "why": why }] });
    let folder = study(Some(&json!({ "claims": [claim] }).to_string()));
    compiled(&folder, r"\fdnashsteps{it}").expect(0);
    let page = folder.shell("pdftotext paper.pdf -").expect(0).stdout;
    for part in ["50% of $x", r"& \input{y} #2", "≤ β <b> --"] {
        assert!(page.contains(part), "{part} in {page}");
    }
}

#[test]
#[ignore = "needs LaTeX"]
fn every_built_in_derivation_fits_a_column() {
    let folder = study(None);
    let audit = folder.run("audit --json").expect(0).json();
    let mut body = String::new();
    for claim in audit["claims"].as_array().unwrap() {
        if let (Some(id), true) = (claim["id"].as_str(), claim["steps"].is_array()) {
            body += &format!("\\begin{{equation}}\\fdnashclaim{{{id}}}\\end{{equation}}");
            body +=
                &format!("Once more, $\\fdnashclaim{{{id}}}$. Proof: \\fdnashsteps{{{id}}}\n\n");
        }
    }
    let log = compiled(&folder, &body).expect(0).stdout;
    assert!(
        body.len() > 1000 && !log.contains(r"Overfull \hbox"),
        "{log}"
    );
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn steps_work_in_a_proof_in_an_item_and_after_a_heading() {
    let folder = study(Some(
        "claims: [{ id: it, steps: [{ step: phi*beta <= phi, why: 'since $\\hat\\beta^2 < 1$' }] }]",
    ));
    let body = r"\begin{proof}\fdnashsteps{it}\end{proof}
        \paragraph{Heading.}\fdnashsteps{it}
        \begin{enumerate}\item\fdnashsteps{it}\end{enumerate}";
    compiled(&folder, body).expect(0);
    let page = folder.shell("pdftotext paper.pdf -").expect(0).stdout;
    assert!(
        ["Proof.", "Heading.", "1.", "2 < 1"]
            .iter()
            .all(|part| page.contains(part)),
        "{page}"
    );
    assert!(!page.contains("hat"), "{page}");
}

#[test]
fn a_reason_that_latex_cannot_set_is_refused_only_where_it_would_be_set() {
    let folder = study(Some(OWN));
    for why in ["语", r"'$\input{x}$'"] {
        folder.write(CLAIMS, OWN.replace("so it is", why));
        folder.refuses(
            "run",
            "the `why` of step 1 of claim `my_bound`: cannot typeset",
        );
        folder.run("audit").expect(0);
    }
}

#[test]
#[ignore = "needs LaTeX and Poppler"]
fn a_value_keeps_its_sign_and_a_heading_its_letters() {
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        r"version: 2
stages:
  a: { kind: values, digits: 2, values: { neg: -3 } }
  t:
    kind: sweep
    vary: ['kappa=1,2']
    table: { columns: [kappa, phi], labels: { kappa: 'delay (µs) > 0', phi: '$\varepsilon>e^{-x^2}$' } }",
    );
    folder.run("run").expect(0);
    folder.write(
        "paper.tex",
        r"\documentclass{article}\usepackage{amsmath}\usepackage[spanish]{babel}\input{data/a_values.tex}
        \begin{document}$\fdnashvalue{a.neg} ^ 2$, \fdnashvalue{a.neg} and $x^\fdnashvalue{a.neg}$

        \input{data/t_sweep.tex}\end{document}",
    );
    let page = folder
        .shell("pdflatex -halt-on-error paper.tex && pdftotext paper.pdf -")
        .expect(0)
        .stdout;
    assert!(
        ["(−3)", "−3 and", "s) > 0", "ε >"]
            .iter()
            .all(|part| page.contains(part)),
        "{page}"
    );
    assert!(folder.read("data/t_sweep.tex").contains("e^{-x^{2}}"));
}
