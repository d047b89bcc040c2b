//! What other checkers need of an export: exact indices, a true header, and the same symbols.

use std::fs;
use std::path::Path;

use silk_toolkit::{Diagnostic, Document, Options, Status, Target, read};

use crate::{changed, strict, verified};

/// Some examples grow very fast. An instance is left out if it takes more than this.
const LONGEST_EXAMPLE: u64 = 2_000_000;
const MOST_WORK: u64 = 2_000_000;

#[track_caller]
fn exported(document: &Document) -> String {
    let text = document.export(Target::ScTptp, &Options::default()).unwrap();
    strict::check(&text).unwrap_or_else(|fault| panic!("{fault}\nin\n{text}"));
    text
}

fn file(path: impl AsRef<Path>) -> Document {
    let path = Path::new("..").join(path);
    read(&fs::read(&path).unwrap(), Some(&path), &Options::default()).unwrap()
}

fn instance(document: &Document, index: u64, options: &Options) -> Result<Document, Diagnostic> {
    let count = document.verified().label.as_ref().map_or(0, |label| label.parameters.len());
    document.instance(&vec![index; count], options)
}

/// The export of a proof of the formula from itself.
fn identity(name: &str, formula: &str) -> (Document, String) {
    let step = format!("fof({name}, plain, [{formula}] --> [{formula}], inference(hyp, [], [])).");
    let document = verified(&step);
    let text = exported(&document);
    (document, text)
}

#[test]
fn a_cut_counts_in_its_premise_as_that_is_written() {
    let text = exported(&file("tests/cases/files/cut_index.silk"));
    assert!(text.contains("--> [b, a], inference(leftNot"), "{text}");
    assert!(text.contains("inference(cut, [status(thm), 1]"), "{text}");
}

#[test]
fn the_examples_pass_at_small_indices() {
    let mut options = Options::default();
    options.max_output = LONGEST_EXAMPLE;
    options.limits.work = MOST_WORK;
    let mut count = 0;
    for entry in fs::read_dir("../examples").unwrap() {
        let path = Path::new("examples").join(entry.unwrap().file_name());
        if path.extension().is_none_or(|extension| extension != "silk") {
            continue;
        }
        // These have tens of thousands of inferences, and keep links that SC-TPTP can't express.
        if fs::read_to_string(Path::new("..").join(&path)).unwrap().contains("use arithmetic") {
            continue;
        }
        let document = file(&path);
        for index in 0..3 {
            let proof = instance(&document, index, &options);
            match proof.and_then(|proof| proof.export(Target::ScTptp, &options)) {
                Ok(text) => strict::check(&text).unwrap_or_else(|f| panic!("{path:?}: {f}")),
                Err(error) => {
                    assert_eq!(error.status, Status::Declined, "{path:?}: {error}");
                    break;
                }
            }
            count += 1;
        }
    }
    assert!(count >= 45, "only {count} exports were checked");
}

#[test]
fn the_vectors_with_identity_pass_and_are_read_back() {
    let expected = fs::read_to_string("../spec/vectors/v2/expected.tsv").unwrap();
    let rows = expected.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let mut all = String::new();
    for row in rows.filter(|row| row[1] == "verified" && !row[7].contains("open-link")) {
        let document = file(format!("spec/vectors/v2/{}", row[0]));
        // A vector may leave its parameters unnamed, and then takes spare values.
        let named = instance(&document, 2, &Options::default());
        let text =
            exported(&named.or_else(|_| document.instance(&[2; 4], &Options::default())).unwrap());
        verified(&text);
        all += &text;
    }
    for rule in ["rightRefl", "leftSubst", "rightSubst"] {
        assert!(all.contains(&format!("inference({rule},")), "{rule}");
    }
}

#[test]
fn identity_keeps_the_individuals_apart_from_the_numbers() {
    let text = exported(&file("tests/cases/files/one_individual.silk"));
    assert!(
        text.contains("conjecture, [(![X0]: (ind(X0) = ind(a))), ~(zero = s(zero)),"),
        "{text}"
    );
    verified(&text);
    assert!(!exported(&file("spec/vectors/v2/symmetry.bin")).contains("ind("));
}

#[test]
fn a_proof_that_keeps_open_links_is_declined() {
    let document = file("spec/vectors/v2/open_link_at_eigenvariable.bin");
    let refusal = document.export(Target::ScTptp, &Options::default()).unwrap_err();
    assert_eq!(refusal.status, Status::Declined);
    assert!(refusal.message.contains("open links"), "{refusal}");
}

#[test]
fn the_header_names_what_the_proof_uses() {
    let header = |text: &str| text.lines().find(|line| line.starts_with('%')).map(str::to_owned);
    assert_eq!(header(&identity("t", "p(X)").1), None);
    for schematic in ["P", "P(a)", "p(F(a))"] {
        assert_eq!(header(&identity("t", schematic).1).unwrap(), "% Logic : schem");
    }
    assert_eq!(header(&exported(&file("examples/drinker.silk"))).unwrap(), "% Logic : classical");
    let unfolded = "pred a\ndef d : prop { d := a }\n\
                    lemma t : a |- d {\n 1: a |- a by ax\n 2: a |- d by rewrite(1)\n}";
    assert_eq!(header(&exported(&verified(unfolded))).unwrap(), "% Logic : propext_schem");
}

#[test]
fn symbols_come_back_as_they_came() {
    let text = exported(&file("tests/cases/files/roundtrip.p"));
    assert!(text.contains("conjecture, [p('a b', 7, \"c\"), p] --> [p])"), "{text}");
    for formula in [
        "p(7, '7', -7, 1/2, 2.5e-3, \"a\", '\"a\"', a, 'A', A)",
        "p('a b', 'a%20b', '%CF%86', 'it\\'s', '\\\\', '(,)', \"x \\\" y\")",
        "p(p, p(p), p(p, p), 'p/1'(p))",
        "'='('=nat', '$true', $$system)",
        "P(F(X), F(X, X), HOLE, zero, s(zero))",
        "(![XX0]: p(XX0, X0, X1))",
    ] {
        for name in ["f1", "'a b'"] {
            let (document, text) = identity(name, formula);
            assert!(text.contains(&format!("fof({name}, conjecture, [{formula}] -->")), "{text}");
            let back = verified(&text);
            assert_eq!(back.verified().statement_hash, document.verified().statement_hash);
        }
    }
}

#[test]
fn a_certificate_gives_the_same_symbols() {
    let document = file("tests/cases/files/roundtrip.p");
    let stored = read(document.certificate(), None, &Options::default()).unwrap();
    assert_eq!(exported(&stored), exported(&document));
}

#[test]
fn names_beyond_ascii_are_encoded_and_come_back() {
    let document =
        verified("const α : ind\npred φ(ind)\nlemma λ : φ(α) |- φ(α) {\n 1: φ(α) |- φ(α) by ax\n}");
    let text = exported(&document);
    assert!(text.contains("fof('%CE%BB', conjecture, ['%CF%86'('%CE%B1')]"), "{text}");
    let back = verified(&text);
    assert_eq!(back.verified().statement_hash, document.verified().statement_hash);
    assert_eq!(exported(&back), text);

    let unmarked = verified(&changed(&text, "% Names", "% Other"));
    assert!(unmarked.verified().text.sequent.contains("%25CF%2586"));
}

#[test]
fn a_changed_index_premise_or_rule_is_rejected() {
    let documents = ["drinker", "de_morgan", "iterate", "iterated_connectives"].map(|name| {
        instance(&file(format!("examples/{name}.silk")), 2, &Options::default()).unwrap()
    });
    let mut count = 0;
    for text in documents.iter().map(exported) {
        for line in text.lines().filter(|line| line.contains("inference(")).take(40) {
            let (start, rest) = line.split_once("status(thm), ").unwrap();
            let end = rest.find([',', ']']).unwrap();
            let index: usize = rest[..end].parse().unwrap();
            let other_side = match line.contains("(left") {
                true => line.replace("(left", "(right"),
                false => line.replace("(right", "(left"),
            };
            let damaged = [
                format!("{start}status(thm), {}{}", index + 1, &rest[end..]),
                other_side,
                line.replace("], [f", "], [f1, f"),
                line.replace(", 0, $fof", ", 1, $fof"),
                line.replace("$fot(", "$fot(other(").replace(")], [f", "))], [f"),
                String::new(),
            ];
            for new in damaged.iter().filter(|new| *new != line) {
                assert!(strict::check(&changed(&text, line, new)).is_err(), "{line}\n{new}");
                count += 1;
            }
        }
    }
    assert!(count > 80, "only {count} damaged exports were tried");
}

#[test]
fn other_damage_is_rejected_for_its_cause() {
    let cut = exported(&file("tests/cases/files/cut_index.silk"));
    let general = "fof(t, conjecture, [(![X]: p(X))] --> [(![X]: p(X))]).\n\
        fof(f1, plain, [p(Y)] --> [p(Y)], inference(hyp, [status(thm), 0], [])).\n\
        fof(f2, plain, [(![X]: p(X))] --> [p(Y)], inference(leftForall, [status(thm), 0, $fot(Y)], [f1])).\n\
        fof(f3, plain, [(![X]: p(X))] --> [(![X]: p(X))], inference(rightForall, [status(thm), 0, 'Y'], [f2])).";
    assert_eq!(strict::check(general), Ok(()));
    for (text, old, new, cause) in [
        (&cut[..], "cut, [status(thm), 1]", "cut, [status(thm), 0]", "cut: "),
        (&cut, "% Logic : classical", "% Logic : propext", "header"),
        (&cut, "% Logic : classical", "% Logic : classical_schem", "header"),
        (&cut, "[b, d]).", "[b]).", "not the conjecture"),
        (&cut, "fof(t,", "fof('φ',", "ASCII"),
        (&cut, "fof(t,", "fof('\\t',", "quotation"),
        (&cut, "fof(t,", "fof(f1,", "one name"),
        (&cut, "[f1, f2]", "[f2, f1]", "a premise lacks"),
        (&cut, "[c] --> [c]", "[c, e] --> [c]", "is lost"),
        (&cut, "[(c | b)] -->", "[(c | b), e] -->", "from nowhere"),
        (general, "--> [(![X]: p(X))], inf", "--> [(![X]: p(X)), p(Y)], inf", "not fresh"),
        (general, "![X]: p(X)", "![x]: p(x)", "a variable"),
    ] {
        let fault = strict::check(&changed(text, old, new)).unwrap_err();
        assert!(fault.contains(cause), "{new}: {fault}");
    }
}
