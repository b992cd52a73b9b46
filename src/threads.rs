//! Runs work on threads whose stacks are large enough for it.

use crate::error::{Error, ErrorKind, Result};

/// Proofs and expressions recurse, within stated limits. Untouched pages cost nothing.
const STACK_BYTES: usize = 32 << 20;
/// More threads than this would only use more memory.
const MAX_THREADS: usize = 64;

/// `None` uses every core.
pub fn on_threads<T: Send>(
    jobs: Option<usize>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    let jobs = jobs.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(jobs.min(MAX_THREADS))
        .stack_size(STACK_BYTES)
        .build();
    pool.map_err(|cause| {
        Error::new(format!("cannot start {jobs} threads: {cause}")).of_kind(ErrorKind::Io)
    })?
    .install(work)
}
