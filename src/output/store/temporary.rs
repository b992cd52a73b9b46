//! Temporary files beside their targets, and the removal of those that a killed process left.
//!
//! A temporary file is named for its target, and is locked while it is written. So one that can be
//! locked is abandoned, unless it waits for the end of a `run`, which holds the whole folder.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use super::{folder_of, interrupt};

const PREFIX: &str = ".fdnash-";
const SUFFIX: &str = ".tmp";

/// The target's own name may leave no room for more, so a hash stands for it.
fn prefix_for(target: &Path) -> String {
    let name = target.file_name().unwrap_or_default();
    let hash = Sha256::digest(name.as_encoded_bytes());
    format!("{PREFIX}{}-", hex::encode(&hash[..4]))
}

/// A new file with the target's permissions.
pub fn beside(target: &Path) -> io::Result<NamedTempFile> {
    fs::create_dir_all(folder_of(target))?;
    let mut live = interrupt::temporaries();
    let temporary = tempfile::Builder::new()
        .prefix(&prefix_for(target))
        .suffix(SUFFIX)
        // Less the umask, as for any new file.
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder_of(target))?;
    live.insert(temporary.path().to_owned());
    // Some file systems have no locks or no permissions, and can be written all the same.
    temporary.as_file().try_lock().ok();
    if let Some(old) = target.symlink_metadata().ok().filter(|old| old.is_file()) {
        temporary.as_file().set_permissions(old.permissions()).ok();
    }
    Ok(temporary)
}

/// Removes what killed processes left of any file in this folder.
pub fn remove_abandoned(folder: &Path) {
    remove_unlocked(folder, PREFIX);
}

/// Removes what killed processes left of this one file.
pub fn remove_abandoned_for(target: &Path) {
    remove_unlocked(folder_of(target), &prefix_for(target));
}

/// Failing to is no reason to stop.
fn remove_unlocked(folder: &Path, prefix: &str) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        // NFS gives an exclusive lock only through a descriptor that may write.
        if name.starts_with(prefix)
            && name.ends_with(SUFFIX)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            fs::remove_file(entry.path()).ok();
        }
    }
}
