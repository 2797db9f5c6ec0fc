//! `check --compile`, with a stand-in for the compiler.

use std::fs;
use std::process::Stdio;

use serde_json::Value;

use crate::support::{HANG, Project, Run, hanging_child};

fn compile(project: &Project, script: &str, arguments: &[&str]) -> Run {
    Run::of(project.command_with_compiler(script).args(["check", "--compile", "--format", "json"]).args(arguments))
}

fn shown(run: &Run) -> Vec<String> {
    let show = |it: &Value| {
        let (place, text) = (&it["location"], |value: &Value| value.as_str().unwrap().to_owned());
        let (path, code, message) = (text(&place["path"]), text(&it["code"]), text(&it["message"]));
        format!("{path}:{}:{} {code}: {}", place["line"], place["column"], message.lines().next().unwrap())
    };
    run.json()["diagnostics"].as_array().unwrap().iter().map(show).collect()
}

#[test]
fn only_news_is_shown_and_in_the_users_terms() {
    let text = "int f( int n ) {\n\tint spare;\n\tif ( n )\n\t\tgone( 1,\n\t\t\t2 );\n\treturn 1;\n}\n\
                int g( int n ) {\n\tint total;\n\tf( total );\n}\n";
    let script = r#"cat >&2 <<END
$source:5:1 error: No alternatives for expression Name: gone
$source:6:1 error: Cannot choose between 2 alternatives for expression Applying untyped:
  Name: pick
...to:
$source: In function '_X1gFi_i__1':
$source:2:16: warning: unused variable '_X5sparei_2' [-Wunused-variable]
$source:10:40: warning: '_X5totali_2' is used uninitialized [-Wuninitialized]
$source:9:16: note: '_X5totali_2' was declared here
$source:14:1: warning: control reaches end of non-void function [-Wreturn-type]
/usr/include/stdio.h:3:1: warning: not the user's
END
exit 1"#;
    let run = compile(&Project::with(&[("a.cfa", text)]), script, &["a.cfa"]);
    let expected = [
        "a.cfa:2:6 unused: `spare` is never used",
        "a.cfa:4:3 undeclared: `gone` is not declared",
        "a.cfa:6:2 compiler-error: Cannot choose between 2 alternatives for expression (at `pick`)",
        "a.cfa:10:5 compiler-warning: `total` is used uninitialized [-Wuninitialized]",
        "a.cfa:11:1 missing-return: `g` can reach its end without returning its `int`",
    ];
    assert_eq!((shown(&run), run.code), (expected.map(String::from).into(), Some(1)));
    assert_eq!(run.json()["diagnostics"][3]["related"][0]["location"]["line"], 9);
}

#[test]
fn an_error_in_a_header_is_printed_once_and_a_header_is_not_compiled() {
    let include = "#include \"h.hfa\"\n";
    let project = Project::with(&[("a.cfa", include), ("b.cfa", include), ("h.hfa", "\n  int n;\n")]);
    let script = r#"echo "$source" >> "$root/log"; echo "$root/h.hfa:2:9: error: no room"; exit 1"#;
    assert_eq!(shown(&compile(&project, script, &["."])), ["h.hfa:2:3 compiler-error: no room"]);
    assert_eq!(fs::read_to_string(project.root.join("log")).unwrap().lines().count(), 2);
}

#[test]
fn the_compiler_gets_only_harmless_flags_and_works_outside_the_project() {
    let flags = "-iquote inc -DN=1 -O2 -nodebug -fplugin=x.so -B. -XCFA -p -MD -o a.o -wrapper w -save-temps @more";
    let project =
        Project::with(&[("a.cfa", ""), ("cfa_flags.txt", flags), ("more", "-specs=s -include a.h"), ("a.h", "")]);
    let run = compile(&project, r#"touch stray; printf '%s\n' "$PWD" "$@" > "$root/log""#, &["a.cfa"]);
    assert_eq!((shown(&run), run.code), (vec![], Some(0)));
    let log = fs::read_to_string(project.root.join("log")).unwrap().replace(project.root.to_str().unwrap(), "ROOT");
    let (folder, words) = log.split_once('\n').unwrap();
    assert!(!folder.contains("ROOT") && !fs::exists(folder).unwrap(), "{folder}");
    let expected = "-quiet -Wall -fdiagnostics-color=never -fno-diagnostics-show-caret -nodebug -O2 -DN=1 -I ROOT/inc \
                    -include ROOT/a.h -c ROOT/a.cfa -o TEMP/out.o ";
    assert_eq!(words.replace(folder, "TEMP").replace('\n', " "), expected);
}

#[test]
fn nothing_is_compiled_unasked() {
    let project = Project::with(&[("a.cfa", "")]);
    let run = Run::of(project.command_with_compiler(r#"touch "$root/ran""#).args(["check", "a.cfa"]));
    assert!(run.code == Some(0) && !project.root.join("ran").exists());
}

#[test]
fn a_crash_is_an_error_and_a_missing_compiler_a_failure() {
    let project = Project::with(&[("a.cfa", "")]);
    let run = compile(&project, "echo 'out of memory'; exit 3", &["a.cfa"]);
    assert_eq!(shown(&run), ["a.cfa:1:1 compiler-error: the compiler failed: out of memory"]);
    let run = Run::of(project.command().env("PATH", "").args(["check", "--compile", "a.cfa"]));
    assert!(run.code == Some(2) && run.err.contains("`cfa` is not on PATH"), "{run:?}");
}

#[test]
fn the_time_limit_ends_the_compiler_and_its_children() {
    let project = Project::with(&[("a.cfa", "")]);
    let run = compile(&project, HANG, &["a.cfa", "--time-limit", "2"]);
    assert!(run.code == Some(2) && run.err.contains("stopped after 2 s"), "{run:?}");
    hanging_child(&project)();
}

#[test]
fn an_interrupt_ends_the_compiler_and_its_children() {
    use rustix::process::{Pid, Signal, kill_process};
    let project = Project::with(&[("a.cfa", "")]);
    let mut command = project.command_with_compiler(HANG);
    let mut check = command.args(["check", "--compile", "a.cfa"]).stderr(Stdio::null()).spawn().unwrap();
    let has_ended = hanging_child(&project);
    kill_process(Pid::from_child(&check), Signal::INT).unwrap();
    assert_eq!(check.wait().unwrap().code(), Some(2));
    has_ended();
}
