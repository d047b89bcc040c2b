//! Builds the programs, holds their scratch files, and measures whole processes.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;

pub const MIB: f64 = (1 << 20) as f64;
const SAMPLE_SECONDS: f64 = 0.5;

/// A program and its arguments.
pub type Job = Vec<String>;

#[derive(Clone, Copy)]
pub struct Usage {
    /// −1 if a signal ended the process.
    pub status: i32,
    pub seconds: f64,
    pub peak_bytes: f64,
}

pub struct Rig {
    silk: PathBuf,
    own: PathBuf,
    scratch: TempDir,
    runs: usize,
}

pub fn project() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the benchmarks lie in the project")
}

pub fn example(name: &str) -> String {
    project().join("examples").join(name).display().to_string()
}

pub fn job(program: &Path, arguments: &[&str]) -> Job {
    [&*program.to_string_lossy()].iter().chain(arguments).map(|word| word.to_string()).collect()
}

fn build(folder: &Path, arguments: &[&str]) -> Result<()> {
    let status = Command::new(env!("CARGO"))
        .current_dir(folder)
        .args(["build", "--quiet"])
        .args(arguments)
        .status()?;
    ensure!(status.success(), "the build in {} failed", folder.display());
    Ok(())
}

impl Rig {
    pub fn new(binaries: Option<PathBuf>, runs: usize) -> Result<Self> {
        let profile = if cfg!(debug_assertions) { "dev" } else { "release" };
        build(&project().join("bench"), &["--bins", "--profile", profile])?;
        let silk = match binaries {
            Some(folder) => folder.canonicalize()?,
            None => {
                build(
                    project(),
                    &["--release", "--package", "silk-cli", "--target-dir", "target"],
                )?;
                project().join("target/release")
            }
        };
        let own = env::current_exe()?.parent().context("this program has no folder")?.to_owned();
        Ok(Rig { silk, own, scratch: TempDir::new()?, runs })
    }

    pub fn silk(&self, arguments: &[&str]) -> Job {
        job(&self.silk.join("silk"), arguments)
    }

    pub fn verify(&self, arguments: &[&str]) -> Job {
        job(&self.silk.join("silk-verify"), arguments)
    }

    /// One of the programs under `src/bin`.
    pub fn own(&self, name: &str, arguments: &[&str]) -> Job {
        job(&self.own.join(name), arguments)
    }

    pub fn path(&self, name: &str) -> String {
        self.scratch.path().join(name).display().to_string()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<String> {
        fs::write(self.path(name), content)?;
        Ok(self.path(name))
    }

    pub fn output(&self, job: &Job) -> Result<(Option<i32>, String)> {
        let output = Command::new(&job[0])
            .args(&job[1..])
            .output()
            .with_context(|| format!("cannot run {}", job[0]))?;
        Ok((
            output.status.code(),
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned(),
        ))
    }

    pub fn succeed(&self, job: &Job) -> Result<String> {
        let (status, text) = self.output(job)?;
        ensure!(status == Some(0), "`{}` failed: {:.2000}", job.join(" "), text);
        Ok(text)
    }

    pub fn inferences(&self, certificate: &str) -> Result<f64> {
        let report = self.succeed(&self.verify(&["--json", "--max-memory", "8G", certificate]))?;
        serde_json::from_str::<serde_json::Value>(&report)?["inferences"]
            .as_f64()
            .context("no count")
    }

    pub fn once(&self, job: &Job) -> Result<Usage> {
        let line = self.succeed(&[self.own("stopwatch", &[]), job.clone()].concat())?;
        let [status, seconds, peak] = line.split_whitespace().collect::<Vec<_>>()[..] else {
            bail!("the stopwatch printed {line}");
        };
        Ok(Usage { status: status.parse()?, seconds: seconds.parse()?, peak_bytes: peak.parse()? })
    }

    /// The mean time and the greatest memory of as many runs as fill half a second. On a shared
    /// machine, one short run falls in a fast spell or a slow one, while a long run meets both.
    fn sample(&self, job: &Job) -> Result<Usage> {
        let (mut total, mut count) = (Usage { status: 0, seconds: 0.0, peak_bytes: 0.0 }, 0.0);
        while total.seconds < SAMPLE_SECONDS {
            let usage = self.once(job)?;
            ensure!(usage.status == 0, "`{}` ended with {}", job.join(" "), usage.status);
            total.seconds += usage.seconds;
            total.peak_bytes = total.peak_bytes.max(usage.peak_bytes);
            count += 1.0;
        }
        Ok(Usage { seconds: total.seconds / count, ..total })
    }

    /// Samples the jobs in turn, round after round, so that a slow spell hits them all alike.
    /// Gives the median time and the greatest memory of each.
    pub fn in_turn<const N: usize>(&self, jobs: [Job; N]) -> Result<[Usage; N]> {
        let mut samples = [const { Vec::new() }; N];
        for _ in 0..self.runs {
            for (job, samples) in jobs.iter().zip(&mut samples) {
                samples.push(self.sample(job)?);
            }
        }
        Ok(samples.map(|mut samples| {
            samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            let peak_bytes = samples.iter().map(|usage| usage.peak_bytes).fold(0.0, f64::max);
            Usage { peak_bytes, ..samples[samples.len() / 2] }
        }))
    }
}

pub fn table_head(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
