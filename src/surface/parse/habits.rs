//! Habits from other languages, and what to write instead.

use super::{Parser, Token};
use crate::surface::report::Help;

/// What other languages write, and what this one does.
///
/// The error is at the token after `•`. `N` is any name, `C` one with a capital, `V` a name or a literal, `^` the start of a line, and `…`
/// any tokens in one line but `=`. The first that fits counts.
const HABITS: &[(&str, &str)] = &[
    ("| val • V", RETURN),
    ("{ val • V", RETURN),
    ("effect ( … •", HANDLE),
    ("= handler • {", HANDLER),
    ("handler N : … • !", HANDLER),
    ("effect N … N • [", EFFECT),
    ("begin • V", "( … )"),
    ("• where N", "let x = … in …"),
    ("• | >", "f(x)"),
    ("| • >", "f(x)"),
    ("( • + )", "fun (a, b) -> a + b"),
    ("( • * )", "fun (a, b) -> a * b"),
    ("[ V • ..", "range(1, 5)"),
    ("[ … , • ..", "x :: rest"),
    ("! N • , N =", "! {A, B}"),
    ("match • [", CASE),
    ("let rec N • V", "let rec f(x, y) = … in …"),
    ("let rec N • =", "let rec f(x, y) = … in …"),
    ("let N • V", "let f = fun x -> … in …"),
    ("let N • (", "let f = fun x -> … in …"),
    ("^ • let rec", DEF_REC),
    ("^ • let", DEF),
    ("^ • fn", DEF),
    ("^ • fun", DEF),
    ("^ • func", DEF),
    ("^ • function", DEF),
    ("^ • pub", DEF),
    ("^ • val", DEF),
    ("^ • and N", DEF_REC),
    ("^ • N ::", DEF),
    ("^ • enum", DATA),
    ("^ • struct", DATA),
    ("^ • newtype", DATA),
    ("^ • open N", "import list"),
    ("^ • use N", "import list"),
    ("^ • exception N", "effect Fail { fail : string -> empty }"),
    ("import N • .", "import list"),
    ("import N • ::", "import list"),
    ("def N • <", "def f[a](x : a) : a = …"),
    ("def rec N • <", "def rec f[a](x : a) : a = …"),
    ("def … ) • ->", DEF),
    ("def … ) • {", DEF),
    ("def … ) • =", DEF),
    ("def … ) : … • {", DEF),
    ("def … ( N • )", DEF),
    ("def … ( N • ,", DEF),
    ("def … , N • )", DEF),
    ("def … , N • ,", DEF),
    ("def N • V", DEF),
    ("def N • =", DEF),
    ("def N • :", DEF),
    ("def rec N • V", DEF_REC),
    ("equation N • =", EQUATION),
    ("equation … ) • =", EQUATION),
    ("equation … ( N • )", EQUATION),
    ("equation … ( N • ,", EQUATION),
    ("handler N • =", HANDLER),
    ("handler N • {", HANDLER),
    ("handler N … ) • =", HANDLER),
    ("handler N … • ->", HANDLER),
    ("data • '", DATA),
    ("data N • N", DATA),
    ("data N • <", DATA),
    ("data N • {", DATA),
    ("data … = … N • of", DATA),
    ("data … = … N • N", DATA),
    ("^ | N • N", DATA),
    ("^ | N • of", DATA),
    ("type • '", DATA),
    ("type N • N", DATA),
    ("type N • <", DATA),
    ("type N • {", DATA),
    ("type … = … • |", DATA),
    ("type … = … • of", DATA),
    ("type … = … N • (", DATA),
    ("effect N • N", EFFECT),
    ("effect N • <", EFFECT),
    ("effect N • :", EFFECT),
    ("effect N • =", EFFECT),
    ("effect … • fun N", EFFECT),
    ("effect N … N • (", EFFECT),
    ("effect … • ;", EFFECT),
    ("^ • fun N (", EFFECT),
    ("ctl • N", EFFECT),
    ("continue • N", "k(v)"),
    ("perform • N", "op(v)"),
    ("do • N", "let x = … in …"),
    ("do • {", "let x = … in …"),
    ("match • V", CASE),
    ("match … • with", CASE),
    ("match … • {", CASE),
    ("case … • with", CASE),
    ("case … • {", CASE),
    ("of •", CASE),
    ("function • |", "fun x -> case x of { p -> … | q -> … }"),
    ("try • V", HANDLE),
    ("try … • with", HANDLE),
    ("with • |", HANDLE),
    ("with effect •", HANDLE),
    ("with N • ->", HANDLE),
    ("with handler •", HANDLE),
    ("= • with", HANDLE),
    ("fn • V", FUN),
    ("fn ( … ) •", FUN),
    ("lambda • N", FUN),
    ("fun … • =>", FUN),
    ("fun N • .", FUN),
    ("fun ( … ) • {", FUN),
    ("( • | N", FUN),
    (", • | N", FUN),
    ("= • | N |", FUN),
    ("• =>", "->"),
    ("< • >", "!="),
    ("V / • =", "!="),
    ("V == • =", "=="),
    ("if … • {", "if c then … else …"),
    ("• elif", "else if"),
    ("V • and", "&&"),
    (") • and", "&&"),
    ("V • or", "||"),
    (") • or", "||"),
    ("V • mod", "%"),
    ("V • div", "/"),
    ("• @", "++"),
    ("• ^", "++"),
    ("( N • : N ) ->", "x :: rest"),
    ("N • : N ->", "x :: rest"),
];

/// Habits for which there is no form of that kind, in the same notation. They are tried first.
const LACKS: &[(&str, Help)] = &[
    ("let mut • N", Help::NoReferences),
    ("ref • V", Help::NoReferences),
    ("N : • =", Help::NoReferences),
    ("N • '", Help::Primes),
    (". • N", Help::NoMethods),
    ("finally • V", Help::Clauses),
    ("• when V", Help::PlainArms),
    ("• as N ->", Help::PlainArms),
    ("when • V", Help::PlainArms),
    ("type … = • {", Help::NoRecords),
    ("let • [", Help::OnlyInArms),
    ("let N • ::", Help::OnlyInArms),
    ("let C • (", Help::OnlyInArms),
    ("fun • [", Help::OnlyInArms),
    ("fun … N • ::", Help::OnlyInArms),
    ("fun C • (", Help::OnlyInArms),
    ("{ N ( • [", Help::OnlyInArms),
    ("| N ( • [", Help::OnlyInArms),
    ("{ N ( N • ::", Help::OnlyInArms),
    ("| N ( N • ::", Help::OnlyInArms),
    ("rec … = … • and N (", Help::LocalCycle),
    ("equation N • [", Help::GenericEquation),
];

const DEF: &str = "def f(x : int) : int = …";
const DEF_REC: &str = "def rec f(x : int) : int = …";
const EQUATION: &str = "equation e(x : int) : int = … ~ …";
const HANDLER: &str = "handler h : State => int = { … }";
const DATA: &str = "data option[a] = None | Some(a)";
const EFFECT: &str = "effect State[s] { get : unit -> s, put : s -> unit }";
const CASE: &str = "case x of { p -> … | q -> … }";
const HANDLE: &str = "handle … with { op(x, k) -> … | return x -> … }";
const RETURN: &str = "return x -> …";
const FUN: &str = "fun x -> …";

/// How many tokens a `…` may pass.
const REACH: usize = 60;

impl Parser<'_> {
    /// What to write, if the tokens around the next one are a habit from another language.
    pub(super) fn foreign_habit(&self) -> Option<Help> {
        if self.in_foreign_comment() {
            return Some(Help::Comments);
        }
        let is_prime = self.previous().is_some_and(|(_, span)| span.end == self.span().start);
        let lack = LACKS
            .iter()
            .filter(|(_, help)| *help != Help::Primes || is_prime)
            .find(|(habit, _)| self.fits(habit))
            .map(|(_, help)| help.clone());
        lack.or_else(|| {
            HABITS.iter().find(|(habit, _)| self.fits(habit)).map(|(_, instead)| Help::Spelling(instead))
        })
    }

    fn fits(&self, habit: &str) -> bool {
        let (before, after) = habit.split_once('•').unwrap_or_default();
        after.split_whitespace().enumerate().all(|(distance, word)| self.is(self.position + distance, word))
            && self.ends_with(self.position, &before.split_whitespace().collect::<Vec<_>>())
    }

    /// Whether the token at `position` is what `word` stands for in a habit.
    fn is(&self, position: usize, word: &str) -> bool {
        self.tokens.get(position).is_some_and(|(token, span)| match word {
            "N" => *token == Token::Name,
            "C" => self.source[span.range()].starts_with(char::is_uppercase),
            "V" => token.is_atom(),
            _ => self.source[span.range()] == *word,
        })
    }

    /// Whether the tokens before `end` end with `words`.
    fn ends_with(&self, end: usize, words: &[&str]) -> bool {
        match words {
            [] => true,
            [.., "^"] => self.starts_line(end),
            [rest @ .., "…"] => {
                let mut starts =
                    self.line_before(end).take_while(|&start| start == end || !self.is(start, "="));
                starts.any(|start| self.ends_with(start, rest))
            }
            [rest @ .., last] => end > 0 && self.is(end - 1, last) && self.ends_with(end - 1, rest),
        }
    }

    pub(super) fn starts_line(&self, position: usize) -> bool {
        let start =
            |position: usize| self.tokens.get(position).map_or(self.source.len(), |(_, span)| span.start);
        position == 0 || self.source[start(position - 1)..start(position)].contains(['\n', '\r'])
    }

    /// `end`, and the positions before it in its line.
    fn line_before(&self, end: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(end), |&at| (!self.starts_line(at)).then(|| at - 1)).take(REACH)
    }

    /// Whether `(*`, `{-` or `-- ` stands at the next token, or before it in its line.
    fn in_foreign_comment(&self) -> bool {
        // The end of the input, or the next declaration, may be what follows the comment's line.
        let last = self.position.min(self.tokens.len() - 1);
        let line =
            self.line_before(last).chain(last.checked_sub(1).into_iter().flat_map(|at| self.line_before(at)));
        line.map(|at| &self.source[self.tokens[at].1.start..])
            .any(|rest| ["(*", "{-", "-- "].iter().any(|mark| rest.starts_with(mark)))
    }
}
