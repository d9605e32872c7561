//! Source text, cut to a size that can be read.

use std::ops::Range;

use super::document::clip;

const LINES: usize = 40;
const COLUMNS: usize = 400;

/// Lines, each as the text before a mark, the marked text, and the text after it.
pub struct Code {
    pub lines: Vec<[String; 3]>,
    /// How many lines are left out before these, and after them.
    pub omitted: [usize; 2],
}

impl Code {
    pub fn new(text: &str) -> Self {
        Self::marked(text, 0..0)
    }

    /// The lines around the start of `mark`.
    pub fn marked(text: &str, mark: Range<usize>) -> Self {
        let (total, first_marked) = (text.lines().count(), text[..mark.start].matches('\n').count());
        let skipped = first_marked.saturating_sub(LINES / 2).min(total.saturating_sub(LINES));
        let starts = text
            .split_inclusive('\n')
            .scan(0, |next, line| Some((std::mem::replace(next, *next + line.len()), line)));
        let line = |(start, line): (usize, &str)| {
            let line = line.trim_end();
            let indent = line.len() - line.trim_start().len();
            let [from, to] =
                [mark.start, mark.end].map(|place| place.saturating_sub(start).clamp(indent, line.len()));
            [&line[..from], &line[from..to], &line[to..]]
                .map(|part| clip(&part.replace('\t', "    "), COLUMNS))
        };
        let lines: Vec<[String; 3]> = starts.skip(skipped).take(LINES).map(line).collect();
        Self { omitted: [skipped, total - skipped - lines.len()], lines }
    }

    /// What to say of the lines that are left out at this end: 0 for before, 1 for after.
    pub fn omission(&self, end: usize) -> Option<String> {
        let count = self.omitted[end];
        (count > 0).then(|| format!("… {count} more line{}", if count == 1 { "" } else { "s" }))
    }
}
