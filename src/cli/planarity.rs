//! `panework planarity`

use std::path::PathBuf;
use std::time::{Duration, Instant};

use panework::formats::{Figure, GraphDrawing, NamedGraph};
use panework::planarity::{Embedder, Embedding, Graph, GraphError, Insertion, Witness, draw};
use rayon::prelude::*;
use serde_json::{Value, json};

use super::options::{self, Common};
use super::{Failure, progress};

#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  panework planarity network.graphml -o drawing.svg
  panework planarity edges.txt --incremental --certificate --json")]
pub struct Arguments {
    /// Graphs as an edge list, graph6, DIMACS, DOT, GraphML, GML or LGL; - for stdin
    #[arg(value_name = "IN")]
    input: PathBuf,

    /// Insert the edges in file order, and reject each that would break planarity
    #[arg(long)]
    incremental: bool,

    /// Add the proof: the order of the edges at each vertex, or a subdivided K5 or K3,3
    #[arg(long)]
    certificate: bool,

    #[command(flatten)]
    common: Common,
}

/// All that was asked about one graph.
#[derive(Debug, Default)]
struct Findings {
    is_planar: bool,
    /// Of the graph, or of the edges that were accepted.
    embedding: Option<Embedding>,
    rejected: Vec<[usize; 2]>,
    witnesses: Vec<Witness>,
    time: Duration,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let Arguments { input, incremental, common, .. } = arguments;
    common.prepare(&options::without_meshes())?;
    let source = common.source(input)?;
    let graphs = source.graphs()?;
    graphs.iter().for_each(|graph| common.tell(&source, graph.notes()));

    progress::stage("testing");
    let done = progress::Tally::new(graphs.len(), "graphs");
    let examine_one = |graph: &NamedGraph| {
        let findings = examine(graph.graph(), arguments);
        done.count();
        findings
    };
    let findings: Vec<Findings> = graphs.par_iter().map(examine_one).collect::<Result<_, _>>()?;

    if common.output.is_some() {
        progress::stage("drawing");
        let drawings = graphs.par_iter().zip(&findings).map(|(graph, findings)| {
            let embedding = findings
                .embedding
                .as_ref()
                .and_then(|embedding| Some((embedding.map(), embedding.outer_window()?)));
            let plane =
                embedding.map(|(map, outer)| draw(map, outer)).transpose()?.unwrap_or_default();
            let witness =
                findings.witnesses.first().filter(|_| !incremental).map_or(&[][..], Witness::edges);
            Ok(GraphDrawing::new(graph, plane)
                .with_rejected(&findings.rejected)
                .with_witness(witness))
        });
        let drawings = drawings.collect::<Result<Vec<_>, GraphError>>()?;
        common.save(|| Figure::of_graphs(&drawings))?;
    }
    let figures = graphs
        .iter()
        .zip(&findings)
        .map(|(graph, findings)| (figures(graph, findings, arguments), findings.time));
    common.report(figures)
}

fn examine(graph: &Graph, arguments: &Arguments) -> Result<Findings, GraphError> {
    let (start, draws) = (Instant::now(), arguments.common.output.is_some());
    let mut findings = Findings::default();
    if !arguments.incremental {
        findings.embedding = graph.embed()?;
        findings.is_planar = findings.embedding.is_some();
        if !findings.is_planar && (arguments.certificate || draws) {
            findings.witnesses.extend(graph.witness()?);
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
        (findings.is_planar, findings.embedding) =
            (findings.rejected.is_empty(), Some(embedder.embedding()?));
    }
    Ok(Findings { time: start.elapsed(), ..findings })
}

fn figures(named: &NamedGraph, findings: &Findings, arguments: &Arguments) -> Value {
    let graph = named.graph();
    let pairs = |edges: &[[usize; 2]]| -> Value {
        edges.iter().map(|ends| json!(ends.map(|end| named.name(end)))).collect()
    };
    let mut figures = json!({"vertices": graph.vertex_count(), "edges": graph.edges().len(), "planar": findings.is_planar});
    if arguments.incremental {
        figures["rejected"] = pairs(&findings.rejected);
    }
    if !arguments.certificate {
        return figures;
    }
    if let Some(embedding) =
        findings.embedding.as_ref().filter(|_| findings.is_planar || arguments.incremental)
    {
        let around =
            |vertex| embedding.rotation(vertex).map(|other| named.name(other)).collect::<Value>();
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
