//! Equivalent literals, a Xi: all the literals on a cycle of implications give way to one.
//!
//! A clause of two literals is two implications. The cycles are the strongly connected components
//! of that graph, which are found by Tarjan's algorithm.

use super::clauses::{ByLit, Clauses};
use super::formula::Formula;
use crate::sat::Lit;

/// The number of a literal whose component is complete.
const DONE: u32 = u32::MAX;

pub(super) fn run(formula: &mut Formula<'_>) {
    let mut is_member = ByLit::new(formula.clauses.variables().len());
    for component in components(&formula.clauses) {
        if !formula.goes_on() {
            return;
        }
        // The negations make a component too, and one of the two is enough.
        if component.iter().min().is_some_and(|least| least.value()) {
            let leader = component.iter().copied().max_by_key(|&it| formula.weight(it));
            let leader = leader.expect("a component has literals");
            link(formula, leader, component.iter().copied(), &mut is_member);
            link(formula, !leader, component.iter().map(|&it| !it), &mut is_member);
            formula.propagate();
            let others = component.iter().filter(|it| it.atom() != leader.atom());
            for &literal in others {
                if formula.goes_on() {
                    formula.replace(literal, leader);
                }
            }
        }
    }
}

/// The literal that `literal` implies by `clause`, which has its negation.
fn implied(clause: &[Lit], literal: Lit) -> Option<Lit> {
    let &[first, second] = clause else { return None };
    Some(if first == !literal { second } else { first })
}

/// Derives that `leader` implies each of `members` that it reaches through the others.
fn link(
    formula: &mut Formula<'_>,
    leader: Lit,
    members: impl Iterator<Item = Lit> + Clone,
    is_waiting: &mut ByLit<bool>,
) {
    members.clone().for_each(|member| is_waiting[member] = member != leader);
    let (mut reached, mut ids) = (vec![leader], Vec::new());
    while let Some(literal) = reached.pop() {
        formula.clauses.gather(!literal, &mut ids);
        for &id in &ids {
            let next = implied(formula.clauses.get(id), literal);
            let Some(next) = next.filter(|&it| std::mem::take(&mut is_waiting[it])) else {
                continue;
            };
            if literal != leader {
                formula.cite_clause(&[!leader, literal]);
                formula.cite(id);
                formula.derive(&[!leader, next]);
            }
            // If it implies its own negation, that is a unit, and the unit rule does the rest.
            reached.extend((next != !leader).then_some(next));
        }
    }
    members.for_each(|member| is_waiting[member] = false);
}

/// The components of two or more literals.
fn components(clauses: &Clauses) -> Vec<Vec<Lit>> {
    // 0 for a literal not yet met, and else the lowest number that it is known to reach.
    let mut lowest: ByLit<u32> = ByLit::new(clauses.variables().len());
    let (mut found, mut open, mut count) = (Vec::new(), Vec::new(), 0);
    // Each literal with its own number, and how many of its clauses have been followed.
    let mut path: Vec<(Lit, u32, usize)> = Vec::new();
    for start in clauses.variables().flat_map(|it| [it.is(true), it.is(false)]) {
        let mut entering = (lowest[start] == 0).then_some(start);
        loop {
            if let Some(literal) = entering.take() {
                count += 1;
                lowest[literal] = count;
                open.push(literal);
                path.push((literal, count, 0));
            }
            let Some((literal, number, followed)) = path.last_mut() else { break };
            let has_both = clauses.binary_count(*literal).min(clauses.binary_count(!*literal)) > 0;
            if let Some(&id) = clauses.with(!*literal).get(*followed).filter(|_| has_both) {
                match implied(clauses.get(id), *literal) {
                    Some(next) if lowest[next] == 0 => {
                        entering = Some(next);
                        continue;
                    }
                    Some(next) => lowest[*literal] = lowest[*literal].min(lowest[next]),
                    None => {}
                }
                *followed += 1;
                continue;
            }
            if lowest[*literal] == *number {
                let first = open.iter().rposition(|it| it == literal).expect("it is still open");
                open[first..].iter().for_each(|&member| lowest[member] = DONE);
                found.extend((open.len() > first + 1).then(|| open[first..].to_vec()));
                open.truncate(first);
            }
            path.pop();
        }
    }
    found
}
