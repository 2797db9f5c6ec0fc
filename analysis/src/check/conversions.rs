//! The rules for declaring a conversion.

use super::{Checker, code};
use crate::Rules;
use crate::decl::{ConversionKind, Decl};
use crate::hir::Name;
use crate::resolve::cycle_closed_by;
use crate::scope::Key;
use crate::types::Ty;

impl Checker<'_> {
    /// Under the default rules the parser has already rejected the name.
    pub(super) fn check_conversion_signature(&mut self, name: Name, ty: Ty) {
        let is_conversion = self.scope.rules() == Rules::Proposal && ConversionKind::of(name.text).is_some();
        let Some(signature) = ty.signature().filter(|_| is_conversion) else { return };
        let fault = match *signature.parameters {
            [to, _] if !to.is_reference() => "must take a pointer or a reference to its result as its first parameter",
            [_, _] if !signature.result.is_void() => "must return `void`",
            [_, _] if !signature.variadic => return,
            _ => "must take exactly two parameters",
        };
        let message = format!("`{0}` {fault}\nA conversion is declared as `void {0}( To *, From )`.", name.text);
        self.error(name.span, code::INVALID_DECLARATION, message);
    }

    /// To be called before the declaration joins the scope.
    pub(super) fn check_conversion_cycle(&mut self, name: Name, decl: Decl) {
        let is_repeated = || self.scope.link_of(decl).is_some();
        if self.scope.rules() != Rules::Proposal || ConversionKind::of(name.text).is_none() || is_repeated() {
            return;
        }
        if !self.afford_list(self.scope.chain_length(Key::Value(name.text))) {
            return;
        }
        let Some(cycle) = cycle_closed_by(decl, &self.scope.environment(self.db).lookups(self.db)) else { return };
        let next = cycle.conversions().nth(1).and_then(|it| self.scope.places(it.decl).next());
        let message = format!(
            "this conversion closes a cycle of safe conversions: {cycle}\n\
             Make one of them `?{{unsafe}}`, or declare one without the chain idiom so that it ends a path."
        );
        self.error_beside(name.span, code::CONVERSION_CYCLE, message, next);
    }
}
