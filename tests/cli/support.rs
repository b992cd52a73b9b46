//! A scratch folder to run the program in, and readers for what it writes.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Once};

use polars::prelude::{DataFrame, ParquetReader, SerReader};
use rug::Rational;
use rug::ops::Pow;
use serde_json::Value;
use signal_hook::consts::SIGINT;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_fdnash");

/// A quick pipeline with every kind of output.
pub const SMALL_CONFIG: &str = "\
version: 1
stages:
  fig2:
    kind: equilibrium_region
    alpha: 3.5 # path loss
    theta: 4e-0
    points: 11
  fig3:
    kind: optimal_policy
    beta: 0.7
    points: 21
  audit:
    kind: audit
  report:
    kind: report
";

pub const SMALL_CLAIMS: &str = "\
variables:
  x: \"[0, 1]\" # closed
claims:
  - id: parabola
    claim: x*(1 - x) <= 0.25
  - id: strictly
    claim: x*(1 - x) < 0.25
    expect: refuted
    correction: parabola
";

pub const FIG2_TABLE: &str = "data/fig2_equilibrium_region.parquet";
pub const FIG2_FIGURE: &str = "figures/fig2_equilibrium_region.svg";

/// The result of `fdnash run` in an empty folder. Tests only read it.
pub static FULL_RUN: LazyLock<Folder> = LazyLock::new(|| {
    let folder = Folder::new();
    assert!(
        folder
            .run("run")
            .expect(0)
            .stderr
            .contains("using the built-in one")
    );
    folder
});

pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn reference(name: &str) -> Value {
    serde_json::from_slice(&fs::read(repository("tests/reference").join(name)).unwrap()).unwrap()
}

/// The flags for a reference case's `given`.
pub fn flags(given: &Value) -> String {
    let flag = |(name, value): (&String, &Value)| {
        format!(" --{} {}", name.replace('_', "-"), value.as_str().unwrap())
    };
    given.as_object().unwrap().iter().map(flag).collect()
}

/// Reads a fraction or a decimal without the program's own parser.
pub fn exact(text: &str) -> Rational {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa
        .split_once('.')
        .map_or(0, |(_, fraction)| fraction.len() as i32);
    let digits: Rational = mantissa.replace('.', "").parse().unwrap();
    digits * Rational::from(10).pow(exponent.parse::<i32>().unwrap() - places)
}

pub fn number(value: &Value) -> Rational {
    exact(value.as_str().unwrap())
}

pub fn texts(table: &DataFrame, column: &str) -> Vec<String> {
    let cells = table.column(column).unwrap().str().unwrap().iter();
    cells.map(|cell| cell.unwrap().to_owned()).collect()
}

pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let Output {
            status,
            stdout,
            stderr,
        } = command
            .output()
            .unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
        let [stdout, stderr] =
            [stdout, stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Self {
            code: status.code(),
            stdout,
            stderr,
        }
    }

    #[track_caller]
    pub fn expect(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}{}", self.stdout, self.stderr);
        assert!(!self.stderr.contains("panicked"), "{}", self.stderr);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

/// A script's background job inherits an ignored SIGINT, and would hand that on. A signal that is
/// handled goes back to its default in a child, so this process handles it, by dying.
fn let_children_hear_interrupts() {
    static HANDLED: Once = Once::new();
    HANDLED.call_once(|| {
        let always = Arc::new(AtomicBool::new(true));
        signal_hook::flag::register_conditional_default(SIGINT, always).unwrap();
    });
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        // Outside the repository, whose own pipeline.yaml the program would point to.
        Self(TempDir::new().unwrap())
    }

    pub fn copy_of(source: &Path) -> Self {
        let folder = Self::new();
        Ran::of(
            folder
                .program("cp")
                .arg("-R")
                .arg(source.join("."))
                .arg("."),
        )
        .expect(0);
        folder
    }

    pub fn small_project() -> Self {
        let folder = Self::new();
        folder.write("pipeline.yaml", SMALL_CONFIG);
        folder.write("paper-checks/own.yaml", SMALL_CLAIMS);
        folder
    }

    pub fn after_small_run() -> Self {
        let folder = Self::small_project();
        folder.run("run").expect(0);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let_children_hear_interrupts();
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env_remove("CLICOLOR_FORCE")
            .env_remove("NO_COLOR");
        command
    }

    /// `arguments` is split as a shell would.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(PROGRAM);
        command.args(shlex::split(arguments).unwrap());
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(&mut self.command(arguments))
    }

    /// With `fdnash` on the path.
    pub fn shell(&self, script: &str) -> Ran {
        let path = format!(
            "{}:{}",
            Path::new(PROGRAM).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        Ran::of(self.program("sh").args(["-ec", script]).env("PATH", path))
    }

    /// With the interpreter that has pyarrow.
    pub fn python(&self, script: &str) -> Ran {
        Ran::of(self.program(python()).args(["-c", script])).expect(0)
    }

    /// Runs a script of `tests/peers` on the program.
    pub fn peer(&self, script: &str, arguments: &[&str]) -> Ran {
        let script = repository("tests/peers").join(script);
        Ran::of(
            self.program(python())
                .arg(script)
                .arg(PROGRAM)
                .args(arguments),
        )
        .expect(0)
    }

    /// Asserts that the command is refused with these words.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, words: &str) {
        let error = self.run(arguments).expect(2).stderr;
        assert!(
            error.contains(words),
            "`{arguments}` lacks `{words}` in\n{error}"
        );
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    #[track_caller]
    pub fn edit(&self, name: &str, from: &str, to: &str) {
        assert!(self.read(name).contains(from), "{name} lacks {from}");
        self.write(name, self.read(name).replacen(from, to, 1));
    }

    pub fn table(&self, name: &str) -> DataFrame {
        ParquetReader::new(File::open(self.path(name)).unwrap())
            .finish()
            .unwrap()
    }

    /// Every file by its name, hidden ones included.
    pub fn names(&self) -> Vec<String> {
        let (mut names, mut folders) = (Vec::new(), vec![self.0.path().to_owned()]);
        while let Some(folder) = folders.pop() {
            for path in fs::read_dir(folder)
                .unwrap()
                .map(|entry| entry.unwrap().path())
            {
                if path.is_dir() {
                    folders.push(path)
                } else {
                    names.push(
                        path.strip_prefix(self.0.path())
                            .unwrap()
                            .display()
                            .to_string(),
                    )
                }
            }
        }
        names.sort();
        names
    }

    /// The hash of every file.
    pub fn state(&self) -> BTreeMap<String, String> {
        self.names()
            .into_iter()
            .map(|name| (name.clone(), sha256(&self.bytes(&name))))
            .collect()
    }

    pub fn outputs(&self) -> BTreeMap<String, String> {
        self.state()
            .into_iter()
            .filter(|(name, _)| !name.ends_with(".yaml"))
            .collect()
    }

    pub fn has_temporary_file(&self) -> bool {
        self.names().iter().any(|name| name.ends_with(".tmp"))
    }
}

fn python() -> String {
    std::env::var("PYTHON").unwrap_or_else(|_| "python3".to_owned())
}

/// Each regime, with a κ that puts the default network in it.
pub const REGIMES: [(&str, &str); 5] = [
    ("wait_fd", "1"),
    ("wait_hd", "1.3"),
    ("hd", "1.5"),
    ("hd_fd", "1.7"),
    ("fd", "3"),
];

pub fn sha256(bytes: &[u8]) -> String {
    use sha2::Digest;
    hex::encode(sha2::Sha256::digest(bytes))
}

/// What is wrong with a refuted claim's replay, if anything.
pub fn replay_fault(folder: &Folder, claim: &Value) -> Option<String> {
    let command = claim["replay"].as_str()?;
    let ran = folder.run(command.strip_prefix("fdnash ").unwrap());
    let lacks_value = claim["reason"].is_string() && ran.stderr.contains("has no value");
    let is_right = ran.stdout.ends_with(" is false\n") || lacks_value;
    (!is_right).then(|| format!("{command} gives {}{}", ran.stdout, ran.stderr))
}
