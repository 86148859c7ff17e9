//! A formula as a game. `main.rs` derives each operator.

use std::cmp::Reverse;

use global_search::sat::{Lit, Valuation, Var};
use global_search::theory::{Extract, Game, Phi, Psi, RefinesTo, Split, State, Xi};

use crate::formula::{Formula, Quantifier};
use crate::position::Position;

impl State for Formula {
    type State = Position;

    fn initial(&self) -> Position {
        Position::new(self)
    }

    fn satisfies(&self, play: &Valuation, position: &Position) -> bool {
        position.literals().all(|literal| play.satisfies(literal))
    }
}

impl RefinesTo for Formula {
    fn refines_to(&self, coarse: &Position, fine: &Position) -> bool {
        coarse.literals().all(|literal| fine.value(literal.atom()) == Some(literal.value()))
    }
}

impl Extract for Formula {
    fn extract(&self, position: &Position) -> Option<Valuation> {
        let value = |variable| position.value(variable).unwrap_or(false);
        position.satisfies_all_clauses().then(|| self.variables_from(0).map(value).collect())
    }
}

impl Split for Formula {
    type SplitInfo = Lit;

    /// The variable of the outermost open block that occurs most in both signs. The player first
    /// tries the value that satisfies more clauses, and the opponent the other.
    fn subspaces(&self, position: &Position) -> impl IntoIterator<Item = Lit> {
        let mover = self.mover(position);
        let counts = |variable: Var| [true, false].map(|sign| position.count(variable.is(sign)));
        let weight = |&variable: &Var| counts(variable).map(|n| n + 1).iter().product::<usize>();
        let block =
            position.open_variables(self).take_while(|&v| Some(self.quantifier(v)) == mover);
        block.min_by_key(|variable| Reverse(weight(variable))).into_iter().flat_map(
            move |variable| {
                let [positive, negative] = counts(variable);
                let first =
                    variable.is((positive > negative) == (mover == Some(Quantifier::Exists)));
                [first, !first]
            },
        )
    }

    fn split(&self, position: &Position, &literal: &Lit) -> Position {
        let mut next = position.clone();
        next.set(self, literal);
        next
    }
}

impl Phi for Formula {
    fn phi(&self, position: &Position) -> bool {
        !position.is_lost()
    }
}

impl Psi for Formula {
    fn psi(&self, position: &mut Position) -> bool {
        let mut changed = false;
        while !position.is_lost()
            && let Some(unit) = position.take_unit()
        {
            position.set(self, unit);
            changed = true;
        }
        changed
    }
}

impl Xi for Formula {
    fn xi(&self, position: &mut Position) -> bool {
        let mut changed = false;
        while let Some(variable) = position.take_pure() {
            let polarity = position.polarity(variable);
            let best = match self.quantifier(variable) {
                Quantifier::Exists => polarity.maximiser(),
                Quantifier::ForAll => polarity.minimiser(),
            };
            position.set(self, variable.is(best.expect("a polarity only falls as values come")));
            changed = true;
        }
        changed
    }
}

impl Game for Formula {
    fn opponent_moves(&self, position: &Position) -> bool {
        self.mover(position) == Some(Quantifier::ForAll)
    }

    fn is_won(&self, position: &Position) -> bool {
        self.is_true(&|variable| position.value(variable), &[])
    }
}

impl Formula {
    /// The quantifier of the outermost open variable.
    fn mover(&self, position: &Position) -> Option<Quantifier> {
        position.open_variables(self).next().map(|variable| self.quantifier(variable))
    }
}
