//! A progress bar on standard error, for a job that turns out to be long.

use std::io::{self, IsTerminal};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use silk_toolkit::Progress;

const QUIET_FOR: Duration = Duration::from_millis(300);

static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

pub(crate) fn on_a_terminal() -> Option<Arc<dyn Fn(Progress) + Send + Sync>> {
    if !io::stderr().is_terminal() {
        return None;
    }
    let start = Instant::now();
    Some(Arc::new(move |progress| {
        if start.elapsed() > QUIET_FOR {
            draw(progress);
        }
    }))
}

fn draw(progress: Progress) {
    let Ok(mut bar) = BAR.lock() else { return };
    let bar = bar.get_or_insert_with(|| {
        let style = ProgressStyle::with_template("{msg} {wide_bar} {human_pos}/{human_len}");
        ProgressBar::no_length().with_style(style.expect("the template is well formed"))
    });
    bar.set_message(progress.task);
    bar.set_length(progress.total);
    bar.set_position(progress.done);
}

/// Takes the bar away, so that a result can be printed.
pub(crate) fn clear() {
    if let Some(bar) = BAR.lock().ok().and_then(|mut bar| bar.take()) {
        bar.finish_and_clear();
    }
}
