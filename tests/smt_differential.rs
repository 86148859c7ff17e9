//! Random incremental problems in each family of logics, under every option, against brute force.
//!
//! Each constant and each application is confined to three values, so all the models can be listed.
//! With that left out, the problem is only weaker: a listed model must still make it satisfiable, and
//! the options must still agree.

mod common;

use common::config;
use global_search::scheme::Limits;
use global_search::smt::{
    Answer, ArrayValue, Combination, Function, Model, Op, Options, Rational, Solver, Sort,
    SortKind, Term, Terms, Value,
};
use itertools::{Itertools, iproduct};
use proptest::prelude::*;
use proptest::test_runner::TestRng;

const COMBINATIONS: [Combination; 5] = [
    Combination::Model,
    Combination::Dtc,
    Combination::Ack,
    Combination::Decide,
    Combination::Partial,
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Things {
    Declared,
    Integers,
    Reals,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Extra {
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
struct World {
    terms: Terms,
    random: TestRng,
    things: Things,
    extra: Extra,
    /// Comparisons are of two terms with offsets, as in difference logic.
    only_differences: bool,
    is_confined: bool,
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
    fn new(mut random: TestRng, things: Things, extra: Extra) -> Self {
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

    fn formula(&mut self, depth: u32) -> Term {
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
                    if self.extra == Extra::Arrays || !self.is_confined =>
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

    /// That the three values differ, and that each term made so far, and each element, is one of them.
    fn confinement(&mut self) -> Vec<Term> {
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

    fn models(&self) -> Vec<Model> {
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

#[derive(Clone, Copy, Debug)]
enum Command {
    Assert { formula: usize, is_tracked: bool },
    Push,
    Pop,
    Check { assumption: Option<usize> },
}

/// Runs the commands, and returns whether each check was satisfiable. `has_model` is the oracle.
fn run(
    world: &World,
    options: Options,
    base: &[Term],
    formulas: &[Term],
    commands: &[Command],
    has_model: impl Fn(&[usize]) -> bool,
) -> Vec<bool> {
    let mut solver = Solver::new(options);
    *solver.terms_mut() = world.terms.clone();
    base.iter().for_each(|&formula| solver.assert(formula).unwrap());
    let (mut scopes, mut answers) = (vec![Vec::new()], Vec::new());
    for &command in commands {
        match command {
            Command::Assert { formula, is_tracked } => {
                let assert = if is_tracked { Solver::assert_tracked } else { Solver::assert };
                assert(&mut solver, formulas[formula]).unwrap();
                scopes.last_mut().unwrap().push((formula, is_tracked));
            }
            Command::Push => {
                solver.push();
                scopes.push(Vec::new());
            }
            Command::Pop => assert_eq!(solver.pop(), scopes.len() > 1 && scopes.pop().is_some()),
            Command::Check { assumption } => {
                let assumed = assumption.map(|formula| formulas[formula]);
                let answer =
                    solver.check(assumed.as_slice(), &Limits::none().splits(100_000)).unwrap();
                assert!(matches!(answer, Answer::Sat | Answer::Unsat), "{options:?}: {answer:?}");
                let is_sat = answer == Answer::Sat;
                let counts = |evidence: Option<&[Term]>, formula: usize| {
                    evidence.is_none_or(|blamed| blamed.contains(&formulas[formula]))
                };
                let asserted = scopes
                    .iter()
                    .flatten()
                    .filter(|&&(f, is_tracked)| !is_tracked || counts(solver.unsat_core(), f));
                let needed = asserted
                    .map(|entry| entry.0)
                    .chain(assumption.filter(|&f| counts(solver.failed_assumptions(), f)));
                if world.is_confined || !is_sat {
                    assert_eq!(is_sat, has_model(&needed.collect_vec()), "{options:?}");
                }
                answers.push(is_sat);
            }
        }
    }
    answers
}

fn differential(things: Things) {
    let extras = [Extra::None, Extra::Function, Extra::Booleans, Extra::Arrays, Extra::Sets];
    let outcomes = std::cell::RefCell::new(Vec::new());
    proptest!(config(100), |(extra in proptest::sample::select(extras.to_vec()), random in Just(()).prop_perturb(|(), random| random))| {
        let mut world = World::new(random, things, extra);
        let mut formulas = Vec::new();
        let mut commands = Vec::new();
        for _ in 0..14 {
            let (choice, depth) = (world.random.random_range(0..10), world.random.random_range(0..4));
            let formula = formulas.len();
            formulas.push(world.formula(depth));
            commands.push(match choice {
                0 => Command::Push,
                1 => Command::Pop,
                2..=4 => Command::Check { assumption: (choice == 4).then_some(formula) },
                _ => Command::Assert { formula, is_tracked: choice == 9 },
            });
        }
        commands.push(Command::Check { assumption: None });
        let base = if world.is_confined { world.confinement() } else { Vec::new() };
        let truths = |model: Model| model.evaluate_all(&world.terms, &formulas).iter().map(Value::is_true).collect_vec();
        let rows = world.models().into_iter().map(truths).unique().collect_vec();
        let has_model = |needed: &[usize]| rows.iter().any(|row| needed.iter().all(|&formula| row[formula]));

        let runs = iproduct!(COMBINATIONS, [false, true]).enumerate().map(|(seed, (combination, relevancy))| {
            let mut options = Options::default();
            (options.seed, options.combination, options.relevancy) = (seed as u64, combination, relevancy);
            run(&world, options, &base, &formulas, &commands, has_model)
        });
        let runs = runs.collect_vec();
        prop_assert!(runs.iter().all_equal(), "{:?}", runs);
        outcomes.borrow_mut().extend(runs[0].clone());
    });
    let counts = outcomes.into_inner().into_iter().counts();
    assert!(counts[&true] > 50 && counts[&false] > 50, "{counts:?}");
}

#[test]
fn problems_over_a_declared_sort_agree_with_brute_force() {
    differential(Things::Declared);
}

#[test]
fn problems_over_the_integers_agree_with_brute_force() {
    differential(Things::Integers);
}

#[test]
fn problems_over_the_reals_agree_with_brute_force() {
    differential(Things::Reals);
}
