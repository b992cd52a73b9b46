use serde_json::{Value, json};

use crate::support::{FIG2_FIGURE, FULL_RUN, Folder, Ran, repository};

const REPORT: &str = "paper-checks/report.html";
const HOSTILE: &str = "<b>&\" *x* [y](z) _{a}";

fn hostile_project() -> Folder {
    let folder = Folder::small_project();
    let text = json!(HOSTILE);
    folder.edit("pipeline.yaml", "points: 11", &format!("title: {text}"));
    folder.edit(
        "pipeline.yaml",
        "kind: report",
        &format!("kind: report\n    title: {text}"),
    );
    folder.edit(
        "paper-checks/own.yaml",
        "claims:",
        &format!("title: {text}\nremarks: [{{ where: {text}, text: {text} }}]\nclaims:"),
    );
    folder.edit(
        "paper-checks/own.yaml",
        "id: strictly",
        &format!("id: {text}\n    where: {text}\n    title: {text}\n    effect: {text}"),
    );
    folder.run("run").expect(0);
    folder
}

#[test]
fn a_users_title_stays_text_in_every_output() {
    let folder = hostile_project();
    let svg = folder.read(FIG2_FIGURE);
    let document = roxmltree::Document::parse(&svg).unwrap();
    let shown = document
        .descendants()
        .filter(|node| node.is_text() && node.text() == Some(HOSTILE));
    assert_eq!(
        Vec::from_iter(shown.map(|node| node.parent().unwrap().tag_name().name())),
        ["title", "text"]
    );
    assert!(
        !folder.read(REPORT).contains("<b>")
            && folder.read(REPORT).contains("&lt;b&gt;&amp;&quot; *x*")
    );
    let markdown = folder.read("paper-checks/audit.md");
    assert!(
        !markdown.contains("<b>") && markdown.contains(r#"&lt;b&gt;&amp;" \*x\* \[y\](z) \_{a}"#)
    );
    let manifest: Value = serde_json::from_str(&folder.read("data/manifest.json")).unwrap();
    assert_eq!(manifest["stages"][0]["parameters"]["title"], HOSTILE);
}

#[test]
fn the_letter_is_short_in_the_papers_language_and_follows_its_claims() {
    let letter = FULL_RUN.read("paper-checks/audit.md");
    assert!(letter.lines().count() <= 200);
    for name in ["code_", "profiles[", "pi_fd", "slip-"] {
        assert!(!letter.contains(name), "{name}");
    }
    let verdict = |letter: &str, place: &str| {
        let row = letter
            .lines()
            .find(|line| line.starts_with(&format!("| {place} |")));
        row.unwrap().split(" | ").nth(2).unwrap().to_owned()
    };
    assert_eq!(verdict(&letter, "Eq. (3)"), "holds");
    assert_eq!(verdict(&letter, "Eq. (2)"), "holds; see note");
    assert_eq!(verdict(&letter, "Eq. (5)"), "**wrong** (1)");

    // Eq. (5) on ∂R1 at ι = (0.7, 0.9): 1/(2 − 1.6) against 1.6.
    assert!(letter.contains("the paper gives $`2.5`$; the true value is $`1.6`$"));
    // On ∂R3 at ι = (0.8, 0.9), the stationary point is 0.21/0.104, and so beyond the edge.
    assert!(letter.contains("the paper gives $`2.01923`$; the true value is $`1`$"));
    assert!(letter.contains("the paper's statement fails, as $`{U(t_A)} = -0.3`$"));
    assert_eq!(letter.matches("the true value").count(), 8);
    assert!(
        !letter
            .split("## The optimum")
            .nth(1)
            .unwrap()
            .contains("else if")
    );

    // A study with a claim of its own, no report, and one of the paper's claims made false.
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        "version: 1\nstages: { audit: { kind: audit } }\n",
    );
    for file in ["01-model.yaml", "02-equilibria.yaml"] {
        let name = format!("paper-checks/{file}");
        folder.write(&name, std::fs::read(repository(&name)).unwrap());
    }
    folder.write(
        "paper-checks/own.yaml",
        "claims: [{ id: mine, claim: phi <= 1 }]",
    );
    folder.edit(
        "paper-checks/02-equilibria.yaml",
        "pi_fd] == b",
        "pi_fd] == 2*b",
    );
    folder.run("run").expect(1);
    let study = folder.read("paper-checks/audit.md");
    assert!(
        study.starts_with("# Your claims\n\n- **mine** is **proved**"),
        "{study}"
    );
    assert!(!study.contains("]("));
    assert_eq!(verdict(&study, "Eq. (3)"), "wrong");
}

#[test]
fn the_page_needs_nothing_but_its_own_folder() {
    let page = FULL_RUN.read(REPORT).replace("url(data:", "");
    assert!(
        ["<script", " src=", "url(", "@import"]
            .iter()
            .all(|outside| !page.contains(outside))
    );
    for link in page
        .split("href=\"")
        .skip(1)
        .map(|rest| rest.split('"').next().unwrap())
    {
        match link.strip_prefix('#') {
            Some(anchor) => assert!(page.contains(&format!("id=\"{anchor}\"")), "{link}"),
            None => assert!(
                link == "data:," || FULL_RUN.path("paper-checks").join(link).is_file(),
                "{link}"
            ),
        }
    }
}

/// Lays the page out in a frame of this width, with every certificate unfolded, and measures it.
fn measure_in_chromium(page: &str, width: u32) -> Value {
    let folder = Folder::new();
    folder.write("report.html", page);
    folder.write(
        "probe.html",
        include_str!("probe.html").replace("WIDTH", &width.to_string()),
    );
    let mut chromium =
        folder.program(std::env::var("CHROMIUM").unwrap_or_else(|_| "chromium".to_owned()));
    // No mathematics font is among these.
    let fonts = "<fontconfig><dir>/usr/share/fonts/truetype/liberation</dir></fontconfig>";
    folder.write("fonts.conf", fonts);
    chromium.env("FONTCONFIG_FILE", folder.path("fonts.conf"));
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--allow-file-access-from-files",
        "--virtual-time-budget=20000",
    ]);
    // Chromium's sandbox refuses to start as root.
    chromium.args((folder.shell("id -u").stdout.trim() == "0").then_some("--no-sandbox"));
    chromium.arg(format!(
        "--user-data-dir={}",
        folder.path("profile").display()
    ));
    let dom = Ran::of(chromium.arg("--dump-dom").arg(folder.path("probe.html")))
        .expect(0)
        .stdout;
    serde_json::from_str(dom.split(['⟦', '⟧']).nth(1).unwrap()).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn chromium_lays_the_page_out_on_a_phone_and_a_desktop() {
    let formulas = FULL_RUN.read(REPORT).matches("class=\"formula").count();
    for width in [360, 1200] {
        let expected = json!({
            "scrollsSideways": false, "figures": 11, "formulas": formulas, "unfolded": 0, "bold": 0,
            "formulasThatScroll": 0, "hasMathFont": true, "hiddenOperators": [], "shortBrackets": 0, "flatSubscripts": 0,
            "clippedText": [], "overlappingText": [],
        });
        assert_eq!(measure_in_chromium(&FULL_RUN.read(REPORT), width), expected);
    }
    let hostile = measure_in_chromium(&hostile_project().read(REPORT), 360);
    assert_eq!(
        [&hostile["bold"], &hostile["clippedText"]],
        [&json!(0), &json!([])]
    );
}

#[test]
fn a_shown_formula_is_marked_unless_it_was_decided_as_it_should_be() {
    const MARK: &str = "this formula is not ";
    const RIGHT: &str = "iota_c*pi_a + iota_f*pi_b";
    const WRONG: &str = "iota_f*pi_a + iota_c*pi_b";
    assert!(!FULL_RUN.read(REPORT).contains(MARK));

    let folder = Folder::new();
    let stages = "version: 1\nstages: { audit: { kind: audit }, report: { kind: report } }";
    folder.write("pipeline.yaml", stages);
    let name = "paper-checks/01-model.yaml";
    let original = std::fs::read_to_string(repository(name)).unwrap();
    for (from, to, mark) in [
        (RIGHT, WRONG, "proved: it is refuted"),
        (WRONG, RIGHT, "refuted: it is proved"),
        (RIGHT, "nothing", "proved: it is no condition"),
    ] {
        let [from, to] = [from, to].map(|name| format!("shows: utility_b == phi*(pi_w + {name}"));
        folder.write(name, original.replace(&from, &to));
        folder.run("run").expect(0);
        for page in [REPORT, "paper-checks/audit.md"] {
            assert!(folder.read(page).contains(&[MARK, mark].concat()), "{to}");
        }
    }
}

#[test]
fn the_markdown_suits_github_and_a_group_keeps_its_capitals() {
    for page in ["audit", "derivation"] {
        assert!(
            !FULL_RUN
                .read(&format!("paper-checks/{page}.md"))
                .contains(r"\operatorname")
        );
    }
    let folder = Folder::new();
    let formulas = "'rank(A)' 'argmax(x, x, 0, 1)' 'root(x > 0, x, -1, 1)'";
    let latex = folder
        .run(&format!("derive {formulas} --latex"))
        .expect(0)
        .stdout;
    assert!(!latex.contains(r"\operatorname"), "{latex}");

    let stages = "version: 1\nstages: { audit: { kind: audit }, report: { kind: report } }";
    folder.write("pipeline.yaml", stages);
    let claims = ["SNR bounds", "bounds on SNR", "β bounds"]
        .map(|group| json!({ "id": group, "group": group, "claim": "phi > 0" }));
    folder.write(
        "paper-checks/own.yaml",
        json!({ "claims": claims }).to_string(),
    );
    folder.run("run").expect(0);
    for page in [REPORT, "paper-checks/audit.md"] {
        for heading in ["SNR bounds:", "Bounds on SNR:", "β bounds:"] {
            assert!(folder.read(page).contains(heading), "{heading}");
        }
    }
}

#[test]
#[ignore = "needs cmark-gfm"]
fn github_renders_each_table_and_each_formula() {
    for (page, tables) in [("audit", 1), ("derivation", 9)] {
        let name = format!("paper-checks/{page}.md");
        let html = FULL_RUN
            .shell(&format!("cmark-gfm --unsafe -e table {name}"))
            .expect(0)
            .stdout;
        let markdown = FULL_RUN.read(&name);
        assert!(html.matches("<table>").count() >= tables && !html.contains("|--"));
        let rows = markdown.lines().filter(|line| line.starts_with("| "));
        assert_eq!(html.matches("<tr>").count(), rows.count());
        // No formula is cut by the edge of a cell, or has been turned into code for lack of room.
        assert_eq!(
            html.matches("$<code>").count(),
            markdown.matches("$`").count()
        );
        assert!(!html.contains(" <code>\\") && !html.contains("language-latex"));
    }
}

#[test]
fn a_long_derivation_keeps_within_githubs_limit_on_mathematics() {
    let folder = Folder::new();
    folder.write(
        "pipeline.yaml",
        "version: 2\nstages: { d: { kind: derive } }",
    );
    let claims = (1..400)
        .map(|n| json!({"id": n.to_string(), "steps": [format!("c_hd/{n} + c_fd^2 >= 0")]}));
    folder.write(
        "paper-checks/own.yaml",
        json!({"claims": claims.collect::<Vec<_>>()}).to_string(),
    );
    folder.run("run").expect(0);
    let page = folder.read("paper-checks/derivation.md");
    let formulas = page
        .split("$`")
        .skip(1)
        .map(|rest| rest.split("`$").next().unwrap());
    let cost: usize = formulas.map(|latex| 1 + latex.matches('{').count()).sum();
    assert!((1900..=2000).contains(&cost), "{cost}");
    assert!(page.contains("{399}"));
}

#[test]
fn a_claim_with_a_refuted_step_is_not_headed_as_proved() {
    let folder = Folder::small_project();
    let claims = "claims: [{id: it, claim: phi > 0, steps: [{step: phi < 1, expect: refuted}]}]";
    folder.write("paper-checks/own.yaml", claims);
    assert!(
        folder
            .run("audit")
            .expect(0)
            .stdout
            .contains("bad step   it\n")
    );
    folder.run("run").expect(0);
    assert!(
        folder
            .read("paper-checks/audit.md")
            .contains("**it** has a **bad step**")
    );
    assert!(!folder.read(REPORT).contains("verdict proved\">"));
}
