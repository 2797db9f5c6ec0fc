//! Tells what a recorded command is for.

use std::path::Path;

use super::script::assignment;
use crate::project::is_cforall;

/// These programs run the command that their arguments give.
#[rustfmt::skip]
const WRAPPERS: [&str; 19] = [
    "ccache", "sccache", "distcc", "icecc", "libtool", "glibtool",
    "bash", "sh", "command", "env", "eval", "exec", "nice", "nohup", "setarch", "stdbuf", "taskset", "time", "timeout",
];

/// The word after one of these flags is neither a source file nor a program.
const WITH_VALUE: [&str; 10] = ["-o", "-I", "-D", "-include", "-imacros", "-iquote", "-isystem", "-MF", "-MT", "-MQ"];

/// With one of these flags the compiler only preprocesses, and often lacks the flags of the real compilation.
const PREPROCESS_ONLY: [&str; 3] = ["-E", "-M", "-MM"];

pub enum Role<'a> {
    /// Each source file, and the command without its wrappers and the other source files.
    Compiler {
        is_certain: bool,
        commands: Vec<(String, Vec<String>)>,
    },
    Make {
        variables: Vec<(String, String)>,
        arguments: Vec<String>,
    },
    /// The script of `sh -c`.
    Shell(&'a str),
    FailedCd(&'a str),
    Other,
}

pub fn role(words: &[String]) -> Role<'_> {
    let Some(program) = words.first().map(|word| name(word)) else { return Role::Other };
    if let ("cd", Some(folder)) = (program, words.get(1)) {
        return Role::FailedCd(folder);
    }
    // Make's own $(SHELL) is two words.
    let is_script_flag = |word: &String| matches!(&**word, "-c" | "-ec");
    if matches!(program, "sh" | "bash")
        && let Some(script) = words.iter().take(3).position(is_script_flag).and_then(|flag| words.get(flag + 1))
    {
        return Role::Shell(script);
    }
    let is_wrapper = WRAPPERS.contains(&program);
    let is_operand = |index: usize| {
        !words[index].starts_with('-') && (index == 0 || !WITH_VALUE.contains(&words[index - 1].as_str()))
    };
    let is_source = |index: &usize| is_operand(*index) && is_cforall(Path::new(&words[*index]));
    let programs = (0..words.len()).take_while(|index| !is_source(index)).filter(|&index| is_operand(index));
    let last_flag = words.iter().rposition(|word| weight(word) > 0).unwrap_or(0);
    let mut compiler = None;
    for index in programs.filter(|&index| assignment(&words[index]).is_none()) {
        let is_run = index == 0 || is_wrapper;
        if is_run && matches!(name(&words[index]), "make" | "gmake") {
            let variables = words[..index].iter().filter_map(|word| assignment(word));
            let variables = variables.map(|(name, value)| (name.into(), value.into())).collect();
            return Role::Make { variables, arguments: words[index + 1..].to_vec() };
        }
        // A wrapper of the project's own is known by the compiler and the flags that follow it.
        if is_named_cfa(&words[index]) && (is_run || index < last_flag) {
            compiler = Some(index);
            break;
        }
    }
    let start = compiler.unwrap_or(0);
    let evidence = words.iter().map(|word| weight(word)).sum::<usize>() + usize::from(program.contains("cfa"));
    if compiler.is_none() && evidence < 2 || words[start..].iter().any(|word| PREPROCESS_ONLY.contains(&&**word)) {
        return Role::Other;
    }
    let (sources, shared): (Vec<_>, Vec<_>) = (start..words.len()).partition(is_source);
    let command = |&source: &usize| {
        let (before, after) = shared.split_at(shared.partition_point(|&index| index < source));
        let indexes = before.iter().chain([&source]).chain(after);
        (words[source].clone(), indexes.map(|&index| words[index].clone()).collect())
    };
    Role::Compiler { is_certain: compiler.is_some(), commands: sources.iter().map(command).collect() }
}

fn name(program: &str) -> &str {
    program.rsplit('/').next().unwrap_or(program)
}

/// Such as `cfa`, `cfa-1.0` and `x86_64-linux-gnu-cfa`.
fn is_named_cfa(program: &str) -> bool {
    let name = name(program).trim_end_matches(|it: char| it.is_ascii_digit() || "._-".contains(it));
    name.ends_with("cfa") || name.ends_with("cforall")
}

/// How strongly a word marks a compiler's command. Many programs have a `-c` or an `-o`, but few have both.
fn weight(word: &str) -> usize {
    match word.as_bytes() {
        [b'-', b'D' | b'I', _, ..] | b"-MD" | b"-MMD" | b"-Wall" | b"-nodebug" | b"-include" => 2,
        b"-c" | b"-o" | b"-g" | b"-D" | b"-I" | [b'-', b'O', ..] => 1,
        _ => 0,
    }
}
