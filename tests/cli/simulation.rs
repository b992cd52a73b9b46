//! Monte Carlo columns, and simulated claims.

use std::collections::BTreeMap;

use crate::support::Folder;

type Row = BTreeMap<String, f64>;

/// The numbers of a command's CSV. An empty cell is left out.
fn rows(folder: &Folder, command: &str) -> Vec<Row> {
    let text = folder.run(&format!("{command} -o -")).expect(0).stdout;
    let mut lines = text.lines().map(|line| line.split(','));
    let names = lines.next().unwrap();
    let number = |(name, cell): (&str, &str)| Some((name.to_owned(), cell.parse().ok()?));
    let row = |cells| names.clone().zip(cells).filter_map(number).collect();
    lines.map(row).collect()
}

fn sweep(arguments: &str) -> Vec<Row> {
    rows(&Folder::new(), &format!("sweep {arguments}"))
}

fn interval(row: &Row, column: &str) -> [f64; 3] {
    ["sim", "sim_low", "sim_high"].map(|suffix| row[&format!("{column}_{suffix}")])
}

/// To within the whole width of the 95% interval, which is four standard errors.
#[track_caller]
fn assert_agrees(row: &Row, column: &str, expected: f64) {
    let [mean, low, high] = interval(row, column);
    assert!((mean - expected).abs() < high - low, "{column}: {row:?}");
    assert!(
        high - low < 0.04 * expected.abs().max(1.0),
        "{column}: {row:?}"
    );
}

#[test]
fn every_measure_agrees_with_its_formula() {
    let strategy = "--at pi_a=0.1 --at pi_b=0.35 --at pi_fd=0.3";
    let formulas = [
        "tau_b",
        "best_throughput*log2(1 + theta)",
        "-best_hd_throughput/2",
        "tau_a",
        "3*(τ_B/kappa)",
        "tau_fd",
        "success_w",
        "success_a",
        "success_b",
        "success_fd",
        "m0*at(best_throughput, kappa, 2)",
    ];
    let mut columns = String::from("--simulate best_throughput");
    for (index, formula) in formulas.iter().enumerate() {
        columns += &format!(" --column 'm{index}={formula}' --simulate m{index}");
    }
    for network in [
        "--vary kappa=0.4,1,1.3,2.5 --beta 0.9 --theta 1",
        "--vary theta=-3dB:3dB:3:log --eta 0.01 --r 2 --alpha 3 --kappa 1.7",
        "--vary d=1:3:2 --at kappa=d/2 --at beta=1/d^0.3",
    ] {
        for row in sweep(&format!("{network} {strategy} {columns}")) {
            let names = (0..formulas.len()).map(|index| format!("m{index}"));
            for name in names.chain(["best_throughput".to_owned()]) {
                assert_agrees(&row, &name, row[&name]);
            }
        }
    }
    for row in sweep("--vary kappa=1,2 --at pi_hd=0.2 --at pi_fd=0.3 --simulate throughput") {
        assert_agrees(&row, "throughput", row["throughput"]);
    }
}

#[test]
fn other_fading_agrees_with_its_own_closed_form() {
    // θ/SNR is 0.4, and a gamma variable of shape 2 exceeds x with probability (1 + 2x)·exp(−2x).
    let link = "--vary kappa=1,3 --beta 1 --column w=success_w --column b=success_b --simulate w,b";
    let rows = sweep(&format!("{link} --fading nakagami:2"));
    assert_agrees(&rows[0], "w", 1.8 * (-0.8f64).exp());
    // Without fading the SNIR is 1/(0.1 + κ^−3.5), which passes 4 at κ = 3 and not at κ = 1.
    let rows = sweep(&format!("{link} --fading none"));
    assert_eq!([rows[0]["b_sim"], rows[1]["b_sim"]], [0.0, 1.0]);
}

#[test]
fn the_intervals_hold_the_true_value_as_often_as_they_say() {
    let share = |arguments: &str| {
        let all = "--vary kappa=0.5:4:1000 --every 1 --simulate T";
        let rows = sweep(&format!("{all} {arguments}"));
        let holds = |row: &&Row| (row["T_sim_low"]..=row["T_sim_high"]).contains(&row["T"]);
        rows.iter().filter(holds).count()
    };
    let usual = share("--column T=best_throughput --slots 5000");
    assert!((930..=970).contains(&usual), "{usual}");
    // About one packet in all, and then packets that come in pairs.
    for rare in [
        "--column T=success_w --snr 0.6 --slots 1000",
        "--column T=throughput --at pi_hd=0 --at pi_fd=1e-3 --snr 1e4 --beta 1 --slots 1000",
    ] {
        assert!(share(rare) >= 940, "{rare}");
    }
}

#[test]
fn an_estimate_depends_on_the_seed_and_the_point_alone() {
    let at_two = |arguments: &str| {
        let rows = sweep(&format!("{arguments} --simulate throughput --slots 9999"));
        let row = rows
            .iter()
            .find(|row| row["kappa"] == 2.0 && row["beta"] == 0.8);
        interval(row.unwrap(), "throughput")
    };
    let grid = "--vary beta=0.7,0.8 --vary kappa=1:3:5";
    let first = at_two(&format!("{grid} --jobs 1"));
    assert_eq!(
        first,
        at_two(&format!("{grid} --jobs 5 --every 2 --digits 60"))
    );
    assert_eq!(first, at_two("--vary kappa=2,7 --vary beta=0.8:0.9:2"));
    assert_ne!(first, at_two(&format!("{grid} --seed 2")));
}

#[test]
fn each_curve_gets_about_a_dozen_rows_and_none_where_it_has_no_value() {
    let simulated = |arguments: &str| {
        let rows = sweep(&format!("{arguments} --simulate T --slots 10"));
        let kept = rows.iter().filter(|row| row.contains_key("T_sim"));
        Vec::from_iter(kept.map(|row| row["kappa"]))
    };
    let best = "--column T=best_throughput";
    assert_eq!(simulated(&format!("{best} --vary kappa=1:4:200")).len(), 12);
    assert_eq!(
        simulated(&format!(
            "{best} --vary kappa=1:7:7 --vary beta=0.6,0.9 --every 3"
        )),
        [1.0, 1.0, 4.0, 4.0, 7.0, 7.0]
    );
    let strays = "--column T=throughput --vary kappa=1:4:4 --at pi_hd=0 --at pi_fd=kappa/2";
    assert_eq!(simulated(strays), [1.0, 2.0]);
}

#[test]
fn what_cannot_be_simulated_is_refused() {
    let folder = Folder::new();
    let command = "sweep --vary beta=0.6:0.9:3 --at pi_hd=0.1 --at pi_fd=0.2 -o -";
    for formula in [
        "fd_gain",
        "throughput + 1",
        "throughput^2",
        "1/throughput",
        "throughput*tau_a",
        "U*U",
        "at(U, kappa, 2)",
        "diff(throughput, kappa)",
        "beta*phi",
        "throughput > 0",
    ] {
        let columns = format!("--column U=throughput --column 'T={formula}' --simulate T");
        folder.refuses(&format!("{command} {columns}"), "the measures are");
    }
    for (arguments, words) in [
        ("--iota-c 0.1 --iota-f 0.2", "abstract"),
        ("--at phi=1", "replaced `phi`"),
        ("--at gain_near=2", "replaced `gain_near`"),
        ("--slots 1e10", "from 1 to 1000000000"),
        ("--slots 1e9 --vary kappa=1:2:999 --every 1", "in all"),
        ("--fading nakagami:1.5", "a whole M"),
        ("--simulate regime", "no mean count"),
        ("--column throughput_sim=1", "already has"),
    ] {
        folder.refuses(
            &format!("{command} --simulate throughput {arguments}"),
            words,
        );
    }
}

#[test]
fn a_layouts_pairs_deliver_what_the_solver_says() {
    let folder = Folder::new();
    let pair = |index: u32| {
        let [x, y] = [index % 6, index / 6].map(|step| 1.9 * f64::from(step));
        format!("{x},{y},{},{}\n", x + 0.1 * f64::from(index % 7), y + 0.6)
    };
    folder.write(
        "pairs.csv",
        format!("ax,ay,bx,by\n{}", String::from_iter((0..30).map(pair))),
    );
    let command = "layout pairs.csv --simulate throughput --slots 50000";
    let pairs = rows(&folder, command);
    for row in &pairs {
        assert_agrees(row, "throughput", row["throughput"]);
    }
    let answer = folder
        .run(&format!("{command} --json --jobs 1"))
        .expect(0)
        .json();
    let total: f64 = answer["throughput_sim"].as_str().unwrap().parse().unwrap();
    let sum: f64 = pairs.iter().map(|row| row["throughput_sim"]).sum();
    assert!((total - sum).abs() < 1e-9);
    folder.refuses("layout pairs.csv --simulate c_a", "`throughput`");
}

#[test]
fn check_guards_the_simulated_columns() {
    let folder = Folder::new();
    let stages = "version: 1
stages:
  a: { kind: sweep, vary: [kappa=1:2:3], simulate: { columns: [throughput], slots: 1000 } }
  b: { kind: layout, pairs: [{ ax: 0, ay: 0, bx: 0, by: 1 }], simulate: { columns: throughput } }";
    folder.write("pipeline.yaml", stages);
    folder.run("run").expect(0);
    folder.run("check --numbers --jobs 1").expect(0);
    assert!(
        folder
            .table("data/b_layout_totals.parquet")
            .column("throughput_sim")
            .is_ok()
    );
    folder.run("run --set stages.a.simulate.seed=2").expect(0);
    let drift = folder.run("check --numbers --verbose").expect(1).stdout;
    assert!(drift.contains("throughput_sim"), "{drift}");
    folder.edit("pipeline.yaml", "columns: [throughput], ", "");
    folder.refuses("run", "lacks the key `columns`");
}

#[test]
fn a_simulated_claim_takes_beta_and_notices_five_percent() {
    let folder = Folder::new();
    let strategy = "[0.2, 0.2, 0.2, 0.4]";
    let simulate = format!(
        "{{measure: throughput, beta: 0.8, slots: 100000, first: {strategy}, second: {strategy}}}"
    );
    for (claim, verdict) in [("throughput", "checked"), ("throughput*1.05", "undecided")] {
        let file =
            format!("claims: [{{id: a, claim: {claim}, expect: {verdict}, simulate: {simulate}}}]");
        folder.write("own.yaml", file);
        let audit = folder.run("audit own.yaml --json").expect(0).json();
        let [low, mean, high, formula] = ["low", "mean", "high", "formula"].map(|field| {
            let text = audit["claims"][0]["simulation"][field].as_str().unwrap();
            text.parse::<f64>().unwrap()
        });
        assert!(low < mean && mean < high);
        assert_eq!((low..high).contains(&formula), verdict == "checked");
    }
}

#[test]
fn a_true_claim_passes_where_every_slot_happens_to_deliver() {
    let folder = Folder::new();
    folder.write(
        "own.yaml",
        "claims:
  - id: alone
    claim: phi
    expect: checked
    simulate:
      {measure: throughput, theta: 1, snr: 169, beta: 1, slots: 1000, seed: 159,
       first: [0, 1, 0, 0], second: [1, 0, 0, 0]}",
    );
    let audit = folder.run("audit own.yaml --json").expect(0).json();
    assert_eq!(audit["claims"][0]["simulation"]["mean"], "1");
}
