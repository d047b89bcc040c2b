//! Walking over terms and changing them. Each function costs the size of the DAG.

use hashbrown::{HashMap, HashSet};
use silk_kernel::{Head, Sort, Symbol, Term};

use super::Terms;
use super::dense::IndexSet;
use crate::error::Result;

/// How many quantifiers of `Nat` and of `Ind` stand around a subterm.
pub(crate) type WalkDepth = [u32; 2];

impl Terms {
    /// The distinct subterms of the roots, children before their parents, from left to right.
    pub(crate) fn subterms(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Term> {
        let (mut found, mut seen, mut stack) = (Vec::new(), IndexSet::default(), Vec::new());
        for root in roots {
            stack.push((root, false));
            while let Some((term, has_children_done)) = stack.pop() {
                if has_children_done {
                    found.push(term);
                } else if seen.insert(term.index()) {
                    stack.push((term, true));
                    stack.extend(self.children(term).iter().rev().map(|&child| (child, false)));
                }
            }
        }
        found
    }

    /// Whether a parameter occurs in the term. All calls together cost the size of the store.
    pub(crate) fn has_parameter(&mut self, term: Term) -> bool {
        for index in self.has_parameter.len()..=term.index() {
            let (head, children) = self.view(self.store.term(index).expect("a later one exists"));
            let is_below = children.iter().any(|child| self.has_parameter[child.index()]);
            self.has_parameter.push(is_below || matches!(head, Head::Parameter(_)));
        }
        self.has_parameter[term.index()]
    }

    /// The free and schematic variables of the roots, in the order in which they first occur.
    pub(crate) fn free_variables(&self, roots: impl IntoIterator<Item = Term>) -> Vec<Symbol> {
        let mut seen = HashSet::new();
        let variables = self.subterms(roots).into_iter().filter_map(|term| self.as_variable(term));
        variables.filter(|&variable| seen.insert(variable)).collect()
    }

    /// Builds the roots again from the leaves up. `build` gets each old subterm with its new
    /// children, and must not depend on the quantifiers around it.
    pub(crate) fn map(
        &mut self,
        roots: &[Term],
        mut build: impl FnMut(&mut Terms, Term, &[Term]) -> Result<Term>,
    ) -> Result<Vec<Term>> {
        let (mut images, mut children) = (HashMap::<Term, Term>::new(), Vec::new());
        for term in self.subterms(roots.iter().copied()) {
            children.clear();
            children.extend(self.children(term).iter().map(|child| images[child]));
            self.spend(1 + children.len())?;
            images.insert(term, build(self, term, &children)?);
        }
        Ok(roots.iter().map(|root| images[root]).collect())
    }

    /// Puts closed terms for closed terms, all at once. The outermost match wins.
    pub(crate) fn replace(&mut self, root: Term, images: &HashMap<Term, Term>) -> Result<Term> {
        let build = |terms: &mut Terms, term, children: &[Term]| match images.get(&term) {
            Some(&image) => Ok(image),
            None => terms.remake(term, children),
        };
        Ok(self.map(&[root], build)?[0])
    }

    /// The term with other children. A quantifier keeps the name of its variable.
    pub(crate) fn remake(&mut self, term: Term, children: &[Term]) -> Result<Term> {
        if children == self.children(term) {
            return Ok(term);
        }
        let new = self.make(self.head(term), children)?;
        if let Some(name) = self.binder_names.get(&term).cloned() {
            self.binder_names.entry(new).or_insert(name);
        }
        Ok(new)
    }

    /// Builds a term again from the root down. Where `visit` gives an image, that is taken, and
    /// elsewhere the children are visited.
    pub(crate) fn map_under_binders(
        &mut self,
        root: Term,
        mut visit: impl FnMut(&mut Terms, Term, WalkDepth) -> Result<Option<Term>>,
    ) -> Result<Term> {
        let mut images: HashMap<(Term, WalkDepth), Term> = HashMap::new();
        let mut stack = vec![(root, [0, 0], false)];
        while let Some((term, depth, has_children_done)) = stack.pop() {
            self.spend(4)?;
            let mut inner = depth;
            if let Head::Forall(sort) | Head::Exists(sort) = self.head(term) {
                inner[sort as usize] += 1;
            }
            if has_children_done {
                let children: Vec<Term> =
                    self.children(term).iter().map(|&c| images[&(c, inner)]).collect();
                images.insert((term, depth), self.remake(term, &children)?);
            } else if images.contains_key(&(term, depth)) {
            } else if let Some(image) = visit(self, term, depth)? {
                images.insert((term, depth), image);
            } else {
                stack.push((term, depth, true));
                stack.extend(self.children(term).iter().map(|&child| (child, inner, false)));
            }
        }
        Ok(images[&(root, [0, 0])])
    }

    /// The term that means the same under so many more quantifiers of each sort.
    pub(crate) fn shift(&mut self, root: Term, by: WalkDepth) -> Result<Term> {
        if by == [0, 0] || self.is_closed(root) {
            return Ok(root);
        }
        self.map_under_binders(root, |terms, term, depth| match terms.head(term) {
            Head::Bound(sort, index) if index >= depth[sort as usize] => terms
                .make(Head::Bound(sort, index.saturating_add(by[sort as usize])), &[])
                .map(Some),
            _ => Ok(terms.is_closed(term).then_some(term)),
        })
    }

    /// Qx.A(x), from the closed formula A(v). v is a free variable, a parameter, or any closed term.
    pub(crate) fn quantify(
        &mut self,
        quantifier: fn(Sort) -> Head,
        variable: Term,
        body: Term,
    ) -> Result<Term> {
        let sort = self.sort(variable);
        let body = self.map_under_binders(body, |terms, term, depth| {
            // A term can't hold one that is newer than itself.
            if term == variable {
                terms.make(Head::Bound(sort, depth[sort as usize]), &[]).map(Some)
            } else {
                Ok((term < variable).then_some(term))
            }
        })?;
        let formula = self.make(quantifier(sort), &[body])?;
        if let Some(symbol) = self.as_variable(variable) {
            let name = self.name(symbol).to_owned();
            self.binder_names.entry(formula).or_insert(name);
        }
        Ok(formula)
    }
}
