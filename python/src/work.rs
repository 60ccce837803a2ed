//! Running the library without the GIL, so that Ctrl-C is heard and no panic reaches Python.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How often a waiting call looks for a signal. A person does not notice that.
const PATIENCE: Duration = Duration::from_millis(30);

pub fn bad_input(cause: impl Display) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

/// Set once nobody waits for the work any more.
#[derive(Default)]
pub struct Abandoned(pub AtomicBool);

impl Abandoned {
    /// For work that has a callback, but no other way to be stopped.
    pub fn unwind_if_so(&self) {
        if self.0.load(Ordering::Relaxed) {
            resume_unwind(Box::new(()));
        }
    }
}

/// Threads do not survive a fork, so a child process gets a pool of its own. The parent's is never dropped
/// there, as that would wait for its locks.
fn pool(_holds_gil: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut known = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((process, pool)) = *known
        && process == std::process::id()
    {
        return Ok(pool);
    }
    let pool =
        ThreadPoolBuilder::new().build().map_err(|it| PyRuntimeError::new_err(it.to_string()))?;
    Ok(known.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

/// For work that takes microseconds, and starts no threads.
pub fn at_once<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("unknown");
        Err(PyRuntimeError::new_err(format!("a bug in Panework: {cause}")))
    })
}

/// For an edit, which must not be left half done.
pub fn to_the_end<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    let pool = pool(py)?;
    py.detach(|| pool.install(|| at_once(work)))
}

/// A signal ends the call at once. The work then stops if it can, and otherwise runs out unseen.
pub fn interruptibly<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce(&Abandoned) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let ((sender, receiver), abandoned) = (sync_channel(1), Arc::<Abandoned>::default());
    let flag = abandoned.clone();
    pool(py)?.spawn(move || _ = sender.send(at_once(|| work(&flag))));
    py.detach(move || {
        loop {
            match receiver.recv_timeout(PATIENCE) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the work has ended without a result"));
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Err(signal) = Python::attach(|py| py.check_signals()) {
                abandoned.0.store(true, Ordering::Relaxed);
                return Err(signal);
            }
        }
    })
}
