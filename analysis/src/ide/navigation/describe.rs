//! Hover on a name that is no use of an overload.

use cfa_syntax::TextSize;

use crate::check::Subject;
use crate::ide::cursor::Pointed;
use crate::ide::view::View;
use crate::ide::{Author, Declared, Hover, HoverSubject};

impl View<'_> {
    pub(in crate::ide) fn declaration_hover(self, offset: TextSize) -> Option<Hover> {
        let Pointed::Mention(mention) = self.pointed(offset)? else { return None };
        let signature = match mention.subject {
            Subject::Value(decl) => decl.to_string(),
            Subject::Type(ty) => ty.to_string(),
            Subject::Trait(name) => format!("trait {name}"),
            Subject::Label(name) => format!("{name}:"),
        };
        let declaration = Declared {
            signature,
            documentation: mention.declared.and_then(|place| self.documentation(place)),
            site: mention.declared.and_then(|place| self.site_of(place)),
            author: Author::Written,
        };
        let range = self.range(mention.place.item, mention.place.span)?;
        Some(Hover { range, subject: HoverSubject::Declaration { declaration, notes: Vec::new() } })
    }
}
