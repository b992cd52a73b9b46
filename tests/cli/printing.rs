//! Two formulas that differ never look alike: what is printed reads back as what was meant.

use itertools::iproduct;

use crate::latex::read_back;
use crate::support::Folder;

/// Each wraps a formula in one more operation.
const WRAPPERS: [&str; 14] = [
    "(#) + x",
    "x - (#)",
    "-(#)",
    "x*(#)",
    "(#)*x",
    "-x/(#)",
    "(#)/x",
    "(#)^2",
    "2^(#)",
    "exp(#)",
    "diff(#, x)",
    "at(#, x, 1 - x)",
    "at(exp(x), x, #)",
    "sqrt(1 + (#)^2)",
];

fn derived(formulas: &[String], flags: &str) -> Vec<String> {
    let quoted = Vec::from_iter(formulas.iter().map(|formula| format!("'({formula})'")));
    let ran = Folder::new().run(&format!("derive {} {flags}", quoted.join(" ")));
    let printed = ran.expect(0).stdout;
    let without_conditions = |line: &str| {
        line.replace(r" \quad \text{if }", " if ")
            .split(" if ")
            .next()
            .unwrap()
            .to_owned()
    };
    printed.lines().map(without_conditions).collect()
}

fn values(formulas: &[String]) -> Vec<String> {
    let quoted = Vec::from_iter(
        formulas
            .iter()
            .map(|formula| format!("'1/7 + ({formula})'")),
    );
    let command = format!("eval {} --at x=0.3 --digits 9", quoted.join(" "));
    let printed = Folder::new().run(&command).expect(0).stdout;
    let values = printed.lines().map(|line| line.rsplit(' ').next().unwrap());
    values.map(str::to_owned).collect()
}

fn nestings(innermost: &str) -> Vec<String> {
    let wrapped = iproduct!(WRAPPERS, WRAPPERS);
    Vec::from_iter(wrapped.map(|(outer, inner)| outer.replace('#', &inner.replace('#', innermost))))
}

#[test]
fn latex_reads_back_as_the_formula_that_was_set() {
    // With `exp` in it, a formula is set as it was written and not worked out.
    let formulas = nestings("exp(x)*x");
    let typeset = derived(&formulas, "--latex");
    let again = Vec::from_iter(typeset.iter().map(|latex| read_back(latex)));
    for (formula, meant, read) in itertools::izip!(&formulas, values(&formulas), values(&again)) {
        assert_eq!(meant, read, "{formula}");
    }
}

#[test]
fn a_formula_that_is_worked_out_reads_back_in_text_and_in_latex() {
    let formulas = nestings("(2 - 3*x)/(5 + x^2)");
    let lines = iproduct!(["", "--latex"], [&formulas]).flat_map(|(flags, formulas)| {
        let equations = formulas.iter().zip(derived(formulas, flags));
        equations.filter_map(move |(formula, line)| {
            let (_, worked_out) = line.rsplit_once(" = ").filter(|_| !line.contains('|'))?;
            let text = if flags.is_empty() {
                worked_out.to_owned()
            } else {
                read_back(worked_out)
            };
            Some((formula.clone(), text))
        })
    });
    let (meant, printed): (Vec<_>, Vec<_>) = lines.unzip();
    assert!(meant.len() > WRAPPERS.len().pow(2) / 2);
    assert_eq!(values(&meant), values(&printed));
}

#[test]
fn no_two_names_get_one_symbol() {
    let listing = Folder::new().run("derive").expect(0).stdout;
    let equations = listing.lines().filter_map(|line| line.split_once(" = "));
    let numbers = equations
        .filter(|(name, value)| !name.starts_with('#') && !value.contains(['[', '<', '=']));
    let of_model = "best_throughput best_hd_throughput best_pi_fd best_c_hd worst_throughput fd_gain poa c_hd pi_w iota_c";
    let of_user = "G T T_min T_x C c_1 γ δ ж 速";
    let names = numbers
        .map(|(name, _)| name)
        .chain(of_model.split(' '))
        .chain(of_user.split(' '));
    let formulas = Vec::from_iter(names.map(|name| format!("exp({name})")));
    let mut seen = std::collections::BTreeMap::new();
    for (formula, latex) in formulas.iter().zip(derived(&formulas, "--latex")) {
        assert!(latex.is_ascii(), "{latex}");
        let look = latex.replace(r"\ast", "*").replace(['{', '}'], "");
        assert_eq!(seen.insert(look, formula), None, "{formula}");
    }
}

#[test]
fn a_formula_is_set_as_a_person_would() {
    for (formula, latex) in [
        ("(1 - phi*iota_c)^50", r"(1 - \varphi \iota_c)^{50}"),
        ("exp(-alpha/2)", r"\exp\left(-\frac{\alpha}{2}\right)"),
        ("exp(γ*gamma)", r"\exp(\hat{\gamma} \gamma)"),
    ] {
        assert_eq!(derived(&[formula.to_owned()], "--latex"), [latex]);
    }
}

#[test]
fn a_proof_names_nothing_as_the_user_has() {
    let folder = Folder::new();
    let claim = "{id: it, claim: 2*sqrt(F1) <= 1 + F1}";
    folder.write(
        "own.yaml",
        format!("variables: {{F1: '[0, 9]'}}\nclaims: [{claim}]"),
    );
    let proof = folder.run("audit own.yaml --id it").expect(0).stdout;
    assert!(proof.contains("let F1_ = sqrt(F1)"), "{proof}");
}
