//! The `effcat` command.

fn main() {}
