//! The permutations and the scan against the numbers game.

use super::game::{Game, play_short};
use super::scan::Scan;
use super::*;
use crate::graph::Graph;
use crate::words::{Letter, Side};

fn graph(n: u32, edges: impl Iterator<Item = (Letter, Letter)>) -> Graph {
    Graph::checked(n.into(), edges.flat_map(|(a, b)| [(a, b), (b, a)]).collect(), "edge", "-").unwrap()
}

fn by_game(graph: &Graph, word: &[Letter]) -> Vec<Letter> {
    let mut normal = Vec::new();
    Game::of(graph, word.iter().rev().copied()).unwrap().spell(&mut normal).unwrap();
    normal
}

fn random_word(rng: &mut fastrand::Rng, n: u32, most: usize) -> Vec<Letter> {
    (0..rng.usize(..=most)).map(|_| rng.u32(1..=n)).collect()
}

#[test]
fn permutations_agree_with_the_game() {
    let mut rng = fastrand::Rng::with_seed(0);
    for round in 0..1500 {
        let (n, is_cycle) = (rng.u32(3..if round % 10 == 0 { 150 } else { 14 }), rng.bool());
        let mut names: Vec<Letter> = (1..=n).collect();
        rng.shuffle(&mut names);
        let graph = graph(
            n,
            (1..names.len() + usize::from(is_cycle)).map(|i| (names[i - 1], names[i % names.len()])),
        );
        let (line, hecke) = (Line::of(&graph).unwrap(), Hecke::new(graph.clone()));
        let most = n as usize * [1, 4, 40][round % 3];
        let [u, v] = [(); 2].map(|()| by_game(&graph, &random_word(&mut rng, n, most)));
        let (x, y, product) = (line.of_word(&u), line.of_word(&v), by_game(&graph, &[&u[..], &v].concat()));
        let z = line.multiply(&x, &y).unwrap();
        assert_eq!((line.spell(&z).unwrap(), z.length), (product.clone(), product.len() as u128));
        assert_eq!(line.extend(&x, &v, Side::Right).unwrap(), z);
        assert_eq!(line.extend(&y, &u, Side::Left).unwrap(), z);
        assert_eq!(line.compare(&x, &y).unwrap(), (u.len(), &u).cmp(&(v.len(), &v)));
        let content: Vec<Letter> = (1..=n).filter(|a| u.contains(a)).collect();
        assert_eq!(line.content(&x), content);
        let longest = hecke.idempotent(&content).unwrap().map(|word| line.of_word(&word));
        assert_eq!(line.longest(&content).unwrap(), longest);
        for side in [Side::Left, Side::Right] {
            assert_eq!(line.descents(&x, side).unwrap(), hecke.ends(&u, side).unwrap());
            let quotient = hecke.quotient(&product, &u, side).unwrap().map(|word| line.of_word(&word));
            assert_eq!(line.divide(&z, &x, side).unwrap(), quotient);
        }
        if !is_cycle {
            assert_eq!(line.is_below(&x, &y).unwrap(), hecke.is_below(&u, &v).unwrap());
        }
    }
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
