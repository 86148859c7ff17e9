//! Playing against an opponent: the scheme and its axioms.

use crate::common::digits::{Digits, digits};
use crate::common::{config, laws};
use global_search::laws::Axiom;
use global_search::scheme::{Alternation, Limits, Stop};
use global_search::theory::{Game, State};
use proptest::prelude::*;

#[test]
fn each_axiom_of_a_game_rejects_the_instance_that_breaks_it() {
    laws().check_game(digits(None)).unwrap();
    for axiom in
        [Axiom::PhiKeepsAWin, Axiom::TighteningKeepsTheWinner, Axiom::SplitDecidesTheWinner]
    {
        let failure = laws().check_game(digits(Some(axiom))).unwrap_err();
        assert_eq!(failure.broken_axiom(), Some(axiom), "{failure}");
    }
}

proptest! {
    #![proptest_config(config(500))]

    #[test]
    fn the_scheme_finds_the_winner(game in digits(None)) {
        let won = game.is_won(&game.initial());
        prop_assert_eq!(Alternation::new(&game).solve(&Limits::none()), Ok(won));
    }
}

#[test]
fn a_limit_stops_a_game_that_is_too_large() {
    let game = Digits { weights: vec![1; 60], target: 0, breaks: None };
    assert_eq!(Alternation::new(&game).solve(&Limits::none().splits(1000)), Err(Stop::SplitLimit));
}
