//! Where Enter, or an item of a menu, leads.

use super::action::Action;
use super::screens::page::kind::PageKind;
use super::selection::Selection;
use crate::model::{GridRow, Name};
use crate::session::feed::FeedId;

/// Something to open.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum NavTarget {
    /// A page, for the same form and subject as now.
    Page(PageKind),
    /// A page as another subject, or on another form.
    PageAs(PageKind, Selection),
    /// This form in the first grid, once a server has sent it.
    Form(Name),
    /// A new grid, with the cursor on this cell.
    Cell(Selection, GridRow),
    /// The same, marked with what this entry of the feed changed.
    ChangedCell(FeedId, Selection, GridRow),
    /// Whatever this action opens or does.
    Run(Action),
}
