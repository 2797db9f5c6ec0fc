//! Runs a question on another thread, where it can be cancelled and where a panic fails it alone.

use std::any::Any;
use std::panic::AssertUnwindSafe;

use cfa_ide::{Cancelled, Canceller};
use tower_lsp_server::jsonrpc::{Error, Result};

/// At least two, so that a slow question does not hold up a hover.
pub fn count() -> usize {
    crate::cores().clamp(2, 4)
}

/// Threads beside the workers', for the index, for the questions that use it, and for code lenses.
pub const APART: usize = 3;

/// Stops the work when the future that waits for it is dropped, as on `$/cancelRequest`.
pub struct CancelOnDrop(pub Canceller);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// `None` if the work was cancelled.
pub async fn run<T: Send + 'static>(
    canceller: Canceller,
    work: impl FnOnce() -> std::result::Result<T, Cancelled> + Send + 'static,
) -> Result<Option<T>> {
    let _guard = CancelOnDrop(canceller);
    apart(|| Cancelled::catch(AssertUnwindSafe(work)).flatten().ok()).await
}

/// For work that holds no snapshot of the open documents, so that no change waits for it.
pub async fn apart<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    match tokio::task::spawn_blocking(work).await {
        Ok(answer) => Ok(answer),
        Err(error) => Err(error.try_into_panic().map_or_else(|_| Error::internal_error(), |it| internal_error(&*it))),
    }
}

/// The panic hook has already logged it, with its place.
pub fn internal_error(panic: &(dyn Any + Send)) -> Error {
    let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
    let message = format!("cfa-analyzer failed on this request: {}", text.unwrap_or("see its log"));
    Error { message: message.into(), ..Error::internal_error() }
}

#[cfg(test)]
mod tests {
    use cfa_ide::AnalysisHost;

    use super::*;

    #[test]
    fn a_panic_fails_one_question_and_the_next_is_answered() {
        let runtime = tokio::runtime::Builder::new_current_thread().max_blocking_threads(1).build().unwrap();
        let canceller = || AnalysisHost::default().snapshot().canceller();
        let failed = runtime.block_on(run::<u8>(canceller(), || panic!("on purpose")));
        assert_eq!(failed.unwrap_err().message, "cfa-analyzer failed on this request: on purpose");
        assert_eq!(runtime.block_on(run(canceller(), || Ok(7))), Ok(Some(7)));
    }
}
