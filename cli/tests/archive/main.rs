//! `silk archive`, `silk dump` and `silk assemble`, as real processes.
#![cfg(all(unix, feature = "toolkit"))]

mod commands;
mod crashes;
mod dump;
mod flaws;
mod publishing;
mod samples;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use samples::Sample;
use serde_json::Value;
use tempfile::TempDir;

const SILK: &str = env!("CARGO_BIN_EXE_silk");

/// A folder to work in, which is the home folder too. The archive is `store` in it.
struct Desk(TempDir);

#[derive(Debug)]
struct Run {
    /// Nothing, if a signal ended the process.
    status: Option<i32>,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Desk(TempDir::new().unwrap())
    }

    fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    fn store(&self) -> PathBuf {
        self.path("store")
    }

    fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// Samples in the files `in/0`, `in/1`, ….
    fn inputs(&self, count: usize) -> Vec<Sample> {
        let samples: Vec<Sample> = (0..count).map(Sample::numbered).collect();
        for (number, sample) in samples.iter().enumerate() {
            self.write(format!("in/{number}"), &sample.bytes);
        }
        samples
    }

    fn command(&self, program: &str) -> Command {
        let mut search = vec![Path::new(SILK).parent().unwrap().to_owned()];
        search.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()));
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", std::env::join_paths(search).unwrap()).env("HOME", self.0.path());
        command.env("SILK_ARCHIVE", "store").env_remove("XDG_DATA_HOME");
        command
    }

    /// Runs a line of the shell. Nothing that it prints may be a control character.
    #[track_caller]
    fn shell(&self, line: &str) -> Run {
        let output = self.command("sh").args(["-c", line]).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8(text).unwrap());
        for line in out.split('\n').chain(err.split('\n')) {
            assert_eq!(silk_certs::printable(line), line);
        }
        Run { status: output.status.code(), out, err }
    }

    #[track_caller]
    fn expect(&self, status: i32, line: &str) -> Run {
        let run = self.shell(line);
        assert_eq!(run.status, Some(status), "{line}: {run:?}");
        run
    }

    /// Every file under a folder, hidden ones too.
    fn files(&self, folder: &str) -> Vec<PathBuf> {
        let walk = walkdir::WalkDir::new(self.path(folder)).sort_by_file_name().into_iter();
        let files = walk.map(Result::unwrap).filter(|entry| !entry.file_type().is_dir());
        files.map(walkdir::DirEntry::into_path).collect()
    }
}

impl Run {
    fn json(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// A field of each JSON object, with `-` for null.
    fn column(&self, field: &str) -> Vec<String> {
        let text = |object: &Value| object.get(field).unwrap().as_str().unwrap_or("-").to_owned();
        self.json().iter().map(text).collect()
    }

    #[track_caller]
    fn says(&self, words: &str) -> &Self {
        assert!(self.out.contains(words) || self.err.contains(words), "{words}: {self:?}");
        self
    }
}

fn vector(name: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../spec/vectors/v1");
    fs::read(folder.join(name)).unwrap()
}

/// A whole certificate of the test vectors.
fn sample(name: &str) -> Sample {
    let bytes = vector(&format!("{name}.bin"));
    let address = silk_certs::Hash(*bytes.last_chunk().unwrap()).to_string();
    Sample { address, bytes }
}
