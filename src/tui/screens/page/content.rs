//! The rows of a page, before they are laid out for any width.

use crate::model::Grantee;
use crate::support::text;
use crate::tui::selection::{SubjectKey, Topic};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, strong};

/// The text of a row, and how it is laid out.
#[derive(Debug)]
pub(super) enum RowText {
    /// A lead, and a body that wraps beside it.
    Prose { lead: Rich, body: Rich },
    /// A line that is cut at the edge instead of wrapped.
    Picture(Rich),
    /// Cells that are lined up with those of the rows around them. The last cell wraps.
    Cells(Vec<Rich>),
    /// The same, but the last cell is long. It goes under the others if they leave it little room.
    Record(Vec<Rich>),
}

/// A row of a page. It can be selected if it has a topic or a target.
#[derive(Debug)]
pub(crate) struct PageRow {
    pub(super) text: RowText,
    /// Where Enter goes.
    pub(crate) target: Option<NavTarget>,
    pub(super) topic: Option<Topic>,
    /// Whom the row is about, if that is not the page's own subject.
    pub(super) subject: Option<SubjectKey>,
    /// The entry of a permission list that the row shows.
    pub(crate) grantee: Option<Grantee>,
}

impl PageRow {
    pub(crate) fn opens(&mut self, target: NavTarget) -> &mut Self {
        self.target = Some(target);
        self
    }

    pub(crate) fn about(&mut self, topic: Topic) -> &mut Self {
        self.topic = Some(topic);
        self
    }

    pub(crate) fn as_subject(&mut self, subject: SubjectKey) -> &mut Self {
        self.subject = Some(subject);
        self
    }

    pub(crate) fn as_entry_of(&mut self, grantee: Grantee) -> &mut Self {
        self.grantee = Some(grantee);
        self
    }

    pub(super) fn is_selectable(&self) -> bool {
        self.target.is_some() || self.topic.is_some()
    }

    /// Whether `other`, from another build of the page, is about the same thing.
    pub(super) fn has_same_topic(&self, other: &Self) -> bool {
        self.topic.is_some()
            && self.topic == other.topic
            && self.subject == other.subject
            && self.grantee == other.grantee
    }
}

/// A page's rows: a head and a foot that stay in place, and a body that scrolls between them.
#[derive(Debug, Default)]
pub(crate) struct PageContent {
    pub(super) rows: Vec<PageRow>,
    /// The first row of the body.
    pub(super) body_start: usize,
    /// The first row of the foot, if there is one.
    pub(super) foot_start: Option<usize>,
}

impl PageContent {
    pub(crate) fn prose(&mut self, words: Rich) -> &mut PageRow {
        self.beside(Rich::default(), words)
    }

    pub(crate) fn beside(&mut self, lead: Rich, body: Rich) -> &mut PageRow {
        self.push(RowText::Prose { lead, body })
    }

    pub(crate) fn bullet(&mut self, words: Rich) -> &mut PageRow {
        self.beside(muted("· "), words)
    }

    pub(crate) fn picture(&mut self, line: Rich) {
        self.push(RowText::Picture(line));
    }

    pub(crate) fn cells(&mut self, cells: impl Into<Vec<Rich>>) -> &mut PageRow {
        self.push(RowText::Cells(cells.into()))
    }

    pub(crate) fn record(&mut self, cells: impl Into<Vec<Rich>>) -> &mut PageRow {
        self.push(RowText::Record(cells.into()))
    }

    /// Adds an empty line, except at the very top.
    pub(crate) fn gap(&mut self) {
        if !self.rows.is_empty() {
            self.prose(Rich::default());
        }
    }

    pub(crate) fn heading(&mut self, words: impl AsRef<str>) {
        self.gap();
        self.prose(strong(words));
    }

    /// Says how many of `total` were left out after `shown`, if any were. `ending` follows "more".
    pub(crate) fn count_the_rest(&mut self, total: usize, shown: usize, ending: &str) {
        if total > shown {
            let rest = text::number(total - shown);
            self.prose(muted(format!("and {rest} more{ending}")));
        }
    }

    /// Pins the rows so far to the top.
    pub(crate) fn end_head(&mut self) {
        self.body_start = self.rows.len();
    }

    /// Pins the rows from here on to the bottom.
    pub(crate) fn begin_foot(&mut self) {
        self.foot_start = Some(self.rows.len());
    }

    fn push(&mut self, text: RowText) -> &mut PageRow {
        self.rows.push(PageRow {
            text,
            target: None,
            topic: None,
            subject: None,
            grantee: None,
        });
        self.rows.last_mut().expect("a row was just added")
    }
}
