//! What a page says, apart from how it looks. Every string in it is plain text.

use super::code::Code;
use super::diagram::Square;
use super::math::Math;
use super::tree::Drawing;

pub struct Page {
    pub title: String,
    pub subtitle: String,
    pub sections: Vec<Section>,
}

pub struct Section {
    pub heading: String,
    pub blocks: Vec<Block>,
}

pub enum Block {
    /// Prose, in which backticks mark code.
    Text(String),
    /// A remark that something is left out.
    Note(String),
    Code(Code),
    /// Panels to be read side by side, each with its heading.
    Columns(Vec<Section>),
    /// A claim: its name, its verdicts, and the evidence.
    Claim(String, Vec<Badge>, Vec<Block>),
    /// A lemma or a case of a proof: the prose that opens it, and what is set in under that.
    Case(String, Vec<Block>),
    /// A typing derivation, and what its contexts stand for.
    Derivation(Inference, Vec<Math>),
    Steps(Vec<Step>),
    Morphisms(Vec<Morphism>),
    Tree(Drawing),
    Diagram(Square),
}

/// A verdict, such as `proved`, and the text to show for it.
pub struct Badge {
    pub word: &'static str,
    pub text: String,
}

pub struct Inference {
    pub rule: &'static str,
    pub conclusion: Math,
    /// `None` if the derivation is cut off here.
    pub premises: Option<Vec<Inference>>,
}

/// A term with its redex marked, and the rule that applies there. The last has neither.
pub struct Step {
    pub term: Code,
    pub rule: Option<String>,
}

/// A subterm and its denotation.
pub struct Morphism {
    pub depth: usize,
    pub term: String,
    /// `dₙ = …`
    pub equation: Math,
    /// `X → Y`
    pub arrow: Math,
}

pub fn section(heading: impl Into<String>, blocks: impl IntoIterator<Item = Block>) -> Section {
    Section { heading: heading.into(), blocks: blocks.into_iter().collect() }
}

pub fn text(prose: impl Into<String>) -> Block {
    Block::Text(prose.into())
}

impl Badge {
    pub fn new(word: &'static str) -> Self {
        Self { word, text: word.to_owned() }
    }

    /// `good`, `bad` or `open`.
    pub fn tone(&self) -> &'static str {
        match self.word {
            "equal" | "proved" | "tested" | "default" => "good",
            "distinct" | "violated" | "failed" => "bad",
            _ => "open",
        }
    }
}

/// `text`, ending in `…` if it had more than `most` characters.
pub fn clip(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}
