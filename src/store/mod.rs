//! Writes files so that no failure loses one: each is whole, old or new, at every moment.

mod interrupt;
mod replacement;
mod temporary;

use std::fs::{self, File, TryLockError};
use std::io::Write;
use std::path::{Path, PathBuf};

pub use self::replacement::{Mode, Replacement, Staged, commit};
pub use self::temporary::remove_abandoned;
use crate::error::{Error, Result};

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

/// The file to replace for a path that the user named: through a link, and never a device.
pub fn named_target(path: &Path) -> Result<PathBuf> {
    let is_link = path.is_symlink();
    let target = if is_link {
        fs::canonicalize(path).map_err(Error::io("follow", path))?
    } else {
        path.to_owned()
    };
    let fault = match (target.metadata(), folder_of(&target).is_dir()) {
        (Ok(found), _) if !found.is_file() => "it is not a regular file",
        (_, false) => "its folder does not exist",
        _ if path.as_os_str().as_encoded_bytes().ends_with(b"/")
            || target.file_name().is_none() =>
        {
            "it names no file"
        }
        _ => {
            remove_abandoned(folder_of(&target));
            return Ok(target);
        }
    };
    Err(Error::new(format!(
        "cannot write {}: {fault}",
        path.display()
    )))
}

pub fn stage_text(target: &Path, text: &str, mode: Mode) -> Result<Staged> {
    let mut replacement = Replacement::new(target, mode);
    let written = replacement.write_all(text.as_bytes());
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
