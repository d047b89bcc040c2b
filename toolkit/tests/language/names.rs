//! No name is lost, and none prints as a numeral or a sign.

use silk_toolkit::Target;

use super::*;

#[test]
fn a_name_that_no_certificate_can_hold_is_refused() {
    for name in ["`my lemma`", "`l(1)`", "`a,b`", "``", &"l".repeat(256)] {
        rejects(&format!("lemma {name} : A |- A by ax"), "cannot be a name");
        rejects(&format!("lemma l({name}) : A |- A by ax"), "cannot be a name");
        rejects(&format!("schema {name}(n) : A |- A base by ax step by ax"), "cannot be a name");
    }
    let label = accepts("lemma `l[1]`(`n+`) : A |- A by ax").into_verified().label.unwrap();
    assert_eq!((&label.name[..], &label.parameters[0][..]), ("l[1]", "n+"));
}

#[test]
fn a_name_that_grows_too_long_is_cut_and_not_dropped() {
    let document = accepts(&format!("lemma {}(n) : Q(n) |- Q(n) by ax", "l".repeat(255)));
    let instance = verified(document.instance(&[7], &Options::default())).into_verified();
    assert_eq!(instance.label.unwrap().name, "l".repeat(252) + "...");
}

#[test]
fn the_name_of_a_tptp_theorem_is_kept() {
    for (name, kept) in [("a (b)", "a%20%28b%29"), (&"l".repeat(300), &("l".repeat(252) + "..."))] {
        let text = format!(
            "fof('{name}', conjecture, [p] --> [p]).
            fof(f, plain, [p] --> [p], inference(hyp, [status(thm), 0], []))."
        );
        let document = verified(read(text.as_bytes(), None, &Options::default()));
        assert_eq!(document.into_verified().label.unwrap().name, kept);
    }
}

#[test]
fn a_lookalike_is_marked_in_the_theorem_and_in_the_exports() {
    let document = verified(check_file(&project("tests/cases/files/lookalike.silk")));
    assert_eq!(document.verified().text.sequent, r"|- Zero(`\u{431}`)");
    for target in [Target::Silk, Target::Lkie, Target::Coq, Target::Latex, Target::Html] {
        let text = document.export(target, &Options::default()).unwrap();
        assert!(!text.contains('б') && text.contains("431"), "{target:?}");
    }
    let written = verified(check(&document.export(Target::Silk, &Options::default()).unwrap()));
    assert_eq!(written.verified().statement_hash, document.verified().statement_hash);
}

#[test]
fn a_number_called_like_a_numeral_is_marked() {
    let text = "def O : nat { O := 1 }  const l0 : nat  var l : nat
        lemma t(lO) : Q(O), Q(l0), Q(l) |- Q(lO), Q(l) by ax";
    assert_eq!(accepts(text).verified().text.sequent, "Q(`O`), Q(`l0`), Q(l) |- Q(n), Q(l)");
}
