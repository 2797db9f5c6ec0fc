//! Keeps memory flat. The database holds on to what it learnt of closed files and of text since deleted, so a worn one
//! is replaced. Its successor checks the open documents on a thread of its own first, and no edit waits for that.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::sync::{Arc, LazyLock};

use cfa_ide::{AnalysisHost, Config};

use super::documents::{self, Document, Documents};

const MAX_WEAR: u32 = 2000;
pub const WEAR_OF_EDIT: u32 = 1;
pub const WEAR_OF_CLOSE: u32 = 50;

#[derive(Default)]
pub struct Renewal {
    wear: u32,
    successor: Option<Successor>,
}

struct Successor {
    host: Receiver<AnalysisHost>,
    overlays: Vec<PathBuf>,
}

impl Renewal {
    /// Returns whether it is time to begin.
    pub fn add_wear(&mut self, wear: u32) -> bool {
        self.wear = self.wear.saturating_add(wear);
        self.wear >= MAX_WEAR && self.successor.is_none()
    }

    pub fn begin(&mut self, open: Vec<(Arc<Config>, Document)>) {
        let overlays = open.iter().map(|(_, document)| document.overlay.clone()).collect();
        let (sender, host) = channel();
        in_background(move || _ = sender.send(warmed(open)));
        *self = Renewal { wear: 0, successor: Some(Successor { host, overlays }) };
    }

    /// Returns whether it did. The new host's texts, flags and view of the disk are then those of the beginning.
    pub fn replace_if_ready(&mut self, host: &mut AnalysisHost, open: &Documents) -> bool {
        let Some(successor) = &self.successor else { return false };
        let new = match successor.host.try_recv() {
            Ok(new) => new,
            Err(TryRecvError::Empty) => return false,
            Err(TryRecvError::Disconnected) => AnalysisHost::default(),
        };
        let worn = std::mem::replace(host, new);
        in_background(|| drop(worn));
        let closed = successor.overlays.iter().filter(|overlay| documents::uri_of(overlay, open).is_none());
        closed.for_each(|overlay| host.drop_overlay(overlay));
        self.successor = None;
        true
    }
}

/// In order, on one thread: a new one for each job would not reuse the last one's memory. If that thread could not
/// start, the job is dropped.
pub fn in_background(job: impl FnOnce() + Send + 'static) {
    type Job = Box<dyn FnOnce() + Send>;
    static JOBS: LazyLock<Sender<Job>> = LazyLock::new(|| {
        let (sender, jobs) = channel::<Job>();
        _ = crate::large_stack().spawn(|| jobs.into_iter().for_each(|job| _ = catch_unwind(AssertUnwindSafe(job))));
        sender
    });
    _ = JOBS.send(Box::new(job));
}

fn warmed(open: Vec<(Arc<Config>, Document)>) -> AnalysisHost {
    let mut host = AnalysisHost::default();
    let mut files = Vec::new();
    for (config, document) in open {
        let file = host.set_overlay(&document.overlay, document.text);
        host.set_config(file, config);
        files.push(file);
    }
    for file in files {
        _ = host.snapshot().diagnostics(file);
        _ = host.snapshot().prepare_for_edits(file);
    }
    host
}
