//! The messages about a header that is not on the include path.

use super::NotFound;
use crate::{ProblemKind, Symbol};

/// The most folders that the message about a missing header names.
const MAX_FOLDERS_NAMED: usize = 5;

pub(super) fn describe_guess(name: Symbol, folder: &str) -> String {
    format!(
        "`{name}` is not on the include path, so the project's only file of that name is used, from `{folder}`\nTo \
         settle it, add `-I {folder}` to cfa_flags.txt, or run `cfa-analyzer compile-commands`."
    )
}

pub(super) fn describe_not_found(name: Symbol, reason: NotFound) -> (ProblemKind, String) {
    match reason {
        NotFound::Missing if let Some(ours) = counterpart(name.as_str()) => (
            ProblemKind::IncludeNotFound,
            format!("cannot find the header `{name}`\nThat is a header of C++. In Cforall, include `<{ours}>`."),
        ),
        NotFound::Missing => (
            ProblemKind::IncludeNotFound,
            format!(
                "cannot find the header `{name}`\nFor Cforall's library, set `toolchain` to an installation or a \
                 checkout of the compiler. For other headers, add `-I FOLDER` to `flags`."
            ),
        ),
        NotFound::NoSystem => (
            ProblemKind::SystemHeaderAbsent,
            format!(
                "this machine lacks the system header `{name}`, so errors of resolution are not shown in this \
                 file\nTo see them, add `-isystem FOLDER` to `flags`, for a copy of Linux's headers."
            ),
        ),
        NotFound::Unreadable(why) => (ProblemKind::IncludeNotFound, format!("cannot read `{name}`: {why}")),
        NotFound::TooLarge(why) => (ProblemKind::TooComplex, format!("cannot read `{name}`: {why}")),
    }
}

pub(super) fn describe_choice(name: Symbol, folders: &[String]) -> String {
    let named = folders[..folders.len().min(MAX_FOLDERS_NAMED)].join("`, `");
    let more = if folders.len() > MAX_FOLDERS_NAMED { " and more" } else { "" };
    format!(
        "cannot find the header `{name}`\nThe project has one in each of `{named}`{more}. To choose, add \
         `-I FOLDER` to cfa_flags.txt."
    )
}

/// The header that does in Cforall the job of one of C++'s.
fn counterpart(name: &str) -> Option<String> {
    const OF_C: &str = "assert ctype errno float inttypes limits locale math setjmp signal stdarg stdbool stddef \
        stdint stdio stdlib string time wchar";
    let ours = match name {
        "iostream" | "istream" | "ostream" | "fstream" | "iomanip" => "fstream.hfa",
        "sstream" => "strstream.hfa",
        "string" => "string.hfa",
        "vector" => "vector.hfa",
        "array" => "array.hfa",
        "list" => "list.hfa",
        "thread" => "thread.hfa",
        "coroutine" => "coroutine.hfa",
        "mutex" | "condition_variable" => "locks.hfa",
        "future" => "future.hfa",
        "algorithm" | "random" => "stdlib.hfa",
        "memory" => "memory.hfa",
        "chrono" => "time.hfa",
        "limits" => "limits.hfa",
        _ => {
            return name
                .strip_prefix('c')
                .filter(|stem| OF_C.split(' ').any(|it| it == *stem))
                .map(|it| format!("{it}.h"));
        }
    };
    Some(ours.to_owned())
}
