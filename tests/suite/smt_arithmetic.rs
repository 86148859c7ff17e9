//! Arithmetic problems whose answers are known by construction. The solver checks each model
//! itself.

use std::io::Cursor;
use std::time::Duration;

use global_search::input::Source;
use global_search::scheme::Limits;
use global_search::smt::script::{self, Host};
use global_search::smt::{Answer, Op, Options, Rational, Solver, Sort, Term};

/// `Σ coefficients[i] · xᵢ`, a comparison, and a number.
type Constraint<'a> = (&'a [i128], Op, i128);

struct Problem {
    solver: Solver,
    unknowns: Vec<Term>,
}

impl Problem {
    fn new(sorts: &[Sort]) -> Self {
        let mut solver = Solver::default();
        let unknowns = sorts.iter().map(|&sort| solver.terms_mut().constant("x", sort)).collect();
        Self { solver, unknowns }
    }

    fn apply(&mut self, op: Op, arguments: &[Term]) -> Term {
        self.solver.terms_mut().apply(op, arguments).unwrap()
    }

    fn number(&mut self, value: i128) -> Term {
        let size = Rational::from_decimal(&value.abs().to_string()).unwrap();
        self.solver.terms_mut().integer(if value < 0 { -&size } else { size })
    }

    fn term(&mut self, (coefficients, op, number): Constraint<'_>) -> Term {
        let mut summands = vec![self.number(0)];
        for (index, &coefficient) in coefficients.iter().enumerate() {
            let factors = [self.number(coefficient), self.unknowns[index]];
            summands.push(self.apply(Op::Mul, &factors));
        }
        let sides = [self.apply(Op::Add, &summands), self.number(number)];
        self.apply(op, &sides)
    }

    fn has_model(&mut self, formulas: &[Term]) -> bool {
        let answer = self.solver.check(formulas, &Limits::none().time(Duration::from_secs(20)));
        assert!(matches!(answer, Ok(Answer::Sat | Answer::Unsat)), "{answer:?}");
        answer == Ok(Answer::Sat)
    }
}

fn has_model(sorts: &[Sort], constraints: &[Constraint<'_>]) -> bool {
    let mut problem = Problem::new(sorts);
    let formulas: Vec<_> = constraints.iter().map(|&constraint| problem.term(constraint)).collect();
    problem.has_model(&formulas)
}

const INTEGERS: &[Sort] = &[Sort::INT; 4];
const REALS: &[Sort] = &[Sort::REAL; 4];
const HUGE: i128 = 10_i128.pow(30);

#[test]
fn a_cycle_of_length_zero_fails_only_if_an_edge_is_strict() {
    for (sorts, k) in [(INTEGERS, 3), (REALS, 3), (INTEGERS, HUGE), (REALS, HUGE)] {
        let cycle = |op| {
            [(&[1, -1, 0][..], op, k), (&[0, 1, -1], Op::Le, k), (&[-1, 0, 1], Op::Le, -2 * k)]
        };
        assert!(has_model(sorts, &cycle(Op::Le)));
        assert!(!has_model(sorts, &cycle(Op::Lt)));
    }
}

#[test]
fn only_reals_lie_strictly_between_neighbouring_integers() {
    for sum in [&[1, -1][..], &[3, 5], &[HUGE, HUGE + 1]] {
        let between = [(sum, Op::Gt, HUGE), (sum, Op::Lt, HUGE + 1)];
        assert!(has_model(REALS, &between));
        assert!(!has_model(INTEGERS, &between));
    }
}

#[test]
fn nearly_parallel_lines_meet() {
    let lines = [(&[HUGE, HUGE + 1][..], Op::Eq, 1), (&[HUGE - 1, HUGE], Op::Eq, 0)];
    assert!(has_model(REALS, &lines) && has_model(INTEGERS, &lines));
    assert!(!has_model(REALS, &[lines[0], lines[1], (&[1], Op::Lt, HUGE)]));
}

#[test]
fn no_integer_is_even_and_odd_through_several_equations() {
    let chain =
        |k| [(&[1, -2][..], Op::Eq, 0), (&[1, 0, -1], Op::Eq, 0), (&[0, 0, 1, -2], Op::Eq, k)];
    assert!(!has_model(INTEGERS, &chain(1)));
    assert!(has_model(INTEGERS, &chain(2)));
    assert!(!has_model(&[Sort::REAL, Sort::INT, Sort::REAL, Sort::INT], &chain(1)));
    assert!(has_model(&[Sort::INT, Sort::INT, Sort::INT, Sort::REAL], &chain(1)));
}

#[test]
fn an_endless_prism_can_miss_every_integer_point() {
    // In `u = x − z` and `v = y − z` this is a triangle inside the unit square.
    let prism =
        [(&[-3, 1, 2][..], Op::Le, -1), (&[1, -3, 2], Op::Le, -1), (&[2, 3, -5], Op::Le, 4)];
    assert!(has_model(REALS, &prism));
    assert!(!has_model(INTEGERS, &prism));
}

#[test]
fn a_real_that_equals_an_integer_sum_is_not_strictly_between_neighbours() {
    let sorts = [Sort::REAL, Sort::INT, Sort::INT];
    let is_whole = (&[1, -1, -5][..], Op::Eq, -1);
    assert!(!has_model(&sorts, &[is_whole, (&[1], Op::Gt, -1), (&[1], Op::Lt, 0)]));
    assert!(has_model(&sorts, &[is_whole, (&[1], Op::Gt, -1), (&[HUGE], Op::Lt, 1)]));
}

#[test]
fn a_gap_that_only_a_chain_of_reals_shows_is_found() {
    // With `r` and `s` real, `x < r < y ≤ s < x + k`.
    let sorts = [Sort::INT, Sort::REAL, Sort::INT, Sort::REAL];
    let chain = |k| {
        [
            (&[1, -1][..], Op::Lt, 0),
            (&[0, 1, -1], Op::Lt, 0),
            (&[0, 0, 1, -1], Op::Le, 0),
            (&[-1, 0, 0, 1], Op::Lt, k),
        ]
    };
    assert!(!has_model(&sorts, &chain(1)));
    assert!(has_model(&sorts, &chain(2)));
}

/// An equation makes the real whole, and the second unknown can always solve it. The last unknown
/// can grow until the bounds outside the strip hold.
#[test]
fn an_endless_strip_has_a_model_exactly_if_it_has_room_for_an_integer() {
    let mut scattered = (1_i128..).map(|n| n.pow(3) % 1009 % 9 - 4);
    let mut sorts = [Sort::INT; 6];
    sorts[0] = Sort::REAL;
    for _ in 0..100 {
        let mut row = |first: i128, last: i128| {
            let mut row = [(); 6].map(|()| scattered.next().unwrap());
            (row[0], row[5]) = (first, last);
            row
        };
        let (mut is_whole, mut strip, sides) = (row(1, 0), row(1, 0), [row(2, 1), row(-3, 2)]);
        (is_whole[1], strip[1]) = (1, 0);
        for width in [1, 2] {
            let constraints = [
                (&is_whole[..], Op::Eq, 8),
                (&strip, Op::Gt, 9),
                (&strip, Op::Lt, 9 + width),
                (&sides[0], Op::Gt, 2),
                (&sides[1], Op::Ge, 7),
            ];
            assert_eq!(has_model(&sorts, &constraints), width == 2, "{constraints:?}");
        }
    }
}

#[test]
fn an_equation_with_large_coprime_coefficients_has_a_solution() {
    let equation = (&[1_000_003, -999_983, 2 * 1_000_003][..], Op::Eq, 1);
    assert!(has_model(INTEGERS, &[equation, (&[1, 1], Op::Ge, HUGE)]));
}

#[test]
fn a_long_thin_strip_is_searched_across() {
    // The sums have determinant 3, and an integer point gives them the same residue modulo 3.
    let n = 3 * 10_i128.pow(12);
    let (first, second) = (&[n + 1, n + 2][..], &[n - 2, n - 1][..]);
    let strip = |k| [(first, Op::Ge, 0), (first, Op::Le, 1), (second, Op::Eq, k)];
    assert!(has_model(INTEGERS, &strip(1)));
    assert!(!has_model(INTEGERS, &strip(2)));
}

#[test]
fn tasks_on_one_machine_need_the_sum_of_their_lengths() {
    const LENGTHS: [i128; 5] = [3, 1, 4, 2, 5];
    // A coefficient of 2 on one start takes the problem to the simplex.
    for (sort, speed) in [(Sort::INT, 1), (Sort::REAL, 1), (Sort::INT, 2), (Sort::REAL, 2)] {
        let mut problem = Problem::new(&[sort; 5]);
        let start = |task: usize, sign: i128, mut sum: [i128; 5]| {
            sum[task] = sign * if task == 0 { speed } else { 1 };
            sum
        };
        for a in 0..5 {
            let mut formulas = vec![problem.term((&start(a, 1, [0; 5]), Op::Ge, 0))];
            for b in 0..a {
                let orders = [(a, b), (b, a)].map(|(early, late)| {
                    problem.term((
                        &start(late, 1, start(early, -1, [0; 5])),
                        Op::Ge,
                        LENGTHS[early],
                    ))
                });
                formulas.push(problem.apply(Op::Or, &orders));
            }
            formulas.into_iter().for_each(|formula| problem.solver.assert(formula).unwrap());
        }
        for (deadline, fits) in [(14, false), (15, true), (13, false)] {
            let ends = [0, 1, 2, 3, 4]
                .map(|a| problem.term((&start(a, 1, [0; 5]), Op::Le, deadline - LENGTHS[a])));
            assert_eq!(problem.has_model(&ends), fits);
        }
    }
}

/// Sixteen jobs of two tasks each, to be done by `deadline`, on any of eight machines.
fn flexible_shop(deadline: i64) -> String {
    let length = |task: i64| 2 + task * task % 3;
    let mut text = String::new();
    for a in 0..32 {
        text += &format!("(declare-const machine{a} Int)(declare-const start{a} Int)");
        text += &format!("(assert (<= 0 machine{a} 7))");
        text += &format!("(assert (<= 0 start{a} (- {deadline} {})))", length(a));
        let before = |x, y| format!("(<= (+ start{x} {}) start{y})", length(x));
        for b in 0..a {
            let orders = before(a, b) + &before(b, a);
            text += &format!("(assert (or (distinct machine{a} machine{b}) {orders}))");
        }
        if a % 2 == 1 {
            text += &format!("(assert {})", before(a - 1, a));
        }
    }
    text + "(check-sat)"
}

#[test]
fn all_shortest_paths_save_conflicts_on_a_dense_problem() {
    struct Conflicts(u64);
    impl Host for Conflicts {
        fn reply(&mut self, text: &str) -> std::io::Result<()> {
            assert!(["sat", "unknown"].contains(&text), "{text}");
            Ok(())
        }
        fn limits(&mut self) -> Limits {
            Limits::none().conflicts(20_000)
        }
        fn checked(&mut self, solver: &Solver) {
            self.0 = solver.stats().conflicts;
        }
    }
    let [with, without] = [true, false].map(|all_paths| {
        let (mut options, mut host) = (Options::default(), Conflicts(0));
        options.all_paths = all_paths;
        let source = Source::new("in", Cursor::new(flexible_shop(11))).unwrap();
        script::run(source, options, &mut host).unwrap();
        host.0
    });
    assert!(5 * with < without, "{with} and {without}");
}
