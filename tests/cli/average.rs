//! The mean over Rayleigh fading.

use crate::support::Folder;

fn value(formula: &str, flags: &str) -> String {
    let ran = Folder::new().run(&format!("eval '{formula}' {flags}"));
    let line = ran.expect(0).stdout;
    line.trim().rsplit(" = ").next().unwrap().to_owned()
}

#[test]
fn means_are_those_of_the_exponential_distribution() {
    for (formula, mean) in [
        ("average(z, z)", "1"),
        ("average((z - 1)^2, z)", "1"),
        ("average(z^5, z)", "120"),
        ("average(z*exp(-z), z)", "0.25"),
        ("average(3/exp(3*z), z)", "0.75"),
        ("average(exp(z/2), z)", "2"),
        ("average(average((y + z)^2, y), z)", "6"),
        ("average(average(z, z)*z, z)", "1"),
        ("average(diff(exp(-3*z), z), z)", "-0.75"),
        ("at(diff(average(exp(-a*z), z), a), a, 1)", "-0.25"),
        ("root(average(exp(-a*z), z) - 1/4, a, 0, 9)", "3"),
    ] {
        assert_eq!(value(formula, ""), mean, "{formula}");
    }
    // The sum of 16!/(16 − k)!·4ᵏ.
    let falling = |k: u32| {
        (17 - k..=16)
            .map(|factor| 4 * u128::from(factor))
            .product::<u128>()
    };
    let mean: u128 = (0..=16).map(falling).sum();
    assert_eq!(
        value("average((1 + theta*z)^16, z)", "--digits 30"),
        mean.to_string()
    );
    assert_eq!(value("min(average((1 + theta*z)^100, z), 1)", ""), "1");
    let far = "average(exp(-theta*gain_far*z), z)";
    assert_eq!(value(far, "--kappa 1.3"), value("iota_f", "--kappa 1.3"));
}

#[test]
fn any_other_formula_is_refused() {
    let folder = Folder::new();
    for formula in [
        "1/(1 + z)",
        "exp(-z^2)",
        "sqrt(z)",
        "min(z, 1)",
        "exp(exp(z))",
        "ln(z)",
    ] {
        let command = format!("eval 'average({formula}, z)'");
        folder.refuses(&command, "`average` cannot take this formula over z");
    }
    let many = "(1 + theta*z + kappa*z + snr*z)^30";
    folder.refuses(&format!("eval 'average({many}, z)'"), "past the limit");
    folder.refuses("eval 'average(z^101, z)'", "past the limit");
    folder.refuses("eval 'average(z > 1, z)'", "expected a number");
    folder.refuses("eval 'average(z)'", "takes two arguments");
    folder.refuses("eval 'average(z, 2)'", "must be a variable");
}

#[test]
fn a_mean_has_a_value_only_where_each_term_converges() {
    let folder = Folder::new();
    for formula in [
        "exp(z)",
        "exp(3*z)",
        "exp(2*z) - exp(2*z)",
        "0*exp(theta*z)",
    ] {
        folder.refuses(&format!("eval 'average({formula}, z)'"), "diverges there");
    }
    folder.refuses("eval 'average(0*z/(1 - 1), z)'", "zero denominator");
    folder.write(
        "own.yaml",
        "variables: { a: '(-inf, inf)', z: '(0, 1)' }
claims:
  - { id: where-it-converges, assume: [a > -1], claim: 'average(exp(-a*z), z) == 1/(1 + a)' }
  - { id: beyond, assume: [a != -1], claim: 'average(exp(-a*z), z) == 1/(1 + a)', expect: refuted }
  - { id: no-range-of-z-counts, claim: 'average(z^2, z) > z + 1' }
  - { id: near, claim: 'average(exp(-theta*gain_near*y), y) == iota_c' }",
    );
    let text = folder.run("audit own.yaml").expect(0).stdout;
    assert!(
        text.contains("a term of `average(exp(-a*z), z)` diverges"),
        "{text}"
    );
}

#[test]
#[ignore = "needs mpmath"]
fn means_agree_with_numerical_quadrature() {
    Folder::new().peer("quadrature.py", &[]);
}
