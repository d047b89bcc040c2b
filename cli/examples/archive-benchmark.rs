//! Times `silk archive` in a small and a large archive. `docs/performance.md` has the command.

#[path = "../tests/archive/samples.rs"]
mod samples;

use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs};

use samples::Sample;

const SMALL: usize = 100;
const LARGE: usize = 100_000;
const SHORT_RUNS: usize = 101;
const LONG_RUNS: usize = 5;

/// The median time of each of two jobs. They take turns, so that both meet the same noise.
fn medians(runs: usize, mut job: impl FnMut(usize, usize) -> Duration) -> [Duration; 2] {
    let pairs: Vec<[Duration; 2]> = (0..runs).map(|run| [job(0, run), job(1, run)]).collect();
    [0, 1].map(|which| {
        let mut times: Vec<Duration> = pairs.iter().map(|pair| pair[which]).collect();
        times.sort();
        times[runs / 2]
    })
}

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (silk, large) = match &arguments[..] {
        [silk] => (silk, Some(LARGE)),
        [silk, count] => (silk, count.parse().ok().filter(|&count| count >= SMALL)),
        _ => (&String::new(), None),
    };
    let Some(large) = large else {
        eprintln!("usage: archive-benchmark PATH_OF_SILK [CERTIFICATES]");
        return ExitCode::from(3);
    };
    let time = |archive: &Path, arguments: &[&str]| {
        let mut command = Command::new(silk);
        command.args(["archive", "--dir"]).arg(archive).args(arguments).stdout(Stdio::null());
        let start = Instant::now();
        assert!(command.status().expect("silk starts").success(), "{command:?} failed");
        start.elapsed()
    };

    let desk = tempfile::tempdir().expect("a temporary folder");
    let archives = ["small", "large"].map(|name| desk.path().join(name));
    for (archive, count) in archives.iter().zip([SMALL, large]) {
        (0..count).for_each(|number| Sample::numbered(number).copy_into(archive));
    }
    // Or else the first syncs of `add` would pay for all those files.
    let _ = Command::new("sync").arg("-f").arg(desk.path()).status();

    let input = desk.path().join("input");
    let add = medians(SHORT_RUNS, |which, run| {
        let (sample, archive) = (Sample::numbered(large + run), &archives[which]);
        fs::write(&input, &sample.bytes).expect("room for a file");
        let taken = time(archive, &["add", &input.to_string_lossy()]);
        fs::remove_file(sample.path_in(archive)).expect("it was added");
        taken
    });
    let get = medians(SHORT_RUNS, |which, run| {
        let prefix = &Sample::numbered(run % SMALL).address[..12];
        time(&archives[which], &["get", prefix, "-o", "-"])
    });
    let verify =
        medians(LONG_RUNS, |which, _| time(&archives[1], &["verify", "--jobs", ["1", "2"][which]]));

    let ratio = |[first, second]: [Duration; 2]| second.as_secs_f64() / first.as_secs_f64();
    let speed_up = 1.0 / ratio(verify);
    println!(
        "| Command | {SMALL} certificates | {large} certificates | Ratio |\n|---|---|---|---|"
    );
    for (name, times) in [("`add`", add), ("`get` by a prefix", get)] {
        println!("| {name} | {:.2?} | {:.2?} | {:.2} |", times[0], times[1], ratio(times));
    }
    println!("| `verify --jobs 1` | | {:.2?} | |", verify[0]);
    println!("| `verify --jobs 2` | | {:.2?} | {speed_up:.2} times as fast |", verify[1]);
    ExitCode::from(u8::from(ratio(add) > 2.0 || ratio(get) > 2.0 || speed_up < 1.6))
}
