//! Extreme equilibria, and the convex pieces and components that they span.
//!
//! After Avis, Rosenberg, Savani and von Stengel, "Enumeration of Nash equilibria for two-player
//! games" (2010): the maximal convex pieces are the maximal cliques of a bipartite graph.

use std::collections::BTreeSet;

use itertools::Itertools;
use rug::Rational;

use super::Game;
use super::vertex::{Vertex, vertices};
use crate::model::Strategy;

/// The first pair's strategy and the second's.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Extreme(pub [Strategy<Rational>; 2]);

/// Indices of extreme equilibria. Any mix of their first strategies is in equilibrium with any
/// mix of their second.
pub type ConvexPiece = Vec<usize>;

pub struct Equilibria {
    pub extreme: Vec<Extreme>,
    pub components: Vec<Vec<ConvexPiece>>,
}

impl Game<'_> {
    pub fn equilibria(&self) -> Equilibria {
        let vertices = vertices(&self.payoffs);
        let answers = |own: &Vertex, other: &Vertex| own.support.is_within(other.best_responses);
        let edges: Vec<(usize, usize)> = itertools::iproduct!(0..vertices.len(), 0..vertices.len())
            .filter(|&(x, y)| {
                answers(&vertices[x], &vertices[y]) && answers(&vertices[y], &vertices[x])
            })
            .collect();
        let extreme = |&(x, y): &(usize, usize)| {
            Extreme([x, y].map(|vertex| vertices[vertex].strategy.clone()))
        };
        Equilibria {
            extreme: edges.iter().map(extreme).collect(),
            components: components(pieces(&edges)),
        }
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
