use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Folder, exact, flags, number, reference};

const NETWORK: &str = "--iota-c 1/5 --iota-f 4/5";

fn equilibria(arguments: &str) -> Value {
    Folder::new()
        .run(&format!("equilibria --json {arguments}"))
        .expect(0)
        .json()
}

fn profiles(game: &Value) -> BTreeSet<String> {
    let extreme = game["extreme"].as_array().unwrap().iter();
    extreme
        .map(|equilibrium| format!("{} {}", equilibrium["p1"], equilibrium["p2"]))
        .collect()
}

fn family_ends(game: &Value) -> usize {
    let extreme = game["extreme"].as_array().unwrap().iter();
    extreme
        .map(|equilibrium| equilibrium["family_ends"].as_array().unwrap().len())
        .sum()
}

#[test]
fn finds_exactly_the_reference_equilibria() {
    for case in reference("equilibria.json").as_array().unwrap() {
        assert_eq!(
            profiles(&equilibria(&flags(&case["given"]))),
            profiles(case),
            "{}",
            case["given"]
        );
    }
}

#[test]
fn prints_a_readable_table() {
    insta::assert_snapshot!(
        Folder::new()
            .run(&format!("equilibria {NETWORK} --c-hd 1/2"))
            .expect(0)
            .stdout
    );
}

#[test]
fn a_price_just_off_the_ratio_is_another_game() {
    let at = |offset: &str| {
        equilibria(&format!(
            "{NETWORK} --c-hd 1/2 --c-fd {}",
            exact("0.7") + exact(offset)
        ))
    };
    let counts = ["-1e-40", "0", "1e-40"]
        .map(at)
        .map(|game| (profiles(&game).len(), family_ends(&game)));
    // The reference games at 13/20, 7/10 and 3/4 have 11, 12 and 11.
    assert_eq!(counts, [(11, 0), (12, 2), (11, 0)]);
}

#[test]
fn a_physical_network_is_rounded_and_stays_degenerate() {
    for arguments in [
        "--c-hd 0.3",
        "--c-hd optimal",
        "--kappa 1e9 --c-hd min",
        "--c-hd max --c-fd max --digits 3",
    ] {
        let game = equilibria(arguments);
        assert!(game["remarks"][0].as_str().unwrap().contains("rounded"));
        assert_eq!(
            number(&game["c_fd"]),
            number(&game["c_hd"]) * number(&game["beta"]) * 2u32
        );
        assert!(number(&game["iota_c"]) < number(&game["iota_f"]));
        assert_eq!(family_ends(&game), 2, "{arguments}");
    }
}

#[test]
fn zero_and_prohibitive_prices_work() {
    let free = equilibria(&format!("{NETWORK} --c-hd 0"));
    assert_eq!(free["dominated"], json!(["w"]));
    let dear = equilibria(&format!("{NETWORK} --c-hd 2"));
    assert_eq!(dear["dominated"], json!(["t_A", "t_B", "t_fd"]));
    assert_eq!(dear["components"], json!([[[0]]]));
    assert_eq!(
        dear["against_best_profile"],
        json!({ "optimum": "8/5", "price_of_anarchy": "inf", "price_of_stability": "inf" })
    );
}

#[test]
fn finds_an_action_that_only_a_mixture_dominates() {
    // t_fd earns (0.84, 0.14, 0.14, -0.336). Each half duplex earns only 0.1 against one direction.
    let game = equilibria(&format!("{NETWORK} --c-hd 0.1 --c-fd 0.56"));
    assert_eq!(
        game["dominated_by"]["t_fd"]
            .as_array()
            .unwrap()
            .iter()
            .map(number)
            .sum::<rug::Rational>(),
        1
    );
    assert!(
        game["dominated_by"]["t_fd"]
            .as_array()
            .unwrap()
            .iter()
            .all(|probability| number(probability) < 1)
    );
}

#[test]
fn writes_the_game_for_gambit_with_the_first_player_fastest() {
    let folder = Folder::new();
    folder
        .run(&format!("equilibria {NETWORK} --c-hd 1/2 --nfg game.nfg"))
        .expect(0);
    let expected = "\
NFG 1 R \"Full-duplex Aloha; strategies w, t_A, t_B, t_fd\"
{ \"Pair 1\" \"Pair 2\" } { 4 4 }

0 0 1/2 0 1/2 0 7/10 0
0 1/2 3/10 3/10 -3/10 -3/10 0 -17/50
0 1/2 -3/10 -3/10 3/10 3/10 0 -17/50
0 7/10 -17/50 0 -17/50 0 -119/250 -119/250
";
    assert_eq!(folder.read("game.nfg"), expected);
}

#[test]
fn the_text_shows_only_digits_that_the_rounded_link_terms_support() {
    let folder = Folder::new();
    for (kappa, digits) in itertools::iproduct!(["1", "1.3", "2", "3.1"], 2..=6) {
        let command = format!("equilibria --c-hd 0.3 --kappa {kappa} --digits {digits}");
        let text = folder.run(&command).expect(0).stdout;
        let after = text.split("the paper's T*").nth(1).unwrap();
        let shown = after.split_whitespace().next().unwrap();
        let count = shown.trim_start_matches(['0', '.']).replace('.', "").len();
        let solved = folder.run(&format!("solve --kappa {kappa} --digits {count} --json"));
        assert_eq!(solved.json()["optimum"]["throughput"], shown, "{command}");
        assert!(count + 2 >= digits);
    }
}
