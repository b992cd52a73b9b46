//! Computes batches on all threads and hands them over in order, a few at a time.

use std::sync::mpsc::sync_channel;

use super::{Batch, Rows};
use crate::error::Result;

/// How far a worker may run ahead, so that a slow batch or a slow write stalls nobody.
const BATCHES_AHEAD: usize = 3;

/// Hears how many batches are done, and of how many.
pub type Progress<'a> = &'a dyn Fn(usize, usize);

/// `prepare` runs on the thread that computed the batch, and `consume` on the caller's.
pub fn stream<T: Send>(
    rows: &dyn Rows,
    progress: Progress,
    prepare: impl Fn(Batch) -> Result<T> + Sync,
    mut consume: impl FnMut(T) -> Result<()>,
) -> Result<()> {
    let count = rows.batch_count();
    let workers = rayon::current_num_threads().min(count);
    let work = &|index| prepare(rows.batch(index)?);
    let mut hand_over = |index: usize, prepared: Result<T>| {
        consume(prepared?)?;
        progress(index + 1, count);
        Ok(())
    };
    if workers <= 1 {
        return (0..count).try_for_each(|index| hand_over(index, work(index)));
    }
    std::thread::scope(|scope| {
        let start_worker = |first: usize| {
            let (sender, receiver) = sync_channel(BATCHES_AHEAD);
            // Sending fails once the consumer has given up, which stops the worker.
            scope.spawn(move || {
                (first..count)
                    .step_by(workers)
                    .all(|index| sender.send(work(index)).is_ok())
            });
            receiver
        };
        let receivers: Vec<_> = (0..workers).map(start_worker).collect();
        (0..count).try_for_each(|index| {
            hand_over(
                index,
                receivers[index % workers]
                    .recv()
                    .expect("a worker sends each batch"),
            )
        })
    })
}
