//! Bytes to text, text to YAML, and YAML to values.

use super::{Node, Setting, decode, source, version_control_debris};
use crate::error::Result;
use crate::number::testing::exact;

fn parsed(yaml: &str) -> Result<Node> {
    Node::parse(&source("own.yaml", yaml))
}

#[test]
fn each_way_to_save_unicode_gives_the_same_text() {
    let marked = "\u{feff}β: Łódź\r\n";
    let little = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [marked.as_bytes().to_vec(), "β: Łódź\r".into(), little, big] {
        assert_eq!(decode(&bytes).unwrap(), "β: Łódź\n");
    }
}

#[test]
fn another_encoding_is_refused_at_its_first_odd_line() {
    let error = decode(b"a: 1\nb: \xa3\xf3d\x9f\n").unwrap_err();
    assert_eq!(error.message, "line 2 is not UTF-8 text");
    assert!(decode(b"a\0:\0").is_err());
}

#[test]
fn a_merge_conflict_needs_both_its_marks() {
    let conflict = version_control_debris(b"a\n<<<<<<< ours\n=======\n>>>>>>> theirs\n");
    assert!(conflict.unwrap().ends_with("from line 2"));
    assert_eq!(version_control_debris(b"<<<<<<< only a heading\n"), None);
}

#[test]
fn a_number_in_yaml_never_becomes_a_double() {
    let long = "0.10000000000000000000000000000001";
    let root = parsed(&format!("a: &shared {long}\nb: *shared")).unwrap();
    assert_eq!(
        root.peek("b").unwrap().unwrap().rational().unwrap(),
        exact(long)
    );
}

#[test]
fn a_repeated_or_unknown_key_is_refused() {
    assert!(parsed("kappa: 1\nkappa: 2").is_err());
    let error = parsed("kapa: 1").unwrap().fields(&["kappa"]).err().unwrap();
    assert!(error.render().contains("did you mean `kappa`"));
}

#[test]
fn a_range_keeps_the_kind_of_each_end() {
    let range = |text: &str| {
        let root = parsed(&format!("x: {text}"))?;
        Ok::<_, crate::Error>(root.fields(&["x"])?.require("x")?.range()?.to_string())
    };
    assert_eq!(range("'[0, 1)'").unwrap(), "[0, 1)");
    assert_eq!(range("[0, 1]").unwrap(), "[0, 1]");
    assert_eq!(range("(−∞, 2]").unwrap(), "(-inf, 2]");
    assert!(range("'(1, 1]'").is_err() && range("'[0,5, 1]'").is_err());
}

#[test]
fn a_count_is_whole_and_unambiguous() {
    let count = |text| Setting::flag("slots", text).count(1..=1_000_000).ok();
    assert_eq!(["1e5", "100000"].map(count), [Some(100_000); 2]);
    assert_eq!(["100.000", "2.5", "0", "1e7"].map(count), [None; 4]);
}
