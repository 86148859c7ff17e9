//! Problems that are symmetric by construction: one random formula under every permutation.

use global_search::smt::{Function, Op, Sort, SortKind, Term, Terms};
use itertools::Itertools;
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub(crate) fn random(seed: u64) -> TestRng {
    TestRng::from_seed(
        RngAlgorithm::XorShift,
        &(u128::from(seed) + 1).wrapping_mul(MIX).to_le_bytes(),
    )
}

/// Spreads small seeds over the generator's state.
const MIX: u128 = 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835;

pub(crate) fn pick<T: Copy>(random: &mut TestRng, items: &[T]) -> T {
    items[random.random_range(0..items.len())]
}

/// The constants of a problem, in sets that it treats alike.
#[derive(Clone, Default)]
pub(crate) struct Cast {
    /// Of the declared sort: the possible values of terms, and some others.
    pub(crate) values: Vec<Term>,
    pub(crate) others: Vec<Term>,
    pub(crate) flags: Vec<Term>,
    pub(crate) numbers: Vec<Term>,
}

pub(crate) struct Stage {
    pub(crate) terms: Terms,
    pub(crate) cast: Cast,
    /// Over the declared sort. The last is a predicate.
    pub(crate) functions: Vec<Function>,
}

impl Stage {
    /// With this many constants of each kind, and a function of each of these arities.
    pub(crate) fn new(counts: [usize; 4], arities: &[usize], numeric: Sort) -> Self {
        let mut terms = Terms::default();
        let thing = terms.sort(SortKind::Declared("Thing".into(), vec![]));
        let sorts = [thing, thing, Sort::BOOL, numeric];
        let [values, others, flags, numbers] = [0, 1, 2, 3]
            .map(|kind| (0..counts[kind]).map(|_| terms.constant("c", sorts[kind])).collect());
        let mut functions = Vec::new();
        functions.extend(arities.iter().map(|&n| terms.declare("f", &vec![thing; n], thing)));
        functions.push(terms.declare("p", &[thing], Sort::BOOL));
        Self { terms, cast: Cast { values, others, flags, numbers }, functions }
    }

    pub(crate) fn make(&mut self, op: Op, arguments: &[Term]) -> Term {
        self.terms.apply(op, arguments).unwrap()
    }

    /// `op` over `parts`, two at a time, in a random order and grouping.
    fn nest(&mut self, random: &mut TestRng, op: Op, mut parts: Vec<Term>) -> Term {
        while parts.len() > 1 {
            let two = [0, 1].map(|_| parts.swap_remove(random.random_range(0..parts.len())));
            parts.push(self.make(op, &two));
        }
        parts[0]
    }

    fn thing(&mut self, random: &mut TestRng, cast: &Cast, depth: usize) -> Term {
        if depth == 0 || self.functions.len() == 1 || random.random() {
            return pick(random, &[&cast.values[..], &cast.others].concat());
        }
        let function = pick(random, &self.functions[..self.functions.len() - 1]);
        let arity = self.terms.signature(function).parameters.len();
        let arguments = (0..arity).map(|_| self.thing(random, cast, depth - 1)).collect_vec();
        self.make(Op::Apply(function), &arguments)
    }

    pub(crate) fn literal(&mut self, random: &mut TestRng, cast: &Cast) -> Term {
        let atom = match random.random_range(0..6) {
            0 if !cast.flags.is_empty() => pick(random, &cast.flags),
            1 | 2 if !cast.numbers.is_empty() => {
                let [x, y] = [0, 1].map(|_| pick(random, &cast.numbers));
                let k = self.terms.integer(random.random_range(-1..=1_i64));
                let sum = self.make(pick(random, &[Op::Add, Op::Sub, Op::Sub]), &[x, y]);
                self.make(pick(random, &[Op::Le, Op::Lt, Op::Ge, Op::Eq]), &[sum, k])
            }
            _ if cast.values.is_empty() => return self.literal(random, cast),
            3 => {
                let thing = self.thing(random, cast, 1);
                self.make(Op::Apply(*self.functions.last().unwrap()), &[thing])
            }
            _ => {
                let sides = [2, 1].map(|depth| self.thing(random, cast, depth));
                self.make(Op::Eq, &sides)
            }
        };
        if random.random() { atom } else { self.make(Op::Not, &[atom]) }
    }

    /// `op` over what `template` makes of each permutation of the cast.
    fn orbit(
        &mut self,
        random: &mut TestRng,
        op: Op,
        template: impl Fn(&mut Self, &mut TestRng, &Cast) -> Term,
    ) -> Term {
        let Cast { values, others, flags, numbers } = self.cast.clone();
        let orders = [values, others, flags, numbers]
            .map(|set| set.iter().copied().permutations(set.len()).collect_vec());
        let seed = random.random();
        let images = orders.into_iter().multi_cartesian_product().map(|sets| {
            let [values, others, flags, numbers] = sets.try_into().unwrap();
            template(self, &mut self::random(seed), &Cast { values, others, flags, numbers })
        });
        let images = images.unique().collect();
        self.nest(random, op, images)
    }

    /// The other constants, and each function at all values.
    fn cells(&mut self, cast: &Cast) -> Vec<Term> {
        let mut cells = cast.others.clone();
        for function in self.functions.clone().into_iter().dropping_back(1) {
            let arity = self.terms.signature(function).parameters.len();
            let tuples = vec![cast.values.clone(); arity].into_iter().multi_cartesian_product();
            cells.extend(tuples.map(|tuple| self.make(Op::Apply(function), &tuple)));
        }
        cells
    }

    /// That each cell has one of the values.
    pub(crate) fn domain(&mut self, random: &mut TestRng) -> Vec<Term> {
        let cast = self.cast.clone();
        let cells = self.cells(&cast);
        let is_a_value = |cell| {
            let cases = cast.values.iter().map(|&value| self.make(Op::Eq, &[cell, value]));
            let cases = cases.collect();
            self.nest(random, Op::Or, cases)
        };
        cells.into_iter().map(is_a_value).collect()
    }

    /// A few symmetric formulas. A disjunction has models with no symmetry of their own, which a
    /// pass that breaks too much would lose.
    pub(crate) fn formulas(&mut self, random: &mut TestRng) -> Vec<Term> {
        let mut formulas = Vec::new();
        for _ in 0..random.random_range(1..4) {
            let (outer, inner) = pick(random, &[(Op::And, Op::Or), (Op::Or, Op::And)]);
            formulas.push(self.orbit(random, outer, |stage, random, cast| {
                let count = random.random_range(2..5);
                let literals = (0..count).map(|_| stage.literal(random, cast)).collect_vec();
                stage.make(inner, &literals)
            }));
        }
        formulas
    }

    /// That the cells are, up to a permutation, those of one random table.
    pub(crate) fn table(&mut self, random: &mut TestRng) -> Term {
        self.orbit(random, Op::Or, |stage, random, cast| {
            // Tables that use few values are those on which precedence bites.
            let values = &cast.values[..random.random_range(1..=cast.values.len())];
            let cells = stage.cells(cast).into_iter();
            let entries = cells.map(|cell| stage.make(Op::Eq, &[cell, pick(random, values)]));
            let entries = entries.collect_vec();
            stage.make(Op::And, &entries)
        })
    }
}
