//! The spellings of paths on Windows and macOS, as far as Linux can show them.
//!
//! A name here may hold a drive letter and backslashes, and a link can make two spellings one file.

use std::os::unix::fs::symlink;

use serde_json::json;

use crate::support::{Project, Run, Start, codes, needs_macro, position_of};

/// In C, JSON and a shell, its backslashes would start escapes.
const FOLDER: &str = r"C:\Users\new\x";

#[test]
fn backslashes_reach_the_preprocessor_as_they_are() {
    let project = Project::new();
    let folder = project.root.join(FOLDER);
    let length = folder.join("a.cfa").as_os_str().len();
    let text = format!("#include \"sub\\new.hfa\"\nstatic_assert( sizeof( __FILE__ ) == {length} + 1, \"\" );\n");
    project.write(&format!("{FOLDER}/a.cfa"), text + &needs_macro("FORCED + included"));
    project.write(&format!(r"{FOLDER}/sub\new.hfa"), "int included;\n");
    project.write(&format!("{FOLDER}/forced.hfa"), "#define FORCED 1\n");
    let entry =
        json!({ "directory": folder, "file": "a.cfa", "arguments": [r"C:\bin\cfa.exe", "-include", "forced.hfa"] });
    assert_eq!(project.check(&[FOLDER]), ["undeclared"]);
    project.write("compile_commands.json", json!([entry]).to_string());
    assert_eq!(project.check(&[FOLDER]), [""; 0]);
}

#[test]
fn a_report_spells_such_a_path_faithfully() {
    let name = format!("{FOLDER}/a.cfa");
    let project = Project::with(&[(&name, &needs_macro("ABSENT"))]);
    let report = |format| project.run(&["check", "--format", format, &name]);
    assert!(report("text").out.contains(&format!("{name}:2:9")));
    assert_eq!(report("json").json()["diagnostics"][0]["location"]["path"], name);
    // With a plain colon, the drive would be taken for the scheme of the URI.
    let location = &report("sarif").json()["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(location["artifactLocation"]["uri"], "C%3A%5CUsers%5Cnew%5Cx/a.cfa");
}

#[test]
fn make_and_the_formatter_work_in_such_a_folder() {
    let project = Project::new();
    project.write(&format!("{FOLDER}/Makefile"), "all :\n\tcfa -DONE=1 -c a.cfa\n");
    project.write(&format!("{FOLDER}/a.cfa"), needs_macro("ONE"));
    project.write(&format!("{FOLDER}/.editorconfig"), "[/a.cfa]\nindent_style = space\n");
    let code = |words: &[&str]| Run::of(project.command().current_dir(project.root.join(FOLDER)).args(words)).code;
    assert_eq!([code(&["compile-commands"]), code(&["check", "."])], [Some(0); 2]);
    assert_eq!(code(&["format", "--check", "."]), Some(1));
}

#[test]
fn an_editors_spelling_of_a_drive_is_kept() {
    let project = Project::with(&[("c:/pet.hfa", "int old;\n")]);
    let mut client = Start::usual(&project).launch(&project);
    // VS Code escapes the colon, and Neovim does not.
    for drive in ["c%3A", "c%3a", "c:"] {
        let [header, source] = ["pet.hfa", "a.cfa"].map(|name| format!("{}/{drive}/{name}", project.uri("")));
        let text = format!("#include \"pet.hfa\"\n{}", needs_macro("unsaved"));
        client.open(&header, "int unsaved;\n");
        client.open(&source, &text);
        assert_eq!(client.at("definition", &source, position_of(&text, "unsaved"))[0]["uri"], header);
        [header, source].iter().for_each(|uri| client.close(uri));
    }
}

#[test]
fn two_spellings_of_one_file_are_one_file() {
    let text = format!("#include \"pet.hfa\"\n#include \"PET.hfa\"\n{}", needs_macro("unsaved"));
    let project = Project::with(&[("Pet.hfa", "#pragma once\nint once = 1;\n")]);
    for spelling in ["pet.hfa", "PET.hfa"] {
        // Where case is ignored, the name leads there already.
        _ = symlink("Pet.hfa", project.root.join(spelling));
    }
    let mut client = Start::usual(&project).launch(&project);
    let (header, source) = (project.uri("PET.hfa"), project.uri("a.cfa"));
    client.open(&source, &text);
    assert_eq!(codes(&client.diagnostics(&source)), ["undeclared"]);
    client.open(&header, "#pragma once\nint unsaved = 1;\n");
    assert_eq!(codes(&client.diagnostics(&source)), [""; 0]);
    assert_eq!(client.at("definition", &source, position_of(&text, "unsaved"))[0]["uri"], header);
}

#[cfg(target_os = "linux")]
#[test]
fn on_linux_case_tells_files_apart() {
    let text = format!("#include \"pet.hfa\"\n#include \"Pet.hfa\"\n{}", needs_macro("small + capital"));
    let (small, capital) = ("#pragma once\nint small;\n", "#pragma once\nint capital;\n");
    let project = Project::with(&[("pet.hfa", small), ("Pet.hfa", capital), ("a.cfa", &text)]);
    assert_eq!(project.check(&["a.cfa"]), [""; 0]);
    project.write("a.cfa", text.replace("Pet", "PET"));
    assert_eq!(project.check(&["a.cfa"]), ["include-not-found"]);
}
