//! `import`. A module is elaborated once, however many others import it.

use std::rc::Rc;

use super::Session;
use crate::budget::deep;
use crate::surface::limits::IMPORTS;
use crate::surface::report::{Help, Problem, Report, listed, nearest};
use crate::surface::scope::{Names, Scope};
use crate::surface::source::Source;
use crate::surface::syntax::{Ident, Import, Name};
use crate::surface::{Diagnostics, Module};

/// A module, by its name and by whether it is a file.
pub type Link = (Name, bool);

impl Session<'_> {
    /// Brings the names of a module into scope. Without them there is no use in looking for further errors.
    pub(super) fn import(&mut self, import: &Import) -> Result<(), Diagnostics> {
        let module = self.find(import).map_err(|report| {
            self.report(report);
            self.diagnostics()
        })?;
        let link: Link = (module.name().into(), import.file);
        let names = match self.scope.modules.get(&link) {
            Some(names) => names.clone(),
            None => self.load(&module, &link).map_err(|errors| errors.within(module.name()))?,
        };
        self.scope.names_mut().import(&link.0, &names);
        Ok(())
    }

    fn find(&self, import: &Import) -> Result<Module, Report> {
        let Ident { name, span } = &import.module;
        let module = if import.file {
            self.read(name).map_err(|problem| problem.at(*span))
        } else {
            standard(&import.module)
        }?;
        let link = (module.name().into(), import.file);
        if let Some(first) = self.importing.iter().position(|other| *other == link) {
            let circle: Vec<_> =
                self.importing[first..].iter().chain([&link]).map(|(name, _)| format!("`{name}`")).collect();
            return Err(Problem::ImportCycle(circle.join(" imports ")).at(*span).help(Help::BreakCircle));
        }
        if self.importing.len() < IMPORTS { Ok(module) } else { Err(Problem::ImportDepth.at(*span)) }
    }

    fn read(&self, path: &str) -> Result<Module, Problem> {
        let read = match &self.scope.files {
            Some(files) => files(path, self.importing.last().map(|(name, _)| &**name)),
            None => Err("there are no files to import here".to_owned()),
        };
        read.map_err(|cause| Problem::Unreadable { path: path.into(), cause })
    }

    /// The names that `module` exports.
    fn load(&mut self, module: &Module, link @ (_, is_file): &Link) -> Result<Rc<Names>, Diagnostics> {
        let source = Source::new(module.text());
        let names = if *is_file { self.scope.base.clone() } else { Rc::new(Names::new()) };
        let mut session = Session::new(
            &source,
            Scope { names, primitives_in_use: Default::default(), ..self.scope.clone() },
        );
        session.importing = [&self.importing[..], std::slice::from_ref(link)].concat();
        let (mut scope, _) = deep(|| session.file())?;
        if !is_file {
            // They only serve to state the module's laws.
            scope.names_mut().remove_abstract_types();
        }
        self.scope.modules = scope.modules.insert(link.clone(), scope.names.clone());
        self.scope.routines = scope.routines;
        Ok(scope.names)
    }
}

fn standard(Ident { name, span }: &Ident) -> Result<Module, Report> {
    Module::standard().find(|module| module.name() == &**name).ok_or_else(|| {
        let all: Vec<Module> = Module::standard().collect();
        let help = match nearest(name, all.iter().map(Module::name)) {
            Some(other) => Help::DidYouMean(other.into()),
            None => Help::Modules(listed(all.iter().map(Module::name))),
        };
        Problem::NoModule(name.to_string()).at(*span).help(help)
    })
}
