//! The scan against the numbers game.

use super::game::{Game, play_short};
use super::scan::Scan;
use crate::graph::Graph;
use crate::words::Letter;

pub(super) fn graph(n: u32, edges: impl Iterator<Item = (Letter, Letter)>) -> Graph {
    Graph::checked(n.into(), edges.flat_map(|(a, b)| [(a, b), (b, a)]).collect(), "edge", "-").unwrap()
}

pub(super) fn by_game(graph: &Graph, word: &[Letter]) -> Vec<Letter> {
    let mut normal = Vec::new();
    Game::of(graph, word.iter().rev().copied()).unwrap().spell(&mut normal).unwrap();
    normal
}

pub(super) fn random_word(rng: &mut fastrand::Rng, n: u32, most: usize) -> Vec<Letter> {
    (0..rng.usize(..=most)).map(|_| rng.u32(1..=n)).collect()
}

#[test]
fn the_scan_and_the_short_way_agree_with_the_game() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut compared = 0;
    for _ in 0..600 {
        let n = rng.u32(2..9);
        let pairs: Vec<_> =
            (1..=n).flat_map(|a| (1..a).map(move |b| (a, b))).filter(|_| rng.bool()).collect();
        let (graph, word) = (graph(n, pairs.into_iter()), random_word(&mut rng, n, 600));
        let mut short = word[..word.len() / 8].to_vec();
        if play_short(&graph, &mut short) {
            assert_eq!(short, by_game(&graph, &word[..word.len() / 8]));
        }
        if let Some(normal) = Scan::normal(&graph, &word).unwrap() {
            assert_eq!(normal, by_game(&graph, &word));
            compared += 1;
        }
    }
    assert!(compared > 400);
}
