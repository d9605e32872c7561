//! What `import` reads: the standard library, and files.

use std::cell::LazyCell;

use rustc_hash::FxHashMap;

use super::parse;
use super::report::Sort;
use super::syntax::Name;

macro_rules! modules {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../library/", $name, ".leff")))),*] };
}

/// Each module comes after those that it imports.
const STANDARD: [(&str, &str); 8] =
    modules!["option", "list", "state", "reader", "writer", "exception", "nondet", "threads"];

/// Source text that can be imported.
#[derive(Clone, Debug)]
pub struct Module {
    name: String,
    text: String,
}

/// Finds the file at a path, as seen from the module of some name or else from the source that is loaded.
pub type Files = dyn Fn(&str, Option<&str>) -> Result<Module, String>;

impl Module {
    /// The file that messages call `name`. Two files with one name are taken to be the same.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// The modules of the standard library.
    pub fn standard() -> impl ExactSizeIterator<Item = Self> {
        STANDARD.into_iter().map(|(name, text)| Self::new(name, text))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its source text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// The module of the standard library that declares `name` as one of these `sorts`.
pub fn declaring(name: &Name, sorts: &[Sort]) -> Option<&'static str> {
    type Index = FxHashMap<(Sort, Name), &'static str>;
    fn index() -> Index {
        let mut index = Index::default();
        for (module, text) in STANDARD {
            for declaration in parse::file(text).declarations.iter().filter(|one| !one.is_abstract()) {
                index.extend(declaration.names().map(|(sort, ident)| ((sort, ident.name.clone()), module)));
            }
        }
        index
    }
    thread_local! {
        static INDEX: LazyCell<Index> = LazyCell::new(index);
    }
    INDEX.with(|index| sorts.iter().find_map(|sort| index.get(&(*sort, name.clone())).copied()))
}
