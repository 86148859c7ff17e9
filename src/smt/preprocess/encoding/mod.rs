//! The Boolean encoding of difference logic, a Xi (Strichman, Seshia and Bryant, CAV 2002).
//!
//! Each bound becomes a Boolean constant, and clauses of transitivity say which of them can hold
//! together. The clauses bring in Booleans for bounds that the problem does not have. Search can
//! learn about those, which on a chain of diamonds saves it from trying every path. On a dense
//! graph the clauses are far too many, so they are counted first, and no term is made unless they
//! are few.
//!
//! For a proof the bounds stay, and the same clauses are added over them, as lemmas of arithmetic.

mod bounds;
mod transitivity;

use itertools::Itertools;

use super::decoder::Decoder;
use super::edge::Edge;
use super::model_converter::ModelConverter;
use super::problem::Problem;
use super::{Change, Justification, Pass};
use crate::smt::analysis::Features;
use crate::smt::rewrite::{and, definition, not, or};
use crate::smt::term::{Linear, TermMap};
use crate::smt::{Op, Sort, Term};
use bounds::{Vertices, as_bound, bounds_of, demands};
use transitivity::{Network, Rule};

const NAMED: &str = "a Boolean constant, or its asserted value, stands for this bound:";
const TRANSITIVE: &str = "bounds on differences add up along a path";

/// The encoding is chosen if elimination meets at most this many paths for each vertex. Chains of
/// diamonds are within that, and the denser graphs on which it only costs time are not.
const PATHS_PER_VERTEX: usize = 32;
/// With more atoms than this for each vertex, and a few to spare, the paths are not even counted.
const ATOMS_PER_VERTEX: usize = 2;
const SPARE_ATOMS: usize = 32;
/// On a larger problem, a dry run that ends in a dense core costs as much as a whole search may.
const MAX_ATOMS: usize = 5000;

pub(super) fn run(problem: &mut Problem<'_>) {
    let Some((sort, formulas)) = in_difference_logic(problem) else { return };
    let all = problem.terms.subterms(&formulas, |_| false);
    if problem.terms.work().is_exhausted() {
        return;
    }
    let bounds = demands(problem.terms, &formulas, &all);

    // Switch `2 i + 1` is the Boolean of bound `i`, and switch `2 i` its negation.
    let (mut vertices, mut edges) = (Vertices::default(), Vec::new());
    for (place, (&bound, demand)) in bounds.iter().enumerate() {
        if problem.terms.work().is_exhausted() {
            return;
        }
        for value in [false, true] {
            if demand.asserted.map_or(demand.needed[usize::from(value)], |only| only == value) {
                let switch = demand.asserted.is_none().then_some(2 * place + usize::from(value));
                edges.push((vertices.edge(problem.terms, bound, value), switch));
            }
        }
    }
    // With nothing to choose, the difference solver needs no search.
    if edges.iter().all(|(_, switch)| switch.is_none()) {
        return;
    }
    let vertex_count = vertices.0.len() + 1;
    let mut network = Network::new(vertex_count, 2 * bounds.len());
    network.paths = problem.is_proving.then(Vec::new);
    edges.iter().for_each(|(edge, switch)| network.add(edge.clone(), *switch));
    if network.eliminate(PATHS_PER_VERTEX * vertex_count, &mut problem.budget).is_none() {
        return;
    }
    if let Some(paths) = network.paths {
        return add_lemmas(problem, &vertices, paths);
    }

    let (mut images, mut switches) = (TermMap::default(), Vec::new());
    for (&bound, demand) in &bounds {
        let name = match demand.asserted {
            None => problem.terms.constant("@bound", Sort::BOOL),
            Some(true) => Term::TRUE,
            Some(false) => Term::FALSE,
        };
        problem.log(Pass::Encoding, Change::Substituted(bound, name), NAMED, vec![bound]);
        switches.extend([not(problem.terms, name), name]);
        images.insert(bound, name);
    }
    switches.resize_with(network.switches, || problem.terms.constant("@path", Sort::BOOL));
    let condition = |switch: Option<usize>| switch.map_or(Term::TRUE, |switch| switches[switch]);

    substitute(problem, &all, &mut images);
    let mut encoded = formulas.iter().map(|&formula| images[formula]).collect_vec();
    for Rule { premises, conclusion } in network.rules {
        let mut clause = premises.map(|premise| not(problem.terms, condition(premise))).to_vec();
        clause.extend(conclusion.map(|switch| switches[switch]));
        let clause = or(problem.terms, clause);
        if clause != Term::TRUE {
            problem.log(Pass::Encoding, Change::Added(clause), TRANSITIVE, Vec::new());
            encoded.push(clause);
        }
    }
    problem.set_formulas(encoded);
    let (edges, conditions) = edges.into_iter().map(|(edge, on)| (edge, condition(on))).unzip();
    let decoder = Decoder {
        sort,
        vertices: vertices.0,
        edges,
        conditions,
        subsolvers: problem.subsolvers.clone(),
    };
    problem.converters.push(ModelConverter::Bounds(Box::new(decoder)));
}

/// Adds for each of `paths` that its two bounds imply their sum.
fn add_lemmas(problem: &mut Problem<'_>, vertices: &Vertices, paths: Vec<[Edge; 2]>) {
    let leaves = vertices.0.iter().sorted_by_key(|it| it.1).map(|it| *it.0).collect_vec();
    let mut formulas = problem.formulas().to_vec();
    for [first, second] in paths {
        let weight = first.weight.plus(&second.weight);
        let sum = Edge { from: first.from, to: second.to, weight };
        let [a, b, c] = [first, second, sum].map(|edge| as_bound(problem.terms, &leaves, edge));
        let clause = vec![not(problem.terms, a), not(problem.terms, b), c];
        let lemma = or(problem.terms, clause);
        problem.justifications.push(Justification::Valid(lemma));
        problem.log(Pass::Encoding, Change::Added(lemma), TRANSITIVE, Vec::new());
        formulas.push(lemma);
    }
    problem.set_formulas(formulas);
}

/// If numbers occur only in differences, in few of those, and in no frozen term: their sort, and
/// the formulas with the definition of each numeric `ite`, which can then be taken for a constant.
fn in_difference_logic(problem: &mut Problem<'_>) -> Option<(Sort, Vec<Term>)> {
    let mut formulas = problem.formulas().to_vec();
    let frozen = problem.terms.subterms(problem.frozen(), |_| false);
    let terms = &mut *problem.terms;
    if frozen.into_iter().any(|term| terms.sort_of(term).is_numeric()) {
        return None;
    }
    let all = terms.subterms(&formulas, |_| false);
    let sort = all.iter().map(|&term| terms.sort_of(term)).find(|sort| sort.is_numeric())?;
    let is_atom = |&&term: &&Term| {
        let has_number = terms.arguments(term).iter().any(|&it| terms.sort_of(it) == sort);
        has_number && terms.sort_of(term) == Sort::BOOL
    };
    let is_vertex = |&&term: &&Term| terms.sort_of(term) == sort && Linear::is_leaf(terms, term);
    let vertex_count = all.iter().filter(is_vertex).count() + 1;
    if all.iter().filter(is_atom).count()
        > MAX_ATOMS.min(ATOMS_PER_VERTEX * vertex_count + SPARE_ATOMS)
    {
        return None;
    }
    let mut features = Features::default();
    for &term in &all {
        if terms.work().is_exhausted() {
            return None;
        }
        features.include(terms, term, false);
        if !features.is_difference() || features.shares_numbers {
            return None;
        }
    }
    for term in all {
        if terms.sort_of(term) == sort {
            formulas.extend(definition(terms, term).into_iter().map(|clause| or(terms, clause)));
        }
    }
    Some((sort, formulas))
}

/// Extends `images`, which has the bounds, to those of `all` that are not numbers.
fn substitute(problem: &mut Problem<'_>, all: &[Term], images: &mut TermMap<Term>) {
    for &term in all {
        let terms = &mut *problem.terms;
        if terms.sort_of(term).is_numeric() {
            continue;
        }
        let image = if let Some(parts) = bounds_of(terms, term) {
            let image_of = |part: Term| match (terms.op(part), terms.arguments(part)) {
                (Op::Not, &[bound]) => not(terms, images[bound]),
                (Op::True | Op::False, _) => part,
                _ => images[part],
            };
            let parts = parts.into_iter().map(image_of).collect();
            and(terms, parts)
        } else {
            let (op, arguments) = (terms.op(term), terms.arguments(term));
            let arguments = arguments.iter().map(|&argument| images[argument]).collect_vec();
            problem.make(op, &arguments)
        };
        images.insert(term, image);
    }
}
