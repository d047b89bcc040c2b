//! Threads that take jobs in turn, so that the server's own thread only reads.

use std::sync::mpsc::{Sender, channel};
use std::sync::{Arc, Mutex};
use std::thread;

/// As much as `silk check` has.
const STACK_BYTES: usize = 8 << 20;

type Job = Box<dyn FnOnce() + Send>;

pub(super) struct Lane(Sender<Job>);

impl Lane {
    pub(super) fn new(threads: usize) -> Self {
        let (sender, receiver) = channel::<Job>();
        let receiver = Arc::new(Mutex::new(receiver));
        for receiver in vec![receiver; threads] {
            let next = move || receiver.lock().ok()?.recv().ok();
            let work = move || std::iter::from_fn(next).for_each(|job| job());
            let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(work);
        }
        Lane(sender)
    }

    /// If no thread could be started, the job is done here.
    pub(super) fn run(&self, job: impl FnOnce() + Send + 'static) {
        if let Err(unsent) = self.0.send(Box::new(job)) {
            unsent.0();
        }
    }

    /// Returns once each job so far has begun, and with one thread once each has ended.
    pub(super) fn drain(&self) {
        let (sender, receiver) = channel();
        self.run(move || _ = sender.send(()));
        let _ = receiver.recv();
    }
}
