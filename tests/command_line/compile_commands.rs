//! `compile-commands`, with the real make.
#![cfg(unix)]

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use expect_test::expect;
use serde_json::{Value, json};

use crate::support::{Project, Run, needs_macro};

const DATABASE: &str = "compile_commands.json";

/// In a makefile, `>` at the start of a line stands for a tab.
fn project(makefiles: &[(&str, &str)], others: &str) -> Project {
    let project = Project::new();
    others.split_whitespace().for_each(|name| project.write(name, ""));
    makefiles.iter().for_each(|(name, text)| project.write(name, text.replace("\n>", "\n\t")));
    project
}

fn database(project: &Project) -> Vec<Value> {
    serde_json::from_slice(&fs::read(project.root.join(DATABASE)).unwrap()).unwrap()
}

fn snapshot(folder: &Path) -> BTreeMap<PathBuf, (Vec<u8>, SystemTime)> {
    let mut files = BTreeMap::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        files.extend(if path.is_dir() { snapshot(&path) } else { BTreeMap::new() });
        if !path.ends_with(DATABASE) {
            files.insert(
                path.clone(),
                (fs::read(&path).unwrap_or_default(), path.metadata().unwrap().modified().unwrap()),
            );
        }
    }
    files
}

/// What the command says, and a line for each entry. It also checks that no other file has changed.
fn trace(project: &Project, arguments: &[&str]) -> String {
    let before = snapshot(&project.root);
    let mut command = project.command();
    command.env_remove("MAKEFLAGS").env_remove("MAKELEVEL");
    let run =
        Run::of(command.args(["compile-commands", "--"]).args(arguments).env("LANGUAGE", "de").env("LANG", "C.UTF-8"));
    assert_eq!((run.code, snapshot(&project.root)), (Some(0), before), "{run:?}");
    let mut text = run.err + &run.out;
    for entry in database(project) {
        let words: Vec<_> = entry["arguments"].as_array().unwrap().iter().map(|it| it.as_str().unwrap()).collect();
        text += &format!("{} {}: {}\n", entry["directory"].as_str().unwrap(), entry["file"], words.join("|"));
    }
    text.replace(project.root.to_str().unwrap(), "~")
}

#[test]
fn a_course_makefile_that_is_up_to_date() {
    let makefile = r#"
CXX = cfa
CXXFLAGS = -g -Iinclude -MMD
OBJECTS = src/bank.o src/main.o
all : soda quick
soda : ${OBJECTS}
>${CXX} ${CXXFLAGS} $^ -o $@
src/bank.o : CXXFLAGS += -DNAME='"two words"'
%.o : %.cfa
>@${CXX} ${CXXFLAGS} -DSIZE=${SIZE} \
>  -c $< -o $@
quick : a.cfa b.cfa
>cfa-1.0 -include forced.hfa $^ -O2 -o $@ 2> errors.txt
-include ${OBJECTS:.o=.d}
"#;
    let project = project(&[("Makefile", makefile)], "src/main.cfa a.cfa b.cfa");
    project.write("src/bank.cfa", needs_macro("SIZE"));
    assert_eq!(project.check(&["src/bank.cfa"]), ["undeclared"]);
    ["src/bank.o", "src/main.o", "soda", "quick"].iter().for_each(|name| project.write(name, ""));
    expect![[r#"
        Wrote 4 entries for 4 files to compile_commands.json
        ~ "src/bank.cfa": cfa|-g|-Iinclude|-MMD|-DNAME="two words"|-DSIZE=3|-c|src/bank.cfa|-o|src/bank.o
        ~ "src/main.cfa": cfa|-g|-Iinclude|-MMD|-DSIZE=3|-c|src/main.cfa|-o|src/main.o
        ~ "a.cfa": cfa-1.0|-include|forced.hfa|a.cfa|-O2|-o|quick
        ~ "b.cfa": cfa-1.0|-include|forced.hfa|b.cfa|-O2|-o|quick
    "#]]
    .assert_eq(&trace(&project, &["-j4", "SIZE=3"]));
    assert!(project.check(&["src/bank.cfa"]).is_empty());
}

#[test]
fn wrappers_and_the_shell() {
    let makefile = r#"
$(info make all builds everything)
FROM_SHELL := $(shell echo -DSHELL)
export EXPORTED = -DEXPORTED
all :
>LC_ALL=C ccache /opt/bin/cfa $(FROM_SHELL) $$EXPORTED -c a.cfa
>base=`echo b.lo | sed 's|\.lo$$||'`; $(SHELL) ./libtool --tag=CC --mode=compile cfa -MF $$base.Tpo -c `test -f b.cfa || echo no/`b.cfa
>./timed -n 3 cfa $$(cat flags) c.cfa -o c
>mkdir -p out && cd sub && for f in *.cfa; do case $$f in d*|x*) flag=-DD;; *) flag=;; esac; cfa $$flag -c $$f | tee $$f.log; done
>(cd sub; true); sh -c 'cfa -DINNER f.cfa'
>mycc -DRENAMED -c g.cfa
>cfa -MM a.cfa; lint -DGUESS a.cfa; echo cfa -c h.cfa; rm -f cfa h.cfa; tar -c cfa h.cfa; a2ps -o out.ps h.cfa
>mkdir -p new && cd new && cfa -c ../h.cfa
>build () { cfa -DFUNCTION $$1; }; build g.cfa
>cfa -DTAB=$$'\t' h.cfa
"#;
    let project = project(&[("Makefile", makefile)], "a.cfa b.cfa c.cfa sub/d.cfa sub/e.cfa f.cfa g.cfa h.cfa");
    project.write("flags", "-DONE -DTWO\n");
    expect![[r#"
        warning: a recipe works in ~/new, which is absent: build once, and run this again
        warning: a recipe's line is left out, since it is not plain shell: cfa -DTAB=$'\t' h.cfa
        Wrote 7 entries for 7 files to compile_commands.json
        ~ "a.cfa": /opt/bin/cfa|-DSHELL|-DEXPORTED|-c|a.cfa
        ~ "b.cfa": cfa|-MF|b.Tpo|-c|b.cfa
        ~ "c.cfa": cfa|-DONE|-DTWO|c.cfa|-o|c
        ~/sub "d.cfa": cfa|-DD|-c|d.cfa
        ~/sub "e.cfa": cfa|-c|e.cfa
        ~ "f.cfa": cfa|-DINNER|f.cfa
        ~ "g.cfa": cfa|-DFUNCTION|g.cfa
    "#]]
    .assert_eq(&trace(&project, &[]));
}

#[test]
fn recursive_make_in_a_tree_that_is_not_built() {
    let top = "
export LEVEL = -DTOP
all : export OWN = -DOWN
all :
>@for folder in one two; do (cd $$folder && $(MAKE) FOLDER=$$folder) || exit 1; done
>make -C three -f other.mk SHELL=/bin/sh
>+cfa -DPLUS -c top.cfa
";
    let inner = "x.o : x.cfa\n>cfa $(LEVEL) $(OWN) $(GIVEN) -D$(FOLDER)_$(firstword $(MAKEFILE_LIST)) -c $<\n";
    let linking = format!("program : x.o ../one/library.a\n>cfa $^ -o $@\n{inner}");
    let makefiles = [("Makefile", top), ("one/Makefile", inner), ("two/Makefile", &linking), ("three/other.mk", inner)];
    let project = project(&makefiles, "top.cfa one/x.cfa two/x.cfa three/x.cfa");
    expect![[r#"
        warning: make failed in ~/two: make[1]: *** No rule to make target '../one/library.a', needed by 'program'.
        Wrote 4 entries for 4 files to compile_commands.json
        ~/one "x.cfa": cfa|-DTOP|-DOWN|-DGIVEN|-Done_Makefile|-c|x.cfa
        ~/two "x.cfa": cfa|-DTOP|-DOWN|-DGIVEN|-Dtwo_Makefile|-c|x.cfa
        ~/three "x.cfa": cfa|-DTOP|-DGIVEN|-D_other.mk|-c|x.cfa
        ~ "top.cfa": cfa|-DPLUS|-c|top.cfa
    "#]]
    .assert_eq(&trace(&project, &["GIVEN=-DGIVEN"]));
}

/// `make -n -B` would carry out every one of these recipes.
#[test]
fn no_recipe_is_run() {
    let makefile = r#"
all : a.cfa
>+touch plus
>+./script a.cfa; ./echo a.cfa; sed -i s/a/b/ a.cfa; sort -o a.cfa a.cfa; find . -name '*.cfa' -delete
>rm -f keep; echo make > keep; { echo make; } >> keep; x=$$(touch one) y="`touch \"two\"`"; $(MAKE) inner && /bin/rm keep
>until test -f made.cfa; do :; done; while true; do $(MAKE) inner; break; done & touch three
inner :
>cfa -c a.cfa
Makefile : Makefile.in
>touch Makefile
%.d : %.cfa
>echo > $@
include a.d
"#;
    for start in ["", "SHELL = /bin/sh", "override SHELL = /bin/sh\nMAKEOVERRIDES ="] {
        let project = project(&[("Makefile", &format!("{start}{makefile}"))], "keep a.d Makefile.in");
        project.write("a.cfa", "b\na\n");
        ["script", "echo"].iter().for_each(|name| project.write_script(name, "touch ran"));
        assert_eq!(
            trace(&project, &[]),
            "Wrote 1 entry for 1 file to compile_commands.json\n~ \"a.cfa\": cfa|-c|a.cfa\n"
        );
    }
}

#[test]
fn entries_of_other_files_are_kept() {
    let project = project(&[("Makefile", "all :\n>cfa -DNEW -c a.cfa\n")], "a.cfa b.cfa");
    let entry = |file: &str| json!({ "directory": project.root, "file": file, "arguments": ["cc", file], "extra": 1 });
    project.write(DATABASE, format!("\u{feff}{}", json!(["./a.cfa", "b.cfa", "gone.cfa", "generated.c"].map(entry))));
    assert!(
        trace(&project, &[]).starts_with("Wrote 1 entry for 1 file to compile_commands.json, and kept 2 entries\n")
    );
    let entries = database(&project);
    assert_eq!(entries[0]["arguments"], json!(["cfa", "-DNEW", "-c", "a.cfa"]));
    assert_eq!(entries[1..], ["b.cfa", "generated.c"].map(entry));
}

#[test]
fn a_makefile_may_have_crlf_and_latin1() {
    let project = project(&[], "a.cfa");
    project.write("Makefile", b"all :\r\n\tcfa -DWHO=Ren\xe9 \\\r\n\t  a.cfa\r\n");
    for _first_and_again in 0..2 {
        assert!(trace(&project, &[]).ends_with("cfa|-DWHO=Ren\u{fffd}|a.cfa\n"));
    }
}

#[test]
fn a_failure_keeps_the_old_file() {
    let compiles = "all :\n>cfa -c a.cfa\n";
    let cases = [
        ("$(error no luck)\n", "[]", "no luck"),
        ("all : absent.cfa a.o\na.o :\n>cfa -c a.cfa\n", "[]", "No rule to make target"),
        ("all :\n>cfa -c a.cfa\n>$(MAKE) -C absent\n", "[]", "absent: No such file"),
        ("all :\n>echo DONE = 1 > state; $(MAKE) all\n", "[]", "`make all` starts itself again and again"),
        ("all :\n>$(MAKE) LONGER=x$(LONGER)\n", "[]", "more than 32 levels deep"),
        ("all :\n>gcc -c a.c\n", "[]", "would compile no .cfa file"),
        (compiles, "[ // mine\n]", "cannot read the old compile_commands.json"),
    ];
    for (makefile, old, reason) in cases {
        let project = project(&[("Makefile", makefile), (DATABASE, old)], "a.cfa");
        let run = project.run(&["compile-commands"]);
        assert!(run.code == Some(2) && run.err.contains(reason) && run.err.contains("left as it was"), "{run:?}");
        assert_eq!(fs::read_to_string(project.root.join(DATABASE)).unwrap(), old);
    }
    let project = Project::new();
    assert!(project.run(&["compile-commands"]).err.contains("no makefile found"));
    assert!(Run::of(project.command().arg("compile-commands").env("PATH", "")).err.contains("cannot find `make`"));
    assert!(!project.root.join(DATABASE).exists());
}
