//! The commands of `docs/publishing.md` print what the page says.

use std::fs;
use std::path::Path;

use crate::Desk;

/// Whether the text is what the pattern shows, where `…` stands for any text.
fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('…') else { return pattern == text };
    text.strip_prefix(start).is_some_and(|text| {
        (0..=text.len()).filter_map(|skipped| text.get(skipped..)).any(|text| fits(rest, text))
    })
}

#[test]
fn the_page_tells_the_truth() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/publishing.md");
    let (page, desk) = (fs::read_to_string(path).unwrap(), Desk::new());
    // Each command has a shell of its own, so those that set a variable are run again.
    let (mut settings, mut commands) = ("unset SILK_ARCHIVE; exec 2>&1\n".to_owned(), 0);
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(file) = block.strip_prefix("silk\n# ") {
            desk.write(file.lines().next().unwrap(), &block["silk\n".len()..]);
            continue;
        }
        let Some(session) = block.strip_prefix("console") else { continue };
        for exchange in session.trim_end().split("\n$ ").skip(1) {
            let (command, shown) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let run =
                desk.expect(i32::from(shown.contains("error:")), &(settings.clone() + command));
            assert!(fits(shown, run.out.trim_end()), "{command} printed:\n{}", run.out);
            if command.split(' ').next().unwrap().contains('=') {
                settings += &format!("{command}\n");
            }
            commands += 1;
        }
    }
    assert_eq!(commands, page.matches("\n$ ").count());
    assert!(commands > 0);
}
