//! Conversions, by lemmas that a model calls for. Read `check_model` first.
//!
//! Write `⌊x⌋` for `ubv_to_int` of the word `x`. At first it is any integer in its range, and the
//! integer of `int_to_bv` of `n` is `n mod 2ʷ`. Where a model has another value for `⌊x⌋` than for
//! `x`, the search gets more, the more often that has happened to `x`:
//!
//! | from the | lemmas |
//! |---|---|
//! | first time | `x < c` exactly if `⌊x⌋ < c`, at both values and at numbers between them; and it tries `x` at the value of `⌊x⌋` |
//! | first time | `x < y` exactly if `⌊x⌋ < ⌊y⌋`, where the model breaks that |
//! | second time | `⌊x⌋` by the integers of the arguments of `x`, if it is linear in them |
//! | third time | an integer for each term that is linear in `x` |
//! | twelfth time | `⌊x⌋` by its halves, and so in the end by its bits |
//!
//! The last makes that come to an end. Most problems never get there, whatever the width.

use std::collections::BTreeSet;

use dashu_base::BitTest;
use dashu_int::UBig;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::lemmas::Converter;
use super::rewrite::converted;
use crate::smt::term::Phase;
use crate::smt::theories::bv::semantics::{UNSIGNED, WRAPPED};
use crate::smt::theories::retries::Retries;
use crate::smt::{Candidate, Conflict, Context, Op, Term, Theory};
use crate::theory::{Atom, Cause, Fact};

/// At which disagreement a word gets each kind of lemma.
const STRUCTURE: u32 = 2;
const PARENTS: u32 = 3;
const HALVES: u32 = 12;
/// A word with no more bits is taken apart sooner, and so is one that is a half itself.
const SHORT: u32 = 8;
const SHORT_HALVES: u32 = 4;

#[derive(Debug)]
struct Conversion {
    word: Term,
    integer: Term,
    /// How many models have given the two different values.
    misses: u32,
    /// The miss at which it is halved.
    patience: u32,
}

/// What a model says of a conversion.
struct Valued {
    place: usize,
    word: UBig,
    integer: UBig,
}

#[derive(Debug, Default)]
pub(super) struct ConversionSolver {
    all: Vec<Conversion>,
    /// By word, the terms that are linear in it.
    parents: FxHashMap<Term, Vec<Term>>,
    /// The literals of both theories: where a bound is likely to be.
    landmarks: BTreeSet<UBig>,
    /// A conversion that is at least this new was brought by a lemma; by halving, if so marked.
    newest: Option<(usize, bool)>,
    guesses: Retries,
    rounds: i64,
}

impl ConversionSolver {
    /// The conversions with their values, in the order of those of the words.
    fn valued(&self, candidate: &Candidate<'_>) -> Vec<Valued> {
        let valued = |(place, it): (usize, &Conversion)| {
            let word = candidate.assigned(it.word)?.as_bits()?.number().clone();
            let integer =
                candidate.assigned(it.integer)?.as_number()?.to_whole().try_into().ok()?;
            Some(Valued { place, word, integer })
        };
        let all = self.all.iter().enumerate().filter_map(valued);
        all.sorted_by(|a, b| (&a.word, &a.integer).cmp(&(&b.word, &b.integer))).collect()
    }

    /// The lemmas for a conversion whose two values differ.
    fn refine(&mut self, terms: &mut Converter<'_>, it: &Valued, lemmas: &mut Vec<Term>) {
        let Conversion { word, ref mut misses, patience, .. } = self.all[it.place];
        *misses += 1;
        let misses = *misses;
        if misses > patience {
            return;
        }
        let (low, high) = ((&it.word).min(&it.integer), (&it.word).max(&it.integer));
        let mut between = self.landmarks.range(low..=high);
        let marks = [between.next(), between.next_back()].into_iter().flatten();
        let cuts = marks.chain([low, high]).flat_map(|it| [it.clone(), it + UBig::ONE]);
        let cuts = cuts.chain([roundest(low, high)]).unique();
        lemmas.extend(cuts.filter_map(|cut| terms.cut(word, cut)));
        let wanted = terms.word(terms.width(word), it.integer.clone());
        self.guesses.add(terms.0.make(Op::Eq, &[word, wanted]));

        lemmas.extend((misses == STRUCTURE).then(|| terms.structure(word)).flatten());
        if misses == PARENTS {
            for parent in self.parents.remove(&word).into_iter().flatten() {
                lemmas.extend(terms.structure(parent));
            }
        }
        if misses == patience {
            lemmas.push(terms.halves(word));
            self.newest = self.newest.map(|(first, _)| (first, true));
        }
    }
}

/// The number above `low` and at most `high` that ends in the most zeros.
fn roundest(low: &UBig, high: &UBig) -> UBig {
    let zeros = (low ^ high).bit_len() - 1;
    high >> zeros << zeros
}

impl Theory for ConversionSolver {
    fn register(&mut self, _: &mut Context<'_>, _: Term, _: Atom) -> bool {
        false
    }

    fn register_term(&mut self, context: &mut Context<'_>, term: Term) {
        let mut terms = Converter(context.terms());
        let lemma = if let Some(word) = converted(terms.0, term, UNSIGNED) {
            let lineage = self.newest.filter(|it| term.index() >= it.0);
            let is_short = terms.width(word) <= SHORT || lineage.is_some_and(|it| it.1);
            let patience = if is_short { SHORT_HALVES } else { HALVES };
            // One that a lemma has brought is there to be reasoned about.
            let misses = if lineage.is_some() { STRUCTURE - 1 } else { 0 };
            self.all.push(Conversion { word, integer: term, misses, patience });
            terms.range(word)
        } else if let Some(integer) = converted(terms.0, term, WRAPPED) {
            terms.remainder(term, integer)
        } else {
            if let Some(literal) = terms.0.bits_of(term) {
                self.landmarks.extend((self.newest.is_none()).then(|| literal.number().clone()));
            } else if let Some(number) = terms.0.numeral(term).filter(|_| self.newest.is_none()) {
                self.landmarks.extend(UBig::try_from(number.abs().to_whole()));
            } else if terms.0.width_of(term).is_some() && terms.is_linear(term) {
                for &argument in terms.0.arguments(term) {
                    self.parents.entry(argument).or_default().push(term);
                }
            }
            return;
        };
        context.add_lemma(&[], &[lemma]);
    }

    fn assert(&mut self, _: &mut Context<'_>, _: Fact) -> Result<(), Conflict> {
        Ok(())
    }

    fn propagate(&mut self, context: &mut Context<'_>) -> Result<(), Conflict> {
        self.guesses.ask(context);
        Ok(())
    }

    fn explain(&mut self, _: Fact, _: Cause, _: &mut Vec<Fact>) {
        unreachable!("it implies nothing")
    }

    fn push(&mut self) {}

    fn pop(&mut self, _: usize) {
        self.guesses.note_backtrack();
    }

    fn check_model(&mut self, context: &mut Context<'_>, candidate: &Candidate<'_>) {
        context.work().spend(Phase::Combination, 4 * self.all.len());
        let values = self.valued(candidate);
        self.guesses.clear();
        if values.iter().all(|it| it.word == it.integer) {
            return;
        }
        let (mut terms, mut lemmas) = (Converter(context.terms()), Vec::new());
        self.newest = Some((terms.0.count(), false));
        for (a, b) in values.iter().tuple_windows() {
            if a.word.cmp(&b.word) != a.integer.cmp(&b.integer) {
                let [x, y] = [a, b].map(|it| self.all[it.place].word);
                lemmas.extend([terms.order(x, y), terms.order(y, x)]);
            }
        }
        for it in values.iter().filter(|it| it.word != it.integer) {
            self.refine(&mut terms, it, &mut lemmas);
        }
        // A new fact takes the search back to its root, where it can try the guesses before their bits.
        self.rounds += 1;
        let sides = [terms.number(-self.rounds), self.all[values[0].place].integer];
        lemmas.push(terms.0.make(Op::Le, &sides));
        lemmas.into_iter().for_each(|lemma| context.add_lemma(&[], &[lemma]));
    }
}
