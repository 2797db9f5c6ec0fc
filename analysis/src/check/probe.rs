//! The scope at a token, which completion needs even where no expression stands.

use super::Checker;
use crate::scope::Scope;

pub(super) struct Probe {
    /// Counted from the start of the item.
    pub token: u32,
    /// At the last start or end of a statement that is not past `token`.
    pub scope: Option<Scope>,
}

impl Checker<'_> {
    pub(super) fn pass_boundary(&mut self, token: u32) {
        if let Some(probe) = self.probe.as_mut().filter(|probe| token <= probe.token) {
            probe.scope = Some(self.scope.clone());
        }
    }
}
