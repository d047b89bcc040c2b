//! The proofs that are exported.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use silk_certs::{Encoder, Label, Observer, verify_with};
use silk_fuzz_harness::valid_certificate;
use silk_kernel::{Limits, Step};
use silk_toolkit::{Document, Options, Target, read};

pub(crate) type Named = Vec<(String, Document)>;

/// Keywords, what the exports use or make up, markup, and the worst that a certificate allows.
#[rustfmt::skip]
const HOSTILE_NAMES: &[&str] = &[
    "fun", "end", "nat", "a_b'", "φ", "S", "O", "I", "IH", "ind", "Prop", "forall", "match", "_",
    "__", "_1", "H1", "N0", "N2", "formula1", "part1", "step1", "claim1", "and_l", "cut_on", "up",
    "same_app", "Silk", "Nat", "Classical_Prop", "eq_refl", "True", "not", "Admitted", "fun_", "x",
    "k", "n", "k'", "x_1", "x₁", "x1", "x₁y", "a'b", "f''''''", "=", "=nat", "equals", "0", "1x",
    "'", "λ", "Π", "ι", "é", "ž", "ß", "ą", "ÿ", "Жук", "一", "鿿", "ぁ", "ゖ", "가", "힣", "😀",
    "e\u{301}", "\u{10ffff}", "א", "∀", "⊢", "->", "*", "\"", "\"*", ".", "a.b", "%", "#1", "$", "&",
    "~", "^^M", "{", "}", "\\", "\\end{document}", "\\input{x}", "--", "!", "</script>", "<!--",
    "<script>", "<img/src=x/onerror=console.error>", "&amp;", "{script}", "${x}", "#",
];

pub(crate) fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

pub(crate) fn export(document: &Document, target: Target) -> String {
    document.export(target, &Options::default()).unwrap()
}

pub(crate) fn from_source(source: &str) -> Document {
    read(source.as_bytes(), None, &Options::default()).unwrap()
}

fn from_file(path: &Path) -> Document {
    read(&fs::read(path).unwrap(), Some(path), &Options::default()).unwrap()
}

pub(crate) fn example(name: &str) -> Document {
    from_file(&root().join(format!("examples/{name}.silk")))
}

pub(crate) fn case(name: &str) -> Document {
    from_file(&root().join(format!("toolkit/tests/export/cases/{name}.silk")))
}

/// Every `.silk` file of a folder of the project.
pub(crate) fn folder(name: &str) -> Named {
    let paths = fs::read_dir(root().join(name)).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|ending| ending == "silk"));
    let documents: Named =
        paths.map(|path| (path.display().to_string(), from_file(&path))).collect();
    assert!(!documents.is_empty(), "{name} has no proofs");
    documents
}

/// The vectors of version 2 that verify.
pub(crate) fn vectors() -> Named {
    let folder = root().join("spec/vectors/v2");
    let expected = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = expected.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let valid = rows.filter(|row| row[1] == "verified");
    let documents: Named =
        valid.map(|row| (row[0].to_owned(), from_file(&folder.join(row[0])))).collect();
    assert!(!documents.is_empty(), "no vector verifies");
    documents
}

/// The files of `tests/cases/files` that have a `use` line and verify.
pub(crate) fn files_with_use_lines() -> Named {
    let paths = fs::read_dir(root().join("tests/cases/files")).unwrap();
    let document = |path: PathBuf| {
        let source = fs::read_to_string(&path).ok()?;
        source.lines().find(|line| line.starts_with("use "))?;
        let document = read(source.as_bytes(), Some(&path), &Options::default()).ok()?;
        Some((path.display().to_string(), document))
    };
    let documents: Named = paths.filter_map(|entry| document(entry.unwrap().path())).collect();
    assert!(!documents.is_empty(), "no file with a use line verifies");
    documents
}

pub(crate) fn vector(name: &str) -> Document {
    from_file(&root().join(format!("spec/vectors/v2/{name}.bin")))
}

/// The `.lks` files of the corpus that are valid.
pub(crate) fn corpus() -> Named {
    let folder = root().join("../shared/corpus/lks");
    let expected = fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let rows = expected.lines().map(|line| line.split('\t').collect::<Vec<_>>());
    let valid = rows.filter(|row| row.get(1) == Some(&"0"));
    let documents: Named =
        valid.map(|row| (row[0].to_owned(), from_file(&folder.join(row[0])))).collect();
    assert!(!documents.is_empty(), "the corpus has no valid file");
    documents
}

pub(crate) fn generated(seeds: Range<u64>) -> Named {
    let document = |seed| read(&valid_certificate(seed), None, &Options::default()).unwrap();
    seeds.map(|seed| (format!("seed {seed}"), document(seed))).collect()
}

/// Generated proofs, in which the hostile names take turns as symbols, lemmas and parameters.
pub(crate) fn hostile(count: usize) -> Named {
    let mut names = HOSTILE_NAMES.iter().map(|&name| name.to_owned()).collect::<Vec<_>>();
    names.extend(["W".repeat(255), "\\".repeat(255), "😀".repeat(63)]);
    let document = |seed: usize| {
        names.rotate_left(7);
        (format!("hostile names {seed}"), renamed(&valid_certificate(seed as u64), &names))
    };
    (0..count).map(document).collect()
}

#[derive(Default)]
struct Steps(Vec<Step>);

impl Observer for Steps {
    fn step(&mut self, step: &Step) {
        self.0.push(step.clone());
    }
}

/// The same proof with these names for its symbols, and again for its groups and parameters.
pub(crate) fn renamed(certificate: &[u8], names: &[String]) -> Document {
    let mut steps = Steps::default();
    let verified = verify_with(certificate, Limits::default(), &mut steps).unwrap();
    // The format bars the names of the ordinary `=` beside identity.
    let has_identity = verified.extensions().contains(&silk_kernel::Extension::Equality);
    let is_allowed = |name: &&String| !(has_identity && ["=", "=nat"].contains(&&name[..]));
    let names = &Vec::from_iter(names.iter().filter(is_allowed).cloned());
    let mut encoder = Encoder::with_version(Vec::new(), verified.kind, verified.version);
    for (at, step) in steps.0.iter().enumerate() {
        encoder.step(verified.theorem.store(), names, step).unwrap();
        if matches!(step, Step::ClLke | Step::ClSc) {
            let name = |offset: usize| names[(at + offset) % names.len().min(12)].clone();
            encoder.label(&Label { name: name(0), parameters: vec![name(1), name(1)] }).unwrap();
        }
    }
    read(&encoder.finish().unwrap().0, None, &Options::default()).unwrap()
}

/// Proofs that would be huge, or hard to check, if they were written out naively.
pub(crate) fn extreme() -> Named {
    let instance = |name, at| example(name).instance(&[at], &Options::default()).unwrap();
    let documents = [
        ("shared terms", from_source(&shared_terms(200))),
        ("shared lines", from_source(&shared_lines(200))),
        ("wide sequent", from_source(&wide_sequent(300))),
        ("deep term", from_source(&deep_term(12_000))),
        ("iterate at 300", instance("iterate", 300)),
        ("shift at 40", instance("shift", 40)),
    ];
    let documents = documents.into_iter().map(|(name, document)| (name.to_owned(), document));
    documents.chain(folder("toolkit/tests/export/cases")).collect()
}

/// A term with 2^depth leaves, which an equation, a quantifier and a link each substitute into.
pub(crate) fn shared_terms(depth: usize) -> String {
    let levels = |name: &str, leaf: &str| -> String {
        let level = |at| format!("let {name}{at} := g({name}{0}, {name}{0})\n", at - 1);
        format!("let {name}0 := {leaf}\n{}", (1..=depth).map(level).collect::<String>())
    };
    format!(
        "const a : ind\nvar x : ind\nfun g(ind, ind) : ind\npred P(ind)\n\
         def tree(nat, ind) : ind {{ tree(0, y) := y  tree(n + 1, y) := g(tree(n, y), tree(n, y)) }}\n\
         {}{}\
         lemma grow : P(X{depth}) |- P(tree({depth}, x)) {{\n\
           1: P(X{depth}) |- P(X{depth}) by ax\n\
           2: P(X{depth}) |- P(tree({depth}, x)) by rewrite(1) }}\n\
         lemma planted : P(A{depth}) |- exists y. P(g(y, y)) {{\n\
           1: P(A{depth}) |- P(tree({depth}, a)) by link grow\n\
           2: P(A{depth}) |- P(A{depth}) by rewrite(1)\n\
           3: P(A{depth}) |- exists y. P(g(y, y)) by exR(2) }}\n",
        levels("X", "x"),
        levels("A", "a"),
    )
}

/// A step case with 2^depth leaves, each of which is the self link.
pub(crate) fn shared_lines(depth: usize) -> String {
    let formulas: String =
        (1..=depth).map(|at| format!("let F{at} := F{0} & F{0}\n", at - 1)).collect();
    let lines: String =
        (1..=depth).map(|at| format!("{at}: P(0) |- F{at} by andR({0}, {0})\n", at - 1)).collect();
    format!(
        "pred P(nat)\nlet F0 := P(0)\n{formulas}\
         schema many(n) : P(0) |- F0\nbase {{ 1: P(0) |- F0 by ax }}\n\
         step {{ 0: P(0) |- F0 by link many(n)\n{lines}\
           same: P(0), F{depth} |- F0 by ax\nend: P(0) |- F0 by cut({depth}, same) }}\n"
    )
}

/// A lemma with so many formulas on each side, and a link to it.
pub(crate) fn wide_sequent(width: usize) -> String {
    let side = |predicate| {
        (0..width)
            .map(|at| format!("{predicate}({}, {})", at / 20, at % 20))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let sequent = format!("{} |- {}, P(0, 7)", side("P"), side("Q"));
    format!(
        "pred P(nat, nat)\npred Q(nat, nat)\nlemma wide : {sequent} {{ 1: P(0, 7) |- P(0, 7) by ax }}\n\
         lemma again : {sequent} {{ 1: {sequent} by link wide }}\n"
    )
}

/// A term that is so deep, and a quantifier's instance inside it.
pub(crate) fn deep_term(depth: usize) -> String {
    let deep = |leaf| format!("P({}{leaf}{})", "f(".repeat(depth), ")".repeat(depth));
    let (open, closed) = (deep("x"), deep("a"));
    format!(
        "const a : ind\nfun f(ind) : ind\npred P(ind)\nlet All := forall x. {open}\nlet One := {closed}\n\
         lemma deep : All |- One {{ 1: One |- One by ax  2: All |- One by allL(1) }}\n"
    )
}
