//! A checker for SC-TPTP's level 1 that searches for nothing, and shares no code with the reader.
//!
//! Every index and parameter binds, premises come in their order, and no weakening is implicit.

mod syntax;

use std::collections::{BTreeSet, HashMap};

use self::syntax::Tree::{Apply, Bound, Logical};
use self::syntax::{Inference, Outcome, Parameter, Tree, parse};

const LEFT: usize = 0;
const RIGHT: usize = 1;

type Sides = [Vec<Tree>; 2];
type Signed = (usize, Tree);

fn require(condition: bool, fault: &str) -> Outcome<()> {
    if condition { Ok(()) } else { Err(fault.to_owned()) }
}

/// Checks the syntax, every step, that the last states the conjecture, and the header.
pub(crate) fn check(text: &str) -> Outcome<()> {
    let (records, has_schematic) = parse(text)?;
    let (mut proved, mut conjecture) = (HashMap::<&str, &Sides>::new(), None);
    let (mut names, mut logic) = (BTreeSet::new(), BTreeSet::new());
    logic.extend(has_schematic.then_some("schem"));
    for record in &records {
        require(names.insert(&record.name), "two records have one name")?;
        logic.extend((record.sides[RIGHT].len() > 1).then_some("classical"));
        match (&record.role[..], &record.inference) {
            ("conjecture", None) if conjecture.is_none() => {
                conjecture = Some(&record.sides);
                continue;
            }
            ("axiom", None) => {}
            ("plain", Some(inference)) => {
                logic.extend(inference.rule.ends_with("SubstIff").then_some("propext"));
                logic.extend((inference.rule == "instFun").then_some("schem"));
                let premises = inference.premises.iter().map(|name| proved.get(&name[..]).copied());
                let premises: Vec<&Sides> = premises.collect::<Option<_>>().ok_or("no premise")?;
                step(&record.sides, inference, &premises)
                    .map_err(|fault| format!("{}, {}: {fault}", record.name, inference.rule))?;
            }
            _ => return Err(format!("{} is no axiom, conjecture or step", record.name)),
        }
        proved.insert(&record.name, &record.sides);
    }
    let last = records.last().filter(|record| record.inference.is_some()).ok_or("no last step")?;
    require(conjecture == Some(&last.sides), "the last step is not the conjecture")?;
    let header = text.lines().find_map(|line| line.strip_prefix("% Logic : "));
    let named: BTreeSet<&str> = header.into_iter().flat_map(|words| words.split('_')).collect();
    require(named == logic, &format!("the header names {named:?}, and the proof uses {logic:?}"))
}

fn set_of(sides: &Sides) -> BTreeSet<Signed> {
    [LEFT, RIGHT]
        .iter()
        .flat_map(|&side| sides[side].iter().map(move |f| (side, f.clone())))
        .collect()
}

fn step(conclusion: &Sides, inference: &Inference, premises: &[&Sides]) -> Outcome<()> {
    use Parameter::{Formula, Name, Names, Number, Term};
    let rule = &inference.rule[..];
    let side = if rule.starts_with("right") { RIGHT } else { LEFT };
    let at = |sides: &Sides, side: usize, index: usize| {
        sides[side].get(index).cloned().ok_or("an index is too large")
    };
    let (index, more) = match (rule, &inference.parameters[..], premises) {
        ("cut", &[Number(index)], [first, _]) => {
            let formula = at(first, RIGHT, index)?;
            let taken = [vec![(RIGHT, formula.clone())], vec![(LEFT, formula)]];
            return fits(conclusion, &[], premises, &taken);
        }
        ("instFun", [Name(function), Term(value), Names(variables)], [premise]) => {
            let image = |(side, f): Signed| (side, substitute(&f, function, variables, value));
            let images: BTreeSet<Signed> = set_of(premise).into_iter().map(image).collect();
            return require(images == set_of(conclusion), "this is not the instance");
        }
        (_, [Number(index), more @ ..], _) => (*index, more),
        _ => return Err("wrong parameters or premises".to_owned()),
    };
    if let [Number(backward @ (0 | 1)), Formula(template), Name(hole)] = more {
        let equation = at(conclusion, LEFT, index)?;
        let pair = match (rule, &equation) {
            ("leftSubst" | "rightSubst", Logical("=", pair)) => pair,
            ("leftSubstIff" | "rightSubstIff", Logical("<=>", pair)) => pair,
            _ => return Err("this is no equation".to_owned()),
        };
        let [old, new] =
            [*backward, 1 - backward].map(|at| (side, substitute(template, hole, &[], &pair[at])));
        return fits(conclusion, &[(LEFT, equation.clone()), new], premises, &[vec![old]]);
    }
    let formula = at(conclusion, side, index)?;
    let (sign, parts) = match &formula {
        Logical(sign, parts) => (*sign, &parts[..]),
        _ => ("", &[][..]),
    };
    let on = |side: usize, part: &Tree| (side, part.clone());
    let taken = match (rule, sign, parts, more) {
        ("hyp", _, _, []) if conclusion[RIGHT].contains(&formula) => vec![],
        ("leftFalse", "$false", _, []) | ("rightTrue", "$true", _, []) => vec![],
        ("rightRefl", "=", [a, b], []) if a == b => vec![],
        ("leftWeaken" | "rightWeaken", _, _, []) => vec![vec![]],
        ("leftNot" | "rightNot", "~", [a], []) => vec![vec![on(1 - side, a)]],
        ("leftAnd", "&", [a, b], []) | ("rightOr", "|", [a, b], []) => {
            vec![vec![on(side, a), on(side, b)]]
        }
        ("rightAnd", "&", [a, b], []) | ("leftOr", "|", [a, b], []) => {
            vec![vec![on(side, a)], vec![on(side, b)]]
        }
        ("leftImplies", "=>", [a, b], []) => vec![vec![on(RIGHT, a)], vec![on(LEFT, b)]],
        ("rightImplies", "=>", [a, b], []) => vec![vec![on(LEFT, a), on(RIGHT, b)]],
        ("leftForall", "!", [body], [Term(term)]) | ("rightExists", "?", [body], [Term(term)]) => {
            vec![vec![(side, open(body, 0, term))]]
        }
        ("rightForall", "!", [body], [Name(name)]) | ("leftExists", "?", [body], [Name(name)]) => {
            let variable = Apply(name.clone(), Vec::new());
            let is_fresh = !conclusion.iter().flatten().any(|f| occurs(&variable, f));
            require(is_fresh, "the eigenvariable is not fresh")?;
            vec![vec![(side, open(body, 0, &variable))]]
        }
        _ => return Err("the rule does not fit the formula at its index".to_owned()),
    };
    fits(conclusion, &[(side, formula.clone())], premises, &taken)
}

/// Each premise is its context with what the rule takes, and the conclusion is the contexts with
/// what the rule adds. A context may have a copy of either. With no premise, any context will do.
fn fits(
    conclusion: &Sides,
    added: &[Signed],
    premises: &[&Sides],
    taken: &[Vec<Signed>],
) -> Outcome<()> {
    require(premises.len() == taken.len(), "wrong number of premises")?;
    let conclusion = set_of(conclusion);
    require(added.iter().all(|f| conclusion.contains(f)), "the conclusion lacks the result")?;
    let mut explained: BTreeSet<Signed> = added.iter().cloned().collect();
    for (premise, taken) in premises.iter().map(|premise| set_of(premise)).zip(taken) {
        require(taken.iter().all(|f| premise.contains(f)), "a premise lacks what the rule takes")?;
        let is_kept = premise.iter().all(|f| taken.contains(f) || conclusion.contains(f));
        require(is_kept, "a formula is lost")?;
        explained.extend(premise);
    }
    require(premises.is_empty() || conclusion.is_subset(&explained), "a formula comes from nowhere")
}

fn occurs(part: &Tree, whole: &Tree) -> bool {
    part == whole
        || matches!(whole, Apply(_, parts) | Logical(_, parts) if parts.iter().any(|p| occurs(part, p)))
}

/// Puts a closed term for the variable that is bound so far outside.
fn open(tree: &Tree, depth: usize, term: &Tree) -> Tree {
    let all = |parts: &[Tree], depth| parts.iter().map(|part| open(part, depth, term)).collect();
    match tree {
        Bound(index) => if *index == depth { term } else { tree }.clone(),
        Apply(name, parts) => Apply(name.clone(), all(parts, depth)),
        Logical(sign, parts) => {
            Logical(sign, all(parts, depth + usize::from(["!", "?"].contains(sign))))
        }
    }
}

/// Puts the value for a symbol, with its arguments for the variables, all at once.
fn substitute(tree: &Tree, symbol: &str, variables: &[String], value: &Tree) -> Tree {
    map_symbols(tree, &|name, arguments| {
        if name != symbol || arguments.len() != variables.len() {
            return Apply(name.to_owned(), arguments);
        }
        map_symbols(value, &|name, own| match variables.iter().position(|v| v == name) {
            Some(at) if own.is_empty() => arguments[at].clone(),
            _ => Apply(name.to_owned(), own),
        })
    })
}

fn map_symbols(tree: &Tree, image: &dyn Fn(&str, Vec<Tree>) -> Tree) -> Tree {
    let all = |parts: &[Tree]| parts.iter().map(|part| map_symbols(part, image)).collect();
    match tree {
        Bound(_) => tree.clone(),
        Apply(name, parts) => image(name, all(parts)),
        Logical(sign, parts) => Logical(sign, all(parts)),
    }
}
