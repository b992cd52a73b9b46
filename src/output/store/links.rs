//! Where symbolic links lead.

use std::fs;
use std::path::{Path, PathBuf};

use super::folder_of;

/// As many as the kernel follows.
const MAX_LINKS: usize = 40;

/// The path and each one that it links to, with their folders resolved. The last need not exist.
pub fn hops(path: &Path) -> impl Iterator<Item = PathBuf> {
    let resolved = |path: &Path| match fs::canonicalize(folder_of(path)).ok().zip(path.file_name())
    {
        Some((folder, name)) => folder.join(name),
        None => fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()),
    };
    let next =
        move |link: &PathBuf| Some(resolved(&folder_of(link).join(fs::read_link(link).ok()?)));
    std::iter::successors(Some(resolved(path)), next).take(MAX_LINKS)
}

/// Where a link in a project leads.
pub enum Symlink {
    /// To this path from the project's root, which has no link in it.
    Inside(PathBuf),
    /// Out of the project, into a hidden folder such as `.git`, or nowhere.
    Outside(PathBuf),
}

/// `None` if the path is no link.
pub fn link_at(path: &Path, root: &Path) -> Option<Symlink> {
    let written = fs::read_link(path).ok()?;
    let end = hops(path).last()?;
    let is_resolved = !end.is_symlink() && folder_of(&end).is_dir();
    let is_visible = |inner: &&Path| {
        inner
            .iter()
            .all(|part| !part.as_encoded_bytes().starts_with(b"."))
    };
    let inner = fs::canonicalize(root)
        .ok()
        .and_then(|root| end.strip_prefix(root).ok());
    Some(match inner.filter(is_visible).filter(|_| is_resolved) {
        Some(inner) => Symlink::Inside(inner.to_owned()),
        None => Symlink::Outside(written),
    })
}
