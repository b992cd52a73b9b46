//! Removes the temporary files when the program is told to stop.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::{flag, low_level};

const POLL: Duration = Duration::from_millis(20);

static TEMPORARIES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

static OWNS_SIGNALS: AtomicBool = AtomicBool::new(false);

/// For the command line. A program that calls the library keeps its signals to itself.
pub fn tidy_up_on_signals() {
    OWNS_SIGNALS.store(true, Ordering::SeqCst);
}

/// Whether the parent chose to ignore a signal, as `nohup` does. `None` if the system does not say.
fn is_ignored(signal: i32) -> Option<bool> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    Some(u128::from_str_radix(mask.trim(), 16).ok()? >> (signal - 1) & 1 == 1)
}

/// The signal that has arrived, or 0. If a handler cannot be set, the next run tidies up instead.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(|| {
    let arrived = Arc::new(AtomicUsize::new(0));
    if !OWNS_SIGNALS.load(Ordering::SeqCst) {
        return arrived;
    }
    let watch = || loop {
        std::thread::sleep(POLL);
        drop(temporaries());
    };
    if std::thread::Builder::new().spawn(watch).is_ok() {
        let signals = [SIGHUP, SIGINT, SIGTERM].into_iter();
        for signal in signals.filter(|&signal| is_ignored(signal) == Some(false)) {
            flag::register_usize(signal, arrived.clone(), signal as usize).ok();
        }
    }
    // Handled, a limit on file size fails the write and does not kill the process.
    flag::register(SIGXFSZ, Arc::default()).ok();
    arrived
});

/// The live temporary files. While the guard is held, a signal waits.
pub fn temporaries() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    let live = TEMPORARIES.lock().unwrap_or_else(PoisonError::into_inner);
    let signal = SIGNAL.load(Ordering::SeqCst) as i32;
    if signal != 0 {
        for path in live.iter() {
            std::fs::remove_file(path).ok();
        }
        low_level::emulate_default_handler(signal).ok();
    }
    live
}
