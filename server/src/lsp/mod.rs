//! The language server.
//!
//! One thread runs every handler. `transport` starts each in arrival order, and a change is applied to `state` before
//! its handler first waits, so no edit is overtaken. Questions go to `workers`, on snapshots.
//!
//! To add a request: write a function of a [`snapshot::Snapshot`] in a file under `requests`, call it from `backend`,
//! and offer it in `capabilities`.

mod backend;
mod background;
mod capabilities;
mod compilations;
mod convert;
mod documents;
mod folders;
mod index;
mod kinds;
mod lenient;
mod publisher;
mod renewal;
mod requests;
mod server;
mod snapshot;
mod state;
mod transport;
mod wire;
mod workers;

use std::process::ExitCode;
use std::sync::Arc;

use tower_lsp_server::LspService;

use self::backend::Backend;
use self::server::Server;

pub fn serve() -> Result<ExitCode, String> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(crate::STACK_SIZE)
        .max_blocking_threads(workers::count() + workers::APART)
        .build()
        .map_err(|error| format!("cannot start the server: {error}"))?;
    let (service, socket) = LspService::build(|client| Backend(Arc::new(Server::new(client))))
        .custom_method("cfa-analyzer/explain", Backend::explain)
        .custom_method("cfa-analyzer/status", Backend::status)
        .custom_method("textDocument/switchSourceHeader", Backend::switch_source_header)
        .custom_method("window/workDoneProgress/cancel", Backend::cancel_progress)
        .finish();
    let server = Arc::clone(&service.inner().0);
    let code = runtime.block_on(transport::run(service, socket));
    runtime.block_on(server.compilations.end());
    // Neither a busy worker nor the freeing of the database may delay the exit.
    std::mem::forget(runtime);
    code
}
