//! What is exported to SC-TPTP passes the strict checker, and reads back in.

use silk_certs::{Encoder, Kind};
use silk_kernel::{Base, Head, Leaf, Limits, Role, Sort, Statement, Step, Store};
use silk_toolkit::{Document, Options, Status, Target, read};

use crate::lks::CLIMB;
use crate::{strict, verified};

#[track_caller]
fn round_trip(document: &Document) -> (String, Document) {
    let text = document.export(Target::ScTptp, &Options::default()).unwrap();
    strict::check(&text).unwrap_or_else(|fault| panic!("{fault}\nin\n{text}"));
    let back = verified(&text);
    (text, back)
}

#[test]
fn an_instance_keeps_its_theorem_and_assumes_only_the_equations_that_it_needs() {
    let instance = verified(CLIMB).instance(&[2], &Options::default()).unwrap();
    let (text, back) = round_trip(&instance);
    assert!(!text.contains("axiom"), "{text}");
    assert_eq!(back.verified().statement_hash, instance.verified().statement_hash);
}

#[test]
fn a_schema_needs_an_index() {
    let error = verified(CLIMB).export(Target::ScTptp, &Options::default()).unwrap_err();
    assert_eq!(error.status, Status::Usage);
}

#[test]
fn instances_of_generated_proofs_read_back() {
    let (options, mut texts) = (Options::default(), String::new());
    for seed in 0..60 {
        let document = read(&silk_fuzz_harness::valid_certificate(seed), None, &options).unwrap();
        let count = document.verified().label.as_ref().map_or(0, |label| label.parameters.len());
        let at = &[seed % 3, 1, 2][..if count == 0 { 3 } else { count }];
        let instance = document.instance(at, &options).unwrap();
        // SC-TPTP has no links, and an instance may keep open ones.
        if instance.verified().kind == Kind::Lk {
            texts += &round_trip(&instance).0;
        }
    }
    for part in ["axiom", "rightSubst,", "SubstIff", "leftExists"] {
        assert!(texts.contains(part), "no export has {part}");
    }
}

/// P(t̄) ⊢ P(t̄), with a constant or a variable of each name.
fn with_names(names: &[&str], role: Role) -> Document {
    let mut store = Store::new(Limits::default());
    let mut leaf = |_| {
        let symbol = store.declare(role, &[], Sort::Ind).unwrap();
        store.make(Head::Apply(symbol), &[]).unwrap()
    };
    let arguments: Vec<_> = names.iter().map(&mut leaf).collect();
    let predicate =
        store.declare(Role::Uninterpreted, &vec![Sort::Ind; names.len()], Sort::Prop).unwrap();
    let atom = store.make(Head::Apply(predicate), &arguments).unwrap();
    let atom = store.make(Head::Forall(Sort::Ind), &[atom]).unwrap();
    let claim = Base::Plain(Statement { left: vec![atom], right: vec![atom] });
    let names: Vec<String> = names.iter().chain(&["P"]).map(|name| name.to_string()).collect();
    let mut encoder = Encoder::new(Vec::new(), Kind::Lk);
    for step in [Step::Ax1R(Leaf::Axiom(atom)), Step::ClBc(Box::new(claim)), Step::ClLke] {
        encoder.step(&store, &names, &step).unwrap();
    }
    read(&encoder.finish().unwrap().0, None, &Options::default()).unwrap()
}

#[test]
fn names_stay_text_and_stay_apart() {
    let plain =
        ["fun", "fof", "a_b'", "φ", "X0", "x0", "HOLE", "$true", "\\", "'].", "/*", "0", "\"a\""];
    let document = with_names(&plain, Role::Uninterpreted);
    assert_eq!(
        round_trip(&document).1.verified().statement_hash,
        document.verified().statement_hash
    );

    let long = "%".repeat(255);
    let odd = [&plain[..], &["é", "e\u{301}", "=", "%", "\u{fffd}", "_", "x", "X", &long]].concat();
    for role in [Role::Uninterpreted, Role::Variable] {
        let (_, back) = round_trip(&with_names(&odd, role));
        assert_eq!(back.verified().names.len(), odd.len() + 1);
    }
}

#[test]
fn a_formula_that_is_huge_as_a_tree_is_declined() {
    let lets: String =
        (0..200).map(|n| format!("fof(t{}, let, f($t{n}, $t{n})).", n + 1)).collect();
    let step = "fof(s, plain, [p($t200)] --> [p($t200)], inference(hyp, [], [])).";
    let document = verified(&format!("fof(t0, let, c). {lets} {step}"));
    assert_eq!(
        document.export(Target::ScTptp, &Options::default()).unwrap_err().status,
        Status::Declined
    );
}

#[test]
fn a_schematic_eigenvariable_under_a_binder_is_instantiated_away() {
    let lines = "1: ax(Q(z(0)) |- Q(z(0))) 2: allL(1, Q(z(0)), Forall j Q(z(j)), 0) \
                 3: ax(Q(z(y)) |- Q(z(y))) 4: allL(3, Q(z(y)), Forall x Q(x), z(y)) \
                 5: allR(4, Q(z(y)), Forall j Q(z(j)), y) 6: cut(5, 2, Forall j Q(z(j))) \
                 root: allR(6, Q(z(0)), Forall x Q(x), z(0))";
    let text = format!(
        "proof p proves Forall x Q(x) |- Forall x Q(x) base {{ {lines} }} step {{ {lines} }}"
    );
    let instance = verified(&text).instance(&[0], &Options::default()).unwrap();
    let (text, back) = round_trip(&instance);
    assert!(text.contains("instFun"), "{text}");
    assert_eq!(back.verified().statement_hash, instance.verified().statement_hash);
}
