//! Repositories in the states that people have them in.

use std::fs;

use super::{HEADER, MAIN, OVERLOADED, commit, git, impact, repository};
use crate::support::{Project, Run, text_of};

/// Each cause's place and summary, then the places of its changes.
fn found(run: &Run) -> Vec<String> {
    assert_ne!(run.code, Some(2), "{run:?}");
    let place = |it: &serde_json::Value| {
        format!("{}:{}", text_of(&it["location"]["path"]).replace('\\', "/"), it["location"]["line"])
    };
    let cause = |it: &serde_json::Value| {
        let uses = Vec::from_iter(it["changes"].as_array().unwrap().iter().map(place));
        format!("{} {}: {}", place(it), text_of(&it["kind"]), uses.join(" "))
    };
    let causes = Vec::from_iter(run.json()["causes"].as_array().unwrap().iter().map(cause));
    assert_eq!(run.code, Some((!causes.is_empty()).into()));
    causes
}

fn changes(project: &Project, arguments: &[&str]) -> Vec<String> {
    found(&impact(project, &[&["--format", "json"], arguments].concat()))
}

fn refusal(project: &Project, arguments: &[&str]) -> String {
    let run = impact(project, arguments);
    assert_eq!((run.code, &run.out[..]), (Some(2), ""), "{run:?}");
    run.err
}

const TAKEN: [&str; 1] = ["api.hfa:2 added: main.cfa:3"];

#[test]
fn what_cannot_be_compared_says_why() {
    let project = Project::with(&[("api.hfa", HEADER), ("main.cfa", MAIN)]);
    assert!(refusal(&project, &[]).contains("is not in a git repository"));
    git(&project, "init --quiet");
    assert_eq!(refusal(&project, &[]), "error: unknown revision `HEAD`: the branch has no commit yet\n");
    commit(&project);
    assert_eq!(refusal(&project, &["--since", "nope"]), "error: unknown revision `nope`\n");
    assert_eq!(refusal(&project, &["--since", "HEAD:main.cfa"]), "error: `HEAD:main.cfa` is not a commit\n");
    assert!(refusal(&project, &["gone.cfa"]).contains("cannot read gone.cfa"));
}

#[test]
fn any_revision_and_any_paths_can_be_named() {
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", MAIN), ("sub/empty.cfa", "")]);
    git(&project, "tag --annotate --message=First v1");
    project.write("api.hfa", OVERLOADED);
    commit(&project);
    git(&project, "gc --quiet");
    assert!(changes(&project, &[]).is_empty());
    assert_eq!(changes(&project, &["--since", "HEAD~1"]), TAKEN);
    assert_eq!(changes(&project, &["--since", "v1", "main.cfa"]), TAKEN);
    assert!(changes(&project, &["--since", "v1", "sub"]).is_empty());
    let arguments = ["impact", "--toolchain=none", "--format=json", "--since=v1", "../main.cfa"];
    assert_eq!(found(&Run::of(project.command().args(arguments).current_dir(project.root.join("sub")))).len(), 1);
}

#[test]
fn line_endings_and_encodings_are_no_changes() {
    let macros = "#define TWO \\\n\t2\nvoid more( void ) { scale( TWO ); }\n";
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", &format!("{MAIN}{macros}"))]);
    let main = format!("{MAIN}{macros}").replace('\n', "\r\n");
    project.write("main.cfa", [b"\xef\xbb\xbf", main.as_bytes(), b"// caf\xe9"].concat());
    assert!(changes(&project, &[]).is_empty());
    project.write("api.hfa", OVERLOADED.replace('\n', "\r\n"));
    assert_eq!(changes(&project, &[]), ["api.hfa:2 added: main.cfa:3 main.cfa:7"]);
}

#[test]
fn untracked_flags_and_ignored_headers_apply_to_both_sides() {
    let main = "#include <made.hfa>\n#include \"api.hfa\"\nvoid use( void ) { scale( MADE + FLAG ); }\n";
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", main), (".gitignore", "out/\n")]);
    project.write("out/made.hfa", "#define MADE 2\n");
    project.write("cfa_flags.txt", "-Iout -DFLAG=2\n");
    project.write("api.hfa", OVERLOADED);
    assert_eq!(changes(&project, &[]), TAKEN);
}

#[test]
fn an_untracked_header_and_a_staged_flags_file_are_new() {
    let files =
        [("lib/api.hfa", HEADER), ("v2/api.hfa", OVERLOADED), ("src/main.cfa", MAIN), ("cfa_flags.txt", "-Ilib")];
    let project = repository(&files);
    project.write("src/cfa_flags.txt", "-I../v2");
    assert!(changes(&project, &[]).is_empty());
    git(&project, "add --all");
    assert_eq!(changes(&project, &[]), ["src/cfa_flags.txt:1 flags: src/main.cfa:3"]);
    git(&project, "reset --quiet --hard");
    project.write("src/api.hfa", OVERLOADED);
    assert_eq!(changes(&project, &[]), ["src/api.hfa:2 added: src/main.cfa:3"]);
}

#[test]
fn a_toolchain_in_the_repository_has_two_versions_if_it_is_tracked() {
    let run = |project: &Project| found(&project.run(&["impact", "--format=json", "--toolchain=cfa", "main.cfa"]));
    let project = repository(&[("main.cfa", MAIN)]);
    project.write("cfa/libcfa/src/api.hfa", HEADER);
    assert!(run(&project).is_empty());
    commit(&project);
    project.write("cfa/libcfa/src/api.hfa", OVERLOADED);
    assert_eq!(run(&project), ["cfa/libcfa/src/api.hfa:2 added: main.cfa:3"]);
}

#[test]
fn worktrees_shallow_clones_and_submodules_are_read() {
    let library = repository(&[("api.hfa", HEADER), ("main.cfa", MAIN)]);
    commit(&library);
    git(&library, "worktree add --quiet --detach ../tree");
    git(&library, "clone --quiet --no-local --depth=1 . ../shallow");
    for copy in ["../tree", "../shallow"] {
        library.write(&format!("{copy}/api.hfa"), OVERLOADED);
        assert_eq!(changes(&library, &[copy]).len(), 1);
    }
    assert!(refusal(&library, &["--since", "HEAD~1", "../shallow"]).contains("the clone is shallow"));

    library.write("../outer/main.cfa", MAIN.replace("api", "lib/api"));
    git(&library, "clone --quiet . ../plain");
    let outer = |arguments: &str| git(&library, &format!("-C ../outer {arguments}"));
    ["init --quiet", "submodule --quiet add ../plain lib", "add --all", "commit --quiet --message=Work"]
        .into_iter()
        .for_each(outer);
    assert!(changes(&library, &["../outer"]).is_empty());
    library.write("../outer/lib/api.hfa", OVERLOADED);
    outer("-C lib commit --quiet --all --message=Overload");
    assert_eq!(changes(&library, &["../outer/main.cfa"]).len(), 1);
}

#[test]
fn a_lost_object_is_not_called_clean() {
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", MAIN)]);
    let id = Run::of(project.command_for("git".as_ref()).args(["rev-parse", "HEAD:api.hfa"])).out;
    fs::remove_file(project.root.join(format!(".git/objects/{}/{}", &id[..2], id[2..].trim()))).unwrap();
    assert!(refusal(&project, &["main.cfa"]).contains("error: the repository lacks the text that api.hfa has in HEAD"));
}

#[cfg(unix)]
#[test]
fn a_link_leads_where_it_led_in_the_revision() {
    let project = repository(&[
        ("v1/api.hfa", HEADER),
        ("v2/api.hfa", OVERLOADED),
        ("cfa_flags.txt", "-Icurrent"),
        ("main.cfa", MAIN),
    ]);
    let link = |target: &str, name: &str| {
        _ = fs::remove_file(project.root.join(name));
        std::os::unix::fs::symlink(target, project.root.join(name)).unwrap();
    };
    link("v1", "current");
    link("loop.h", "loop.h");
    commit(&project);
    assert!(changes(&project, &["main.cfa"]).is_empty());
    link("v2", "current");
    assert_eq!(changes(&project, &["main.cfa"]), ["v2/api.hfa:1 header: main.cfa:3"]);
}

#[cfg(unix)]
#[test]
fn nothing_is_run_and_nothing_is_written() {
    let project = repository(&[("api.hfa", HEADER), ("main.cfa", MAIN), (".gitattributes", "* filter=spy diff=spy\n")]);
    project.write_script("../spy", "touch ran; cat");
    for setting in ["filter.spy.smudge", "filter.spy.clean", "diff.spy.textconv", "core.fsmonitor"] {
        git(&project, &format!("config {setting} ../spy"));
    }
    project.write("api.hfa", OVERLOADED);
    project.write("new.cfa", "");
    let state = || {
        let entries =
            ignore::WalkBuilder::new(&project.root).standard_filters(false).sort_by_file_path(Ord::cmp).build();
        Vec::from_iter(entries.flatten().map(|it| (it.metadata().unwrap().modified().unwrap(), it.into_path())))
    };
    let before = state();
    assert_eq!(changes(&project, &[]), TAKEN);
    assert_eq!(state(), before);
}
