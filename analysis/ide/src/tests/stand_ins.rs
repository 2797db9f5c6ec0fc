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
