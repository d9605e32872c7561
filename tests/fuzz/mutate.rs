//! Small changes to source text. Those to whole tokens often get past the parser.

use quickcheck::Gen;

/// The entries of the fuzzer's dictionary, each of which is a line in quotes.
const DICTIONARY: &str = include_str!("words.dict");

pub struct Mutator {
    source: Gen,
    bytes: [u8; 256],
    words: Vec<&'static str>,
}

impl Mutator {
    pub fn new(seed: u64) -> Self {
        Self {
            source: Gen::from_size_and_seed(256, seed),
            bytes: std::array::from_fn(|byte| byte as u8),
            words: DICTIONARY.lines().map(|line| line.trim_matches('"')).collect(),
        }
    }

    fn below(&mut self, bound: usize) -> usize {
        let mut byte = || usize::from(*self.source.choose(&self.bytes).unwrap());
        (byte() << 16 | byte() << 8 | byte()) % bound
    }

    pub fn bytes(&mut self, text: &str) -> String {
        let mut bytes = text.as_bytes().to_vec();
        let (at, byte) = (self.below(bytes.len()), self.below(256) as u8);
        match self.below(4) {
            0 => bytes[at] = byte,
            1 => bytes.insert(at, byte),
            2 => _ = bytes.remove(at),
            _ => bytes.truncate(at),
        }
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn tokens(&mut self, text: &str) -> String {
        let mut tokens = tokens(text);
        let solid: Vec<usize> = (0..tokens.len()).filter(|at| !tokens[*at].trim().is_empty()).collect();
        let (at, other) = (solid[self.below(solid.len())], solid[self.below(solid.len())]);
        let word = *self.source.choose(&self.words).unwrap();
        let (old, new) = (tokens[at], tokens[other]);
        match self.below(7) {
            0 => tokens[at] = "",
            1 => tokens[at] = new,
            2 => tokens[at] = word,
            3 => tokens.insert(at, word),
            4 => tokens.swap(at, other),
            // Renaming throughout keeps a program well formed, unless it makes names clash.
            5 => tokens.iter_mut().filter(|token| **token == old).for_each(|token| *token = new),
            _ => tokens.iter_mut().filter(|token| **token == old).for_each(|token| *token = word),
        }
        tokens.concat()
    }
}

/// Words and single other characters, which together are `text` without its comments.
fn tokens(text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    for line in text.lines() {
        let mut rest = line.split("//").next().unwrap_or_default();
        while let Some(first) = rest.chars().next() {
            let word = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            tokens.extend(rest.get(..word.max(first.len_utf8())));
            rest = &rest[word.max(first.len_utf8())..];
        }
        tokens.push("\n");
    }
    tokens
}
