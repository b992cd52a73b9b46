//! The tables and figures of the default pipeline, against snapshots and outside values.

use itertools::Itertools;
use polars::prelude::DataFrame;
use rug::Rational;
use serde_json::Value;

use crate::support::{FIG2_TABLE, FULL_RUN, exact, number, reference, repository, sha256, texts};

fn files_ending(suffix: &str) -> Vec<String> {
    FULL_RUN
        .names()
        .into_iter()
        .filter(|name| name.ends_with(suffix))
        .collect()
}

fn stem(name: &str) -> String {
    name.split(['/', '.']).nth(1).unwrap().to_owned()
}

fn column(table: &DataFrame, name: &str) -> Vec<Rational> {
    texts(table, &format!("{name}_digits"))
        .iter()
        .map(|text| exact(text))
        .collect()
}

fn assert_close(printed: &Rational, expected: &Rational) {
    assert!(
        Rational::from(printed - expected).abs() < exact("1e-38"),
        "{printed} is not {expected}"
    );
}

#[test]
fn an_empty_folder_gets_the_committed_bytes() {
    for name in FULL_RUN.names() {
        let mut committed = std::fs::read(repository(&name)).unwrap();
        if !name.ends_with(".parquet") {
            committed.retain(|&byte| byte != b'\r');
        }
        assert!(
            committed == FULL_RUN.bytes(&name),
            "{name} differs from the committed file"
        );
    }
}

#[test]
fn tables_match_their_snapshots() {
    let manifest: Value = serde_json::from_str(&FULL_RUN.read("data/manifest.json")).unwrap();
    let files = manifest["stages"]
        .as_array()
        .unwrap()
        .iter()
        .flat_map(|stage| stage["files"].as_array().unwrap())
        .collect_vec();
    for name in files_ending(".parquet") {
        let table = FULL_RUN.table(&name);
        let digest = &files.iter().find(|file| file["path"] == name).unwrap()["sha256"];
        let mut sample = format!("{} rows, digest {digest}\n", table.height());
        for row in (0..4).map(|part| part * (table.height() - 1) / 3) {
            sample += &format!("\nrow {row}\n");
            for column in table
                .columns()
                .iter()
                .filter(|column| !column.dtype().is_float())
            {
                sample += &format!(
                    "  {} = {}\n",
                    column.name(),
                    column.get(row).unwrap().str_value()
                );
            }
        }
        insta::assert_snapshot!(format!("table_{}", stem(&name)), sample);
    }
}

#[test]
fn figures_match_their_snapshots() {
    for name in files_ending(".svg") {
        let svg = FULL_RUN.read(&name);
        assert!(svg.len() < 200_000);
        let document = roxmltree::Document::parse(&svg).unwrap();
        let mut summary = format!("sha256 {}\n", sha256(svg.as_bytes()));
        for node in document
            .descendants()
            .filter(|node| matches!(node.tag_name().name(), "metadata" | "text"))
        {
            let mut words = node
                .descendants()
                .filter(|part| part.is_text())
                .filter_map(|part| part.text());
            summary += &format!("{}: {}\n", node.tag_name().name(), words.join(""));
        }
        insta::assert_snapshot!(format!("figure_{}", stem(&name)), summary);
    }
}

#[test]
fn each_double_is_the_nearest_to_its_digits() {
    for table in files_ending(".parquet")
        .iter()
        .map(|name| FULL_RUN.table(name))
    {
        for doubles in table
            .columns()
            .iter()
            .filter(|column| column.dtype().is_float() && !column.name().contains("_sim"))
        {
            let digits = table.column(&format!("{}_digits", doubles.name())).unwrap();
            let parsed = digits.str().unwrap().iter().map(|text| text?.parse().ok());
            assert!(
                doubles.f64().unwrap().iter().eq(parsed),
                "{}",
                doubles.name()
            );
        }
    }
}

#[test]
fn fig2_follows_eq_2_at_the_reference_link_terms() {
    let terms = &reference("values.json")["solve"][0];
    let [phi, near, far] = ["phi", "iota_c", "iota_f"].map(|name| number(&terms[name]));
    let (s, q) = (near.clone() + &far, near * far);
    let table = FULL_RUN.table(FIG2_TABLE);
    let rows = itertools::izip!(
        column(&table, "c_hd"),
        column(&table, "pi_fd_min"),
        column(&table, "pi_fd_max")
    );
    for (row, (c_hd, least, most)) in rows.enumerate() {
        let price: Rational = (1u32 - q.clone()) * Rational::from((row, 200)) + &q;
        assert_close(&c_hd, &(price.clone() * &phi));
        assert_close(&most, &((1 - price.clone()) / (1 - q.clone())));
        assert_close(
            &least,
            &((s.clone() - price * 2u32) / (s.clone() - q.clone() * 2u32)).max(Rational::new()),
        );
    }
    assert_close(&column(&table, "c_hd_corner")[0], &(phi * s / 2));
    assert_eq!(texts(&table, "pi_fd_max_digits")[200], "0");
}

#[test]
fn fig3_has_the_reference_optima_on_its_grid() {
    let table = FULL_RUN.table("data/fig3_optimal_policy.parquet");
    assert_eq!(table.height(), 19_701);
    let places = column(&table, "iota_c")
        .into_iter()
        .zip(column(&table, "iota_f"))
        .collect_vec();
    let reference = reference("values.json");
    let cases = reference["solve"].as_array().unwrap().iter();
    let cases = cases
        .filter(|case| case["given"]["phi"] == "1" && case["given"]["beta"] == "0.7")
        .collect_vec();
    assert_eq!(cases.len(), 5);
    for case in cases {
        let place = (
            number(&case["given"]["iota_c"]),
            number(&case["given"]["iota_f"]),
        );
        let row = places.iter().position(|other| *other == place).unwrap();
        assert_eq!(texts(&table, "regime")[row], case["optimum"]["regime"]);
        for name in ["pi_w", "pi_hd", "pi_fd", "throughput", "c_hd"] {
            assert_eq!(column(&table, name)[row], number(&case["optimum"][name]));
        }
    }
}

#[test]
fn fig4_has_the_reference_prices_of_anarchy() {
    let table = FULL_RUN.table("data/fig4_price_of_anarchy.parquet");
    let coordinates =
        ["iota_c", "iota_f", "beta", "pi_fd"].map(|name| (name, column(&table, name)));
    let poa = texts(&table, "poa_digits");
    for case in reference("values.json")["price_of_anarchy"]
        .as_array()
        .unwrap()
    {
        let is_case = |&row: &usize| {
            coordinates
                .iter()
                .all(|(name, values)| values[row] == number(&case[name]))
        };
        assert_close(
            &exact(&poa[(0..poa.len()).find(is_case).unwrap()]),
            &number(&case["poa"]),
        );
    }
    assert_eq!(
        poa.iter().positions(|text| text == "inf").collect_vec(),
        [0, 201, 402, 603]
    );
}

#[test]
fn fig5_has_the_pure_equilibria_that_the_audit_proves_on_the_papers_line() {
    let table = FULL_RUN.table("data/fig5_equilibrium_kinds.parquet");
    let flag = |name: &str, row| {
        table
            .column(name)
            .unwrap()
            .bool()
            .unwrap()
            .get(row)
            .unwrap()
    };
    let prices = column(&table, "c_hd")
        .into_iter()
        .enumerate()
        .filter(|(row, _)| flag("on_papers_line", *row))
        .collect_vec();
    assert_eq!(prices.len(), 51);
    for (row, p) in prices {
        assert_eq!(flag("both_wait", row), p >= 1);
        assert_eq!(flag("one_hd", row), p == 1);
        assert_eq!(flag("one_fd", row), p >= exact("0.16") && p <= 1);
        assert_eq!(flag("both_hd", row), p <= exact("0.8"));
        assert_eq!(flag("both_fd", row), p <= exact("0.16"));
    }
}

#[test]
#[ignore = "needs pyarrow"]
fn pyarrow_reads_every_table_and_recomputes_its_hash() {
    let script = "
import hashlib, json, struct
import pyarrow.parquet as pq

TYPES = {
    'double': ('float64', lambda value: struct.pack('<d', value)),
    'int64': ('int64', lambda value: struct.pack('<q', value)),
    'bool': ('boolean', lambda value: bytes([value])),
    'string': ('string', lambda value: value.encode() + b'\\n'),
}
for stage in json.load(open('data/manifest.json'))['stages']:
    for file in (file for file in stage['files'] if file['path'].endswith('.parquet')):
        table, hashes = pq.read_table(file['path']), b''
        assert json.loads(table.schema.metadata[b'fdnash.parameters']) == stage['parameters']
        for field, column in zip(table.schema, table.columns):
            kind, pack = TYPES[str(field.type)]
            cells = b''.join(b'null\\n' if cell is None else pack(cell) for cell in \
                  column.to_pylist())
            hashes += hashlib.sha256(f'{field.name}\\n{kind}\\n'.encode() + cells).digest()
        group = pq.ParquetFile(file['path']).metadata.row_group(0)
        for field, index in zip(table.schema, range(group.num_columns)):
            assert field.type != 'double' or group.column(index).statistics.has_min_max
        assert hashlib.sha256(hashes).hexdigest() == file['sha256'], file
        print(file['path'])
";
    assert_eq!(
        FULL_RUN
            .python(script)
            .stdout
            .lines()
            .sorted()
            .collect_vec(),
        files_ending(".parquet")
    );
}

#[test]
fn the_validation_figures_markers_sit_on_their_curves() {
    let table = FULL_RUN.table("data/validation_sweep.parquet");
    let doubles = |name: String| table.column(&name).unwrap().f64().unwrap().to_vec();
    for name in ["best_throughput", "half_duplex", "eq4"] {
        let [exact, low, high] =
            ["", "_sim_low", "_sim_high"].map(|suffix| doubles(format!("{name}{suffix}")));
        let intervals = itertools::izip!(exact, low, high);
        let held = intervals.filter_map(|(exact, low, high)| Some((low?..high?).contains(&exact?)));
        let held = held.collect_vec();
        assert!(held.len() == 16 && held.iter().filter(|holds| **holds).count() >= 13);
    }
}

/// Between φq and φ, one pair in full duplex while the other waits is the best equilibrium. Below
/// the paper's line, the fair one has πfd = (1 − C)/(1 − q) and delivers 4βφ·πfd·C, for C = c_fd/(2βφ).
#[test]
fn the_figures_of_the_game_have_their_closed_forms() {
    let doubles = |stage: &str, name: &str| {
        let table = FULL_RUN.table(&format!("data/{stage}_sweep.parquet"));
        let values = table[name].f64().unwrap().to_vec();
        values.into_iter().flatten().collect_vec()
    };
    let phi = (-0.4_f64).exp();
    for best in &doubles("anarchy", "best_nash_throughput")[13..134] {
        assert!((best - 1.4 * phi).abs() < 1e-14);
    }
    let first = |name| doubles("fragility", name)[0];
    let q = first("iota_c") * first("iota_f");
    let clear = 0.9 * first("best_c_hd") / phi;
    let throughput = 2.8 * phi * clear * (1.0 - clear) / (1.0 - q);
    assert!((first("share") - throughput / first("best_throughput")).abs() < 1e-14);
}
