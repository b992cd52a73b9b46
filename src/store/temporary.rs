//! Temporary files beside their targets, locked for as long as their writer lives.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

use tempfile::NamedTempFile;

use super::{folder_of, interrupt};

const PREFIX: &str = ".fdnash-";
const RANDOM_LENGTH: usize = 10;
const SUFFIX: &str = ".tmp";

/// Dropping the result removes the file.
pub fn beside(target: &Path) -> io::Result<NamedTempFile> {
    let folder = folder_of(target);
    fs::create_dir_all(folder)?;
    let mut live = interrupt::temporaries();
    let temporary = tempfile::Builder::new()
        .prefix(PREFIX)
        .rand_bytes(RANDOM_LENGTH)
        .suffix(SUFFIX)
        // Less the umask, as for any new file.
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    live.insert(temporary.path().to_owned());
    // Without locks nothing counts as abandoned, which is safe.
    temporary.as_file().try_lock().ok();
    if let Ok(old) = target.metadata() {
        temporary.as_file().set_permissions(old.permissions()).ok();
    }
    Ok(temporary)
}

/// Removes what killed runs left in a folder. Failing to is no reason to stop.
pub fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name();
        let random = name
            .to_str()
            .and_then(|name| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX));
        if random.is_some_and(|random| random.len() == RANDOM_LENGTH)
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && File::open(entry.path()).is_ok_and(|file| file.try_lock().is_ok())
        {
            fs::remove_file(entry.path()).ok();
        }
    }
}
