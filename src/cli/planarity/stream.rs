//! Answering for any number of graphs, in the memory of a few.

use panework::formats::{FormatError, GraphStream, NamedGraph};
use rayon::prelude::*;

use super::{Arguments, answer};
use crate::cli::{Failure, progress, report};

/// A batch ends once it has so many vertices and edges: some milliseconds of work for all threads.
const BATCH: usize = 20_000;

/// The next graphs, and the fault that ends them, if there is one.
fn batch(stream: &mut GraphStream<'_>) -> (Vec<NamedGraph>, Option<FormatError>) {
    let (mut graphs, mut size) = (Vec::new(), 0);
    // Two tell a table from the figures of a single graph.
    while size < BATCH || graphs.len() < 2 {
        match stream.next() {
            Some(Ok(named)) => {
                size += 1 + named.graph().vertex_count() + named.graph().edges().len();
                graphs.push(named);
            }
            Some(Err(fault)) => return (graphs, Some(fault)),
            None => break,
        }
    }
    (graphs, None)
}

/// All graphs before a faulty one get their answers.
pub fn run(mut stream: GraphStream<'_>, arguments: &Arguments) -> Result<(), Failure> {
    let (common, mut table, mut done) = (&arguments.common, report::Running::default(), 0);
    progress::stage("testing");
    loop {
        let (graphs, fault) = batch(&mut stream);
        let (mut fault, mut figures) = (fault.map(Failure::from), Vec::new());
        for answer in graphs.par_iter().map(|it| answer(it, arguments)).collect::<Vec<_>>() {
            done += 1;
            match answer {
                Ok(answer) => figures.push((answer.figures, answer.time)),
                Err(cause) => {
                    fault = Some(format!("{}: graph {done}: {cause}", stream.name()).into());
                    break;
                }
            }
        }
        if done == 1 && figures.len() == 1 && fault.is_none() {
            return common.report(figures);
        }
        let has_reader = table.print(figures.into_iter(), common.json)?;
        if let Some(fault) = fault {
            return Err(fault);
        }
        if graphs.is_empty() || !has_reader {
            return Ok(());
        }
    }
}
