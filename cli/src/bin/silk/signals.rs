//! Signals that end the process wait while a temporary file has a name.
//!
//! They are blocked and never handled. So each still does what it would have done, and one that is
//! ignored, as under `nohup`, stays ignored.

#[cfg(not(unix))]
pub(crate) use elsewhere::{postpone_during_archive_writes, postponed};
#[cfg(unix)]
pub(crate) use unix::{postpone_during_archive_writes, postponed};

#[cfg(unix)]
mod unix {
    use std::thread;

    use nix::sys::signal::Signal::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    use nix::sys::signal::{SigSet, SigmaskHow, raise};
    use silk_toolkit::archive;

    fn endings() -> SigSet {
        SigSet::from_iter([SIGHUP, SIGINT, SIGQUIT, SIGTERM])
    }

    /// Does a short job undisturbed. No other thread may be running, as it would take the signal.
    pub(crate) fn postponed<T>(job: impl FnOnce() -> T) -> T {
        let before = endings().thread_swap_mask(SigmaskHow::SIG_BLOCK);
        let value = job();
        let _ = before.and_then(|mask| mask.thread_set_mask());
        value
    }

    /// From now on one thread takes the signals, and lets them act between writes. It must be
    /// called before other threads start, since they inherit what is blocked.
    pub(crate) fn postpone_during_archive_writes() {
        let Ok(before) = endings().thread_swap_mask(SigmaskHow::SIG_BLOCK) else { return };
        let watch = move || {
            while let Ok(signal) = endings().wait() {
                let _ = archive::between_writes(|| {
                    before.thread_set_mask().and(raise(signal)).and(endings().thread_block())
                });
            }
        };
        // A signal that was blocked from the start is none of this thread's business.
        let is_untouched = endings().iter().all(|signal| !before.contains(signal));
        if !is_untouched || thread::Builder::new().spawn(watch).is_err() {
            let _ = before.thread_set_mask();
        }
    }
}

#[cfg(not(unix))]
mod elsewhere {
    pub(crate) fn postponed<T>(job: impl FnOnce() -> T) -> T {
        job()
    }

    pub(crate) fn postpone_during_archive_writes() {}
}
