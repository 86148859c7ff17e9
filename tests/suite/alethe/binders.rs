//! Bound variables: reading them with no capture, substitution, and the rules under an anchor.

use global_search::input::Source;
use global_search::smt::{Op, Options, Sort, SortError, Terms, script};

use super::{assert_rejected, check_after_refutation};

#[test]
fn neither_a_let_nor_a_definition_captures_a_variable() {
    let (free, captured) =
        ("(forall ((u U)) (exists ((v U)) (R u v)))", "(forall ((u U)) (exists ((v U)) (R v v)))");
    let definition = "(define-fun has ((w U)) Bool (exists ((u U)) (R w u)))";
    for assertions in [
        "(assert (forall ((u U)) (let ((w u)) (exists ((u U)) (R w u)))))".into(),
        "(assert (forall ((u U)) (let ((w u) (u a)) (exists ((u U)) (R w u)))))".into(),
        format!("{definition} (assert (forall ((u U)) (has u)))"),
        format!(
            "{definition} (define-fun all ((z U)) Bool (forall ((u U)) (has u)))
            (assert (all a))"
        ),
        "(assert (forall ((u U)) (let ((w u))
            (! (exists ((v U)) (! (R w v) :qid k :pattern ((P v))))
            :pattern ((P u) (f u w)) :weight 2 :no-pattern (P a) :pattern ((g u u))))))"
            .into(),
    ] {
        let assume =
            |formula| check_after_refutation(&assertions, &format!("(assume h {formula})"));
        assert_eq!(assume(free).unwrap().ignored, []);
        assert_rejected(assume(captured), "not an assertion");
    }
}

#[test]
fn a_script_gets_a_clear_error_for_what_binders_do_not_allow() {
    for (commands, cause) in [
        ("(assert (forall ((n Int)) (! (< n 0) :named low)))", "has a free variable"),
        ("(assert (forall () true))", "expected `(`"),
        ("(assert (exists ((n Int)) n))", "expected sort `Bool`"),
        ("(assert (and (exists ((n Bool)) n) n))", "`n` is not declared"),
        ("(assert (choice ((n Bool)) n))", "unsupported: Z3's own symbols (`choice`)"),
        ("(assert (= 1/3 1/3))", "is not a number"),
        ("(assert (forall ((n Int)) (< (^ n n) 0)))", "unsupported: an exponent"),
        ("(check-sat) (get-value ((exists ((n Int)) (< n 0))))", "unsupported: the value of"),
    ] {
        let (source, mut replies) = (Source::new("in", commands.as_bytes()).unwrap(), Vec::new());
        script::run(source, Options::default(), &mut replies).unwrap();
        assert!(replies.last().unwrap().contains(cause), "{replies:?}");
    }
}

#[test]
fn substitution_stops_at_a_binder_of_the_variable() -> Result<(), SortError> {
    let terms = &mut Terms::default();
    let [m, n] = ["m", "n"].map(|name| terms.variable(name, Sort::INT));
    let [one, two] = [1, 2].map(|value| terms.integer(value));
    let mut formula = |outer_m, outer_n| {
        let (outer, inner) = (terms.apply(Op::Lt, &[outer_m, outer_n])?, [m, outer_n]);
        let inner = terms.apply(Op::Lt, &inner)?;
        let inner = terms.apply(Op::Exists, &[m, inner])?;
        terms.apply(Op::And, &[outer, inner])
    };
    let (open, half, closed) = (formula(m, n)?, formula(one, n)?, formula(one, two)?);
    assert_eq!(terms.substitute(open, &[(m, one), (n, two)]), closed);
    assert_eq!(terms.substitute(open, &[(m, one)]), half);
    assert_eq!([open, half, closed].map(|term| terms.is_closed(term)), [false, false, true]);
    for parts in [[one, m, open], [m, m, open]] {
        assert_eq!(terms.apply(Op::Forall, &parts), Err(SortError::Binding));
    }
    Ok(())
}

#[test]
fn bind_lifts_an_equation_that_holds_of_any_value() {
    let bind = |anchor, inner, left, right| {
        let commands = format!(
            "(anchor :step s :args ({anchor})) {inner} (step s (cl (= {left} {right})) :rule bind)"
        );
        check_after_refutation("", &commands)
    };
    let (renames, keeps) = ("(v U) (:= (u U) v)", "(u U) (:= (u U) u)");
    let flips = "(step t (cl (= (= u a) (= a u))) :rule eq_symmetric)";
    let renamed =
        "(step t (cl (= u v)) :rule refl) (step k (cl (= (P u) (P v))) :rule cong :premises (t))";
    let (all_u, all_v) = ("(forall ((u U)) (P u))", "(forall ((v U)) (P v))");
    bind(renames, renamed, all_u, all_v).unwrap();
    bind(keeps, flips, "(exists ((u U)) (= u a))", "(exists ((u U)) (= a u))").unwrap();

    assert_rejected(bind(renames, renamed, all_u, "(exists ((v U)) (P v))"), "of one kind");
    assert_rejected(bind(renames, renamed, all_u, "(forall ((v U)) (P a))"), "does not equate");
    let at_a = "(step t (cl (= (P u) (P a))) :rule refl)";
    assert_rejected(
        bind("(:= (u U) a)", at_a, all_u, "(forall ((u U)) (P a))"),
        "one term for each",
    );
    let assumes = "(assume t (= (P u) true))";
    assert_rejected(bind(keeps, assumes, all_u, "(forall ((u U)) true)"), "cannot discharge");
    let leaks = "(step t (cl (= (P u) (! (P u) :named leak))) :rule refl)";
    assert_rejected(bind(keeps, leaks, all_u, "(forall ((u U)) leak)"), "is free in the clause");
    assert_rejected(bind(keeps, leaks, all_u, "(forall ((v U)) (P u))"), "`u` is not declared");
}

#[test]
fn a_skolem_term_must_be_the_choice_of_its_variable() {
    let skolemise = |rule, quantifier, first, second| {
        let commands = format!(
            "(define-fun k () U {first}) (define-fun m () U {second})
             (anchor :step s :args ((:= (u U) k) (:= (v U) m)))
             (step t (cl (= (R u v) (R k m))) :rule refl)
             (step s (cl (= ({quantifier} ((u U) (v U)) (R u v)) (R k m))) :rule {rule})"
        );
        check_after_refutation("", &commands)
    };
    let some = ["(choice ((z U)) (exists ((v U)) (R z v)))", "(choice ((v U)) (R k v))"];
    let not_all =
        ["(choice ((u U)) (not (forall ((v U)) (R u v))))", "(choice ((v U)) (not (R k v)))"];
    skolemise("sko_ex", "exists", some[0], some[1]).unwrap();
    skolemise("sko_forall", "forall", not_all[0], not_all[1]).unwrap();
    assert_rejected(skolemise("sko_ex", "forall", some[0], some[1]), "the rule's quantifier");
    assert_rejected(skolemise("sko_forall", "forall", some[0], some[1]), "`choice` term");
    assert_rejected(skolemise("sko_ex", "exists", some[0], not_all[1]), "`choice` term");
    assert_rejected(skolemise("sko_ex", "exists", "a", some[1]), "`choice` term");
    let other_body = "(anchor :step s :args ((:= (u U) (choice ((u U)) (P u)))))
        (step t (cl (= true true)) :rule refl)
        (step s (cl (= (exists ((u U)) (P u)) true)) :rule sko_ex)";
    assert_rejected(check_after_refutation("", other_body), "does not equate");
}
