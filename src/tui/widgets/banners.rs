//! Lines under the header that must not be missed: a failed reload, unsaved edits, the last change
//! and the filters.

use super::rich::{Rich, muted, plain, toned};
use crate::report::Tone;
use crate::session::feed::FeedEntry;
use crate::support::text;
use crate::tui::clock::Clock;

/// What there is to announce.
pub(crate) struct Banners<'a> {
    /// Why the last reload failed.
    pub(crate) failure: Option<&'a str>,
    pub(crate) unsaved_steps: usize,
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
            banners.push(Banner {
                lead: toned(Tone::Caution, "WHAT-IF "),
                body: toned(Tone::Caution, format!("{edits}, on no server"))
                    .and(Tone::Muted, " · E lists  U undoes  s saves"),
                most_lines: 1,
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
