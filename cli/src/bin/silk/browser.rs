//! Opening a page: in the browsers of `$BROWSER`, or else in that of the system.

use std::ffi::{OsStr, OsString};
use std::path::{self, Path};
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};
use std::{env, io, thread};

const SEPARATOR: char = if cfg!(windows) { ';' } else { ':' };
/// A browser that has run for so long has started, and the next of the list is not needed.
const TIME_TO_FAIL: Duration = Duration::from_secs(3);
const POLL_EVERY: Duration = Duration::from_millis(10);
/// These need the terminal, so the shell must not get it back before they end.
const IN_THE_TERMINAL: [&str; 6] = ["elinks", "links", "links2", "lynx", "w3m", "www-browser"];

pub(crate) fn open(page: &Path) -> io::Result<()> {
    let absolute = path::absolute(page)?;
    let looks_like_a_flag = page.as_os_str().as_encoded_bytes().starts_with(b"-");
    let page = if looks_like_a_flag { &absolute } else { page };
    let setting = env::var_os("BROWSER").unwrap_or_default();
    if Path::new(&setting).is_file() {
        return start(Command::new(setting).arg(page), true);
    }
    let setting = setting.to_string_lossy();
    let (entries, mut failures) = (entries(&setting), Vec::new());
    if entries.is_empty() {
        return open::that_detached(page);
    }
    for (number, entry) in entries.iter().enumerate() {
        // An address needs the whole path.
        let page = if entry.contains("file:") { &absolute } else { page };
        let is_last = number + 1 == entries.len();
        match command(entry, page).and_then(|mut command| start(&mut command, is_last)) {
            Ok(()) => return Ok(()),
            Err(error) => failures.push(format!("{entry}: {error}")),
        }
    }
    Err(io::Error::other(failures.join("; ")))
}

/// The commands of a list. A separator in quotes, after a backslash or in `://` is none.
fn entries(list: &str) -> Vec<&str> {
    let (mut entries, mut start) = (Vec::new(), 0);
    for (end, _) in list.match_indices(SEPARATOR) {
        if !list[end + 1..].starts_with("//") && shlex::split(&list[start..end]).is_some() {
            entries.push(list[start..end].trim());
            start = end + 1;
        }
    }
    entries.push(list[start..].trim());
    entries.retain(|entry| !entry.is_empty());
    entries
}

/// The words are split as a shell would, but no shell sees the name of the page.
fn command(entry: &str, page: &Path) -> io::Result<Command> {
    let is_program = Path::new(entry).is_file();
    let words = if is_program { Some(vec![entry.to_owned()]) } else { shlex::split(entry) };
    let Some((program, arguments)) = words.as_deref().and_then(<[_]>::split_first) else {
        return Err(io::Error::other("it is not a command; are its quotes closed?"));
    };
    let mut command = Command::new(program);
    command.args(arguments.iter().map(|word| filled_in(word, page.as_os_str())));
    if !arguments.iter().flat_map(|word| word.split("%%")).any(|part| part.contains("%s")) {
        command.arg(page);
    }
    Ok(command)
}

/// `%s` is the page, and `%%` a percent sign.
fn filled_in(word: &str, page: &OsStr) -> OsString {
    let fill = |part: &str| part.split("%s").map(OsStr::new).collect::<Vec<_>>().join(page);
    word.split("%%").map(fill).collect::<Vec<_>>().join(OsStr::new("%"))
}

fn start(command: &mut Command, is_last: bool) -> io::Result<()> {
    let mut child = command.spawn()?;
    let name = Path::new(command.get_program()).file_name().unwrap_or_default();
    let status = match IN_THE_TERMINAL.iter().any(|known| name == *known) {
        true => Some(child.wait()?),
        false if is_last => None,
        false => early_end(&mut child)?,
    };
    let failure = status.filter(|status| !status.success());
    failure.map_or(Ok(()), |status| Err(io::Error::other(status.to_string())))
}

fn early_end(child: &mut Child) -> io::Result<Option<ExitStatus>> {
    let start = Instant::now();
    while child.try_wait()?.is_none() && start.elapsed() < TIME_TO_FAIL {
        thread::sleep(POLL_EVERY);
    }
    child.try_wait()
}
