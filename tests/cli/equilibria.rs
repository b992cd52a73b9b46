use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Folder, exact, flags, number, reference, texts};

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
fn a_physical_network_has_both_ends_of_its_family() {
    for arguments in [
        "--c-hd 0.3",
        "--c-hd optimal",
        "--kappa 1e9 --c-hd min",
        "--c-hd max --c-fd max --digits 3",
    ] {
        assert_eq!(family_ends(&equilibria(arguments)), 2, "{arguments}");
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
fn the_text_has_the_digits_that_solve_gives() {
    let folder = Folder::new();
    for (kappa, digits) in itertools::iproduct!(["1.3", "3.1"], [2, 6]) {
        let flags = format!("--kappa {kappa} --digits {digits}");
        let text = folder.run(&format!("equilibria --c-hd 0.3 {flags}"));
        let after = text.stdout.split("the paper's T*").nth(1).unwrap();
        let shown = after.split_whitespace().next().unwrap();
        let solved = folder.run(&format!("solve {flags} --json")).json();
        assert_eq!(solved["optimum"]["throughput"], shown, "{flags}");
    }
}

fn values(formulas: &str, flags: &str) -> Vec<Value> {
    let answer = Folder::new().run(&format!("eval {formulas} {flags} --json"));
    let values = answer.expect(0).json()["values"].clone();
    let values = values.as_array().unwrap().iter();
    values.map(|entry| entry["value"].clone()).collect()
}

/// In the battle of the sexes the mixed equilibrium pays each 2/3, and the pure ones 2 and 1.
#[test]
fn any_small_game_has_its_textbook_values() {
    let first = "[[2, 0], [0, 1]]";
    let game = format!("{first}, {first}, [[1, 0], [0, 2]]");
    let formulas = format!("'nash_max({game})' 'nash_min({game})'");
    assert_eq!(values(&formulas, "--digits 5"), ["2", "0.66667"]);
}

#[test]
fn formulas_and_the_command_solve_one_game() {
    let prices = "--kappa 1.7 --at c_hd=0.3 --at c_fd=0.42 --digits 30";
    let names = "best_nash_throughput worst_nash_throughput";
    let game = equilibria(prices);
    let ends = ["throughput_best", "throughput_worst"];
    assert_eq!(values(names, prices), ends.map(|end| game[end].clone()));

    let total = "delivered + transpose(at(delivered, beta, 0.9))";
    let unequal = format!("{total}, payoffs, at(payoffs, beta, 0.9)");
    let names = format!("'nash_max({unequal})' 'nash_min({unequal})'");
    let game = equilibria(&format!("{prices} --second beta=0.9"));
    assert_eq!(values(&names, prices), ends.map(|end| game[end].clone()));
    assert_eq!(game["against_fair_optimum"], Value::Null);
}

#[test]
fn the_second_pair_pays_the_first_pairs_prices() {
    let game = equilibria(&format!("{NETWORK} --c-hd 1/2 --second beta=0.9"));
    let second = &game["second_pair"];
    assert_eq!([&second["beta"], &second["c_fd"]], ["9/10", "7/10"]);
}

/// With ι = 1/5 and 4/5, Theorem 1's family at c_hd = 1/2 has π_fd from 0 to 25/42.
#[test]
fn the_least_error_in_the_price_selects_an_end_of_the_family() {
    let beside = |offset: &str| {
        let flags = format!("{NETWORK} --at c_hd=1/2 --at 'c_fd=0.7 {offset}' --digits 6");
        values("fair_nash_pi_fd", &flags)
    };
    assert_eq!(beside("- 1e-35"), ["0.595238"]);
    assert_eq!(beside("+ 1e-35"), ["0"]);
}

#[test]
fn a_game_that_is_not_one_is_refused() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("eval best_nash_throughput", "needs `c_hd`"),
        (
            "eval 'nash_max([[1, 2], [3, 4]])' --at c_hd=0.3",
            "is 2 by 2, but must be 4 by 4",
        ),
        (
            "eval 'diff(best_nash_throughput, c_hd)' --at c_hd=0.3",
            "`diff` cannot take `nash_max`",
        ),
        (
            "eval 'argmax(best_nash_throughput, c_hd, 0, 1)'",
            "`nash_max`",
        ),
        ("eval fair_nash_pi_fd --at c_hd=0.3", "Theorem 1's family"),
        ("equilibria --c-hd 0.3 --second bta=0.9", "`bta`"),
        ("equilibria --c-hd -1", "at least 0"),
        ("equilibria", "needs the price `c_hd`"),
    ] {
        folder.refuses(arguments, cause);
    }
    let claim = "claims:\n  - {id: a, claim: best_nash_throughput >= 0}\n";
    folder.write("claim.yaml", claim);
    folder.refuses("audit claim.yaml", "a claim cannot use `nash_max`");
}

#[test]
fn the_stage_writes_the_commands_table_and_check_guards_it() {
    let folder = Folder::new();
    let stage = "{kind: equilibria, c_hd: 0.3, second_pair: {beta: 0.9}}";
    let config = format!("version: 2\nstages:\n  game: {stage}\n");
    folder.write("pipeline.yaml", config);
    folder.run("run").expect(0);
    let command = "equilibria --c-hd 0.3 --second beta=0.9 -o own.parquet";
    folder.run(command).expect(0);
    let table = folder.table("data/game_equilibria.parquet");
    assert!(table.height() > 0 && table == folder.table("own.parquet"));
    folder.edit("pipeline.yaml", "0.9", "0.8");
    folder.run("check --numbers").expect(1);
}

#[test]
fn a_tie_that_holds_by_algebra_holds_in_every_row() {
    let sweep = "sweep --vary kappa=1:3:50 --at c_hd=best_c_hd \
        --column 'tie=c_fd == 2*beta*c_hd' --only tie -o -";
    let rows = Folder::new().run(sweep).expect(0).stdout;
    assert_eq!(rows, format!("tie\n{}", "true\n".repeat(50)));
}

/// A folder in which Fig. 5 has been made with these keys.
fn kinds_of_equilibrium(keys: &str) -> Folder {
    let folder = Folder::new();
    let stage = format!("{{kind: equilibrium_kinds, {keys}}}");
    folder.write(
        "pipeline.yaml",
        format!("version: 2\nstages:\n  it: {stage}"),
    );
    folder.run("run").expect(0);
    folder
}

#[test]
fn fig5_has_the_corners_of_the_true_game_at_an_irrational_network() {
    let folder = kinds_of_equilibrium("kappa: 0.5, eta: 0.01, r: 1, points: 2");
    let table = folder.table("data/it_equilibrium_kinds_regions.parquet");
    let [kinds, c_hd, c_fd] =
        ["kind", "c_hd_digits", "c_fd_digits"].map(|name| texts(&table, name));
    let corners: Vec<_> = (0..kinds.len())
        .filter(|&row| kinds[row] == "both_fd")
        .map(|row| [&*c_hd[row], &*c_fd[row]])
        .collect();
    // By mpmath, with q = ι_c·ι_f: q, 2β·q and (2β − 1)·q.
    let q = "0.005832241070662201377360569789777291826553";
    let top = "0.01120711125456536299593146810090725463273";
    let gain = "0.005374870183903161618570898311129962806182";
    let expected = [
        ["0", "0"],
        ["1.25", "0"],
        ["1.25", top],
        [q, top],
        ["0", gain],
    ];
    assert_eq!(corners, expected);
}

#[test]
fn fig5_counts_the_true_games_equilibria_however_few_digits_it_prints() {
    let [coarse, fine] = ["digits: 2", "digits: 40"].map(|digits| {
        kinds_of_equilibrium(&format!("kappa: 1.7, {digits}"))
            .table("data/it_equilibrium_kinds.parquet")
    });
    let [c_hd, c_fd] = ["c_hd_digits", "c_fd_digits"].map(|name| texts(&fine, name));
    let [coarse, fine] =
        [coarse, fine].map(|table| table.drop_many(["c_hd_digits", "c_fd_digits"]));
    assert!(coarse.equals(&fine));
    let counts = fine.column("extreme_equilibria").unwrap().i64().unwrap();
    // Every fourth of these rows is on the paper's line. The table has its prices in units of φ.
    for row in (0..fine.height()).step_by(91) {
        let game = equilibria(&format!(
            "--kappa 1.7 --c-hd phi*{} --c-fd phi*{}",
            c_hd[row], c_fd[row]
        ));
        let count = game["extreme"].as_array().unwrap().len();
        assert_eq!(counts.get(row), Some(count as i64), "row {row}");
    }
}
