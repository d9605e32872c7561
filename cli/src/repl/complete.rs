//! What Tab offers.

use effcat::surface::Program;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

use super::command::Command;
use super::session::model_names;

pub struct Completion(pub Program);

impl Completion {
    /// Where the last word of `before` starts, and what it may become.
    fn offers(&self, before: &str) -> rustyline::Result<(usize, Vec<Pair>)> {
        let rest = before.trim_start().strip_prefix(':');
        let command = rest.and_then(|rest| Command::named(rest.split_once(char::is_whitespace)?.0));
        let words: Vec<String> = match command {
            None if rest.is_some_and(|rest| !rest.contains(char::is_whitespace)) => {
                Command::ALL.iter().map(Command::to_string).collect()
            }
            Some(Command::Load) => return FilenameCompleter::new().complete_path(before, before.len()),
            Some(Command::Model) => model_names().collect(),
            _ => self.0.names().map(str::to_owned).collect(),
        };
        let hyphens = command == Some(Command::Model);
        let start =
            before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || hyphens && c == '-').len();
        let matching = words.into_iter().filter(|word| word.starts_with(&before[start..]));
        Ok((start, matching.map(|word| Pair { display: word.clone(), replacement: word }).collect()))
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(&self, line: &str, cursor: usize, _: &Context<'_>) -> rustyline::Result<(usize, Vec<Pair>)> {
        self.offers(&line[..cursor])
    }
}

impl Hinter for Completion {
    type Hint = String;
}

impl Highlighter for Completion {}
impl Validator for Completion {}
impl Helper for Completion {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_offered_depends_on_the_command() {
        let completion = Completion(effcat::surface::parse("def größe() : int = 1").unwrap());
        let completed = |before: &str| {
            let (start, offers) = completion.offers(before).unwrap();
            offers
                .iter()
                .map(|offer| format!("{}{}", &before[..start], offer.replacement))
                .collect::<Vec<_>>()
        };
        assert_eq!(completed(":t"), [":type", ":trace"]);
        assert_eq!(completed("1-grö"), ["1-größe"]);
        assert_eq!(completed(":type gr"), [":type größe"]);
        assert_eq!(completed(":m ticking-d"), [":m ticking-drop"]);
        assert_eq!(completed(":load Cargo.t"), [":load Cargo.toml"]);
    }
}
