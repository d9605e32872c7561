//! Lines, from a terminal with editing and history or from a pipe.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

use effcat_workbench::Session;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, CompletionType, Config, Editor};

use super::complete::Completion;
use crate::failure::Failure;
use crate::file::ReadError;

pub enum Line {
    Text(String),
    Cancelled,
    Failed(Failure),
    End,
}

pub struct Input {
    terminal: Option<Editor<Completion, FileHistory>>,
    /// The rest of a paste, or the line that was looked at in a pipe.
    ahead: VecDeque<Line>,
}

impl Input {
    pub fn open() -> Result<Self, Failure> {
        let terminal = io::stdin().is_terminal().then(editor).transpose().map_err(Failure::Terminal)?;
        Ok(Self { terminal, ahead: VecDeque::new() })
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.is_some()
    }

    /// The next line. Completion offers the names of `session`.
    pub fn read(&mut self, unfinished: bool, session: &Session) -> Line {
        if self.ahead.is_empty() {
            match &mut self.terminal {
                Some(editor) => {
                    editor.set_helper(Some(Completion(session.clone())));
                    self.ahead = typed(editor.readline(if unfinished { "   ...> " } else { "effcat> " }));
                }
                None => self.ahead = piped(),
            }
        }
        self.ahead.pop_front().unwrap_or(Line::End)
    }

    /// The next line, if it cannot start an input. This waits for a pipe, but not for someone typing.
    pub fn continuation(&mut self) -> Option<String> {
        if self.ahead.is_empty() && !self.is_terminal() {
            self.ahead = piped();
        }
        match self.ahead.pop_front()? {
            Line::Text(line) if continues(&line) || is_comment(&line) => Some(line),
            other => {
                self.ahead.push_front(other);
                None
            }
        }
    }

    /// Adds a whole input to the history. The prompt works as well if that cannot be saved.
    pub fn remember(&mut self, text: &str) {
        let Some(editor) = &mut self.terminal else { return };
        let _ = editor.add_history_entry(text);
        if let Some(path) = history() {
            let _ = path.parent().map(std::fs::create_dir_all);
            let _ = editor.append_history(&path);
        }
    }
}

fn editor() -> rustyline::Result<Editor<Completion, FileHistory>> {
    let config = Config::builder().completion_type(CompletionType::List).behavior(Behavior::PreferTerm);
    let mut editor = Editor::with_config(config.max_history_size(1000)?.build())?;
    let _ = history().map(|path| editor.load_history(&path));
    Ok(editor)
}

fn history() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("effcat").join("history"))
}

fn typed(result: rustyline::Result<String>) -> VecDeque<Line> {
    match result {
        Ok(text) => text.split('\n').map(|line| Line::Text(line.to_owned())).collect(),
        Err(ReadlineError::Interrupted) => [Line::Cancelled].into(),
        Err(ReadlineError::Eof) => [Line::End].into(),
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            [unreadable(ReadError::NotText)].into()
        }
        Err(error) => [Line::Failed(Failure::Terminal(error)), Line::End].into(),
    }
}

fn piped() -> VecDeque<Line> {
    match io::stdin().lock().lines().next() {
        Some(Ok(line)) => [Line::Text(line)].into(),
        Some(Err(error)) if error.kind() == io::ErrorKind::InvalidData => {
            [unreadable(ReadError::NotText)].into()
        }
        Some(Err(error)) => [unreadable(error.into()), Line::End].into(),
        None => [Line::End].into(),
    }
}

fn unreadable(error: ReadError) -> Line {
    Line::Failed(Failure::Read("<stdin>".to_owned(), error))
}

pub fn is_command(line: &str) -> bool {
    // A colon that stands alone continues a declaration with its type.
    line.trim_start().strip_prefix(':').is_some_and(|rest| !rest.starts_with(char::is_whitespace))
}

pub fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with("//")
}

/// Whether `line` starts with a word or an operator that only goes on from something before it.
pub fn continues(line: &str) -> bool {
    let line = line.trim_start();
    let word = line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    ["with", "to", "in", "then", "else", "respects"].contains(&word)
        || line.starts_with(['|', '~', '∼', '+', '*', '/', '%', '&', '=', '<', '>', '!', ';'])
            && !is_comment(line)
}
