//! Our own short versions of the system's headers, for a machine that has no gcc or no glibc. Without them, Cforall's
//! library could not be read there.
//!
//! Each text holds several headers. A line `/// <name>` starts one.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use crate::{Db, FileName, SourceFile};

const PREFIX: &str = "stand-in-";

/// Folders that only the system's headers are in.
const SYSTEM_FOLDERS: [&str; 7] = ["sys/", "bits/", "linux/", "asm/", "net/", "netinet/", "arpa/"];
/// The standard C, POSIX and common glibc headers that have no stand-in.
const OTHER_SYSTEM_HEADERS: &str = "fenv stdatomic tgmath threads wctype aio dirent dlfcn fcntl fnmatch ftw glob grp \
    iconv langinfo libgen mqueue netdb poll pwd regex sched search semaphore spawn strings syslog termios utime wordexp \
    alloca byteswap endian err error execinfo getopt link ucontext";

pub struct StandIn {
    pub file_name: String,
    pub text: &'static str,
    /// The real header declares more.
    is_partial: bool,
}

/// The stand-in headers, keyed by their name in an `#include`.
pub static STAND_INS: LazyLock<FxHashMap<&str, StandIn>> = LazyLock::new(|| {
    let texts =
        [(include_str!("compiler.h"), false), (include_str!("standard.h"), true), (include_str!("posix.h"), true)];
    let headers = |(text, is_partial): (&'static str, bool)| {
        text.split("\n/// <").skip(1).filter_map(move |section| {
            let (name, text) = section.split_once('>')?;
            Some((name, StandIn { file_name: format!("{PREFIX}{}", name.replace('/', "-")), text, is_partial }))
        })
    };
    texts.into_iter().flat_map(headers).collect()
});

pub fn find(db: &dyn Db, name: &str) -> Option<SourceFile> {
    let stand_in = STAND_INS.get(name)?;
    let text =
        || format!("// Stands in for <{name}>, which is not on this machine.\n#pragma once{}", stand_in.text).into();
    Some(SourceFile::built_in(db, &stand_in.file_name, text))
}

pub fn is_partial(file: &FileName) -> bool {
    let FileName::BuiltIn(name) = file else { return false };
    name.starts_with(PREFIX) && STAND_INS.values().any(|stand_in| stand_in.is_partial && stand_in.file_name == *name)
}

/// Whether a header would come with the system, and not with a project or another library.
pub fn is_system_header(name: &str) -> bool {
    name.strip_suffix(".h").is_some_and(|stem| {
        SYSTEM_FOLDERS.iter().any(|folder| stem.starts_with(folder))
            || OTHER_SYSTEM_HEADERS.split(' ').any(|known| known == stem)
    })
}
