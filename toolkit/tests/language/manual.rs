//! The proofs in the manual. The `silk` blocks of a page add up to one file, and a `text` block
//! after one is the theorem so far or, if a line is marked as failing, the error. A block that starts
//! with `use` starts a new file, and so do the words "an empty file".

use super::*;

/// Returns how many results the page shows.
fn follow(page: &str) -> usize {
    let page = std::fs::read_to_string(project(page)).unwrap();
    let (mut file, mut outcome, mut shown) = (String::new(), String::new(), 0);
    let parts: Vec<&str> = page.split("```").collect();
    for pair in parts.chunks_exact(2) {
        let (prose, block) = (pair[0], pair[1]);
        if prose.contains("an empty file") {
            file.clear();
        }
        match block.split_once('\n').unwrap() {
            ("silk", addition) if addition.contains(MARK) => {
                let text = format!("{file}{addition}");
                let error = refused(check(&text));
                assert_rejected(&text, &error, "");
                outcome = error.message;
            }
            ("silk", addition) => {
                if addition.starts_with("use ") && !file.is_empty() {
                    assert_unrolls(&verified(check(&std::mem::take(&mut file))));
                }
                file.push_str(addition);
                if file.contains("lemma") || file.contains("\nschema ") {
                    outcome = verified(check(&file)).verified().text.sequent.clone();
                }
            }
            ("text", result) => {
                assert_eq!(outcome, result.trim());
                shown += 1;
            }
            _ => {}
        }
    }
    assert_unrolls(&verified(check(&file)));
    shown
}

#[test]
fn the_tutorial_goes_as_it_says() {
    assert_eq!(follow("docs/tutorial.md"), 6);
}

#[test]
fn the_reference_goes_as_it_says() {
    assert_eq!(follow("docs/language.md"), 2);
}

#[test]
fn the_example_of_arithmetic_verifies() {
    let page = std::fs::read_to_string(project("docs/arithmetic.md")).unwrap();
    verified(check(page.split("```").find_map(|block| block.strip_prefix("silk\n")).unwrap()));
}

#[test]
fn the_readme_shows_what_its_proof_proves() {
    let page = std::fs::read_to_string(project("README.md")).unwrap();
    let block = |kind| page.split("```").find_map(|block| block.strip_prefix(kind)).unwrap();
    let document = verified(check(block("silk\n")));
    let (shown, found) = (block("text\n"), document.verified());
    assert!(shown.contains(&found.text.sequent));
    assert!(shown.contains(&found.statement_hash.to_string()));
}
