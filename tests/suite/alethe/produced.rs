//! The solver's own proofs, put to the checker.

use std::io::Cursor;

use global_search::input::Source;
use global_search::scheme::Limits;
use global_search::smt::script::{self, Host};
use global_search::smt::{
    Answer, Combination, Options, Pass, Passes, Proof, ProofError, Proofs, Solver, Term,
};
use itertools::Itertools;
use proptest::prelude::*;
use proptest::test_runner::TestRng;

use super::{SYMBOLS, assert_rejected, check};
use crate::common::config;

/// Keeps the proof of each check that has one, with the check's number.
struct Collector<'a> {
    problem: &'a str,
    checks: usize,
    proofs: Vec<(usize, Proof)>,
}

impl Host for Collector<'_> {
    fn reply(&mut self, text: &str) -> std::io::Result<()> {
        assert!(!text.starts_with("(error"), "{text}");
        Ok(())
    }

    fn limits(&mut self) -> Limits {
        Limits::none().splits(20_000)
    }

    fn checked(&mut self, solver: &Solver) {
        self.checks += 1;
        match solver.proof() {
            Ok(proof) => self.proofs.push((self.checks, proof)),
            Err(error) => assert_eq!(error, ProofError::NotRefuted, "{}", self.problem),
        }
    }
}

fn source(text: &str) -> Source {
    Source::new("in", Cursor::new(text.to_owned())).unwrap()
}

/// The proofs of `problem`, each of which the checker has accepted.
pub(crate) fn proofs(problem: &str, mut options: Options) -> Vec<Proof> {
    let mut collector = Collector { problem, checks: 0, proofs: Vec::new() };
    options.proofs = Proofs::Whole;
    script::run(source(problem), options, &mut collector).unwrap();
    for (number, proof) in &collector.proofs {
        let text = format!("(check-sat {number})\n{proof}");
        check(problem, &text).unwrap_or_else(|error| panic!("{error}\n{problem}\n{text}"));
    }
    collector.proofs.into_iter().map(|(_, proof)| proof).collect()
}

fn problem(assertions: &str) -> String {
    format!("{SYMBOLS} {assertions} (check-sat)")
}

fn proof_with(assertions: &str, passes: Passes) -> Proof {
    let mut options = Options::default();
    options.passes = passes;
    proofs(&problem(assertions), options).pop().expect("the assertions have no model")
}

const INEQUALITIES: &str =
    "(assert (<= (+ (* 2.0 x) y) 1.0)) (assert (>= x 1.0)) (assert (>= y 0.0))";

#[test]
fn the_certificate_of_a_clash_of_bounds_is_its_farkas_coefficients() {
    let proof = proof_with(INEQUALITIES, Passes::NONE);
    let lemma = proof.steps().iter().find(|it| it.rule == "la_generic" && it.clause.len() == 3);
    let numbers = lemma.unwrap().arguments.iter().map(|&it| proof.terms().numeral(it).unwrap());
    let [a, b, c] = numbers.sorted().collect_array().unwrap();
    assert!(a == b && &(a + b) == c, "{proof}");
}

#[test]
fn the_certificate_of_a_clash_of_equations_is_its_chain() {
    let equations = "(assert (= a b)) (assert (= b c)) (assert (distinct (f a a) (f c a)))";
    let proof = proof_with(equations, Passes::NONE);
    let rules = proof.steps().iter().map(|step| step.rule);
    let chain = rules.filter(|rule| ["eq_transitive", "eq_congruent"].contains(rule));
    assert_eq!(chain.collect_vec(), ["eq_transitive", "eq_congruent"]);
}

#[test]
fn the_lemmas_of_arrays_have_the_rules_of_carcara() {
    let proof = proof_with("(assert (distinct A (store A i (select A i))))", Passes::NONE);
    let rules = proof.steps().iter().map(|step| step.rule).filter(|it| it.starts_with("array"));
    assert_eq!(rules.sorted().dedup().collect_vec(), ["arrays_ext", "arrays_idx", "arrays_row"]);
}

#[test]
fn a_certificate_has_no_integer_both_with_and_without_a_conversion() {
    let proof = proof_with("(assert (< 0 i)) (assert (<= i x 0.5))", Passes::NONE);
    let terms = proof.terms();
    let sort = |&literal: &Term| {
        let atom =
            if terms.arguments(literal).len() == 1 { terms.arguments(literal)[0] } else { literal };
        terms.sort_of(terms.arguments(atom)[0])
    };
    let mut sums = proof.steps().iter().filter(|step| step.rule == "la_generic");
    assert!(sums.all(|step| step.clause.iter().map(sort).all_equal()), "{proof}");
}

#[test]
fn a_proof_assumes_only_what_it_uses() {
    let proof =
        proof_with("(assert (or q r)) (assert p) (assert (< i j)) (assert (not p))", Passes::NONE);
    assert_eq!(proof.steps().iter().filter(|step| step.rule == "assume").count(), 2);
}

#[test]
fn lemmas_that_hold_only_of_integers_are_proved() {
    for assertions in [
        "(assert (= (+ (* 2 i) (* 4 j)) 1))",
        "(assert (= (mod i 6) 1)) (assert (= (mod i 4) 2))",
        "(assert (< 0 (- (* 3 i) (* 3 j)) 3))",
        "(assert (<= 27 (+ (* 11 i) (* 13 j)) 45)) (assert (<= (- 10) (- (* 7 i) (* 9 j)) 4))",
        "(assert (is_int x)) (assert (< (to_real i) x (to_real (+ i 1))))",
    ] {
        proof_with(assertions, Passes::NONE);
    }
}

#[test]
fn the_passes_that_can_be_justified_run_while_proving() {
    let assertions = "(assert (= (+ i j) (+ i i 1))) (assert (and (< x y) (not (= x y))))
        (assert (ite p (< y x) (< (+ y 1.0) x))) (assert (or (= a b) (= a c)))";
    struct Ran(Vec<Pass>);
    impl Host for Ran {
        fn reply(&mut self, _: &str) -> std::io::Result<()> {
            Ok(())
        }
        fn checked(&mut self, solver: &Solver) {
            self.0.extend(solver.pass_steps().iter().map(|step| step.pass));
        }
    }
    for &pass in Pass::ALL {
        let (mut options, mut ran) = (Options::default(), Ran(Vec::new()));
        (options.passes, options.proofs) = (Passes::NONE.with(pass, true), Proofs::Whole);
        script::run(source(&problem(assertions)), options, &mut ran).unwrap();
        assert_eq!(
            ran.0.is_empty(),
            matches!(
                pass,
                Pass::Reads
                    | Pass::Conditionals
                    | Pass::Binaries
                    | Pass::Unconstrained
                    | Pass::Encoding
            ),
            "{pass:?}"
        );
        proof_with(assertions, options.passes);
    }
}

#[test]
fn breaking_symmetry_keeps_the_proof_of_pigeons_small() {
    let holes = (0..9).map(|i| format!("h{i}")).collect_vec();
    let pigeons = (0..10).map(|i| format!("p{i}")).collect_vec();
    let declared =
        holes.iter().chain(&pigeons).map(|it| format!("(declare-const {it} U)")).join(" ");
    let sits = |pigeon| {
        format!("(assert (or {}))", holes.iter().map(|it| format!("(= {pigeon} {it})")).join(" "))
    };
    let assertions = format!(
        "{declared} {} (assert (distinct {}))",
        pigeons.iter().map(sits).join(" "),
        pigeons.join(" ")
    );
    // Resolution alone would need more splits than the host allows.
    assert!(proof_with(&assertions, Passes::default()).steps().len() < 200_000);
}

#[test]
fn a_damaged_proof_is_rejected() {
    let (text, problem) =
        (proof_with(INEQUALITIES, Passes::NONE).to_string(), problem(INEQUALITIES));
    let changed = |mark: &str, new: &str| {
        let start = text.rfind(mark).unwrap() + mark.len();
        let end = start + text[start..].find(' ').unwrap();
        format!("{}{new}{}", &text[..start], &text[end..])
    };
    assert_rejected(check(&problem, &changed("la_generic :args (", "5.0")), "la_generic");
    assert_rejected(check(&problem, &changed("resolution :premises (", "")), "resolution");
    assert_rejected(check(&problem.replace("(>= y 0.0)", "(>= y 1.0)"), &text), "assert");
    assert_rejected(check(&problem, &text[..text.rfind("(step").unwrap()]), "empty clause");
}

#[test]
fn get_proof_replies_with_a_proof_that_the_checker_reads() {
    let asked = format!("(set-option :produce-proofs true) {} (get-proof)", problem(INEQUALITIES));
    let mut replies = Vec::new();
    script::run(source(&asked), Options::default(), &mut replies).unwrap();
    check(&asked, &replies.join("\n")).unwrap();

    let early =
        "(assert false) (check-sat) (get-proof) (set-option :produce-proofs true) (get-proof)";
    replies.clear();
    script::run(source(early), Options::default(), &mut replies).unwrap();
    assert!(replies[1].contains(":produce-proofs") && replies[2].contains("needs a check"));
}

#[test]
fn there_is_no_proof_unless_one_was_wanted_and_the_answer_was_unsat() {
    let mut solver = Solver::default();
    assert_eq!(solver.check(&[], &Limits::none()), Ok(Answer::Sat));
    assert_eq!(solver.proof().unwrap_err(), ProofError::NotRefuted);
    assert_eq!(solver.check(&[Term::FALSE], &Limits::none()), Ok(Answer::Unsat));
    assert_eq!(solver.proof().unwrap_err(), ProofError::Off);
}

#[test]
fn instances_and_skolem_steps_are_proved() {
    for assertions in [
        "(assert (forall ((u U)) (P u))) (assert (exists ((u U)) (not (P u))))",
        "(assert (exists ((u U)) (forall ((v U)) (R u v))))
         (assert (not (forall ((v U)) (exists ((u U)) (R u v)))))",
        // The instance has a constant with the name of the inner variable.
        "(assert (forall ((u U)) (exists ((a U)) (R u a)))) (assert (forall ((u U)) (not (R a u))))",
        "(declare-sort V 0) (assert (forall ((u V) (v V)) (distinct u v)))",
        "(assert (forall ((k Int)) (distinct (+ i k) j)))",
    ] {
        proof_with(assertions, Passes::default());
    }
}

#[test]
fn a_deep_problem_has_a_proof() {
    let depth = 10_000;
    let nest = format!("{}a{}", "(f c ".repeat(depth), ")".repeat(depth));
    let same = nest.replacen(" a)", " b)", 1);
    let wrap = ["(and (=> q q) ".repeat(depth), ")".repeat(depth)];
    let assertions =
        format!("(assert {}(= a b){}) (assert (distinct {nest} {same}))", wrap[0], wrap[1]);
    for passes in [Passes::NONE, Passes::default()] {
        proof_with(&assertions, passes);
    }
}

/// For each sort, by its letter: its leaves, and then its operators with the sorts of their arguments.
type Grammar = [(char, &'static str, &'static str)];

const NUMBERS_AND_THINGS: &Grammar = &[
    (
        'F',
        "p q r true false",
        "not F,and F F,and F F F,or F F,or F F F,=> F F,=> F F F,xor F F,xor F F F,= F F,ite F F F,\
         distinct F F F,= U U,= U U,distinct U U U,P U,= I I,= I I I,<= I I,< I I I,> I I,= X X,\
         >= X X,< X X,is_int X,= Y Y,h F",
    ),
    ('U', "a b c", "f U U,ite F U U,select Y I"),
    (
        'I',
        "i j 0 1 2",
        "+ I I,- I,- I I,* 3 I,* 2 I 2,div I 2,mod I 3,div I 0,abs I,ite F I I,to_int X,k I",
    ),
    ('X', "x y 0.5 1.0", "+ X X,- X X,* 2.0 X,/ X 3.0,/ X 0.0,to_real I,ite F X X"),
    ('Y', "A B", "store Y I U,ite F Y Y"),
];

/// Formulas are indices, elements and arguments, and arrays are indices too.
const BOOLEAN_INDICES: &Grammar = &[
    (
        'F',
        "p q r true false",
        "not F,or F F,or F F,= F F,= S S,= S S,= S S,distinct S S,= T T,= N N,= U U,= U U,h F,\
         select S F,select S F,select N S,<= I I,= I I",
    ),
    ('S', "s t", "store S F F,store S F F,store S F F,ite F S S,#Bool F"),
    ('T', "m n", "store T F U,store T F U,#U U"),
    ('N', "o", "store N S F"),
    ('U', "a b", "select T F,u F"),
    ('I', "i 0", "select v F,+ I 1"),
];

/// Comparisons of `ite`s whose leaves are numbers.
const FEW_VALUES: &Grammar = &[
    ('F', "p q r", "not F,or F F,and F F,= I I,= I I,= I I,<= I I,< X X,>= X X,= X X,< i I"),
    ('I', "0 1 2 3", "ite F I I,ite p I I,ite q I I,ite r 4 I,* 2 I,- I,+ I 1"),
    ('X', "0.5 1.0 2.0", "ite F X X,ite q X 3.0,* 3.0 X,- X,to_real I"),
];

/// Bounds on differences.
const DIFFERENCES: [&Grammar; 2] = [
    &[
        ('F', "p q", "not F,or F F,and F F,<= I I,< I I,= I I"),
        ('I', "i j d 0", "+ i 1,- j 2,+ d 1"),
    ],
    &[
        ('F', "p q", "not F,or F F,and F F,<= X X,< X X,= X X"),
        ('X', "x y e 0.5", "+ x 1.0,- y 0.5"),
    ],
];

const FURTHER_SYMBOLS: &str = "(declare-fun h (Bool) Bool) (declare-fun k (Int) Int)
    (declare-fun u (Bool) U) (declare-const s (Array Bool Bool)) (declare-const t (Array Bool Bool))
    (declare-const m (Array Bool U)) (declare-const n (Array Bool U))
    (declare-const d Int) (declare-const e Real)
    (declare-const v (Array Bool Int)) (declare-const o (Array (Array Bool Bool) Bool))";

/// `#X` in a grammar makes a constant array from `Bool` to `X`.
fn term(grammar: &Grammar, random: &mut TestRng, sort: char, depth: u32) -> String {
    let (_, leaves, operators) = grammar.iter().find(|it| it.0 == sort).unwrap();
    let is_leaf = depth == 0 || random.random_range(0..if sort == 'F' { 8 } else { 2 }) == 0;
    let choices = if is_leaf { leaves.split(' ') } else { operators.split(',') }.collect_vec();
    let choice = choices[random.random_range(0..choices.len())];
    let mut words = choice.split(' ').map(|word| match (word.parse(), word.strip_prefix('#')) {
        (Ok(sort), _) if grammar.iter().any(|it| it.0 == sort) => {
            term(grammar, random, sort, depth - 1)
        }
        (_, Some(element)) => format!("(as const (Array Bool {element}))"),
        _ => word.into(),
    });
    if is_leaf { choice.into() } else { format!("({})", words.join(" ")) }
}

/// Each refutation of a random script must have a proof, under random options.
fn prove_random_scripts(grammar: &Grammar, depth: u32) {
    let count = std::cell::Cell::new(0);
    proptest!(config(300), |(mut random in Just(()).prop_perturb(|(), random| random))| {
        let mut text = format!("{SYMBOLS} {FURTHER_SYMBOLS}");
        for _ in 0..3 {
            let scope = if random.random() { ["(push 1)", "(pop 1)"] } else { ["", ""] };
            let asserted = (0..5).map(|_| format!("(assert {})", term(grammar, &mut random, 'F', depth))).join(" ");
            let assumed = term(grammar, &mut random, 'F', 2);
            text += &format!("{}{asserted} (check-sat-assuming ({assumed})){}\n", scope[0], scope[1]);
        }
        let mut options = Options::default();
        options.combination = Combination::ALL[random.random_range(0..Combination::ALL.len())];
        options.relevancy = random.random();
        options.passes = Pass::ALL.iter().fold(Passes::NONE, |set, &it| set.with(it, random.random()));
        options.simplification_gap = options.passes.contains(Pass::Reads).then_some(0);
        count.set(count.get() + proofs(&text, options).len());
    });
    assert!(count.get() > 300, "only {} proofs", count.get());
}

#[test]
fn each_refutation_of_a_random_script_has_a_proof_under_every_option() {
    prove_random_scripts(NUMBERS_AND_THINGS, 3);
}

#[test]
fn each_refutation_of_random_arrays_with_boolean_indices_has_a_proof() {
    prove_random_scripts(BOOLEAN_INDICES, 5);
}

#[test]
fn each_refutation_of_random_comparisons_of_ites_has_a_proof() {
    prove_random_scripts(FEW_VALUES, 5);
}

#[test]
fn each_refutation_of_random_differences_has_a_proof() {
    DIFFERENCES.into_iter().for_each(|grammar| prove_random_scripts(grammar, 3));
}

#[test]
fn an_equation_that_is_an_argument_is_proved_false_by_congruence() {
    for argument in ["(h (= a b))", "(select s (= a b))", "(select (store s (= a b) q) true)"] {
        let twin = argument.replace("(= a b)", "false");
        let assertions = format!(
            "{FURTHER_SYMBOLS} (assert (= b (f c c))) (assert (distinct a (f c c)))
             (assert (distinct {argument} {twin}))"
        );
        proof_with(&assertions, Passes::NONE);
    }
}

#[test]
fn a_wide_distinct_is_refuted_with_a_proof() {
    let declared: String = (0..101).map(|i| format!("(declare-const w{i} W)")).collect();
    let names: String = (0..101).map(|i| format!(" w{i}")).collect();
    let problem = format!(
        "(declare-sort W 0) {declared} (assert (distinct{names}))
         (assert (or (= w3 w100) (= w5 w4))) (check-sat)"
    );
    assert_eq!(proofs(&problem, Options::default()).len(), 1);
}

#[test]
fn the_factoring_of_an_ite_has_its_proof() {
    let wrapped = |term: &str| {
        format!("(ite (< {term} 8) {term} (ite (< {term} 16) (- {term} 8) (- {term} 16)))")
    };
    let sum = wrapped(&format!("(+ {} j)", wrapped("(* 2 i)")));
    let assertion = format!("(assert (= {sum} (+ (* 2 i) j (* 8 (to_int x)) 1)))");
    let proof = proof_with(&assertion, Passes::NONE.with(Pass::Conditionals, true));
    // The factored sides differ by 1 and a multiple of 8, whatever the tests.
    assert!(proof.to_string().contains(" 0 -1)"), "{proof}");
}
