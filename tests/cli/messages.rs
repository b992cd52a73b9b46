//! A likely mistake is answered with what to type instead.

use crate::support::{Folder, Ran};

#[test]
fn a_mistake_on_the_command_line_points_to_the_remedy() {
    let folder = Folder::new();
    folder.refuses("eval 'beta > 0.9 => phi > 0'", "`assume`");
    folder.refuses("run fig2 --kappa 2", "--set");
    folder.refuses("run pipeline.yaml", "--config");
    folder.write("pipeline.yml", "version: 1");
    folder.refuses("run", "pipeline.yml");
    let ran = folder.run("sweep --vary snr=0dB:30dB:4 -o a.csv");
    assert!(ran.expect(0).stderr.contains(":log"));
}

#[test]
fn a_mistake_in_a_config_points_to_the_remedy() {
    let cases: [(&[u8], i32, &str); 5] = [
        (b"title: Fig. 1: my pairs", 2, "in quotes"),
        (b"kappa:2", 2, "a space must follow"),
        (br#"title: "$\beta$""#, 0, "single quotes"),
        (b"title: caf\xe9", 2, "line 5 is not UTF-8"),
        (
            b"kappa: 1\n<<<<<<< HEAD\n=======\n>>>>>>> other",
            2,
            "merge conflict",
        ),
    ];
    let folder = Folder::new();
    for (line, code, words) in cases {
        folder.write(
            "pipeline.yaml",
            [
                b"version: 1\nstages:\n  it:\n    kind: topology\n    ",
                line,
            ]
            .concat(),
        );
        assert!(
            folder.run("run").expect(code).stderr.contains(words),
            "{words}"
        );
    }
    folder.write(
        "pipeline.yaml",
        "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n",
    );
    folder.refuses("run", "Git LFS");
    folder.write(
        "pipeline.yaml",
        "version: 1\nanchors: { k: &k 1 }\nstages: { it: { kind: topology, kappa: *k } }",
    );
    folder.refuses("run --set anchors.k=2", "anchors");
}

#[test]
fn a_subfolder_names_the_projects_config_even_when_quiet() {
    let folder = Folder::small_project();
    for command in ["audit --id rank --quiet", "run fig1 --quiet"] {
        let ran = Ran::of(
            folder
                .command(command)
                .current_dir(folder.path("paper-checks")),
        );
        assert!(ran.stderr.contains("../pipeline.yaml"), "{command}");
    }
}

#[test]
fn check_leads_with_the_cause_and_keeps_the_rest_for_verbose() {
    let folder = Folder::after_small_run();
    folder.edit("pipeline.yaml", "alpha: 3.5", "alpha: 4");
    let brief = folder.run("check").expect(1).stdout;
    assert!(
        brief.starts_with("parameter stages.fig2.alpha")
            && brief.lines().count() < 8
            && !brief.contains('<'),
        "{brief}"
    );
    assert!(
        folder
            .run("check --verbose")
            .expect(1)
            .stdout
            .lines()
            .count()
            > 30
    );
}

#[test]
fn a_limit_is_named_and_is_where_the_docs_put_it() {
    let folder = Folder::new();
    let sum = |count: usize| {
        Vec::from_iter((1..=count).map(|index| format!("abs(phi - {index}/11)"))).join(" + ")
    };
    folder.write(
        "own.yaml",
        format!("claims: [{{id: it, claim: {} >= 0}}]", sum(9)),
    );
    folder.refuses("audit own.yaml", "limit of 256 cases");

    // Each definition uses the next, and the last is a number.
    let chain = |length: usize| {
        let links = (1..length).map(|index| format!("d{index}: d{}, ", index + 1));
        format!("define: {{{}d{length}: 1}}", String::from_iter(links))
    };
    let brackets = |depth: usize| format!("eval {}1{}", "(".repeat(depth), ")".repeat(depth));
    folder.write("own.yaml", chain(2000));
    for command in ["eval d1 --file own.yaml", &brackets(100), "eval 1e10000"] {
        folder.run(command).expect(0);
    }
    folder.write("own.yaml", chain(2600));
    folder.refuses("eval d1 --file own.yaml", "limit of 10000 levels");
    folder.refuses(&brackets(101), "limit of 100");
    folder.refuses("eval 1e10001", "10000");
    folder.refuses("eval pi", "circle's constant");
}

#[test]
fn a_refusal_says_what_is_wrong_with_the_value_itself() {
    let folder = Folder::new();
    let many = Vec::from_iter((0..201).map(|index| format!("v{index}: 1"))).join(", ");
    for (values, words) in [
        ("_x: 1", "start with an ASCII letter or a digit"),
        (&many, "but is a mapping of 201"),
    ] {
        let stage = format!("{{ kind: values, values: {{ {values} }} }}");
        folder.write(
            "pipeline.yaml",
            format!("version: 1\nstages: {{ it: {stage} }}"),
        );
        folder.refuses("run", words);
    }
}
