//! Carries messages between standard streams and the handlers.
//!
//! It stands in for the library's own loop, which stops at a malformed message, lets a panic end the process, sets no
//! exit code, and keeps no order among handlers.

use std::panic::AssertUnwindSafe;
use std::process::ExitCode;
use std::time::Duration;
use std::{io, thread};

use futures::{FutureExt, SinkExt, StreamExt};
use serde_json::{Value, json};
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower::Service;
use tower_lsp_server::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp_server::{ClientSocket, LspService};

use super::backend::Backend;
use super::workers::internal_error;
use super::{lenient, wire};

const SERVER_NOT_INITIALIZED: i64 = -32002;

/// How long requests in flight may take to finish once the input has closed.
const GRACE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Uninitialized,
    Running,
    ShutDown,
}

struct Transport {
    service: LspService<Backend>,
    phase: Phase,
    in_flight: JoinSet<()>,
}

pub async fn run(service: LspService<Backend>, socket: ClientSocket) -> Result<ExitCode, String> {
    let mut incoming = read_input().map_err(|error| format!("cannot start a thread: {error}"))?;
    let (outgoing, mut responses) = socket.split();
    tokio::spawn(outgoing.for_each(|request| async move { wire::write(&request) }));
    let mut transport = Transport { service, phase: Phase::Uninitialized, in_flight: JoinSet::new() };
    let mut grace = GRACE;
    while let Some(message) = incoming.recv().await {
        match message {
            Err(reason) => refuse(Id::Null, Error { message: reason.into(), ..Error::parse_error() }),
            Ok(message) if message["method"] == "exit" => {
                grace = Duration::ZERO;
                break;
            }
            Ok(message) if message.get("result").or(message.get("error")).is_some() => {
                if let Ok(response) = serde_json::from_value(message) {
                    _ = responses.send(response).await;
                }
            }
            Ok(message) => transport.dispatch(message).await,
        }
    }
    let Transport { service, phase, in_flight } = transport;
    _ = tokio::time::timeout(grace, in_flight.join_all()).await;
    std::mem::forget(service);
    Ok(ExitCode::from(u8::from(phase != Phase::ShutDown)))
}

/// The queue has no bound, so a client that writes much before it reads cannot deadlock with us.
fn read_input() -> io::Result<mpsc::UnboundedReceiver<Result<Value, String>>> {
    let (sender, receiver) = mpsc::unbounded_channel();
    thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        while wire::read(&mut input).is_some_and(|message| sender.send(message).is_ok()) {}
    })?;
    Ok(receiver)
}

fn refuse(id: Id, error: Error) {
    wire::write(&Response::from_error(id, error));
}

impl Transport {
    async fn dispatch(&mut self, message: Value) {
        let request = match parse_request(message) {
            Ok(request) => request,
            Err(id) => return refuse(id, Error::invalid_request()),
        };
        if let Some(error) = self.untimely(request.method()) {
            return request.id().map_or((), |id| refuse(id.clone(), error));
        }
        let next_phase = match request.method() {
            "initialize" => Some(Phase::Running),
            "shutdown" => Some(Phase::ShutDown),
            _ => None,
        };
        let mut answer = Box::pin(self.call(request));
        if let Some(phase) = next_phase {
            if answer.await {
                self.phase = phase;
            }
        } else if (&mut answer).now_or_never().is_none() {
            // It has run up to its first wait, ahead of every later message.
            self.in_flight.spawn(answer.map(drop));
        }
        while self.in_flight.try_join_next().is_some() {}
    }

    fn untimely(&self, method: &str) -> Option<Error> {
        match (self.phase, method) {
            (Phase::Uninitialized, "initialize") | (Phase::Running, _) => None,
            (Phase::Uninitialized, _) => Some(Error {
                message: "the server is not initialized".into(),
                ..Error::new(ErrorCode::ServerError(SERVER_NOT_INITIALIZED))
            }),
            (Phase::ShutDown, _) => Some(Error::invalid_request()),
        }
    }

    /// Runs the handler and writes its response. Says whether that was a success.
    fn call(&mut self, request: Request) -> impl Future<Output = bool> + use<> {
        let id = request.id().cloned();
        AssertUnwindSafe(self.service.call(request)).catch_unwind().map(move |outcome| {
            let Some(id) = id else { return false };
            let response = match outcome {
                Ok(Ok(Some(response))) => response,
                // The library leaves unknown `$/` requests unanswered.
                Ok(_) => Response::from_error(id, Error::method_not_found()),
                Err(panic) => Response::from_error(id, internal_error(&*panic)),
            };
            wire::write(&response);
            response.is_ok()
        })
    }
}

/// The error is the id to refuse.
fn parse_request(mut message: Value) -> Result<Request, Id> {
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    lenient::escape_uris(&mut message);
    match message["method"].as_str() {
        Some("initialize") => lenient::drop_unknown_values(&mut message["params"]),
        // Clients differ on how to spell "no parameters", and the library takes one spelling for each.
        Some("initialized") => message["params"] = json!({}),
        Some("shutdown") => message["params"] = Value::Null,
        Some(_) => {}
        None => return Err(id),
    }
    serde_json::from_value(message).map_err(|_| id)
}
