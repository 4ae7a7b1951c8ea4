//! Every user in a row: licence, reach, privilege, flags, groups and roles.

use std::fmt::Display;

use super::context::{PageContext, add_caveat};
use crate::analysis::audit;
use crate::analysis::extent::Tally;
use crate::analysis::users::{self, AccountStatus, UserChange, UserRow};
use crate::model::Model;
use crate::report::Tone;
use crate::report::not_modelled::Caveat;
use crate::report::users::{UserReview, count_with_doubt, describe_changes};
use crate::support::progress::Cancelled;
use crate::support::word::Word;
use crate::tui::screens::page::content::PageContent;
use crate::tui::widgets::rich::{Rich, muted, plain, strong, toned};

/// Laying out more rows than this would hold up a key.
const MOST_USERS: usize = 1_000;

const HEADERS: [&str; 6] = ["User", "Licence", "Forms", "View", "Change", "Details"];

/// `baseline` is the model that the explorer was started against.
pub(super) fn build(
    page: &mut PageContent,
    context: &PageContext,
    baseline: Option<&Model>,
) -> Result<(), Cancelled> {
    let model = context.model;
    if model.users.is_empty() {
        page.prose(plain("No user is loaded. Add an export of the User form."));
        return Ok(());
    }
    let findings = audit::audit(model, &[], context.progress)?;
    let list = users::list(model, baseline, &findings, &[], context.progress)?;
    let review = UserReview {
        list: &list,
        verdicts: &[],
    };

    let mut verdict = review.verdict();
    page.prose(strong(verdict.remove(0)));
    page.end_head();
    page.prose(plain(verdict.join(" ")));
    page.gap();
    page.cells(HEADERS.map(muted));

    // Those whom a reviewer looks for come first.
    let mut rows: Vec<&UserRow> = list.rows.iter().collect();
    rows.sort_by_key(|row| {
        (
            row.privileges.is_empty(),
            !has_joined_or_left(row),
            row.changes.is_empty(),
        )
    });
    for row in rows.iter().take(MOST_USERS) {
        let line = page.record(cells(row));
        line.opens(context.subject_page(&row.subject));
    }
    page.count_the_rest(rows.len(), MOST_USERS, "; o exports them all");

    page.gap();
    page.prose(muted(review.counting()));
    page.prose(muted(
        "A ? marks a count of which some hold only on some requests.",
    ));
    for entry in review.flag_meanings() {
        page.bullet(muted(format!("{}: {}", entry.term, entry.meaning)));
    }
    add_caveat(page, Caveat::ByApi);
    Ok(())
}

fn cells(row: &UserRow) -> [Rich; HEADERS.len()] {
    let extent = row.extent;
    [
        strong(row.login()),
        plain(row.license.map_or("", Word::label)),
        count_cell(extent.forms),
        count_cell(extent.fields_viewed),
        count_cell(extent.fields_changed),
        details(row),
    ]
}

fn count_cell(tally: Tally) -> Rich {
    let mut cell = plain(count_with_doubt(tally));
    if tally.always < tally.on_some {
        cell.push(Tone::Caution, "?");
    }
    cell
}

fn has_joined_or_left(row: &UserRow) -> bool {
    row.changes.contains(&UserChange::Joined) || row.changes.contains(&UserChange::Left)
}

fn details(row: &UserRow) -> Rich {
    let mut details = Rich::default();
    if row.status != AccountStatus::Current {
        details = toned(Tone::Caution, row.status.word());
    }
    let privileges = row.privileges.iter().map(|privilege| privilege.word());
    add_list(&mut details, Tone::Bad, "", privileges);
    if row.may_be_administrator() {
        details.push(Tone::Bad, " or active, as the licence is Bundled");
    }
    add_list(&mut details, Tone::Odd, "", describe_changes(row));
    add_list(&mut details, Tone::Plain, "groups: ", &row.groups);
    add_list(&mut details, Tone::Muted, "roles: ", &row.roles);
    add_list(&mut details, Tone::Caution, "flags: ", &row.flags);
    details
}

/// Adds nothing for an empty list.
fn add_list(
    details: &mut Rich,
    tone: Tone,
    lead: &str,
    items: impl IntoIterator<Item = impl Display>,
) {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.is_empty() {
        return;
    }
    if details.width() > 0 {
        details.push(Tone::Muted, " · ");
    }
    details.push(tone, format!("{lead}{}", items.join(", ")));
}
