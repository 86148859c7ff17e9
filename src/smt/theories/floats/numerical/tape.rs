//! Expressions in `f64`, with gradients by reverse-mode differentiation.

use crate::smt::theories::floats::signature::Operator::{self, *};

/// The place of an expression on a tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Node(usize);

enum Step {
    Variable(usize),
    Constant(f64),
    /// The result is rounded to `precision` bits.
    Apply {
        operator: Operator,
        operands: Vec<Node>,
        precision: usize,
    },
}

/// Invariant: a step comes after its operands.
#[derive(Default)]
pub(crate) struct Tape {
    steps: Vec<(Step, Evaluated)>,
    variables: usize,
}

/// A value, and its derivative by each operand.
type Evaluated = (f64, [f64; 3]);

fn rounded(value: f64, precision: usize) -> f64 {
    let Some(cut @ 1..) = (f64::MANTISSA_DIGITS as usize).checked_sub(precision) else {
        return value;
    };
    if value.is_finite() {
        f64::from_bits((value.to_bits() + (1 << (cut - 1))) >> cut << cut)
    } else {
        value
    }
}

fn evaluated(operator: Operator, [x, y, z]: [f64; 3]) -> Option<Evaluated> {
    Some(match operator {
        ToFp => (x, [1.0, 0.0, 0.0]),
        Neg => (-x, [-1.0, 0.0, 0.0]),
        Abs => (x.abs(), [x.signum(), 0.0, 0.0]),
        Add => (x + y, [1.0, 1.0, 0.0]),
        Mul => (x * y, [y, x, 0.0]),
        Fma => (x.mul_add(y, z), [y, x, 1.0]),
        Div => (x / y, [1.0 / y, -x / (y * y), 0.0]),
        Sqrt => (x.sqrt(), [0.5 / x.sqrt(), 0.0, 0.0]),
        Min | Max if (x < y) == (operator == Min) => (x, [1.0, 0.0, 0.0]),
        Min | Max => (y, [0.0, 1.0, 0.0]),
        _ => return None,
    })
}

impl Tape {
    fn push(&mut self, step: Step) -> Node {
        self.steps.push((step, Evaluated::default()));
        Node(self.steps.len() - 1)
    }

    /// The next coordinate of a point.
    pub(crate) fn variable(&mut self) -> Node {
        self.variables += 1;
        self.push(Step::Variable(self.variables - 1))
    }

    pub(crate) fn constant(&mut self, value: f64) -> Node {
        self.push(Step::Constant(value))
    }

    /// `None` if `operator` has no useful derivative.
    pub(crate) fn apply(
        &mut self,
        operator: Operator,
        operands: Vec<Node>,
        precision: usize,
    ) -> Option<Node> {
        evaluated(operator, [1.0; 3])?;
        Some(self.push(Step::Apply { operator, operands, precision }))
    }

    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn variables(&self) -> usize {
        self.variables
    }

    /// At the point where the tape was last run.
    pub(super) fn value(&self, node: Node) -> f64 {
        self.steps[node.0].1.0
    }

    pub(super) fn run(&mut self, point: &[f64]) {
        for place in 0..self.len() {
            self.steps[place].1 = match &self.steps[place].0 {
                &Step::Variable(number) => (point[number], [0.0; 3]),
                &Step::Constant(value) => (value, [0.0; 3]),
                Step::Apply { operator, operands, precision } => {
                    let values =
                        [0, 1, 2].map(|it| operands.get(it).map_or(0.0, |&it| self.value(it)));
                    let (value, slopes) = evaluated(*operator, values).unwrap_or_default();
                    (rounded(value, *precision), slopes)
                }
            };
        }
    }

    /// That of `a − b`, at the point where the tape was last run.
    pub(super) fn gradient(&self, a: Node, b: Node) -> Vec<f64> {
        let (mut adjoints, mut gradient) = (vec![0.0; self.len()], vec![0.0; self.variables]);
        adjoints[a.0] += 1.0;
        adjoints[b.0] -= 1.0;
        for (place, (step, (_, slopes))) in self.steps.iter().enumerate().rev() {
            let adjoint = adjoints[place];
            match step {
                &Step::Variable(number) => gradient[number] = adjoint,
                Step::Apply { operands, .. } if adjoint != 0.0 => {
                    operands
                        .iter()
                        .zip(slopes)
                        .for_each(|(it, slope)| adjoints[it.0] += adjoint * slope);
                }
                _ => {}
            }
        }
        gradient
    }
}
