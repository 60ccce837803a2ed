//! Grows a graph edge by edge, and says what each edge does to the embedding.

use panework::planarity::{Embedder, GraphError, Insertion};

fn main() -> Result<(), GraphError> {
    // The Petersen graph: a pentagon, a pentagram, and spokes between them.
    let edges = (0..5).flat_map(|i| [[i, (i + 1) % 5], [i + 5, (i + 2) % 5 + 5], [i, i + 5]]);
    let mut embedder = Embedder::with_vertices(10)?;
    for [a, b] in edges {
        match embedder.insert(a, b)? {
            Insertion::Added { steps, .. } => println!("{a}-{b}: {steps:?}"),
            Insertion::Rejected => {
                let witness = embedder.witness(a, b)?.expect("a rejected edge has a witness");
                println!(
                    "{a}-{b}: rejected; the obstacle branches at {:?}",
                    witness.branch_vertices()
                );
            }
        }
    }
    let embedding = embedder.embedding()?;
    for vertex in 0..embedder.vertex_count() {
        println!("round {vertex}: {:?}", embedding.rotation(vertex).collect::<Vec<_>>());
    }
    Ok(())
}
