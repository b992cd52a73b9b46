//! Temporary files beside their targets.
//!
//! In each folder a writer keeps one locked file, `.fdnash-OWNER.tmp`, and names its others
//! `.fdnash-OWNER-RANDOM.tmp`. They are abandoned once nobody holds that lock. So any number of
//! files can wait for their turn on a single descriptor.

use std::collections::BTreeMap;
use std::fs::{self, File, Permissions, TryLockError};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use tempfile::{NamedTempFile, TempPath};

use super::{folder_of, interrupt};

const PREFIX: &str = ".fdnash-";
const RANDOM_LENGTH: usize = 10;
const SUFFIX: &str = ".tmp";

/// Dropping it removes the file, and then the lock if this was its last user.
pub struct Temporary {
    path: TempPath,
    _owner: Arc<NamedTempFile>,
}

impl Temporary {
    pub fn beside(target: &Path) -> io::Result<(File, Self)> {
        let folder = folder_of(target);
        fs::create_dir_all(folder)?;
        let owner = owner_in(folder)?;
        let name = owner
            .path()
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy();
        let (file, path) = create(folder, &format!("{name}-"))?.into_parts();
        if let Some(old) = target.symlink_metadata().ok().filter(|old| old.is_file()) {
            file.set_permissions(old.permissions()).ok();
        }
        Ok((
            file,
            Self {
                path,
                _owner: owner,
            },
        ))
    }

    pub fn rename_to(self, target: &Path) -> io::Result<()> {
        self.path.persist(target).map_err(|failure| failure.error)
    }
}

fn create(folder: &Path, prefix: &str) -> io::Result<NamedTempFile> {
    let mut live = interrupt::temporaries();
    let temporary = tempfile::Builder::new()
        .prefix(prefix)
        .rand_bytes(RANDOM_LENGTH)
        .suffix(SUFFIX)
        // Less the umask, as for any new file.
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    live.insert(temporary.path().to_owned());
    Ok(temporary)
}

fn owner_in(folder: &Path) -> io::Result<Arc<NamedTempFile>> {
    static OWNERS: Mutex<BTreeMap<PathBuf, Weak<NamedTempFile>>> = Mutex::new(BTreeMap::new());
    let mut owners = OWNERS.lock().unwrap_or_else(PoisonError::into_inner);
    let known = owners.entry(std::path::absolute(folder)?).or_default();
    if let Some(owner) = known.upgrade() {
        return Ok(owner);
    }
    // Until it is locked a new file looks abandoned, and another process may take it away.
    loop {
        let owner = create(folder, PREFIX)?;
        // Without locks nothing counts as abandoned, which is safe.
        let is_taken = matches!(owner.as_file().try_lock(), Err(TryLockError::WouldBlock));
        if !is_taken && owner.path().exists() {
            let owner = Arc::new(owner);
            *known = Arc::downgrade(&owner);
            return Ok(owner);
        }
    }
}

/// The name of the lock that a temporary file of this name depends on.
fn owner_of(name: &str) -> Option<String> {
    let parts = Vec::from_iter(name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)?.split('-'));
    let is_ours = parts.len() <= 2 && parts.iter().all(|part| part.len() == RANDOM_LENGTH);
    is_ours.then(|| format!("{PREFIX}{}{SUFFIX}", parts[0]))
}

/// Removes what killed runs left in a folder. Failing to is no reason to stop.
pub fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let Some(owner) = entry.file_name().to_str().and_then(owner_of) else {
            continue;
        };
        if !entry.file_type().is_ok_and(|kind| kind.is_file()) {
            continue;
        }
        // The lock is held until the file is gone, so that its maker cannot miss the loss.
        // NFS gives an exclusive lock only through a descriptor that may write.
        let lock = File::options().write(true).open(folder.join(owner));
        let is_abandoned = match &lock {
            Ok(file) => file.try_lock().is_ok(),
            Err(cause) => cause.kind() == io::ErrorKind::NotFound,
        };
        if is_abandoned {
            fs::remove_file(entry.path()).ok();
        }
    }
}
