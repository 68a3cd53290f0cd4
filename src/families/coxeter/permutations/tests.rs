//! The permutations against the numbers game.

use super::Line;
use crate::families::coxeter::Hecke;
use crate::families::coxeter::tests::{by_game, graph, random_word};
use crate::words::{Letter, Side};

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
