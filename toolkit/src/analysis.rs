//! Taking a proof apart. `docs/analysis.md` has the definitions.

use silk_certs::{Verified, verify};
use silk_kernel::Rule;

use crate::error::Result as Outcome;
use crate::proof::{Node, Proof};
use crate::transform::ceres::{self, CharacteristicSet};
use crate::transform::cuts::{self, as_too_large};
use crate::transform::herbrand::{self, FoundInstances};
use crate::{Diagnostic, Document, Options, Status, write};

/// The instances that the quantifiers of a theorem need, with a checked proof that they are enough.
pub struct Herbrand {
    proof: Proof,
    found: FoundInstances,
    certificate: Vec<u8>,
    verified: Verified,
}

/// What [`Herbrand`] tells of the instances, without its certificate.
#[non_exhaustive]
pub struct InstanceList {
    /// See [`Herbrand::text`].
    pub text: String,
    /// See [`Herbrand::instances`].
    pub count: Option<u64>,
    /// See [`Herbrand::is_minimal`].
    pub is_minimal: bool,
}

/// The characteristic clause set of a proof: what its cuts amount to. It is unsatisfiable.
pub struct ClauseSet {
    proof: Proof,
    set: CharacteristicSet,
}

/// Runs a job on a proof, which it gives back too.
fn analyze<T>(
    mut proof: Proof,
    options: &Options,
    job: impl FnOnce(&mut Proof) -> Outcome<T>,
) -> Result<(Proof, T), Diagnostic> {
    *proof.terms.store.remaining() = options.limits;
    match job(&mut proof) {
        Ok(result) => Ok((proof, result)),
        Err(failure) => Err(as_too_large(failure, &proof.terms).diagnose(&proof.terms, None)),
    }
}

fn text_of(found: &FoundInstances, proof: &mut Proof, options: &Options) -> Outcome<String> {
    match found {
        FoundInstances::AtOneIndex(found) => {
            write::instances_text(&mut proof.terms, found, options)
        }
        FoundInstances::ForAll(system) => write::system_text(&proof.terms, system, options),
    }
}

/// The kernel's objection to a result. It says nothing against the proof that was analysed.
fn unchecked(error: impl Into<Diagnostic>) -> Diagnostic {
    let error = error.into();
    let why = if error.status == Status::Declined { "is too large" } else { "cannot be checked" };
    Diagnostic::new(Status::Declined, &format!("the result {why}: {}", error.message), &[])
}

impl Document {
    /// How many cuts its certificate has.
    pub fn cuts(&self) -> u64 {
        let is_cut = |node: &&Node| matches!(node, Node::Binary(Rule::Cut(_), ..));
        let nodes = self.proof.groups.iter().zip(self.proof.groups_in_certificate());
        let roots = nodes.filter(|(_, is_held)| *is_held).flat_map(|(group, _)| group.body.roots());
        let nodes = roots.flat_map(|root| self.proof.nodes_under(root));
        nodes.map(|id| self.proof.node(id)).filter(is_cut).count() as u64
    }

    /// A checked LK proof of the statement of [`Document::instance`], without cuts. Only with
    /// identity may cuts on atoms stay.
    pub fn eliminate_cuts(&self, at: &[u64], options: &Options) -> Result<Document, Diagnostic> {
        let (_, certificate) = analyze(self.proof.clone(), options, |proof| {
            cuts::eliminate(proof, at, options)?;
            proof.certificate()
        })?;
        Document::of_certificate(certificate, options).map_err(unchecked)
    }

    /// The Herbrand sequent of the instance with these values for the parameters. With no values,
    /// a theorem that has parameters gives its Herbrand system.
    ///
    /// ```
    /// use silk_toolkit::{Options, read};
    ///
    /// let text = "
    ///     pred Q(nat)
    ///     schema up(n) : Q(0), forall k : nat. Q(k) -> Q(k + 1) |- Q(n)
    ///     base by auto
    ///     step by auto";
    /// let options = Options::default();
    /// let herbrand = read(text.as_bytes(), None, &options)?.herbrand(&[2], &options)?;
    /// assert!(herbrand.text(&options)?.ends_with("  k := 0\n  k := 1\n"));
    /// # Ok::<(), silk_toolkit::Diagnostic>(())
    /// ```
    pub fn herbrand(&self, at: &[u64], options: &Options) -> Result<Herbrand, Diagnostic> {
        let (mut proof, (found, certificate)) = analyze(self.proof.clone(), options, |proof| {
            Ok((herbrand::find(proof, at, options)?, proof.certificate()?))
        })?;
        // From here on only the terms are read.
        proof.nodes = Vec::new();
        let verified = verify(&certificate[..], options.limits).map_err(unchecked)?;
        Ok(Herbrand { proof, found, certificate, verified })
    }

    /// The instances of [`Document::herbrand`], and as well checked. For a long sequent it is
    /// quicker, since that is neither hashed nor printed.
    pub fn list_instances(
        &self,
        at: &[u64],
        options: &Options,
    ) -> Result<InstanceList, Diagnostic> {
        let job = |proof: &mut Proof| {
            let found = herbrand::find(proof, at, options)?;
            proof.check(options.limits)?;
            proof.nodes = Vec::new();
            *proof.terms.store.remaining() = options.limits;
            let (count, is_minimal) = (found.count(), found.is_minimal());
            Ok(InstanceList { text: text_of(&found, proof, options)?, count, is_minimal })
        };
        analyze(self.proof.clone(), options, job).map(|(_, list)| list)
    }

    /// The characteristic clause set of the instance with these values for the parameters.
    pub fn clause_set(&self, at: &[u64], options: &Options) -> Result<ClauseSet, Diagnostic> {
        let instance = self.instance(at, options)?.proof;
        let (proof, set) =
            analyze(instance, options, |proof| ceres::characteristic_set(proof, options))?;
        Ok(ClauseSet { proof, set })
    }
}

impl Herbrand {
    /// A certificate whose theorem has the instances in the place of the quantifiers.
    pub fn certificate(&self) -> &[u8] {
        &self.certificate
    }

    /// What the kernel found when it checked that.
    pub fn verified(&self) -> &Verified {
        &self.verified
    }

    /// How many instances a Herbrand sequent has. A Herbrand system has no number.
    pub fn instances(&self) -> Option<u64> {
        self.found.count()
    }

    /// Whether each instance is known to be needed. Finding out takes [`Options::search_budget`].
    pub fn is_minimal(&self) -> bool {
        self.found.is_minimal()
    }

    /// Each quantified formula with its instances, or the definitions and schemata of a system.
    pub fn text(&self, options: &Options) -> Result<String, Diagnostic> {
        analyze(self.proof.clone(), options, |proof| text_of(&self.found, proof, options))
            .map(|(_, text)| text)
    }

    /// The expansion trees, or the parts of a system, as a JSON object.
    pub fn json(&self, options: &Options) -> Result<String, Diagnostic> {
        let text = analyze(self.proof.clone(), options, |proof| match &self.found {
            FoundInstances::AtOneIndex(found) => {
                write::expansion_json(&mut proof.terms, found, options)
            }
            FoundInstances::ForAll(system) => write::system_json(&proof.terms, system, options),
        });
        text.map(|(_, text)| text)
    }
}

impl ClauseSet {
    /// How many clauses it has.
    pub fn count(&self) -> u64 {
        self.set.clauses.len() as u64
    }

    /// Each clause as a sequent, on a line of its own.
    pub fn text(&self, options: &Options) -> Result<String, Diagnostic> {
        let job = |proof: &mut Proof| write::clauses_text(&mut proof.terms, &self.set, options);
        analyze(self.proof.clone(), options, job).map(|(_, text)| text)
    }

    /// A TPTP problem, for any prover to refute.
    pub fn tptp(&self, options: &Options) -> Result<String, Diagnostic> {
        let job = |proof: &mut Proof| write::clauses_tptp(proof, &self.set, options);
        analyze(self.proof.clone(), options, job).map(|(_, text)| text)
    }

    /// A checked proof that the clauses contradict each other, if search finds one.
    pub fn refute(&self, options: &Options) -> Result<Document, Diagnostic> {
        let (_, certificate) = analyze(self.proof.clone(), options, |proof| {
            self.set.refute(proof, options)?;
            proof.certificate()
        })?;
        Document::of_certificate(certificate, options).map_err(unchecked)
    }
}
