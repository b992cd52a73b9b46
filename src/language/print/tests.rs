use itertools::Itertools;

use crate::language::as_latex;

fn broken(formula: &str) -> String {
    let latex = as_latex(formula, &str::to_owned).unwrap();
    latex
        .pieces()
        .iter()
        .map(|piece| piece.latex.trim())
        .join(" ¦ ")
}

#[test]
fn a_line_breaks_before_an_operator_and_never_inside_what_is_short() {
    assert_eq!(
        broken("a*(b + c) <= (d - e)/f"),
        r"a ¦ (b + c) ¦ \le \frac{d - e}{f}"
    );
    assert_eq!(broken("a == (b + c)*d^(e + f)"), "a ¦ = (b + c) d^{e + f}");
    assert_eq!(
        broken("diff(a + c, x)"),
        r"\frac{\partial}{\partial x} (a + c)"
    );
}

#[test]
fn what_is_too_wide_for_a_column_gets_a_form_that_breaks() {
    let long = ["x"; 12].join(" + ");
    let inside = long.replace(" +", " ¦ +");
    for (formula, expected) in [
        ("(L)/y", r"\frac{1}{y} ¦ \bigl[L\bigr]"),
        ("y/(L)", r"\bigl[y\bigr] ¦ \bigl[L\bigr]^{-1}"),
        ("sqrt(L)", r"\bigl[L\bigr]^{1/2}"),
        ("exp(L)", r"\exp\bigl(L\bigr)"),
    ] {
        assert_eq!(
            broken(&formula.replace('L', &long)),
            expected.replace('L', &inside)
        );
    }
}
