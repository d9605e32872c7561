//! What Tab offers.

use effcat_workbench::Session;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::Highlighter;
use rustyline::hint::Hinter;
use rustyline::validate::Validator;
use rustyline::{Context, Helper};

pub struct Completion(pub Session);

impl Completion {
    /// Where the last word of `before` starts, and what it may become.
    fn offers(&self, before: &str) -> rustyline::Result<(usize, Vec<Pair>)> {
        let Some((start, words)) = self.0.completions(before) else {
            return FilenameCompleter::new().complete_path(before, before.len());
        };
        Ok((start, words.into_iter().map(|word| Pair { display: word.clone(), replacement: word }).collect()))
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
    use effcat_workbench::{Options, Workbench};

    use super::*;

    #[test]
    fn what_is_offered_depends_on_the_command() {
        let mut completion = Completion(Workbench::new().session(&Options::default()));
        completion.0.answer("def größe() : int = 1");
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
