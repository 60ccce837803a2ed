//! `panework planarity`

mod blocks;
mod stream;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use panework::formats::{Figure, GraphDrawing, NamedGraph};
use panework::planarity::{
    Decomposition, Embedder, Embedding, Graph, GraphError, Insertion, Layout, Witness,
};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::options::{self, Common, Graphs};
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework planarity network.graphml -o drawing.svg
  panework planarity cube.dot --faces --outer a,b,c,d --dual -o cube.png
  panework planarity edges.txt --incremental --certificate --json")]
pub struct Arguments {
    /// Graphs as an edge list, graph6, sparse6, DIMACS, DOT, GraphML, GML, LGL, Matrix Market or node-link JSON; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Insert the edges in file order, and reject each that would break planarity
    #[arg(long)]
    incremental: bool,

    /// Add the proof: the order of the edges at each vertex, or a subdivided K5 or K3,3
    #[arg(long)]
    certificate: bool,

    /// List the faces, the outer one first, each as its boundary walks
    #[arg(long)]
    faces: bool,

    /// List the cut vertices and the blocks, each with its SPQR tree
    #[arg(long)]
    blocks: bool,

    /// Put these vertices on the outer face; a cycle becomes exactly that face
    #[arg(long, value_name = "A,B,...")]
    outer: Option<String>,

    /// Draw the dual over the graph
    #[arg(long, requires = "output")]
    dual: bool,

    #[command(flatten)]
    common: Common,
}

/// What the test has found out about one graph.
#[derive(Debug, Default)]
struct Findings {
    is_planar: bool,
    /// Of the graph, or of the edges that were accepted.
    embedding: Option<Embedding>,
    rejected: Vec<[usize; 2]>,
    witnesses: Vec<Witness>,
    parts: Option<Decomposition>,
}

/// All that was asked about one graph.
struct Answer<'a> {
    figures: Value,
    time: Duration,
    drawing: Option<GraphDrawing<'a>>,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, common, .. } = arguments;
    common.prepare(&if arguments.dual {
        options::for_shapes()
    } else {
        options::without_meshes()
    })?;
    let source = match common.graphs(input)? {
        Graphs::Streamed(graphs) => return stream::run(graphs, arguments),
        Graphs::Loaded(source) => source,
    };
    let graphs = source.graphs()?;
    for graph in &graphs {
        common.tell(&source, graph.notes());
    }

    progress::stage(if common.output.is_some() { "testing and drawing" } else { "testing" });
    let done = progress::Tally::new(graphs.len(), "graphs");
    let answers = graphs.par_iter().map(|graph| {
        let answer = answer(graph, arguments);
        done.count();
        answer
    });
    let (mut figures, mut drawings) = (Vec::new(), Vec::new());
    for (number, answer) in (1..).zip(answers.collect::<Vec<_>>()) {
        let answer = answer.map_err(|cause| match graphs.len() {
            1 => format!("{}: {cause}", source.name()),
            _ => format!("{}: graph {number}: {cause}", source.name()),
        })?;
        figures.push((answer.figures, answer.time));
        drawings.extend(answer.drawing);
    }
    common.save(|| Figure::of_graphs(&drawings))?;
    common.report(figures)
}

fn answer<'a>(named: &'a NamedGraph, arguments: &Arguments) -> Result<Answer<'a>, Failure> {
    let (start, draws) = (Instant::now(), arguments.common.output.is_some());
    let outer = arguments.outer.as_deref().map(|names| vertices_named(named, names)).transpose()?;
    let findings = examine(named.graph(), arguments)?;
    let has_faces = findings.is_planar || arguments.incremental;
    // A layout chooses an embedding of its own, which is then the one to describe.
    let layout = (draws || (outer.is_some() && has_faces))
        .then(|| lay_out(named.graph(), &findings, outer.as_deref().unwrap_or_default()))
        .transpose()?;
    let mut time = start.elapsed();

    let embedding = layout.as_ref().map(Layout::embedding).or(findings.embedding.as_ref());
    let figures = figures(named, &findings, embedding.filter(|_| has_faces), arguments);
    let Some(layout) = layout.filter(|_| draws) else {
        return Ok(Answer { figures, time, drawing: None });
    };
    let start = Instant::now();
    let witness = findings.witnesses.first().filter(|_| !arguments.incremental);
    let mut drawing =
        GraphDrawing::of_layout(named, layout)?.with_witness(witness.map_or(&[], Witness::edges));
    if arguments.dual {
        drawing =
            drawing.with_dual().map_err(|cause| format!("the dual cannot be drawn: {cause}"))?;
    }
    time += start.elapsed();
    Ok(Answer { figures, time, drawing: Some(drawing) })
}

/// The vertices of a list whose names are parted by commas. A name may have commas of its own.
fn vertices_named(named: &NamedGraph, list: &str) -> Result<Vec<usize>, Failure> {
    let numbers: HashMap<_, _> =
        (0..named.graph().vertex_count()).map(|it| (named.name(it), it)).collect();
    let words: Vec<&str> = list.split(',').collect();
    let (mut rest, mut vertices) = (&words[..], Vec::new());
    while let Some(first) = rest.first() {
        let found = (1..=rest.len()).find_map(|count| {
            let name = rest[..count].join(",");
            Some((count, *numbers.get(name.as_str()).or_else(|| numbers.get(name.trim()))?))
        });
        let (count, vertex) =
            found.ok_or_else(|| format!("--outer: there is no vertex {first:?}"))?;
        vertices.push(vertex);
        rest = &rest[count..];
    }
    Ok(vertices)
}

/// Of the edges that are not rejected.
fn lay_out(graph: &Graph, findings: &Findings, outer: &[usize]) -> Result<Layout, Failure> {
    // An edge that is rejected once is rejected whenever it comes again.
    let rejected: HashSet<_> = findings.rejected.iter().collect();
    let accepted =
        Graph::new(graph.vertex_count(), graph.edges().filter(|it| !rejected.contains(it)))?;
    let of_what = if findings.is_planar { "" } else { " of the accepted edges" };
    let layout = accepted.layout_with_outer(outer)?;
    Ok(layout
        .ok_or_else(|| format!("--outer: no embedding{of_what} has these vertices on one face"))?)
}

fn examine(graph: &Graph, arguments: &Arguments) -> Result<Findings, GraphError> {
    let draws = arguments.common.output.is_some();
    // A drawing brings an embedding of its own.
    let needs_embedding = (arguments.certificate || arguments.faces) && !draws;
    let mut findings = Findings::default();
    if !arguments.incremental {
        if needs_embedding {
            findings.embedding = graph.embed()?;
            findings.is_planar = findings.embedding.is_some();
        } else {
            findings.is_planar = graph.is_planar();
        }
        if !findings.is_planar && (arguments.certificate || draws) {
            findings.witnesses.extend(graph.witness()?);
        }
        if findings.is_planar && arguments.blocks {
            findings.parts = graph.decompose()?;
        }
    }
    // A graph that is not planar is drawn by as many edges as fit, with the others laid over it.
    if arguments.incremental || (draws && !findings.is_planar) {
        let mut embedder = Embedder::with_vertices(graph.vertex_count())?;
        for [a, b] in graph.edges() {
            if embedder.insert(a, b)? == Insertion::Rejected {
                findings.rejected.push([a, b]);
                if arguments.incremental && arguments.certificate {
                    findings.witnesses.extend(embedder.witness(a, b)?);
                }
            }
        }
        findings.is_planar = findings.rejected.is_empty();
        findings.embedding = needs_embedding.then(|| embedder.embedding()).transpose()?;
        if arguments.incremental && arguments.blocks {
            findings.parts = Some(embedder.decomposition());
        }
    }
    Ok(findings)
}

fn figures(
    named: &NamedGraph,
    findings: &Findings,
    embedding: Option<&Embedding>,
    arguments: &Arguments,
) -> Value {
    let graph = named.graph();
    let pairs = |edges: &[[usize; 2]]| -> Value {
        edges.iter().map(|ends| json!(ends.map(|end| named.name(end)))).collect()
    };
    let mut figures = json!({"vertices": graph.vertex_count(), "edges": graph.edges().len(), "planar": findings.is_planar});
    if arguments.incremental {
        figures["rejected"] = pairs(&findings.rejected);
    }
    if arguments.faces
        && let Some(embedding) = embedding
    {
        let names = |walk: &Vec<usize>| walk.iter().map(|&it| named.name(it)).collect::<Value>();
        let faces = embedding.faces();
        figures["faces"] =
            faces.iter().map(|face| face.iter().map(names).collect::<Value>()).collect();
    }
    if let Some(parts) = &findings.parts {
        blocks::add(&mut figures, named, parts);
    }
    if !arguments.certificate {
        return figures;
    }
    if let Some(embedding) = embedding {
        // Each list starts at its earliest vertex, so that one embedding has one certificate.
        let around = |vertex| {
            let mut others: Vec<usize> = embedding.rotation(vertex).collect();
            let earliest = (0..others.len()).min_by_key(|&place| others[place]);
            others.rotate_left(earliest.unwrap_or(0));
            others.into_iter().map(|other| named.name(other)).collect::<Value>()
        };
        figures["rotation"] =
            (0..graph.vertex_count()).map(|vertex| (named.name(vertex), around(vertex))).collect();
    }
    let mut witnesses = findings.witnesses.iter().map(|witness| pairs(witness.edges()));
    if arguments.incremental {
        figures["witnesses"] = witnesses.collect();
    } else if let Some(witness) = witnesses.next() {
        figures["witness"] = witness;
    }
    figures
}
