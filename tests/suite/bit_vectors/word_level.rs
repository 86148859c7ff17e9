//! What is decided on words, before or without their bits.

use global_search::scheme::Limits;
use global_search::smt::{
    Answer, BitOp, BitVector, Op, Options, Pass, Passes, Solver, Sort, SortKind, Term, Terms,
};
use itertools::{Itertools, iproduct};

use super::{replies, replies_with, without_passes};

fn words(width: u32, names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let declare = |name: &str| format!("(declare-const {name} (_ BitVec {width}))");
    names.into_iter().map(|it| declare(it.as_ref())).join("")
}

const IDENTITIES: [[&str; 2]; 5] = [
    ["(bvmul a (ite p (bvmul b six) six))", "(bvmul six (bvmul a (ite p b one)))"],
    ["(bvmul a (ite p b c))", "(ite p (bvmul a b) (bvmul c a))"],
    ["(bvmul (ite p a b) (ite p b a))", "(bvmul a b)"],
    [
        "(bvudiv c (bvmul (ite p a one) (ite p one b)))",
        "(bvudiv c (bvmul (ite p one b) (ite p a one)))",
    ],
    ["(bvadd (bvmul (bvudiv a b) b) (bvurem a b))", "a"],
];

fn over_three_words(width: u32, commands: &str) -> String {
    let (words, sort) = (words(width, ["a", "b", "c"]), format!("(_ BitVec {width})"));
    format!(
        "{words} (declare-const p Bool) (define-const one {sort} (_ bv1 {width}))
        (define-const six {sort} (bvmul (_ bv2 {width}) (_ bv3 {width}))) {commands}"
    )
}

#[test]
fn identities_of_products_need_no_circuit() {
    for [left, right] in IDENTITIES {
        let check =
            format!("(set-option :rlimit 100000) (assert (distinct {left} {right})) (check-sat)");
        assert_eq!(replies(&over_three_words(2048, &check)), "unsat", "{left}");
    }
}

/// A model is checked by the evaluator, so each `sat` shows that rewriting kept the value there.
#[test]
fn rewriting_keeps_the_value_of_each_side_at_every_point() {
    let sides = IDENTITIES.as_flattened().iter().enumerate();
    let named =
        sides.map(|(n, it)| format!("{} (assert (= r{n} {it}))", words(2, [format!("r{n}")])));
    let at = |(a, b, c, p)| {
        format!("(check-sat-assuming ((= a (_ bv{a} 2)) (= b (_ bv{b} 2)) (= c (_ bv{c} 2)) {p}))")
    };
    let checks = iproduct!(0..4, 0..4, 0..4, ["p", "(not p)"]).map(at);
    let script = over_three_words(2, &named.chain(checks).join(""));
    assert_eq!(replies_with(without_passes(), &script), ["sat"; 128].join(" "));
}

#[test]
fn a_constant_that_each_branch_defines_is_eliminated() {
    let commands = "(assert (ite p (= c a) (= c (bvnot a)))) (assert (bvult a one))
        (check-sat-assuming ((not p))) (get-value (c)) (assert (= c six)) (check-sat)";
    assert_eq!(replies(&over_three_words(4, commands)), "sat ((c #xf)) unsat");
}

#[test]
fn a_wide_distinct_of_words_makes_only_the_pairs_that_models_call_for() {
    let names = (0..300).map(|it| format!("x{it}")).collect_vec();
    for width in [12, 64] {
        let script = format!(
            "(set-option :rlimit 3000000) {} (assert (distinct {})) (check-sat)
            (assert (bvule x7 x250)) (check-sat) (assert (bvule x250 x7)) (check-sat)",
            words(width, &names),
            names.join(" ")
        );
        assert_eq!(replies(&script), "sat sat unsat");
    }
}

#[test]
fn reads_in_later_scopes_pass_over_writes() {
    let script = "(declare-const m (Array (_ BitVec 8) (_ BitVec 8))) (declare-const i (_ BitVec 8))
        (define-const n (Array (_ BitVec 8) (_ BitVec 8)) (store (store m #x01 #x0a) #x02 #x0b))
        (push 1) (assert (= (select m i) #x00)) (check-sat)
        (push 1) (assert (= (select n i) #x0a)) (check-sat) (get-value (i))
        (push 1) (assert (= (select n #x03) (select m #x01))) (assert (distinct (select m #x03) #x00))
        (check-sat) (pop 2) (assert (= (select n i) #x0b)) (check-sat) (get-value (i))";
    assert_eq!(replies(script), "sat sat ((i #x01)) unsat sat ((i #x02))");
}

#[test]
fn an_unconstrained_term_takes_wide_divisions_with_it() {
    let script = format!(
        "(set-option :rlimit 20000) {} (declare-const m (Array (_ BitVec 8) (_ BitVec 1024)))
        (assert (= (bvadd a (select m #x07)) (bvudiv (bvudiv a b) (bvudiv b a)))) (check-sat)",
        words(1024, ["a", "b"])
    );
    assert_eq!(replies_with(Options::default(), &script), "sat");
}

/// A term for each rule, over `x` and `z`, which are to be unconstrained, and `y`.
fn unconstrained_terms(terms: &mut Terms, [x, y, z, p]: [Term; 4]) -> Vec<Term> {
    use BitOp::*;
    let mut all = vec![(Op::Bits(Not), vec![x]), (Op::Bits(Concat), vec![x, z])];
    all.extend([Extract(0, 0), Extract(1, 1)].map(|op| (Op::Bits(op), vec![x])));
    for op in [Add, Sub, Xor, Ult, Slt].map(Op::Bits).into_iter().chain([Op::Eq]) {
        all.extend([[x, y], [y, x], [x, z]].map(|it| (op, it.to_vec())));
    }
    all.extend([And, Or, Mul, Udiv, Urem, Shl, Lshr, Ashr].map(|op| (Op::Bits(op), vec![x, z])));
    all.extend([[p, x, y], [p, y, x], [p, x, z]].map(|it| (Op::Ite, it.to_vec())));
    all.into_iter().map(|(op, arguments)| terms.apply(op, &arguments).unwrap()).collect()
}

#[test]
fn dropping_an_unconstrained_term_keeps_each_answer_and_gives_a_model() {
    for (place, given, wanted) in iproduct!(0..33, 0..4, 0..4) {
        let [with, without] = [true, false].map(|is_on| {
            let mut options = Options::default();
            options.passes = Passes::NONE.with(Pass::Unconstrained, is_on);
            let mut solver = Solver::new(options);
            let terms = solver.terms_mut();
            let word = terms.sort(SortKind::BitVector(2));
            let [x, y, z] = ["x", "y", "z"].map(|it| terms.constant(it, word));
            let p = terms.constant("p", Sort::BOOL);
            let term = unconstrained_terms(terms, [x, y, z, p])[place];
            let value = match *terms.kind(terms.sort_of(term)) {
                SortKind::BitVector(width) => {
                    terms.bit_vector(BitVector::new(width, wanted % (1 << width)))
                }
                _ => [Term::FALSE, Term::TRUE][wanted as usize % 2],
            };
            let given = terms.bit_vector(BitVector::new(2, given));
            let formulas = [[y, given], [term, value]].map(|it| terms.apply(Op::Eq, &it).unwrap());
            // An assumption keeps `y` from the pass.
            solver.assert(formulas[1]).unwrap();
            let answer = solver.check(&formulas[..1], &Limits::none()).unwrap();
            assert_eq!(solver.pass_steps().is_empty(), !is_on, "term {place}");
            answer
        });
        assert!(with == without && matches!(with, Answer::Sat | Answer::Unsat), "term {place}");
    }
}
