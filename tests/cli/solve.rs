use serde_json::{Value, json};

use crate::support::{Folder, exact, flags, number, reference};

fn solve(arguments: &str) -> Value {
    Folder::new()
        .run(&format!("solve --json {arguments}"))
        .expect(0)
        .json()
}

#[test]
fn gives_the_reference_values_to_forty_digits() {
    for case in reference("values.json")["solve"].as_array().unwrap() {
        let solved = solve(&flags(&case["given"]));
        for name in ["phi", "iota_c", "iota_f"]
            .into_iter()
            .filter(|&name| case.get(name).is_some())
        {
            assert_eq!(
                number(&solved[name]),
                number(&case[name]),
                "{name} of {}",
                case["given"]
            );
        }
        assert_eq!(solved["optimum"]["regime"], case["optimum"]["regime"]);
        for name in ["pi_w", "pi_hd", "pi_fd", "throughput", "c_hd", "c_fd"] {
            assert_eq!(
                number(&solved["optimum"][name]),
                number(&case["optimum"][name]),
                "{name} of {}",
                case["given"]
            );
        }
    }
}

#[test]
fn prints_readable_text() {
    insta::assert_snapshot!(
        Folder::new()
            .run("solve --c-hd 0.15 --pi-fd 1/2 --digits 12")
            .expect(0)
            .stdout
    );
}

#[test]
fn every_spelling_of_a_number_gives_the_same_answer() {
    assert_eq!(solve("--beta 7/10 --snr 10dB --alpha 35e-1"), solve(""));
}

#[test]
fn a_thousand_digits_of_phi_match_its_series() {
    let (mut term, mut sum) = (exact("1"), exact("0"));
    for count in 1..500 {
        sum += &term;
        term *= exact("-2/5") / count;
    }
    let phi = &solve("--digits 1000")["phi"];
    assert_eq!(phi.as_str().unwrap().len(), 1002);
    assert!((number(phi) - sum).abs() < exact("5e-1001"));
}

#[test]
fn ties_go_to_the_even_digit() {
    let solved = solve("--iota-c 0.125 --iota-f 0.375 --digits 2");
    assert_eq!([&solved["iota_c"], &solved["iota_f"]], ["0.12", "0.38"]);
}

#[test]
fn a_border_and_its_two_sides_are_told_apart() {
    let regime = |iota_f: rug::Rational| {
        solve(&format!("--iota-c 0.4 --iota-f {iota_f}"))["optimum"].clone()
    };
    let (border, step) = (exact("0.6"), exact("1e-70"));
    assert_eq!(regime(border.clone())["regime"], "hd");
    assert_eq!(regime(border.clone() + &step)["regime"], "hd");
    let below = regime(border - &step);
    assert_eq!(
        (&below["regime"], number(&below["pi_w"])),
        (&json!("wait_hd"), step)
    );
    // At κ = 1 and α = 4 the far gain 2^-2 is rational, and θ = 2 puts ι_c + ι_f exactly at 1.
    assert_eq!(solve("--alpha 4 --theta 2")["optimum"]["regime"], "hd");
}

/// The expected values are mpmath's, at 200 digits.
#[test]
fn extreme_networks_get_their_digits() {
    assert_eq!(
        solve("--kappa 1e-9 --digits 12")["iota_c"],
        "7.90569415042e-33"
    );
    assert_eq!(solve("--snr 0.01 --digits 12")["phi"], "1.91516959671e-174");
    assert_eq!(
        solve("--snr 1e12 --digits 26")["phi"],
        "0.99999999999600000000000800"
    );
    let far = solve("--kappa 1e9 --c-hd optimal");
    assert_eq!(far["iota_c"], "0.9999999999999999999999999999998735088936");
    assert_eq!(
        [&far["optimum"]["regime"], &far["equilibrium"]["pi_fd_min"]],
        ["fd", "1"]
    );
}

#[test]
fn named_prices_hit_the_ends_exactly() {
    let ends = |price: &str| {
        let family = &solve(&format!("--c-hd {price}"))["equilibrium"];
        [family["pi_fd_min"].clone(), family["pi_fd_max"].clone()]
    };
    assert_eq!(ends("min"), ["1", "1"]);
    assert_eq!(ends("max"), ["0", "0"]);
    assert_eq!(ends("optimal")[1], solve("")["optimum"]["pi_fd"]);
    assert_eq!(solve("--c-hd 0.68").get("equilibrium"), Some(&Value::Null));
    assert_eq!(solve("").get("equilibrium"), None);
}

#[test]
fn the_prices_for_a_wanted_share_are_where_the_family_ends_at_it() {
    let network = "--iota-c 0.2 --iota-f 0.8";
    let prices = &solve(&format!("{network} --pi-fd 1/4"))["prices"];
    for end in ["min", "max"] {
        let price = prices[format!("c_hd_{end}")].as_str().unwrap();
        assert_eq!(
            solve(&format!("{network} --c-hd {price}"))["equilibrium"][format!("pi_fd_{end}")],
            "0.25"
        );
    }
}

#[test]
fn a_leak_gives_beta_and_a_low_beta_gets_a_remark() {
    // θ·η·r^α = 4·0.1·1, which is also θ/snr.
    let leaky = solve("--eta -10dB --r 1");
    assert_eq!(leaky["beta"], leaky["phi"]);
    let low = Folder::new().run("solve --beta 1/2 --json").expect(0);
    assert!(low.stderr.contains("outside the paper's assumption"));
    assert_eq!(low.json()["optimum"]["regime"], "wait_hd");
}
