use itertools::Itertools;

use crate::support::{Folder, texts};

#[test]
fn every_cell_is_what_solve_gives_and_the_last_axis_runs_fastest() {
    let folder = Folder::new();
    folder
        .run(
            "sweep --vary theta=1:100:3:log --vary kappa=1:3:5 --beta 0.8 --digits 25 -o a.parquet",
        )
        .expect(0);
    let table = folder.table("a.parquet");
    let points = ["1", "10", "100"]
        .into_iter()
        .cartesian_product(["1", "1.5", "2", "2.5", "3"]);
    for (row, (theta, kappa)) in points.enumerate() {
        let cell = |name: &str| texts(&table, &format!("{name}_digits")).remove(row);
        assert_eq!([cell("theta"), cell("kappa")], [theta, kappa]);
        let solved = folder
            .run(&format!(
                "solve --theta {theta} --kappa {kappa} --beta 0.8 --digits 25 --json"
            ))
            .json();
        assert_eq!(solved["optimum"]["regime"], texts(&table, "regime")[row]);
        for name in [
            "phi",
            "iota_c",
            "iota_f",
            "pi_w",
            "pi_hd",
            "pi_fd",
            "throughput",
            "c_hd",
            "c_fd",
        ] {
            assert_eq!(
                solved.get(name).unwrap_or(&solved["optimum"][name]),
                &cell(name),
                "{name} in row {row}"
            );
        }
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_threads() {
    let folder = Folder::new();
    for extension in ["parquet", "csv"] {
        let written = [1, 2, 7].map(|jobs| {
            let name = format!("{jobs}.{extension}");
            folder
                .run(&format!(
                    "sweep --vary theta=1:10:150 --vary kappa=0.5:4:200 --digits 8 -j {jobs} -o \
                     {name}"
                ))
                .expect(0);
            folder.bytes(&name)
        });
        assert!(written.iter().all_equal());
    }
    assert_eq!(folder.table("7.parquet").height(), 30_000);
}

#[test]
fn unordered_points_are_left_out_and_counted() {
    let folder = Folder::new();
    let ran = folder
        .run("sweep --vary iota_c=0.2:0.6:3 --vary iota-f=0.6:0.2:3 --digits 4 -o a.CSV")
        .expect(0);
    assert!(ran.stderr.contains("wrote 3 rows") && ran.stderr.contains("left out 6 points"));
    insta::assert_snapshot!(folder.read("a.CSV"));
}

#[test]
fn whole_batches_can_be_left_out() {
    let folder = Folder::new();
    folder
        .run("sweep --vary iota_c=0.9:0.1:2 --vary beta=0.6:0.9:20000 --iota-f 0.5 -o a.parquet")
        .expect(0);
    assert_eq!(
        texts(&folder.table("a.parquet"), "iota_c_digits"),
        vec!["0.1"; 20_000]
    );
}

#[test]
fn a_sweep_stage_writes_the_same_table() {
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        "version: 1\nstages:\n  far: { kind: sweep, beta: 0.9, vary: ['kappa=1:9:30:log'] }",
    );
    folder
        .shell(
            "fdnash run && fdnash check && fdnash sweep --beta 0.9 --vary kappa=1:9:30:log -o \
             a.parquet",
        )
        .expect(0);
    assert_eq!(
        folder.bytes("data/far_sweep.parquet"),
        folder.bytes("a.parquet")
    );
}

#[test]
fn a_column_that_uses_a_policy_is_empty_where_that_is_no_distribution() {
    let last_cells = |arguments: &str| {
        let command = format!("sweep --digits 4 -o - {arguments}");
        let ran = Folder::new().run(&command).expect(0);
        let rows = ran.stdout.lines().skip(1);
        let cells = Vec::from_iter(rows.map(|row| row.rsplit(',').next().unwrap()));
        (cells.join(" "), ran.stderr)
    };
    let policies = "--vary pi_fd=0:1:5 --at pi_hd=0.25 --column T=throughput";
    let (cells, status) = last_cells(policies);
    // By Eq. (4), with φ = exp(−0.4), ι_c = 1/5 and ι_f = 1/(1 + 2^0.25).
    assert_eq!(cells, "0.4452 0.4980 0.3376  ");
    assert!(status.contains("`T` has no value in 2 of the rows, where what it reads is no"));
    let (of_network, _) = last_cells(&format!("{policies} --column near=iota_c"));
    assert_eq!(of_network, "0.2 0.2 0.2 0.2 0.2");

    // In three regimes this strategy never waits, so it lies on the border.
    let best = "--at pi_hd=best_pi_hd --at pi_fd=best_pi_fd";
    let (ratios, _) = last_cells(&format!(
        "--vary kappa=1,1.3,1.5,1.7,3 {best} --column r=throughput/best_throughput"
    ));
    assert_eq!(ratios, "1 1 1 1 1");
    let (partial, _) = last_cells("--vary pi_a=0.5,0.75 --at pi_fd=0.5 --column sum=pi_a+pi_fd");
    assert_eq!(partial, "1 ");
}
