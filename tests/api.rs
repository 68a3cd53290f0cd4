//! The crate as an outsider uses it.

use hkmonoid::*;

#[test]
fn a_neighbour_is_listed_once() -> Result<()> {
    let graph = Mixed::new(5, vec![(2, 4), (1, 2)], vec![(2, 3)])?.graph();
    assert_eq!(graph.neighbours(2).collect::<Vec<_>>(), [3, 4, 1]);
    assert_eq!(graph.neighbours(3).collect::<Vec<_>>(), [2]);
    Ok(())
}
