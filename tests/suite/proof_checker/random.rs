//! Random proofs, held against brute force.
//!
//! [`Prover`] takes random steps and keeps those that the rules allow, worked out the slow way. Its
//! proofs must be accepted. With wrong steps mixed in, or once the formula is weakened until it has
//! a model, they must not be.

use std::collections::BTreeMap;

use global_search::sat::{Cnf, ProofFormat};
use itertools::Itertools;
use quickcheck::{Arbitrary, Gen};

use super::{run, to_binary};

const VARIABLES: i32 = 6;
/// Proofs also use this many variables that the formula does not.
const NEW_VARIABLES: i32 = 2;

type Clause = Vec<i32>;

struct Random(Gen);

impl Random {
    fn new(seed: u64) -> Self {
        Self(Gen::from_size_and_seed(8, seed))
    }

    fn below(&mut self, bound: usize) -> usize {
        u32::arbitrary(&mut self.0) as usize % bound
    }

    fn clause(&mut self, length: usize, variables: i32) -> Clause {
        let literal = |_| (1 + self.below(variables as usize) as i32) * [1, -1][self.below(2)];
        (0..length).map(literal).collect()
    }

    fn formula(&mut self, size: usize) -> Vec<Clause> {
        (0..size).map(|index| self.clause(if index % 8 == 0 { 2 } else { 3 }, VARIABLES)).collect()
    }

    /// Drops, repeats or negates one word of `text`.
    fn mutate(&mut self, text: &str) -> String {
        let mut words = text.split_inclusive([' ', '\n']).map(String::from).collect_vec();
        let at = self.below(words.len());
        words[at] = match self.below(3) {
            0 => String::new(),
            1 => words[self.below(words.len())].clone(),
            _ => format!("-{}", words[at]).replace("--", ""),
        };
        words.concat()
    }
}

fn is_satisfiable(formula: &[Clause]) -> bool {
    (0..1 << VARIABLES).any(|model: u32| {
        let is_true = |&literal: &i32| (model >> (literal.abs() - 1) & 1 == 1) == (literal > 0);
        formula.iter().all(|clause| clause.iter().any(is_true))
    })
}

/// Writes one proof in both formats.
struct Prover {
    clauses: BTreeMap<i64, Clause>,
    next_id: i64,
    drat: String,
    lrat: String,
    rat_lemmas: usize,
}

impl Prover {
    /// Takes a wrong step once in `honesty` chances, if that is given. Always ends by adding the
    /// empty clause, and says whether the rules allowed that.
    fn prove(formula: &[Clause], honesty: Option<usize>, random: &mut Random) -> (Self, bool) {
        let mut prover = Self {
            clauses: (1..).zip(formula.iter().cloned()).collect(),
            next_id: formula.len() as i64 + 1,
            drat: String::new(),
            lrat: String::new(),
            rat_lemmas: 0,
        };
        for _ in 0..60 {
            if prover.propagate(&mut Vec::new()).1 {
                break;
            }
            let length = 1 + random.below(3);
            let lemma = random.clause(length, VARIABLES + NEW_VARIABLES);
            let (hints, holds) = prover.justify(&lemma);
            if holds || honesty.is_some_and(|chances| random.below(chances) == 0) {
                prover.add(lemma, &hints);
            } else if random.below(3) == 0 {
                prover.delete(1 + random.below(prover.next_id as usize) as i64, honesty.is_none());
            }
        }
        let (hints, refuted) = prover.propagate(&mut Vec::new());
        prover.add(Vec::new(), &hints);
        (prover, refuted)
    }

    /// Extends the literals in `truths`. Gives the clauses used, and whether one is falsified.
    fn propagate(&self, truths: &mut Vec<i32>) -> (Vec<i64>, bool) {
        let mut hints = Vec::new();
        while let Some((id, unit)) = self.clauses.iter().find_map(|(&id, clause)| {
            let left = clause.iter().copied().filter(|literal| !truths.contains(&-literal));
            let unit = left.dedup().at_most_one().ok()?;
            unit.is_none_or(|unit| !truths.contains(&unit)).then_some((id, unit))
        }) {
            hints.push(id);
            match unit {
                Some(unit) => truths.push(unit),
                None => return (hints, true),
            }
        }
        (hints, false)
    }

    fn refute(&self, truths: &mut Vec<i32>, clause: &[i32]) -> (Vec<i64>, bool) {
        truths.extend(clause.iter().map(|literal| -literal));
        let clashes = clause.iter().any(|literal| truths.contains(literal));
        if clashes { (Vec::new(), true) } else { self.propagate(truths) }
    }

    fn justify(&mut self, lemma: &[i32]) -> (Vec<i64>, bool) {
        let mut truths = Vec::new();
        let (mut hints, is_rup) = self.refute(&mut truths, lemma);
        if is_rup {
            return (hints, true);
        }
        let mut is_rat = true;
        for (id, clause) in self.clauses.iter().filter(|(_, clause)| clause.contains(&-lemma[0])) {
            let others = clause.iter().copied().filter(|&lit| lit != -lemma[0]).collect_vec();
            let (group, holds) = self.refute(&mut truths.clone(), &others);
            // The group that fails is left out, which is what a careless checker would miss.
            if holds {
                hints.extend([-id].into_iter().chain(group));
            }
            is_rat &= holds;
        }
        self.rat_lemmas += usize::from(is_rat);
        (hints, is_rat)
    }

    fn add(&mut self, lemma: Clause, hints: &[i64]) {
        let literals = lemma.iter().chain(&[0]).join(" ");
        self.drat += &format!("{literals}\n");
        self.lrat +=
            &format!("{} {literals} {}\n", self.next_id, hints.iter().chain(&[0]).join(" "));
        self.clauses.insert(self.next_id, lemma);
        self.next_id += 1;
    }

    /// With `spare_reasons`, leaves a clause that the DRAT checker might keep as a reason.
    fn delete(&mut self, id: i64, spare_reasons: bool) {
        let mut truths = Vec::new();
        self.propagate(&mut truths);
        let Some(clause) = self.clauses.get(&id) else { return };
        let left = clause.iter().filter(|&literal| !truths.contains(&-literal));
        if !spare_reasons || left.dedup().count() > 1 {
            self.drat += &format!("d {} 0\n", clause.iter().rev().join(" "));
            self.lrat += &format!("{} d {id} 0\n", self.next_id);
            self.clauses.remove(&id);
        }
    }

    fn proofs(&self) -> [(&str, ProofFormat); 2] {
        [(&self.drat, ProofFormat::Drat), (&self.lrat, ProofFormat::Lrat)]
    }

    fn assert_never_accepted(&self, formula: &[Clause], random: &mut Random) {
        let cnf = Cnf::from_numbers(formula);
        for (text, format) in self.proofs() {
            let mut binary = to_binary(text, format);
            let at = random.below(binary.len());
            binary[at] ^= 1 << random.below(8);
            for proof in [text.into(), random.mutate(text).into(), binary] {
                let verdict = run(&cnf, proof.clone(), Some(format));
                assert!(verdict.is_err(), "{cnf}{}", proof.escape_ascii());
            }
        }
    }
}

#[test]
fn a_random_proof_is_accepted_exactly_if_the_rules_allow_it() {
    let (mut refutations, mut rat_lemmas) = (0, 0);
    for seed in 0..2000 {
        let mut random = Random::new(seed);
        let formula = random.formula(30);
        let cnf = Cnf::from_numbers(&formula);
        let (prover, refuted) = Prover::prove(&formula, None, &mut random);
        for (text, format) in prover.proofs() {
            for proof in [text.into(), to_binary(text, format)] {
                let verdict = run(&cnf, proof, None);
                assert_eq!(verdict.is_ok(), refuted, "{verdict:?}\n{cnf}{text}");
            }
        }
        assert!(!(refuted && is_satisfiable(&formula)));
        refutations += usize::from(refuted);
        rat_lemmas += if refuted { prover.rat_lemmas } else { 0 };
    }
    assert!(refutations > 300 && rat_lemmas > 300, "{refutations}, {rat_lemmas}");
}

#[test]
fn no_dishonest_proof_of_a_satisfiable_formula_is_accepted() {
    let mut near_misses = 0;
    for seed in 0..1000 {
        let mut random = Random::new(seed);
        let formula = random.formula(8 + seed as usize % 16);
        if is_satisfiable(&formula) {
            let (prover, ends_in_conflict) = Prover::prove(&formula, Some(4), &mut random);
            prover.assert_never_accepted(&formula, &mut random);
            near_misses += usize::from(ends_in_conflict);
        }
    }
    assert!(near_misses > 300, "{near_misses}");
}

#[test]
fn no_proof_is_accepted_once_its_formula_is_weakened_to_have_a_model() {
    for seed in 0..1000 {
        let mut random = Random::new(seed);
        let mut formula = random.formula(36);
        let (prover, _) = Prover::prove(&formula, None, &mut random);
        while !is_satisfiable(&formula) {
            let at = random.below(formula.len());
            formula[at].extend(random.clause(1, VARIABLES));
        }
        prover.assert_never_accepted(&formula, &mut random);
    }
}
