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

    let held = "eval 'diff(throughput, kappa)' --at pi_hd=0 --at pi_fd=best_pi_fd";
    assert!(folder.run(held).stderr.contains("keeps pi_fd fixed"));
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
    folder.refuses(
        "sweep --vary kappa=1:3:3 -o - --at phi=kappa",
        "at kappa = 2: phi must be",
    );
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
fn a_move_that_leaves_the_model_or_shifts_what_was_given_gets_a_note() {
    let folder = Folder::new();
    for (arguments, note) in [
        (
            "'at(throughput, pi_fd, 1)' --at pi_hd=0.3",
            "`at` gives pi_fd a value at which the strategy is no",
        ),
        (
            "'at(phi, theta, -1)'",
            "`at` gives theta a value at which theta is not above 0",
        ),
        (
            "'diff(tau_a, pi_fd)' --at pi_w=0 --at pi_fd=0.5",
            "moves pi_w from the value that you gave",
        ),
        (
            "'diff(iota_c, k)' --at k=kappa",
            "keeps kappa fixed, although k follows from it",
        ),
    ] {
        let notes = folder.run(&format!("eval {arguments}")).expect(0).stderr;
        assert!(notes.contains(note), "{arguments}: {notes}");
    }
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
