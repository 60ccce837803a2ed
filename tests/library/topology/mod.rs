mod laws;
mod model;
mod operators;
mod quarter;
mod surfaces;

use panework::topology::{HalfEdgeId, Map, MapError, Violation};

/// A ring of `n` edges; the half-edges have the new window on their right.
fn ring(map: &mut Map, lone: HalfEdgeId, n: usize) -> Vec<HalfEdgeId> {
    let mut sides = vec![map.insert_edge(lone, lone).unwrap()];
    for i in 1..n {
        sides.push(map.split_edge(sides[i - 1]).unwrap());
    }
    sides
}

#[test]
fn a_bridge_joins_an_island_to_its_shore_and_deleting_it_frees_the_island() -> Result<(), MapError>
{
    let mut map = Map::new();
    let lone = map.addh()?;
    let shore = ring(&mut map, lone, 4);
    let lake = map.window(shore[0])?;
    let lone = map.add_vertex(lake)?;
    let island = ring(&mut map, lone, 3);
    let before = map.clone();

    let bridge = map.insert_edge(shore[0], map.mnext(island[0])?)?;
    assert_eq!(map.panes(lake)?.map(|h| h.pane().count()).collect::<Vec<_>>(), [9]);
    map.delete_edge(bridge)?;
    assert_eq!(map.panes(lake)?.count(), 2);
    assert_eq!(map, before);
    Ok(())
}

#[test]
fn splitting_a_vertex_takes_the_half_edges_from_b_and_contraction_undoes_it() -> Result<(), MapError>
{
    let mut map = Map::new();
    let lone = map.addh()?;
    let first = map.split_vertex(lone, lone)?;
    let hub = map.mnext(first)?;
    for _ in 0..3 {
        map.split_vertex(hub, hub)?;
    }
    let spokes: Vec<_> = map.half_edge(hub)?.origin().map(|h| h.id()).collect();
    let before = map.clone();

    let h = map.split_vertex(spokes[0], spokes[1])?;
    let moved: Vec<_> = map.half_edge(h)?.origin().skip(1).map(|h| h.id()).collect();
    assert_eq!(moved, spokes[1..]);
    map.contract_edge(h)?;
    assert_eq!(map, before);
    Ok(())
}

#[test]
fn a_dead_id_is_an_error_everywhere_and_is_not_issued_again() -> Result<(), MapError> {
    let mut map = Map::new();
    let dead = map.addh()?;
    let (vertex, window) = (map.vertex(dead)?, map.window(dead)?);
    map.delh(dead)?;
    let lone = map.addh()?;
    let live = map.insert_edge(lone, lone)?;
    let before = map.clone();

    let error = Some(MapError::Dead(dead.into()));
    for query in
        [Map::onext, Map::oprev, Map::pnext, Map::pprev, Map::mnext, Map::vfind, Map::wfind]
    {
        assert_eq!(query(&map, dead).err(), error);
    }
    for change in
        [Map::delh, Map::delete_edge, Map::contract_edge, Map::flip_edge, Map::remove_isolated]
    {
        assert_eq!(change(&mut map, dead).err(), error);
    }
    for (a, b) in [(dead, live), (live, dead)] {
        for change in [Map::osplice, Map::psplice, Map::vmerge, Map::wmerge, Map::splice] {
            assert_eq!(change(&mut map, a, b).err(), error);
        }
        assert_eq!([map.insert_edge(a, b).err(), map.split_vertex(a, b).err()], [error; 2]);
        assert_eq!([map.vsame(a, b).err(), map.wsame(a, b).err()], [error; 2]);
    }
    assert_eq!(
        [map.vsplit(dead).err(), map.wsplit(dead).err(), map.split_edge(dead).err()],
        [error; 3]
    );
    assert_eq!(map.origins(vertex).err(), Some(MapError::Dead(vertex.into())));
    assert_eq!(map.add_vertex(window), Err(MapError::Dead(window.into())));
    assert_eq!(map.move_pane(live, window), Err(MapError::Dead(window.into())));
    assert_eq!(map, before);
    Ok(())
}

#[test]
fn the_validator_names_what_a_lone_splice_breaks() -> Result<(), MapError> {
    let mut map = Map::new();
    let [a, b, c] = [map.addh()?, map.addh()?, map.addh()?];
    assert_eq!(
        map.psplice(a, b).unwrap_err().to_string(),
        "half-edge 0 is not in window 1, where half-edge 1 is"
    );
    map.wmerge(a, b)?;
    map.wmerge(a, c)?;
    map.psplice(a, b)?;
    assert_eq!(map.validate(), Ok(()));

    let mut three_sided = map.clone();
    three_sided.psplice(a, c)?;
    assert_eq!(three_sided.validate(), Err(Violation::ManySidedEdge { half_edge: a, sides: 3 }));
    assert_eq!(three_sided.delete_edge(a), Err(MapError::NotAnEdge(a)));

    map.vmerge(a, b)?;
    map.osplice(a, b)?;
    assert_eq!(map.validate(), Err(Violation::UnmatedHalfEdge(a)));
    Ok(())
}

#[cfg(feature = "formats")]
fn reloaded(file: &panework::formats::MapFile, name: &str) -> panework::formats::MapFile {
    let folder = tempfile::tempdir().unwrap();
    file.save(folder.path().join(name)).unwrap();
    panework::formats::Source::open(folder.path().join(name)).unwrap().map_file().unwrap()
}

crate::on_every_variant! {
    #[test]
    fn stars_and_mirrors_have_their_inverses_and_are_recorded() -> Result<(), MapError> {
        let mut map = Map::<V>::default();
        let lone = map.addh()?;
        let side = map.insert_edge(lone, lone)?;
        assert_eq!(map.star_triangle(side), Err(MapError::NotATriangle(side)));
        let second = map.split_edge(side)?;
        map.split_edge(second)?;
        let (triangle, start) = (map.clone(), map.checkpoint());

        let spoke = map.star_triangle(side)?;
        let inner = map.star_triangle(second)?;
        assert_eq!((map.validate(), map.pnext(spoke)?, map.window_count()), (Ok(()), side, 6));
        assert_eq!(map.unstar_triangle(spoke), Err(MapError::NotAStar(spoke)));
        let starred = map.clone();
        assert_eq!(map.mirror(side)?.len(), 5);
        map.validate()?;
        for h in starred.half_edges() {
            assert_eq!((map.onext(h.id())?, map.window(h.id())?), (h.oprev().id(), h.mnext().window()));
        }
        map.mirror(inner)?;
        map.dual_mut().mirror(inner)?;
        map.dual_mut().mirror(side)?;
        assert_eq!(map, starred);
        map.unstar_triangle(inner)?;
        map.unstar_triangle(spoke)?;
        assert_eq!(map, triangle);

        let script = map.journal().to_vec();
        for _ in &script {
            map.undo();
            map.validate()?;
        }
        assert!(map == triangle && map.checkpoint() == start);
        map.replay(&script[..2])?;
        assert_eq!(map, starred);
        Ok(())
    }
}
