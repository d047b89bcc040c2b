//! Symbols. A definition becomes a function only if Coq then computes each of its equations as it
//! stands. Otherwise it is a variable, and its equations are hypotheses. Where the theorem doesn't
//! reach a definition, any value does for a missing case, which spares the theorem those hypotheses.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Equation, Head, Role, Sort, Symbol, Term};

use super::CoqWriter;
use super::identifiers::origin;
use super::text::{CoqDepth, Place, Precedence, for_all, new_line, sort_name};
use crate::error::Result;
use crate::try_deeper;
use crate::write::shape::Atom;

/// An equation with more nodes than this is abbreviated.
const LARGEST_IN_FULL: u64 = 400;
/// A pattern takes a `match` for each successor. With more than this, no missing case is filled.
const DEEPEST_FILLED: u64 = 100;

/// An equation, and the recursive calls on its right.
struct PatternRow {
    equation: Equation,
    patterns: Vec<Term>,
    calls: Vec<Term>,
}

/// What the matches so far have found of an argument.
#[derive(Clone)]
struct Column {
    sort: Sort,
    /// The argument, its predecessor, the predecessor of that, and so on.
    names: Vec<String>,
    /// Whether the last of them is 0.
    is_zero: bool,
}

/// A `Fixpoint`, or a `fix` inside it that takes the arguments which are not matched yet.
#[derive(Clone)]
struct Recursion {
    function: Symbol,
    arguments: Vec<usize>,
    decreasing: usize,
}

/// A place in the tree of matches.
#[derive(Clone)]
struct MatchBranch<'a> {
    symbol: Symbol,
    rows: Vec<&'a PatternRow>,
    columns: Vec<Column>,
    recursions: Vec<Recursion>,
    depth: CoqDepth,
    indent: usize,
}

impl MatchBranch<'_> {
    fn binders(&self, arguments: impl IntoIterator<Item = usize>) -> String {
        let binder =
            |column: &Column| format!(" ({} : {})", column.names[0], sort_name(column.sort));
        arguments.into_iter().map(|at| binder(&self.columns[at])).collect()
    }
}

impl CoqWriter<'_> {
    pub(super) fn declare(&mut self, symbol: Symbol) -> Result<()> {
        let declaration = self.proof.terms.declaration(symbol).clone();
        let name = self.symbol(symbol);
        let origin = origin(self.proof.terms.name(symbol), &name);
        if declaration.role == Role::Variable {
            return Ok(());
        } else if declaration.role == Role::Defined {
            self.output.line("")?;
            if let Some(definition) = self.function_definition(symbol)? {
                self.computed.insert(symbol);
                return self.output.line(&format!("{definition}.{origin}"));
            }
        }
        let sorts = declaration.arguments.iter().chain([&declaration.sort]);
        let sorts: Vec<&str> = sorts.map(|&sort| sort_name(sort)).collect();
        self.output.line(&format!("Variable {name} : {}.{origin}", sorts.join(" -> ")))?;
        (0..declaration.equations.len()).try_for_each(|at| self.equation_name(symbol, at).map(drop))
    }

    /// The hypothesis or lemma that states an equation. It is written when it is first asked for.
    pub(super) fn equation_name(&mut self, symbol: Symbol, number: usize) -> Result<String> {
        if let Some(name) = self.equation_names.get(&(symbol, number)) {
            return Ok(name.clone());
        }
        let Equation { left, right } = self.proof.terms.declaration(symbol).equations[number];
        let slots = self.slots(left)?;
        let (names, depth) = self.name_variables(slots.iter().map(|slot| slot.0));
        let slots: Vec<Atom> = slots.into_iter().map(|(sort, at)| Atom::Slot(sort, at)).collect();
        let images = slots.iter().copied().zip(names).collect();
        let is_in_full = self.fit([left, right], LARGEST_IN_FULL)?;
        let place = Place { depth, images: Some(&images), is_in_full };
        let claim = for_all(&self.binders(&slots, place))
            + &self.equation((left, place), (right, place))?;

        let stem = format!("{}_equation_{}", self.symbol(symbol), number + 1);
        let name = self.identifiers.fresh(&stem);
        self.output.line(&if self.computed.contains(&symbol) {
            let same =
                if self.proof.terms.sort(left) == Sort::Prop { "iff_refl" } else { "eq_refl" };
            format!("Lemma {name} : {claim}.\nProof. intros. apply {same}. Qed.")
        } else {
            format!("Hypothesis {name} : {claim}.")
        })?;
        self.equation_names.insert((symbol, number), name.clone());
        Ok(name)
    }

    /// The variables of a left side, from left to right.
    fn slots(&mut self, left: Term) -> Result<Vec<(Sort, u32)>> {
        let as_slot =
            |atom: &Atom| if let &Atom::Slot(sort, at) = atom { Some((sort, at)) } else { None };
        let mut slots: Vec<_> = self.shape(left)?.atoms.iter().filter_map(as_slot).collect();
        slots.sort_by_key(|slot| slot.1);
        Ok(slots)
    }

    /// Names for variables that are bound in this order, and the depth below them all.
    fn name_variables(&mut self, sorts: impl Iterator<Item = Sort>) -> (Vec<String>, CoqDepth) {
        let mut depth = [0, 0];
        let name = |sort: Sort| {
            depth[sort as usize] += 1;
            self.identifiers.bound(sort, depth[sort as usize] - 1)
        };
        (sorts.map(name).collect(), depth)
    }

    fn function_definition(&mut self, symbol: Symbol) -> Result<Option<String>> {
        let declaration = self.proof.terms.declaration(symbol).clone();
        let mut rows = Vec::new();
        for &equation in &declaration.equations {
            let terms = &self.proof.terms;
            let patterns = terms.children(equation.left).to_vec();
            let mut calls = terms.subterms([equation.right]);
            let work = calls.len();
            calls.retain(|&term| terms.head(term) == Head::Apply(symbol));
            let matches_individual = |&p: &Term| matches!(terms.head(p), Head::Apply(_));
            // Coq can't see a recursive call through an abbreviation.
            if patterns.iter().any(matches_individual)
                || !(calls.is_empty() || self.fit([equation.right], LARGEST_IN_FULL)?)
            {
                return Ok(None);
            }
            self.proof.terms.spend(work)?;
            rows.push(PatternRow { equation, patterns, calls });
        }

        let (names, depth) = self.name_variables(declaration.arguments.iter().copied());
        let column = |(name, &sort)| Column { sort, names: vec![name], is_zero: false };
        let columns = names.into_iter().zip(&declaration.arguments).map(column).collect();
        let rows = rows.iter().collect();
        let mut branch =
            MatchBranch { symbol, rows, columns, recursions: Vec::new(), depth, indent: 1 };
        let arguments: Vec<usize> = (0..declaration.arguments.len()).collect();
        let mut head = self.symbol(symbol) + &branch.binders(arguments.clone());
        if self.open_calls(&branch).is_empty() {
            head = format!("Definition {head}");
        } else if let Some(decreasing) = self.decreasing_argument(&branch) {
            head = format!("Fixpoint {head} {{struct {}}}", branch.columns[decreasing].names[0]);
            branch.recursions.push(Recursion { function: symbol, arguments, decreasing });
        } else {
            return Ok(None);
        }
        let sort = sort_name(declaration.sort);
        Ok(self.body(branch)?.map(|body| format!("{head} : {sort} :={body}")))
    }

    /// The tree of matches for the rows, with the space before it. Nothing if a case stays missing,
    /// or if no order of matching suits all the equations.
    fn body(&mut self, branch: MatchBranch) -> Result<Option<String>> {
        let calls: usize = branch.rows.iter().map(|row| 1 + row.calls.len()).sum();
        let names: usize = branch.columns.iter().map(|column| column.names.len()).sum();
        self.proof.terms.spend(calls * branch.columns.len() + 4 * names)?;
        if branch.rows.is_empty() {
            return Ok(self.missing_case(branch.symbol));
        }
        let splits = |at: &usize| branch.rows.iter().all(|row| self.asks_more(&branch, row, *at));
        let decreasing = branch.recursions.last().map(|recursion| recursion.decreasing);
        if let Some(at) = decreasing.filter(splits) {
            self.split(branch, at)
        } else if !self.open_calls(&branch).is_empty() {
            self.inner_recursion(branch)
        } else if let Some(at) = (0..branch.columns.len()).find(splits) {
            self.split(branch, at)
        } else if let [row] = branch.rows[..] {
            self.right_side(&branch, row).map(|text| Some(format!(" {text}")))
        } else {
            Ok(None)
        }
    }

    /// A value for a case that no equation covers, if the theorem is the same with any.
    fn missing_case(&self, symbol: Symbol) -> Option<String> {
        let (terms, declaration) = (&self.proof.terms, self.proof.terms.declaration(symbol));
        let patterns = declaration.equations.iter().flat_map(|e| terms.children(e.left));
        let deepest = patterns.map(|&pattern| terms.split_plus(pattern).1).max()?;
        let value = match declaration.sort {
            Sort::Nat => " 0",
            Sort::Ind => " ind_inhabitant",
            Sort::Prop => " False",
        };
        (deepest <= DEEPEST_FILLED && !self.stated.contains(&symbol)).then(|| value.to_owned())
    }

    /// Whether the row's pattern needs another match on this argument.
    fn asks_more(&self, branch: &MatchBranch, row: &PatternRow, at: usize) -> bool {
        let (base, count) = self.proof.terms.split_plus(row.patterns[at]);
        let column = &branch.columns[at];
        let is_exact = self.proof.terms.head(base) == Head::Zero;
        !column.is_zero && (is_exact || count >= column.names.len() as u64)
    }

    fn split(&mut self, branch: MatchBranch, at: usize) -> Result<Option<String>> {
        let (line, names) = (new_line(branch.indent), &branch.columns[at].names);
        let (matched, taken) = (names[names.len() - 1].clone(), names.len());
        let primes = if taken <= 3 { "'".repeat(taken) } else { format!("'{taken}") };
        let predecessor = self.identifiers.local(&format!("{}{primes}", names[0]));

        let mut zero = MatchBranch { indent: branch.indent + 1, ..branch };
        let mut successor = zero.clone();
        let is_zero = |row: &&PatternRow| {
            self.proof.terms.as_numeral(row.patterns[at]) == Some(taken as u64 - 1)
        };
        (zero.rows, successor.rows) = zero.rows.iter().copied().partition(is_zero);
        zero.columns[at].is_zero = true;
        successor.columns[at].names.push(predecessor.clone());

        let Some(zero) = try_deeper(|| self.body(zero))? else { return Ok(None) };
        let Some(successor) = try_deeper(|| self.body(successor))? else { return Ok(None) };
        Ok(Some(format!(
            "{line}match {matched} with{line}| 0 =>{zero}{line}| S {predecessor} =>{successor}{line}end"
        )))
    }

    /// A lexicographic recursion nests, as in Ackermann's function.
    fn inner_recursion(&mut self, mut branch: MatchBranch) -> Result<Option<String>> {
        let Some(decreasing) = self.decreasing_argument(&branch) else { return Ok(None) };
        let is_unmatched = |column: &Column| column.names.len() == 1 && !column.is_zero;
        let columns = &branch.columns;
        let arguments: Vec<usize> =
            (0..columns.len()).filter(|&at| is_unmatched(&columns[at])).collect();
        let sorts: Vec<Sort> = arguments.iter().map(|&at| columns[at].sort).collect();
        let sort = self.proof.terms.declaration(branch.symbol).sort;
        let stem = format!("{}'", self.symbol(branch.symbol));
        let function = self.proof.terms.fresh_symbol(&stem, Role::Uninterpreted, &sorts, sort)?;

        let head = format!(
            "{}(fix {}{} {{struct {}}} : {} :=",
            new_line(branch.indent),
            self.symbol(function),
            branch.binders(arguments.clone()),
            columns[decreasing].names[0],
            sort_name(sort)
        );
        let values: String =
            arguments.iter().map(|&at| format!(" {}", columns[at].names[0])).collect();
        branch.recursions.push(Recursion { function, arguments, decreasing });
        branch.indent += 1;
        Ok(try_deeper(|| self.body(branch))?.map(|body| format!("{head}{body}){values}")))
    }

    /// The calls that are not yet seen to decrease, with their rows.
    fn open_calls<'r>(&self, branch: &MatchBranch<'r>) -> Vec<(&'r PatternRow, Term)> {
        let calls =
            branch.rows.iter().flat_map(|&row| row.calls.iter().map(move |&call| (row, call)));
        calls.filter(|&(row, call)| self.recursion_of(branch, row, call).is_none()).collect()
    }

    /// An unmatched argument that every row matches on and no open call raises. The more calls
    /// lower it, the better.
    fn decreasing_argument(&self, branch: &MatchBranch) -> Option<usize> {
        let calls = self.open_calls(branch);
        let lowering = |at: usize| {
            let is_fit = branch.columns[at].names.len() == 1
                && branch.rows.iter().all(|row| self.asks_more(branch, row, at));
            let drops = calls.iter().map(|&(row, call)| self.drop_at(row, call, at));
            let drops: Vec<u64> = drops.collect::<Option<_>>().filter(|_| is_fit)?;
            Some((drops.iter().filter(|&&drop| drop > 0).count(), at))
        };
        let candidates = (0..branch.columns.len()).rev().filter_map(lowering);
        candidates
            .filter(|candidate| candidate.0 > 0)
            .max_by_key(|candidate| candidate.0)
            .map(|c| c.1)
    }

    /// By how much an argument of the call is below its pattern, if it is not above.
    fn drop_at(&self, row: &PatternRow, call: Term, at: usize) -> Option<u64> {
        let terms = &self.proof.terms;
        let (base, count) = terms.split_plus(terms.children(call)[at]);
        let (pattern_base, pattern_count) = terms.split_plus(row.patterns[at]);
        pattern_count.checked_sub(count).filter(|_| base == pattern_base)
    }

    /// The recursion that a call belongs to, and by how much it lowers that one's argument.
    fn recursion_of<'b>(
        &self,
        branch: &'b MatchBranch,
        row: &PatternRow,
        call: Term,
    ) -> Option<(&'b Recursion, u64)> {
        branch.recursions.iter().find_map(|recursion| {
            let is_kept =
                |at| recursion.arguments.contains(&at) || self.drop_at(row, call, at) == Some(0);
            let drop = self.drop_at(row, call, recursion.decreasing)?;
            (drop > 0 && (0..branch.columns.len()).all(is_kept)).then_some((recursion, drop))
        })
    }

    fn right_side(&mut self, branch: &MatchBranch, row: &PatternRow) -> Result<String> {
        let mut images = HashMap::new();
        for (&pattern, column) in row.patterns.iter().zip(&branch.columns) {
            let (base, _) = self.proof.terms.split_plus(pattern);
            images.extend(Atom::at(&self.proof.terms, base).zip(column.names.last().cloned()));
        }
        // Coq wants a variable for the argument that decreases. A spare slot stands for it.
        let mut targets = HashMap::new();
        for (&call, slot) in row.calls.iter().zip(branch.columns.len() as u32..) {
            let (recursion, drop) = self.recursion_of(branch, row, call).expect("no call is open");
            let name = &branch.columns[recursion.decreasing].names[drop as usize];
            images.insert(Atom::Slot(Sort::Nat, slot), name.clone());
            targets.insert(
                call,
                (recursion, self.proof.terms.make(Head::Slot(Sort::Nat, slot), &[])?),
            );
        }
        // A number that is asked for twice is computed once, or the time would double at each level.
        let (repeated, mut lets) = (self.repeated_calls(row), Vec::new());
        let first_spare = (branch.columns.len() + row.calls.len()) as u32;
        let right = self.proof.terms.map(&[row.equation.right], |terms, term, children| {
            let Some(&(recursion, smaller)) = targets.get(&term) else {
                return terms.remake(term, children);
            };
            let value =
                |&at: &usize| if at == recursion.decreasing { smaller } else { children[at] };
            let arguments: Vec<Term> = recursion.arguments.iter().map(value).collect();
            let call = terms.apply(recursion.function, &arguments)?;
            if !repeated.contains(&term) {
                return Ok(call);
            }
            let slot = first_spare + lets.len() as u32;
            lets.push((slot, call));
            terms.make(Head::Slot(Sort::Nat, slot), &[])
        })?[0];
        let is_in_full = self.fit([row.equation.right], LARGEST_IN_FULL)?;
        let mut text = String::new();
        for (slot, call) in lets {
            let name = self.identifiers.local(&format!("value {}", slot - first_spare + 1));
            let place = Place { depth: branch.depth, images: Some(&images), is_in_full };
            text += &format!("let {name} := {} in ", self.text(call, Precedence::Any, place)?);
            images.insert(Atom::Slot(Sort::Nat, slot), name);
        }
        let place = Place { depth: branch.depth, images: Some(&images), is_in_full };
        Ok(text + &self.text(right, Precedence::Any, place)?)
    }

    /// The recursive calls of sort `nat` that stand more than once on the right side.
    fn repeated_calls(&self, row: &PatternRow) -> HashSet<Term> {
        let (mut seen, mut repeated) = (HashSet::new(), HashSet::new());
        if row.calls.is_empty() || self.proof.terms.sort(row.equation.right) != Sort::Nat {
            return repeated;
        }
        // A right side with a call is small, even as a tree.
        let mut waiting = vec![row.equation.right];
        while let Some(term) = waiting.pop() {
            if row.calls.contains(&term) && !seen.insert(term) {
                repeated.insert(term);
            } else {
                waiting.extend(self.proof.terms.children(term));
            }
        }
        repeated
    }
}
