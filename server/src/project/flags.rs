//! What a compiler's command line says about preprocessing. Everything else on it is passed over.

use std::path::{Path, PathBuf};

use cfa_ide::ForcedInclude;

use super::probe::Probe;

/// The only flags of a project that reach a compiler as they are. Each just changes its macros or folders.
#[rustfmt::skip]
const HARMLESS: [&str; 37] = [
    "-m32", "-m64", "-march=native", "-msse4.2", "-mavx", "-mavx2", "-pthread",
    "-O", "-O0", "-O1", "-O2", "-O3", "-Os", "-Og", "-Ofast",
    "-fsigned-char", "-funsigned-char", "-fshort-wchar", "-ffast-math", "-ffreestanding", "-fgnu89-inline",
    "-fpic", "-fPIC",
    "-std=c89", "-std=c99", "-std=c11", "-std=c17", "-std=c18", "-std=c2x", "-std=c23",
    "-std=gnu89", "-std=gnu99", "-std=gnu11", "-std=gnu17", "-std=gnu18", "-std=gnu2x", "-std=gnu23",
];

/// Flags whose value is the next word, which might otherwise be taken for a flag.
const SKIPPED_WITH_VALUE: [&str; 9] =
    ["-o", "-x", "-MF", "-MT", "-MQ", "-Xlinker", "-Xassembler", "-XCFA", "-compiler"];

/// Flags whose value is joined to them or is the next word.
const WITH_VALUE: [&str; 11] = [
    "-I",
    "-D",
    "-U",
    "-iquote",
    "-isystem",
    "-idirafter",
    "-include",
    "-imacros",
    "-isysroot",
    "--sysroot=",
    "--sysroot",
];

#[derive(Clone, PartialEq, Eq, Hash, Debug, Default)]
pub struct Flags {
    pub quote_folders: Vec<PathBuf>,
    pub include_folders: Vec<PathBuf>,
    pub system_folders: Vec<PathBuf>,
    pub last_folders: Vec<PathBuf>,
    /// The folders of the variable `CPATH`, which are searched like those of `-I`, but after the toolchain's.
    pub path_folders: Vec<PathBuf>,
    /// The folders of the variable `C_INCLUDE_PATH`, which are searched after those of `-isystem`.
    pub system_path_folders: Vec<PathBuf>,
    /// The folder that stands for `/` in the search for the system's headers.
    pub sysroot: Option<PathBuf>,
    /// `sysroot` comes from `-isysroot`, which wins over `--sysroot`.
    has_isysroot: bool,
    /// The `-D` and `-U` flags, written as directives.
    pub macros: String,
    /// The `-D` and `-U` flags themselves, each joined to its value.
    pub macro_flags: Vec<String>,
    pub forced: Vec<ForcedInclude>,
    /// The flags that change what the system's compiler predefines.
    pub for_system: Vec<&'static str>,
    pub no_debug: bool,
    pub no_stdhdr: bool,
    pub no_system_folders: bool,
}

impl Flags {
    /// Reads a command line that runs in `folder`. `origin` names where the words came from, for a notice.
    pub fn parse(words: &[String], folder: &Path, origin: &str, probe: &mut Probe) -> Flags {
        let words = expand(words, folder, probe);
        for word in words.iter().filter(|word| word.contains('\u{a0}')) {
            probe.notice(format!("`{word}` in {origin} is read as one word: it has a no-break space, not a space."));
        }
        let mut words = words.iter().map(String::as_str);
        let mut flags = Flags {
            path_folders: folders_of_variable("CPATH", folder),
            system_path_folders: folders_of_variable("C_INCLUDE_PATH", folder),
            ..Flags::default()
        };

        while let Some(word) = words.next() {
            if let Some((flag, joined)) = WITH_VALUE.iter().find_map(|&flag| Some((flag, word.strip_prefix(flag)?))) {
                let value = if joined.is_empty() { words.next().unwrap_or_default() } else { joined };
                if let Err(reason) = flags.take(flag, value, folder) {
                    probe.notice(format!("`{flag}{value}` in {origin} is ignored: {reason}."));
                }
                continue;
            }
            match word {
                "-debug" => flags.no_debug = false,
                "-nodebug" => flags.no_debug = true,
                "-no-include-stdhdr" => flags.no_stdhdr = true,
                "-nostdinc" => flags.no_system_folders = true,
                _ if SKIPPED_WITH_VALUE.contains(&word) => _ = words.next(),
                _ => flags.for_system.extend(HARMLESS.iter().find(|&&harmless| harmless == word)),
            }
        }
        flags.resolve_folders(folder);
        flags
    }

    /// Whether the last of `-m32` and `-m64` is `-m32`.
    pub fn is_32_bit(&self) -> bool {
        self.for_system.iter().rfind(|flag| matches!(**flag, "-m32" | "-m64")) == Some(&"-m32")
    }

    /// Makes the include folders absolute. One that starts with `=` or `$SYSROOT` is under the sysroot, if any.
    fn resolve_folders(&mut self, working_folder: &Path) {
        let lists =
            [&mut self.quote_folders, &mut self.include_folders, &mut self.system_folders, &mut self.last_folders];
        for folder in lists.into_iter().flatten() {
            let written = folder.to_string_lossy();
            *folder = match self.sysroot.as_ref().zip(written.strip_prefix('=').or(written.strip_prefix("$SYSROOT"))) {
                Some((sysroot, inner)) => sysroot.join(inner.trim_start_matches('/')),
                None => working_folder.join(&*folder),
            };
        }
    }

    fn take(&mut self, flag: &str, value: &str, folder: &Path) -> Result<(), &'static str> {
        match flag {
            _ if value.is_empty() => return Err("it needs a value"),
            "-D" | "-U" => {
                self.macros += &directive(flag, value).ok_or("it does not start with a macro's name")?;
                self.macro_flags.push(format!("{flag}{value}"));
            }
            _ if value.contains(char::REPLACEMENT_CHARACTER) => return Err("it is not written in UTF-8"),
            "-I" => self.include_folders.push(value.into()),
            "-iquote" => self.quote_folders.push(value.into()),
            "-isystem" => self.system_folders.push(value.into()),
            "-idirafter" => self.last_folders.push(value.into()),
            "-include" | "-imacros" => self.forced.push(ForcedInclude {
                name: value.to_owned(),
                folder: Some(folder.to_owned()),
                is_macros_only: flag == "-imacros",
            }),
            "-isysroot" => (self.sysroot, self.has_isysroot) = (Some(folder.join(value)), true),
            _ if self.has_isysroot => {}
            _ => self.sysroot = Some(folder.join(value)),
        }
        Ok(())
    }
}

/// The folders that an environment variable lists. As in gcc, an empty entry is the working folder.
fn folders_of_variable(name: &str, working_folder: &Path) -> Vec<PathBuf> {
    let list = std::env::var_os(name).filter(|list| !list.is_empty());
    list.iter().flat_map(std::env::split_paths).map(|folder| working_folder.join(folder)).collect()
}

/// Replaces `@file` and `-Wp,a,b` by the flags inside them, one level deep.
fn expand(words: &[String], folder: &Path, probe: &mut Probe) -> Vec<String> {
    let mut expanded = Vec::new();
    for word in words {
        if let Some(list) = word.strip_prefix("-Wp,") {
            expanded.extend(list.split(',').map(str::to_owned));
        } else if let Some(file) = word.strip_prefix('@') {
            expanded.extend(response_file(&folder.join(file), probe).unwrap_or_default());
        } else {
            expanded.push(word.clone());
        }
    }
    expanded
}

fn response_file(path: &Path, probe: &mut Probe) -> Option<Vec<String>> {
    let (words, fault) = match probe.exists(path) {
        true => (split(&probe.read(path)?), "a quote in it is not closed"),
        false => (None, "there is no such file"),
    };
    if words.is_none() {
        probe.notice(format!("{} is ignored: {fault}.", path.display()));
    }
    words
}

/// Splits a command line as a shell does, with any line ending. Returns `None` if a quote is not closed.
pub fn split(line: &str) -> Option<Vec<String>> {
    let line = line.replace("\r\n", "\n").replace('\r', "\n");
    shlex::split(&if cfg!(windows) { from_windows(&line) } else { line })
}

/// Escapes what is plain text in a Windows path: backslashes that no `"` follows, and the apostrophe in `O'Brien`.
fn from_windows(line: &str) -> String {
    let (mut escaped, mut quote, mut is_path, mut backslashes) = (String::new(), None, false, 0);
    for character in line.chars().chain([' ']) {
        if character == '\\' && quote != Some('\'') {
            (backslashes, is_path) = (backslashes + 1, true);
            continue;
        }
        // Before a `"`, Windows reads backslashes in pairs, as a shell does.
        let count = std::mem::take(&mut backslashes);
        escaped += &"\\".repeat(if character == '"' { count } else { 2 * count });
        match character {
            '"' if count % 2 == 1 => is_path = false,
            '\'' if is_path && quote.is_none() => escaped.push('\\'),
            '"' | '\'' if quote.is_none() => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            _ => is_path &= !character.is_whitespace(),
        }
        escaped.push(character);
    }
    escaped
}

fn directive(flag: &str, value: &str) -> Option<String> {
    // As in gcc, a definition ends at a line break.
    let line = value.split(['\n', '\r']).next()?;
    let (head, body) = line.split_once('=').unwrap_or((line, "1"));
    let name = head.split('(').next()?;
    let is_name = name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_alphanumeric() || c == '_' || c == '$');
    // The blank line keeps a final backslash from swallowing the next directive.
    let end = if body.trim_end().ends_with('\\') { "\n\n" } else { "\n" };
    let define = if flag == "-D" { format!("#define {head} {body}{end}") } else { String::new() };
    is_name.then(|| format!("#undef {name}\n{define}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> (Flags, Vec<String>) {
        let mut probe = Probe::default();
        let flags = Flags::parse(&shlex::split(line).unwrap(), Path::new("/p"), "the test", &mut probe);
        (flags, probe.take_notices())
    }

    #[test]
    fn values_may_be_joined_or_apart() {
        let (flags, notices) = parse("ccache cfa -Ia -I /b -D N -D'F(x)=x' -Wp,-UN -o -Iout -nodebug x.cfa");
        assert_eq!(flags.include_folders, [Path::new("/p/a"), Path::new("/b")]);
        assert_eq!(flags.macros, "#undef N\n#define N 1\n#undef F\n#define F(x) x\n#undef N\n");
        assert!(flags.no_debug && notices.is_empty());
    }

    #[test]
    fn only_listed_flags_reach_the_system() {
        let (flags, _) = parse("-fplugin=x.so -B. -specs=s -wrapper w -O2 -std=gnu17 -march=x -MD");
        assert_eq!(flags.for_system, ["-O2", "-std=gnu17"]);
    }

    #[test]
    fn a_broken_flag_is_named() {
        assert_eq!(
            parse("-D3=4 -I").1,
            [
                "`-D3=4` in the test is ignored: it does not start with a macro's name.",
                "`-I` in the test is ignored: it needs a value."
            ]
        );
    }

    #[test]
    fn a_windows_path_keeps_its_backslashes() {
        let line =
            r#"-IC:\Users\O'Brien\new -I"c:\my files\\" -I\\server\share -I'D:\a b' -DNAME=\"x\" -D'F(x)=x' C:\"#;
        let words = [
            r"-IC:\Users\O'Brien\new",
            r"-Ic:\my files\",
            r"-I\\server\share",
            r"-ID:\a b",
            r#"-DNAME="x""#,
            "-DF(x)=x",
            r"C:\",
        ];
        assert_eq!(shlex::split(&from_windows(line)).unwrap(), words);
    }
}
