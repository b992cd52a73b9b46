use super::Prose;
use crate::output::figure::Label;

#[test]
fn a_figure_and_a_paper_get_the_same_reading() {
    for (typed, markup, latex) in [
        (
            r"gain $T_\mathrm{fd}^\ast$",
            "gain *T*_{fd}^{∗}",
            r"gain $T_{\mathrm{fd}}^{\ast}$",
        ),
        (r"$e^{-x^2}$", "*e*^{−}^{*x*}^{^{2}}", "$e^{-x^{2}}$"),
        (
            r"$\varepsilon \epsilon$",
            "*ε* *ϵ*",
            r"$\varepsilon \epsilon$",
        ),
        (r"$\hat\beta$", "*β\u{302}*", r"$\hat{\beta}$"),
        (
            r"$\frac{a + 1}{b_2}$",
            "(*a* + 1)/*b*_{2}",
            r"$\frac{a + 1}{b_{2}}$",
        ),
        (r"$x > 5\%$", "*x* > 5%", r"$x \string> 5\%$"),
        ("delay (µs)", "delay (µs)", r"delay (${\mu}$s)"),
        (
            "π_fd, or pi_fd",
            r"π_{fd}, or pi\_fd",
            r"${\pi}$\textsubscript{fd}, or pi${\_}$fd",
        ),
        (
            "from $5 to $10",
            "from $5 to $10",
            r"from ${\$}$5 to ${\$}$10",
        ),
        ("a ($) b ($)", "a ($) b ($)", r"a (${\$}$) b (${\$}$)"),
    ] {
        let prose = Prose::read(typed).unwrap();
        assert_eq!(prose.label().as_markup(), markup);
        assert_eq!(Label::markup(markup).as_markup(), markup);
        assert_eq!(prose.latex().unwrap(), latex);
    }
}

#[test]
fn what_cannot_be_set_is_refused() {
    let deep = format!("${}x{}$", "{".repeat(30), "}".repeat(30));
    for typed in [
        r"$\input{x}$",
        "$x^$",
        "$x^{2$",
        "$x}$",
        "$a^{b^{c^d}}$",
        r"$\sqrt[3]{x}$",
        &deep,
    ] {
        assert!(Prose::read(typed).is_err(), "{typed}");
    }
    assert!(Prose::read("语").unwrap().latex().is_err());
}
