//! Good steps with random changes. Any that the checker accepts must hold all over a grid.
//!
//! The numbers are small multiples of 1/4 and the divisors powers of 2, so floats are exact here.

use itertools::{Itertools, iproduct};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::Index;

use super::cases::{ARITHMETIC, BOOLEAN, NONLINEAR, RESOLUTION};
use super::rules::Case;
use crate::common::sample;

/// A change swaps a word for another of its family.
const FAMILIES: [&[&str]; 6] = [
    &["p", "q", "r", "(not p)", "(not q)", "true", "false", "", "p q"],
    &["and", "or", "xor", "=>", "=", "not", "ite", "distinct"],
    &["<", "<=", ">", ">=", "="],
    &["+", "-", "*"],
    &["i", "j", "x", "y"],
    &["0", "1", "2", "-1", "-2", "4", "0.5", "0.25"],
];

fn words(text: &str) -> Vec<String> {
    text.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from).collect()
}

fn change(case: &mut Case, [part, place, choice]: [Index; 3]) {
    let part = part.index(case.clauses.len() + 1);
    let text = case.clauses.get_mut(part).unwrap_or(&mut case.arguments);
    let mut words = words(text);
    let family = |word: &String| FAMILIES.iter().rfind(|family| family.contains(&&word[..]));
    let places: Vec<usize> = words.iter().positions(|word| family(word).is_some()).collect();
    if !places.is_empty() {
        let word = &mut words[*place.get(&places)];
        *word = choice.get(family(word).unwrap()).to_string();
        *text = words.join(" ");
    }
}

/// The values of the terms up to the next `)`. A truth value is 1 or 0.
fn values(words: &mut std::slice::Iter<String>, point: &[(&str, f64)]) -> Vec<f64> {
    let mut found = Vec::new();
    while let Some(word) = words.next().filter(|word| *word != ")") {
        found.push(match (&word[..], point.iter().find(|it| it.0 == word)) {
            (_, Some(variable)) => variable.1,
            ("(", _) => apply(words.next().unwrap(), &values(words, point)),
            ("true" | "false", _) => f64::from(word == "true"),
            ("-1/2", _) => -0.5,
            _ => word.parse().unwrap(),
        });
    }
    found
}

fn apply(op: &str, xs: &[f64]) -> f64 {
    let chain = |holds: fn(&f64, &f64) -> bool| xs.windows(2).all(|x| holds(&x[0], &x[1])).into();
    let fold = |f: fn(f64, f64) -> f64| xs.iter().copied().reduce(f).unwrap();
    match op {
        "not" => 1.0 - xs[0],
        "and" => xs.iter().product(),
        "or" => xs.contains(&1.0).into(),
        "xor" => xs.iter().sum::<f64>() % 2.0,
        "=>" => xs.iter().copied().rev().reduce(|then, given| then.max(1.0 - given)).unwrap(),
        "ite" => xs[if xs[0] == 1.0 { 1 } else { 2 }],
        "distinct" => xs.iter().array_combinations().all(|[a, b]| a != b).into(),
        "=" => chain(f64::eq),
        "<" => chain(f64::lt),
        "<=" => chain(f64::le),
        ">" => chain(f64::gt),
        ">=" => chain(f64::ge),
        "-" if xs.len() == 1 => -xs[0],
        "-" => fold(|a, b| a - b),
        "+" | "to_real" => fold(|a, b| a + b),
        "*" => fold(|a, b| a * b),
        "/" => fold(|a, b| if b == 0.0 { 7.0 } else { a / b }),
        _ => panic!("no meaning for {op}"),
    }
}

fn is_valid(case: &Case) -> bool {
    let clauses: Vec<Vec<String>> = case.clauses.iter().map(|clause| words(clause)).collect();
    let occurs = |name: &&str| clauses.iter().flatten().any(|word| word == name);
    let axes = ["p", "q", "r", "i", "j", "x", "y"].into_iter().filter(occurs).map(|name| {
        let (range, step) = match name {
            "p" | "q" | "r" => (0..=1, 1.0),
            "i" | "j" => (-4..=4, 1.0),
            _ => (-12..=12, 0.25),
        };
        range.map(move |n| (name, f64::from(n) * step))
    });
    axes.multi_cartesian_product().all(|point| {
        let holds = |clause: &Vec<String>| values(&mut clause.iter(), &point).contains(&1.0);
        let (conclusion, premises) = clauses.split_last().unwrap();
        holds(conclusion) || !premises.iter().all(holds)
    })
}

#[test]
fn a_changed_step_is_accepted_only_if_it_is_valid() {
    for table in [BOOLEAN, RESOLUTION, ARITHMETIC, NONLINEAR] {
        let cases: Vec<Case> = Case::all(table).collect();
        let (mut accepted, mut invalid) = (0, 0);
        for (chosen, changes) in sample(vec((any::<Index>(), vec(any::<[Index; 3]>(), 1..4)), 4000))
        {
            let mut case = chosen.get(&cases).clone();
            let original = case.clauses.iter().map(|clause| words(clause)).collect_vec();
            changes.into_iter().for_each(|it| change(&mut case, it));
            match case.check() {
                Ok(()) => {
                    assert!(is_valid(&case), "{case:?}");
                    accepted += usize::from(case.clauses.iter().map(|it| words(it)).ne(original));
                }
                Err(error) if error.to_string().contains(&format!("`{}`: ", case.rule)) => {
                    invalid += usize::from(!is_valid(&case));
                }
                Err(_) => {}
            }
        }
        assert!(accepted > 50 && invalid > 500, "{accepted} accepted, {invalid} invalid");
    }
}

#[test]
fn two_bounds_on_one_variable_are_accepted_exactly_if_they_cover_it() {
    let literals = |variable| {
        let bounds = iproduct!(["<", "<=", ">", ">="], [1, 2], [-1, 0, 1, 2]);
        bounds.map(move |(op, k, bound)| (k, format!("({op} (* {k} {variable}) {bound})")))
    };
    for variable in ["i", "x"] {
        for ((k, first), (m, second)) in iproduct!(literals(variable), literals(variable)) {
            let (arguments, clauses) = (format!("({m} {k})"), vec![format!("{first} {second}")]);
            let case = Case { is_accepted: true, rule: "la_generic".into(), arguments, clauses };
            assert_eq!(case.check().is_ok(), is_valid(&case), "{case:?}");
        }
    }
}
