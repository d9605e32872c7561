//! The prompt: the state between inputs, and the answer to each.

mod command;
mod mistake;
mod queries;
mod workspace;

use std::rc::Rc;
use std::sync::atomic::Ordering;

use effcat::budget::Exhausted;
use effcat::surface::{Item, ItemKind, starts_declaration};
use serde_json::json;

use crate::claims::{Claims, Question};
use crate::commands::question::{Asked, question_for};
use crate::commands::terms::{core, normalize};
use crate::commands::{self, check::check, denote::denote, run::run, trace::trace};
use crate::failure::Failure;
use crate::file::{Files, Source};
use crate::models::{ALL, COMBINATORS, MACHINE, Models};
use crate::options::{Limits, Options};
use crate::report::Report;
use crate::subject::{Subject, body};
use command::{Command, Request, help};
use mistake::Mistake;
use queries::{equiv, expression, flags, term, type_of};
use workspace::Workspace;

/// What has been declared and chosen at a prompt. To undo an input, keep a clone from before it.
///
/// ```
/// use effcat_workbench::{Answer, Options, Workbench};
///
/// let mut session = Workbench::new().session(&Options::default());
/// assert!(matches!(session.answer("def double(n : int) : int ="), Answer::Unfinished(_)));
/// session.answer("def double(n : int) : int = n + n");
/// assert!(matches!(session.answer("double(21)"), Answer::Report(report) if report.text == "42"));
/// ```
#[derive(Clone)]
pub struct Session {
    workspace: Workspace,
    models: Rc<Models>,
    /// Until one is chosen, each command has its own default.
    model: Option<String>,
    claims: Rc<Claims>,
    limits: Limits,
}

/// What a front end is to do after an input. It may ignore one that it does not know.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Answer {
    /// Show this.
    Report(Report),
    /// Read more, and enter the whole again. If no more comes, show this error.
    Unfinished(Report),
    /// Read the file that this text names, and give it to [`Session::load`].
    Load(String),
    /// Do so again with the last file.
    Reload,
    /// Leave.
    Quit,
}

impl Session {
    pub(crate) fn new(models: &Models, files: &Files, options: &Options) -> Self {
        Self {
            workspace: Workspace::new(files),
            models: Rc::new(models.clone()),
            model: options.model.clone(),
            claims: Rc::new(Claims::new(models.prover(options))),
            limits: options.limits.clone(),
        }
    }

    /// Answers declarations, an expression or a `:command`. It clears [`Limits::interrupt`] first.
    pub fn answer(&mut self, input: &str) -> Answer {
        self.limits.interrupt.store(false, Ordering::Relaxed);
        let answer = self.try_answer(input);
        if self.limits.interrupt.load(Ordering::Relaxed) {
            self.claims.forget();
            return Answer::Report(Failure::from(Exhausted::Interrupted).report());
        }
        answer.unwrap_or_else(|failure| match &failure {
            Failure::Source(_, errors) if errors.is_incomplete() => Answer::Unfinished(failure.report()),
            _ => Answer::Report(failure.report()),
        })
    }

    /// Puts `source` in place of the last file, and declares again what was typed.
    pub fn load(&mut self, source: &Source) -> Report {
        self.workspace.load(source).unwrap_or_else(|failure| failure.report())
    }

    /// Whether `input` ends in source text, which a next line may continue.
    pub fn may_continue(input: &str) -> bool {
        Request::parse(input).is_ok_and(Request::takes_source)
    }

    /// The byte at which the last word of `before` starts, and what that word may become. `None` if it is a path.
    pub fn completions(&self, before: &str) -> Option<(usize, Vec<String>)> {
        let rest = before.trim_start().strip_prefix(':');
        let command = rest.and_then(|rest| Command::named(rest.split_once(char::is_whitespace)?.0));
        let mut words: Vec<String> = match command {
            None if rest.is_some_and(|rest| !rest.contains(char::is_whitespace)) => {
                Command::ALL.iter().map(Command::to_string).collect()
            }
            Some(Command::Load) => return None,
            Some(Command::Model) => self.models.choices().map(str::to_owned).collect(),
            _ => self.workspace.file.program.names().map(str::to_owned).collect(),
        };
        let hyphens = command == Some(Command::Model);
        let start =
            before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || hyphens && c == '-').len();
        words.retain(|word| word.starts_with(&before[start..]));
        Some((start, words))
    }

    fn try_answer(&mut self, input: &str) -> Result<Answer, Failure> {
        self.claims.follow(&self.workspace.file.program);
        match Request::parse(input)? {
            Request::Source(source) if starts_declaration(source) => self.declare(source).map(Answer::Report),
            Request::Source(source) => self.evaluate(source).map(Answer::Report),
            Request::Command(command, argument) => self.command(command, argument),
        }
    }

    fn command(&mut self, command: Command, argument: &str) -> Result<Answer, Failure> {
        let (file, limits) = (&self.workspace.file, &self.limits);
        let on_term = |question: Question, command: &dyn Fn(&Item) -> Result<Report, Failure>| {
            let item = term(file, argument)?;
            self.claims.using(&item, question, || command(&item))
        };
        Ok(Answer::Report(match command {
            Command::Load => return Ok(Answer::Load(argument.to_owned())),
            Command::Reload => return Ok(Answer::Reload),
            Command::Quit => return Ok(Answer::Quit),
            Command::Model => self.choose(argument)?,
            Command::Help => help(),
            Command::Type => type_of(&term(file, argument)?)?,
            Command::Core => core(&Subject::of(&term(file, argument)?)?, limits)?,
            Command::Denote => on_term(question_for(self.denoting()), &|item| self.denote(item))?,
            Command::Trace => on_term(Question::Derivable, &|item| trace(body(item)?, limits))?,
            Command::Normalize => {
                on_term(Question::Derivable, &|item| normalize(&Subject::of(item)?, limits))?
            }
            Command::Equiv => {
                flags(argument).and_then(|(asked, rest)| equiv(file, rest, &self.claims, asked))?
            }
            Command::Check => match flags(argument)? {
                (asked, "") => check(file.program.items(), &self.claims, asked, false),
                _ => return Err(Mistake::NotAFlag.into()),
            },
        }))
    }

    fn declare(&mut self, source: &str) -> Result<Report, Failure> {
        let items = self.workspace.declare(source)?;
        self.claims.follow(&self.workspace.file.program);
        let mut report = check(&items, &self.claims, Asked::PLAIN, false);
        // `check` has no line for a declaration without a type.
        let line = |item: &Item| match item.kind() {
            ItemKind::Def { .. } | ItemKind::Handler(_) => String::new(),
            _ => format!(
                "{} {}\n",
                item.source().split(|c: char| !c.is_alphabetic()).next().unwrap_or_default(),
                item.name()
            ),
        };
        report.text.insert_str(0, &items.iter().map(line).collect::<String>());
        report.json["declared"] = items.iter().map(Item::name).collect();
        Ok(report)
    }

    fn evaluate(&self, source: &str) -> Result<Report, Failure> {
        let item = expression(&self.workspace.file, source)?;
        self.claims.using(&item, question_for(self.running()), || match self.models.named(self.running()) {
            Ok(model) if !model.runs() => self.denote(&item),
            _ => run(body(&item)?, &self.models, self.running(), &self.limits),
        })
    }

    fn running(&self) -> &str {
        self.model.as_deref().unwrap_or(MACHINE)
    }

    fn denoting(&self) -> &str {
        self.model.as_deref().unwrap_or(COMBINATORS)
    }

    fn denote(&self, item: &Item) -> Result<Report, Failure> {
        denote(&Subject::of(item)?, &self.models, self.denoting(), &self.limits)
    }

    fn choose(&mut self, name: &str) -> Result<Report, Failure> {
        if name.is_empty() {
            let mut report = commands::models(&self.models);
            report.text += &format!("Expressions run in `{}`.", self.running());
            report.json["model"] = self.running().into();
            return Ok(report);
        }
        if name != ALL {
            self.models.named(name)?;
        }
        self.model = Some(name.to_owned());
        Ok(Report::new("", json!({ "model": name })))
    }
}
