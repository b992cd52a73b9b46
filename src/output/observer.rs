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

    /// A claim is being decided, or with `None` all are.
    fn deciding(&self, _id: Option<&str>) {}

    fn stage_done(&self, _name: &str, _time: Duration, _outcome: &str) {}

    /// Passes on how a file was read.
    fn has_read(&self, source: &Source) {
        source.notes.iter().for_each(|note| self.warn(note));
    }
}

pub struct Silent;

impl Observer for Silent {
    fn remark(&self, _: &str) {}
}
