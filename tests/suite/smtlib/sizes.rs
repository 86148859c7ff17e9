//! Input that is deep, or far larger written out than it is shared.

use super::outline;

const DEPTH: usize = 1_000_000;

fn nest(open: &str, core: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + core + &close.repeat(depth)
}

#[test]
fn a_term_can_be_a_million_deep() {
    for (open, close) in [("(not ", ")"), ("(let ((p (not p))) ", ")"), ("(let ((p ", ")) p)")] {
        let deep = nest(open, "p", close, DEPTH);
        let script = format!("(declare-const p Bool) (assert (xor p {deep})) (check-sat)");
        assert_eq!(outline(script), "unsat");
    }
}

#[test]
fn a_definition_and_its_value_can_be_a_million_deep() {
    let (body, call) = (nest("(not ", "x", ")", DEPTH), nest("(! ", "(f true)", " :k)", DEPTH));
    let script = format!("(define-fun f ((x Bool)) Bool {body}) (check-sat) (get-value ({call}))");
    assert!(outline(script) == format!("sat (({call} true))"));
}

#[test]
fn an_attribute_or_an_unclosed_command_can_be_a_million_deep() {
    assert_eq!(outline(format!("(set-info :k {}) (check-sat)", nest("(", "", ")", DEPTH))), "sat");
    assert_eq!(outline("(".repeat(DEPTH)), "wrong");
}

#[test]
fn a_shared_term_is_never_written_out() {
    let term = nest("(let ((x (+ x x))) ", "(> x 0)", ")", 200);
    let script = format!("(define-const x Int 1) (check-sat) (get-value ({term}))");
    assert_eq!(outline(script), format!("sat (({term} true))"));
}

#[test]
fn a_sort_can_be_256_deep_and_no_deeper() {
    let script = |depth| {
        let sort = nest("(Array Bool ", "Bool", ")", depth);
        outline(format!("(declare-const m {sort}) (check-sat) (get-value (m))"))
    };
    assert_eq!(script(256).matches("as const").count(), 256);
    assert_eq!(script(257), "refused sat refused");
    assert_eq!(script(DEPTH), "refused sat refused");
}

#[test]
fn a_sort_cannot_double_without_end() {
    let double = |i| format!("(define-sort S{} () (Array S{i} S{i}))", i + 1);
    let script = "(declare-sort S0 0)".to_owned() + &(0..100).map(double).collect::<String>();
    assert_eq!(outline(script), ["refused"; 88].join(" "));
}

#[test]
fn a_numeral_can_have_100_000_digits_and_no_more() {
    let script = |digits| outline(format!("(define-const n Int {})", "7".repeat(digits)));
    assert_eq!([script(100_000), script(100_001)], ["", "refused"]);
}

#[test]
fn a_million_scopes_can_be_open() {
    let script = "(push 1000000) (assert false) (check-sat) (push 1) (pop 1000000) (check-sat)";
    assert_eq!(outline(script), "unsat wrong sat");
}
