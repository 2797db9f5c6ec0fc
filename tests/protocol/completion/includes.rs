//! Entries that write an `#include`.

use serde_json::json;

use super::{accepted, offered};
use crate::support::Session;

#[test]
fn a_library_name_brings_its_include() {
    let header =
        "#pragma once\nextern int zout; int ?`zs( int ); forall( T ) trait zorted { T z; }; exception ZFail {};";
    let files = [("lib/zio.hfa", header), ("lib/first.hfa", ""), ("lib/maybe.hfa", "#if 0\nint zoff;\n#endif")];
    let mut session = Session::starting("", &files, |start| start.option("flags", json!(["-Ilib"])));
    for (before, after) in [
        ("", "#include <zio.hfa>\n"),
        ("// Heading.\n\n// Of f.\n", "// Heading.\n#include <zio.hfa>\n\n// Of f.\n"),
        ("#include <first.hfa> // Why.\r\n", "#include <first.hfa> // Why.\r\n#include <zio.hfa>\r\n"),
        (
            "#pragma once\n#if 0\n#include <a.h>\n#endif\n",
            "#pragma once\n#include <zio.hfa>\n#if 0\n#include <a.h>\n#endif\n",
        ),
        ("#include <zio.hfa>\n", "#include <zio.hfa>\n"),
    ] {
        let done = accepted(&mut session, &format!("{before}void f() {{ zou‸ }}"), "zout");
        assert_eq!(done, format!("{after}void f() {{ zout }}"));
    }
    assert_eq!(accepted(&mut session, "ZF‸", "ZFail"), "#include <zio.hfa>\nZFail");
    assert_eq!(accepted(&mut session, "int n = INT_MA‸", "INT_MAX"), "#include <limits.h>\nint n = INT_MAX");
    assert_eq!(offered(&mut session, "forall( T | z‸"), ["zorted"]);
    assert_eq!(offered(&mut session, "int n = 3`z‸"), ["zs"]);
    assert_eq!(offered(&mut session, "void f() { try {} catch ( Z‸"), ["ZFail"]);
    assert_eq!(offered(&mut session, "void f( int zoom ) { zo‸")[0], "zoom");
    assert_eq!(offered(&mut session, "#include <maybe.hfa>\nint n = zof‸"), [""; 0]);
}

#[test]
fn a_header_is_closed_once() {
    let files = [("lib/far.hfa", ""), ("lib/deep/last.h", "")];
    let mut session = Session::starting("", &files, |start| start.option("flags", json!(["-nostdinc", "-Ilib"])));
    for (typed, label, done) in [
        ("#include <fa‸", "far.hfa", "#include <far.hfa>"),
        ("#include <fa‸>", "far.hfa", "#include <far.hfa>"),
        ("#include <f‸oo.h> // a > b", "far.hfa", "#include <far.hfa> // a > b"),
        ("#include <fa‸ // a > b", "far.hfa", "#include <far.hfa> // a > b"),
        ("#include \"fa‸\"\r\n", "far.hfa", "#include \"far.hfa\"\r\n"),
        ("#include <de‸>", "deep/", "#include <deep/>"),
        ("#include <d‸ip/last.h>", "deep/", "#include <deep/last.h>"),
        ("#include <deep/‸\nint a;", "last.h", "#include <deep/last.h>\nint a;"),
    ] {
        assert_eq!(accepted(&mut session, typed, label), done);
    }
}
