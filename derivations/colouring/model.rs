//! Colouring as an instance in value form. `main.rs` derives each operator.

use global_search::store::{Map, Set, Store, Versioned};
use global_search::theory::{
    Bound, Extract, Objective, Phi, Problem, Psi, RefinesTo, Split, State, Xi,
};
use itertools::Itertools;

use crate::colours::Colours;
use crate::graph::{Graph, Vertex};

#[derive(Debug)]
pub(crate) struct Colouring {
    graph: Graph,
    /// One more colour than any vertex has neighbours, if the limit allows. Then no domain runs
    /// empty before the first solution.
    palette: Colours,
    clique_size: usize,
    /// Breaks ties between domains of one size: the clique first, then the highest degree.
    preference: Vec<Vertex>,
}

/// The stores are versioned, so a path of the search takes memory only for what changed along it.
#[derive(Clone, Debug)]
pub(crate) struct Domains {
    /// Each vertex's colours, with their number.
    domains: <Versioned as Store>::Map<Vertex, (Colours, usize)>,
    /// The vertices with one colour left that their neighbours may still have.
    unspread: <Versioned as Store>::Set<Vertex>,
    has_empty: bool,
}

impl Domains {
    fn of(&self, vertex: Vertex) -> Colours {
        self.domains.get(vertex).unwrap_or_default().0
    }

    fn size(&self, vertex: Vertex) -> usize {
        self.domains.get(vertex).unwrap_or_default().1
    }

    fn set(&mut self, vertex: Vertex, colours: Colours) {
        let size = colours.len();
        self.domains.insert(vertex, (colours, size));
        self.has_empty |= size == 0;
        if size == 1 {
            self.unspread.insert(vertex);
        }
    }

    /// Takes `colours` from `vertex`, and says whether it had any of them.
    fn strip(&mut self, vertex: Vertex, colours: Colours) -> bool {
        let before = self.of(vertex);
        let changes = before & colours != Colours::default();
        if changes {
            self.set(vertex, before - colours);
        }
        changes
    }

    fn take_unspread(&mut self) -> Option<Vertex> {
        let vertex = self.unspread.iter().next()?;
        self.unspread.remove(vertex);
        Some(vertex)
    }
}

/// The other fields only save work.
impl PartialEq for Domains {
    fn eq(&self, other: &Self) -> bool {
        self.domains == other.domains
    }
}

impl Colouring {
    pub(crate) fn new(graph: Graph) -> Self {
        let degree = graph.vertices().map(|vertex| graph.degree(vertex)).max().unwrap_or(0);
        let clique = graph.greedy_clique();
        let clique_size = clique.len();
        let preference = clique.into_iter().chain(graph.by_degree()).unique().collect();
        Self { palette: Colours::below(degree + 1), clique_size, preference, graph }
    }

    #[cfg(test)]
    pub(crate) fn candidates(&self) -> impl Iterator<Item = Vec<usize>> + use<> {
        let colours: Vec<usize> = self.palette.iter().collect();
        vec![colours; self.preference.len()].into_iter().multi_cartesian_product()
    }

    /// The open vertex with the smallest domain.
    fn next_vertex(&self, state: &Domains) -> Option<Vertex> {
        let sizes = self.preference.iter().map(|&vertex| (vertex, state.size(vertex)));
        let open = sizes.filter(|&(_, size)| size > 1);
        open.min_by_key(|&(_, size)| size).map(|(vertex, _)| vertex)
    }

    fn fresh_colours(&self, state: &Domains) -> Colours {
        state.domains.iter().fold(self.palette, |fresh, (_, (colours, size))| {
            if size > 1 { fresh & colours } else { fresh - colours }
        })
    }
}

impl Problem for Colouring {
    /// The colour of each vertex.
    type Output = Vec<usize>;

    fn is_solution(&self, z: &Vec<usize>) -> bool {
        z.len() == self.graph.vertices().len()
            && z.iter().all(|&colour| self.palette.contains(colour))
            && self.graph.edges().all(|(u, v)| z[u] != z[v])
    }
}

impl Objective for Colouring {
    type Cost = usize;

    fn cost(&self, z: &Vec<usize>) -> usize {
        z.iter().max().map_or(0, |highest| highest + 1)
    }
}

impl State for Colouring {
    type State = Domains;

    fn initial(&self) -> Domains {
        let (domains, unspread) = Default::default();
        let mut state = Domains { domains, unspread, has_empty: false };
        self.graph.vertices().for_each(|vertex| state.set(vertex, self.palette));
        state
    }

    fn satisfies(&self, z: &Vec<usize>, state: &Domains) -> bool {
        self.graph.vertices().all(|vertex| state.of(vertex).contains(z[vertex]))
    }
}

impl RefinesTo for Colouring {
    fn refines_to(&self, coarse: &Domains, fine: &Domains) -> bool {
        self.graph.vertices().all(|vertex| (fine.of(vertex) - coarse.of(vertex)).len() == 0)
    }
}

impl Extract for Colouring {
    fn extract(&self, state: &Domains) -> Option<Vec<usize>> {
        let colour = |vertex| state.of(vertex).least().filter(|_| state.size(vertex) == 1);
        self.graph.vertices().map(colour).collect()
    }
}

impl Split for Colouring {
    /// A vertex and its colour.
    type SplitInfo = (Vertex, usize);

    fn subspaces(&self, state: &Domains) -> impl IntoIterator<Item = (Vertex, usize)> {
        let colours = |vertex| state.of(vertex).iter().map(move |colour| (vertex, colour));
        self.next_vertex(state).into_iter().flat_map(colours)
    }

    fn split(&self, state: &Domains, &(vertex, colour): &(Vertex, usize)) -> Domains {
        let mut subspace = state.clone();
        subspace.set(vertex, Colours::only(colour));
        subspace
    }
}

impl Phi for Colouring {
    fn phi(&self, state: &Domains) -> bool {
        !state.has_empty
    }
}

impl Psi for Colouring {
    fn psi(&self, state: &mut Domains) -> bool {
        let mut changed = false;
        while !state.has_empty
            && let Some(vertex) = state.take_unspread()
        {
            let taken = state.of(vertex);
            for &neighbour in self.graph.neighbours(vertex) {
                changed |= state.strip(neighbour, taken);
            }
        }
        changed
    }
}

impl Xi for Colouring {
    fn xi(&self, state: &mut Domains) -> bool {
        let fresh = self.fresh_colours(state);
        let Some(least) = fresh.least().filter(|_| fresh.len() > 1) else { return false };
        let twins = fresh - Colours::only(least);
        self.next_vertex(state).is_some_and(|vertex| state.strip(vertex, twins))
    }
}

impl Bound for Colouring {
    fn bound(&self, state: &Domains) -> usize {
        let least_colours = self.graph.vertices().filter_map(|vertex| state.of(vertex).least());
        least_colours.map(|colour| colour + 1).fold(self.clique_size, usize::max)
    }

    fn undercut(&self, state: &mut Domains, cost: &usize) {
        let too_high = self.palette - Colours::below(cost.saturating_sub(1));
        for vertex in self.graph.vertices() {
            state.strip(vertex, too_high);
        }
    }
}
