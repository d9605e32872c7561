//! Source text and places in it.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

/// A range of bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }
}

/// A byte offset, with its line and its column in characters, both counted from 1.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub offset: usize,
    pub line: usize,
    pub column: usize,
}

const START: Place = Place { offset: 0, line: 1, column: 1 };

pub const BYTE_ORDER_MARK: char = '\u{feff}';

/// `name` in Unicode's form NFC, so that an accent typed with its letter or after it spells one name.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() { name.into() } else { name.nfc().collect() }
}

pub struct Source {
    pub text: Arc<str>,
    /// The last place asked for, so that asking in order reads the text once.
    cursor: Cell<Place>,
}

impl Source {
    pub fn new(text: impl Into<Arc<str>>) -> Self {
        Self { text: text.into(), cursor: Cell::new(START) }
    }

    /// `ITEM@LINE:COLUMN`: what to call the inline handler at `span`.
    pub fn inline_name(&self, item: &str, span: Span) -> String {
        let Place { line, column, .. } = self.place(span.start);
        format!("{item}@{line}:{column}")
    }

    pub fn place(&self, offset: usize) -> Place {
        let from = Some(self.cursor.get()).filter(|cursor| cursor.offset <= offset).unwrap_or(START);
        let mut place = Place { offset, ..from };
        for (index, c) in self.text[from.offset..offset].char_indices() {
            let at = from.offset + index;
            match c {
                BYTE_ORDER_MARK if at == 0 => {}
                '\r' if self.text[at..].starts_with("\r\n") => {}
                '\r' | '\n' => (place.line, place.column) = (place.line + 1, 1),
                _ => place.column += 1,
            }
        }
        self.cursor.set(place);
        place
    }
}
