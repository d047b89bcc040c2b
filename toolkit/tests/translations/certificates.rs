//! Certificates that no elaborator would make.

use silk_certs::{Encoder, Kind, Label};
use silk_kernel::{Base, Equation, Head, Leaf, Limits, Role, Rule, Sort, Statement, Step};
use silk_kernel::{Store, Substitution, Term};
use silk_toolkit::{Document, Options, Status, View};

use crate::{assert_keeps_its_statement, load, round_trip, show};

struct Script {
    store: Store,
    names: Vec<String>,
    encoder: Encoder<Vec<u8>>,
}

impl Script {
    fn new() -> Self {
        let encoder = Encoder::new(Vec::new(), Kind::Silk);
        Script { store: Store::new(Limits::default()), names: Vec::new(), encoder }
    }

    fn declare(&mut self, name: &str, role: Role, arguments: &[Sort], sort: Sort) -> Head {
        self.names.push(name.to_owned());
        Head::Apply(self.store.declare(role, arguments, sort).unwrap())
    }

    fn symbol(&mut self, name: &str, arguments: &[Sort], sort: Sort) -> Head {
        self.declare(name, Role::Uninterpreted, arguments, sort)
    }

    fn make(&mut self, head: Head, children: &[Term]) -> Term {
        self.store.make(head, children).unwrap()
    }

    fn atom(&mut self, name: &str, sort: Sort) -> Term {
        let symbol = self.symbol(name, &[], sort);
        self.make(symbol, &[])
    }

    /// A term with 2^200 leaves.
    fn doubled(&mut self, head: Head, leaf: Term) -> Term {
        (0..200).fold(leaf, |term, _| self.make(head, &[term, term]))
    }

    fn steps(&mut self, steps: impl IntoIterator<Item = Step>) {
        for step in steps {
            self.encoder.step(&self.store, &self.names, &step).unwrap();
        }
    }

    fn label(&mut self, name: &str, parameters: &[&str]) {
        let parameters = parameters.iter().map(|&name| name.to_owned()).collect();
        self.encoder.label(&Label { name: name.to_owned(), parameters }).unwrap();
    }

    /// The lemma A ⊢ A.
    fn lemma(&mut self, formula: Term) {
        let base = Box::new(Base::Plain(identity(formula)));
        self.steps([Step::Ax1R(Leaf::Axiom(formula)), Step::ClBc(base), Step::ClLke]);
    }

    /// The schema A(n) ⊢ A(n).
    fn schema(&mut self, formula: Term) {
        let [n, zero] = [Head::Parameter(0), Head::Zero].map(|head| self.make(head, &[]));
        let [base, step] = [zero, self.make(Head::Plus(1), &[n])]
            .map(|index| self.store.substitute(&identity(formula), &at(index)).unwrap().left[0]);
        self.steps([
            Step::Ax1R(Leaf::Axiom(base)),
            Step::ClBc(Box::new(Base::Invariant(identity(formula)))),
            Step::AxL(Leaf::Axiom(step)),
            Step::ClSc,
        ]);
    }

    fn finish(self) -> Document {
        load(self.encoder.finish().unwrap().0)
    }
}

fn identity(formula: Term) -> Statement {
    Statement { left: vec![formula], right: vec![formula] }
}

fn at(index: Term) -> Box<Substitution> {
    Box::new(Substitution { indices: vec![index], ..Substitution::default() })
}

fn assert_every_view_is_short(document: &Document, bytes: usize) {
    let views = [View::Derivation, View::Formula].map(|view| show(document, view));
    for text in views.into_iter().chain([View::Schema, View::Lkie].map(|v| round_trip(document, v)))
    {
        assert!(text.len() < bytes, "{} bytes", text.len());
    }
}

#[test]
fn interleaved_groups_and_contracted_pairs() {
    let mut script = Script::new();
    let [p, q] = ["P", "Q"].map(|name| script.atom(name, Sort::Prop));
    let n = script.make(Head::Parameter(0), &[]);
    script.steps([
        Step::Ax1R(Leaf::Axiom(p)),
        Step::Ax1R(Leaf::Axiom(q)),
        Step::Focus(0),
        Step::Ax2R(Leaf::Axiom(p)),
        Step::CcR,
        Step::ClBc(Box::new(Base::Invariant(identity(p)))),
        Step::Focus(1),
        Step::ClBc(Box::new(Base::Plain(identity(q)))),
        Step::ClLke,
        Step::Focus(0),
        Step::AxL(Leaf::SelfLink(at(n))),
        Step::Br,
        Step::AxL(Leaf::Axiom(p)),
        Step::CcL,
        Step::ClSc,
    ]);
    let document = script.finish();
    assert_keeps_its_statement(&document);
    assert_eq!(show(&document, View::Derivation), include_str!("interleaved.txt"));
    let normal = show(&document, View::Normal);
    let rules: Vec<_> =
        normal.lines().filter_map(|l| l.split_once(". ")?.1.split(' ').next()).collect();
    assert_eq!(rules, ["Ax₁:r", "cl_bc", "cl_LKE", "Ax₁:r", "cl_bc", "↻", "cl_sc"]);
}

#[test]
fn names_that_look_like_syntax_or_like_ours() {
    let long = "é".repeat(127);
    let names = [
        "forall", "|-", "a#b", "{", "\\u{41}", "e\u{301}", "\u{212b}", "0", "s", "n", "x", "k",
        "F1", "t1", "link", "auto", "=", "=nat", "~", "$1", "f^2", "ι", "рор", &long,
    ];
    let mut script = Script::new();
    let p = script.symbol("->", &[Sort::Nat, Sort::Ind], Sort::Prop);
    let [n, x] = [Head::Parameter(0), Head::Bound(Sort::Ind, 0)].map(|h| script.make(h, &[]));
    let functions = names.map(|name| script.symbol(name, &[Sort::Nat], Sort::Nat));
    let term = functions.into_iter().fold(n, |term, f| script.make(f, &[term]));
    let body = script.make(p, &[term, x]);
    let formula = script.make(Head::Forall(Sort::Ind), &[body]);
    for name in names.into_iter().chain(names) {
        script.schema(formula);
        script.label(name, &[name, name]);
    }
    let document = script.finish();
    assert_keeps_its_statement(&document);
    assert!(show(&document, View::Derivation).contains("`forall`("));
    assert!(show(&document, View::Derivation).contains("`|-`("));
}

#[test]
fn repeated_and_missing_labels() {
    let mut script = Script::new();
    let p = script.atom("P", Sort::Prop);
    for name in [Some("twin"), None, Some("twin_1"), Some("twin")] {
        script.lemma(p);
        name.into_iter().for_each(|name| script.label(name, &[]));
    }
    let text = round_trip(&script.finish(), View::Schema);
    let names: Vec<_> =
        text.lines().filter_map(|l| l.strip_prefix("lemma ")?.split(' ').next()).collect();
    assert_eq!(names, ["twin_2", "group_3", "twin_1", "twin"]);
}

#[test]
fn parameters_with_gaps_and_links_with_too_few_indices() {
    let mut script = Script::new();
    let p = script.symbol("P", &[Sort::Nat; 3], Sort::Prop);
    let [n, far, last] = [0, 7, u32::MAX].map(|number| script.make(Head::Parameter(number), &[]));
    let five = script.make(Head::Plus(5), &[far]);
    let [general, instance] = [n, five].map(|first| script.make(p, &[first, last, far]));
    script.schema(general);
    let claim = Box::new(Base::Plain(identity(instance)));
    script.steps([Step::Ax1R(Leaf::Link(0, at(five))), Step::ClBc(claim), Step::ClLke]);
    assert_keeps_its_statement(&script.finish());
}

#[test]
fn an_invariant_that_cl_lke_does_not_claim() {
    let mut script = Script::new();
    let p = script.symbol("P", &[Sort::Nat], Sort::Prop);
    let [general, base] = [Head::Parameter(0), Head::Zero].map(|head| {
        let index = script.make(head, &[]);
        script.make(p, &[index])
    });
    let invariant = Box::new(Base::Invariant(identity(general)));
    script.steps([Step::Ax1R(Leaf::Axiom(base)), Step::ClBc(invariant), Step::ClLke]);
    let document = script.finish();
    assert_keeps_its_statement(&document);
    assert_eq!(show(&document, View::Formula), "P(0) -> P(0)\n");
}

#[test]
fn huge_shared_terms_under_binders_and_with_parameters() {
    let mut script = Script::new();
    let g = script.symbol("g", &[Sort::Nat; 2], Sort::Nat);
    let p = script.symbol("P", &[Sort::Nat, Sort::Ind], Sort::Prop);
    let [n, k, x] = [Head::Parameter(0), Head::Bound(Sort::Nat, 0), Head::Bound(Sort::Ind, 0)]
        .map(|head| script.make(head, &[]));
    let leaf = script.make(g, &[n, k]);
    let term = script.doubled(g, leaf);
    let atom = script.make(p, &[term, x]);
    let formula = script.doubled(Head::And, atom);
    let formula = script.make(Head::Exists(Sort::Nat), &[formula]);
    let formula = script.doubled(Head::Or, formula);
    let formula = script.make(Head::Forall(Sort::Ind), &[formula]);
    script.schema(formula);
    assert_every_view_is_short(&script.finish(), 200_000);
}

#[test]
fn a_recursive_equation_that_is_huge_as_a_tree() {
    let mut script = Script::new();
    let q = script.declare("Q", Role::Defined, &[Sort::Nat, Sort::Ind], Sort::Prop);
    let [n, x, y] = [Head::Slot(Sort::Nat, 0), Head::Slot(Sort::Ind, 1), Head::Bound(Sort::Ind, 0)]
        .map(|head| script.make(head, &[]));
    let successor = script.make(Head::Plus(1), &[n]);
    let [left, call] = [[successor, x], [n, y]].map(|arguments| script.make(q, &arguments));
    let body = script.doubled(Head::And, call);
    let right = script.make(Head::Forall(Sort::Ind), &[body]);
    script.store.define(&[Equation { left, right }], &[0]).unwrap();
    let arguments = [script.make(Head::Parameter(0), &[]), script.atom("a", Sort::Ind)];
    let formula = script.make(q, &arguments);
    script.lemma(formula);
    assert_every_view_is_short(&script.finish(), 20_000);
}

#[test]
fn terms_deeper_than_a_text_may_nest() {
    let mut script = Script::new();
    let [f, g] = ["f", "g"].map(|name| script.symbol(name, &[Sort::Ind], Sort::Ind));
    let p = script.symbol("P", &[Sort::Ind], Sort::Prop);
    let x = script.make(Head::Bound(Sort::Ind, 0), &[]);
    let run = (0..2000).fold(x, |term, _| script.make(f, &[term]));
    let term = (0..2000).fold(run, |term, level| script.make([g, f][level % 2], &[term]));
    let atom = script.make(p, &[term]);
    let body = (0..2000).fold(atom, |formula, _| script.make(Head::Not, &[formula]));
    let formula = script.make(Head::Exists(Sort::Ind), &[body]);
    script.lemma(formula);
    let mut options = Options::default();
    options.max_depth = 500;
    let text = script.finish().export(silk_toolkit::Target::Silk, &options).unwrap();
    assert!(text.contains("f^2000(x)"));
}

#[test]
fn a_line_that_is_used_twice_is_written_once() {
    let mut script = Script::new();
    let mut formula = script.atom("P", Sort::Prop);
    let p = formula;
    script.steps([Step::Ax1R(Leaf::Axiom(p))]);
    for level in 0..100 {
        formula = script.make(Head::And, &[formula, formula]);
        let rules = [Rule::AndRight(formula), Rule::ContractLeft(p)].map(Step::Rho);
        script.steps([Step::Shelve, Step::Copy(level), Step::Unshelve(level)]);
        script.steps(rules);
    }
    let claim = Base::Plain(Statement { left: vec![p], right: vec![formula] });
    script.steps([Step::ClBc(Box::new(claim)), Step::ClLke]);
    assert_every_view_is_short(&script.finish(), 100_000);
}

#[test]
fn a_derivation_of_quadratic_size_is_declined() {
    let mut script = Script::new();
    let p = script.atom("P", Sort::Prop);
    let width = 20_000;
    script.steps([Step::Ax1R(Leaf::Axiom(p))]);
    script.steps(vec![Step::Rho(Rule::WeakenLeft(p)); width]);
    script.steps(vec![Step::Rho(Rule::ContractLeft(p)); width]);
    script.steps([Step::ClBc(Box::new(Base::Plain(identity(p)))), Step::ClLke]);
    let document = script.finish();
    let mut options = Options::default();
    options.max_output = 1 << 20;
    let error = document.show(View::Derivation, &options).unwrap_err();
    assert_eq!(error.status, Status::Declined);
    assert!(error.message.contains("--max-output"), "{error}");
    assert!(round_trip(&document, View::Schema).len() < 100);
}

#[test]
fn inferences_that_are_dropped_do_not_cost_the_width_of_their_sequents() {
    let mut script = Script::new();
    let atoms: Vec<Term> = (0..1000).map(|i| script.atom(&format!("P{i}"), Sort::Prop)).collect();
    let mut wide = Statement { left: atoms.clone(), right: vec![atoms[0]] };
    script.steps([Step::Ax1R(Leaf::Axiom(atoms[0]))]);
    script.steps(atoms[1..].iter().map(|&atom| Step::Rho(Rule::WeakenLeft(atom))));
    script.steps([Step::ClBc(Box::new(Base::Plain(wide.clone()))), Step::ClLke]);
    script.steps([Step::Ax1R(Leaf::Link(0, Box::default()))]);
    for &atom in &atoms[1..] {
        let negation = script.make(Head::Not, &[atom]);
        script.steps([Rule::WeakenRight(atom), Rule::NotLeft(negation)].map(Step::Rho));
        wide.left.push(negation);
    }
    script.steps([Step::ClBc(Box::new(Base::Plain(wide))), Step::ClLke]);
    let document = script.finish();
    let text = round_trip(&document, View::Schema);
    let mut options = Options::default();
    options.limits.work = 2 * text.len() as u64;
    assert!(document.show(View::Schema, &options).unwrap() == text && !text.contains("notL"));
}
