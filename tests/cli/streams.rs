//! Outputs that are not plain files: streams, links and protected files.

use std::os::unix::fs::symlink;

use crate::support::{FIG2_FIGURE, Folder};

const SWEEP: &str = "fdnash sweep --vary kappa=1:2:3";

#[test]
fn a_stream_is_appended_to_and_never_replaced() {
    let folder = Folder::new();
    for (command, start) in [
        (format!("{SWEEP} -o /dev/stdout"), "kappa,"),
        (format!("{SWEEP} -o -"), "kappa,"),
        (format!("{SWEEP} --plot -"), "<"),
        ("fdnash learn --steps 2 -o -".to_owned(), "step,"),
        ("fdnash equilibria --c-hd 0.3 --nfg -".to_owned(), "NFG"),
    ] {
        folder.write("log", "earlier\n");
        folder.shell(&format!("{command} >> log")).expect(0);
        assert!(
            folder.read("log").starts_with(&format!("earlier\n{start}")),
            "{command}"
        );
        assert_eq!(folder.names(), ["log"]);
    }
}

#[test]
fn a_write_protected_file_is_refused() {
    let folder = Folder::new();
    folder.write("a.csv", "mine");
    folder
        .shell(&format!("chmod a-w a.csv; {SWEEP} -o a.csv"))
        .expect(2);
    assert_eq!(folder.read("a.csv"), "mine");
}

#[test]
fn a_link_is_followed_only_inside_the_project() {
    let (folder, outside) = (Folder::after_small_run(), Folder::new());
    let figure = folder.read(FIG2_FIGURE);
    let link_to = |target: std::path::PathBuf| {
        std::fs::remove_file(folder.path(FIG2_FIGURE)).unwrap();
        symlink(target, folder.path(FIG2_FIGURE)).unwrap();
        folder.run("run").expect(0).stderr
    };
    folder.write("paper/figure.svg", "stale");
    link_to("../paper/figure.svg".into());
    assert!(folder.path(FIG2_FIGURE).is_symlink() && folder.read("paper/figure.svg") == figure);

    outside.write("precious", "mine");
    assert!(link_to(outside.path("precious")).contains("outside"));
    assert_eq!(outside.read("precious"), "mine");
    assert!(!folder.path(FIG2_FIGURE).is_symlink() && folder.read(FIG2_FIGURE) == figure);
}

#[test]
fn many_sweeps_share_one_folder() {
    let folder = Folder::new();
    folder
        .shell(&format!(
            "seq 200 | xargs -P 8 -I N {SWEEP} --quiet -o N.csv"
        ))
        .expect(0);
    assert_eq!(folder.names().len(), 200);
}

#[test]
fn many_stages_need_few_descriptors() {
    let folder = Folder::new();
    let stages = (0..150).map(|index| format!("  s{index}: {{ kind: topology }}\n"));
    folder.write(
        "pipeline.yaml",
        format!("version: 1\nstages:\n{}", String::from_iter(stages)),
    );
    folder.shell("ulimit -n 64; fdnash run").expect(0);
    assert_eq!(folder.outputs().len(), 301);
}

#[test]
fn an_inherited_ignored_interrupt_stays_ignored() {
    let folder = Folder::new();
    let script = "trap '' INT
fdnash sweep --vary kappa=1:2:200000 -o a.parquet &
until ls -A | grep -q tmp; do sleep 0.01; done
kill -INT $!
wait $!";
    folder.shell(script).expect(0);
    assert_eq!(folder.names(), ["a.parquet"]);
}
