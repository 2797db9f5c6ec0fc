//! Starting a server, and opening a program that has no errors.

use serde_json::json;

use crate::measure::Checkout;
use crate::support::{Client, Project, Start};

const INCLUDES: &str = "#include <fstream.hfa>\n";

/// A server that has read the headers already, so that what follows costs only what the program adds.
pub fn warm_server(checkout: &Checkout, project: &Project) -> Client {
    let mut client = Start::usual(project).option("toolchain", json!(checkout.root)).launch(project);
    open(&mut client, &project.uri("empty.cfa"), "");
    client
}

pub fn open(client: &mut Client, uri: &str, program: &str) {
    client.open(uri, &format!("{INCLUDES}{program}"));
    assert_eq!(client.codes(uri), [""; 0]);
}
