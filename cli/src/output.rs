//! The file that a page is written to.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use effcat_workbench::Markup;

use crate::failure::Failure;

/// A file to write a page to, in the markup that its name asks for.
#[derive(Clone)]
pub struct Output {
    pub path: PathBuf,
    pub markup: Markup,
}

impl Output {
    pub fn parse(name: &str) -> Result<Self, &'static str> {
        let path = PathBuf::from(name);
        match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
            Some("html" | "htm") => Ok(Self { path, markup: Markup::Html }),
            Some("tex") => Ok(Self { path, markup: Markup::Latex }),
            _ => Err("the name must end in `.html` or `.tex`"),
        }
    }

    pub fn write(&self, page: &str) -> Result<(), Failure> {
        replace(&self.path, page).map_err(|error| Failure::Write(self.path.display().to_string(), error))
    }
}

/// Writes a new file beside `path` and then moves it there, so that a failure leaves the old one as it was.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file() || old.permissions().readonly()) {
        return Err(io::Error::other("it is not a file that may be written"));
    }
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if !folder.try_exists()? {
        return Err(io::Error::other(format!("there is no directory `{}`", folder.display())));
    }
    let mut new = tempfile::Builder::new()
        .make_in(folder, |name| std::fs::File::create_new(name))
        .map_err(|error| io::Error::from(error.kind()))?;
    new.as_file_mut().write_all(text.as_bytes())?;
    old.map_or(Ok(()), |old| new.as_file().set_permissions(old.permissions()))?;
    new.as_file().sync_all()?;
    new.persist(path).map(drop).map_err(|failure| failure.error)
}
