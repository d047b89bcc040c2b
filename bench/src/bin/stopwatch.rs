//! Runs a command with its output discarded, and prints its exit status, seconds and peak bytes.
//!
//! A child inherits the peak memory of its parent, so this small process stands in between.

use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

fn main() -> std::io::Result<()> {
    let mut words = std::env::args_os().skip(1);
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    let start = Instant::now();
    let used = command.spawn()?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    println!("{} {seconds} {}", used.status.code().unwrap_or(-1), used.rusage.maxrss);
    Ok(())
}
