//! Breaking text that changes its tone into lines.

use std::ops::Range;

use textwrap::core::Fragment;
use textwrap::wrap_algorithms::wrap_first_fit;

use crate::report::Tone;
use crate::support::text;

/// Some text in one tone.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TextRun<T = String> {
    pub(crate) tone: Tone,
    pub(crate) text: T,
}

/// A word and the spaces after it, which stay on its line even if they are in another tone.
#[derive(Debug)]
struct SpacedWord {
    /// Its positions in [`WordList::runs`].
    runs: Range<usize>,
    width: usize,
    spaces: usize,
}

impl Fragment for SpacedWord {
    fn width(&self) -> f64 {
        self.width as f64
    }

    fn whitespace_width(&self) -> f64 {
        self.spaces as f64
    }

    fn penalty_width(&self) -> f64 {
        0.0
    }
}

/// Text that has been cut wherever a line may end.
#[derive(Default)]
struct WordList<'a> {
    runs: Vec<TextRun<&'a str>>,
    words: Vec<SpacedWord>,
}

impl<'a> WordList<'a> {
    /// Adds a word with the space after it. One that is longer than a line is added in parts.
    fn add(&mut self, tone: Tone, mut word: &'a str, columns: usize) {
        while text::width(word.trim_end()) > columns {
            let start = text::prefix(word, columns);
            if start.is_empty() {
                break;
            }
            self.push(tone, start);
            word = &word[start.len()..];
        }
        self.push(tone, word);
    }

    fn push(&mut self, tone: Tone, word: &'a str) {
        let letters = word.trim_end();
        let spaces = text::width(&word[letters.len()..]);
        self.runs.push(TextRun { tone, text: word });

        match self.words.last_mut() {
            Some(previous) if letters.is_empty() => {
                previous.runs.end += 1;
                previous.spaces += spaces;
            }
            _ => self.words.push(SpacedWord {
                runs: self.runs.len() - 1..self.runs.len(),
                width: text::width(letters),
                spaces,
            }),
        }
    }

    /// Joins `words` again, with one run for each change of tone.
    fn join(&self, words: &[SpacedWord]) -> Vec<TextRun> {
        let mut line: Vec<TextRun> = Vec::new();
        for word in words {
            for run in &self.runs[word.runs.clone()] {
                match line.last_mut() {
                    Some(last) if last.tone == run.tone => last.text.push_str(run.text),
                    _ => line.push(TextRun {
                        tone: run.tone,
                        text: run.text.to_owned(),
                    }),
                }
            }
        }
        line
    }
}

/// At least one line, each of at most `columns`, not counting the spaces at its end.
///
/// Lines are broken at spaces, and inside a word only if that is longer than a line.
pub(super) fn wrap(runs: &[TextRun], columns: usize) -> Vec<Vec<TextRun>> {
    // A wide character needs two columns.
    let columns = columns.max(2);

    let mut list = WordList::default();
    for run in runs {
        for word in run.text.split_inclusive(' ') {
            list.add(run.tone, word, columns);
        }
    }
    let lines = wrap_first_fit(&list.words, &[columns as f64]);
    lines.into_iter().map(|words| list.join(words)).collect()
}
