//! Writes files so that no failure loses one: each is whole, old or new, at every moment.

mod destination;
mod interrupt;
mod links;
mod replacement;
mod temporary;

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::Path;

pub use self::destination::Destination;
pub use self::interrupt::tidy_up_on_signals;
pub use self::links::{Symlink, link_at};
pub use self::replacement::{Mode, Replacement, Staged, commit};
pub use self::temporary::remove_abandoned;
use crate::error::{Error, Result};

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn stage_bytes(target: &Path, content: impl AsRef<[u8]>, mode: Mode) -> Result<Staged> {
    let mut replacement = Replacement::new(target, mode);
    let written = replacement.write_all(content.as_ref());
    replacement
        .finish(written.map_err(Error::io("write", target)))
        .map(|(staged, ())| staged)
}

/// Held until it is dropped, or until the process dies. It leaves no file behind.
pub struct FolderLock(#[expect(dead_code, reason = "kept open for its lock")] Option<File>);

impl FolderLock {
    /// Writers exclude everyone, readers only writers. A file system without locks goes unlocked.
    pub fn acquire(folder: &Path, mode: Mode, on_wait: impl FnOnce()) -> Result<Self> {
        if mode == Mode::Write {
            fs::create_dir_all(folder).map_err(Error::io("create", folder))?;
        }
        let Ok(handle) = File::open(folder) else {
            return Ok(Self(None));
        };
        let attempt = if mode == Mode::Write {
            handle.try_lock()
        } else {
            handle.try_lock_shared()
        };
        if let Err(TryLockError::WouldBlock) = attempt {
            on_wait();
            let locked = if mode == Mode::Write {
                handle.lock()
            } else {
                handle.lock_shared()
            };
            locked.map_err(Error::io("lock", folder))?;
        }
        Ok(Self(Some(handle)))
    }
}
