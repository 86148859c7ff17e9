//! A second model, with room for Psi and Xi: a state is the columns still open in each row, as
//! bits.

use std::array;

use global_search::theory::{
    Choices, Extract, Partition, Phi, Pick, Problem, Psi, RefinesTo, Split, State, Xi,
};

use crate::model::Queens;

pub(crate) const MAX_SIZE: usize = 32;

/// The rows past the board's size have no columns.
type Rows = [u32; MAX_SIZE];

#[derive(Clone, Debug)]
pub(crate) struct Domains {
    /// At most [`MAX_SIZE`].
    pub(crate) size: usize,
    /// On the learning scheme: does it say which queen rules a square out?
    pub(crate) gives_reasons: bool,
}

impl Problem for Domains {
    type Output = Vec<usize>;
    fn is_solution(&self, z: &Vec<usize>) -> bool {
        Queens(self.size).is_solution(z)
    }
}

impl State for Domains {
    type State = Rows;
    fn initial(&self) -> Rows {
        array::from_fn(|row| if row < self.size { u32::MAX >> (MAX_SIZE - self.size) } else { 0 })
    }
    fn satisfies(&self, z: &Vec<usize>, rows: &Rows) -> bool {
        z.iter().zip(rows).all(|(column, open)| open >> column & 1 == 1)
    }
}

impl RefinesTo for Domains {
    fn refines_to(&self, coarse: &Rows, fine: &Rows) -> bool {
        coarse.iter().zip(fine).all(|(more, fewer)| fewer & !more == 0)
    }
}

impl Extract for Domains {
    fn extract(&self, rows: &Rows) -> Option<Vec<usize>> {
        let rows = &rows[..self.size];
        let columns = || rows.iter().map(|open| open.ilog2() as usize).collect();
        rows.iter().all(|open| open.is_power_of_two()).then(columns)
    }
}

impl Split for Domains {
    type SplitInfo = Pick;
    /// The open columns of the undecided row that has the fewest.
    fn subspaces(&self, rows: &Rows) -> impl IntoIterator<Item = Pick> {
        let undecided = (0..self.size).filter(|&row| !rows[row].is_power_of_two());
        let row = undecided.min_by_key(|&row| rows[row].count_ones());
        let picks = row
            .into_iter()
            .flat_map(|choice| (0..self.size).map(move |value| Pick { choice, value }));
        picks.filter(|&pick| self.allows(rows, pick))
    }
    fn split(&self, rows: &Rows, pick: &Pick) -> Rows {
        array::from_fn(|row| if row == pick.choice { 1 << pick.value } else { rows[row] })
    }
}

impl Phi for Domains {
    fn phi(&self, rows: &Rows) -> bool {
        !rows[..self.size].contains(&0)
    }
}

impl Psi for Domains {
    fn psi(&self, rows: &mut Rows) -> bool {
        let before = *rows;
        for (row, queen) in
            before.into_iter().enumerate().filter(|(_, open)| open.is_power_of_two())
        {
            for other in (0..self.size).filter(|&other| other != row) {
                rows[other] &=
                    !(queen | queen << row.abs_diff(other) | queen >> row.abs_diff(other));
            }
        }
        *rows != before
    }
}

impl Xi for Domains {
    fn xi(&self, rows: &mut Rows) -> bool {
        let is_symmetric = self.size > 1 && *rows == self.initial();
        if is_symmetric {
            rows[0] &= (1 << self.size.div_ceil(2)) - 1;
        }
        is_symmetric
    }
}

impl Partition for Domains {}

impl Choices for Domains {
    fn value_counts(&self) -> Vec<usize> {
        vec![self.size; self.size]
    }
    fn value_of(&self, z: &Vec<usize>, row: usize) -> usize {
        z[row]
    }
    fn allows(&self, rows: &Rows, pick: Pick) -> bool {
        rows[pick.choice] >> pick.value & 1 == 1
    }
    fn forbid(&self, rows: &mut Rows, pick: Pick) {
        rows[pick.choice] &= !(1 << pick.value);
    }
    /// The first queen that attacks the square.
    fn reason(&self, square: Pick, queens: &[Pick]) -> Option<Vec<Pick>> {
        let attacks = |queen: &&Pick| {
            let rows = queen.choice.abs_diff(square.choice);
            rows > 0 && [0, rows].contains(&queen.value.abs_diff(square.value))
        };
        queens.iter().find(attacks).filter(|_| self.gives_reasons).map(|&queen| vec![queen])
    }
}
