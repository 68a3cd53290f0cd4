//! The questions of [`Structure`] and the family [`Compact`], against known values and against their definitions.

use super::*;

const LEFT: Division = Division::On(Side::Left);

fn type_a(n: u32) -> Result<Mixed> {
    Mixed::new(n.into(), vec![], (1..n).map(|a| (a, a + 1)).collect())
}

fn elements<M: Family>(structure: &Structure<M>) -> Result<Vec<M::Element>> {
    let (census, mut all) = (structure.census()?, Vec::new());
    while Some(all.len().into()) < census.size()? {
        all.push(census.nth(&all.len().into())?);
    }
    Ok(all)
}

/// The pairs (i, j), end to end, for which j covers i in the order `le` on `size` elements.
fn hasse(size: usize, le: impl Fn(usize, usize) -> bool) -> Vec<i32> {
    let covers = |i, j| i != j && le(i, j) && (0..size).all(|k| k == i || k == j || !le(i, k) || !le(k, j));
    let pairs = (0..size).flat_map(|i| (0..size).map(move |j| (i, j)));
    pairs.filter(|&(i, j)| covers(i, j)).flat_map(|(i, j)| [i as i32, j as i32]).collect()
}

fn check_divisibility<M: Family>(monoid: M) -> Result<()> {
    let structure = Structure::new(monoid);
    let (all, m) = (elements(&structure)?, structure.monoid());
    let times = |x: &M::Element, y: &M::Element| m.multiply(x, y).unwrap();
    for division in [LEFT, Division::On(Side::Right), Division::Within] {
        let multiples = |x| -> HashSet<M::Element> {
            match division {
                LEFT => all.iter().map(|v| times(x, v)).collect(),
                Division::On(_) => all.iter().map(|u| times(u, x)).collect(),
                Division::Within => {
                    all.iter().flat_map(|u| all.iter().map(move |v| times(&times(u, x), v))).collect()
                }
            }
        };
        let sets: Vec<_> = all.iter().map(multiples).collect();
        let divides = |i: usize, j: usize| sets[i].contains(&all[j]);
        let those = |holds: &dyn Fn(usize) -> bool| {
            Vec::from_iter((0..all.len()).filter(|&k| holds(k)).map(|k| all[k].clone()))
        };
        for (i, x) in all.iter().enumerate() {
            assert_eq!(structure.multiples(x, division)?, those(&|k| divides(i, k)));
            assert_eq!(structure.divisors(x, division)?, those(&|k| divides(k, i)));
        }
        assert_eq!(structure.covers(division)?, hasse(all.len(), divides));
    }
    assert_eq!(structure.submonoid(&m.generators()?)?, all);
    assert!(structure.is_j_trivial()?);
    Ok(())
}

#[test]
fn subsets_and_covers_are_those_of_the_definitions_in_each_family() -> Result<()> {
    check_divisibility(WebMonoid::linear(3)?)?;
    check_divisibility(Oriented::kiselman(3)?)?;
    check_divisibility(small_mixed()?)?;
    check_divisibility(Compact::new(type_a(3)?))
}

#[test]
fn the_bruhat_order_is_that_of_subwords() -> Result<()> {
    let a3 = Structure::new(type_a(3)?);
    let all = elements(&a3)?;
    let is_subword = |i: usize, j: usize| {
        let word = all[j].letters();
        let subword =
            |set: u32| Vec::from_iter((0..word.len()).filter(|k| set >> k & 1 == 1).map(|k| word[k]));
        (0..1 << word.len()).any(|set| a3.monoid().evaluate(&subword(set)).unwrap() == all[i])
    };
    for (i, j) in (0..24).flat_map(|i| (0..24).map(move |j| (i, j))) {
        assert_eq!(a3.bruhat_le(&all[i], &all[j])?, is_subword(i, j));
    }
    assert_eq!(a3.bruhat_covers()?, hasse(24, is_subword));
    let with_an_arrow = Structure::new(small_mixed()?);
    let one = with_an_arrow.monoid().identity();
    assert!(refusal(Error::Invalid, with_an_arrow.bruhat_le(&one, &one)).contains("has an arrow"));
    refusal(Error::Invalid, with_an_arrow.bruhat_covers());
    Ok(())
}

#[test]
fn the_zeros_of_type_a_have_the_known_numbers_of_words() -> Result<()> {
    // OEIS A005118.
    for (n, count) in (1..).zip(numbers(&[1, 2, 16, 768, 292864])) {
        let structure = Structure::new(Compact::new(type_a(n)?));
        let zero = structure.monoid().zero()?.unwrap();
        assert_eq!(structure.count_words(&zero, &(n * (n + 1) / 2).into())?, count);
    }
    Ok(())
}

#[test]
fn endomorphisms_are_counted_listed_and_applied() -> Result<()> {
    // Counted by brute force.
    for (n, count) in [(1, 2u32), (2, 15), (3, 330)] {
        let structure = Structure::new(Oriented::kiselman(n)?);
        let (m, graph) = (structure.monoid(), structure.monoid().graph());
        assert_eq!(structure.count_homomorphisms(graph.clone())?, count.into());
        let all = structure.homomorphisms(graph.clone())?.collect::<Result<HashSet<_>>>()?;
        assert_eq!(all.len(), count as usize);
        for images in &all {
            let images = Vec::from_iter(images);
            assert_eq!(structure.broken_relation(&graph, &images)?, None);
            let x = m.evaluate(&[n as u32, 1])?;
            assert_eq!(structure.image(m, &x, &images)?, m.multiply(images[n as usize - 1], images[0])?);
        }
    }
    let k2 = Structure::new(Oriented::kiselman(2)?);
    let (x, graph) = (k2.monoid().generators()?, k2.monoid().graph());
    assert!(k2.broken_relation(&graph, &[&x[1], &x[0]])?.is_some());
    assert!(refusal(Error::Invalid, k2.broken_relation(&graph, &[&x[0]])).contains("2 generators"));
    refusal(Error::Invalid, k2.image(k2.monoid(), &x[1], &[&x[0]]));
    Ok(())
}

#[test]
fn identities_hold_or_have_a_counterexample() -> Result<()> {
    // xyxy and yxyx have the same scattered subwords of two letters, but not of three (Volkov).
    let (u, v) = ([1, 2, 1, 2], [2, 1, 2, 1]);
    assert_eq!(Structure::new(WebMonoid::linear(2)?).identity_counterexample(&u, &v)?, None);
    let l3 = Structure::new(WebMonoid::linear(3)?);
    let values = l3.identity_counterexample(&u, &v)?.unwrap();
    let value = |side: [u32; 4]| l3.monoid().evaluate(&side.map(|z| values[z as usize - 1].clone()).concat());
    assert_ne!(value(u)?, value(v)?);
    for bad in [0, 3, u32::MAX] {
        assert!(refusal(Error::Invalid, l3.identity_counterexample(&[1, bad], &[1])).contains("variables"));
    }
    Ok(())
}

#[test]
fn there_are_as_many_rules_as_knuth_bendix_finds() -> Result<()> {
    // Computed with libsemigroups 1.4.4.
    assert_eq!(Structure::new(WebMonoid::circular(5)?).count_rules()?, Some(43u32.into()));
    let k3 = Structure::new(Oriented::kiselman(3)?);
    let rules = k3.rules(usize::MAX)?.collect::<Result<Vec<_>>>()?;
    assert_eq!((rules.len(), k3.count_rules()?), (13, Some(13u32.into())));
    assert_eq!(rules[0], (vec![1, 1], vec![1]));
    Ok(())
}

#[test]
fn the_algebra_has_the_known_radical_quiver_and_cartan_matrix() -> Result<()> {
    // Denton, Hivert, Schilling and Thiéry, arXiv:1010.3455.
    let a4 = Structure::new(type_a(4)?);
    assert_eq!(a4.radical_layers()?, [16, 32, 38, 24, 10]);
    let (graded, cartan) = (a4.graded_cartan_matrix()?, a4.cartan_matrix()?);
    assert_eq!(graded[256..512], a4.quiver()?);
    assert!((0..256).all(|k| cartan[k] == graded.iter().skip(k).step_by(256).sum::<i64>()));
    // Computed from the definition.
    assert_eq!(Structure::new(Oriented::kiselman(4)?).quiver()?.iter().sum::<i64>(), 43);
    refusal(Error::Infinite, Structure::new(WebMonoid::circular(3)?).cartan_matrix());
    Ok(())
}

#[test]
fn sums_multiply_term_by_term_and_the_idempotents_are_orthogonal() -> Result<()> {
    let structure = Structure::new(small_mixed()?);
    let word = |text| structure.monoid().parse(text);
    let f =
        structure.sum(&[(word("1")?, 2.into()), (word("3")?, (-1).into())])?.scale(&1.into(), &3.into())?;
    let square = f.power(&2u32.into())?;
    let terms =
        [("1", 4), ("3", 1), ("1 3", -2), ("3 1", -2)].map(|(text, c)| (word(text).unwrap(), c.into()));
    assert_eq!((HashSet::<_>::from_iter(square.terms()?), square.denominator()), (terms.into(), &9.into()));

    let (idempotents, zero) = (structure.orthogonal_idempotents()?, structure.sum(&[])?);
    assert_eq!(idempotents.len(), 8);
    for (i, e) in idempotents.iter().enumerate() {
        for (j, f) in idempotents.iter().enumerate() {
            assert!(e.multiply(f)?.equals(if i == j { e } else { &zero })?);
        }
    }
    let total = idempotents.iter().try_fold(zero, |total, e| total.add(e))?;
    assert_eq!(total.terms()?, [(structure.monoid().identity(), 1.into())]);

    refusal(Error::Invalid, f.scale(&1.into(), &0.into()));
    refusal(Error::Invalid, f.add(&Structure::new(Mixed::new(1, vec![], vec![])?).sum(&[])?));
    Ok(())
}

#[test]
fn long_elements_of_a_path_multiply_as_their_words_do() -> Result<()> {
    let (words, mut rng) = (type_a(30)?, fastrand::Rng::with_seed(1));
    let compact = Compact::new(words.clone());
    for letters in [20, 300, 3000] {
        let word = Vec::from_iter((0..2 * letters).map(|_| rng.u32(1..=30)));
        let product =
            compact.multiply(&compact.evaluate(&word[..letters])?, &compact.evaluate(&word[letters..])?)?;
        assert_eq!(compact.shortlex(&product)?, words.evaluate(&word)?.letters());
    }
    Ok(())
}
