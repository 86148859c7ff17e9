//! Random SMT terms over a signature so small that all its models can be listed, once each constant
//! and each application is confined to three values.

use global_search::smt::{
    ArrayValue, Function, Model, Op, Rational, Sort, SortKind, Term, Terms, Value,
};
use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use proptest::test_runner::TestRng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Things {
    Declared,
    Integers,
    Reals,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Extra {
    None,
    /// `f: Thing → Thing`.
    Function,
    /// `g: Bool → Thing`, and `p: Thing → Bool`.
    Booleans,
    /// Two of `(Array Bool Thing)`.
    Arrays,
    /// Two of `(Array Thing Bool)`, compared only when unconfined, as they may differ anywhere.
    Sets,
}

/// A generator of terms over one small signature.
#[derive(Clone)]
pub(crate) struct World {
    pub(crate) terms: Terms,
    pub(crate) random: TestRng,
    things: Things,
    extra: Extra,
    /// Comparisons are of two terms with offsets, as in difference logic.
    only_differences: bool,
    pub(crate) is_confined: bool,
    pub(crate) compares_arrays: bool,
    /// The three values, as terms and as values.
    domain: Vec<(Term, Value)>,
    constants: Vec<Term>,
    flag: Term,
    functions: [Function; 3],
    arrays: [Term; 2],
    /// The terms to confine.
    made: Vec<Term>,
}

impl World {
    pub(crate) fn new(mut random: TestRng, things: Things, extra: Extra) -> Self {
        let mut terms = Terms::default();
        let sort = match things {
            Things::Declared => terms.sort(SortKind::Declared("U".into(), Vec::new())),
            Things::Integers => Sort::INT,
            Things::Reals => Sort::REAL,
        };
        let domain = (0..3).map(|i| match things {
            Things::Declared => (terms.constant("u", sort), Value::Element(i as u32)),
            Things::Integers => (terms.integer(i - 1), Value::Number((i - 1).into())),
            Things::Reals => {
                let half = &Rational::from(i) / &2.into();
                (terms.real(half.clone()), Value::Number(half))
            }
        });
        let domain = domain.collect();
        let constants = (0..if extra == Extra::None { 4 } else { 2 })
            .map(|_| terms.constant("x", sort))
            .collect_vec();
        let signatures = [(sort, sort), (Sort::BOOL, sort), (sort, Sort::BOOL)];
        let functions = signatures.map(|(from, to)| terms.declare("f", &[from], to));
        let (index, element) =
            if extra == Extra::Sets { (sort, Sort::BOOL) } else { (Sort::BOOL, sort) };
        let array = terms.sort(SortKind::Array(index, element));
        let arrays = ["a", "b"].map(|name| terms.constant(name, array));
        let (flag, made) = (terms.constant("q", Sort::BOOL), constants.clone());
        let (only_differences, is_confined) = (random.random(), random.random_ratio(2, 3));
        Self {
            terms,
            random,
            things,
            extra,
            only_differences,
            is_confined,
            compares_arrays: true,
            domain,
            constants,
            flag,
            functions,
            arrays,
            made,
        }
    }

    fn apply(&mut self, op: Op, arguments: &[Term]) -> Term {
        self.terms.apply(op, arguments).unwrap()
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.random_range(0..items.len())]
    }

    /// A term that has one of the three values.
    fn thing(&mut self, depth: u32) -> Term {
        let term = match (self.random.random_range(0..if depth == 0 { 4 } else { 9 }), self.extra) {
            (0, _) => return self.domain[self.random.random_range(0..3)].0,
            (4, _) => {
                let parts = [self.formula(depth - 1), self.thing(depth - 1), self.thing(depth - 1)];
                return self.apply(Op::Ite, &parts);
            }
            (5.., Extra::Function) => (Op::Apply(self.functions[0]), vec![self.thing(depth - 1)]),
            (5.., Extra::Booleans) => (Op::Apply(self.functions[1]), vec![self.formula(depth - 1)]),
            (5.., Extra::Arrays) => {
                (Op::Select, vec![self.array(depth - 1), self.formula(depth - 1)])
            }
            _ => return self.constants[self.random.random_range(0..self.constants.len())],
        };
        let term = self.apply(term.0, &term.1);
        self.made.push(term);
        term
    }

    fn array(&mut self, depth: u32) -> Term {
        match self.random.random_range(0..if depth == 0 { 1 } else { 5 }) {
            0 | 1 => self.pick(&self.arrays.clone()),
            2 => {
                let parts = [self.formula(depth - 1), self.array(depth - 1), self.array(depth - 1)];
                self.apply(Op::Ite, &parts)
            }
            _ => {
                let mut parts =
                    [self.array(depth - 1), self.formula(depth - 1), self.thing(depth - 1)];
                if self.extra == Extra::Sets {
                    parts.swap(1, 2);
                }
                self.apply(Op::Store, &parts)
            }
        }
    }

    fn number(&mut self, depth: u32) -> Term {
        let (thing, k) =
            (self.thing(depth), self.terms.integer(self.random.random_range(-3..4_i64)));
        let divide =
            if self.things == Things::Integers { [Op::Div, Op::Mod] } else { [Op::Divide; 2] };
        match self.random.random_range(0..if self.only_differences { 2 } else { 9 }) {
            0 => thing,
            1 => self.apply(Op::Add, &[thing, k]),
            2 => self.apply(Op::Mul, &[k, thing]),
            3 if self.terms.numeral(k).is_some_and(|k| !k.is_zero()) || !self.is_confined => {
                let op = self.pick(&divide);
                self.apply(op, &[thing, k])
            }
            4 => {
                let (op, inner) = (self.pick(&[Op::Abs, Op::ToInt, Op::Sub]), self.number(depth));
                self.apply(op, &[inner])
            }
            _ => {
                let (op, scaled) =
                    (self.pick(&[Op::Add, Op::Sub]), self.apply(Op::Mul, &[thing, k]));
                let other = self.thing(depth);
                self.apply(op, &[other, scaled])
            }
        }
    }

    pub(crate) fn formula(&mut self, depth: u32) -> Term {
        let (below, arity) = (depth.saturating_sub(1), self.pick(&[2, 2, 2, 3]));
        let (op, parts): (Op, Vec<Term>) =
            match (self.random.random_range(0..if depth == 0 { 6 } else { 14 }), self.extra) {
                (0, _) => return self.flag,
                (3..=6, _) if self.things != Things::Declared => {
                    let op = self.pick(&[Op::Le, Op::Lt, Op::Ge, Op::Gt, Op::Eq, Op::Distinct]);
                    (op, (0..arity).map(|_| self.number(depth)).collect())
                }
                (7, _) => (Op::Not, vec![self.formula(below)]),
                (8 | 9, Extra::Booleans) => (Op::Apply(self.functions[2]), vec![self.thing(depth)]),
                (8, Extra::Sets) => (Op::Select, vec![self.array(depth), self.thing(below)]),
                (9, Extra::Sets | Extra::Arrays)
                    if self.compares_arrays
                        && (self.extra == Extra::Arrays || !self.is_confined) =>
                {
                    (
                        self.pick(&[Op::Eq, Op::Distinct]),
                        (0..arity).map(|_| self.array(depth)).collect(),
                    )
                }
                (8.., _) => {
                    let op = self.pick(&[
                        Op::And,
                        Op::Or,
                        Op::Or,
                        Op::Implies,
                        Op::Xor,
                        Op::Eq,
                        Op::Ite,
                    ]);
                    (
                        op,
                        (0..if op == Op::Ite { 3 } else { arity })
                            .map(|_| self.formula(below))
                            .collect(),
                    )
                }
                _ => (
                    self.pick(&[Op::Eq, Op::Distinct]),
                    (0..arity).map(|_| self.thing(depth)).collect(),
                ),
            };
        self.apply(op, &parts)
    }

    /// That the three values differ, and that each term made so far, and each element, is one of
    /// them.
    pub(crate) fn confinement(&mut self) -> Vec<Term> {
        let values = self.domain.iter().map(|value| value.0).collect_vec();
        let mut confined = self.made.clone();
        for (array, index) in iproduct!(self.arrays, [Term::TRUE, Term::FALSE])
            .filter(|_| self.extra == Extra::Arrays)
            .collect_vec()
        {
            confined.push(self.apply(Op::Select, &[array, index]));
        }
        let mut formulas = vec![self.apply(Op::Distinct, &values)];
        for term in confined.into_iter().unique() {
            let cases =
                values.iter().map(|&value| self.apply(Op::Eq, &[term, value])).collect_vec();
            formulas.push(self.apply(Op::Or, &cases));
        }
        formulas
    }

    pub(crate) fn models(&self) -> Vec<Model> {
        let things = self.domain.iter().map(|value| value.1.clone()).collect_vec();
        let truths = vec![Value::Bool(false), Value::Bool(true)];
        let function = |term| {
            if let Op::Apply(function) = self.terms.op(term) { Some(function) } else { None }
        };
        let tables = |from: &[Value], to: &[Value]| -> Vec<Value> {
            let rows = std::iter::repeat_n(to, from.len()).multi_cartesian_product();
            let as_array = |row: Vec<&Value>| {
                let mut array = ArrayValue::default();
                from.iter()
                    .zip(row)
                    .for_each(|(index, element)| array.store(index.clone(), element.clone()));
                Value::Array(array)
            };
            rows.map(as_array).collect()
        };
        // Each place that a model fills, with the values that it may have.
        let mut slots: Vec<(Function, Vec<Value>, Vec<Value>)> = Vec::new();
        let mut constant = |term, values: &[Value]| {
            slots.extend(function(term).map(|f| (f, vec![], values.to_vec())))
        };
        self.domain.iter().for_each(|(term, value)| constant(*term, std::slice::from_ref(value)));
        self.constants.iter().for_each(|&term| constant(term, &things));
        constant(self.flag, &truths);
        let table = |f: usize, from: &[Value], to: &[Value]| {
            from.iter().map(|at| (self.functions[f], vec![at.clone()], to.to_vec())).collect_vec()
        };
        match self.extra {
            Extra::None => {}
            Extra::Arrays => {
                self.arrays.iter().for_each(|&a| constant(a, &tables(&truths, &things)))
            }
            Extra::Sets => self.arrays.iter().for_each(|&a| constant(a, &tables(&things, &truths))),
            Extra::Function => slots.extend(table(0, &things, &things)),
            Extra::Booleans => {
                slots.extend([table(1, &truths, &things), table(2, &things, &truths)].concat())
            }
        }
        let fill = |row: Vec<&Value>| {
            let mut model = Model::default();
            slots
                .iter()
                .zip(row)
                .for_each(|((f, at, _), value)| model.set(*f, at.clone(), value.clone()));
            model
        };
        slots.iter().map(|slot| &slot.2).multi_cartesian_product().map(fill).collect()
    }
}

/// Worlds over `things`, with each kind of function and array.
pub(crate) fn worlds(things: Things) -> impl Strategy<Value = World> {
    let extras = vec![Extra::None, Extra::Function, Extra::Booleans, Extra::Arrays, Extra::Sets];
    proptest::sample::select(extras)
        .prop_perturb(move |extra, random| World::new(random, things, extra))
}

impl std::fmt::Debug for World {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} with {:?}", self.things, self.extra)
    }
}
