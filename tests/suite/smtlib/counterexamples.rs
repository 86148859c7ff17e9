//! Quantified formulas that models decide: alternation in linear arithmetic, words and arrays that
//! can be solved for, and functions that axioms define.

use std::io;

use global_search::scheme::Limits;
use global_search::smt::check::check;
use global_search::smt::script::{self, Check, Host};
use global_search::smt::{Answer, OptionSet, Options, Proofs};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::{TestRng, TestRunner};

use super::{outline, replies, source};
use crate::common::config;

const SYMBOLS: &str = "(set-logic ALL) (define-sort Word () (_ BitVec 32))
    (define-sort Row () (Array Int Int)) (declare-const n Int) (declare-const m Int)
    (declare-const r Real) (declare-const a Word) (declare-const b Word) (declare-const p Row)
    (declare-const q Row) (declare-const heap (Array Int Row))
    (declare-sort U 0) (declare-const u U) (declare-const v U)
    (declare-fun f (Int) Int) (declare-fun g (Int) Int) (declare-fun P (Int) Bool)";

/// Checks the proof of each `unsat`, if proofs are on.
struct Judge<'a> {
    text: &'a str,
    options: Options,
    answer: &'static str,
}

impl Host for Judge<'_> {
    fn reply(&mut self, text: &str) -> io::Result<()> {
        assert!(!text.starts_with("(error"), "{text}\n{}", self.text);
        Ok(())
    }

    fn limits(&mut self) -> Limits {
        Limits::none().work(1_000_000)
    }

    fn answered(&mut self, it: &Check<'_>) {
        self.answer = match it.answer() {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            _ => "unknown",
        };
        if it.answer() == Answer::Unsat && self.options.proofs == Proofs::Whole {
            let proof = it.solver().proof().unwrap().to_string();
            check(source(self.text), source(proof))
                .unwrap_or_else(|it| panic!("{it}\n{}", self.text));
        }
    }
}

fn with(options: Options, formula: &str) -> &'static str {
    let text = format!("{SYMBOLS} (assert {formula}) (check-sat)");
    let mut judge = Judge { text: &text, options, answer: "none" };
    script::run(source(&text), options, &mut judge).unwrap();
    judge.answer
}

fn proved(formula: &str) -> &'static str {
    let mut options = Options::default();
    options.proofs = Proofs::Whole;
    with(options, formula)
}

/// Each line of `cases` is an answer and a formula.
fn expect(answer: impl Fn(&str) -> &'static str, cases: &str) {
    for (expected, formula) in cases.lines().filter_map(|it| it.trim().split_once(' ')) {
        assert_eq!(answer(formula), expected, "{formula}");
    }
}

#[test]
fn linear_arithmetic_is_decided_at_any_alternation() {
    expect(proved, "
    sat (forall ((k Int)) (=> (> k 7) (exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= k (+ (* 3 i) (* 5 j)))))))
    unsat (forall ((k Int)) (=> (> k 6) (exists ((i Int) (j Int)) (and (>= i 0) (>= j 0) (= k (+ (* 3 i) (* 5 j)))))))
    sat (forall ((k Int)) (=> (> k n) (exists ((i Int) (j Int)) (and (> i 0) (> j 0) (= k (+ (* 2 i) (* 3 j)))))))
    unsat (forall ((i Int) (j Int)) (distinct (+ (* 6 i) (* 10 j)) (* 2 n)))
    unsat (forall ((i Int)) (distinct (mod (+ i n) 4294967296) (mod m 4294967296)))
    sat (forall ((x Real)) (exists ((y Real)) (forall ((z Real)) (exists ((w Real)) (and (< x y) (=> (< y z) (< y w z)))))))
    unsat (forall ((i Int)) (exists ((j Int)) (forall ((k Int)) (exists ((l Int)) (and (< i j) (=> (< j k) (< j l k)))))))
    sat (forall ((i Int)) (exists ((j Int)) (and (< (f n) j) (forall ((i Int)) (=> (> i j) (> i (f n)))))))
    sat (forall ((i Int)) (exists ((j Int)) (= (div (+ (ite (> i j) j 0) (- j)) 2) 0)))
    ");
}

#[test]
fn integers_mix_with_reals() {
    expect(proved, "
    unsat (forall ((k Int)) (< (to_real k) r))
    sat (forall ((k Int)) (distinct (to_real k) r))
    unsat (forall ((k Int)) (not (and (< r (to_real k)) (<= (to_real k) (+ r 1.0)))))
    sat (forall ((k Int)) (not (and (< r (to_real k)) (< (to_real k) (+ r 1.0)))))
    unsat (forall ((x Real)) (or (is_int x) (distinct (to_int (* 3.0 x)) n)))
    sat (forall ((x Real)) (exists ((k Int)) (and (<= (to_real (* 2 k)) x) (< x (to_real (+ (* 2 k) 2))))))
    unsat (forall ((x Real)) (exists ((k Int)) (and (< (to_real (* 2 k)) x) (< x (to_real (+ (* 2 k) 2))))))
    ");
}

#[test]
fn a_word_is_solved_for() {
    expect(|it| with(Options::default(), it), "
    unsat (forall ((x Word)) (distinct (bvxor (bvnot (bvsub a x)) b) a))
    unsat (forall ((x Word)) (distinct (bvadd (bvmul #x00000003 x) a) a))
    unsat (forall ((x Word)) (distinct (bvmul #x00000008 x) (bvshl a #x00000003)))
    sat (forall ((x Word)) (distinct (bvmul #x00000008 x) a))
    unsat (forall ((x (_ BitVec 12)) (y (_ BitVec 20))) (distinct (concat x y) (bvadd a b)))
    unsat (forall ((x Word)) (or (distinct ((_ extract 31 16) x) ((_ extract 15 0) a)) (distinct ((_ extract 15 0) x) ((_ extract 15 0) b))))
    unsat (and (bvult a b) (forall ((x Word)) (or (bvule x a) (bvugt x b))))
    sat (and (bvslt a b) (forall ((x Word)) (or (bvsle x a) (bvsge x b))))
    sat (forall ((x Word)) (exists ((y Word)) (= (bvadd x y) a)))
    ");
}

#[test]
fn an_array_is_solved_for() {
    expect(proved, "
    unsat (forall ((w Row)) (or (distinct (select w 0) 5) (distinct (select w 1) (select p 1))))
    unsat (forall ((w Row)) (<= (select w (select w n)) m))
    sat (forall ((w Row)) (= (select w n) (select w m)))
    unsat (forall ((w Row) (v Int)) (distinct (store w n v) p))
    sat (forall ((w Row)) (distinct (store w n 7) p))
    unsat (forall ((w Row)) (or (= w p) (= w q)))
    unsat (forall ((w Row) (v Int)) (distinct heap (store (store heap 4 w) 5 (store (select heap 5) n v))))
    sat (forall ((w Row)) (= (select (select (store heap n w) m) 0) 1))
    unsat (and (distinct u v) (forall ((w (Array U Int))) (or (distinct (select w u) 5) (distinct (select w v) n))))
    unsat (forall ((w (Array Int U))) (or (distinct (select w n) u) (distinct (select w (+ n 1)) v)))
    sat (forall ((w (Array Int U))) (or (= (select w n) u) (= (select w n) v)))
    sat (and (< n 0) (forall ((i Int)) (> (select (store p n 1) i) 0)))
    ");
}

#[test]
fn a_function_is_what_its_axioms_define() {
    for axioms in [
        "(forall ((i Int)) (= (+ (f i) i) (* 3 i)))",
        "(and (forall ((i Int)) (=> (> i n) (= (f i) i))) (forall ((i Int)) (=> (<= i n) (= (f i) (- i)))))",
        "(forall ((i Int)) (ite (P i) (= (f i) i) (= (+ i 1) (f i))))",
        "(and (forall ((i Int)) (=> (P i) (> i 3))) (forall ((i Int)) (=> (> i 3) (P i))))",
        "(and (forall ((i Int)) (= (g i) (f (f i)))) (forall ((i Int)) (= (f i) (+ i 2))) (> (g n) 9))",
        "(forall ((i Int)) (> (f i) i))",
        "(forall ((i Int)) (= (f (+ i 1)) (* 2 i)))",
    ] {
        let model =
            replies(format!("{SYMBOLS} (assert {axioms}) (check-sat) (get-model)")).join("\n");
        assert!(model.starts_with("sat"), "{axioms}");
        let is_used = |line: &&str| {
            ["n", "f", "g", "P"].iter().any(|it| line.contains(&format!("define-fun {it} ")))
        };
        let definitions = model.lines().filter(is_used).join(" ");
        assert_eq!(
            outline(format!("{definitions} (assert (not {axioms})) (check-sat)")),
            "unsat",
            "{model}"
        );
    }
}

#[test]
fn functions_that_are_equal_in_part_have_a_model() {
    let script =
        "(set-logic HO_ALL) (declare-fun a (Int Int Int) Int) (declare-fun b (Int Int) Int)
        (declare-fun c (Int) Int) (assert (= (a 1) (a 2) b)) (assert (= (b 1) (b 2) c))
        (assert (= (c 1) (c 2) 9)) (check-sat) (eval (a 2 1 2))";
    assert_eq!(outline(script), "sat 9");
}

#[test]
fn an_index_is_first_sought_among_the_ground_terms() {
    let formula = "(and (> n 50) (= (select p n) 0)
        (forall ((i Int) (w Row)) (or (< i 0) (distinct (select p i) 0) (= (select w i) 1))))";
    let answers = ["on", "off"].map(|switch| {
        let flags = format!("--known-values {switch} --instantiation models --instance-limit 1");
        with(flags.parse::<OptionSet>().unwrap().applied_to(Options::default()), formula)
    });
    assert_eq!(answers, ["unsat", "unknown"]);
}

#[test]
fn each_switch_turns_off_what_some_formula_needs() {
    for (flag, formula) in [
        (
            "--alternation",
            "(forall ((i Int) (j Int)) (exists ((k Int)) (forall ((l Int)) (<= (- l l n) (- k (* 2 j))))))",
        ),
        ("--inversion", "(forall ((x Word)) (distinct (bvadd x a) b))"),
        ("--array-defaults", "(forall ((i Int)) (> (select p i) 0))"),
    ] {
        let set: OptionSet = format!("{flag} off --instance-limit 20").parse().unwrap();
        assert_eq!(with(set.applied_to(Options::default()), formula), "unknown", "{flag}");
        assert_ne!(with(Options::default(), formula), "unknown", "{flag}");
    }
}

/// Random closed formulas of linear arithmetic.
struct Generator {
    random: TestRng,
    /// Is each variable in scope real?
    scope: Vec<bool>,
    /// Otherwise the integers range from -1 to 2.
    has_reals: bool,
}

impl Generator {
    fn number(&mut self) -> &'static str {
        ["1", "2", "3", "(- 1)", "(- 2)"][self.random.random_range(0..5)]
    }

    /// A term, and whether it is real.
    fn term(&mut self, depth: u32) -> (String, bool) {
        if depth == 0 {
            let x = self.random.random_range(0..self.scope.len());
            return (format!("x{x}"), self.scope[x]);
        }
        let [(s, is_real), (t, _)] = [depth - 1, 0].map(|depth| self.term(depth));
        let k = self.number();
        match self.random.random_range(0..6) {
            0 | 1 if is_real => (format!("(to_int {s})"), false),
            0 => (format!("(div {s} {k})"), false),
            1 => (format!("(mod {s} 3)"), false),
            2 => (format!("(ite (< {s} {t}) {s} (- {s}))"), is_real),
            _ => {
                let (u, is_other_real) = self.term(0);
                (format!("(+ (* {k} {s}) {u} {})", self.number()), is_real || is_other_real)
            }
        }
    }

    /// A formula, and the same with each bounded quantifier written out.
    fn formula(&mut self, quantifiers: u32, depth: u32) -> [String; 2] {
        if quantifiers > 0 && (self.scope.is_empty() || depth == 0 || self.random.random()) {
            let (x, is_real) = (self.scope.len(), self.has_reals && self.random.random());
            self.scope.push(is_real);
            let [body, written_out] = self.formula(quantifiers - 1, depth);
            self.scope.pop();
            let (binder, guard, join) = [("forall", "=>", "and"), ("exists", "and", "or")][x % 2];
            let range = if self.has_reals { "true".into() } else { format!("(<= (- 1) x{x} 2)") };
            let sort = if is_real { "Real" } else { "Int" };
            let cases =
                ["(- 1)", "0", "1", "2"].map(|k| format!("(let ((x{x} {k})) {written_out})"));
            return [
                format!("({binder} ((x{x} {sort})) ({guard} {range} {body}))"),
                format!("({join} {})", cases.join(" ")),
            ];
        } else if depth > 0 {
            let op = ["and", "or", "or", "="][self.random.random_range(0..4)];
            let [s, t] = [0, quantifiers].map(|it| self.formula(it, depth - 1));
            return [0, 1].map(|form| format!("({op} {} {})", s[form], t[form]));
        }
        let op = ["<", "<=", "=", "distinct"][self.random.random_range(0..4)];
        let atom = format!("({op} {} {})", self.term(2).0, self.term(1).0);
        [atom.clone(), atom]
    }
}

fn random_formulas(has_reals: bool) -> Vec<[String; 2]> {
    let mut runner = TestRunner::new(config(16));
    let mut it = Generator { random: runner.new_rng(), scope: Vec::new(), has_reals };
    (0..runner.config().cases).map(|_| it.formula(3, 2)).collect()
}

#[test]
fn a_bounded_quantifier_is_its_cases() {
    for [formula, written_out] in random_formulas(false) {
        assert_eq!(proved(&formula), proved(&written_out), "{formula}");
    }
}

/// A `sat` rests on the game, and the `unsat` of the negation on a proof that is checked.
#[test]
fn just_one_of_a_closed_formula_and_its_negation_holds() {
    for [formula, _] in random_formulas(true) {
        let answers = [proved(&formula), proved(&format!("(not {formula})"))];
        assert!(matches!(answers, ["sat", "unsat"] | ["unsat", "sat"]), "{answers:?} {formula}");
    }
}
