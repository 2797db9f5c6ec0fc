//! The HEAD of each repository that lenses have been asked for. When one moves, the editor is told to ask again.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use dashmap::DashMap;
use gix::ObjectId;

use crate::impact::{Repository, Revision};
use crate::lsp::server::Server;
use crate::lsp::workers;
use crate::project::Toolchain;

const POLL_PERIOD: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Heads {
    by_root: DashMap<PathBuf, Head>,
    watching: AtomicBool,
}

struct Head {
    repository: Repository,
    /// `None` before the first commit.
    commit: Option<ObjectId>,
    /// The commit's files, as they were read for this toolchain.
    read: Option<(Option<Toolchain>, Arc<Revision>)>,
}

impl Heads {
    pub fn revision(&self, file: &Path, toolchain: Option<Toolchain>) -> Option<Arc<Revision>> {
        let repository = Repository::around(file.ancestors().skip(1).find(|it| it.is_dir())?).ok()?;
        let commit = repository.commit("HEAD").ok();
        let fresh = || Head { repository: repository.clone(), commit, read: None };
        let mut head = self.by_root.entry(repository.root.clone()).or_insert_with(fresh);
        if !head.read.as_ref().is_some_and(|(known, revision)| *known == toolchain && Some(revision.commit) == commit) {
            head.read = Some((toolchain.clone(), Arc::new(Revision::new(repository, commit?, toolchain).ok()?)));
        }
        head.read.as_ref().map(|(_, revision)| Arc::clone(revision))
    }

    fn have_moved(&self) -> bool {
        let moved = self.by_root.iter_mut().map(|mut head| {
            let commit = head.repository.commit("HEAD").ok();
            std::mem::replace(&mut head.commit, commit) != commit
        });
        moved.fold(false, |any, has_moved| any | has_moved)
    }
}

/// No editor reports a commit, so HEAD is polled.
pub(super) fn watch(server: &Arc<Server>) {
    if !server.state().abilities.refreshes_lenses || server.lenses.heads.watching.swap(true, Ordering::Relaxed) {
        return;
    }
    let server = Arc::clone(server);
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(POLL_PERIOD).await;
            let (owner, turn) = (Arc::clone(&server), server.lenses.turn.lock().await);
            let have_moved = workers::apart(move || owner.lenses.heads.have_moved()).await;
            drop(turn);
            if have_moved == Ok(true) {
                _ = tokio::time::timeout(POLL_PERIOD, server.client.code_lens_refresh()).await;
            }
        }
    });
}
