//! Extreme equilibria, and the convex pieces and components that they span.
//!
//! After Avis, Rosenberg, Savani and von Stengel, "Enumeration of Nash equilibria for two-player
//! games" (2010): the maximal convex pieces are the maximal cliques of a bipartite graph.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::convert::Infallible;

use itertools::Itertools;

use super::{Judge, Payoffs, order};
use crate::algebra::{Actions, Minors, Vertex, answering_pairs};
use crate::model::{Action, Strategy};
use crate::number::Field;

#[derive(Debug, Clone)]
pub struct Extreme<T> {
    /// The first pair's and the second's.
    pub strategies: [Strategy<T>; 2],
    pub(super) supports: [Actions; 2],
    pub(super) is_symmetric: bool,
    /// Whether it is symmetric and leaves both pairs indifferent, as Theorem 1's family does.
    pub is_of_family: bool,
}

/// Indices of extreme equilibria. Any mix of their first strategies is in equilibrium with any
/// mix of their second.
pub type ConvexPiece = Vec<usize>;

pub struct Equilibria<T> {
    /// In the order of their strategies.
    pub extreme: Vec<Extreme<T>>,
    pub components: Vec<Vec<ConvexPiece>>,
}

impl<T: Field> Equilibria<T> {
    /// Without payoffs of its own, the second pair has the first's.
    pub fn of<E>(
        first: &Payoffs<T>,
        second: Option<&Payoffs<T>>,
        judge: Judge<T, E>,
    ) -> Result<Self, E> {
        let of_second = first.corners(judge)?;
        let of_first =
            second.map_or_else(|| Ok(of_second.clone()), |payoffs| payoffs.corners(judge))?;
        let [xs, ys] = [&of_first, &of_second].map(|corners| {
            corners
                .iter()
                .map(|corner| corner.vertex.clone())
                .collect_vec()
        });
        let strategies = |x: usize, y: usize| {
            [&of_first[x], &of_second[y]].map(|corner| corner.strategy.clone())
        };
        let is_symmetric = |x: usize, y: usize| match second {
            Some(_) => Ok(xs[x].support == ys[y].support
                && order(&of_first[x].strategy, &of_second[y].strategy, judge)?.is_eq()),
            None => Ok(x == y),
        };
        Self::between([&xs, &ys], strategies, is_symmetric)
    }
}

impl Equilibria<()> {
    /// Of two equal pairs, without their probabilities. The signs of the minors decide all the rest.
    pub fn of_signs(minors: &Minors, signs: &[Ordering]) -> Self {
        let vertices = minors.vertices(signs);
        let is_symmetric = |x, y| Ok::<_, Infallible>(x == y);
        let Ok(equilibria) = Self::between([&vertices; 2], |_, _| [[(); 4]; 2], is_symmetric);
        equilibria
    }
}

impl<T> Equilibria<T> {
    /// From the vertices that each pair can play. The closures take the places of two of them.
    fn between<E>(
        [xs, ys]: [&[Vertex]; 2],
        strategies: impl Fn(usize, usize) -> [Strategy<T>; 2],
        mut is_symmetric: impl FnMut(usize, usize) -> Result<bool, E>,
    ) -> Result<Self, E> {
        let edges = answering_pairs(xs, ys);
        let mut extreme = Vec::new();
        for &(x, y) in &edges {
            let is_symmetric = is_symmetric(x, y)?;
            extreme.push(Extreme {
                strategies: strategies(x, y),
                supports: [xs[x].support, ys[y].support],
                is_of_family: is_symmetric && xs[x].best_responses.count() == Action::ALL.len(),
                is_symmetric,
            });
        }
        Ok(Self {
            extreme,
            components: components(pieces(&edges)),
        })
    }
}

/// The second side of each maximal clique is an intersection of neighbourhoods.
fn pieces(edges: &[(usize, usize)]) -> Vec<ConvexPiece> {
    let neighbours = |x: usize| -> BTreeSet<usize> {
        edges
            .iter()
            .filter(|edge| edge.0 == x)
            .map(|edge| edge.1)
            .collect()
    };
    let mut sides: BTreeSet<BTreeSet<usize>> = BTreeSet::new();
    for next in edges.iter().map(|edge| edge.0).dedup().map(neighbours) {
        let shared = sides.iter().map(|side| side & &next).collect_vec();
        sides.extend(
            shared
                .into_iter()
                .chain([next])
                .filter(|side| !side.is_empty()),
        );
    }
    let piece = |side: &BTreeSet<usize>| {
        let is_inside =
            |&(x, y): &(usize, usize)| side.contains(&y) && side.is_subset(&neighbours(x));
        edges.iter().positions(is_inside).collect_vec()
    };
    sides.iter().map(piece).collect()
}

/// Two pieces touch exactly if they share an extreme equilibrium.
fn components(pieces: Vec<ConvexPiece>) -> Vec<Vec<ConvexPiece>> {
    let mut components: Vec<Vec<ConvexPiece>> = Vec::new();
    for piece in pieces {
        let touches = |component: &mut Vec<ConvexPiece>| {
            component
                .iter()
                .flatten()
                .any(|index| piece.contains(index))
        };
        let mut joined = components.extract_if(.., touches).flatten().collect_vec();
        joined.push(piece);
        joined.sort();
        components.push(joined);
    }
    components.sort();
    components
}
