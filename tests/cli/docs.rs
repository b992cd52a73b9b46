//! What the docs and `--help` show must run.

use std::fs;

use crate::support::{FULL_RUN, Folder, repository};

fn pages() -> Vec<(std::path::PathBuf, String)> {
    let paths = fs::read_dir(repository("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let page = |path| {
        (
            std::path::PathBuf::clone(&path),
            fs::read_to_string(&path).unwrap().replace('\r', ""),
        )
    };
    paths.chain([repository("README.md")]).map(page).collect()
}

/// A `yaml` block whose first line is `# NAME.yaml` is saved under that name. In a `console`
/// block each `$` line runs, and the lines under it must appear in its output, except for `...`.
#[test]
fn the_commands_in_the_docs_print_what_the_docs_show() {
    let mut commands = 0;
    for (path, page) in pages() {
        let folder = Folder::new();
        for (language, body) in page
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
        {
            let name = body.lines().next().and_then(|line| line.strip_prefix("# "));
            if let Some(name) = name.filter(|name| language == "yaml" && name.ends_with(".yaml")) {
                folder.write(name, body);
            }
            for example in format!("\n{body}")
                .split("\n$ ")
                .skip(1)
                .filter(|_| language == "console")
            {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = folder.shell(command).expect(0).stdout;
                for line in shown.lines().filter(|line| line.trim() != "...") {
                    assert!(
                        printed.lines().any(|shown| shown == line),
                        "{}: `{command}` lacks `{line}` in\n{printed}",
                        path.display()
                    );
                }
                commands += 1;
            }
        }
    }
    assert!(commands >= 12);
}

#[test]
fn the_examples_in_help_run() {
    for command in [
        "",
        "run",
        "check",
        "init",
        "derive",
        "audit",
        "solve",
        "equilibria",
        "eval",
        "layout",
        "learn",
        "sweep",
        "completions",
    ] {
        let folder = Folder::new();
        folder.write("pairs.csv", "ax,ay,bx,by\n0,0,0,1\n2,0,2,1\n");
        if command == "check" {
            FULL_RUN
                .names()
                .iter()
                .for_each(|name| folder.write(name, FULL_RUN.bytes(name)));
        }
        let help = folder.run(&format!("{command} --help")).expect(0).stdout;
        let examples = Vec::from_iter(
            help.lines()
                .filter_map(|line| line.strip_prefix("  fdnash ")),
        );
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            folder.run(example.split("  ").next().unwrap()).expect(0);
        }
    }
}

#[test]
fn every_link_in_the_docs_leads_to_a_file_and_a_heading() {
    let anchor_of = |heading: &str| {
        let kept = heading
            .trim_start_matches(['#', ' '])
            .chars()
            .filter(|c| c.is_alphanumeric() || " -_".contains(*c));
        String::from_iter(kept).to_lowercase().replace(' ', "-")
    };
    for (path, page) in pages() {
        let links = page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() {
                path.clone()
            } else {
                path.with_file_name(file)
            };
            let has_anchor = || {
                fs::read_to_string(&target)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor_of(line) == anchor)
            };
            assert!(
                target.exists() && (anchor.is_empty() || has_anchor()),
                "{}: {link}",
                path.display()
            );
        }
    }
}

#[test]
fn the_readme_repeats_the_audits_own_counts() {
    let readme = fs::read_to_string(repository("README.md")).unwrap();
    let audit = FULL_RUN.read("paper-checks/audit.md");
    let groups = Vec::from_iter(
        audit
            .lines()
            .filter(|line| line.starts_with("- **") && line.contains(" undecided")),
    );
    assert_eq!(groups.len(), 5);
    for line in groups {
        let (group, counts) = line.trim_start_matches("- **").split_once(":** ").unwrap();
        let numbers = Vec::from_iter(
            counts
                .split(' ')
                .filter_map(|word| word.parse::<u32>().ok()),
        );
        let notes = numbers.get(4).copied().unwrap_or(0);
        let numbers =
            [numbers[0], numbers[1] - notes, notes, numbers[2]].map(|count| count.to_string());
        let row = readme
            .lines()
            .find(|row| row.starts_with(&format!("| {group}")))
            .unwrap();
        assert!(
            row.ends_with(&format!("| {} |", numbers.join(" | "))),
            "{line}"
        );
    }
}
