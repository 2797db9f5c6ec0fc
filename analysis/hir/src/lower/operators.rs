//! The names by which operators are overloaded.

use cfa_syntax::SyntaxKind::{self, *};
use cfa_syntax::{Symbol, sym};

pub(super) fn binary(operator: SyntaxKind) -> Option<Symbol> {
    Some(match operator {
        Plus => sym!("?+?"),
        Minus => sym!("?-?"),
        Star => sym!("?*?"),
        Slash => sym!("?/?"),
        Percent => sym!("?%?"),
        Backslash => sym!("?\\?"),
        Amp => sym!("?&?"),
        Pipe => sym!("?|?"),
        Caret => sym!("?^?"),
        Shl => sym!("?<<?"),
        Shr => sym!("?>>?"),
        Lt => sym!("?<?"),
        Gt => sym!("?>?"),
        LtEq => sym!("?<=?"),
        GtEq => sym!("?>=?"),
        EqEq => sym!("?==?"),
        BangEq => sym!("?!=?"),
        Eq | AtEq => sym!("?=?"),
        PlusEq => sym!("?+=?"),
        MinusEq => sym!("?-=?"),
        StarEq => sym!("?*=?"),
        SlashEq => sym!("?/=?"),
        PercentEq => sym!("?%=?"),
        BackslashEq => sym!("?\\=?"),
        AmpEq => sym!("?&=?"),
        PipeEq => sym!("?|=?"),
        CaretEq => sym!("?^=?"),
        ShlEq => sym!("?<<=?"),
        ShrEq => sym!("?>>=?"),
        _ => return None,
    })
}

pub(super) fn prefix(operator: SyntaxKind) -> Option<Symbol> {
    Some(match operator {
        Star => sym!("*?"),
        Plus => sym!("+?"),
        Minus => sym!("-?"),
        Bang => sym!("!?"),
        Tilde => sym!("~?"),
        PlusPlus => sym!("++?"),
        MinusMinus => sym!("--?"),
        _ => return None,
    })
}

pub(super) fn postfix(operator: SyntaxKind) -> Symbol {
    if operator == PlusPlus { sym!("?++") } else { sym!("?--") }
}
