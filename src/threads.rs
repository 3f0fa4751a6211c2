//! The threads on which all work runs, and how that work is watched and cancelled.
//!
//! Each [`Monitor`] has threads of its own, so whatever runs on them knows whom it works for. A [`checkpoint`] cancels by
//! unwinding the stack, which no fallback that handles an error can intercept.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};

use rayon::{ThreadPool, ThreadPoolBuilder};

/// Recursion is bounded by `limits::NESTING`, and this leaves room for it in an unoptimised build.
const STACK_BYTES: usize = 64 << 20;
/// More would reserve too much address space for stacks, and gain little.
const MOST_THREADS: usize = 12;

/// Until some monitor is cancelled, a checkpoint costs only the reading of this.
static ANY_CANCELLED: AtomicBool = AtomicBool::new(false);

thread_local!(static WATCH: RefCell<Option<Arc<Watch>>> = const { RefCell::new(None) });

/// Hears the progress of the calls made inside [`Monitor::run`], and lets another thread cancel them.
pub struct Monitor {
    watch: Arc<Watch>,
    /// A pool of its own leaves rayon's global one to the program that uses the library.
    pool: Option<ThreadPool>,
}

struct Watch {
    is_cancelled: AtomicBool,
    listener: Box<dyn Fn(Progress) + Send + Sync>,
}

/// What a [`Monitor`] hears.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// An activity that may be long, such as `counting`, has started.
    Started(&'static str),
    /// The share of its present stage that is done, from 0 to 1. Work of unknown length reports none.
    Advanced(f64),
    /// The activity has ended with an answer or an error. A cancelled one says no more.
    Finished,
}

/// What a checkpoint unwinds with.
struct Cancelled;

impl Monitor {
    /// The listener is called from the working threads.
    pub fn new(listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        let watch = Arc::new(Watch { is_cancelled: AtomicBool::new(false), listener: Box::new(listener) });
        let build = |threads| {
            let watch = Arc::clone(&watch);
            let builder = ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
            builder.start_handler(move |_| WATCH.set(Some(Arc::clone(&watch)))).build()
        };
        let asked = std::env::var("RAYON_NUM_THREADS").ok().and_then(|threads| threads.parse().ok());
        let cores = || std::thread::available_parallelism().map_or(1, |cores| cores.get().min(MOST_THREADS));
        let pool = build(asked.unwrap_or_else(cores)).or_else(|_| build(1)).ok();
        Self { watch, pool }
    }

    /// Stops the work of this monitor, now and for good. It has no effect in a program built with `panic = "abort"`.
    pub fn cancel(&self) {
        self.watch.is_cancelled.store(true, Relaxed);
        ANY_CANCELLED.store(cfg!(panic = "unwind"), Relaxed);
    }

    /// `None` if the work was cancelled.
    pub(crate) fn unless_cancelled<T: Send>(&self, work: impl FnOnce() -> T + Send) -> Option<T> {
        match panic::catch_unwind(AssertUnwindSafe(|| self.install(work))) {
            Ok(result) => Some(result),
            Err(cause) if cause.is::<Cancelled>() => None,
            Err(cause) => panic::resume_unwind(cause),
        }
    }

    fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.pool {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}

/// Runs the work, and all that it does in parallel, on large stacks.
pub fn run<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    static UNWATCHED: LazyLock<Monitor> = LazyLock::new(|| Monitor::new(|_| ()));
    checkpoint();
    if WATCH.with_borrow(Option::is_some) { work() } else { UNWATCHED.install(work) }
}

/// Like [`run`], for an activity that the monitor hears of.
pub fn during<T: Send>(activity: &'static str, work: impl FnOnce() -> T + Send) -> T {
    run(|| {
        tell(Progress::Started(activity));
        let result = work();
        tell(Progress::Finished);
        result
    })
}

/// Does `own` on this thread, while an idle one may do `other`.
pub fn beside<A, B: Send>(own: impl FnOnce() -> A, other: impl FnOnce() -> B + Send) -> (A, B) {
    let mut second = None;
    let first = rayon::in_place_scope(|scope| {
        scope.spawn(|_| second = Some(other()));
        own()
    });
    (first, second.expect("a scope waits for what it spawns"))
}

/// Reports the share of the work that is done.
pub fn advance(share: f64) {
    checkpoint();
    tell(Progress::Advanced(share));
}

fn tell(progress: Progress) {
    WATCH.with_borrow(Option::clone).inspect(|watch| (watch.listener)(progress));
}

/// Leaves work that has been cancelled.
#[inline(always)]
pub fn checkpoint() {
    if ANY_CANCELLED.load(Relaxed) {
        unwind_if_cancelled();
    }
}

#[cold]
fn unwind_if_cancelled() {
    if WATCH.with_borrow(|watch| watch.as_ref().is_some_and(|watch| watch.is_cancelled.load(Relaxed))) {
        // Unlike `panic!`, this prints nothing.
        panic::resume_unwind(Box::new(Cancelled));
    }
}

/// While it lives, its thread passes every checkpoint. A `LazyLock` that computes needs one, or it may be poisoned.
pub struct Uninterrupted(Option<Arc<Watch>>);

impl Uninterrupted {
    pub fn new() -> Self {
        Self(WATCH.take())
    }
}

impl Drop for Uninterrupted {
    fn drop(&mut self) {
        WATCH.set(self.0.take());
    }
}
