//! The limits of a check hold in each of its phases, and leave the solver sound.
//!
//! Each case is a script that keeps one phase busy. It is run once to count that phase's work, and
//! then cancelled at seeded points within it. No clock is read: lateness is counted work.

use std::cell::Cell;
use std::io;
use std::rc::Rc;

use itertools::Itertools;

use crate::input::Source;
use crate::scheme::{Cancel, Limits, Random};
use crate::smt::script::{self, Host};
use crate::smt::term::{OBSERVER, Phase};
use crate::smt::{Combination, Options, Passes, Solver};

/// The most work that a check of these scripts may count after it is cancelled: a period between
/// two readings of the switch, the grace, and a step of each loop that is left. A pass counts a survey
/// of the problem as one step.
const LATENESS: u64 = 250;
const POINTS: usize = 12;

/// Runs the first check under `limits`, and any later one under none.
struct FirstLimited {
    limits: Option<Limits>,
    replies: Vec<String>,
    /// The solver's count after each check.
    work: Vec<u64>,
    is_checking: Rc<Cell<bool>>,
}

impl Host for FirstLimited {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        self.replies.push(text.into());
        Ok(())
    }

    fn limits(&mut self) -> Limits {
        self.is_checking.set(self.limits.is_some());
        self.limits.take().unwrap_or_default()
    }

    fn checked(&mut self, solver: &Solver) {
        self.is_checking.set(false);
        self.work.push(solver.stats().work);
    }
}

struct Case {
    phase: Phase,
    assertions: String,
    answer: &'static str,
    options: Options,
}

/// What the first check of a run counted.
#[derive(Clone, Copy, Default)]
struct Counted {
    in_phase: u64,
    /// In all phases, after the count at which it was cancelled, but for the largest step or walk.
    late: Option<u64>,
}

impl Case {
    /// Checks twice. The first is cancelled when the phase has counted more than `cancel_after`.
    fn run(&self, limits: Limits, cancel_after: u64) -> (FirstLimited, Counted) {
        let (cancel, phase) = (Cancel::new(), self.phase);
        let (counted, is_checking) = <(Rc<Cell<Counted>>, Rc<Cell<bool>>)>::default();
        let mut host = FirstLimited {
            limits: Some(limits.cancel(&cancel)),
            replies: Vec::new(),
            work: Vec::new(),
            is_checking: is_checking.clone(),
        };
        let (shared, mut cancelled_at, mut walk, mut largest) = (counted.clone(), None, 0, 0);
        OBSERVER.set(Some(Box::new(move |counting, units, before| {
            if !is_checking.get() {
                return;
            }
            let (mut counted, after) = (shared.get(), before + units as u64);
            counted.in_phase += if counting == phase { units as u64 } else { 0 };
            if counted.in_phase > cancel_after {
                cancel.cancel();
                let start = *cancelled_at.get_or_insert(after);
                walk = if counting == Phase::Walk { walk + units } else { 0 };
                largest = largest.max(after.saturating_sub(start).min(units.max(walk) as u64));
                counted.late = counted.late.max(Some(after.saturating_sub(start + largest)));
            }
            shared.set(counted);
        })));
        let text = format!("{}(check-sat)(check-sat)", self.assertions);
        let source = Source::new("case", io::Cursor::new(text)).unwrap();
        script::run(source, self.options, &mut host).unwrap();
        OBSERVER.set(None);
        (host, counted.get())
    }
}

fn each(count: usize, part: impl FnMut(usize) -> String) -> String {
    (0..count).map(part).join(" ")
}

fn constants(count: usize, sort: &str) -> String {
    each(count, |i| format!("(declare-const x{i} {sort})"))
}

/// Bounds on dense sums, which hold at a point with whole coordinates, far from 0.
fn dense_sums(count: usize, sort: &str, slack: usize) -> String {
    let mut random = Random::new(1);
    let point = (0..count).map(|_| 20 + random.below(900)).collect_vec();
    let row = |_| {
        let factors = (0..count).map(|_| 1 + random.below(30)).collect_vec();
        let sum = each(count, |i| format!("(* {} x{i})", factors[i]));
        let value: usize = factors.iter().zip(&point).map(|(k, x)| k * x).sum();
        format!("(assert (<= {value} (+ {sum}) {}))", value + slack)
    };
    constants(count, sort) + &each(count * 2 / 3, row)
}

fn cases() -> Vec<Case> {
    let case = |phase, answer, assertions: String| Case {
        phase,
        assertions,
        answer,
        options: Options::default(),
    };
    let without_passes = |mut case: Case| {
        case.options.passes = Passes::NONE;
        case
    };
    let all = |count| each(count, |i| format!("x{i}"));
    let things =
        |count| format!("(declare-sort U 0)(declare-fun f (U) U){}", constants(count, "U"));
    let applied = |count, to: &str| format!("{}{to}{}", "(f ".repeat(count), ")".repeat(count));
    let product = |op: &str| {
        constants(2, "(_ BitVec 24)")
            + &format!("(assert (= ({op} x0 x1) #x000003))(assert (bvugt x1 #x000010))")
    };
    let stores = (0..14).fold("a".to_owned(), |array, i| format!("(store {array} x{i} {i})"));
    let mut ackermann = case(
        Phase::Building,
        "sat",
        format!("(declare-fun g (Int) Int){}", constants(24, "Int"))
            + &each(24, |i| format!("(assert (> (g x{i}) x{i}))")),
    );
    ackermann.options.combination = Combination::Ack;
    vec![
        case(Phase::Lowering, "sat", things(40) + &format!("(assert (distinct {}))", all(40))),
        case(
            Phase::Lowering,
            "unsat",
            constants(30, "(_ BitVec 8)") + &format!("(assert (distinct {} x7))", all(30)),
        ),
        case(
            Phase::Passes,
            "unsat",
            constants(9, "Int")
                + &format!("(assert (distinct {}))", all(4))
                + &each(9, |i| format!("(assert (or (= x{i} 0) (= x{i} 1) (= x{i} 2)))")),
        ),
        ackermann,
        case(Phase::Clauses, "sat", things(30) + &format!("(assert (distinct {}))", all(30))),
        case(Phase::Blasting, "sat", product("bvmul")),
        case(Phase::Blasting, "sat", product("bvudiv")),
        case(Phase::Simplex, "sat", dense_sums(14, "Real", 1)),
        case(Phase::Integers, "sat", dense_sums(15, "Int", 0)),
        without_passes(case(
            Phase::Nonlinear,
            "sat",
            constants(12, "Int")
                + &each(10, |i| format!("(assert (= (* x{i} x{}) (+ x{} 2)))", i + 1, i + 2))
                + &each(12, |i| format!("(assert (> x{i} 0))")),
        )),
        without_passes(case(
            Phase::Difference,
            "sat",
            constants(40, "Int")
                + &each(39, |i| format!("(assert (< x{i} x{}))", i + 1))
                + &each(37, |i| format!("(assert (< (+ x{i} 5) x{}))", i + 3)),
        )),
        without_passes(case(
            Phase::Congruence,
            "unsat",
            things(1)
                + &each(2, |i| format!("(assert (= x0 {}))", applied(500 + i, "x0")))
                + "(assert (distinct x0 (f x0)))",
        )),
        case(
            Phase::Arrays,
            "sat",
            constants(14, "Int")
                + "(declare-const a (Array Int Int))(declare-const b (Array Int Int))"
                + &format!("(assert (distinct {}))(assert (distinct b {stores}))", all(14))
                + &each(14, |i| format!("(assert (> (select a (+ x{i} 1)) 0))")),
        ),
        case(
            Phase::Matching,
            "unsat",
            things(9)
                + "(declare-fun r (U U) Bool)(assert (not (r x0 x8)))"
                + &each(8, |i| format!("(assert (r x{i} x{}))", i + 1))
                + "(assert (forall ((a U) (b U) (c U)) (=> (and (r a b) (r b c)) (r a c))))",
        ),
        case(
            Phase::ModelInstances,
            "sat",
            "(declare-fun g (Int) Int)(assert (forall ((n Int)) (>= (g n) 0)))".to_owned()
                + &each(120, |i| format!("(assert (= (g {i}) {i}))")),
        ),
        case(
            Phase::Definitions,
            "sat",
            "(define-fun-rec s ((n Int)) Int (ite (<= n 0) 0 (+ 2 (s (- n 1)))))".to_owned()
                + "(declare-const x Int)(assert (= (s x) 30))",
        ),
        case(
            Phase::Definitions,
            "unsat",
            "(declare-const a0 (Array Int Int))(define-sort A () (Array Int Int))".to_owned()
                + &each(30, |i| {
                    let (next, shifted) =
                        (i + 1, format!("(lambda ((i Int)) (select a{i} (+ i 1)))"));
                    format!("(declare-const a{next} A)(assert (= a{next} {shifted}))")
                })
                + "(assert (distinct (select a30 0) (select a0 30)))",
        ),
        case(
            Phase::Evaluation,
            "sat",
            "(assert (or (forall ((a (_ BitVec 5)) (b (_ BitVec 4))) \
             (bvule (bvand a (concat #b0 b)) a)) false))"
                .into(),
        ),
        Case {
            options: Options { simplification_gap: Some(0), ..Options::default() },
            ..case(Phase::Blasting, "sat", product("bvmul"))
        },
        case(
            Phase::Blasting,
            "sat",
            constants(2, "(_ FloatingPoint 4 8)")
                + "(assert (= (fp.sqrt RNE (fp.div RTZ x0 x1)) (fp #b0 #x8 #b0110101)))",
        ),
    ]
}

#[test]
fn a_check_that_is_cancelled_in_any_phase_ends_soon_and_the_next_is_right() {
    let mut random = Random::new(15);
    for case in cases() {
        let name = format!("{:?} in {:.60}", case.phase, case.assertions);
        let (whole, counted) = case.run(Limits::none(), u64::MAX);
        assert_eq!(whole.replies, [case.answer; 2], "{name}");
        assert!(counted.in_phase > 2 * LATENESS, "{name}: only {} units", counted.in_phase);
        for _ in 0..POINTS {
            let point = random.below(counted.in_phase as usize / 2) as u64;
            let (host, Counted { late, .. }) = case.run(Limits::none(), point);
            let late = late.unwrap_or_else(|| panic!("{name}: the phase was not reached"));
            assert!(late <= LATENESS, "{name}: {late} units after a cancel at {point}");
            assert_eq!(host.replies, ["unknown", case.answer], "{name}, cancelled at {point}");
        }
    }
}

#[test]
fn a_work_limit_stops_a_check_anywhere_and_the_next_is_right() {
    let mut random = Random::new(16);
    for case in cases() {
        let name = format!("{:?} in {:.60}", case.phase, case.assertions);
        let whole = case.run(Limits::none(), u64::MAX).0.work[0];
        let enough = case.run(Limits::none().work(whole), u64::MAX).0;
        assert_eq!((&enough.replies[0][..], enough.work[0]), (case.answer, whole), "{name}");
        for _ in 0..POINTS {
            let limit = random.below(whole as usize / 2) as u64;
            let host = case.run(Limits::none().work(limit), u64::MAX).0;
            assert_eq!(host.replies, ["unknown", case.answer], "{name}, stopped at {limit}");
            assert!(limit < host.work[0] && host.work[0] < whole, "{name}, stopped at {limit}");
        }
    }
}

#[test]
fn a_check_on_threads_that_is_stopped_anywhere_leaves_the_next_right() {
    let mut random = Random::new(17);
    for mut case in cases() {
        let whole = case.run(Limits::none(), u64::MAX).0.work[0];
        case.options.threads = 2;
        for _ in 0..POINTS / 4 {
            let limit = random.below(whole as usize) as u64;
            let replies = case.run(Limits::none().work(limit), u64::MAX).0.replies;
            assert!(["unknown", case.answer].contains(&&*replies[0]), "{:?}", case.phase);
            assert_eq!(replies[1], case.answer, "{:?}, stopped at {limit}", case.phase);
        }
    }
}
