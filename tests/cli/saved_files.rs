//! Files as editors really save them give the results of clean ones.

use crate::support::{Folder, SMALL_CLAIMS, SMALL_CONFIG};

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (windows, marked) = (text.replace('\n', "\r\n"), format!("\u{feff}{text}"));
    let quoted = text
        .replace("3.5", "'3.5'")
        .replace("0.7", "\"0.7\"")
        .replace("version: 1", "version: \"1\"");
    vec![
        ("a byte-order mark", marked.clone().into()),
        (
            "UTF-16LE",
            utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes),
        ),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("an emoji before it all", format!("# 📡 φ\n{text}").into()),
        ("quoted numbers", quoted.into()),
        (
            "a Unicode minus",
            text.replace("e-0", "e−0").replace("1 - x", "1 − x").into(),
        ),
        (
            "no-break spaces",
            text.replace(": ", ":\u{a0}")
                .replace("  ", "\u{a0}\u{a0}")
                .into(),
        ),
        ("tabs after colons", text.replace(": ", ":\t").into()),
        ("trailing blanks", text.replace('\n', " \t\n").into()),
        ("blank lines with tabs", text.replace('\n', "\n\t\n").into()),
        (
            "a comment indented by a tab",
            text.replace('\n', "\n\t# note\n").into(),
        ),
        ("no last line end", text.trim_end().into()),
        ("an end-of-file mark", format!("{text}\u{1a}").into()),
        (
            "document markers",
            format!("%YAML 1.2\n---\n{text}...\n").into(),
        ),
        ("a trailing marker", format!("{text}---\n").into()),
        ("wider indentation", text.replace("\n  ", "\n      ").into()),
    ]
}

#[test]
fn every_form_of_the_config_and_the_claims_gives_the_same_outputs() {
    let clean = Folder::after_small_run().outputs();
    for ((form, config), (_, claims)) in forms(SMALL_CONFIG).into_iter().zip(forms(SMALL_CLAIMS)) {
        let folder = Folder::new();
        folder.write("pipeline.yaml", config);
        folder.write("paper-checks/own.yaml", claims);
        folder.write("paper-checks/._own.yaml", b"\0\x05\x16\x07");
        let ran = folder.run("run");
        assert!(
            ran.code == Some(0) && folder.outputs() == clean,
            "{form}: {}",
            ran.stderr
        );
    }
}

#[test]
fn anchors_merges_and_unquoted_ranges_work() {
    let folder = Folder::small_project();
    folder.edit(
        "pipeline.yaml",
        "stages:",
        "anchors:\n  radio: &radio { alpha: 3.5, points: 99 }\n  leak: &leak 0.7\nstages:",
    );
    folder.edit("pipeline.yaml", "alpha: 3.5 # path loss", "<<: *radio");
    folder.edit("pipeline.yaml", "beta: 0.7", "beta: *leak");
    folder.edit("paper-checks/own.yaml", "\"[0, 1]\"", "[0, 1]");
    folder.run("run").expect(0);
    assert_eq!(folder.outputs(), Folder::after_small_run().outputs());
}

#[test]
fn a_number_keeps_digits_that_a_double_would_lose() {
    let folder = Folder::small_project();
    folder.edit(
        "pipeline.yaml",
        "beta: 0.7",
        "beta: 0.70000000000000000000000000001",
    );
    folder.run("run fig3").expect(0);
    assert!(
        folder
            .read("data/manifest.json")
            .contains("0.70000000000000000000000000001")
    );
}

#[test]
fn a_file_cut_anywhere_is_run_or_refused_with_its_place() {
    let folder = Folder::new();
    for (text, command) in [
        (SMALL_CONFIG, "run fig2 --dry-run --config cut.yaml"),
        (SMALL_CLAIMS, "audit cut.yaml"),
    ] {
        for length in 0..text.len() {
            folder.write("cut.yaml", &text[..length]);
            let ran = folder.run(command);
            assert!(
                matches!(ran.code, Some(0 | 1)) || ran.expect(2).stderr.contains("--> cut.yaml:"),
                "{}",
                &text[..length]
            );
        }
    }
}

#[test]
fn an_encoding_that_would_be_a_guess_is_refused() {
    let folder = Folder::new();
    let layout = |name: &[u8]| [b"name,ax,ay,bx,by\n", name, b",0,0,0,1\n"].concat();
    let clean = String::from_utf8(layout("Łódź".as_bytes())).unwrap();
    for (bytes, line) in [
        // The same name in Windows-1250.
        (layout(b"\xa3\xf3d\x9f"), 2),
        (utf16(&clean, u16::to_le_bytes), 1),
        (utf16(&clean, u16::to_be_bytes), 1),
    ] {
        folder.write("pairs.csv", bytes);
        let cause = format!("pairs.csv: line {line} is not UTF-8");
        folder.refuses("layout pairs.csv", &cause);
        folder.refuses("layout pairs.csv", "save the file as UTF-8");
    }
    let marked = utf16(&format!("\u{feff}{clean}"), u16::to_le_bytes);
    folder.write("pairs.csv", marked);
    assert!(
        folder
            .run("layout pairs.csv")
            .expect(0)
            .stdout
            .contains("Łódź")
    );
}
