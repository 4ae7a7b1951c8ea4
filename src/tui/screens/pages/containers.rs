//! A panel holder or an attachment pool, level by level, with the level that blocks marked.

use super::context::report_if_gone;
use super::levels::{self, caption, sees};
use crate::access::explain::{Explainer, Outcome};
use crate::access::gates;
use crate::access::{Cell, Certainty, never_shown};
use crate::model::{
    Field, FieldId, FieldKind, Form, GridRow, ViewIndex, sort_by_stated_order, tree_in_layout_order,
};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{Rich, muted, spaces, strong, toned};

/// The tabs of this many holders are drawn.
const MOST_HOLDERS_DRAWN: usize = 3;

pub(super) fn build<'a>(page: &mut PageContent, explainer: Explainer<'_, 'a>, id: FieldId) {
    if report_if_gone(page, explainer.subject()) {
        return;
    }
    let form = explainer.form();
    let view = explainer.access.view();
    let who = explainer.subject().label();
    let Some(root) = form.field(id) else {
        return;
    };

    let whereabouts = whereabouts(root, form, view);
    if !whereabouts.is_empty() {
        page.prose(muted(whereabouts));
    }
    levels::add_outer_levels(page, explainer, root);
    page.cells([
        muted("Level"),
        Rich::default(),
        muted("Its own list"),
        muted(format!("{who} gets")),
    ]);
    page.end_head();

    add_level(page, explainer, root, 0, PageKind::Who(GridRow::Field(id)));
    let mut inside = Vec::new();
    let never_shown = never_shown(explainer.model(), form, view);
    for node in tree_in_layout_order(form, view, &never_shown, Some(id)) {
        let field = node.field;
        let opens = match field.kind {
            FieldKind::Column => PageKind::around(field, form, view),
            _ => PageKind::of_field(field),
        };
        add_level(page, explainer, field, node.depth + 1, opens);
        inside.push(field);
    }

    page.begin_foot();
    page.gap();
    if levels::is_by_api(explainer) {
        let lead = strong(format!(
            "By API, where no container counts, {who} may read: "
        ));
        page.prose(lead.and(Tone::Plain, count_seen(explainer, &inside)));
        return;
    }

    add_preview(page, explainer, root, &inside);
    inside.push(root);
    levels::note_if_cut_down(page, explainer, &inside);
}

/// Says what the subject sees of `root` and of the fields `inside` it.
fn add_preview<'a>(
    page: &mut PageContent,
    explainer: Explainer<'_, 'a>,
    root: &'a Field,
    inside: &[&'a Field],
) {
    let lead = strong(format!("As {} sees it: ", explainer.subject().label()));
    if root.kind == FieldKind::AttachmentPool {
        page.prose(lead.then(pool_preview(explainer, root)));
    } else if sees(explainer, root) == Certainty::Never {
        let words = format!("the {} is not shown, nor anything in it", root.kind);
        page.prose(lead.and(Tone::Bad, words));
    } else {
        page.prose(lead.and(Tone::Plain, count_seen(explainer, inside)));
        add_tabs(page, explainer, root, inside);
    }
}

/// The containers around `root` and the view, where there is anything to say about them.
fn whereabouts(root: &Field, form: &Form, view: ViewIndex) -> String {
    let mut words = String::new();

    let ancestors = form.ancestors(root, view);
    let mut around: Vec<_> = ancestors.map(|outer| outer.name.as_str()).collect();
    if !around.is_empty() {
        around.reverse();
        words += &format!("Inside {}. ", around.join(" > "));
    }

    let count = form.views.len();
    if count > 1
        && let Some(name) = form.views.get(view.0)
    {
        words += &format!("On the view {name} ({} of {count}).", view.0 + 1);
    }
    words
}

fn add_level<'a>(
    page: &mut PageContent,
    explainer: Explainer<'_, 'a>,
    field: &'a Field,
    depth: usize,
    opens: PageKind,
) {
    let own = explainer.field_check(field);
    let name = spaces(2 * depth)
        .then(levels::view_symbol(&own))
        .and(Tone::Plain, &field.name);
    let kind = match field.kind {
        FieldKind::Attachment => "file".to_owned(),
        kind => kind.to_string(),
    };
    let result = result(explainer, GridRow::Field(field.id));

    page.cells([name, muted(kind), muted(&own.brief), result])
        .about(levels::topic_of(field))
        .opens(NavTarget::Page(opens));
}

/// The cell or, where there is no access, the level that is to blame.
fn result(explainer: Explainer, row: GridRow) -> Rich {
    let cell = explainer.cell(row);
    if cell != Cell::None {
        return cell.into();
    }

    let mut blocking = explainer.row(row).checks;
    blocking.retain(|check| check.outcome() == Outcome::Blocked);
    // On this page a container is a better culprit than Request ID, which comes before it.
    let other = blocking
        .iter()
        .find(|check| check.gate != gates::request_id::NAME);
    let Some(culprit) = other.or(blocking.first()) else {
        return cell.into();
    };
    match culprit.gate {
        gates::field::NAME => toned(Tone::Bad, "- ◀ blocks"),
        gates::container::NAME => muted(format!("- hidden by {}", culprit.object)),
        _ => muted(format!("- stopped at {}", culprit.title)),
    }
}

/// As in `3 of 5 data fields`, or `up to 3 of 5 data fields`.
fn count_seen<'a>(explainer: Explainer<'_, 'a>, fields: &[&'a Field]) -> String {
    let mut total = 0;
    let mut seen = 0;
    let mut surely_seen = 0;
    for field in fields.iter().filter(|field| field.kind.holds_data()) {
        total += 1;
        let certainty = sees(explainer, field);
        seen += usize::from(certainty > Certainty::Never);
        surely_seen += usize::from(certainty == Certainty::Always);
    }
    let limit = if surely_seen < seen { "up to " } else { "" };
    format!("{limit}{seen} of {}", text::count(total, "data field"))
}

/// Draws the tabs of the first few holders that the subject sees.
fn add_tabs<'a>(
    page: &mut PageContent,
    explainer: Explainer<'_, 'a>,
    root: &'a Field,
    inside: &[&'a Field],
) {
    let fields = std::iter::once(&root).chain(inside);
    let holders = fields.filter(|field| field.kind == FieldKind::PanelHolder);
    let seen = holders.filter(|holder| sees(explainer, holder) > Certainty::Never);

    for holder in seen.take(MOST_HOLDERS_DRAWN) {
        let tabs = seen_children(explainer, holder).unwrap_or_else(|| toned(Tone::Odd, "no tab"));
        page.picture(muted(format!("  {}  ", holder.name)).then(tabs));
    }
}

fn pool_preview<'a>(explainer: Explainer<'_, 'a>, pool: &'a Field) -> Rich {
    if sees(explainer, pool) == Certainty::Never {
        return toned(Tone::Bad, "the pool is not shown, nor anything in it");
    }
    if let Some(attachments) = seen_children(explainer, pool) {
        return attachments;
    }

    let form = explainer.form();
    let other_views = form.views_filling(pool.id, explainer.access.view());
    if other_views.is_empty() {
        return toned(Tone::Odd, "a blank pool, as no attachment in it is visible");
    }
    let names = text::join(other_views.iter().map(|view| &form.views[view.0]), "and");
    muted(format!(
        "its attachments are on the view {names}; v switches"
    ))
}

/// As in `[ Details ] [ Costs? ]`, or `None` if the subject sees nothing in `container`.
fn seen_children<'a>(explainer: Explainer<'_, 'a>, container: &'a Field) -> Option<Rich> {
    let view = explainer.access.view();
    let mut strip = Rich::default();
    let mut children: Vec<_> = explainer.form().children(container.id, view).collect();
    sort_by_stated_order(&mut children, view);
    for child in children {
        let caption = caption(child, view);
        match sees(explainer, child) {
            Certainty::Never => {}
            Certainty::Always => strip.push(Tone::Plain, format!("[ {caption} ] ")),
            Certainty::Unknown | Certainty::OnSomeRequests => {
                strip.push(Tone::Caution, format!("[ {caption}? ] "));
            }
        }
    }
    (!strip.runs().is_empty()).then_some(strip)
}
