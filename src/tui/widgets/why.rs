//! The Why pane's text: the sentence, the gates, the fixes and what is assumed.

use super::rich::{Rich, muted, outcome_symbol, plain, strong, toned};
use crate::access::explain::{Check, Explanation, Outcome};
use crate::analysis::fixes::Fix;
use crate::report::Tone;
use crate::support::text;

/// Titles are lined up to this width; a longer one pushes its own detail along.
const TITLE_WIDTH: usize = 16;

pub(crate) struct Why<'a> {
    pub(crate) explanation: &'a Explanation,
    /// `None` while they are being worked out.
    pub(crate) fixes: Option<&'a [Fix]>,
    pub(crate) can_try_fixes: bool,
    /// What the cell was, if it is marked as changed.
    pub(crate) before: Option<Rich>,
}

impl Why<'_> {
    fn outcome(&self, check: &Check) -> Outcome {
        check.outcome_for(self.explanation.ceiling)
    }

    /// Everything, or where that does not fit in `room` lines, what decides the answer first.
    /// The flag says that something was left out.
    pub(crate) fn fitted(&self, width: usize, room: usize) -> (Vec<Rich>, bool) {
        let whole = self.whole(width);
        if whole.len() <= room {
            return (whole, false);
        }
        let mut lines = self.sentence(width);
        let shown = self
            .explanation
            .checks
            .iter()
            .filter(|check| self.outcome(check) != Outcome::Skipped);
        let (passed, mut deciding): (Vec<&Check>, Vec<_>) =
            shown.partition(|check| self.outcome(check) == Outcome::Passed);
        deciding.sort_by_key(|check| self.outcome(check) != Outcome::Blocked);
        let fix = self
            .fixes
            .and_then(<[Fix]>::first)
            .map_or(Vec::new(), |fix| {
                fix_lines(
                    strong(if self.can_try_fixes {
                        "Fix (x) "
                    } else {
                        "Fix "
                    }),
                    fix,
                    width,
                )
            });
        let assumed = self.explanation.assumptions().first().map(|it| {
            toned(Tone::Odd, "Assumed: ")
                .and(Tone::Muted, it.to_string())
                .clipped(width)
        });

        let gates = |checks: &[&Check]| -> Vec<Rich> {
            checks
                .iter()
                .flat_map(|check| self.gate(check, &check.detail, width))
                .collect()
        };
        let one_line = |check: &&Check| {
            self.gate(check, &check.detail, usize::MAX / 2)
                .remove(0)
                .clipped(width)
        };
        let titles = passed
            .iter()
            .map(|check| check.title.as_str())
            .collect::<Vec<_>>()
            .join(", ");
        let passed_line = (!passed.is_empty()).then(|| {
            outcome_symbol(Outcome::Passed)
                .and(Tone::Muted, titles)
                .clipped(width)
        });
        let spare = room.saturating_sub(lines.len() + fix.len() + usize::from(assumed.is_some()));
        let choices = [
            [gates(&deciding), gates(&passed)].concat(),
            [gates(&deciding), passed.iter().map(one_line).collect()].concat(),
            [gates(&deciding), passed_line.iter().cloned().collect()].concat(),
            deciding.iter().map(one_line).chain(passed_line).collect(),
        ];
        let [.., shortest] = &choices;
        lines.extend(
            choices
                .iter()
                .find(|choice| choice.len() <= spare)
                .unwrap_or(shortest)
                .iter()
                .take(spare)
                .cloned(),
        );
        lines.extend(fix.into_iter().chain(assumed));
        (lines, true)
    }

    fn sentence(&self, width: usize) -> Vec<Rich> {
        let mut lines = strong(&self.explanation.summary).wrapped(width);
        lines.extend(self.before.iter().flat_map(|before| before.wrapped(width)));
        lines
    }

    fn gate(&self, check: &Check, detail: &str, width: usize) -> Vec<Rich> {
        let widest = self
            .explanation
            .checks
            .iter()
            .map(|check| text::width(&check.title))
            .max()
            .unwrap_or(0);
        let title = outcome_symbol(self.outcome(check)).and(
            Tone::Plain,
            text::pad(&check.title, widest.min(TITLE_WIDTH)) + "  ",
        );
        let tone = if self.outcome(check) == Outcome::Passed {
            Tone::Muted
        } else {
            Tone::Plain
        };
        let detail = toned(tone, detail).and(
            Tone::Odd,
            if check.assumptions.is_empty() {
                ""
            } else {
                " (assumed)"
            },
        );
        // In a narrow pane, a long text is easier to read under its title than in a strip beside it.
        if title.width() + detail.width() <= width || title.width() * 3 <= width {
            return title.beside(&detail, width);
        }
        let mut lines = title.then(detail).wrapped(width.saturating_sub(2));
        lines
            .iter_mut()
            .skip(1)
            .for_each(|line| *line = plain("  ").then(std::mem::take(line)));
        lines
    }

    pub(crate) fn whole(&self, width: usize) -> Vec<Rich> {
        let mut lines = self.sentence(width);
        lines.push(Rich::default());
        for check in self
            .explanation
            .checks
            .iter()
            .filter(|check| self.outcome(check) != Outcome::Skipped)
        {
            lines.extend(self.gate(check, &check.detail, width));
        }
        let mut section = |heading: String, body: Vec<Rich>| {
            if !body.is_empty() {
                lines.extend([Rich::default(), strong(heading)].into_iter().chain(body));
            }
        };
        let assignments = self.explanation.assignments.iter();
        let assignments = assignments.flat_map(|it| {
            outcome_symbol(it.arrives)
                .beside(&plain(format!("{}: {}", it.heading(), it.detail)), width)
        });
        section("Set Fields".to_owned(), assignments.collect());
        let assumptions = self.explanation.assumptions();
        section(
            "Assumed".to_owned(),
            assumptions
                .iter()
                .flat_map(|it| muted("· ").beside(&muted(it.to_string()), width))
                .collect(),
        );
        let (fixes, how) = (
            self.fixes.unwrap_or_default(),
            if self.can_try_fixes {
                " (a number tries one)"
            } else {
                ""
            },
        );
        let numbered = fixes.iter().zip(1..).flat_map(|(fix, number)| {
            fix_lines(toned(Tone::Good, format!("{number} ")), fix, width)
        });
        section(
            fixes
                .first()
                .map_or(String::new(), |fix| format!("Fixes that {}{how}", fix.goal)),
            numbered.collect(),
        );
        lines
    }
}

fn fix_lines(lead: Rich, fix: &Fix, width: usize) -> Vec<Rich> {
    lead.beside(
        &plain(fix.summary()).and(Tone::Muted, format!(" ({})", fix.effect)),
        width,
    )
}
