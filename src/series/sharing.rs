//! Shares the jobs of a request among the cores, where that pays.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::Request;

const SHARED_PARTS: usize = 256;

/// Does the jobs `0..count`, on all cores if `work` word multiplications are worth starting threads for. An idle thread
/// may take any small part of them, since they differ in length.
pub fn share<T: Send>(request: &Request, count: usize, work: f64, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    if work < request.tuning.parallel_from {
        (0..count).map(job).collect()
    } else {
        (0..count).into_par_iter().with_max_len(count.div_ceil(SHARED_PARTS).max(1)).map(job).collect()
    }
}

/// Like [`share`] for long jobs, reporting progress. The jobs before the range count as done.
pub fn share_watched<T: Send>(
    request: &Request,
    jobs: Range<usize>,
    work: f64,
    job: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let done = AtomicUsize::new(jobs.start);
    share(request, jobs.len(), work, |index| {
        let result = job(jobs.start + index);
        (request.progress)((done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / jobs.end as f64);
        result
    })
}
