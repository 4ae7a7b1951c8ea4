//! Lines under the header that must not be missed: a failed reload, unsaved edits, the last change
//! and the filters.

use super::rich::{Rich, muted, plain, toned};
use crate::report::Tone;
use crate::session::feed::FeedEntry;
use crate::session::step::HeldStep;
use crate::support::text;
use crate::tui::clock::Clock;

/// What there is to announce.
pub(crate) struct Banners<'a> {
    /// Why the last reload failed.
    pub(crate) failure: Option<&'a str>,
    pub(crate) unsaved_steps: usize,
    /// If not, the unsaved steps all take back saved ones, and a redo removes them.
    pub(crate) can_undo: bool,
    pub(crate) parked: Vec<&'a HeldStep>,
    /// Why the unsaved edits are not in a recovery file.
    pub(crate) recovery_failure: Option<&'a str>,
    pub(crate) last_change: Option<&'a FeedEntry>,
    /// Each filter that is on, in words.
    pub(crate) filters: Vec<String>,
}

impl Banners<'_> {
    pub(crate) fn lines(&self, screen_width: u16, clock: &Clock) -> Vec<Rich> {
        let width = usize::from(screen_width).saturating_sub(1);
        let mut lines = Vec::new();
        for banner in self.banners(clock) {
            lines.extend(banner.lines(width));
        }
        lines
    }

    fn banners(&self, clock: &Clock) -> Vec<Banner> {
        let mut banners = Vec::new();
        if let Some(failure) = self.failure {
            banners.push(Banner {
                lead: toned(Tone::Bad, "Error: "),
                body: toned(Tone::Bad, failure).and(Tone::Muted, " (showing the last good model)"),
                most_lines: 3,
            });
        }
        if self.unsaved_steps > 0 {
            let edits = text::count(self.unsaved_steps, "unsaved edit");
            let way_back = if self.can_undo {
                "U undoes"
            } else {
                "R redoes"
            };
            banners.push(Banner {
                lead: toned(Tone::Caution, "WHAT-IF "),
                body: toned(Tone::Caution, format!("{edits}, on no server"))
                    .and(Tone::Muted, format!(" · E lists  {way_back}  s saves")),
                most_lines: 1,
            });
        }
        banners.extend(self.parked_banner());
        if let Some(failure) = self.recovery_failure {
            let words = format!("The edits would not survive a crash: {failure}");
            banners.push(Banner {
                lead: toned(Tone::Bad, "No recovery file: "),
                body: toned(Tone::Bad, words),
                most_lines: 2,
            });
        }
        if let Some(entry) = self.last_change {
            banners.push(Banner {
                lead: muted(format!("{} ", clock.time_of_day(entry.time))),
                body: plain(entry.cause()).and(Tone::Strong, format!(" → {}", entry.effect())),
                most_lines: 2,
            });
        }
        if !self.filters.is_empty() {
            banners.push(Banner {
                lead: toned(Tone::Calm, "Filters: "),
                body: plain(self.filters.join(" · ")),
                most_lines: 2,
            });
        }
        banners
    }

    /// A conflict waits for the user, so it is named before an edit that waits for the sources.
    fn parked_banner(&self) -> Option<Banner> {
        let conflict = self.parked.iter().find(|held| held.standing.is_conflict());
        let reason = conflict.or(self.parked.first())?.parked_because()?;
        let keys = match conflict {
            Some(_) => " · E lists  s decides",
            None => " · E lists",
        };

        let edits = text::count(self.parked.len(), "edit");
        Some(Banner {
            lead: toned(Tone::Bad, "PARKED "),
            body: toned(Tone::Caution, format!("{edits}, not applied: {reason}"))
                .and(Tone::Muted, keys),
            most_lines: 2,
        })
    }
}

/// A lead, with text that wraps beside it.
struct Banner {
    lead: Rich,
    body: Rich,
    most_lines: usize,
}

impl Banner {
    fn lines(self, width: usize) -> Vec<Rich> {
        let mut lines = plain(" ").then(self.lead).beside(&self.body, width);
        if lines.len() > self.most_lines {
            lines.truncate(self.most_lines);
            // Making the last line too long gives it an ellipsis at the edge.
            if let Some(last) = lines.pop() {
                lines.push(last.and(Tone::Muted, " ".repeat(width)).clipped(width));
            }
        }
        lines
    }
}
