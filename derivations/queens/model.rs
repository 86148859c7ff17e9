//! The model. A state is the columns of the queens in the first rows.

use global_search::theory::{Extract, Partition, Phi, Problem, Psi, RefinesTo, Split, State, Xi};

/// The size of the board.
#[derive(Debug)]
pub(crate) struct Queens(pub(crate) usize);

impl Queens {
    /// The columns of `row` that no queen in `placed` attacks.
    fn free(&self, placed: &[usize], row: usize) -> impl Iterator<Item = usize> {
        let misses = move |c: usize, (r, &q): (usize, &usize)| c != q && c.abs_diff(q) != row - r;
        (0..self.0).filter(move |&c| placed.iter().enumerate().all(|queen| misses(c, queen)))
    }
}

impl Problem for Queens {
    type Output = Vec<usize>;
    fn is_solution(&self, z: &Vec<usize>) -> bool {
        (0..self.0).all(|i| (0..i).all(|j| z[i] != z[j] && z[i].abs_diff(z[j]) != i - j))
    }
}

impl State for Queens {
    type State = Vec<usize>;
    fn initial(&self) -> Vec<usize> {
        Vec::new()
    }
    fn satisfies(&self, z: &Vec<usize>, placed: &Vec<usize>) -> bool {
        z.starts_with(placed)
    }
}

impl RefinesTo for Queens {
    fn refines_to(&self, coarse: &Vec<usize>, fine: &Vec<usize>) -> bool {
        fine.starts_with(coarse)
    }
}

impl Extract for Queens {
    fn extract(&self, placed: &Vec<usize>) -> Option<Vec<usize>> {
        (placed.len() == self.0).then(|| placed.clone())
    }
}

impl Split for Queens {
    type SplitInfo = usize;
    fn subspaces(&self, placed: &Vec<usize>) -> impl IntoIterator<Item = usize> {
        self.free(placed, placed.len())
    }
    fn split(&self, placed: &Vec<usize>, &column: &usize) -> Vec<usize> {
        [placed, &[column][..]].concat()
    }
}

impl Phi for Queens {
    fn phi(&self, placed: &Vec<usize>) -> bool {
        (placed.len()..self.0).all(|row| self.free(placed, row).next().is_some())
    }
}

impl Psi for Queens {}
impl Xi for Queens {}
impl Partition for Queens {}
