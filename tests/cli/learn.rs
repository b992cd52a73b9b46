use rand_core::{Rng, SeedableRng};

use crate::support::{Folder, REGIMES, exact, number};

#[test]
fn the_usage_price_ends_near_the_optimum_in_every_regime() {
    let (folder, mut generator) = (Folder::new(), rand_pcg::Pcg64::seed_from_u64(1));
    let mut start = || {
        let weights = [(); 4].map(|()| 1 + generator.next_u32() % 20);
        let total: u32 = weights.iter().sum();
        weights.map(|weight| format!("{weight}/{total}")).join(",")
    };
    for (regime, kappa) in REGIMES {
        assert!(
            folder
                .run(&format!("solve --kappa {kappa}"))
                .stdout
                .contains(&format!("strategy: {regime} "))
        );
        for _ in 0..2 {
            let starts = format!("--start {} --start {}", start(), start());
            let run = folder
                .run(&format!(
                    "learn --kappa {kappa} --pricing usage {starts} --digits 8 --json"
                ))
                .expect(0)
                .json();
            for (pair, action) in itertools::iproduct!(["p1", "p2"], 0..4) {
                let gap =
                    number(&run["final"][pair][action]) - number(&run["optimum"][pair][action]);
                assert!(gap.abs() < exact("0.01"), "{regime} {starts}: {run}");
            }
        }
    }
}

#[test]
fn under_the_flat_price_one_pair_silences_the_other() {
    let text = Folder::new().run("learn --digits 6").expect(0).stdout;
    assert!(text.contains("the pure profile (w, t_fd)"), "{text}");
}

#[test]
fn a_pure_start_stays_exactly_where_it_is() {
    let run = Folder::new()
        .run("learn --start 0,1,0,0 --steps 5 --json")
        .expect(0)
        .json();
    assert_eq!(run["final"]["p2"], serde_json::json!(["0", "1", "0", "0"]));
}

#[test]
fn bad_settings_are_refused() {
    let folder = Folder::new();
    for flags in [
        "--start 1,1,0,0",
        "--start=-1,2,0,0",
        "--start 1,0",
        "--rate 0",
        "--rate=-1",
        "--steps 100001",
    ] {
        folder.refuses(
            &format!("learn {flags}"),
            flags.split([' ', '=']).next().unwrap(),
        );
    }
}

#[test]
#[ignore = "needs mpmath"]
fn every_step_agrees_with_mpmath_under_both_prices() {
    Folder::new().peer("same_digits.py", &["learning"]);
}

#[test]
fn a_long_run_keeps_its_digits() {
    let last = |digits| {
        let command = format!("learn --pricing usage --steps 30000 --digits {digits} --json");
        number(&Folder::new().run(&command).expect(0).json()["final"]["p1"][1])
    };
    // The second run has over twice the bits, so it shares no rounding with the first.
    let error = (last(40) - last(150)) / last(40);
    assert!(error.abs() < exact("1e-39"));
}

#[test]
fn play_that_flips_is_not_called_a_pure_profile() {
    let text = Folder::new()
        .run("learn --pricing usage --rate 10")
        .expect(0)
        .stdout;
    assert!(text.contains("has not settled"), "{text}");
}
