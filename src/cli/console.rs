//! Results go to stdout, and all else to stderr. Colour and progress need a terminal.

use std::io::{ErrorKind, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::error::{Error, Result, printable};
use crate::observer::Observer;

pub const GOOD: Style = AnsiColor::Green.on_default();
pub const BAD: Style = AnsiColor::Red.on_default().bold();
const NOTE: Style = AnsiColor::Cyan.on_default();

/// Shorter work shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);
const PATIENCE_WITH_NAMES: Duration = Duration::from_secs(1);

pub struct Console {
    quiet: bool,
    bar: Mutex<Option<ProgressBar>>,
    /// The work that is open, outermost first.
    open: Mutex<Vec<String>>,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        Self {
            quiet,
            bar: Mutex::default(),
            open: Mutex::default(),
        }
    }

    /// A reader that has gone away is no error.
    pub fn print(&self, output: &str) -> Result<()> {
        let mut stdout = anstream::stdout().lock();
        match stdout
            .write_all(output.as_bytes())
            .and_then(|()| stdout.flush())
        {
            Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
                Err(Error::io("write to", "stdout".as_ref())(cause))
            }
            _ => Ok(()),
        }
    }

    pub fn error(&self, error: &Error) {
        self.diagnose(&format!("{BAD}error{BAD:#}: {}", error.render()));
    }

    fn bar(&self) -> MutexGuard<'_, Option<ProgressBar>> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn diagnose(&self, text: &str) {
        if let Some(bar) = self.bar().take() {
            bar.finish_and_clear();
        }
        // There is nowhere left to report a failure.
        anstream::stderr().write_all(text.as_bytes()).ok();
    }
}

fn is_ticker(bar: &ProgressBar) -> bool {
    bar.length().is_none()
}

/// It stays hidden unless the work outlasts the patience.
fn ticker() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {msg}, {elapsed}");
    let bar = ProgressBar::with_draw_target(None, ProgressDrawTarget::hidden())
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    let waiting = bar.downgrade();
    std::thread::spawn(move || {
        std::thread::sleep(PATIENCE_WITH_NAMES);
        if let Some(bar) = waiting.upgrade().filter(|bar| !bar.is_finished()) {
            bar.set_draw_target(ProgressDrawTarget::stderr());
            bar.enable_steady_tick(PATIENCE);
        }
    });
    bar
}

impl Observer for Console {
    fn remark(&self, text: &str) {
        self.status(&format!("{NOTE}note{NOTE:#}: {}", printable(text)));
    }

    fn warn(&self, text: &str) {
        self.diagnose(&format!("{NOTE}note{NOTE:#}: {}\n", printable(text)));
    }

    fn status(&self, line: &str) {
        if !self.quiet {
            self.diagnose(&format!("{line}\n"));
        }
    }

    /// indicatif draws nothing unless stderr is a terminal.
    fn progress(&self, done: usize, total: usize) {
        if self.quiet {
            return;
        }
        let mut slot = self.bar();
        if let Some(ticker) = slot.take_if(|bar| is_ticker(bar)) {
            ticker.finish_and_clear();
        }
        let bar = slot.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left");
            ProgressBar::new(total as u64)
                .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        });
        if done == total {
            bar.finish_and_clear();
            *slot = None;
        } else if bar.elapsed() >= PATIENCE {
            bar.set_position(done as u64);
        }
    }

    /// No share of a search is known, so this shows what it is about and the time that has passed.
    fn working(&self, what: &str, is_open: bool) {
        if self.quiet {
            return;
        }
        let mut open = self.open.lock().unwrap_or_else(PoisonError::into_inner);
        let what = printable(what);
        if is_open {
            open.push(what);
        } else if let Some(index) = open.iter().rposition(|other| *other == what) {
            open.remove(index);
        }
        let mut slot = self.bar();
        if open.is_empty() {
            slot.take_if(|bar| is_ticker(bar))
                .inspect(ProgressBar::finish_and_clear);
        } else {
            slot.get_or_insert_with(ticker).set_message(open.join(", "));
        }
    }

    fn stage_done(&self, name: &str, time: Duration, outcome: &str) {
        self.status(&format!(
            "{GOOD}{name:<8}{GOOD:#} {:5.2} s  {outcome}",
            time.as_secs_f64()
        ));
    }
}
