//! Go to definition.

use cfa_syntax::{FileId, FileRange, TextSize};

use crate::ide::cursor::Pointed;
use crate::ide::view::View;
use crate::{Analysis, Cancelled};

impl Analysis {
    pub fn definition(&self, file: FileId, offset: TextSize) -> Result<Vec<FileRange>, Cancelled> {
        self.with_file(file, |db, file| View::new(db, file).definition(offset))
    }
}

impl View<'_> {
    fn definition(self, offset: TextSize) -> Vec<FileRange> {
        match self.pointed(offset) {
            Some(Pointed::Use(site, node)) => {
                let sites = site.resolved.pick(node).map(|pick| self.declaration_sites(&site.scope, pick.decl));
                sites.into_iter().flatten().take(1).collect()
            }
            Some(Pointed::Mention(mention)) => {
                mention.declared.and_then(|place| self.site_of(place)).into_iter().collect()
            }
            None => Vec::new(),
        }
    }
}
