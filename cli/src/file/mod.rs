//! Reading a `.leff` file.

mod decode;
mod import;

use std::io::{self, Read};
use std::path::Path;

use derive_more::{Display, From};
use effcat_workbench::{Notice, Source};

use crate::terminal::tell;
use decode::{DecodeError, Decoded, decode};
pub use import::Imports;

const LARGEST: u64 = 16 << 20;

#[derive(Debug, Display, From)]
pub enum ReadError {
    #[from]
    Io(io::Error),
    #[display("it is larger than the limit of {} MiB", LARGEST >> 20)]
    TooLarge,
    #[display("it is a directory, not a file")]
    Directory,
    #[display("it is a device or a pipe, not a file")]
    Special,
    /// A line at the prompt, which is too short to tell its encoding by.
    #[display("it is not UTF-8 text")]
    NotText,
    #[from]
    Decode(DecodeError),
}

impl ReadError {
    pub fn help(&self) -> Option<&'static str> {
        matches!(self, Self::Decode(DecodeError::Damaged { .. }))
            .then_some("the file is damaged there, or is in another encoding and should be saved as UTF-8")
    }
}

/// What messages call `path`.
pub fn name(path: &Path) -> String {
    if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() }
}

/// Reads the file at `path`, or standard input if that is `-`.
pub fn open(path: &Path) -> Result<Source, ReadError> {
    let name = name(path);
    Ok(Source::new(&name, text(path, &name)?))
}

/// The text of the file called `name`, with a warning if its encoding is a guess.
fn text(path: &Path, name: &str) -> Result<String, ReadError> {
    let Decoded { text, guess } = read(path)?;
    if let Some(guess) = guess {
        tell(&Notice::Warning(format!("`{name}` is {guess}")));
    }
    Ok(text)
}

fn read(path: &Path) -> Result<Decoded, ReadError> {
    if path != "-" && path.is_dir() {
        return Err(ReadError::Directory);
    }
    let input: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    if input.take(LARGEST + 1).read_to_end(&mut bytes)? as u64 > LARGEST {
        return Err(ReadError::TooLarge);
    }
    Ok(decode(&bytes)?)
}
