//! `silk view`, with scripts for browsers.

use std::fs;

use crate::Desk;

/// What the browsers print to standard error, where each script shows its arguments.
fn opened(desk: &Desk, browser: &str, page: &str) -> String {
    for (name, status) in [("show", 0), ("my browser", 0), ("fail", 1)] {
        desk.write(name, format!("#!/bin/sh\nprintf '[%s]' \"$@\" >&2\nexit {status}\n"));
    }
    desk.expect(0, "chmod +x show 'my browser' fail");
    let mut command = desk.shell("silk view proof.silk --output=\"$PAGE\"");
    let output = command.env("BROWSER", browser).env("PAGE", page).output().unwrap();
    assert!(output.status.success());
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn browser_may_have_arguments_a_place_for_the_page_and_alternatives() {
    let desk = Desk::new();
    let folder = desk.0.path().canonicalize().unwrap();
    for (browser, arguments) in [
        ("./show", "[a b.html]"),
        ("./my browser", "[a b.html]"),
        ("'./my browser' --new-tab", "[--new-tab][a b.html]"),
        ("./show --page=%s 100%% %%s", "[--page=a b.html][100%][%s]"),
        ("./show 'x:y' \"%s\"", "[x:y][a b.html]"),
        ("./show file://%s", &format!("[file://{}/a b.html]", folder.display())),
        ("./missing::./show 1:./show 2", "[1][a b.html]"),
        ("./fail 1:./show 2", "[1][a b.html][2][a b.html]"),
    ] {
        assert_eq!(opened(&desk, browser, "a b.html"), arguments, "{browser}");
    }
    assert_eq!(opened(&desk, "./show %s", "$(x);'%s.html"), "[$(x);'%s.html]");
    assert_eq!(opened(&desk, "./show", "-x.html"), format!("[{}/-x.html]", folder.display()));
    for browser in ["./missing:./lost", "./show 'open"] {
        assert!(opened(&desk, browser, "a.html").contains("no browser could be started"));
    }
    assert_eq!(opened(&desk, "./show", "/dev/stdout"), "");
}

#[test]
fn pages_do_not_pile_up() {
    let desk = Desk::new();
    let view = |arguments: &str| desk.expect(0, &format!("silk view {arguments}")).0;
    let pages =
        || desk.contents().iter().filter(|file| file.0.starts_with(desk.path("tmp"))).count();
    assert_eq!(view("proof.silk"), view("./proof.silk"));
    assert_eq!(pages(), 1);
    for at in 0..10 {
        let page = view(&format!("proof.silk --at {at}"));
        assert!(fs::read_to_string(page.trim_end()).unwrap().contains("</html>"));
    }
    assert_eq!(pages(), 8);
}

#[test]
fn pages_go_to_no_folder_that_others_could_change() {
    let desk = Desk::new();
    desk.expect(0, "mkdir -m 777 tmp/silk-$(id -u)");
    desk.refuses("silk view proof.silk", "not a folder of yours alone");
}
