//! The rules of the format that lie above its numbers.

use silk_certs::{Kind, Label, Observer, Op, Record, Value, verify_with};
use silk_kernel::Step;

use crate::script::Script;
use crate::vectors::{limits, records, vector, verified_vectors};
use crate::{IDENTITY, assemble, certificate, check, encode, malformed, verdict, with_body};

const SCHEMA: &str = "ax1 N(0); invariant N(n) |- N(n); axl N(n + 1); cl_sc";

fn label(name: &str, parameters: &[&str]) -> Vec<Record> {
    let parameters = parameters.iter().map(|&name| vec![Value::Name(name.into())]).collect();
    vec![Record { op: Op::Label, values: vec![Value::Name(name.into()), Value::List(parameters)] }]
}

fn body(commands: &str) -> Vec<Record> {
    records(&certificate(Kind::Silk, commands))
}

#[test]
fn the_codes_of_the_ops_are_frozen() {
    let names = "end declare define label zero plus parameter bound slot apply true false not and \
        or implies forall exists ax ax_true ax_false link self_link weaken_l weaken_r contract_l \
        contract_r cut not_l not_r and_l and_r or_l or_r implies_l implies_r forall_l forall_r \
        exists_l exists_r rewrite_l rewrite_r cc_r cc_l br cl_bc_plain cl_bc cl_lke cl_sc copy \
        shelve unshelve focus equals refl subst_l subst_r";
    assert_eq!(Op::ALL.iter().map(|op| op.name()).collect::<Vec<_>>().join(" "), names);
    for (code, op) in Op::ALL.iter().enumerate() {
        assert_eq!((*op as usize, op.makes_term()), (code, (4..18).contains(&code) || code == 53));
    }
    assert_eq!([Kind::Silk.name(), Kind::Lk.name()], ["silk", "lk"]);
}

#[test]
fn records_go_back_to_the_same_bytes() {
    for bytes in verified_vectors() {
        let proof = check(&bytes).unwrap();
        let mut writer =
            silk_certs::RecordWriter::with_version(Vec::new(), proof.kind, proof.version);
        records(&bytes).iter().for_each(|record| writer.write(record).unwrap());
        assert_eq!(writer.finish().unwrap().0, bytes);
    }
}

#[test]
fn a_code_must_stand_for_something() {
    let declare = |role, argument, sort| vec![Op::Declare as u8, 1, b'h', role, 1, argument, sort];
    for body in [
        vec![Op::ALL.len() as u8],
        declare(3, 0, 0),
        declare(0, 3, 0),
        declare(0, 0, 3),
        vec![Op::Bound as u8, 3, 0],
        vec![Op::Slot as u8, 3, 0],
        vec![Op::True as u8, Op::Forall as u8, 3, 0],
        vec![Op::True as u8, Op::Exists as u8, 3, 0],
        vec![Op::TrueAxiom as u8, 3],
    ] {
        assert_eq!(verdict(&with_body(&body)), malformed("a code stands for nothing"), "{body:?}");
    }
}

#[test]
fn a_reference_counts_term_records_back() {
    let [truth, falsity] = [Op::True as u8, Op::False as u8];
    let proof = |distance| {
        let steps = [Op::Axiom as u8, 0, distance, Op::ClBcPlain as u8, 1, distance, 1, distance];
        with_body(&[&[truth, falsity, falsity][..], &steps, &[Op::ClLke as u8]].concat())
    };
    assert_eq!(check(&proof(1)).unwrap().text.sequent, "false |- false");
    assert_eq!(check(&proof(2)).unwrap().text.sequent, "true |- true");
    assert_eq!(verdict(&proof(3)), malformed("a reference points before the first term"));
}

#[test]
fn an_lk_proof_has_one_group_and_no_rule_of_silk() {
    for commands in [
        IDENTITY,
        "ax1 top; ax2 bottom; implies_l true -> false; plain true -> false |-; cl_lke",
        "ax1 A; shelve; copy 0; unshelve 0; cut A; plain A |- A; cl_lke",
    ] {
        assert_eq!(check(&certificate(Kind::Lk, commands)).unwrap().kind, Kind::Lk);
    }
    for commands in [
        "ax1 link 0",
        "ax1 self",
        "ax1 A; ax1 A",
        "ax1 A; ax2 link 0",
        "ax1 A; ax2 self",
        "ax1 A; focus 0",
        "ax1 A; ax2 A; cc_r",
        "ax1 A; ax2 A; cc_l",
        "ax1 A; invariant A |- A",
        "ax1 A; plain A |- A; br",
        "ax1 A; plain A |- A; axl A",
        "ax1 A; plain A |- A; cl_sc",
        "ax1 A; plain A |- A; cl_lke; ax1 A",
    ] {
        let expected = malformed("an LK proof uses a rule of SiLK");
        assert_eq!(verdict(&certificate(Kind::Lk, commands)), expected, "{commands}");
    }
    let with_parameter = certificate(Kind::Lk, "ax1 N(n)");
    assert_eq!(verdict(&with_parameter), malformed("an LK proof holds a parameter"));
}

#[test]
fn moves_are_no_inferences_and_nor_is_closing_an_lk_proof() {
    let copied = "ax1 A; shelve; copy 0; unshelve 0; cut A; plain A |- A; cl_lke";
    let table = [
        (Kind::Lk, IDENTITY, 1),
        (Kind::Silk, IDENTITY, 3),
        (Kind::Lk, copied, 3),
        (Kind::Silk, "ax1 A; focus 0; invariant A |- A; br; cc_r; axl A; cl_sc", 6),
    ];
    for (kind, commands, count) in table {
        assert_eq!(check(&certificate(kind, commands)).unwrap().inferences, count, "{commands}");
    }
}

#[test]
fn a_label_names_the_group_that_was_just_closed() {
    let proof = |parts: &[Vec<Record>]| assemble(Kind::Silk, &parts.concat());
    let (schema, truth) = (body(SCHEMA), body("ax1 top; plain |- true; cl_lke"));

    let named = check(&proof(&[schema.clone(), label("same", &["count"])])).unwrap();
    assert_eq!(named.label, Some(Label { name: "same".into(), parameters: vec!["count".into()] }));
    assert_eq!(named.text.sequent, "N(count) |- N(count)");
    assert_eq!(
        named.statement_hash,
        check(&certificate(Kind::Silk, SCHEMA)).unwrap().statement_hash
    );

    // A later theorem does not inherit it.
    let labelled = [schema.clone(), label("same", &[]), truth.clone()];
    assert_eq!(check(&proof(&labelled)).unwrap().label, None);

    let misplaced = malformed("a label does not follow the close of a group");
    let zero = vec![Record { op: Op::Zero, values: vec![] }];
    for before in [vec![], body("ax1 A"), labelled[..2].concat(), [truth, zero].concat()] {
        assert_eq!(verdict(&proof(&[before, label("x", &[])])), misplaced);
    }
    for bad in [label("a b", &[]), label("a", &["\u{1b}"])] {
        assert!(verdict(&proof(&[schema.clone(), bad])).starts_with(&malformed("a name is empty")));
    }
}

#[derive(Default)]
struct Log {
    steps: Vec<Step>,
    labels: Vec<(usize, String)>,
}

impl Observer for Log {
    fn step(&mut self, step: &Step) {
        self.steps.push(step.clone());
    }

    fn label(&mut self, label: &Label) {
        self.labels.push((self.steps.len(), label.name.clone()));
    }
}

#[test]
fn an_observer_sees_what_is_accepted() {
    let mut log = Log::default();
    verify_with(&vector("exponential")[..], limits(), &mut log).unwrap();
    assert_eq!(log.labels, [(12, "iterate".to_owned()), (20, "exponential".to_owned())]);

    let mut log = Log::default();
    let failing = certificate(Kind::Silk, "ax1 top; shelve; unshelve 1");
    verify_with(&failing[..], limits(), &mut log).unwrap_err();
    assert_eq!(log.steps[1..], [Step::Shelve]);
}

/// What an observer saw can be encoded again, whatever its steps.
#[test]
fn every_step_survives_encoding() {
    for bytes in verified_vectors() {
        let mut log = Log::default();
        let proof = verify_with(&bytes[..], limits(), &mut log).unwrap();
        let mut encoder = silk_certs::Encoder::with_version(Vec::new(), proof.kind, proof.version);
        for step in &log.steps {
            encoder.step(proof.theorem.store(), &proof.names, step).unwrap();
        }
        let again = check(&encoder.finish().unwrap().0).unwrap();
        assert_eq!(
            (again.statement_hash, again.inferences),
            (proof.statement_hash, proof.inferences)
        );
    }
}

#[test]
fn two_symbols_cannot_share_a_name() {
    let mut script = Script::new();
    script.run("ax1 A; weaken_r B; plain A |- A, B; cl_lke").unwrap();
    crate::rename(&mut script, "B", "A");
    assert_eq!(verdict(&encode(Kind::Lk, &script)), malformed("two symbols share a name"));
}

#[test]
fn a_reference_counts_records_and_not_the_terms_that_the_kernel_makes() {
    // The kernel makes ⊤ before the first term record, and P(a) between two of them.
    let proofs = [
        ("ax1 top; weaken_l A; plain A |- true; cl_lke", "A |- true"),
        (
            "def h(ind) prop; define h(X0) := P(X0); ax1 h(a); rewrite_l h(a), h(a); weaken_l B; \
             plain h(a), B |- h(a); cl_lke",
            "h(a), B |- h(a)",
        ),
    ];
    for (commands, sequent) in proofs {
        assert_eq!(check(&certificate(Kind::Lk, commands)).unwrap().text.sequent, sequent);
    }
}
