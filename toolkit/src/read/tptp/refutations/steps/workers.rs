//! Runs jobs on all cores, or on this thread where there are no others.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

const STACK_BYTES: usize = 8 << 20;

/// The result for each item, in their order.
pub(super) fn map_in_parallel<T: Sync, R: Send>(
    items: &[T],
    job: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let (next, results) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        loop {
            let number = next.fetch_add(1, Ordering::Relaxed);
            let Some(result) = items.get(number).map(&job) else { return };
            results.lock().expect("no worker panics").push((number, result));
        }
    };
    match thread::available_parallelism().map_or(1, usize::from).min(items.len()) {
        0 | 1 => work(),
        cores => thread::scope(|scope| {
            for _ in 1..cores {
                // With fewer threads than cores, the work still gets done.
                let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
            }
            work();
        }),
    }
    let mut results = results.into_inner().expect("no worker panics");
    results.sort_unstable_by_key(|result| result.0);
    results.into_iter().map(|result| result.1).collect()
}
