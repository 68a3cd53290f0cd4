//! The crate without Python: `cargo run --example embed`.

use hkmonoid::{Family, HeckeKiselman, Mixed, Monoid, Oriented, WebMonoid};

/// The trait `Family` asks the same questions of every kind of graph.
fn describe(monoid: &impl Family) -> hkmonoid::Result<()> {
    match (monoid.size()?, monoid.zero()?) {
        (Some(size), Some(zero)) => {
            println!("{monoid} has {size} elements, and the zero {}", monoid.text(&zero)?)
        }
        _ => println!("{monoid} is infinite"),
    }
    Ok(())
}

fn main() -> hkmonoid::Result<()> {
    let c4 = WebMonoid::circular(4)?;
    let x = c4.evaluate(&[3u8, 4, 2, 3, 1, 2, 4, 1, 3, 4])?;
    println!("the paper's example has {:?}", c4.couple(&x)?);
    println!("its millionth power is {}", c4.text(&c4.power(&x, &1_000_000u32.into())?)?);

    let k7 = Oriented::kiselman(7)?;
    assert_eq!(k7.parse("x1 x7 x1")?, k7.parse("x1 x7")?);

    describe(&c4)?;
    describe(&k7)?;
    describe(&Mixed::new(3, vec![(1, 3)], vec![(2, 3)])?)?;

    // A walker multiplies in place. The zero needs the letters 1 to 7 in order, so this is the long way.
    let mut walker = k7.walker(&k7.identity(), true)?;
    let (mut steps, mut changes) = (0, 0);
    while !walker.is_zero()? {
        changes += u32::from(walker.push(7 - steps % 7)?);
        steps += 1;
    }
    println!(
        "x7 x6 ... x1, repeated, reaches the zero in {steps} steps, of which {changes} change the element"
    );
    assert_eq!((steps, walker.undo()?, walker.is_zero()?), (43, 7, false));
    Ok(())
}
