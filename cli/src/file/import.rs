//! Reading the files that `import` names.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};

use effcat::surface::Module;

use super::{ReadError, text};

/// What messages call each file, by its real path. A file has one name, however it is reached.
#[derive(Default)]
pub struct Imports(RefCell<HashMap<PathBuf, String>>);

impl Imports {
    /// The file at `path`, as seen from the one called `importer`.
    pub fn read(&self, path: &str, importer: &str) -> Result<Module, String> {
        let beside = Path::new(importer).parent().unwrap_or(Path::new("")).join(path);
        let beside: PathBuf = beside.components().filter(|part| *part != Component::CurDir).collect();
        self.module(&beside).map_err(|error| {
            let place = if beside == Path::new(path) {
                String::new()
            } else {
                format!("at `{}`, ", beside.display())
            };
            let extended = beside.with_extension("leff").is_file() && !beside.exists();
            let help = if extended { Some("its name ends in `.leff`") } else { error.help() };
            format!("{place}{error}{}", help.map_or_else(String::new, |help| format!("; {help}")))
        })
    }

    fn module(&self, path: &Path) -> Result<Module, ReadError> {
        let real = Path::new(".").join(path).canonicalize()?;
        if !real.is_file() && !real.is_dir() {
            return Err(ReadError::Special);
        }
        let name =
            self.0.borrow_mut().entry(real.clone()).or_insert_with(|| path.display().to_string()).clone();
        Ok(Module::new(&name, text(&real, &name)?))
    }
}
