//! Symbols, sorts, values and models as SMT-LIB text.
//!
//! The recursion here follows the nesting of a sort, which has a limit. Terms are written by
//! [`shared`].

mod arrays;
mod by_zero;
mod constructed;
mod disjunctions;
mod functions;
mod lets;
mod naming;
mod problem;
pub(crate) mod shared;
mod text;

use itertools::Itertools;

pub(crate) use by_zero::divisions_by_zero;
pub(crate) use constructed::choices;
pub(crate) use functions::closure;
pub(crate) use problem::problem;
pub(crate) use text::Text;

use super::tokens::needs_bars;
use crate::smt::term::Definition;
use crate::smt::{Function, Model, Rational, Sort, SortKind, Term, Terms, Value};
use shared::{Dialect, Writer};

pub(crate) fn symbol(name: &str) -> String {
    if needs_bars(name) { format!("|{name}|") } else { name.into() }
}

pub(crate) fn string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

/// `(a b c)`.
pub(crate) fn list(mut items: impl Iterator<Item = impl std::fmt::Display>) -> String {
    format!("({})", items.join(" "))
}

/// A list with a line for each item.
pub(crate) fn block(items: impl Iterator<Item = impl std::fmt::Display>) -> String {
    format!("(\n{})", items.format_with("", |item, write| write(&format_args!("  {item}\n"))))
}

pub(crate) fn sort(terms: &Terms, of: Sort) -> String {
    match terms.kind(of) {
        SortKind::Bool => "Bool".into(),
        SortKind::Int => "Int".into(),
        SortKind::Real => "Real".into(),
        SortKind::Array(..) => {
            let (indices, element) = terms.dimensions(of);
            let indices = indices.into_iter().map(|index| sort(terms, index)).join(" ");
            format!("(Array {indices} {})", sort(terms, element))
        }
        SortKind::Function(..) => {
            let (mut text, mut rest) = ("(->".to_owned(), of);
            while let &SortKind::Function(from, to) = terms.kind(rest) {
                (text, rest) = (format!("{text} {}", sort(terms, from)), to);
            }
            format!("{text} {})", sort(terms, rest))
        }
        SortKind::Declared(name, parts) if parts.is_empty() => {
            symbol(terms.parameter_name(of).unwrap_or(name))
        }
        SortKind::Declared(name, parts) => {
            list([symbol(name)].into_iter().chain(parts.iter().map(|&part| sort(terms, part))))
        }
        SortKind::Theory(it) if it.is_declared() => constructed::instance(terms, it.name(), of),
        _ => terms.theory_sort_text(of).expect("any other sort is a theory's"),
    }
}

/// [`sort`], with an array of arrays for one that has several indices. Terms are written so.
pub(crate) fn nested_sort(terms: &Terms, of: Sort) -> String {
    match *terms.kind(of) {
        SortKind::Array(index, element) => {
            format!("(Array {} {})", nested_sort(terms, index), nested_sort(terms, element))
        }
        _ => sort(terms, of),
    }
}

/// `it`, which is of the sort `of`.
pub(crate) fn value(terms: &Terms, it: &Value, of: Sort) -> String {
    if terms.constructed(of).is_some() {
        return constructed::value(terms, it, of);
    }
    let by_theory = |theory| terms.semantics(theory).display(it, terms.kind(of));
    if let Some(text) = terms.theory_of_sort(of).and_then(by_theory) {
        return text;
    }
    let abstract_value = |name: &str, number: u32| {
        format!("(as {} {})", symbol(&element(name, number)), sort(terms, of))
    };
    match (it, terms.kind(of)) {
        (Value::Bool(truth), _) => truth.to_string(),
        (Value::Number(it), _) => number(it, of),
        (Value::Element(number), SortKind::Declared(name, _)) => abstract_value(name, *number),
        (Value::Theory(it), SortKind::Theory(sort)) => abstract_value(sort.name(), it.tag()),
        (Value::Array(it), SortKind::Array(..)) => arrays::array(terms, it, of),
        (Value::Array(it), &SortKind::Function(from, to)) => functions::table(terms, it, from, to),
        _ => unreachable!("a model gives each term a value of its sort"),
    }
}

/// The name of the element with this `number` of the declared `sort`.
pub(crate) fn element(sort: &str, number: u32) -> String {
    format!("@{}_{number}", sort.trim_start_matches('|'))
}

pub(crate) fn number(it: &Rational, of: Sort) -> String {
    if it.is_negative() {
        format!("(- {})", number(&-it, of))
    } else if of == Sort::INT {
        it.to_string()
    } else if it.is_integer() {
        format!("{it}.0")
    } else {
        format!("(/ {}.0 {}.0)", it * &it.denominator(), it.denominator())
    }
}

/// `function` as a `define-fun`.
pub(crate) fn definition(terms: &Terms, model: &Model, function: Function) -> String {
    let signature = terms.signature(function);
    format!(
        "(define-fun {} {} {} {})",
        symbol(&signature.name),
        parameters(terms, function, 0),
        sort(terms, signature.result),
        cases(terms, model, function, &[]),
    )
}

/// The parameters of `function` from the `first` on, with their sorts.
fn parameters(terms: &Terms, function: Function, first: usize) -> String {
    let sorts = terms.signature(function).parameters.iter().enumerate().skip(first);
    list(sorts.map(|(i, &of)| format!("(x!{i} {})", sort(terms, of))))
}

/// What `function` gives when its first arguments are `given`: a chain of `ite` over the others,
/// where it is not the default.
fn cases(terms: &Terms, model: &Model, function: Function, given: &[Value]) -> String {
    let signature = terms.signature(function);
    let result = |it: &Value| value(terms, it, signature.result);
    let default = model.otherwise(terms, function);
    let (mut cases, mut count, mut otherwise) = (String::new(), 0, None);
    let entries = model.entries(function).filter(|entry| entry.0.starts_with(given));
    for (arguments, it) in entries.filter(|&(_, it)| *it != default || model.has_body(function)) {
        let is_at = |(i, &of)| format!("(= x!{i} {})", value(terms, &arguments[i], of));
        let test = signature.parameters.iter().enumerate().skip(given.len()).map(is_at).join(" ");
        match arguments.len() - given.len() {
            0 => otherwise = Some(result(it)),
            1 => cases += &format!("(ite {test} {} ", result(it)),
            _ => cases += &format!("(ite (and {test}) {} ", result(it)),
        }
        count += usize::from(arguments.len() > given.len());
    }
    let otherwise = otherwise.or_else(|| Some(body(terms, model.body(function)?, given)));
    format!("{cases}{}{}", otherwise.unwrap_or_else(|| result(&default)), ")".repeat(count))
}

/// The body of `definition`, inside `let`s that bind its first parameters to the values `given`, and
/// the others to those of [`parameters`].
fn body(terms: &Terms, definition: &Definition, given: &[Value]) -> String {
    let mut writer = Writer::new(terms, &[definition.body], Dialect::SmtLib);
    let shared = writer.definitions();
    let mut written = |term| {
        let mut text = String::new();
        writer.write(term, &mut text);
        text
    };
    let used = definition.parameters.iter().enumerate();
    let binding = |(i, &x): (usize, &Term)| match given.get(i) {
        Some(it) => format!("({} {})", written(x), value(terms, it, terms.sort_of(x))),
        None => format!("({} x!{i})", written(x)),
    };
    let bindings =
        used.filter(|it| terms.is_free_in(*it.1, definition.body)).map(binding).join(" ");
    let mut lets = shared.iter().map(|(name, _, text)| format!("({name} {text})")).collect_vec();
    lets.extend((!bindings.is_empty()).then_some(bindings));
    let opening = lets.iter().map(|it| format!("(let ({it}) ")).join("");
    opening + &written(definition.body) + &")".repeat(lets.len())
}

/// In words, the size of each sort that `model` makes finite.
pub(crate) fn sizes(terms: &Terms, model: &Model) -> impl Iterator<Item = String> {
    model.sizes().map(|(of, size)| {
        format!("{} has {size} element{}", sort(terms, of), if size == 1 { "" } else { "s" })
    })
}
