//! The toolkit as a WebAssembly module. `site/worker.js` is its host.
//!
//! A message, in either direction, is a list of byte strings whose first is JSON. The host fills
//! one [`reserve`]d buffer for each and calls [`run`], which answers through `send`. Nothing is
//! kept from one message to the next, so the host may throw an instance away at any time.

#![cfg(target_family = "wasm")]
#![allow(unsafe_code, reason = "this file names exports and imports; it follows no pointer")]

#[deny(unsafe_code)]
mod jobs;
#[deny(unsafe_code)]
mod reply;

use std::cell::RefCell;
use std::panic;
use std::sync::Arc;

use silk_toolkit::{Options, Progress};

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The next part of the answer.
    safe fn send(start: *const u8, length: usize);
    /// What is being done, and which fraction of it is done.
    safe fn progress(task: *const u8, length: usize, fraction: f64);
    /// Why the instance is about to end.
    safe fn abort(message: *const u8, length: usize);
}

thread_local! {
    static PARTS: RefCell<Vec<Vec<u8>>> = const { RefCell::new(Vec::new()) };
}

/// Room for the next part of the request.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(length: usize) -> *mut u8 {
    PARTS.with_borrow_mut(|parts| {
        parts.push(vec![0; length]);
        parts.last_mut().expect("it was just pushed").as_mut_ptr()
    })
}

/// Answers the request.
#[unsafe(no_mangle)]
pub extern "C" fn run() {
    panic::set_hook(Box::new(|panic| {
        let payload = panic.payload();
        let message = payload.downcast_ref::<String>().map(String::as_str);
        let message = message.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
        abort(message.as_ptr(), message.len());
    }));
    let mut options = Options::default();
    options.progress = Some(Arc::new(|Progress { task, done, total, .. }| {
        progress(task.as_ptr(), task.len(), done as f64 / total.max(1) as f64);
    }));
    let parts = PARTS.take();
    let [request, input, files @ ..] = &parts[..] else { panic!("a request has an input") };
    let job = serde_json::from_slice(request).expect("the page knows the jobs");
    let reply = jobs::run(job, input, files, options);
    let json = serde_json::to_vec(&reply).expect("a reply holds no map");
    send(json.as_ptr(), json.len());
    send(reply.bytes.as_ptr(), reply.bytes.len());
}
