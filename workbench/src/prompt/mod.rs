//! The state between inputs, and the answer to each.

use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::ValueEnum;
use effcat::budget::Exhausted;
use effcat::surface::{Item, ItemKind, starts_declaration};
use rustyline::completion::unescape;
use serde_json::json;

use super::command::{Command, Request, help};
use super::mistake::{Mistake, nearest};
use super::queries::{equiv, expression, term, type_of};
use super::workspace::Workspace;
use crate::arguments::Limits;
use crate::claims::Claims;
use crate::commands::terms::{Subject, body, core, normalize};
use crate::commands::{self, check::check, denote::denote, equiv::prover, run::run, trace::trace};
use crate::failure::Failure;
use crate::models::{Choice, ModelName};
use crate::report::{Report, Status, indent};

pub struct Session {
    pub workspace: Workspace,
    /// Until one is chosen, each command has its own default.
    model: Option<Choice>,
    claims: Claims,
    limits: Limits,
}

impl Session {
    pub fn new(limits: &Limits) -> Result<Self, Mistake> {
        signal_hook::flag::register(signal_hook::consts::SIGINT, limits.interrupt.clone())
            .map_err(Mistake::Signal)?;
        let claims = Claims::new(prover(0, limits));
        Ok(Self { workspace: Workspace::new(), model: None, claims, limits: limits.clone() })
    }

    pub fn answer(&mut self, request: Request) -> Result<Report, Failure> {
        self.limits.interrupt.store(false, Ordering::Relaxed);
        let outcome = match request {
            Request::Source(source) if starts_declaration(source) => self.declare(source),
            Request::Source(source) => self.evaluate(source),
            Request::Command(command, argument) => return self.command(command, argument),
        };
        self.unless_interrupted(outcome)
    }

    fn unless_interrupted(&mut self, outcome: Result<Report, Failure>) -> Result<Report, Failure> {
        if !self.limits.interrupt.load(Ordering::Relaxed) {
            return outcome;
        }
        // A check that was cut short must not be remembered as unproved: the handler may be violated.
        self.claims = Claims::new(prover(0, &self.limits));
        Err(Exhausted::Interrupted.into())
    }

    fn command(&mut self, command: Command, argument: &str) -> Result<Report, Failure> {
        let (file, limits) = (&self.workspace.file, &self.limits);
        let on_term = |command: &dyn Fn(&Item) -> Result<Report, Failure>| {
            let item = term(file, argument)?;
            self.claims.using(&item, || command(&item))
        };
        let outcome = match command {
            Command::Load => return self.workspace.load(&path(argument)),
            Command::Reload => return self.workspace.reload(),
            Command::Model => return self.choose(argument),
            Command::Help => return Ok(help()),
            Command::Quit => return Ok(Report::nothing(Status::Done)),
            Command::Type => term(file, argument).and_then(|item| type_of(&item)),
            Command::Core => term(file, argument).and_then(|item| core(&Subject::of(&item)?, limits)),
            Command::Denote => on_term(&|item| self.denote(item)),
            Command::Trace => on_term(&|item| trace(body(item)?, limits)),
            Command::Normalize => on_term(&|item| normalize(&Subject::of(item)?, limits)),
            Command::Equiv => equiv(file, argument, &self.claims),
        };
        self.unless_interrupted(outcome)
    }

    fn declare(&mut self, source: &str) -> Result<Report, Failure> {
        let items = self.workspace.declare(source)?;
        let mut report = check(&items, &self.claims, false);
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
        self.claims.using(&item, || match self.running() {
            Choice::One(model) if !model.runs() => self.denote(&item),
            choice => run(body(&item)?, choice, &self.limits),
        })
    }

    fn running(&self) -> Choice {
        self.model.unwrap_or(Choice::One(ModelName::DEFAULT))
    }

    fn denote(&self, item: &Item) -> Result<Report, Failure> {
        let in_model = |model| denote(&Subject::of(item)?, model, &self.limits);
        if let Choice::One(model) = self.model.unwrap_or(Choice::One(ModelName::Combinators)) {
            return in_model(model);
        }
        let (mut all, mut entries) = (Report::nothing(Status::Done), Vec::new());
        for &model in ModelName::value_variants() {
            let (text, json) = in_model(model).map_or_else(
                |failure| (failure.to_string(), failure.json()),
                |report| (report.text, report.json),
            );
            all.text += &format!("{model}:\n{}\n", indent(&text));
            entries.push(json);
        }
        Ok(Report { json: json!({ "denotations": entries }), ..all })
    }

    fn choose(&mut self, name: &str) -> Result<Report, Failure> {
        if !name.is_empty() {
            let unknown = |_| Mistake::NoSuchModel(name.to_owned(), nearest(name, model_names()));
            self.model = Some(Choice::from_str(name, false).map_err(unknown)?);
            return Ok(Report::new("", json!({ "model": name })));
        }
        let (mut report, current) = (commands::models(), name_of(&self.running()));
        report.text += &format!("Expressions run in `{current}`.");
        report.json["model"] = current.into();
        Ok(report)
    }
}

fn name_of(choice: &Choice) -> String {
    choice.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default()
}

pub fn model_names() -> impl Iterator<Item = String> {
    Choice::value_variants().iter().map(name_of)
}

/// The path that `text` spells: bare, quoted or as completion escapes it, and with `~` for the home folder.
fn path(text: &str) -> PathBuf {
    let text = match text.strip_prefix('"') {
        Some(quoted) => quoted.trim_end_matches('"').into(),
        None => unescape(text, cfg!(unix).then_some('\\')),
    };
    let at_home = text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    at_home.unwrap_or_else(|| text.as_ref().into())
}
