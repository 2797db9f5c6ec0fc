//! Learns the commands that a Makefile would run.
