//! The analysis against the tables of random formulas and random recursive definitions.

use std::collections::{BTreeMap, HashMap};

use global_search::lattice::{BoundedLattice, PartialOrder, Polarity};
use itertools::{Itertools, iproduct};
use quickcheck::Gen;

use super::language::Operator::{self, *};
use super::language::{Expr, Point, Program, VARIABLES, below};

const CONNECTIVES: [Operator; 11] =
    [Not, And, And, Or, Or, Implies, Iff, Xor, If, ForAll(0), Exists(1)];

/// Deeper than a recursion that counts down can go.
const FUEL: usize = 4;

/// The values of a function, at the points where it has one.
fn table(program: &Program, function: usize) -> BTreeMap<Point, u8> {
    let points = iproduct!(0..=program.top, 0..=program.top, 0..=program.top).map(Point::from);
    let value = |point| program.evaluate(&program.bodies[function], point, FUEL);
    points.filter_map(|point| Some((point, value(point)?))).collect()
}

/// The least polarity that is true of `table` in `variable`.
fn exact(table: &BTreeMap<Point, u8>, variable: usize) -> Polarity {
    let differ_only_there =
        |a: &Point, b: &Point| (0..VARIABLES).all(|v| v == variable || a[v] == b[v]);
    let moves = iproduct!(table, table).filter(|((a, at_a), (b, at_b))| {
        a[variable] < b[variable] && differ_only_there(a, b) && at_a != at_b
    });
    Polarity::join_all(moves.map(|((_, before), (_, after))| Polarity::of(before < after)))
}

/// Checks the analysis on many programs, and that it was often exact with each of its answers:
/// `Mixed` everywhere would be sound too.
fn assert_sound(mut generate: impl FnMut(&mut Gen) -> Program) {
    let mut g = Gen::from_size_and_seed(100, 0);
    let mut exact_answers = HashMap::<Polarity, usize>::new();
    for _ in 0..3000 {
        let program = generate(&mut g);
        let (terms, functions) = program.translate().unwrap();
        for (index, &function) in functions.iter().enumerate() {
            let table = table(&program, index);
            for (variable, found) in terms.signature(function).unwrap().into_iter().enumerate() {
                let truth = exact(&table, variable);
                assert!(truth.leq(&found), "{found:?} in {variable} of {index} in {program:?}");
                *exact_answers.entry(found).or_default() += usize::from(truth == found);
            }
        }
    }
    assert!(Polarity::ALL.iter().all(|answer| exact_answers[answer] > 100), "{exact_answers:?}");
}

#[test]
fn the_analysis_is_sound_on_quantified_boolean_formulas() {
    assert_sound(|g| Program { top: 1, bodies: vec![Expr::random(g, 3, &CONNECTIVES)] });
}

/// Each body is `if x0 then step else base`, and each call in `step` passes `x0 - 1` for `x0`.
#[test]
fn the_analysis_is_sound_on_terminating_mutual_recursions() {
    fn count_down(Expr(operator, parts): &mut Expr) {
        parts.iter_mut().for_each(count_down);
        if let Call(_) = operator {
            parts[0] = Expr(Predecessor, vec![Expr::leaf(Variable(0))]);
        }
    }
    let in_steps =
        [Not, And, Or, Implies, If, Monus, EqualOr, Exists(1), Call(0), Call(1), Call(1)];
    assert_sound(|g| {
        let body = |_| {
            let mut step = Expr::random(g, 2, &in_steps);
            count_down(&mut step);
            Expr(If, vec![Expr::leaf(Variable(0)), step, Expr::random(g, 1, &CONNECTIVES)])
        };
        let program = Program { top: 2, bodies: (0..2).map(body).collect() };
        assert!((0..2).all(|function| table(&program, function).len() == 27));
        program
    });
}

#[test]
fn the_analysis_is_sound_wherever_a_partial_function_has_a_value() {
    let operators = [Not, And, Or, Xor, If, If, Predecessor, Monus, ForAll(2), Call(0), Call(1)];
    assert_sound(|g| Program {
        top: 2,
        bodies: (0..2).map(|_| Expr::random(g, 2, &operators)).collect(),
    });
}

#[test]
fn a_cnf_has_the_join_of_the_signs_of_its_literals() {
    let mut g = Gen::from_size_and_seed(100, 0);
    let mut literal = || (below(&mut g, VARIABLES), below(&mut g, 2) == 1);
    let write = |&(variable, positive): &(usize, bool)| {
        let atom = Expr::leaf(Variable(variable));
        if positive { atom } else { Expr(Not, vec![atom]) }
    };
    for _ in 0..200 {
        let literals = [(); 4].map(|()| literal());
        let clauses = literals.chunks(2).map(|clause| Expr(Or, clause.iter().map(write).collect()));
        let program = Program { top: 1, bodies: vec![Expr(And, clauses.collect())] };
        let (terms, functions) = program.translate().unwrap();
        let signs = |v| literals.iter().filter(move |l| l.0 == v).map(|l| Polarity::of(l.1));
        let expected = (0..VARIABLES).map(|v| Polarity::join_all(signs(v))).collect_vec();
        assert_eq!(terms.signature(functions[0]), Ok(expected));
    }
}
