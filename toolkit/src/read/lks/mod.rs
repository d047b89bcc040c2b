//! GAPT's `.lks` proof schemata.

mod assume;
mod cases;
mod formulas;
mod iterated;
mod link;
mod parse;
mod reader;
mod sorts;
mod syntax;
mod words;

use hashbrown::{HashMap, HashSet};
use silk_certs::Label;
use silk_kernel::{Statement, Term};

use self::formulas::certificate_name;
use self::reader::LksReader;
use self::syntax::{LksFile, LksOp, LksReason, Schema};
use crate::Options;
use crate::error::{At, Failure, Result, Source};
use crate::proof::Proof;
use crate::read::common::{Token, dependency_order};

/// What a proof of the file claims.
#[derive(Default)]
struct LksClaim {
    /// Its sequent, with the assumptions at the start of the left side.
    statement: Statement,
    assumptions: Vec<Term>,
    /// Its number in the certificate, once it is checked.
    group: Option<u32>,
}

/// The proofs of a file, and how they hang together.
struct LksPlan<'a> {
    by_name: HashMap<&'a str, usize>,
    /// For each proof, the others that it links to.
    links: Vec<Vec<usize>>,
    /// Each comes after those, and the theorem is the last.
    order: Vec<usize>,
    theorem: usize,
}

/// Adds the file's groups to an empty proof. The last is its theorem.
pub(super) fn read(source: &Source, proof: &mut Proof, options: &Options) -> Result<()> {
    let file = parse::parse(&source.text, options)?;
    let (plan, mut reader) =
        (LksPlan::of(&file)?, LksReader::new(&file, sorts::infer(&file)?, proof));
    let mut claims = reader.claims(&plan, options)?;
    for &number in &plan.order {
        let schema = &file.schemata[number];
        let [base, step] = reader.cases(number, &plan, &claims, options)?;
        let (label, statement) = (reader.label(schema)?, claims[number].statement.clone());
        let group = reader.proof.add_schema(label, statement, base, step);
        claims[number].group = Some(group.at(&schema.name.span())?);
    }
    Ok(())
}

/// The file's theorem, whose proof may be missing.
pub(super) fn statement(
    source: &Source,
    proof: &mut Proof,
    options: &Options,
) -> Result<(Label, Statement)> {
    let file = parse::parse(&source.text, options)?;
    let (plan, mut reader) =
        (LksPlan::of(&file)?, LksReader::new(&file, sorts::infer(&file)?, proof));
    let claim = reader.claims(&plan, options)?.swap_remove(plan.theorem);
    Ok((reader.label(&file.schemata[plan.theorem])?, claim.statement))
}

impl<'a> LksPlan<'a> {
    fn of(file: &LksFile<'a>) -> Result<Self> {
        let mut by_name = HashMap::new();
        for (number, Schema { name, .. }) in file.schemata.iter().enumerate() {
            if by_name.insert(name.text, number).is_some() {
                let message = format!("there are two proofs named `{}`", name.text);
                return Err(Failure::rejected(message).at(name.span()));
            }
        }
        let find = |target: Token| {
            let missing = || format!("there is no proof named `{}` in this file", target.text);
            let number = by_name.get(target.text).copied();
            number.ok_or_else(|| Failure::rejected(missing()).at(target.span()))
        };
        let links = file.schemata.iter().map(|schema| outward_links(schema).map(find).collect());
        let links: Vec<Vec<usize>> = links.collect::<Result<_>>()?;
        decline_mutual_induction(file, &by_name)?;
        let mut order = dependency_order(links.len(), |number| &links[number]).map_err(
            |(number, position)| {
                let schema = &file.schemata[number];
                let target = outward_links(schema).nth(position).expect("it was counted there");
                let (from, to) = (schema.name.text, target.text);
                Failure::rejected(format!(
                    "the links form a cycle: `{to}` rests on `{from}`, which links to it"
                ))
                .at(target.span())
            },
        )?;
        let linked: HashSet<usize> = links.iter().flatten().copied().collect();
        let theorem = (0..links.len()).rfind(|number| !linked.contains(number));
        let theorem = theorem.expect("there is a proof, and no cycle");
        order.retain(|&number| number != theorem);
        order.push(theorem);
        Ok(LksPlan { by_name, links, order, theorem })
    }
}

/// Step cases that link to each other at the parameter go down, but a certificate has no such cycle.
fn decline_mutual_induction(file: &LksFile, by_name: &HashMap<&str, usize>) -> Result<()> {
    let is_parameter = |index| matches!(file.forest.view(index), (LksOp::Apply("k" | "n"), []));
    let (mut targets, mut links) = (Vec::new(), Vec::new());
    for schema in &file.schemata {
        let step = schema.cases.iter().skip(1).flat_map(|case| &case.lines);
        let down = step.filter_map(|line| match line.reason {
            LksReason::Link { target, index, .. } if is_parameter(index) => Some(target),
            _ => None,
        });
        let down: Vec<Token> = down.filter(|target| target.text != schema.name.text).collect();
        links.push(down.iter().map(|target| by_name[target.text]).collect::<Vec<_>>());
        targets.push(down);
    }
    dependency_order(links.len(), |number| &links[number]).map(drop).map_err(|(from, position)| {
        Failure::declined("proofs whose step cases link to each other are not supported")
            .at(targets[from][position].span())
    })
}

/// The targets of a proof's links, except itself.
fn outward_links<'a>(schema: &Schema<'a>) -> impl Iterator<Item = Token<'a>> {
    schema.lines().filter_map(|line| match line.reason {
        LksReason::Link { target, .. } if target.text != schema.name.text => Some(target),
        _ => None,
    })
}

impl LksReader<'_, '_> {
    fn claims(&mut self, plan: &LksPlan, options: &Options) -> Result<Vec<LksClaim>> {
        let file = self.file;
        // The theorem is read first, so that the names of its predicates depend on nothing else.
        self.sequent(&file.schemata[plan.theorem].statement)?;
        for rule in &file.rewrites {
            self.symbol(rule.key).at(file.forest.span(rule.left))?;
        }
        let mut claims: Vec<LksClaim> = file.schemata.iter().map(|_| LksClaim::default()).collect();
        for &number in &plan.order {
            let schema = &file.schemata[number];
            let mut statement = self.sequent(&schema.statement)?;
            let own = if options.assume_axioms { self.assumptions(schema)? } else { Vec::new() };
            let (mut assumptions, mut seen) = (Vec::new(), HashSet::new());
            for some in plan.links[number].iter().map(|&to| &claims[to].assumptions).chain([&own]) {
                self.proof.terms.spend(8 * some.len()).at(&schema.name.span())?;
                assumptions.extend(some.iter().filter(|&&formula| seen.insert(formula)));
            }
            statement.left.splice(..0, assumptions.iter().copied());
            claims[number] = LksClaim { statement, assumptions, group: None };
        }
        Ok(claims)
    }

    fn label(&self, schema: &Schema) -> Result<Label> {
        let stem = schema.name.text.trim_start_matches('\\');
        let name = certificate_name(if stem.is_empty() { schema.name.text } else { stem });
        let parameters = vec![self.sorts.parameter.to_owned()];
        Ok(Label { name: name.at(&schema.name.span())?, parameters })
    }
}
