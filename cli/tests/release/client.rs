//! A program written against the release 3023fa4. It names each public item of the three crates,
//! with its type. If it needs an edit, users' programs need one too.

use std::borrow::Cow;
use std::error::Error as StdError;
use std::fmt::{Debug, Display};
use std::hash::Hash as Hashable;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use silk_certs::{
    BadHash, Cause, Claim, ClaimText, EQUALS_IND, EQUALS_NAT, Encoder, Failure, Field, Hash,
    KEYWORDS, Kind, Label, MAGIC, Observer, Op, Place, Printer, Record, RecordReader, RecordWriter,
    VERSION, Value, Verified, explain, extension_name, is_valid_name, printable, sort_name,
    spell_name, verify, verify_with,
};
use silk_kernel::{
    Base, Checker, Declaration, Equation, EquationFault, Error, Extension, Head, Leaf, Limit,
    Limits, Role, Rule, Sequent, Side, Sort, Statement, Step, Store, Substitution, Symbol, Term,
    Theorem,
};
use silk_toolkit::archive::{Addition, Archive, Entry, Flaw, Prefix, Scan};
use silk_toolkit::{
    Diagnostic, Document, Format, Location, Options, Pinned, Progress, Status, Target, View,
    assemble, dump, read, statement,
};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/releases/3023fa4").join(name)
}

fn bytes_of(name: &str) -> Vec<u8> {
    std::fs::read(fixture(name)).unwrap()
}

macro_rules! implement {
    ($bounds:tt: $($type:ty),*) => { $(implement!(@ $bounds $type);)* };
    (@ [$($bound:tt)*] $type:ty) => {
        const _: fn() = || {
            fn has<T: $($bound)*>() {}
            has::<$type>()
        };
    };
}

implement!([Copy + Debug + Ord + Hashable]: Sort, Term, Symbol, Side, Extension, Hash);
implement!([Copy + Debug + Eq + Hashable]: Head, Role, Equation, Rule, Op);
implement!([Copy + Debug + Eq]: Error, EquationFault, Limit, Limits, Kind, Field, Place, BadHash);
implement!([Copy + Debug + Eq]: Status, Format, View, Target, Addition, Flaw);
implement!([Clone + Debug + Eq + Hashable]: Statement, Substitution, Leaf, Base, Step);
implement!([Clone + Debug + Eq]: Declaration, ClaimText, Label, Record, Value, Location, Prefix);
implement!([Clone + Debug + Send + Sync]: Store, Sequent, Options, Pinned, Diagnostic, Archive);
implement!([Debug + Send + Sync]: Checker, Theorem, Verified, Entry, Scan<'static>, Progress);
implement!([Send + Sync]: Document, Encoder<Vec<u8>>);
implement!([Default]: Limits, Statement, Substitution, Sequent, Label, Place, Options);
implement!([StdError + Send + Sync]: Failure, BadHash, Diagnostic);
implement!([Display]: Hash, Cause);

/// The types that a program may match or build in full.
#[test]
fn closed_types_have_not_grown() {
    let sort = |sort| match sort {
        Sort::Nat => "nat",
        Sort::Ind => "ind",
        Sort::Prop => "prop",
    };
    let side = |side| match side {
        Side::Left => 0,
        Side::Right => 1,
    };
    assert_eq!(sort(Sort::Ind), sort_name(Sort::Ind));
    assert_eq!(side(Side::Right), 1);
    let by = Substitution { indices: vec![], terms: vec![], schematic: vec![] };
    assert_eq!(by, Substitution::default());
    assert_eq!(Label { name: String::new(), parameters: vec![] }, Label::default());
}

#[test]
fn open_types_keep_their_variants() -> silk_kernel::Result<()> {
    use {EquationFault as Fault, Error as E, Head::*, Rule::*};
    let (s, side, sort) = (Symbol(0), Side::Left, Sort::Nat);
    let t = Store::new(Limits::default()).make(Zero, &[])?;
    let _ = [Plus(1u64), Parameter(0u32), Bound(sort, 0u32), Slot(sort, 0u32), Apply(s), True];
    let _ = [False, Not, And, Or, Implies, Forall(sort), Exists(sort)];
    let unary = [WeakenLeft, WeakenRight, ContractLeft, ContractRight, NotLeft, NotRight, AndLeft];
    let unary = unary.into_iter().chain([OrRight as fn(Term) -> Rule, ImpliesRight]);
    assert!(unary.into_iter().all(|rule| !rule(t).is_binary()));
    assert!([Cut, AndRight, OrLeft, ImpliesLeft].iter().all(|rule| rule(t).is_binary()));
    let _ = [ForallLeft, ForallRight, ExistsLeft, ExistsRight, RewriteLeft, RewriteRight]
        .map(|rule| rule(t, t));
    let _ = [Leaf::True, Leaf::False, Leaf::Link(0u32, Box::default())];
    let _ = [Step::Ax2R(Leaf::SelfLink(Box::default())), Step::CcR, Step::CcL, Step::Br];
    let _ = [Step::Copy(0u32), Step::Shelve, Step::Unshelve(0u32), Step::Focus(0u32)];
    let _ = [Base::Plain(Statement::default())];
    let faults = [Fault::WrongSymbol, Fault::NotAPattern, Fault::NotLinear, Fault::IllSorted];
    let more_faults = [Fault::HiddenVariable, Fault::Overlaps(0u32), Fault::NotDecreasing];
    let errors = [
        &[Limit::Work, Limit::Memory, Limit::Word].map(E::Limit)[..],
        &faults.map(|fault| E::Equation(0u32, fault)),
        &more_faults.map(|fault| E::Equation(0, fault)),
        &[E::AlreadyFailed, E::UnknownTerm, E::UnknownSymbol, E::BadSignature, E::IllSorted],
        &[E::NotClosed(t), E::DefinitionPending, E::NothingToDefine, E::Missing(side, t)],
        &[E::WrongConnective(t), E::NotAnEigenvariable(t), E::NotFresh(s), E::NoOpenGroup],
        &[E::NotConvertible(t, t), E::NoSuchPair, E::WrongCase, E::DifferentBases, E::PairsLeft],
        &[E::DifferentSequents, E::Surplus(side, t), E::NoInvariant, E::NotAClosedGroup],
        &[E::SelfLinkInBase, E::SelfLinkNotAtN, E::NotAnIndex(t), E::BadSubstitution(s)],
        &[E::Unfinished],
    ];
    for error in errors.concat() {
        assert!(!explain(error, &|_| "t".to_owned(), &["s".to_owned()]).is_empty());
    }

    let extensions = [
        (Extension::BaseLink, "base-link"),
        (Extension::LemmaLink, "lemma-link"),
        (Extension::FurtherParameters, "further-parameters"),
        (Extension::Copy, "copy"),
        (Extension::TruthAxioms, "truth-axioms"),
    ];
    assert!(extensions.iter().all(|&(extension, name)| extension_name(extension) == name));
    let _ = [Cause::Io(io::ErrorKind::Other.into()), Cause::Empty, Cause::NotACertificate];
    let _ = [Cause::Changed, Cause::TrailingBytes, Cause::NewerFormat(9u64), Cause::Malformed("")];
    let _ = [Cause::Kernel(E::IllSorted, String::new())];
    let _ = [Field::Number, Field::Sort, Field::Role, Field::Place, Field::Symbol, Field::Name];
    let _ = [Value::Number(0u64), Value::Name(vec![0u8]), Value::List(vec![vec![]])];
    let _ = [Format::Lks, Format::ScTptp, Format::Certificate];
    let _ = [Flaw::Damaged, Flaw::Misnamed, Flaw::Stray, Flaw::Rejected, Flaw::Declined];
    let _ = (Flaw::Unreadable, Addition::Repaired, Status::Declined, Status::Usage);
    Ok(())
}

#[test]
fn ops_keep_their_codes() {
    use Op::*;
    let ops = [
        &[End, Declare, Define, Label, Zero, Plus, Parameter, Bound, Slot, Apply, True, False][..],
        &[Not, And, Or, Implies, Forall, Exists, Axiom, TrueAxiom, FalseAxiom, Link, SelfLink],
        &[WeakenLeft, WeakenRight, ContractLeft, ContractRight, Cut, NotLeft, NotRight, AndLeft],
        &[AndRight, OrLeft, OrRight, ImpliesLeft, ImpliesRight, ForallLeft, ForallRight],
        &[ExistsLeft, ExistsRight, RewriteLeft, RewriteRight, CcR, CcL, Br, ClBcPlain, ClBc],
        &[ClLke, ClSc, Copy, Shelve, Unshelve, Focus],
    ];
    for (code, op) in ops.concat().into_iter().enumerate() {
        assert_eq!((op as usize, Op::ALL[code]), (code, op));
        assert_eq!(op.makes_term(), (4..=17).contains(&code));
    }
    assert_eq!(Apply.name(), "apply");
    assert_eq!(Apply.fields(), [Field::Symbol, Field::List(&[Field::Term])]);
}

/// P(id(n)) ⊢ P(id(n)), by the kernel alone and through a certificate.
#[test]
fn a_prover_writes_a_certificate() -> silk_kernel::Result<()> {
    let mut limits = Limits::default();
    (limits.work, limits.memory) = (1_000_000u64, 1u64 << 24);
    let mut checker = Checker::new(limits);
    let p = checker.declare(Role::Uninterpreted, &[Sort::Nat], Sort::Prop)?;
    let id = checker.declare(Role::Defined, &[Sort::Nat], Sort::Nat)?;
    let right = checker.make(Head::Slot(Sort::Nat, 0), &[])?;
    let left = checker.make(Head::Apply(id), &[right])?;
    checker.define(&[Equation { left, right }], &[0u32])?;
    let n = checker.make(Head::Parameter(0), &[])?;
    let indices = [checker.make(Head::Zero, &[])?, n, checker.make(Head::Plus(1), &[n])?];
    let [base, invariant, step] = indices.map(|index| {
        let call = checker.make(Head::Apply(id), &[index]).unwrap();
        checker.make(Head::Apply(p), &[call]).unwrap()
    });
    let claim = Statement { left: vec![invariant], right: vec![invariant] };
    let steps = [
        Step::Ax1R(Leaf::Axiom(base)),
        Step::ClBc(Box::new(Base::Invariant(claim.clone()))),
        Step::AxL(Leaf::Axiom(step)),
        Step::Rho(Rule::RewriteLeft(step, step)),
        Step::ClSc,
    ];
    let names = ["P".to_owned(), "id".to_owned()];
    let label = Label { name: "same".to_owned(), parameters: vec!["k".to_owned()] };
    let mut encoder: Encoder<Vec<u8>> = Encoder::new(Vec::new(), Kind::Silk);
    for step in &steps {
        checker.step(step)?;
        encoder.step(checker.store(), &names, step).unwrap();
    }
    encoder.label(&label).unwrap();
    let (bytes, address): (Vec<u8>, Hash) = encoder.finish().unwrap();
    assert_eq!((&bytes[..8], bytes[8]), (&MAGIC[..], 1));
    assert!(u64::from(bytes[8]) <= VERSION);

    let theorem: Theorem = checker.finish()?;
    assert_eq!((theorem.statement(), theorem.group()), (&claim, 0u32));
    assert_eq!(theorem.extensions(), [] as [Extension; 0]);
    let Declaration { role, arguments, sort, equations, order, total, .. } =
        theorem.store().symbols()[1].clone();
    assert_eq!((role, arguments, sort), (Role::Defined, vec![Sort::Nat], Sort::Nat));
    assert_eq!((equations.len(), order, total), (1, vec![0u32], true));

    struct Watcher(Vec<Step>, Option<Label>);
    impl Observer for Watcher {
        fn step(&mut self, step: &Step) {
            self.0.push(step.clone());
        }
        fn label(&mut self, label: &Label) {
            self.1 = Some(label.clone());
        }
    }
    let mut watcher = Watcher(Vec::new(), None);
    let verified: Verified = verify_with(&bytes[..], limits, &mut watcher).unwrap();
    assert_eq!((watcher.0.len(), &watcher.1), (steps.len(), &verified.label));
    assert_eq!((verified.address, verified.kind.name()), (address, "silk"));
    assert_eq!((verified.inferences, &verified.names[..]), (5u64, &names[..]));
    assert_eq!(verified.extensions(), verified.theorem.extensions());

    let pinned = Claim::new(theorem.store(), &names, &claim)?;
    assert_eq!(pinned.hash(), verified.statement_hash);
    assert_eq!(pinned.text(&label.parameters), verified.text);
    let ClaimText { sequent, parameters, declarations, abbreviations, .. } = verified.text;
    assert_eq!((&sequent[..], &parameters), ("P(id(k)) |- P(id(k))", &label.parameters));
    assert_eq!(abbreviations, Vec::<String>::new());

    let hints = |_: Term| None::<String>;
    let printer = Printer::new(theorem.store(), &names, [invariant])?;
    let mut printer = printer.with_parameters(&parameters).with_hints(&hints).with_longest(99usize);
    assert_eq!(printer.parameters(), parameters);
    assert_eq!((printer.sequent(&claim), &printer.term(n)[..]), (sequent, "k"));
    assert_eq!(printer.declarations(), declarations);
    Ok(())
}

#[test]
fn a_store_computes_as_the_kernel_does() -> silk_kernel::Result<()> {
    let mut store = Store::new(Limits::default());
    let _: &mut Limits = store.remaining();
    let v = store.declare(Role::Variable, &[], Sort::Ind)?;
    let p = store.declare(Role::Defined, &[Sort::Ind], Sort::Prop)?;
    store.define(&[], &[])?;
    let (v, x) = (store.make(Head::Apply(v), &[])?, store.make(Head::Bound(Sort::Ind, 0), &[])?);
    let body = store.make(Head::Apply(p), &[x])?;
    let all = store.make(Head::Forall(Sort::Ind), &[body])?;
    let instance = store.instantiate(all, v)?;
    assert_eq!(store.view(instance)?, (Head::Apply(p), &[v][..]));
    assert_eq!((store.sort(v)?, store.term(v.index())), (Sort::Ind, Some(v)));
    assert_eq!(store.normalize(instance)?, instance);
    assert_eq!(store.require_closed(body, Sort::Prop), Err(Error::NotClosed(body)));

    let claim = Statement { left: vec![instance], right: vec![instance] };
    let mut sequent: Sequent = store.substitute(&claim, &Default::default())?.formulas().collect();
    store.infer(Rule::ForallLeft(all, v), &mut sequent, None)?;
    sequent.add(Side::Right, all);
    sequent.remove(Side::Right, instance)?;
    assert!(sequent.contains(Side::Left, all));
    assert_eq!(sequent.formulas().collect::<Vec<_>>().len(), 2);
    Ok(())
}

#[test]
fn records_are_read_and_written_back() -> Result<(), Failure> {
    let bytes = bytes_of("certificates/iterate_at_3.bin");
    let mut reader = RecordReader::new(&bytes[..])?;
    assert_eq!(reader.kind(), Kind::Lk);
    let Place { record, byte, .. } = reader.place();
    assert_eq!((record, byte), (0u64, 10u64));
    let mut writer = RecordWriter::new(Vec::new(), reader.kind());
    while let Some(Record { op, values }) = reader.read()? {
        writer.write(&Record { op, values }).unwrap();
    }
    let address: Hash = reader.finish()?;
    assert_eq!(writer.finish().unwrap(), (bytes.clone(), address));
    assert_eq!(address.to_string().parse::<Hash>(), Ok::<_, BadHash>(Hash(address.0)));

    let failure: Failure = verify(&bytes[..40], Limits::default()).unwrap_err();
    assert!(matches!(failure.cause, Cause::CutShort) && !failure.is_declined());
    assert_eq!(Failure::from(Cause::Empty).place, None::<Place>);
    Ok(())
}

#[test]
fn names_are_checked_and_spelt() {
    assert_eq!([EQUALS_IND, EQUALS_NAT], ["=", "=nat"]);
    assert!(KEYWORDS.contains(&"lemma") && is_valid_name("a") && !is_valid_name("a b"));
    assert_eq!(spell_name("lemma"), Cow::from("`lemma`"));
    assert_eq!(printable("\u{1b}"), "\\u{1b}");
}

#[test]
fn a_source_is_read_unrolled_and_exported() -> Result<(), Diagnostic> {
    let mut options = Options::default();
    (options.limits, options.format) = (Limits::default(), Some(Format::Silk));
    (options.max_depth, options.max_inferences) = (1000u64, 1000u64);
    (options.max_output, options.search_budget) = (1u64 << 20, 1000u64);
    (options.assume_axioms, options.archive) = (false, None::<PathBuf>);
    options.progress = Some(Arc::new(|Progress { task, done, total, .. }| {
        let _: (&'static str, u64, u64) = (task, done, total);
    }));
    let (text, path) = (bytes_of("sources/iterate.silk"), fixture("sources/iterate.silk"));
    let document: Document = read(&text, Some(&path), &options)?;
    let Pinned { hash, text: claim, label, .. } = statement(&text, None, &options)?;
    assert_eq!(hash, document.verified().statement_hash);
    assert_eq!(claim.sequent, document.verified().text.sequent);
    assert_eq!(label.unwrap().name, "iterate");

    let mut instance = Vec::new();
    let address: Hash = document.unroll(&[3u64], &mut instance, &options)?;
    assert_eq!(document.instance(&[3], &options)?.certificate(), instance);
    assert_eq!(verify(&instance[..], options.limits)?.address, address);
    assert_eq!(document.normal_form(&options)?.into_verified().statement_hash, hash);
    for view in [View::Derivation, View::Normal, View::Schema, View::Lkie, View::Formula] {
        assert!(document.show(view, &options)?.contains("iter"));
    }
    use Target::*;
    for target in [Silk, Lkie, Coq, Latex, LatexFragment, Html] {
        assert!(document.export(target, &options)?.contains("iter"));
    }
    assert!(document.instance(&[1], &options)?.export(ScTptp, &options)?.contains("fof("));

    let Err(diagnostic) = read(b"lemma", None, &options) else { panic!("it is no proof") };
    let Diagnostic { status, message, notes, location, report, .. } = diagnostic;
    let _: (String, Vec<String>, Option<String>) = (message, notes, report);
    assert_eq!(status, Status::Rejected);
    match location {
        Some(Location::Text { file, line, column, .. }) => {
            let _: (String, usize, usize) = (file, line, column);
        }
        Some(Location::Certificate(Place { .. })) => panic!("it is a text"),
        _ => panic!("it has a place"),
    }
    assert_eq!(Diagnostic::from(io::Error::other("lost")).status, Status::Usage);
    Ok(())
}

#[test]
fn a_dump_is_assembled() -> Result<(), Diagnostic> {
    let certificate = bytes_of("certificates/iterate_silk.bin");
    let mut text = Vec::new();
    let flaw: Option<Diagnostic> = dump(&certificate, &mut text, &Options::default()).unwrap();
    assert!(flaw.is_none());
    let (bytes, _): (Vec<u8>, Hash) = assemble(&text, None::<&Path>)?;
    assert_eq!(bytes, certificate);
    Ok(())
}

#[test]
fn an_archive_is_filled_and_scanned() -> Result<(), Diagnostic> {
    let (folder, mut options) = (tempfile::TempDir::new().unwrap(), Options::default());
    options.archive = Some(folder.path().to_owned());
    let archive = Archive::locate(&options)?;
    assert_eq!(archive.folder(), folder.path());
    let certificate = bytes_of("certificates/iterate_silk.bin");
    let (verified, addition) = archive.add(&certificate, None, &options)?;
    assert_eq!(addition, Addition::Added);
    assert_eq!(archive.add(&certificate, None, &options)?.1, Addition::Present);

    let prefix: Prefix = verified.address.to_string()[..6].parse().unwrap();
    assert!(prefix.starts(verified.address));
    assert_eq!(archive.get(archive.resolve(&prefix)?, &options)?, certificate);
    let scan: Scan = archive.scan(&[prefix])?;
    let [entry]: &[Entry; 1] = scan.entries().try_into().unwrap();
    assert!(entry.path().starts_with(folder.path()));
    let outcome: Result<Verified, (Flaw, Box<Diagnostic>)> = scan.check(entry, &options);
    assert_eq!(outcome.unwrap().address, verified.address);
    Ok(())
}
