//! Every kernel against the paper's chain, at every boundary between their parts.

use super::task::TILE;

use super::*;
use crate::families::webs::map::compose;
use crate::kernels::lanes::{Batch, WordLanes};
use crate::kernels::products::compose_rows;
use crate::kernels::{GROUP, LANES};
use crate::words::Monoid;

/// The paper's chain on the state, with nothing else.
fn naive(monoid: WebMonoid, word: &[u16]) -> Vec<num_bigint::BigInt> {
    let m = monoid.strands();
    let mut state: Vec<usize> = (1..=m).collect();
    for c in word.iter().map(|&c| usize::from(c)) {
        state[c % m] = state[c - 1] + if c == m { m } else { 0 };
    }
    state.into_iter().map(Into::into).collect()
}

/// Random; each letter a move; reduced; a lone letter that a wrong order would misplace; and the
/// first three in stretches, after one another.
fn words(n: u16, length: usize, rng: &mut fastrand::Rng) -> [Vec<u16>; 5] {
    let repeat = |period: Vec<u16>| period.into_iter().cycle().take(length).collect();
    let [random, winding, reduced, lone]: [Vec<u16>; 4] = [
        (0..length).map(|_| rng.u16(1..=n)).collect(),
        repeat((1..=n).collect()),
        repeat((1..=n).step_by(2).chain((2..=n).step_by(2)).collect()),
        (0..length).map(|i| (i * usize::from(n) / length) as u16 + 1).collect(),
    ];
    let stretch = 1 + length / rng.usize(2..9);
    let changing = (0..length).map(|i| [&random, &winding, &random, &reduced][i / stretch % 4][i]).collect();
    [random, winding, reduced, lone, changing]
}

fn agree(monoid: WebMonoid, word: &[u16]) {
    let expected = naive(monoid, word);
    let backwards: Vec<i64> = word.iter().rev().map(|&c| i64::from(c) - 1).collect();
    for kernel in Kernel::available() {
        let m = monoid.strands();
        let x = evaluate(kernel, m, word.into(), decoder(&monoid, Numbering::OneBased, 0), false).unwrap();
        assert_eq!(monoid.state(&x).unwrap(), expected, "{kernel:?} {monoid} {}", word.len());
        let y = evaluate(kernel, m, backwards[..].into(), decoder(&monoid, Numbering::ZeroBased, 0), true)
            .unwrap();
        assert_eq!(x, y, "{kernel:?} {monoid} {} backwards", word.len());
        if let Ok(bytes) = word.iter().map(|&c| u8::try_from(c)).collect::<std::result::Result<Vec<_>, _>>() {
            assert_eq!(
                x,
                evaluate(kernel, m, bytes[..].into(), decoder(&monoid, Numbering::OneBased, 0), false)
                    .unwrap()
            );
        }
    }
}

#[test]
fn kernels_agree_at_every_n_and_block_boundary() {
    let mut rng = fastrand::Rng::with_seed(1);
    for n in (1..=34).chain([43, 44, 64, 127, 128, 254, 255, 256]) {
        for monoid in [WebMonoid::linear(n), WebMonoid::circular(n)].into_iter().flatten() {
            for boundary in [
                1,
                8,
                80,
                512,
                1024,
                2560,
                1024 + 128 * n as usize,
                (n as usize).pow(3).min(1 << 13) + 1,
                32 * 240,
                32 * 400,
            ] {
                for length in boundary - 1..=boundary + 1 {
                    words(n as u16, length, &mut rng).iter().for_each(|word| agree(monoid, word));
                }
            }
        }
    }
}

#[test]
fn kernels_agree_at_tile_boundaries() {
    let mut rng = fastrand::Rng::with_seed(2);
    for n in [3, 16, 31, 32, 33, 64, 127, 128, 255, 256, 257, 300, 65535] {
        for length in [TILE, TILE + 1, 4 * TILE - 1, 4 * TILE, 32 * 63 * 64 - 1, 32 * 63 * 64, 300_001] {
            for monoid in [WebMonoid::linear(n.into()), WebMonoid::circular(n.into())].map(Result::unwrap) {
                words(n, length, &mut rng).iter().for_each(|word| agree(monoid, word));
            }
        }
    }
}

#[test]
fn kernels_agree_where_the_lanes_give_up() {
    let mut rng = fastrand::Rng::with_seed(5);
    for n in [70u16, 100] {
        let monoid = WebMonoid::circular(n.into()).unwrap();
        words(n, usize::from(n).pow(3) + 77, &mut rng).iter().for_each(|word| agree(monoid, word));
    }
}

/// A word that winds once leaves one boundary, and pieces of a winding leave one for each piece. The search
/// then reads the rest.
#[test]
fn kernels_agree_where_wide_letters_are_searched() {
    let mut rng = fastrand::Rng::with_seed(6);
    for (n, pieces) in [(256u16, 1), (257, 2), (513, 3), (1000, 4), (1000, 8), (4095, 5)] {
        for monoid in [WebMonoid::linear(n.into()), WebMonoid::circular(n.into())].map(Result::unwrap) {
            for rest in words(n, 40 * usize::from(n) + rng.usize(..9000), &mut rng) {
                let word: Vec<u16> = (1..n).filter(|c| c % n.div_ceil(pieces) != 0).chain(rest).collect();
                agree(monoid, &word);
                for (bad, kernel) in [0, n + 1, n + 256].into_iter().zip(Kernel::available()) {
                    let (mut word, position) = (word.clone(), rng.usize(word.len() / 2..word.len()));
                    word[position] = bad;
                    let letters = decoder(&monoid, Numbering::OneBased, 0);
                    let error =
                        evaluate(kernel, monoid.strands(), word[..].into(), letters, false).unwrap_err();
                    assert!(error.to_string().starts_with(&format!("letter {bad} at position {position} ")));
                }
            }
        }
    }
}

/// Runs of every length, some of which have only the first and the last letter of a run.
#[test]
fn kernels_agree_on_runs() {
    let mut rng = fastrand::Rng::with_seed(7);
    for n in [256u16, 300, 5000, 65535] {
        let mut word = Vec::new();
        while word.len() < 30_000 {
            let first = if rng.bool() { n - rng.u16(..70) } else { rng.u16(1..=n) };
            word.extend((first..=n).chain(1..).take(rng.usize(1..140)));
            let (last, other) = (word.len() - 1, word.len().saturating_sub(rng.usize(1..40)));
            word.swap(other, if rng.bool() { other } else { last.min(other + 1) });
        }
        agree(WebMonoid::linear(n.into()).unwrap(), &word);
        agree(WebMonoid::circular(n.into()).unwrap(), &word);
    }
}

#[test]
fn tasks_compose_in_order() {
    let mut rng = fastrand::Rng::with_seed(3);
    let monoid = WebMonoid::circular(7).unwrap();
    for length in [TASK - 1, TASK, TASK + 1, 3 * TASK + 5] {
        for word in words(7, length, &mut rng) {
            assert_eq!(monoid.state(&monoid.evaluate(&word).unwrap()).unwrap(), naive(monoid, &word));
        }
    }
}

#[test]
fn the_first_bad_letter_is_reported_by_every_kernel() {
    let cases = [
        (4, 0, 0),
        (4, 1023, 5),
        (4, TILE, 255),
        (200, 2 * TILE - 1, 201),
        (40, 2 * TILE - 1, 0),
        (40, 17, 41),
        (0, 0, 1),
    ];
    for (n, position, bad) in cases {
        let monoid = WebMonoid::linear(n).unwrap();
        let mut word = vec![1u8; 2 * TILE + 3];
        (word[position], word[2 * TILE + 1]) = (bad, 9);
        for (kernel, reversed) in Kernel::available().flat_map(|k| [(k, false), (k, true)]) {
            let error = evaluate(
                kernel,
                monoid.strands(),
                word[..].into(),
                decoder(&monoid, Numbering::OneBased, 0),
                reversed,
            );
            assert!(
                error.unwrap_err().to_string().starts_with(&format!("letter {bad} at position {position} "))
            );
        }
    }
}

/// The vector kernels of arrays, without the arrays, so that they are tested where there is no Python.
#[test]
fn lanes_and_products_agree_under_every_kernel() {
    assert_eq!(Kernel::available().any(|kernel| kernel.name() == "neon"), cfg!(target_arch = "aarch64"));
    let mut rng = fastrand::Rng::with_seed(5);
    for kernel in Kernel::available().filter(|kernel| kernel.lane_capacity() > 0) {
        let sizes = [3, 4, 5, 12, 15, 16, 17, 33, 71];
        let monoids =
            sizes.map(|n| [WebMonoid::linear(n), WebMonoid::circular(n)]).into_iter().flatten().flatten();
        for (monoid, width) in monoids.flat_map(|monoid| [1, 16, 17, 33, 300].map(|width| (monoid, width))) {
            let (m, reversed, has_gaps) = (monoid.strands(), rng.bool(), rng.bool());
            let letters: Vec<u8> =
                (0..LANES * width + GROUP).map(|_| rng.u8(u8::from(!has_gaps)..=monoid.n() as u8)).collect();
            let (mut batch, mut windows) = (Batch::new(m, monoid.is_circular()), vec![0; LANES * m]);
            batch.read(kernel, WordLanes { letters: &letters, width, reversed, has_gaps }, &[], &mut windows);
            for ((word, window), turns) in letters.chunks(width).zip(windows.chunks(m)).zip(batch.turns) {
                let mut word: Vec<u16> = word.iter().filter(|&&c| c != 0).map(|&c| c.into()).collect();
                if reversed {
                    word.reverse();
                }
                let x = Web { window: window.iter().map(|&w| w.into()).collect(), turns: turns.into() };
                assert_eq!(monoid.state(&x).unwrap(), naive(monoid, &word), "{kernel:?} {monoid} {width}");
            }
            let (mut products, mut carries) = (vec![0; (LANES - 1) * m], [false; LANES - 1]);
            let done =
                compose_rows(kernel, m, (&windows, m), (&windows[m..], m), &mut products, &mut carries);
            assert_eq!(done > 0, m <= 16);
            for i in 0..done {
                let mut product = windows[(i + 1) * m..][..m].to_vec();
                let carry = compose(&windows[i * m..][..m], &mut product);
                assert_eq!(
                    (&products[i * m..][..m], carries[i]),
                    (&product[..], carry),
                    "{kernel:?} {monoid}"
                );
            }
        }
    }
}

#[test]
fn rows_agree_under_every_kernel() {
    use crate::arrays::{Matrix, Packed, Packing, Rows};
    use crate::words::text::Spelling;
    fn rows(packed: &Packed<u8>) -> Rows<'_, u8> {
        Rows { cells: &packed.cells, numbers: &packed.numbers, width: packed.width }
    }
    let mut rng = fastrand::Rng::with_seed(4);
    for kernel in Kernel::available() {
        assert!(Kernel::select(kernel.name()));
        let sizes = [1, 3, 4, 5, 12, 13, 15, 16, 17, 18, 32, 33, 36, 71, 72, 73, 126];
        let monoids =
            sizes.map(|n| [WebMonoid::linear(n), WebMonoid::circular(n)]).into_iter().flatten().flatten();
        for (monoid, width) in monoids.flat_map(|monoid| [1, 16, 17, 33, 300].map(|width| (monoid, width))) {
            let (n, pad, right_to_left) = (monoid.n() as u16, rng.bool().then_some(0), rng.bool());
            // Half of the rows wind as fast as they can.
            let letter = |i: usize| {
                if (i / width).is_multiple_of(2) { rng.u16(1..=n) } else { (i % usize::from(n)) as u16 + 1 }
            };
            let mut words: Vec<u16> = (0..70 * width).map(letter).collect();
            words.iter_mut().filter(|_| pad.is_some() && rng.u8(..) < 40).for_each(|c| *c = 0);
            let spelling = Spelling { right_to_left, ..Spelling::default() };
            let x = monoid
                .pack_words::<u8>(Matrix::new(&monoid, (words[..].into(), 70), pad, &spelling))
                .unwrap();
            let bytes: Vec<u8> = words.iter().map(|&c| c as u8).collect();
            let y = monoid
                .pack_words::<u8>(Matrix::new(&monoid, (bytes[..].into(), 70), pad, &spelling))
                .unwrap();
            assert_eq!((&x.cells, &x.numbers), (&y.cells, &y.numbers));
            let squares = monoid.multiply_rows(rows(&x), rows(&x)).unwrap();
            for (i, word) in words.chunks(width).enumerate() {
                let mut word: Vec<u16> = word.iter().copied().filter(|&c| c != 0).collect();
                if right_to_left {
                    word.reverse();
                }
                let state = |packed| monoid.state(&monoid.unpack(rows(packed).row(i))).unwrap();
                assert_eq!(state(&x), naive(monoid, &word), "{kernel:?} {monoid} {width} {i}");
                assert_eq!(state(&squares), naive(monoid, &word.repeat(2)));
            }
        }
    }
}
