//! `completions`.

use crate::support::Project;

#[test]
fn each_shell_gets_the_commands_and_their_options() {
    let project = Project::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = project.run(&["completions", shell]);
        assert_eq!(run.code, Some(0), "{run:?}");
        assert!(run.out.contains("compile-commands") && run.out.contains("toolchain"), "{shell}");
    }
    let run = project.run(&["completions", "cmd"]);
    assert!(run.code == Some(2) && run.err.contains("bash, elvish, fish, powershell, zsh"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn bash_completes_with_its_script() {
    let project = Project::new();
    project.write("script", project.run(&["completions", "bash"]).out);
    let complete = |words: &str| {
        let script = format!(
            r#"source ./script; COMP_WORDS=(cfa-analyzer {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            function=$(complete -p cfa-analyzer | sed 's/.*-F \([^ ]*\).*/\1/')
            $function cfa-analyzer "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"; echo "${{COMPREPLY[*]}}""#
        );
        crate::support::Run::of(project.command_for("bash".as_ref()).args(["-c", &script])).out
    };
    assert_eq!(complete("expl"), "explain\n");
    assert_eq!(complete("check --tool"), "--toolchain\n");
    assert_eq!(complete("check --format s"), "sarif\n");
}
