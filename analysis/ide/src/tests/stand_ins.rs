//! The stand-ins for the C library's headers.

use std::sync::Arc;

use cfa_base::stand_ins::STAND_INS;

use super::path;
use crate::{AnalysisHost, Config};

#[test]
fn each_is_sound_as_a_program_of_its_own() {
    let (mut host, config) = (AnalysisHost::default(), Arc::new(Config { has_stand_ins: true, ..Config::default() }));
    for (name, stand_in) in STAND_INS.iter() {
        let text = format!("extern \"C\" {{{}\n}}", stand_in.text);
        let file = host.set_overlay(&path(&stand_in.file_name), text.into());
        host.set_config(file, Arc::clone(&config));
        assert_eq!(host.snapshot().diagnostics(file).unwrap(), [], "{name}");
    }
    assert!(STAND_INS.contains_key("stdio.h"));
}

#[test]
fn a_tag_that_an_absent_header_may_declare_is_no_conflict() {
    let codes = |include: &str| {
        let text = format!("{include}\nvoid f( struct msghdr * );\nvoid f( struct msghdr * m ) {{}}");
        let mut host = AnalysisHost::default();
        let file = host.set_overlay(&path("a.cfa"), text.into());
        host.set_config(file, Arc::new(Config { has_stand_ins: true, ..Config::default() }));
        Vec::from_iter(host.snapshot().diagnostics(file).unwrap().iter().map(|it| it.code))
    };
    assert_eq!(codes(""), ["redefinition"]);
    assert_eq!(codes("#include <unistd.h>"), [""; 0]);
    assert_eq!(codes("#include \"absent.h\""), ["include-not-found"]);
}
