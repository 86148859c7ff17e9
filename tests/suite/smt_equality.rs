//! Equalities that follow from a clause whichever case holds.

use global_search::input::Source;
use global_search::scheme::Limits;
use global_search::smt::Options;
use global_search::smt::script::{self, Host};

/// Collects the replies, and allows far fewer conflicts than a chain of diamonds has paths.
struct Impatient(Vec<String>);

impl Host for Impatient {
    fn reply(&mut self, text: &str) -> std::io::Result<()> {
        self.0.reply(text)
    }

    fn limits(&mut self) -> Limits {
        Limits::none().conflicts(1000)
    }
}

fn replies(text: String) -> Vec<String> {
    let (source, mut host) = (Source::new("test", std::io::Cursor::new(text)), Impatient(vec![]));
    script::run(source.unwrap(), Options::default(), &mut host).unwrap();
    host.0
}

#[test]
fn a_chain_of_diamonds_joins_its_ends_until_one_is_popped() {
    let declare = |i| ["x", "y", "z"].map(|name| format!("(declare-const {name}{i} U)")).concat();
    let diamond = |i: usize| {
        let via = |name| format!("(and (= x{i} {name}{i}) (= {name}{i} x{}))", i + 1);
        format!("(assert (or {} {}))", via("y"), via("z"))
    };
    let constants: String = (0..=50).map(declare).collect();
    let diamonds: String = (1..50).map(diamond).collect();
    let text = format!(
        "(declare-sort U 0) {constants} {diamonds} (assert (distinct x0 x50))
         (push 1) {} (check-sat) (pop 1) (check-sat)",
        diamond(0)
    );
    assert_eq!(replies(text), ["unsat", "sat"]);
}

#[test]
fn a_difference_that_equals_a_variable_in_each_case_stays_in_difference_logic() {
    let text = "(declare-const x Int) (declare-const y Int) (declare-const z Int)
        (assert (or (and (= (- x y) 3) (= z 3)) (and (= (- x y) 4) (= z 4)))) (check-sat)
        (assert (> z 3)) (assert (< (- x y) 4)) (check-sat)";
    assert_eq!(replies(text.into()), ["sat", "unsat"]);
}
