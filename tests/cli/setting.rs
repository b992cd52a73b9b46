//! A variable of the model may be set by a formula, and all that follows from it follows.

use crate::support::Folder;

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
    for chance in ["pi_hd", "pi_fd", "pi_a"] {
        let sum = format!("'diff(pi_w + pi_a + pi_b + pi_fd, {chance})'");
        let both = format!(
            "'diff(2*(2*pi_hd*tau_a + pi_fd*tau_fd) - throughput, {})'",
            chance.replace("pi_a", "pi_fd")
        );
        let arguments = format!("{sum} {both} --at pi_hd=1/5 --at pi_fd=1/3");
        assert_eq!(values(&folder, &arguments), ["0", "0"], "{chance}");
    }
    let unclear = "eval 'diff(pi_fd, pi_w)' --at pi_hd=1/5 --at pi_fd=1/3";
    folder.refuses(unclear, "which chance gives way");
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
    assert!(folder.run(held).stderr.contains("holds pi_fd still"));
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
