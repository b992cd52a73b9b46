//! A variable of the model may be set by a formula, and all that follows from it follows.

use crate::support::{Folder, texts};

/// The values that `eval` prints, at six digits.
fn values(folder: &Folder, arguments: &str) -> Vec<String> {
    let ran = folder
        .run(&format!("eval --digits 6 {arguments}"))
        .expect(0);
    let lines = ran.stdout.lines();
    lines
        .map(|line| line.rsplit(' ').next().unwrap().to_owned())
        .collect()
}

fn csv(folder: &Folder, arguments: &str) -> String {
    let command = format!("sweep --digits 12 -o - {arguments}");
    folder.run(&command).expect(0).stdout
}

#[test]
fn a_flag_at_and_a_file_give_one_network_in_any_spelling() {
    let folder = Folder::new();
    folder.write("typed.yaml", "define: {kappa: 2}");
    folder.write("greek.yaml", "define: {κ: 2*half, half: 1}");
    for setting in [
        "--kappa 2",
        "--at kappa=2",
        "--at κ=d/2 --at d=4",
        "--file typed.yaml",
        "--file greek.yaml --kappa 7",
    ] {
        // 1/(1 + 4·2^−3.5), and its slope 3.5·ι·(1 − ι)/2.
        let found = values(
            &folder,
            &format!("kappa ι_c 'diff(iota_c, kappa)' {setting}"),
        );
        assert_eq!(found, ["2", "0.738796", "0.337709"], "{setting}");
    }
}

#[test]
fn a_formula_takes_the_place_of_a_tie() {
    let folder = Folder::new();
    let quiet = "phi iota_c 'diff(phi, theta)' --at phi=1";
    assert_eq!(values(&folder, quiet), ["1", "0.2", "0"]);
    let fading = "iota_c 'diff(iota_c, theta)' --at 'iota_c=(1 + theta*gain_near/2)^-2'";
    assert_eq!(values(&folder, fading), ["0.111111", "-0.0370370"]);
    let leak = "beta phi --at eta=-20dB --at r=1 --at snr=20dB";
    assert_eq!(values(&folder, leak), ["0.960789", "0.960789"]);
    folder.refuses("eval phi --at kappa=iota_c", "depend on each other");
    folder.refuses("eval beta --at eta=0.1", "needs `r`");
    folder.refuses("eval beta --at eta=0.1 --beta 1", "both set");
}

#[test]
fn equal_formulas_have_equal_derivatives() {
    let folder = Folder::new();
    for probability in ["pi_hd", "pi_fd", "pi_a"] {
        let sum = format!("'diff(pi_w + pi_a + pi_b + pi_fd, {probability})'");
        let both = format!(
            "'diff(2*(2*pi_hd*tau_a + pi_fd*tau_fd) - throughput, {})'",
            probability.replace("pi_a", "pi_fd")
        );
        let arguments = format!("{sum} {both} --at pi_hd=1/5 --at pi_fd=1/3");
        assert_eq!(values(&folder, &arguments), ["0", "0"], "{probability}");
    }
    let unclear = "eval 'diff(pi_fd, pi_w)' --at pi_hd=1/5 --at pi_fd=1/3";
    folder.refuses(unclear, "which other probability makes up");
}

#[test]
fn a_value_that_does_nothing_gets_a_note() {
    let folder = Folder::new();
    folder.write(
        "slip.yaml",
        "define: {kapa: 3}\nclaims: [{id: a, claim: phi > 0}]",
    );
    for command in [
        "eval best_throughput --at kapa=3",
        "eval best_throughput --file slip.yaml",
        "sweep --vary theta=1:2:2 -o - --at kapa=3",
        "audit slip.yaml",
    ] {
        let note = "nothing uses the value of `kapa`; did you mean `kappa`?";
        assert!(
            folder.run(command).expect(0).stderr.contains(note),
            "{command}"
        );
    }
    let used = folder.run("eval best_throughput --at kappa=d --at d=3");
    assert_eq!(used.expect(0).stderr, "");
}

#[test]
fn a_sweeps_own_columns_follow_what_is_set() {
    let folder = Folder::new();
    let by_flag = csv(&folder, "--vary theta=1:9:40 --kappa 2 --snr 7");
    let by_formula = csv(&folder, "--vary theta=1:9:40 --at kappa=2 --at SNR=7");
    assert_eq!(by_formula, by_flag);

    let by_axis = csv(&folder, "--vary kappa=1:3:5");
    let by_own_axis = csv(&folder, "--vary d=1:3:5 --at kappa=d");
    assert_eq!(
        by_own_axis.split_once('\n').unwrap().1,
        by_axis.split_once('\n').unwrap().1
    );

    let quiet = csv(&folder, "--vary kappa=1:3:5 --at phi=1");
    assert!(
        quiet
            .lines()
            .skip(1)
            .all(|row| row.split(',').nth(3) == Some("1")),
        "{quiet}"
    );
    let beyond = "sweep --vary d=-1,1,2 --at kappa=d --at phi=d/1.5 --only d,regime,fd_gain -o -";
    let ran = folder.run(beyond).expect(0);
    assert!(ran.stdout.contains("\n-1.0,,\n1.0,wait_fd,1.03") && ran.stdout.ends_with("\n2.0,,\n"));
    assert!(ran.stderr.contains("2 of the rows are empty"));
    folder.refuses("sweep --vary kappa=1:3:3 -o - --at kappa=2", "also varied");
}

#[test]
fn a_search_follows_definitions_and_keeps_to_networks_and_policies() {
    let folder = Folder::new();
    let policy = "--at pi_hd=0.1 --at pi_fd=0.2";
    for (arguments, expected) in [
        // As with the rate written out.
        (
            "'argmax(best_throughput*R, theta, 0.1, 100)' --at 'R=log2(1+theta)'",
            "1.77278",
        ),
        // The price at which full duplex just pays is τ_fd/2β, with c_hd given or not.
        (
            &format!("'root(utility_fd, c_hd, 0, 2)' --at c_hd=0.3 {policy}"),
            "0.458465",
        ),
        (
            &format!("'root(utility_fd, c_hd, 0, 2)' {policy}"),
            "0.458465",
        ),
        (&format!("'tau_fd/(2*beta)' {policy}"), "0.458465"),
        // The strategy is judged where it is read, and there π_hd is not 0.35.
        (
            "'argmax(at(throughput, pi_hd, (1 - pi_fd)/2), pi_fd, 0, 1)' --at pi_hd=0.35 --kappa 1.8",
            &values(&folder, "r3_peak_pi_fd --kappa 1.8")[0],
        ),
        // Beyond these the probabilities sum to more than 1, β is above 1, and ι_c above ι_f.
        (
            "'argmax(throughput, pi_fd, 0, 1)' --at pi_hd=0.3 --kappa 5",
            "0.4",
        ),
        ("'argmax(best_throughput, beta, 0.6, 2)' --kappa 5", "1"),
        (
            "'root((iota_c - 0.2)*(iota_c - 0.7), iota_c, 0, 1)' --iota-c 0.1 --iota-f 0.5",
            "0.2",
        ),
        (
            "kappa --at 'kappa=root(iota_c - 1/2, kappa, 0.1, 9)' --alpha 2",
            "2",
        ),
    ] {
        assert_eq!(values(&folder, arguments), [expected], "{arguments}");
    }
}

#[test]
fn what_is_outside_the_model_or_could_mean_two_things_is_refused() {
    const BEST: &str = "--at pi_hd=best_pi_hd --at pi_fd=best_pi_fd";
    let folder = Folder::new();
    for (arguments, words) in [
        (
            "throughput --at pi_hd=0.7 --at pi_fd=0.9",
            "no strategy: pi_w is below 0",
        ),
        ("'at(throughput, pi_fd, 1)' --at pi_hd=0.3", "no strategy"),
        (
            "throughput --at pi_w=0.5 --at pi_hd=0.2 --at pi_fd=0.3",
            "do not sum to 1",
        ),
        (
            "throughput --at pi_a=0.92 --at pi_b=0 --at pi_fd=0",
            "2*(pi_a*tau_a + pi_b*tau_b + pi_fd*tau_fd)",
        ),
        ("'at(phi, theta, -1)'", "no network: theta must be above 0"),
        (
            "best_throughput --at iota_c=0.9",
            "iota_c must be below iota_f",
        ),
        (
            "'diff(tau_a, pi_fd)' --at pi_w=0 --at pi_fd=0.5",
            "you have set pi_w",
        ),
        ("'at(beta, eta, 0.1)'", "no value to move"),
        ("phi --at phi=phi/2", "in a circle"),
        (
            &format!("'at(throughput, kappa, 3)' {BEST}"),
            "at(CALL, pi_hd, pi_hd)",
        ),
        (
            &format!("'at(throughput, kappa, 3)' {BEST}"),
            "at(f, pi_hd, best_pi_hd)",
        ),
    ] {
        folder.refuses(&format!("eval {arguments}"), words);
    }
    // The two ways that the refusal gives, and then the sum that the other one does.
    let kept = "'at(at(at(throughput, kappa, 3), pi_hd, pi_hd), pi_fd, pi_fd)'";
    let following = "'at(at(at(throughput, pi_hd, best_pi_hd), pi_fd, best_pi_fd), kappa, 3)'";
    let both = values(&folder, &format!("{kept} {following} {BEST}"));
    assert!(both[0].starts_with("0.953") && both[1].starts_with("1.614"));
    let sum =
        "'2*(pi_a*tau_a + pi_b*tau_b + pi_fd*tau_fd)' --at pi_a=0.92 --at pi_b=0 --at pi_fd=0";
    assert!(values(&folder, sum)[0].starts_with("0.6169"));
    folder.refuses(
        "eval 'diff(kappa, iota_c)'",
        "diff(f, kappa)/diff(iota_c, kappa)",
    );
    assert_eq!(
        values(&folder, "'at(diff(at(kappa, iota_c, y), y), y, iota_c)'"),
        ["0"]
    );
    folder.refuses(
        "eval 'diff(iota_c, kappa)' --iota-c 0.1 --iota-f 0.5",
        "this one is abstract",
    );
}

#[test]
fn a_result_may_have_any_name_but_hides_no_variable() {
    let folder = Folder::new();
    let stage = |values: &str| {
        let config = format!("version: 1\nstages: {{n: {{kind: values, values: {{{values}}}}}}}");
        folder.write("pipeline.yaml", config);
    };
    stage("fd_gain: 5, twice: 2*fd_gain, β: 1");
    folder.refuses("run", "ASCII");
    stage("fd_gain: 5, twice: 2*fd_gain, beta: β, same: 10*beta, kappa: 2");
    folder.run("run").expect(0);
    let cells = texts(&folder.table("data/n_values.parquet"), "value_digits");
    assert_eq!(cells, ["5", "10", "0.7", "7", "2"]);
    stage("kappa: 2, later: 3*κ");
    folder.refuses("run", "`--at κ=…`");
    let columns = "--column pi_a=1/2 --column twice=2*pi_a";
    folder.refuses(
        &format!("sweep --vary kappa=1,2 -o - {columns}"),
        "`--at pi_a=…`",
    );
}

#[test]
fn moves_within_definitions_are_refused_before_they_multiply_without_end() {
    let folder = Folder::new();
    let doubling = (1..40).map(|n| format!("d{n}: 'diff(d{0}, kappa) + diff(d{0}, theta)'", n - 1));
    let definitions = Vec::from_iter(doubling).join(", ");
    folder.write("own.yaml", format!("define: {{d0: 1, {definitions}}}"));
    folder.refuses("eval d39 --file own.yaml", "limit");
    folder.refuses(
        "eval kappa --at 'kappa=at(iota_c, theta, 1)'",
        "depend on each other",
    );
}

#[test]
fn a_column_is_the_name_that_heads_it() {
    const PLAY: &str = "--at pi_hd=0.25 --at pi_fd=0.1";
    let folder = Folder::new();
    let first_row = |arguments: &str| {
        let table = csv(&folder, &format!("--vary kappa=1,2 {arguments}"));
        let cells = table.lines().nth(1).unwrap().split(',');
        Vec::from_iter(cells.map(|cell| format!("{:.4}", cell.parse::<f64>().unwrap())))
    };
    assert_eq!(
        first_row(&format!(
            "{PLAY} --only throughput,best_throughput,pi_w,fd_gain"
        )),
        ["0.4919", "0.5164", "0.4000", "1.0348"]
    );
    assert_eq!(
        first_row("--only throughput,best_throughput"),
        ["0.5164"; 2]
    );
    let later = "--at y=2 --at 'w=kappa*y' --column 'y=100*y' --column 'same=at(w, kappa, kappa)'";
    assert_eq!(first_row(&format!("{later} --only same")), ["2.0000"]);

    let simulated = first_row(&format!(
        "{PLAY} --simulate throughput --only throughput_sim"
    ));
    assert!((simulated[0].parse::<f64>().unwrap() - 0.4919).abs() < 0.01);
    let ran = folder
        .run("sweep --vary pi_fd=0.1:1:9 --y poa --plot a.svg")
        .expect(0);
    assert!(!ran.stderr.contains("note") && folder.read("a.svg").contains("PoA"));
}

#[test]
fn a_config_of_version_1_keeps_the_meaning_of_the_optimums_columns() {
    let config = |version: u32, prefix: &str, column: &str| {
        format!(
            "version: {version}
stages:
  it:
    kind: sweep
    vary: ['kappa=1,2']
    at: {{pi_hd: 0.25, pi_fd: 0.1}}
    columns: {{{column}: throughput}}
    simulate: {{columns: '{prefix}throughput, {column}', slots: 1000}}
    plot: {{y: {prefix}throughput, labels: {{{prefix}throughput: optimum}}}}
    table: {{columns: [{prefix}throughput, {prefix}throughput_sim, best_pi_fd]}}"
        )
    };
    for (column, prefix) in [("mine", "best_"), ("best_throughput", "optimum_")] {
        let old = config(1, "", column).replace("best_pi_fd", "pi_fd");
        let [old, new] = [old, config(2, prefix, column)].map(|config| {
            let folder = Folder::new();
            folder.write("pipeline.yaml", config);
            folder.run("run").expect(0);
            folder
        });
        assert_eq!(old.outputs(), new.outputs());
        assert!(old.read("data/it_sweep.tex").contains("$0.5164"));
    }
}

#[test]
fn a_table_that_was_recorded_under_the_former_names_has_the_same_numbers() {
    let folder = Folder::copy_of(&crate::support::repository("tests/recorded/own_strategy"));
    let drift = folder.run("check").expect(1).stdout;
    assert!(
        drift.contains("a column's name: recorded pi_w, computed best_pi_w"),
        "{drift}"
    );
    folder.run("check --numbers").expect(0);
    folder.run("check --numbers --digits 5").expect(1);
    assert!(!folder.run("run").expect(0).stderr.contains("moved"));
    folder.run("check").expect(0);
}

/// Version 0.3.0 recorded this study.
#[test]
fn the_range_of_a_variable_under_with_is_no_part_of_a_recorded_claim() {
    let folder = Folder::copy_of(&crate::support::repository("tests/recorded/set_variable"));
    folder.run("check --numbers").expect(0);
    for (from, to) in [("u: phi", "u: beta"), ("(0, 1)", "(0, 2)")] {
        folder.edit("paper-checks/own.yaml", from, to);
        let drift = folder.run("check --numbers").expect(1).stdout;
        assert!(drift.contains("taken-at-a-value"), "{drift}");
        folder.edit("paper-checks/own.yaml", to, from);
    }
}
