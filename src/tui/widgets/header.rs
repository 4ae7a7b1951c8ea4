//! The top line: the way back on the left, and the perspective and the state of the sources on the
//! right.

use ratatui::layout::Rect;

use super::canvas::Canvas;
use super::rich::{Rich, muted, plain, strong, toned};
use super::scenario::perspective_name;
use crate::access::Perspective;
use crate::report::Tone;
use crate::session::status::Upstream;
use crate::session::{Session, save};
use crate::source::NoteKind;
use crate::support::progress::Progress;
use crate::support::text;
use crate::tui::clock::Clock;
use crate::tui::jobs::{RunningJob, Task};

/// The way from the first screen to the one that is shown.
pub(crate) struct Breadcrumb {
    /// What is above the first screen, such as its form's application. It is the first to give way.
    pub(crate) context: Vec<String>,
    /// The screens that esc goes back through, first to last.
    pub(crate) earlier: Vec<String>,
    pub(crate) current: String,
}

impl Breadcrumb {
    /// As much as fits in `room`. Where it is too long, its start goes.
    fn fitted(&self, room: usize) -> Rich {
        for skipped in 0..self.context.len() {
            let mut whole = Rich::default();
            for crumb in &self.context[skipped..] {
                whole = whole.and(Tone::Plain, crumb).and(Tone::Muted, " > ");
            }
            whole.append(self.without_first(0));
            if whole.width() <= room {
                return whole;
            }
        }
        for skipped in 0..=self.earlier.len() {
            let trail = self.without_first(skipped);
            if trail.width() <= room {
                return trail;
            }
        }
        strong(&self.current).clipped(room)
    }

    fn without_first(&self, skipped: usize) -> Rich {
        let mut trail = Rich::default();
        if skipped > 0 {
            trail.push(Tone::Muted, "… > ");
        }
        for crumb in &self.earlier[skipped..] {
            trail.push(Tone::Plain, crumb);
            trail.push(Tone::Muted, " > ");
        }
        trail.and(Tone::Strong, &self.current)
    }
}

/// How many words the status may use.
#[derive(Clone, Copy, PartialEq)]
enum StatusLength {
    Full,
    Short,
}

/// What the right end of the header tells of.
pub(crate) struct HeaderStatus<'a> {
    pub(crate) session: &'a Session,
    pub(crate) perspective: Perspective,
    pub(crate) jobs: &'a [RunningJob],
    pub(crate) clock: &'a Clock,
    pub(crate) is_fetching_form: bool,
    pub(crate) is_read_only: bool,
}

impl HeaderStatus<'_> {
    /// The perspective comes first, so that it is never what gets cut.
    fn words(&self, length: StatusLength) -> Rich {
        let tone = match self.perspective {
            Perspective::Permissions => Tone::Strong,
            Perspective::Screen | Perspective::Api => Tone::Caution,
        };
        let name = perspective_name(self.perspective);
        toned(tone, format!("[{name}]  ")).then(self.state(length))
    }

    fn state(&self, length: StatusLength) -> Rich {
        if let Some(activity) = self.activity() {
            return toned(Tone::Caution, activity).and(Tone::Muted, ", esc cancels");
        }

        let mut words = self.warnings(length);
        if self.is_read_only {
            words.push(Tone::Muted, "read-only  ");
        }
        words.then(self.freshness(length))
    }

    /// Work that the user is waiting for.
    fn activity(&self) -> Option<String> {
        if let Some(progress) = self.progress() {
            return Some(progress);
        }
        self.is_fetching_form
            .then(|| "fetching the form".to_owned())
    }

    /// How far a reload, or else the oldest job, has got. A search shows in its own dialog, and
    /// the whole server in its cells.
    fn progress(&self) -> Option<String> {
        if let Some(reload) = &self.session.status().reloading {
            return describe_progress("reading", reload);
        }
        let mut jobs = self.jobs.iter();
        let job = jobs.find(|job| !matches!(job.task, Task::Search | Task::Overview(_)))?;
        describe_progress(job.task.activity(), &job.progress)
    }

    fn warnings(&self, length: StatusLength) -> Rich {
        let notes = self.session.loaded().notes.iter();
        let count = notes.filter(|note| note.kind != NoteKind::Skipped).count();
        if count == 0 {
            return Rich::default();
        }
        let count = match length {
            StatusLength::Full => text::count(count, "warning"),
            StatusLength::Short => count.to_string(),
        };
        toned(Tone::Caution, format!("! {count}  "))
    }

    fn freshness(&self, length: StatusLength) -> Rich {
        let status = self.session.status();
        let age = match status.upstream {
            Upstream::Server => self.clock.age(status.read_at),
            Upstream::Files => format!("read {}", self.clock.time_of_day(status.read_at)),
        };
        if status.failure.is_some() {
            return toned(Tone::Bad, format!("● stale, {age}"));
        }

        let follows_files = status.upstream == Upstream::Files;
        if follows_files && self.session.sources().paths.is_empty() {
            return match length {
                StatusLength::Full => muted("sample, invented data"),
                StatusLength::Short => muted("sample"),
            };
        }

        let live = if save::is_saved_what_if(self.session.model()) {
            toned(Tone::Caution, "● what-if file")
        } else {
            toned(Tone::Good, "● live")
        };
        if follows_files && length == StatusLength::Short {
            return live;
        }
        live.and(Tone::Muted, format!(", {age}"))
    }
}

/// Work that has yet to report any progress is not mentioned, so that quick work does not flicker.
fn describe_progress(activity: &str, progress: &Progress) -> Option<String> {
    match progress.percent() {
        0 => None,
        percent => Some(format!("{activity} {percent}%")),
    }
}

/// The way back matters most, so the program's name and then the status make room for it.
pub(crate) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    breadcrumb: &Breadcrumb,
    status: &HeaderStatus,
) {
    let width = usize::from(area.width);
    let breadcrumb_width = breadcrumb.fitted(usize::MAX).width();

    let mut right = status.words(StatusLength::Full);
    if breadcrumb_width + right.width() + 4 > width {
        right = status.words(StatusLength::Short);
    }
    let right = right.clipped(width * 2 / 3);

    let mut left = toned(Tone::Calm, " fieldlens  ");
    if left.width() + breadcrumb_width + right.width() + 3 > width {
        left = plain(" ");
    }
    let room = width.saturating_sub(left.width() + right.width() + 3);
    left.append(breadcrumb.fitted(room));

    canvas.put(area, 0, 0, &left);
    canvas.put(area, width.saturating_sub(right.width() + 1), 0, &right);
}
