//! Floating point from Rust, in the laws, and in the program's other commands.

use std::cell::RefCell;

use global_search::smt::{Model, Op, Options, Query, Solver, Term, Terms};
use global_search::theory::Problem;
use itertools::Itertools;
use proptest::prelude::*;

use crate::common::program::{folder, printed, run};
use crate::common::{config, laws};

fn apply(terms: &mut Terms, name: &str, arguments: &[Term]) -> Term {
    terms.apply_named(name, &[], arguments).unwrap()
}

/// The float of 2 and 2 bits that is stored as `number`.
fn tiny(terms: &mut Terms, number: u32) -> Term {
    let word = terms.apply_named(&format!("bv{number}"), &[4], &[]).unwrap();
    terms.apply_named("to_fp", &[2, 2], &[word]).unwrap()
}

#[test]
fn the_instance_keeps_the_axioms() {
    let models = RefCell::new(Vec::new());
    let names = prop::sample::select(&["fp.add", "fp.mul", "fp.div"][..]);
    let queries = (names, 0..16_u32, 0..16_u32).prop_map(|(name, bound, factor)| {
        let mut solver = Solver::new(Options::default());
        let terms = solver.terms_mut();
        let (sort, word) =
            (terms.sort_named("FloatingPoint", &[2, 2]), terms.sort_named("BitVec", &[4]));
        let (x, w) = (terms.constant("x", sort.unwrap()), terms.constant("w", word.unwrap()));
        let (mode, y) =
            (apply(terms, "RTP", &[]), terms.apply_named("to_fp", &[2, 2], &[w]).unwrap());
        let [bound, factor] = [bound, factor].map(|it| tiny(terms, it));
        let a = apply(terms, name, &[mode, x, factor]);
        let formulas =
            [apply(terms, "fp.leq", &[a, bound]), terms.apply(Op::Distinct, &[a, y]).unwrap()];
        let model = |(first, second): (u32, u32)| {
            let values =
                [tiny(terms, first), terms.apply_named(&format!("bv{second}"), &[4], &[]).unwrap()];
            let mut model = Model::default();
            for (constant, value) in [x, w].into_iter().zip(values) {
                let Op::Apply(constant) = terms.op(constant) else { panic!("no constant") };
                model.set(constant, Vec::new(), Model::default().evaluate(terms, value));
            }
            model
        };
        models.replace((0..16).cartesian_product(0..16).step_by(7).map(model).collect_vec());
        formulas.into_iter().for_each(|it| solver.assert(it).unwrap());
        solver.query()
    });
    let solutions = |query: &Query| {
        models.borrow().iter().filter(|it| query.is_solution(it)).take(2).cloned().collect_vec()
    };
    laws().inputs(config(4).cases).check_trail(queries, solutions).unwrap();
}

const REFUTED: &str = "(declare-const x Float16) (declare-const m RoundingMode)
    (assert (fp.lt (fp.min x ((_ to_fp 5 11) RNE 1.5)) (fp.abs x) ((_ to_fp 5 11) m #xff)))
    (assert (distinct (fp.to_ieee_bv x) ((_ fp.to_sbv 16) m x))) (check-sat)";

#[test]
fn a_preprocessed_script_reads_back() {
    let satisfied = "(declare-const x Float16) (declare-const r Real)
        (assert (= (fp.to_real (fp.sub RNE ((_ to_fp 5 11) RNE r) (_ -zero 5 11))) 1.5))
        (assert (distinct x (_ NaN 5 11))) (check-sat)";
    let hiding =
        "(declare-const fp Float16) (assert (fp.lt fp ((_ to_fp 5 11) RNE 1))) (check-sat)";
    for (script, answer) in [(REFUTED, "unsat\n"), (satisfied, "sat\n"), (hiding, "sat\n")] {
        let simpler = printed(&folder(), "preprocess -", script);
        assert_eq!(run(&folder(), "", &simpler).1, answer, "{simpler}");
    }
}

#[test]
fn a_proof_starts_from_the_blasted_formula() {
    let folder = folder();
    let (_, output, errors) = run(&folder, "--proof p.alethe", REFUTED);
    assert!(output == "unsat\n" && errors.contains("floats: add --blasted"), "{errors}");
    assert_eq!(run(&folder, "--proof p.alethe --blasted b.smt2", REFUTED).1, "unsat\n");
    assert_eq!(run(&folder, "check b.smt2 p.alethe", "").0, 0);
}
