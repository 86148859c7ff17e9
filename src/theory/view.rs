//! Finite differencing: keeping the value of a costly expression, in place of working it out again.

/// The value of an expression over a `Base`, with a rule to keep it up to date.
///
/// An instance keeps views in its state and reads them where it would have evaluated the
/// expression. That trades space for time and changes no result.
///
/// ```
/// use global_search::theory::View;
///
/// /// The sum of a list that grows at its end.
/// #[derive(Debug, PartialEq)]
/// struct Sum(i64);
///
/// impl View<Vec<i64>> for Sum {
///     type Change = i64;
///
///     fn define(list: &Vec<i64>) -> Self {
///         Self(list.iter().sum())
///     }
///
///     fn update(&mut self, _list: &Vec<i64>, pushed: &i64) {
///         self.0 += pushed;
///     }
/// }
///
/// let mut sum = Sum::define(&vec![1, 2]);
/// sum.update(&vec![1, 2, 4], &4);
/// assert_eq!(sum, Sum::define(&vec![1, 2, 4]));
/// ```
///
/// # Axioms
/// - `refinement`: if `change` takes `before` to `after`, then `update(after, change)` takes
///   `define(before)` to `define(after)`.
pub trait View<Base: ?Sized> {
    /// One step by which the base changes.
    type Change;

    /// The expression, from scratch. This is the specification, and the first value.
    fn define(base: &Base) -> Self;

    /// Catches up with `change`, which has already been made to `base`.
    fn update(&mut self, base: &Base, change: &Self::Change);
}
