//! A group becomes a lemma, and each of its cases a proof term with one rule to a line.
//!
//! A formula on the left is a hypothesis `H1`, and the negation of one on the right is `N1`. The
//! number belongs to the formula, so no sequent is written down, and a repeated name is harmless.

use std::collections::BTreeSet;

use hashbrown::HashMap;
use silk_kernel::Side::{Left, Right};
use silk_kernel::{Head, Leaf, Rule, Side, Sort, Statement, Substitution, Term};

use super::CoqWriter;
use super::convert::{EquationInstance, Evidence, carry, reversed};
use super::identifiers::origin;
use super::pieces::{Needs, Pieces};
use super::text::{Place, Precedence, applied, for_all, new_line};
use crate::error::Result;
use crate::proof::{Body, Node, NodeId, eigenvariable, principal};
use crate::try_deeper;
use crate::write::names::ParameterNames;
use crate::write::rule_names::RuleNames;
use crate::write::shape::Atom;

/// A statement with more nodes is abbreviated. The theorem is there to be read, so it has more room.
const LARGEST_THEOREM: u64 = 10_000;
const LARGEST_LEMMA: u64 = 400;
/// Coq infers the tails of a right side with no more formulas than this.
const WIDEST_INFERRED: usize = 12;
const CLOSED: [u32; 2] = [0, 0];

/// One case of the group that is being written.
struct CoqCase {
    pieces: Pieces,
    /// How to use each piece that is a lemma already.
    uses: HashMap<NodeId, (String, Vec<Atom>)>,
}

/// A proof term in the making.
#[derive(Default)]
struct CoqScript {
    text: String,
    indent: usize,
    /// How many binders each atom is under.
    bound: HashMap<Atom, usize>,
    /// The atoms that are used under none. The sequent doesn't depend on them, so any value does.
    unbound: BTreeSet<Atom>,
}

impl CoqScript {
    fn under(atoms: &[Atom]) -> Self {
        CoqScript {
            indent: 2,
            bound: atoms.iter().map(|&atom| (atom, 1)).collect(),
            ..CoqScript::default()
        }
    }

    fn line(&mut self, text: &str) {
        self.text += &new_line(self.indent);
        self.text += text;
    }

    fn mention(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        let is_unbound = |atom: &Atom| self.bound.get(atom).is_none_or(|&binders| binders == 0);
        self.unbound.extend(atoms.into_iter().filter(is_unbound));
    }
}

impl CoqWriter<'_> {
    /// Writes the next group.
    pub(super) fn group(&mut self, name: &str, identifier: &str) -> Result<()> {
        let number = self.lemmas.len();
        let group = self.proof.groups[number].clone();
        self.parameters = ParameterNames::new(&group.label);
        self.hypotheses.clear();
        self.conversions.known.clear();
        self.output.line("")?;

        let formulas = || group.statement.formulas().map(|(_, formula)| formula);
        let mut atoms = self.atoms(formulas())?;
        atoms.extend(matches!(group.body, Body::Schema { .. }).then_some(Atom::Parameter(0)));
        let atoms = Vec::from_iter(atoms);
        self.lemmas.push((identifier.to_owned(), atoms.clone()));

        let script = match group.body {
            Body::Lemma(root) => format!("  exact {}.", self.case(root, None, false)?),
            Body::Schema { base, step } => {
                let n = self.proof.terms.make(Head::Parameter(0), &[])?;
                let [zero, next] =
                    [self.proof.terms.numeral(0)?, self.proof.terms.make(Head::Plus(1), &[n])?];
                let (base, step) =
                    (self.case(base, Some(zero), false)?, self.case(step, Some(next), true)?);
                let n = self.argument(n, CLOSED)?;
                format!(
                    "  intro {n}. induction {n} as [| {n} IH].\n  - exact {base}.\n  - exact {step}."
                )
            }
        };
        let is_theorem = number + 1 == self.proof.groups.len();
        let (word, largest) =
            if is_theorem { ("Theorem", LARGEST_THEOREM) } else { ("Lemma", LARGEST_LEMMA) };
        let place = Place { is_in_full: self.fit(formulas(), largest)?, ..Place::default() };
        let (binders, claim) =
            (self.binders(&atoms, place), self.statement(&group.statement, place)?);
        let head = format!("{word} {identifier} : {}", for_all(&binders));
        let origin = origin(name, identifier);
        self.output
            .line(&format!("{}{origin}\n  {claim}.\nProof.\n{script}\nQed.", head.trim_end()))
    }

    /// The statement of the group that is being written, and what it quantifies over.
    fn own_claim(&self) -> (Statement, Vec<Atom>) {
        let number = self.lemmas.len() - 1;
        (self.proof.groups[number].statement.clone(), self.lemmas[number].1.clone())
    }

    /// The proof of the statement, with the index, if there is one, for parameter 0.
    fn case(&mut self, root: NodeId, index: Option<Term>, is_step: bool) -> Result<String> {
        let (statement, atoms) = self.own_claim();
        let pieces = Pieces::of(self.proof, root, is_step.then_some(&statement))?;
        let mut case = CoqCase { pieces, uses: HashMap::new() };
        let variables = &atoms[usize::from(index.is_some())..];
        let in_order = std::mem::take(&mut case.pieces.in_order);
        if in_order.iter().any(|(_, needs)| needs.has_self_link) {
            let place = Place::default();
            let claim =
                for_all(&self.binders(variables, place)) + &self.statement(&statement, place)?;
            let binder = self.binders(&atoms[..1], place);
            self.output.line(&format!(
                "Definition claim{}{binder} : Prop := {claim}.",
                self.lemmas.len()
            ))?;
        }
        for (node, needs) in in_order {
            let usage = self.piece(&case, node, &needs)?;
            case.uses.insert(node, usage);
        }

        let by = Substitution { indices: Vec::from_iter(index), ..Substitution::default() };
        let goal = self.proof.terms.substitute(&statement, &by)?;
        let image = index.map(|index| self.argument(index, CLOSED)).transpose()?;
        let mut instance = EquationInstance::new(image.map(|text| (Atom::Parameter(0), text)));
        let mut script = CoqScript::under(if is_step { &atoms } else { variables });
        let mut names = self.arguments(variables, Place::default());
        names.extend(goal.left.iter().map(|&formula| self.hypothesis(Left, formula)));
        let rules = self.for_each_disjunction("or_r", &statement.right, &instance)?;
        let mut open = self.assume_right_side(&mut script, &goal.right, &rules);
        for ((side, source), (_, target)) in statement.formulas().zip(goal.formulas()) {
            let evidence = self.instantiation(&mut instance, source, target, CLOSED)?;
            open += self.restate(&mut script, (side, target), &evidence)?;
        }
        self.inference(&case, &mut script, root)?;
        let head =
            if names.is_empty() { String::new() } else { format!("fun {} =>", names.join(" ")) };
        Ok(format!("({head}{}{})", self.finish(script), ")".repeat(open)))
    }

    /// Turns the goal, a disjunction, into hypotheses. Returns how many brackets that leaves open.
    fn assume_right_side(
        &mut self,
        script: &mut CoqScript,
        formulas: &[Term],
        rules: &[String],
    ) -> usize {
        let names: Vec<String> =
            formulas.iter().map(|&formula| self.hypothesis(Right, formula)).collect();
        // No formula has the number 0, so that name is free for what remains of the disjunction.
        let rest = |from: usize| if from + 1 == names.len() { &names[from] } else { "N0" };
        for at in 0..names.len() {
            script.line(&match at {
                0 => format!("by_contradiction (fun {} =>", rest(0)),
                _ => format!("{} N0 (fun {} {} =>", rules[at - 1], names[at - 1], rest(at)),
            });
        }
        names.len()
    }

    /// The lemma, once for each ∨ that joins the formulas. If they are many, it gets its implicit
    /// arguments, since Coq would infer each tail in full, and take cubic time.
    fn for_each_disjunction(
        &mut self,
        lemma: &str,
        formulas: &[Term],
        instance: &EquationInstance,
    ) -> Result<Vec<String>> {
        let Some((&last, others)) = formulas.split_last() else { return Ok(Vec::new()) };
        if formulas.len() <= WIDEST_INFERRED {
            return Ok(vec![lemma.to_owned(); others.len()]);
        }
        let place = Place { images: Some(&instance.images), ..Place::default() };
        let (mut tail, mut uses, mut bytes) = (last, Vec::new(), 0);
        for &formula in others.iter().rev() {
            let first = self.text(formula, Precedence::Argument, place)?;
            let rest = self.text(tail, Precedence::Argument, place)?;
            bytes += first.len() + rest.len();
            self.output.require_room(bytes)?;
            uses.push(format!("@{lemma} {first} {rest}"));
            tail = self.proof.terms.make(Head::Or, &[formula, tail])?;
        }
        uses.reverse();
        Ok(uses)
    }

    /// Writes a piece as a lemma. Returns how to use it, and the atoms that this mentions.
    fn piece(
        &mut self,
        case: &CoqCase,
        root: NodeId,
        needs: &Needs,
    ) -> Result<(String, Vec<Atom>)> {
        let mut atoms = self.atoms(needs.formulas.iter().map(|&(_, formula)| formula))?;
        atoms.extend(needs.has_self_link.then_some(Atom::Parameter(0)));
        let (atoms, place) = (Vec::from_iter(atoms), Place::default());
        let (mut binders, mut arguments) =
            (self.binders(&atoms, place), self.arguments(&atoms, place));
        if needs.has_self_link {
            binders += &format!(" (IH : claim{} {})", self.lemmas.len(), arguments[0]);
            arguments.push("IH".to_owned());
        }
        for &(side, formula) in &needs.formulas {
            let name = self.hypothesis(side, formula);
            let (sign, level) =
                if side == Left { ("", Precedence::Any) } else { ("~ ", Precedence::Not) };
            binders += &format!("\n  ({name} : {sign}{})", self.text(formula, level, place)?);
            self.output.require_room(binders.len())?;
            arguments.push(name);
        }
        let mut script = CoqScript::under(&atoms);
        self.inference(case, &mut script, root)?;
        self.parts += 1;
        let (name, proof) = (format!("part{}", self.parts), self.finish(script));
        self.output
            .line(&format!("Lemma {name}{binders} : False.\nProof.\n  exact ({proof}).\nQed."))?;
        arguments.insert(0, name);
        Ok((arguments.join(" "), atoms))
    }

    fn finish(&mut self, script: CoqScript) -> String {
        let mut text = String::new();
        for atom in script.unbound {
            let value = match self.atom_type(atom) {
                "nat" => "0",
                "ind" => "ind_inhabitant",
                _ => "fun _ : nat => ind_inhabitant",
            };
            text += &format!("\n    let {} := {value} in", self.atom(atom, Place::default()));
        }
        text + &script.text
    }

    fn hypothesis(&mut self, side: Side, formula: Term) -> String {
        let next = self.hypotheses.len() + 1;
        let number = self.hypotheses.entry((side, formula)).or_insert(next);
        format!("{}{number}", if side == Left { 'H' } else { 'N' })
    }

    /// The text of a term that the script mentions.
    fn mention(&mut self, script: &mut CoqScript, term: Term) -> Result<String> {
        script.mention(self.shape(term)?.atoms.iter().copied());
        self.argument(term, CLOSED)
    }

    /// `rewrite_l A h`, which gives the hypothesis the type A.
    fn rewrite(
        &mut self,
        script: &mut CoqScript,
        (side, formula): (Side, Term),
        from: String,
    ) -> Result<String> {
        let rule = if side == Left { "rewrite_l" } else { "rewrite_r" };
        Ok(format!("{rule} {} {from}", self.mention(script, formula)?))
    }

    /// Brings a hypothesis that Coq got by substituting into the form that the certificate has.
    /// Returns how many brackets that leaves open.
    fn restate(
        &mut self,
        script: &mut CoqScript,
        formula: (Side, Term),
        evidence: &Evidence,
    ) -> Result<usize> {
        if evidence.is_some() {
            let name = self.hypothesis(formula.0, formula.1);
            let rewrite =
                self.rewrite(script, formula, carry(formula.0, evidence, name.clone()))?;
            script.line(&format!("{rewrite} (fun {name} =>"));
        }
        Ok(usize::from(evidence.is_some()))
    }

    fn inference(&mut self, case: &CoqCase, script: &mut CoqScript, id: NodeId) -> Result<()> {
        self.output.require_room(script.text.len())?;
        let id = case.pieces.skip(id);
        if let Some((usage, atoms)) = case.uses.get(&id) {
            script.mention(atoms.iter().copied());
            script.line(usage);
            return Ok(());
        }
        let node = self.proof.node(id).clone();
        let rule = match &node {
            Node::Leaf(leaf) => return self.leaf(script, leaf).map(|text| script.line(&text)),
            Node::Unary(rule, _) | Node::Binary(rule, ..) => *rule,
        };
        let (head, mut auxiliaries) = (self.rule(script, rule)?, self.proof.auxiliaries(rule)?);
        if matches!(rule, Rule::SubstituteLeft(..) | Rule::SubstituteRight(..)) {
            // The identity stays the hypothesis that it is.
            auxiliaries[0].remove(0);
        }
        let [first, second] = auxiliaries.clone().map(|formulas| {
            formulas
                .into_iter()
                .map(|(side, f)| self.hypothesis(side, f))
                .collect::<Vec<_>>()
                .join(" ")
        });
        match node {
            Node::Binary(_, left, right) => {
                script.line(&format!("{head} (fun {first} =>"));
                script.indent += 1;
                try_deeper(|| self.inference(case, script, left))?;
                script.indent -= 1;
                script.line(&format!(") (fun {second} =>"));
                try_deeper(|| self.inference(case, script, right))?;
            }
            Node::Unary(_, above) => {
                let eigenvariable =
                    eigenvariable(rule).and_then(|v| Atom::at(&self.proof.terms, v));
                let mut names = self.arguments(eigenvariable.as_slice(), Place::default());
                names.push(first);
                script.line(&format!("{head} (fun {} =>", names.join(" ")));
                eigenvariable.iter().for_each(|&atom| *script.bound.entry(atom).or_default() += 1);
                let evidence = self.instance_in_premise(rule, auxiliaries[0][0].1)?;
                let open = self.restate(script, auxiliaries[0][0], &evidence)?;
                try_deeper(|| self.inference(case, script, above))?;
                eigenvariable.iter().for_each(|&atom| *script.bound.entry(atom).or_default() -= 1);
                script.text += &")".repeat(open);
            }
            Node::Leaf(_) => {}
        }
        script.text.push(')');
        Ok(())
    }

    /// Evidence for the formula of the premise, where Coq gets it by substituting.
    fn instance_in_premise(&mut self, rule: Rule, instance: Term) -> Result<Evidence> {
        use Rule::{ExistsLeft, ExistsRight, ForallLeft, ForallRight};
        match rule {
            ForallLeft(f, t) | ForallRight(f, t) | ExistsLeft(f, t) | ExistsRight(f, t) => {
                self.instance_of_quantifier(f, t, instance)
            }
            Rule::SubstituteLeft(new, identity, places)
            | Rule::SubstituteRight(new, identity, places) => {
                let [replaced, _] = self.proof.terms.replacement(new, identity, places)?;
                self.instance_of_quantifier(places, replaced, instance)
            }
            _ => Ok(None),
        }
    }

    fn instance_of_quantifier(&mut self, f: Term, t: Term, instance: Term) -> Result<Evidence> {
        let image = (Atom::Bound(self.proof.terms.sort(t), 0), self.argument(t, CLOSED)?);
        self.instantiation(
            &mut EquationInstance::new([image]),
            self.proof.terms.children(f)[0],
            instance,
            CLOSED,
        )
    }

    /// The lemma for a rule, with all its arguments but the premises.
    fn rule(&mut self, script: &mut CoqScript, rule: Rule) -> Result<String> {
        let lemma = RuleNames::of(rule).coq.expect("structural rules are skipped");
        let Some((side, formula)) = principal(rule) else {
            let formula = self.proof.auxiliaries(rule)?[0][0].1;
            return Ok(format!("{lemma} {}", self.mention(script, formula)?));
        };
        let hypothesis = self.hypothesis(side, formula);
        Ok(match rule {
            Rule::RewriteLeft(_, old) | Rule::RewriteRight(_, old) => {
                script.mention(self.shape(formula)?.atoms.iter().copied());
                let evidence = self.conversion(formula, old, CLOSED)?;
                self.rewrite(script, (side, old), carry(side, &evidence, hypothesis))?
            }
            Rule::SubstituteLeft(_, identity, places)
            | Rule::SubstituteRight(_, identity, places) => {
                script.mention(self.atoms([identity, places])?);
                // Coq reads the rule upwards, from the term of the conclusion to that of the premise.
                let [_, term] = self.proof.terms.replacement(formula, identity, places)?;
                let mut equation = self.hypothesis(Left, identity);
                if term != self.proof.terms.children(identity)[0] {
                    equation = format!("(eq_sym {equation})");
                }
                let evidence = self.instance_of_quantifier(places, term, formula)?;
                let hypothesis = carry(side, &reversed(Sort::Prop, evidence), hypothesis);
                format!("{lemma} {equation} {} {hypothesis}", self.predicate(places)?)
            }
            Rule::ForallLeft(_, witness) | Rule::ExistsRight(_, witness) => {
                format!("{lemma} {hypothesis} {}", self.mention(script, witness)?)
            }
            Rule::ForallRight(_, v) | Rule::ExistsLeft(_, v)
                if !self.proof.terms.children(v).is_empty() =>
            {
                let (index, own) =
                    (self.proof.terms.children(v)[0], Atom::at(&self.proof.terms, v));
                script.mention(
                    self.shape(index)?.atoms.iter().copied().filter(|&atom| Some(atom) != own),
                );
                let variable = self.function(v, Place::default());
                format!(
                    "{lemma}_at {hypothesis} (fun {variable} => {})",
                    self.argument(index, CLOSED)?
                )
            }
            _ => format!("{lemma} {hypothesis}"),
        })
    }

    fn leaf(&mut self, script: &mut CoqScript, leaf: &Leaf) -> Result<String> {
        let mut constant = |side, head| -> Result<String> {
            let formula = self.proof.terms.make(head, &[])?;
            Ok(self.hypothesis(side, formula))
        };
        match leaf {
            Leaf::True => Ok(constant(Right, Head::True)? + " I"),
            Leaf::False => constant(Left, Head::False),
            &Leaf::Axiom(f) => {
                Ok(format!("{} {}", self.hypothesis(Right, f), self.hypothesis(Left, f)))
            }
            &Leaf::Reflexivity(identity) => {
                let term = self.mention(script, self.proof.terms.children(identity)[0])?;
                Ok(format!("{} (eq_refl {term})", self.hypothesis(Right, identity)))
            }
            Leaf::Link(target, by) => self.link(script, *target as usize, by),
            Leaf::SelfLink(by) => self.link(script, self.lemmas.len() - 1, by),
            _ => unreachable!("this crate is pinned to one version of the kernel"),
        }
    }

    fn link(&mut self, script: &mut CoqScript, target: usize, by: &Substitution) -> Result<String> {
        let (name, atoms) = self.lemmas[target].clone();
        let terms = (0..).map(Atom::Parameter).zip(by.indices.iter().copied());
        let terms: HashMap<Atom, Term> =
            terms.chain(by.terms.iter().map(|&(v, t)| (Atom::Variable(v), t))).collect();
        let renamed: HashMap<Atom, Atom> = by
            .schematic
            .iter()
            .map(|&(z, other)| (Atom::Variable(z), Atom::Variable(other)))
            .collect();
        let mut arguments = Vec::new();
        for atom in &atoms {
            arguments.push(if let Some(&term) = terms.get(atom) {
                self.mention(script, term)?
            } else {
                let atom = *renamed.get(atom).unwrap_or(atom);
                script.mention([atom]);
                self.atom(atom, Place::default())
            });
        }

        let mut instance = EquationInstance::new(atoms.into_iter().zip(arguments.clone()));
        let statement = self.proof.groups[target].statement.clone();
        let linked = self.proof.terms.substitute(&statement, by)?;
        let mut refutations = Vec::new();
        for ((side, source), (_, formula)) in statement.formulas().zip(linked.formulas()) {
            let evidence = self.instantiation(&mut instance, source, formula, CLOSED)?;
            let hypothesis =
                carry(side, &reversed(Sort::Prop, evidence), self.hypothesis(side, formula));
            if side == Left { &mut arguments } else { &mut refutations }.push(hypothesis);
        }
        let is_self_link = target + 1 == self.lemmas.len();
        let proved =
            if is_self_link { applied("IH", &arguments[1..]) } else { applied(&name, &arguments) };
        let Some(last) = refutations.pop() else { return Ok(proved) };
        let joins = self.for_each_disjunction("neither", &statement.right, &instance)?;
        let others: String = joins
            .iter()
            .zip(&refutations)
            .map(|(join, first)| format!("({join} {first} "))
            .collect();
        Ok(format!("{others}{last}{} {proved}", ")".repeat(refutations.len())))
    }
}
