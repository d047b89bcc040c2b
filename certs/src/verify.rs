//! The verifier: each record becomes one call to the kernel, as it is read.

use std::io::Read;
use std::mem::ManuallyDrop;

use silk_kernel::{Base, Checker, Equation, Error, Extension, Head, Leaf, Limit, Limits, Rule};
use silk_kernel::{Sort, Statement, Step, Substitution, Symbol, Term, Theorem};

use crate::expected::Expectations;
use crate::explain::{explain, explain_in};
use crate::format::{PLACES, Placement, ROLES, SORTS};
use crate::is_valid_name;
use crate::references::{Names, TermRecords};
use crate::source::{Fault, Result, Source, UNKNOWN_CODE, malformed, require};
use crate::{Cause, Claim, ClaimText, Failure, Hash, Kind, Label, Op, Place};
use crate::{EQUALS_IND, EQUALS_NAT, Version};

/// A list item in memory, at its largest, with room for the list to grow.
const BYTES_PER_ITEM: u64 = 64;

/// A certificate that is whole, and whose every step the kernel accepted.
#[derive(Debug)]
#[non_exhaustive]
pub struct Verified {
    /// Its calculus.
    pub kind: Kind,
    /// Its format version.
    pub version: Version,
    /// The hash of its bytes.
    pub address: Hash,
    /// The hash of what it proves.
    pub statement_hash: Hash,
    /// What it proves, in print.
    pub text: ClaimText,
    /// What it proves, as the kernel holds it.
    pub theorem: Theorem,
    /// The name of each symbol of the theorem's store.
    pub names: Vec<String>,
    /// What it calls the theorem, if anything.
    pub label: Option<Label>,
    /// How many rules it applies. Moves don't count, nor does closing an LK proof.
    pub inferences: u64,
}

impl Verified {
    /// The extensions of the paper's calculus that it uses.
    pub fn extensions(&self) -> &[Extension] {
        self.theorem.extensions()
    }
}

/// Watches a certificate as it is checked. It has no say in the verdict.
pub trait Observer {
    /// The kernel has accepted this step.
    fn step(&mut self, _step: &Step) {}
    /// The group that the last step closed has this label.
    fn label(&mut self, _label: &Label) {}
}

impl Observer for () {}

/// Checks a certificate.
pub fn verify(input: impl Read, limits: Limits) -> std::result::Result<Verified, Failure> {
    verify_with(input, limits, &mut ())
}

/// Checks a certificate, and shows each accepted step to an observer.
pub fn verify_with(
    input: impl Read,
    limits: Limits,
    observer: &mut impl Observer,
) -> std::result::Result<Verified, Failure> {
    let (source, version, kind) = Source::open(input)?;
    let mut checker = Checker::new(limits);
    if version >= Version::Two {
        checker.allow_open_links();
    }
    let mut verifier = Verifier {
        source,
        observer,
        version,
        kind,
        checker,
        longest_list: limits.memory / BYTES_PER_ITEM,
        terms: TermRecords::default(),
        names: Names::default(),
        expectations: Expectations::default(),
        label: None,
        inferences: 0,
        place: Place::default(),
    };
    let outcome = verifier.run();
    // Damage explains any other fault, so it is reported first.
    let address = verifier.source.close()?;

    let Verifier { checker, names: Names { list: names, .. }, label, inferences, place, .. } =
        verifier;
    let failure = |cause| Failure { cause, place: Some(place) };
    outcome.map_err(|fault| match *fault {
        Fault::Malformed(what) => failure(Cause::Malformed(what)),
        Fault::Kernel(error) => {
            let store = checker.store();
            let words = verifier.expectations.explain(store, &names, error);
            failure(Cause::Kernel(error, words.unwrap_or_else(|| explain_in(store, &names, error))))
        }
    })?;
    let refusal = |error| failure(Cause::Kernel(error, explain(error, &|_| "?".into(), &names)));
    let theorem = checker.finish().map_err(refusal)?;
    let is_like_identity = |name: &String| name == EQUALS_IND || name == EQUALS_NAT;
    if theorem.extensions().contains(&Extension::Equality) && names.iter().any(is_like_identity) {
        return Err(failure(Cause::Malformed("it has identity, and a symbol that is named `=`")));
    }
    let claim = Claim::new(theorem.store(), &names, theorem.statement()).map_err(refusal)?;
    let claim = claim.with_operators(version >= Version::Two);
    let statement_hash = claim.hash();
    let text = claim.text(label.as_ref().map_or(&[], |label| &label.parameters));
    Ok(Verified { kind, version, address, statement_hash, text, theorem, names, label, inferences })
}

struct Verifier<'a, R, O> {
    source: Source<R>,
    observer: &'a mut O,
    version: Version,
    kind: Kind,
    checker: Checker,
    longest_list: u64,
    terms: TermRecords,
    names: Names,
    expectations: Expectations,
    label: Option<Label>,
    inferences: u64,
    place: Place,
}

impl<R: Read, O: Observer> Verifier<'_, R, O> {
    fn run(&mut self) -> Result<()> {
        let mut previous = Op::End;
        loop {
            self.place.byte = self.source.offset();
            let op = self.source.op()?;
            // Each arm is compiled for its own op, so that nothing tests the op a second time.
            match op {
                Op::End => return self.source.end(),
                Op::Declare => self.declare(),
                Op::Define => self.define(),
                Op::Label => self.label(previous),

                Op::Apply => self.apply(),
                Op::Not => self.make::<1>(|_| Ok(Head::Not)),
                Op::And => self.make::<2>(|_| Ok(Head::And)),
                Op::Or => self.make::<2>(|_| Ok(Head::Or)),
                Op::Implies => self.make::<2>(|_| Ok(Head::Implies)),
                Op::Plus => self.make::<1>(|this| Ok(Head::Plus(this.source.number()?))),
                Op::Forall => self.make::<1>(|this| Ok(Head::Forall(this.sort()?))),
                Op::Exists => self.make::<1>(|this| Ok(Head::Exists(this.sort()?))),
                Op::Zero | Op::Parameter | Op::Bound | Op::Slot | Op::True | Op::False => {
                    self.make::<0>(|this| this.leaf_head(op))
                }

                Op::WeakenLeft => self.rule(|[a]| Rule::WeakenLeft(a)),
                Op::WeakenRight => self.rule(|[a]| Rule::WeakenRight(a)),
                Op::ContractLeft => self.rule(|[a]| Rule::ContractLeft(a)),
                Op::ContractRight => self.rule(|[a]| Rule::ContractRight(a)),
                Op::Cut => self.rule(|[a]| Rule::Cut(a)),
                Op::NotLeft => self.rule(|[a]| Rule::NotLeft(a)),
                Op::NotRight => self.rule(|[a]| Rule::NotRight(a)),
                Op::AndLeft => self.rule(|[a]| Rule::AndLeft(a)),
                Op::AndRight => self.rule(|[a]| Rule::AndRight(a)),
                Op::OrLeft => self.rule(|[a]| Rule::OrLeft(a)),
                Op::OrRight => self.rule(|[a]| Rule::OrRight(a)),
                Op::ImpliesLeft => self.rule(|[a]| Rule::ImpliesLeft(a)),
                Op::ImpliesRight => self.rule(|[a]| Rule::ImpliesRight(a)),
                Op::ForallLeft => self.rule(|[a, t]| Rule::ForallLeft(a, t)),
                Op::ForallRight => self.rule(|[a, v]| Rule::ForallRight(a, v)),
                Op::ExistsLeft => self.rule(|[a, v]| Rule::ExistsLeft(a, v)),
                Op::ExistsRight => self.rule(|[a, t]| Rule::ExistsRight(a, t)),
                Op::RewriteLeft => self.rule(|[new, old]| Rule::RewriteLeft(new, old)),
                Op::RewriteRight => self.rule(|[new, old]| Rule::RewriteRight(new, old)),

                Op::Axiom => self.axiom(),

                Op::Equals | Op::Reflexivity | Op::SubstituteLeft | Op::SubstituteRight
                    if self.version == Version::One =>
                {
                    Err(malformed("version 1 has no identity"))
                }
                Op::Equals => self.make::<2>(|this| Ok(Head::Equals(this.sort()?))),
                Op::SubstituteLeft => self.rule(|[new, by, at]| Rule::SubstituteLeft(new, by, at)),
                Op::SubstituteRight => {
                    self.rule(|[new, by, at]| Rule::SubstituteRight(new, by, at))
                }

                _ => self.other_step(op),
            }?;
            previous = op;
            self.place.record += 1;
        }
    }

    #[inline(never)]
    fn declare(&mut self) -> Result<()> {
        let name = self.name()?;
        require(self.names.add(name), "two symbols share a name")?;
        let role = self.source.coded(&ROLES)?;
        let arguments = self.list(Self::sort)?;
        self.checker.declare(role, &arguments, self.source.coded(&SORTS)?)?;
        Ok(())
    }

    #[inline(never)]
    fn define(&mut self) -> Result<()> {
        let equations =
            self.list(|this| Ok(Equation { left: this.term()?, right: this.term()? }))?;
        let order = self.list(Self::word)?;
        Ok(self.checker.define(&equations, &order)?)
    }

    #[inline(never)]
    fn label(&mut self, previous: Op) -> Result<()> {
        let is_due = matches!(previous, Op::ClLke | Op::ClSc);
        require(is_due, "a label does not follow the close of a group")?;
        let label = Label { name: self.name()?, parameters: self.list(Self::name)? };
        self.observer.label(self.label.insert(label));
        Ok(())
    }

    #[inline(never)]
    fn apply(&mut self) -> Result<()> {
        let head = Head::Apply(self.symbol()?);
        match self.word()? {
            1 => self.over::<1>(head),
            2 => self.over::<2>(head),
            arity => self.apply_to_list(head, arity),
        }
    }

    #[inline(never)]
    fn apply_to_list(&mut self, head: Head, arity: u32) -> Result<()> {
        let children = self.items(arity, Self::term)?;
        self.add_term(head, &children)
    }

    fn leaf_head(&mut self, op: Op) -> Result<Head> {
        Ok(match op {
            Op::Zero => Head::Zero,
            Op::Parameter => {
                require(self.kind == Kind::Silk, "an LK proof holds a parameter")?;
                Head::Parameter(self.word()?)
            }
            Op::Bound => Head::Bound(self.sort()?, self.word()?),
            Op::Slot => Head::Slot(self.sort()?, self.word()?),
            Op::True => Head::True,
            _ => Head::False,
        })
    }

    #[inline(never)]
    fn make<const N: usize>(&mut self, head: impl FnOnce(&mut Self) -> Result<Head>) -> Result<()> {
        let head = head(self)?;
        self.over::<N>(head)
    }

    #[inline(always)]
    fn over<const N: usize>(&mut self, head: Head) -> Result<()> {
        let children: [Term; N] = self.terms()?;
        self.add_term(head, &children)
    }

    #[inline(always)]
    fn add_term(&mut self, head: Head, children: &[Term]) -> Result<()> {
        self.terms.add(self.checker.make(head, children)?);
        Ok(())
    }

    #[inline(never)]
    fn rule<const N: usize>(&mut self, rule: impl FnOnce([Term; N]) -> Rule) -> Result<()> {
        // The step owns nothing, and the call that would drop it keeps it out of registers.
        let step = ManuallyDrop::new(Step::Rho(rule(self.terms()?)));
        self.take(&step)
    }

    #[inline(never)]
    fn axiom(&mut self) -> Result<()> {
        match (self.source.coded(&PLACES)?, Leaf::Axiom(self.term()?)) {
            (Placement::Ax2R, leaf) => self.take(&ManuallyDrop::new(Step::Ax2R(leaf))),
            (place, leaf) => self.take_rare(placed(place, leaf)),
        }
    }

    #[inline(never)]
    fn take_rare(&mut self, step: Step) -> Result<()> {
        let outcome = self.take(&step);
        match outcome {
            Ok(()) => self.expectations.accepted(step),
            Err(_) => self.expectations.refused(step),
        }
        outcome
    }

    #[inline(always)]
    fn take(&mut self, step: &Step) -> Result<()> {
        self.account_for(step)?;
        self.checker.step(step)?;
        self.observer.step(step);
        Ok(())
    }

    #[inline(never)]
    fn other_step(&mut self, op: Op) -> Result<()> {
        let step = match op {
            Op::CcR => Step::CcR,
            Op::CcL => Step::CcL,
            Op::Br => Step::Br,
            Op::ClBcPlain => Step::ClBc(Box::new(Base::Plain(self.statement()?))),
            Op::ClBc => Step::ClBc(Box::new(Base::Invariant(self.statement()?))),
            Op::ClLke => Step::ClLke,
            Op::ClSc => Step::ClSc,
            Op::Copy => Step::Copy(self.word()?),
            Op::Shelve => Step::Shelve,
            Op::Unshelve => Step::Unshelve(self.word()?),
            Op::Focus => Step::Focus(self.word()?),
            _ => placed(self.source.coded(&PLACES)?, self.leaf(op)?),
        };
        self.take_rare(step)
    }

    fn leaf(&mut self, op: Op) -> Result<Leaf> {
        Ok(match op {
            Op::TrueAxiom => Leaf::True,
            Op::FalseAxiom => Leaf::False,
            Op::Reflexivity => Leaf::Reflexivity(self.term()?),
            Op::Link => Leaf::Link(self.word()?, self.substitution()?),
            Op::SelfLink => Leaf::SelfLink(self.substitution()?),
            _ => return Err(malformed(UNKNOWN_CODE)),
        })
    }

    /// Counts the step, and holds it to the kind of the certificate.
    #[inline(always)]
    fn account_for(&mut self, step: &Step) -> Result<()> {
        let is_axiom = |leaf: &Leaf| {
            matches!(leaf, Leaf::Axiom(_) | Leaf::True | Leaf::False | Leaf::Reflexivity(_))
        };
        let is_silk = self.kind == Kind::Silk;
        let (is_lk, counts) = match step {
            Step::Rho(_) | Step::Copy(_) => (true, true),
            Step::Ax1R(leaf) => (is_axiom(leaf) && self.inferences == 0, true),
            Step::Ax2R(leaf) => (is_axiom(leaf), true),
            Step::Shelve | Step::Unshelve(_) => (true, false),
            Step::Focus(_) => (false, false),
            Step::ClBc(base) => (matches!(**base, Base::Plain(_)), is_silk),
            Step::ClLke | Step::ClSc => {
                self.label = None;
                (*step == Step::ClLke, is_silk)
            }
            _ => (false, true),
        };
        self.inferences += u64::from(counts);
        require(is_lk || is_silk, "an LK proof uses a rule of SiLK")
    }

    fn substitution(&mut self) -> Result<Box<Substitution>> {
        Ok(Box::new(Substitution {
            indices: self.list(Self::term)?,
            terms: self.list(|this| Ok((this.symbol()?, this.term()?)))?,
            schematic: self.list(|this| Ok((this.symbol()?, this.symbol()?)))?,
        }))
    }

    fn statement(&mut self) -> Result<Statement> {
        Ok(Statement { left: self.list(Self::term)?, right: self.list(Self::term)? })
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let length = self.word()?;
        self.items(length, item)
    }

    /// Nothing is reserved ahead, so a false length costs no more than the bytes that follow it.
    /// A list that is too long to keep is still read, since a fault in it is a verdict.
    fn items<T>(&mut self, length: u32, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let least_end = self.source.offset() + u64::from(length);
        let outcome = if u64::from(length) <= self.longest_list {
            (0..length).map(|_| item(self)).collect()
        } else {
            let read = (0..length).try_for_each(|_| item(self).map(drop));
            read.and(Err(Error::Limit(Limit::Memory).into()))
        };
        if outcome.is_err() {
            require(self.source.skip_to(least_end), "a list is longer than the rest of the file")?;
        }
        outcome
    }

    #[inline(always)]
    fn term(&mut self) -> Result<Term> {
        let distance = self.word()?;
        let term = self.terms.back(distance, self.checker.store());
        term.ok_or_else(|| malformed("a reference points before the first term"))
    }

    #[inline(always)]
    fn terms<const N: usize>(&mut self) -> Result<[Term; N]> {
        let terms: &[Term] = match N {
            0 => &[],
            1 => &[self.term()?],
            2 => &[self.term()?, self.term()?],
            _ => &[self.term()?, self.term()?, self.term()?],
        };
        Ok(std::array::from_fn(|place| terms[place]))
    }

    #[inline(always)]
    fn sort(&mut self) -> Result<Sort> {
        self.source.coded(&SORTS)
    }

    #[inline(always)]
    fn symbol(&mut self) -> Result<Symbol> {
        self.word().map(Symbol)
    }

    #[inline(always)]
    fn word(&mut self) -> Result<u32> {
        let number = self.source.number()?;
        number.try_into().map_err(|_| malformed("a length or an index has more than 32 bits"))
    }

    fn name(&mut self) -> Result<String> {
        let name = String::from_utf8(self.source.name_bytes()?).ok().filter(|n| is_valid_name(n));
        name.ok_or_else(|| {
            malformed(
                "a name is empty, is not UTF-8, or holds a space, a bracket, a comma, a backquote, \
              or a control or direction character",
            )
        })
    }
}

fn placed(place: Placement, leaf: Leaf) -> Step {
    match place {
        Placement::Ax1R => Step::Ax1R(leaf),
        Placement::Ax2R => Step::Ax2R(leaf),
        Placement::AxL => Step::AxL(leaf),
    }
}
