//! The ellipsoid method, with deep cuts. Read [`find_point`] first.
//!
//! If the centre of an ellipsoid breaks an inequality, the tangent of that cuts off at least half, and
//! a smaller ellipsoid is put round the rest. For convex inequalities no solution is ever cut off,
//! however thin their region is. For others this is a heuristic.

use super::{Node, Tape};
use crate::smt::term::{Phase, Work};

/// The radii of the balls to start from, in turn.
const RADII: [f64; 3] = [4.0, 1e4, 1e12];
/// The most steps from one ball, for each entry of the matrix; and the most arithmetic operations.
const STEPS_PER_ENTRY: usize = 100;
const OPERATIONS: usize = 10_000_000;

pub(crate) struct Inequality {
    pub(crate) lesser: Node,
    pub(crate) greater: Node,
    pub(crate) is_strict: bool,
}

/// The image of the unit ball under `u ↦ centre + matrix · u`.
struct Ellipsoid {
    centre: Vec<f64>,
    /// By rows.
    matrix: Vec<Vec<f64>>,
}

fn dot(xs: &[f64], ys: &[f64]) -> f64 {
    xs.iter().zip(ys).map(|(x, y)| x * y).sum()
}

impl Ellipsoid {
    /// Its coordinates are unlike each other and not 0, so that few gradients vanish at the centre.
    fn ball(dimension: usize, radius: f64) -> Self {
        let row = |i| (0..dimension).map(|j| if i == j { radius } else { 0.0 }).collect();
        let centre = (0..dimension).map(|i| 1.0 + i as f64 / dimension as f64).collect();
        Self { centre, matrix: (0..dimension).map(row).collect() }
    }

    /// Keeps the points `x` with `excess + gradient · (x − centre) ≤ 0`. `false` if there are none.
    fn cut(&mut self, gradient: &[f64], excess: f64) -> bool {
        let column = |j: usize| self.matrix.iter().zip(gradient).map(|(row, g)| row[j] * g).sum();
        let mut normal: Vec<f64> = (0..self.centre.len()).map(column).collect();
        let length = dot(&normal, &normal).sqrt();
        let (n, depth) = (self.centre.len() as f64, excess / length);
        if !(0.0..1.0).contains(&depth) || length.is_infinite() {
            return false;
        }
        normal.iter_mut().for_each(|it| *it /= length);
        let shift = (1.0 + n * depth) / (n + 1.0);
        let along = n * (1.0 - depth) / (n + 1.0);
        let across = n * ((1.0 - depth * depth) / (n * n - 1.0)).sqrt();
        for (x, row) in self.centre.iter_mut().zip(&mut self.matrix) {
            let axis = dot(row, &normal);
            *x -= shift * axis;
            row.iter_mut()
                .zip(&normal)
                .for_each(|(it, u)| *it = across * *it + (along - across) * axis * u);
        }
        true
    }
}

/// Values for the variables of `tape` at which all the `inequalities` hold, if some are found soon.
pub(crate) fn find_point(
    tape: &mut Tape,
    inequalities: &[Inequality],
    work: &Work,
) -> Option<Vec<f64>> {
    // The formulas for a cut need two dimensions.
    let dimension = tape.variables().max(2);
    let entries = dimension.checked_mul(dimension).filter(|&it| it * dimension <= OPERATIONS)?;
    let cost = entries + tape.len() + inequalities.len();
    for radius in RADII {
        let mut ellipsoid = Ellipsoid::ball(dimension, radius);
        for _ in 0..(STEPS_PER_ENTRY * entries).min(OPERATIONS / cost) {
            work.afford(Phase::Blasting, 1 + cost / 8).then_some(())?;
            tape.run(&ellipsoid.centre);
            let excess = |it: &Inequality| tape.value(it.lesser) - tape.value(it.greater);
            let holds = |it: &Inequality| {
                let (a, b) = (tape.value(it.lesser), tape.value(it.greater));
                a < b || a == b && !it.is_strict
            };
            let Some(broken) = inequalities.iter().find(|it| !holds(it)) else {
                return Some(ellipsoid.centre);
            };
            if !ellipsoid.cut(&tape.gradient(broken.lesser, broken.greater), excess(broken)) {
                break;
            }
        }
    }
    None
}
