//! The Why pane's text: the sentence, the gates, the fixes, the advice and what is assumed.

use ratatui::layout::Rect;

use super::canvas::{Canvas, PaneBorder};
use super::rich::{Rich, muted, outcome_symbol, plain, spaces, strong, toned};
use crate::access::explain::{Check, Explained, Explanation, Outcome};
use crate::analysis::complaint::{Diagnosis, OtherCause};
use crate::analysis::fixes::Fix;
use crate::model::GridRow;
use crate::report::Tone;
use crate::support::text;
use crate::tui::fix_search::FixAim;
use crate::tui::layout;

/// The titles of gates are lined up to this width. A longer one pushes its own detail along.
const TITLE_WIDTH: usize = 16;

/// Large forms have hundreds of filters that validate data.
const MOST_REFUSALS: usize = 10;

/// How the pane shows its text.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WhyMode {
    /// The cursor is in the main pane. What does not fit is left out.
    Fitted,
    /// The cursor is here. All is shown, from the line with this number.
    Scrolled(usize),
}

pub(crate) fn draw(
    canvas: &mut Canvas,
    pane: Rect,
    why: Option<WhyText>,
    aim: FixAim,
    mode: WhyMode,
) {
    if pane.is_empty() {
        return;
    }
    let area = layout::padded(pane);
    let width = usize::from(area.width);
    let height = usize::from(area.height);

    let mut lines = Vec::new();
    let mut foot = Rich::default();
    if let Some(why) = why {
        lines = why.in_full(width);
        if let WhyMode::Scrolled(top) = mode {
            lines.drain(..top.min(lines.len()));
            if lines.len() > height {
                foot = muted(format!(" ↓ {} more ", lines.len() - height));
            }
        } else if lines.len() > height {
            lines = why.without_other_causes(width);
            if lines.len() > height {
                lines = why.abridged(width, height);
            }
            foot = muted(" tab: in full ");
        }
    }

    let border = PaneBorder {
        title: title(aim),
        foot,
        is_active: mode != WhyMode::Fitted,
    };
    canvas.pane(pane, border);
    canvas.put_lines(area, &lines);
}

/// The title warns while a key that tries a fix would take access away.
fn title(aim: FixAim) -> Rich {
    let words = match aim {
        FixAim::GiveMore => return strong("Why"),
        FixAim::TakeAllAway => " · fixes take all access away",
        FixAim::LeaveView => " · fixes leave View at most",
    };
    strong("Why").and(Tone::Caution, words)
}

/// All that the pane says about one cell, link or guide.
pub(crate) struct WhyText<'a> {
    pub(crate) explanation: &'a Explanation,
    /// What raises the error that was pasted, if that led here.
    pub(crate) diagnosis: Option<&'a Diagnosis>,
    /// That error names no field, so the one under the cursor was taken.
    pub(crate) is_field_guessed: bool,
    pub(crate) fixes: &'a [Fix],
    pub(crate) advice: &'a [String],
    pub(crate) other_causes: &'a [OtherCause],
    pub(crate) aim: FixAim,
    pub(crate) can_try_fixes: bool,
    /// What the cell was, if it is marked as changed.
    pub(crate) before: Option<&'a Rich>,
}

impl WhyText<'_> {
    pub(crate) fn in_full(&self, width: usize) -> Vec<Rich> {
        let mut lines = self.without_other_causes(width);
        if !self.other_causes.is_empty() {
            lines.extend(heading("What else can stop the user"));
        }
        if let Some(cause) = self.diagnosis.and_then(|found| found.other_cause.clone()) {
            lines.extend(bullet(cause, width));
        }
        for OtherCause {
            cause,
            where_to_look,
        } in self.other_causes
        {
            lines.extend(bullet(format!("{cause} (check: {where_to_look})"), width));
        }
        lines
    }

    fn without_other_causes(&self, width: usize) -> Vec<Rich> {
        let mut lines = self.sentence(width);
        lines.push(Rich::default());
        let mut gates = Vec::new();
        for check in self.checks() {
            if self.outcome(check) != Outcome::Skipped {
                gates.push(check);
            }
        }
        lines.extend(self.gates(&gates, title_width(&gates), width));

        for (title, refusals) in self.explanation.open_refusals() {
            lines.extend(heading(title));
            for refusal in refusals.iter().take(MOST_REFUSALS) {
                lines.extend(bullet(refusal.with_text(), width));
            }
            if refusals.len() > MOST_REFUSALS {
                let more = refusals.len() - MOST_REFUSALS;
                lines.extend(bullet(
                    format!("and {more} more, which explain --format json lists"),
                    width,
                ));
            }
        }
        if !self.explanation.screen_limits().is_empty() {
            lines.extend(heading("Not considered"));
        }
        for limit in self.explanation.screen_limits() {
            lines.extend(bullet(limit.clone(), width));
        }

        if !self.explanation.assignments.is_empty() {
            lines.extend(heading("Set Fields"));
        }
        for assignment in &self.explanation.assignments {
            let words = plain(format!("{}: {}", assignment.heading(), assignment.detail));
            lines.extend(outcome_symbol(assignment.arrives).beside(&words, width));
        }

        let assumptions = self.explanation.assumptions();
        if !assumptions.is_empty() {
            lines.extend(heading("Assumed"));
        }
        for assumption in assumptions {
            lines.extend(bullet(assumption.to_string(), width));
        }

        lines.extend(self.all_fixes(width));
        if !self.advice.is_empty() {
            lines.extend(heading("Advice"));
        }
        for advice in self.advice {
            lines.extend(muted("· ").beside(&plain(advice), width));
        }
        lines
    }

    /// For where the full text does not fit in `room` lines. The sentence and the first fix stay,
    /// and so does the first assumption unless it would leave no line for a gate.
    fn abridged(&self, width: usize, room: usize) -> Vec<Rich> {
        let mut ending = self.first_way_out(width);
        let mut lines = self.sentence(width);
        // A diagnosis gives the cause already, so what follows it gives way to the fix.
        if self.diagnosis.is_some() {
            let kept = room.saturating_sub(ending.len());
            lines = cut_to(lines, kept.max(self.diagnosis_lines(width).len()), width);
        }

        let leaves_room_for_gate = lines.len() + ending.len() + 2 <= room;
        if leaves_room_for_gate && let Some(assumption) = self.explanation.assumptions().first() {
            let line = toned(Tone::Odd, "Assumed: ").and(Tone::Muted, assumption.to_string());
            ending.push(line.clipped(width));
        }

        let spare = room.saturating_sub(lines.len() + ending.len());
        lines.extend(self.abridged_gates(width, spare));
        lines.extend(ending);
        cut_to(lines, room, width)
    }

    /// The first fix or, failing that, the start of the first advice.
    fn first_way_out(&self, width: usize) -> Vec<Rich> {
        let Some(fix) = self.fixes.first() else {
            let first = self.advice.iter().take(1);
            return first
                .map(|advice| strong("Advice ").then(plain(advice)).clipped(width))
                .collect();
        };

        let lead = strong(if self.can_try_fixes {
            "Fix (x) "
        } else {
            "Fix "
        });
        // The sentence may say that the form opens, so a fix for more must say what it is for.
        let is_for_more = self.explanation.topic == Explained::Form && fix.row != GridRow::Form;
        if is_for_more && self.aim == FixAim::GiveMore {
            let words = muted(format!("to {}: ", fix.goal)).then(fix_words(fix));
            return lead.beside(&words, width);
        }
        lead.beside(&fix_words(fix), width)
    }

    /// The gates in at most `room` lines, with those that decide the answer first.
    ///
    /// The gates that were passed give way step by step: first each is cut to one line, and then
    /// they share one. Only after that are the deciding gates cut.
    fn abridged_gates(&self, width: usize, room: usize) -> Vec<Rich> {
        let mut passed = Vec::new();
        let mut deciding = Vec::new();
        for check in self.checks() {
            match self.outcome(check) {
                Outcome::Skipped => {}
                Outcome::Passed => passed.push(check),
                _ => deciding.push(check),
            }
        }
        deciding.sort_by_key(|check| match self.outcome(check) {
            Outcome::Blocked => 0,
            Outcome::Limited => 1,
            _ => 2,
        });

        // Titles are lined up only with those that have a line of their own.
        let among_all = title_width(&deciding).max(title_width(&passed));
        let among_deciding = title_width(&deciding);
        let ways_to_show_passed = [
            (among_all, self.gates(&passed, among_all, width)),
            (among_all, self.clipped_gates(&passed, among_all, width)),
            (among_deciding, titles_only(&passed, width)),
        ];
        for (title_width, passed_lines) in ways_to_show_passed {
            let mut lines = self.gates(&deciding, title_width, width);
            lines.extend(passed_lines);
            if lines.len() <= room {
                return lines;
            }
        }

        deciding.truncate(room);
        let mut lines = self.clipped_gates(&deciding, title_width(&deciding), width);
        lines.extend(titles_only(&passed, width));
        lines.truncate(room);
        lines
    }

    fn diagnosis_lines(&self, width: usize) -> Vec<Rich> {
        let Some(diagnosis) = self.diagnosis else {
            return Vec::new();
        };
        let mut words = Rich::default();
        if self.is_field_guessed {
            words.push(
                Tone::Odd,
                "The text names no field, so this is about the one under the cursor. ",
            );
        }
        words.and(Tone::Caution, &diagnosis.sentence).wrapped(width)
    }

    fn sentence(&self, width: usize) -> Vec<Rich> {
        let mut lines = self.diagnosis_lines(width);
        lines.extend(strong(&self.explanation.summary).wrapped(width));
        for remark in self.explanation.remarks() {
            lines.extend(toned(Tone::Odd, remark).wrapped(width));
        }
        if let Some(before) = self.before {
            lines.extend(before.wrapped(width));
        }
        lines
    }

    /// The answer's gates, and then the screen's if they take something away.
    fn checks(&self) -> impl Iterator<Item = &Check> {
        self.explanation
            .checks
            .iter()
            .chain(self.explanation.further_checks())
    }

    fn outcome(&self, check: &Check) -> Outcome {
        check.outcome_for(self.explanation.ceiling)
    }

    fn gates(&self, checks: &[&Check], title_width: usize, width: usize) -> Vec<Rich> {
        let gates = checks
            .iter()
            .flat_map(|check| self.gate(check, title_width, width));
        gates.collect()
    }

    /// One line for each gate.
    fn clipped_gates(&self, checks: &[&Check], title_width: usize, width: usize) -> Vec<Rich> {
        let mut lines = Vec::new();
        for check in checks {
            let line = self
                .gate_title(check, title_width)
                .then(self.gate_detail(check));
            lines.push(line.clipped(width));
        }
        lines
    }

    fn gate(&self, check: &Check, title_width: usize, width: usize) -> Vec<Rich> {
        let title = self.gate_title(check, title_width);
        let detail = self.gate_detail(check);
        if title.width() + detail.width() <= width || title.width() * 3 <= width {
            return title.beside(&detail, width);
        }

        // In a narrow pane, a long text is easier to read under its title than in a strip beside it.
        let mut lines = title.then(detail).wrapped(width.saturating_sub(2));
        for line in &mut lines[1..] {
            *line = spaces(2).then(std::mem::take(line));
        }
        lines
    }

    fn gate_title(&self, check: &Check, title_width: usize) -> Rich {
        let title = text::pad(&check.title, title_width);
        outcome_symbol(self.outcome(check)).and(Tone::Plain, title + "  ")
    }

    fn gate_detail(&self, check: &Check) -> Rich {
        let mut detail = match self.outcome(check) {
            Outcome::Passed => muted(&check.detail),
            _ => plain(&check.detail),
        };
        if !check.assumptions.is_empty() {
            detail.push(Tone::Odd, " (assumed)");
        }
        detail
    }

    fn all_fixes(&self, width: usize) -> Vec<Rich> {
        let Some(first) = self.fixes.first() else {
            return Vec::new();
        };
        let mut title = format!("Fixes that {}", first.goal);
        if self.can_try_fixes {
            title.push_str(" (a number tries one)");
        }

        let mut lines = Vec::from(heading(&title));
        for (position, fix) in self.fixes.iter().enumerate() {
            let number = toned(Tone::Good, format!("{} ", position + 1));
            lines.extend(number.beside(&fix_words(fix), width));
        }
        lines
    }
}

/// The width to which the titles of `checks` are lined up.
fn title_width(checks: &[&Check]) -> usize {
    let widths = checks.iter().map(|check| text::width(&check.title));
    widths.max().unwrap_or(0).min(TITLE_WIDTH)
}

/// At most `room` of `lines`, with an ellipsis where they are cut.
fn cut_to(mut lines: Vec<Rich>, room: usize, width: usize) -> Vec<Rich> {
    if lines.len() > room {
        lines.truncate(room);
        if let Some(last) = lines.pop() {
            lines.push(last.and(Tone::Muted, " …").clipped(width));
        }
    }
    lines
}

fn bullet(text: String, width: usize) -> Vec<Rich> {
    muted("· ").beside(&muted(text), width)
}

fn heading(title: &str) -> [Rich; 2] {
    [Rich::default(), strong(title)]
}

/// One line that names all the `passed` gates, if there are any.
fn titles_only(passed: &[&Check], width: usize) -> Vec<Rich> {
    if passed.is_empty() {
        return Vec::new();
    }
    let titles: Vec<_> = passed.iter().map(|check| check.title.as_str()).collect();
    let line = outcome_symbol(Outcome::Passed).and(Tone::Muted, titles.join(", "));
    vec![line.clipped(width)]
}

fn fix_words(fix: &Fix) -> Rich {
    plain(fix.summary()).and(Tone::Muted, format!(" ({})", fix.effect))
}
