use serde_json::{Value, json};

use crate::support::{Folder, exact, flags, number, reference};

fn value(arguments: &str) -> Value {
    Folder::new()
        .run(&format!("eval {arguments} --json"))
        .expect(0)
        .json()["values"][0]["value"]
        .clone()
}

#[test]
fn what_algebra_can_see_is_exact() {
    let policy = "--at pi_hd=1/10 --at pi_fd=3/10";
    let cases = [
        ("tau_fd - beta*(tau_a + tau_b)", json!("0")),
        ("det(A)", json!("0")),
        ("rank(A)", json!("3")),
        ("log2(8)", json!("3")),
        ("sqrt(2)*sqrt(8)", json!("4")),
        ("ln(phi)*snr", json!("-4")),
        ("pi_w", json!("0.5")),
        ("exp(1e-50) - 1", json!("1.0000e-50")),
        ("diff(phi, theta) == -phi/snr", json!(true)),
        (
            "[[1, beta], [iota_c, 1/3]]",
            json!([["1", "0.7"], ["0.2", "0.33333"]]),
        ),
    ];
    for (formula, expected) in cases {
        assert_eq!(
            value(&format!("'{formula}' {policy} --digits 5")),
            expected,
            "{formula}"
        );
    }
}

#[test]
fn a_later_value_may_use_an_earlier_one_and_a_files_definitions() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "variables: { x: '[0, 1]' }\ndefine: { twice: 2*x }\nclaims: []",
    );
    let ran = folder.run("eval 'twice + c_fd' --file own.yaml --at x=1/4 --at c_hd=4*x");
    assert_eq!(ran.expect(0).stdout, "twice + c_fd = 1.9\n");
}

#[test]
fn the_optimum_and_the_price_of_anarchy_are_the_reference_ones() {
    let reference = reference("values.json");
    for case in reference["solve"].as_array().unwrap() {
        let printed = value(&format!("best_throughput {}", flags(&case["given"])));
        assert_eq!(number(&printed), number(&case["optimum"]["throughput"]));
    }
    for case in reference["price_of_anarchy"].as_array().unwrap() {
        let [near, far, beta, pi_fd] =
            ["iota_c", "iota_f", "beta", "pi_fd"].map(|name| case[name].as_str().unwrap());
        let printed = value(&format!(
            "poa --iota-c {near} --iota-f {far} --beta {beta} --at pi_fd={pi_fd}"
        ));
        assert!((number(&printed) - number(&case["poa"])).abs() < exact("1e-38"));
    }
}

#[test]
fn a_formula_without_a_value_is_refused_at_its_part() {
    let folder = Folder::new();
    for (formula, words) in [
        ("ln(-1)", "`-1` is not positive"),
        ("1/det(A)", "zero denominator: `det(A)`"),
        ("0*(1/(phi - phi))", "zero denominator"),
        ("sqrt(phi - 1)", "phi - 1"),
        ("throughput", "needs `pi_hd`"),
        ("nothing", "unknown name `nothing`"),
        ("exp(exp(100))", "beyond the limits"),
        ("9^9^9^9", "limit"),
    ] {
        folder.refuses(&format!("eval '{formula}'"), words);
    }
}

#[test]
fn a_column_is_empty_where_it_has_no_value() {
    let ran = Folder::new()
        .run("sweep --vary G=0:2:3 --column 'l=log2(G)' --column 'big=G > 1' -o -")
        .expect(0);
    let ends =
        ran.stdout
            .lines()
            .zip([",l,l_digits,big", ",,,false", ",0.0,0,false", ",1.0,1,true"]);
    assert_eq!(
        ends.filter(|(line, end)| line.ends_with(end)).count(),
        4,
        "{}",
        ran.stdout
    );
    assert!(ran.stderr.contains("`l` has no value in 1 of the rows"));
}

#[test]
#[ignore = "needs mpmath"]
fn random_formulas_agree_with_mpmath_in_eval_and_in_sweeps() {
    Folder::new().peer("same_digits.py", &["formulas"]);
}

#[test]
fn a_power_goes_by_the_value_of_its_exponent() {
    // The inexact values are mpmath's.
    for (arguments, expected) in [
        ("'(1-p)^1001' --at p=3", "-2.14301721437e301"),
        ("'(1-p)^10001' --at p=2", "-1"),
        ("'(1-p)^(n-1)' --at p=1 --at n=1", "1"),
        ("'(1-1/n)^(n-1)' --at n=1e9", "0.367879441355"),
        ("'(-2)^log2(8)'", "-8"),
        ("'0^sqrt(2)'", "0"),
        ("'(2^10000)^10000'", "3.68466593698e30102999"),
        ("'diff(x^n, x)' --at x=0 --at n=0", "0"),
        ("'diff(x^n, x)' --at x=0 --at n=1", "1"),
        ("'diff(x^n, x)' --at x=0 --at n=2", "0"),
        ("'diff(x^n, x)' --at x=-2 --at n=3", "12"),
    ] {
        assert_eq!(
            value(&format!("{arguments} --digits 12")),
            expected,
            "{arguments}"
        );
    }
    Folder::new().refuses("eval '(-2)^sqrt(2)'", "is negative");
    Folder::new().refuses("eval 'diff(sqrt(x)^1.5, x)' --at x=0", "corner");
    Folder::new().refuses("eval '((10^10000)^10000)^10000'", "beyond the limits");
}

#[test]
fn a_sweep_has_a_value_wherever_eval_has_one() {
    let aloha = "--column 's=n*p*(1-p)^(n-1)' --digits 6 -o -";
    let last_cells = |axes: &str| {
        let table = Folder::new()
            .run(&format!("sweep {axes} {aloha}"))
            .expect(0)
            .stdout;
        let cells = table
            .lines()
            .skip(1)
            .map(|row| row.rsplit(',').next().unwrap());
        Vec::from_iter(cells).join(" ")
    };
    assert_eq!(
        last_cells("--vary n=1:3:3 --vary p=0:2:3"),
        "0 1 2 0 0 -4 0 0 6"
    );
    assert_eq!(last_cells("--at n=2000 --vary p=0.0005:1:2"), "0.367971 0");
}

#[test]
fn a_limit_is_never_called_a_lack_of_value() {
    let folder = Folder::new();
    for arguments in [
        "eval 'exp(1e9)'",
        "sweep --vary x=1:1e9:2 --column 'e=exp(x)' -o -",
    ] {
        let message = folder.run(arguments).stderr;
        assert!(
            message.contains("beyond the limits") && !message.contains("no value"),
            "{message}"
        );
    }
}
