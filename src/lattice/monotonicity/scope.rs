//! The check that a definition depends on its parameters and on nothing else.
//!
//! The analysis follows a variable into a call only through the arguments. A body with a free
//! variable would depend on it unseen.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::arena::{Arena, Node};
use super::{Error, Term};

pub(super) fn check_closed(arena: &Arena, parameters: &[Term], body: Term) -> Result<(), Error> {
    arena.check_term(body)?;
    let mut allowed = HashSet::new();
    for &parameter in parameters {
        arena.check_variable(parameter)?;
        if !allowed.insert(parameter) {
            return Err(Error::RepeatedParameter(parameter));
        }
    }
    // The free variables of each subterm, parameters aside. The sets share their structure.
    let mut strays: HashMap<Term, im::OrdSet<Term>> = HashMap::new();
    for term in subterms(arena, body) {
        let parts = arena[term].parts();
        let mut free = im::OrdSet::unions(parts.iter().map(|part| strays[part].clone()));
        match &arena[term] {
            Node::Variable if !allowed.contains(&term) => _ = free.insert(term),
            Node::Quantifier { bound, .. } => _ = free.remove(bound),
            _ => {}
        }
        strays.insert(term, free);
    }
    strays[&body].get_min().map_or(Ok(()), |&variable| Err(Error::FreeVariable(variable)))
}

/// In order of age, so that a term comes after its parts.
fn subterms(arena: &Arena, root: Term) -> BTreeSet<Term> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![root]);
    while let Some(term) = pending.pop() {
        if found.insert(term) {
            pending.extend(arena[term].parts());
        }
    }
    found
}
