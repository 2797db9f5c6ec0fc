//! Holds the server to the answers that the Cforall compiler gave. README.md here describes the files.

mod accounts;
mod answers;
mod score;

#[test]
fn basics() {
    score::require("basics.tsv", "");
}

#[test]
fn generated() {
    score::require("generated.tsv", "");
}

#[test]
fn proposal() {
    score::require("proposal.tsv", "");
}
