//! Reading a `.leff` file.

mod decode;

use std::io::{self, Read};
use std::path::Path;

use derive_more::{Display, From};
use effcat::calculus::{Checked, Computation};
use effcat::surface::{Item, Program};

use crate::failure::Failure;
use crate::report;
use decode::{DecodeError, Decoded, decode};

const LARGEST: u64 = 16 << 20;

/// A program, and what to call the place that it came from.
#[derive(Clone)]
pub struct File {
    pub name: String,
    pub program: Program,
}

#[derive(Debug, Display, From)]
pub enum ReadError {
    #[from]
    Io(io::Error),
    #[display("it is larger than the limit of {} MiB", LARGEST >> 20)]
    TooLarge,
    #[display("it is a directory, not a file")]
    Directory,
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

impl File {
    /// Reads and elaborates the file at `path`, or standard input if that is `-`.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        let name = if path == "-" { "<stdin>".to_owned() } else { path.display().to_string() };
        let Decoded { text, guess } = read(path).map_err(|error| Failure::Read(name.clone(), error))?;
        if let Some(guess) = guess {
            report::tell(&report::warning(format_args!("`{name}` is {guess}")));
        }
        let program =
            effcat::surface::parse(&text).map_err(|errors| Failure::Source(name.clone(), errors))?;
        Ok(Self { name, program })
    }

    /// The closed term `name(arguments)`.
    pub fn call(&self, name: &str, arguments: &[String]) -> Result<Checked<Computation>, Failure> {
        self.item(name)?;
        Ok(self.program.call(name, &arguments.iter().map(String::as_str).collect::<Vec<_>>())?)
    }

    pub fn item(&self, name: &str) -> Result<&Item, Failure> {
        if self.program.items().is_empty() {
            return Err(Failure::Empty { file: self.name.clone(), name: name.to_owned() });
        }
        self.program.get(name).ok_or_else(|| Failure::NoSuchName {
            file: self.name.clone(),
            name: name.to_owned(),
            nearest: self.program.suggest(name).map(str::to_owned),
        })
    }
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
