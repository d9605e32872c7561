//! Each command, from source text to a report.

use std::rc::Rc;

use effcat::category::Model;
use effcat::surface::Module;
use serde_json::Value as Json;

use crate::claims::{Claims, Question};
use crate::commands::question::{Asked, question_for};
use crate::commands::{self, check, denote, equiv, laws, run, terms, trace};
use crate::failure::Failure;
use crate::file::{File, Files, Source};
use crate::models::{BadName, COMBINATORS, Entry, MACHINE, Models};
use crate::options::{Markup, Options};
use crate::pages;
use crate::prompt::Session;
use crate::report::Report;
use crate::subject::{Subject, body};

/// A table of models, and the commands that use it. A command that fails reports why.
///
/// In each, `name` is a declaration of the source, and `arguments` are values in the language's syntax.
#[derive(Clone)]
pub struct Workbench {
    models: Models,
    files: Files,
}

impl Default for Workbench {
    fn default() -> Self {
        Self::new()
    }
}

impl Workbench {
    /// The built-in models.
    pub fn new() -> Self {
        Self { models: Models::builtin(), files: Files::default() }
    }

    /// The same, with one more model.
    pub fn with<M: Model + 'static>(mut self, entry: Entry<M>) -> Result<Self, BadName> {
        self.models.add(entry.erase())?;
        Ok(self)
    }

    /// The same, in which `import "path"` calls `read` for the file, or for the reason why there is none.
    ///
    /// `read` is given the path, and the name of the source or the module that imports it. Without this, only the
    /// standard library can be imported.
    #[must_use]
    pub fn with_files(self, read: impl Fn(&str, &str) -> Result<Module, String> + 'static) -> Self {
        Self { files: Files(Some(Rc::new(read))), ..self }
    }

    /// The name and the description of each model.
    pub fn descriptions(&self) -> impl Iterator<Item = (&str, &str)> {
        self.models.iter().map(|model| (model.name.as_str(), model.description.as_str()))
    }

    /// Lists the models.
    pub fn models(&self) -> Report {
        commands::models(&self.models)
    }

    /// The value of `main(arguments)`, or its tree of operations. The default model is `machine`.
    pub fn run(&self, source: &Source, arguments: &[String], options: &Options) -> Report {
        let choice = options.model.as_deref().unwrap_or(MACHINE);
        self.on(source, options, |file, claims| {
            let main = file.call("main", arguments)?;
            claims.using(file.item("main")?, question_for(choice), || {
                run::run(&main, &self.models, choice, &options.limits)
            })
        })
    }

    /// The type of each definition, and whether each handler respects its axioms.
    ///
    /// It asks for derivations, unless [`Options::model`] is `free`.
    pub fn check(&self, source: &Source, options: &Options) -> Report {
        self.on(source, options, |file, claims| {
            let asked = Asked::new(options.model.as_deref(), options.proof)?;
            let items =
                [&claims.violated_imports(file.program.items(), asked.question), file.program.items()]
                    .concat();
            Ok(check::check(&items, claims, asked, options.strict))
        })
    }

    /// Decides the equations called `names`, or with no names all of them.
    ///
    /// It asks whether each is derivable, or if [`Options::model`] is `free`, whether it is true in the free model.
    pub fn equiv(&self, source: &Source, names: &[String], options: &Options) -> Report {
        self.on(source, options, |file, claims| {
            equiv::equiv(file, names, claims, Asked::new(options.model.as_deref(), options.proof)?)
        })
    }

    /// A denotation. The default model is `combinators`.
    pub fn denote(&self, source: &Source, name: &str, options: &Options) -> Report {
        let choice = options.model.as_deref().unwrap_or(COMBINATORS);
        self.on(source, options, |file, claims| {
            let subject = Subject::of(file.item(name)?)?;
            claims.using(file.item(name)?, question_for(choice), || {
                denote::denote(&subject, &self.models, choice, &options.limits)
            })
        })
    }

    /// The core term that a declaration elaborates to.
    pub fn core(&self, source: &Source, name: &str, options: &Options) -> Report {
        self.on(source, options, |file, _| terms::core(&Subject::of(file.item(name)?)?, &options.limits))
    }

    /// A normal form.
    pub fn normalize(&self, source: &Source, name: &str, options: &Options) -> Report {
        self.on(source, options, |file, claims| {
            let subject = Subject::of(file.item(name)?)?;
            claims
                .using(file.item(name)?, Question::Derivable, || terms::normalize(&subject, &options.limits))
        })
    }

    /// The reduction steps of a definition. With no `arguments`, its parameters stay unknown.
    pub fn trace(&self, source: &Source, name: &str, arguments: &[String], options: &Options) -> Report {
        self.on(source, options, |file, claims| {
            let body = body(file.item(name)?)?;
            let term = if arguments.is_empty() { body.clone() } else { file.call(name, arguments)? };
            claims.using(file.item(name)?, Question::Derivable, || trace::trace(&term, &options.limits))
        })
    }

    /// A [page](Report::page) that shows a declaration, from its source to its meaning.
    pub fn explain(&self, source: &Source, name: &str, arguments: &[String], options: &Options) -> Report {
        self.on(source, options, |file, claims| {
            let page = pages::explain(file, name, arguments, &self.models, claims, &options.limits)?;
            let page = pages::render(&page, options.page.unwrap_or(Markup::Html));
            Ok(Report { page: Some(page), ..Report::new("", Json::Null) })
        })
    }

    /// Checks the laws of a model, by default of `all`, or runs it [against](Options::against) another.
    ///
    /// After each law it calls `progress` with the model's name, the number of its laws done, and their total.
    pub fn laws(&self, options: &Options, progress: impl FnMut(&str, usize, usize)) -> Report {
        match laws::check(&self.models, options, progress) {
            Ok(results) => {
                let markup = options.page.filter(|_| options.against.is_none());
                let page = markup.map(|markup| pages::render(&pages::laws(&results), markup));
                Report { page, ..laws::report(&results, options) }
            }
            Err(failure) => failure.report(),
        }
    }

    /// A prompt, with nothing declared yet.
    pub fn session(&self, options: &Options) -> Session {
        Session::new(&self.models, &self.files, options)
    }

    fn on(
        &self,
        source: &Source,
        options: &Options,
        command: impl FnOnce(&File, &Claims) -> Result<Report, Failure>,
    ) -> Report {
        let claims = Claims::new(self.models.prover(options));
        File::parse(source, &self.files)
            .inspect(|file| claims.follow(&file.program))
            .and_then(|file| command(&file, &claims))
            .unwrap_or_else(|failure| failure.report())
    }
}
