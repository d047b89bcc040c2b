use std::fs;

use serde_json::{Value, json};
use silk_toolkit::{Document, Target};

use crate::proofs;

/// What the script draws the trees from.
fn data(document: &Document) -> Value {
    let page = proofs::export(document, Target::Html);
    let (_, rest) = page.split_once("id=\"proof\">").unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn a_step_case_has_its_rules_and_its_link() {
    let data = data(&proofs::example("iterate"));
    let step = data["cases"][1].as_array().unwrap();
    let rules: Vec<&str> = step.iter().map(|line| line["rule"].as_str().unwrap()).collect();
    assert_eq!(rules, ["↻", "ax", "→:l", "∀:l", "c:l", "ℰ"]);
    assert_eq!(step[0]["link"], json!({ "target": 0, "markup": "(<i>iterate</i>, <i>n</i>)" }));
}

#[test]
fn identity_is_shown_and_said_to_be_identity() {
    let document = proofs::case("identity");
    let page = proofs::export(&document, Target::Html);
    assert!(page.contains("= is identity") && page.contains("<i>z</i> ≠ <i>y</i>"));
    let data = data(&document);
    let lines = data["cases"].as_array().unwrap().iter().flat_map(|case| case.as_array().unwrap());
    let rules: Vec<&str> = lines.map(|line| line["rule"].as_str().unwrap()).collect();
    for rule in ["refl", "=:l", "=:r"] {
        assert!(rules.contains(&rule), "{rule}");
        assert!(page.contains(&format!("\"{rule}\": \"")), "{rule} is not explained");
    }
    let ordinary = proofs::export(&proofs::vector("same_statement_ordinary"), Target::Html);
    assert!(!ordinary.contains("= is identity"));
}

#[test]
fn each_marked_formula_stands_in_its_sequent() {
    for (name, document) in proofs::generated(0..30)
        .into_iter()
        .chain([("axioms".to_owned(), proofs::example("boolos"))])
    {
        for lines in data(&document)["cases"].as_array().unwrap() {
            let holds = |line: &Value, key| line["formulas"].as_array().unwrap().contains(key);
            for line in lines.as_array().unwrap().iter().filter(|line| line["structural"].is_null())
            {
                assert!(line.get("principal").is_none_or(|key| holds(line, key)), "{name}");
                for (at, premise) in line["premises"].as_array().unwrap().iter().enumerate() {
                    let premise = &lines[premise.as_u64().unwrap() as usize];
                    let keys = line["auxiliaries"][at].as_array().unwrap();
                    assert!(keys.iter().all(|key| holds(premise, key)), "{name}");
                }
            }
        }
    }
}

#[test]
fn no_name_becomes_markup_and_nothing_is_fetched() {
    for (name, document) in proofs::hostile(16) {
        let page = proofs::export(&document, Target::Html);
        assert_eq!(
            (page.matches("<script").count(), page.matches("</script").count()),
            (2, 2),
            "{name}"
        );
        for absent in ["<img", "<!--", "http:", "https:"] {
            assert!(!page.contains(absent), "{name}: {absent}");
        }
    }
}

#[test]
fn many_assumptions_share_one_name() {
    let page = proofs::export(&proofs::from_source(&proofs::wide_sequent(8)), Target::Html);
    let name = "<abbr data-number=\"1\">A<sub>1</sub></abbr>";
    let first_row = format!("<span class=\"row\" style=\"margin-left: 0em\">{name}</span>");
    assert_eq!(page.matches(&format!("class=\"math statement\">{first_row}")).count(), 2);
    let meaning: Vec<String> = (0..8).map(|at| format!("<i>P</i>(0, {at})")).collect();
    assert!(page.contains(&format!("{name}</td><td> := </td><td>{}</td>", meaning.join(", "))));
}

#[test]
fn names_that_would_look_alike_are_told_apart() {
    let names = ["x_1", "x₁", "0", "x"].map(str::to_owned);
    let page = proofs::export(
        &proofs::renamed(proofs::example("iterate").certificate(), &names),
        Target::Html,
    );
    for expected in ["<i>x</i><sub>1</sub>", "<code>x₁</code>", "<code>0</code>", "∀<i>y</i>"] {
        assert!(page.contains(expected), "{expected}");
    }
}

#[test]
#[ignore = "needs chromium, npm ci in .ci/checks, and ../shared/corpus"]
fn the_pages_work_in_a_browser() {
    let folder = tempfile::tempdir().unwrap();
    let adder =
        proofs::corpus().into_iter().find(|(name, _)| name == "schema-adder.lks").unwrap().1;
    let named = [
        ("exponential", proofs::example("exponential")),
        ("adder", adder),
        ("shared-lines", proofs::from_source(&proofs::shared_lines(200))),
    ];
    let others = proofs::hostile(16).into_iter().chain(proofs::extreme()).enumerate();
    let others = others.map(|(at, (_, document))| (format!("other-{at}"), document));
    for (name, document) in named.map(|(name, d)| (name.to_owned(), d)).into_iter().chain(others) {
        fs::write(folder.path().join(name + ".html"), proofs::export(&document, Target::Html))
            .unwrap();
    }
    let script = proofs::root().join(".ci/checks/export/browser.js");
    let status = std::process::Command::new("node").arg(script).arg(folder.path()).status();
    assert!(status.expect("node is installed").success());
}
