//! The `effcat` binary, run as a user runs it.

mod commands;
mod conformance;
mod course;
mod equiv;
mod files;
mod free;
mod imports;
mod json;
mod laws;
mod library;
mod limits;
mod pages;
mod reference;
mod repl;
mod theories;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

#[derive(Debug)]
struct Done {
    status: i32,
    out: String,
    err: String,
}

impl Done {
    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    #[track_caller]
    fn prints(&self, expected: &str) {
        assert_eq!((self.status, self.out.trim_end()), (0, expected), "{}", self.err);
    }

    /// Asserts the exit status, and that standard error has each of `words`.
    #[track_caller]
    fn fails(&self, status: i32, words: &[&str]) {
        assert!(self.status == status && words.iter().all(|word| self.err.contains(word)), "{self:#?}");
    }
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// Runs `effcat` in the workspace's root, with `input` on standard input.
fn effcat(arguments: &[&str], input: impl AsRef<[u8]>) -> Done {
    let mut child = Command::new(env!("CARGO_BIN_EXE_effcat"))
        .args(arguments)
        .current_dir(root())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Done { status: output.status.code().expect("killed"), out: text(output.stdout), err: text(output.stderr) }
}

/// The same, for arguments with no spaces in them.
fn line(arguments: &str, input: impl AsRef<[u8]>) -> Done {
    effcat(&arguments.split(' ').collect::<Vec<_>>(), input)
}
