//! Whoever hears how the work is going: the terminal, or nobody.

use std::time::Duration;

use crate::error::Source;

pub trait Observer: Sync {
    fn remark(&self, text: &str);

    /// A remark that even `--quiet` shows, since the result may not be the one that was meant.
    fn warn(&self, text: &str) {
        self.remark(text);
    }

    /// A line about what was done.
    fn status(&self, _line: &str) {}

    fn progress(&self, _done: usize, _total: usize) {}

    /// Work on something begins, or ends. Several pieces may be open at once.
    fn working(&self, _what: &str, _is_open: bool) {}

    fn stage_done(&self, _name: &str, _time: Duration, _outcome: &str) {}

    /// Passes on how a file was read.
    fn has_read(&self, source: &Source) {
        source.notes.iter().for_each(|note| self.warn(note));
    }
}

impl dyn Observer + '_ {
    /// Does the work under this name, which is shown if it takes long.
    pub fn during<T>(&self, what: &str, work: impl FnOnce() -> T) -> T {
        self.working(what, true);
        let outcome = work();
        self.working(what, false);
        outcome
    }
}

pub struct Silent;

impl Observer for Silent {
    fn remark(&self, _: &str) {}
}
