//! The names in the library that `generator`, `coroutine`, `monitor` and `thread` rely on.

use cfa_hir::AggregateKind;
use cfa_syntax::{Symbol, sym};

pub struct Keyword {
    pub word: &'static str,
    /// The library's struct that holds the state.
    pub descriptor: Symbol,
    pub field: Symbol,
    pub accessor: Symbol,
    /// The exception that a cancellation raises, and its virtual table.
    pub cancellation: Option<(Symbol, Symbol)>,
}

pub fn keyword(kind: AggregateKind) -> Option<Keyword> {
    let (word, descriptor, field, accessor, cancellation) = match kind {
        AggregateKind::Generator => {
            ("generator", sym!("generator$"), sym!("__generator_state"), sym!("get_generator"), None)
        }
        AggregateKind::Monitor => ("monitor", sym!("monitor$"), sym!("__mon"), sym!("get_monitor"), None),
        AggregateKind::Coroutine => {
            let cancellation = (sym!("CoroutineCancelled"), sym!("CoroutineCancelled_vtable"));
            ("coroutine", sym!("coroutine$"), sym!("__cor"), sym!("get_coroutine"), Some(cancellation))
        }
        AggregateKind::Thread => {
            let cancellation = (sym!("ThreadCancelled"), sym!("ThreadCancelled_vtable"));
            ("thread", sym!("thread$"), sym!("__thrd"), sym!("get_thread"), Some(cancellation))
        }
        AggregateKind::Struct | AggregateKind::Union | AggregateKind::Exception => return None,
    };
    Some(Keyword { word, descriptor, field, accessor, cancellation })
}

/// Whether a cast such as `(thread &)e` may call a function of this name.
pub fn is_accessor(name: Symbol) -> bool {
    use AggregateKind::{Coroutine, Generator, Monitor, Thread};
    let mut keywords = [Generator, Coroutine, Monitor, Thread].into_iter().filter_map(keyword);
    name.as_str().starts_with("get_") && keywords.any(|keyword| keyword.accessor == name)
}
