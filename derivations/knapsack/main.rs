//! # 0/1 knapsack, by branch and bound
//!
//! `cargo run --release --example knapsack [CAPACITY WEIGHT:VALUE...]`
//!
//! Take items of the greatest total value whose weight is within the capacity. A candidate `z` says
//! of each item whether it is taken, and a space is a prefix `p`: the `Sequence` theory. Weights
//! are not negative, so `weight` is monotone along prefixes.
//!
//! **Phi.**
//!
//! ```text
//!    z starts with p,  and weight(z) ≤ capacity
//! ⇒  weight(p) ≤ capacity
//! ```
//!
//! **Psi.** The same step for `p` with the next item taken: if that is too heavy, every solution in
//! the space leaves the item out.
//!
//! **Xi** is dominance. Say that `p` leaves out an item that weighs no more than the next one and
//! is worth more.
//!
//! ```text
//!    z starts with p, is a solution, and takes the next item
//! ⇒  z with the two exchanged is a solution, and is worth more
//! ⇒  z is not optimal
//! ```
//!
//! So leave the next one out too. That drops solutions, and no optimum.
//!
//! **Bound.** Allowing a part of an item can only raise the best value. The best is then to pour
//! the remaining items in, densest first, until the sack is full.

mod model;

use std::cmp::Reverse;
use std::process::ExitCode;

use global_search::scheme::{BranchAndBound, Limits, Order};

use model::{Item, Knapsack};

const EXAMPLE: &str = "165 23:92 31:57 29:49 44:68 53:60 38:43 63:67 85:84 89:87 82:72";

fn knapsack(capacity: u64, mut items: Vec<Item>) -> Knapsack {
    // With 64 bits after the point, different densities of 32-bit numbers stay different.
    let density = |&(w, v): &Item| (u128::from(v) << 64).checked_div(w.into()).unwrap_or(u128::MAX);
    items.sort_by_key(|item| Reverse(density(item)));
    Knapsack(capacity, items)
}

fn parse(text: &str) -> Result<Knapsack, String> {
    let number = |word: &str| {
        let parsed = word.parse::<u32>().map(u64::from);
        parsed.map_err(|_| format!("{word:?} is not a whole number below 2^32"))
    };
    let item = |word: &str| {
        let (weight, value) =
            word.split_once(':').ok_or(format!("{word:?} is not WEIGHT:VALUE"))?;
        Ok::<Item, String>((number(weight)?, number(value)?))
    };
    let mut words = text.split_whitespace();
    Ok(knapsack(number(words.next().unwrap_or(""))?, words.map(item).collect::<Result<_, _>>()?))
}

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    let sack = match parse(&if words.is_empty() { EXAMPLE.into() } else { words.join(" ") }) {
        Ok(sack) => sack,
        Err(cause) => {
            eprintln!("{cause}\nusage: knapsack [CAPACITY WEIGHT:VALUE...]");
            return ExitCode::FAILURE;
        }
    };
    for order in [Order::DepthFirst, Order::BestFirst] {
        println!("{order:?}");
        let mut search = BranchAndBound::new(&sack, order);
        let optimum = search.minimise(&Limits::none(), |_, value| println!("  value {}", value.0));
        let taken = optimum.proved().into_iter().flatten().zip(&sack.1).filter(|(taken, _)| *taken);
        let items: Vec<_> = taken.map(|(_, (weight, value))| format!("{weight}:{value}")).collect();
        println!("  optimal after {} splits: {}", search.stats().splits, items.join(" "));
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use global_search::laws::Laws;
    use global_search::theory::Objective;
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn sacks(items: usize, size: u64) -> impl Strategy<Value = Knapsack> {
        (0..size * items as u64 / 3, vec((0..size, 0..size), 0..=items))
            .prop_map(|(capacity, items)| knapsack(capacity, items))
    }

    fn best_value(sack: &Knapsack, order: Order) -> u64 {
        let optimum = BranchAndBound::new(sack, order).minimise(&Limits::none(), |_, _| {});
        sack.cost(&optimum.proved().unwrap()).0
    }

    #[test]
    fn the_model_keeps_the_axioms() {
        let subsets = |sack: &Knapsack| {
            let items = sack.1.len();
            (0..1 << items).map(move |bits| (0..items).map(|i| bits >> i & 1 == 1).collect())
        };
        Laws::default().check_bound(sacks(6, 8), subsets).unwrap();
    }

    #[test]
    fn the_example_is_worth_309() {
        assert_eq!(best_value(&parse(EXAMPLE).unwrap(), Order::DepthFirst), 309);
    }

    #[test]
    fn both_orders_agree_with_dynamic_programming() {
        let seeded = ProptestConfig {
            rng_seed: RngSeed::Fixed(0),
            failure_persistence: None,
            ..Default::default()
        };
        proptest!(seeded, |(sack in sacks(30, 50))| {
            let mut best = vec![0; sack.0 as usize + 1];
            for &(weight, value) in &sack.1 {
                for room in (weight as usize..best.len()).rev() {
                    best[room] = best[room].max(best[room - weight as usize] + value);
                }
            }
            let found = [Order::DepthFirst, Order::BestFirst].map(|order| best_value(&sack, order));
            prop_assert_eq!(found, [best[sack.0 as usize]; 2]);
        });
    }

    #[test]
    fn the_model_has_at_most_sixty_lines_of_code() {
        let is_code = |line: &&str| !["//", "use "].iter().any(|start| line.starts_with(start));
        let lines = include_str!("model.rs").lines().map(str::trim).filter(|line| !line.is_empty());
        assert!(lines.filter(is_code).count() <= 60);
    }
}
