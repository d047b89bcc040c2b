//! What the programs write, and which files they find in a folder.
#![cfg(all(unix, feature = "toolkit"))]

mod folders;
mod protection;
mod signals;
mod streams;
mod view;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

const SILK: &str = env!("CARGO_BIN_EXE_silk");

/// Each command that takes `-o`, with its input.
const WRITERS: [(&str, &str); 11] = [
    ("build", "proof.silk"),
    ("unroll --at 2", "proof.silk"),
    ("eliminate --at 2", "proof.silk"),
    ("herbrand --at 2", "proof.silk"),
    ("ceres --at 2", "proof.silk"),
    ("show", "proof.silk"),
    ("show --as normal", "proof.silk"),
    ("export --to silk", "proof.silk"),
    ("view --no-open", "proof.silk"),
    ("dump", "proof.bin"),
    ("assemble", "proof.dump"),
];

/// A folder with the starter proof in three forms. The archive is `store`, and temporary files go
/// to `tmp`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Desk(TempDir::new().unwrap());
        desk.expect(0, "mkdir tmp && silk init && silk build proof.silk -o proof.bin");
        desk.expect(0, "silk dump proof.bin -o proof.dump");
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn shell(&self, line: &str) -> Command {
        let mut search = vec![Path::new(SILK).parent().unwrap().to_owned()];
        search.extend(std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()));
        let mut command = Command::new("sh");
        command.args(["-c", line]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", std::env::join_paths(search).unwrap()).env("BROWSER", "true");
        command.env("SILK_ARCHIVE", "store").env("TMPDIR", self.path("tmp"));
        command
    }

    /// Runs a line of the shell, and returns its standard output and standard error.
    #[track_caller]
    fn expect(&self, status: i32, line: &str) -> (String, String) {
        let output = self.shell(line).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|text| String::from_utf8_lossy(&text).into_owned());
        assert_eq!(output.status.code(), Some(status), "{line}\n{out}{err}");
        (out, err)
    }

    /// Every plain file with its bytes, hidden ones too.
    fn contents(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let walk = walkdir::WalkDir::new(self.0.path()).sort_by_file_name().into_iter();
        let files = walk.map(Result::unwrap).filter(|entry| entry.file_type().is_file());
        files.map(|file| (file.path().to_owned(), fs::read(file.path()).unwrap())).collect()
    }

    /// The line ends with status 3 for this reason, and changes no file.
    #[track_caller]
    fn refuses(&self, line: &str, reason: &str) {
        let before = self.contents();
        let (_, err) = self.expect(3, line);
        assert!(err.contains(reason), "{line}: {err}");
        assert!(self.contents() == before, "{line} changed a file");
    }

    /// Puts the starter proof in the archive, and returns its address and its path there.
    fn archive(&self) -> (String, String) {
        self.expect(0, "silk archive add proof.bin");
        let address = silk_certs::Hash(*self.read("proof.bin").last_chunk().unwrap()).to_string();
        let entry = format!("store/{}/{address}", &address[..2]);
        (address, entry)
    }
}
