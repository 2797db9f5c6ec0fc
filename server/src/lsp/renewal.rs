//! Keeps memory flat. The database holds on to what it learnt of closed files and of text since deleted, so a worn one
//! is replaced. Its successor checks the open documents on a thread of its own first, and no edit waits for that.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

use cfa_analysis::{AnalysisHost, Config};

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
    /// `None` if no thread would start.
    warming: Option<JoinHandle<AnalysisHost>>,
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
        let warming = crate::large_stack().spawn(|| warmed(open)).ok();
        *self = Renewal { wear: 0, successor: Some(Successor { warming, overlays }) };
    }

    /// Returns whether it did. The new host's texts, flags and view of the disk are then those of the beginning.
    pub fn replace_if_ready(&mut self, host: &mut AnalysisHost, open: &Documents) -> bool {
        let ready = self.is_ready().then(|| self.successor.take()).flatten();
        let Some(Successor { warming, overlays }) = ready else { return false };
        let worn = std::mem::replace(host, warming.and_then(|thread| thread.join().ok()).unwrap_or_default());
        _ = crate::large_stack().spawn(|| drop(worn));
        let closed = overlays.iter().filter(|overlay| documents::uri_of(overlay, open).is_none());
        closed.for_each(|overlay| host.drop_overlay(overlay));
        true
    }

    pub fn is_ready(&self) -> bool {
        self.successor.as_ref().is_some_and(|successor| successor.warming.as_ref().is_none_or(JoinHandle::is_finished))
    }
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
        _ = host.snapshot().skim_library(file);
    }
    host
}
