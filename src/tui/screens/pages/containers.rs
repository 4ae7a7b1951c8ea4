//! A panel holder or an attachment pool, level by level, with the level that blocks marked.

use super::{PageKind, briefly, caption, row_of};
use crate::access::explain::{Explainer, GateName, Outcome};
use crate::access::{Cell, Certainty};
use crate::model::{Field, FieldId, FieldKind, GridRow, Level, tree};
use crate::report::Tone;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target, Topic};
use crate::tui::widgets::rich::{Rich, muted, outcome_symbol, plain, strong, toned};

/// The tabs of this many holders are drawn.
const HOLDERS_DRAWN: usize = 3;

/// One row for whatever lies outside `field` and does not simply let the subject through.
pub(crate) fn outer_levels<'a>(explainer: Explainer<'_, 'a>, field: &'a Field, page: &mut Page) {
    for (check, outer) in explainer.outer_checks(field) {
        if matches!(check.outcome(), Outcome::Passed | Outcome::Skipped) {
            continue;
        }

        let kind = outer.map_or(check.title.clone(), |outer| {
            text::capitalize(&outer.kind.to_string())
        });
        let blocks = if check.outcome() == Outcome::Blocked {
            " ◀ blocks"
        } else {
            ""
        };
        let row = page.cells([
            muted(format!("  {kind}")),
            plain(&check.object).and(Tone::Bad, blocks),
            briefly(&check),
        ]);
        row.about(Topic::Row(outer.map(|outer| outer.id)))
            .opens(Target::Page(PageKind::Who(outer.map(|outer| outer.id))));
    }
}

pub(crate) fn build<'a>(explainer: Explainer<'_, 'a>, id: FieldId, page: &mut Page) {
    let (form, view, who) = (
        explainer.form(),
        explainer.access.view(),
        explainer.subject().label(),
    );
    let Some(root) = form.field(id) else { return };
    let around: Vec<_> = form
        .ancestors(root, view)
        .map(|outer| outer.name.as_str())
        .collect();
    let around = (!around.is_empty()).then(|| {
        format!(
            "Inside {}. ",
            around.into_iter().rev().collect::<Vec<_>>().join(" > ")
        )
    });
    let views = form
        .views
        .get(view.0)
        .filter(|_| form.views.len() > 1)
        .map(|name| {
            format!(
                "On the view {name} ({} of {}).",
                view.0 + 1,
                form.views.len()
            )
        });
    if around.is_some() || views.is_some() {
        page.prose(muted(format!(
            "{}{}",
            around.unwrap_or_default(),
            views.unwrap_or_default()
        )));
    }
    outer_levels(explainer, root, page);
    page.cells([
        muted("Level"),
        Rich::default(),
        muted("Its own list"),
        muted(format!("{who} gets")),
    ]);
    page.end_head();
    let inside = tree(form, view, Some(id));
    for (field, depth) in
        std::iter::once((root, 0)).chain(inside.iter().map(|node| (node.field, node.depth + 1)))
    {
        let own = explainer.field_check(field);
        let name = plain("  ".repeat(depth))
            .then(outcome_symbol(own.outcome_for(Level::View)))
            .and(Tone::Plain, &field.name);
        let place = if field.id == id {
            PageKind::Who(Some(id))
        } else if field.kind == FieldKind::Column {
            PageKind::of(form, field, view)
        } else {
            PageKind::inside(field)
        };
        let kind = if field.kind == FieldKind::Attachment {
            "file".to_owned()
        } else {
            field.kind.to_string()
        };
        page.cells([
            name,
            muted(kind),
            muted(&own.brief),
            result(explainer, field),
        ])
        .about(row_of(field))
        .opens(Target::Page(place));
    }
    page.begin_foot();
    page.gap();
    match root.kind {
        FieldKind::AttachmentPool => pool(explainer, root, page),
        _ => tabs(
            explainer,
            root,
            &inside.iter().map(|node| node.field).collect::<Vec<_>>(),
            page,
        ),
    }
}

/// The cell, and where there is no access, the level that is to blame.
fn result<'a>(explainer: Explainer<'_, 'a>, field: &'a Field) -> Rich {
    let cell = explainer.cell(GridRow::Field(field.id));
    if cell != Cell::None {
        return cell.into();
    }
    let checks = explainer.row(GridRow::Field(field.id)).checks;
    let blocking = || {
        checks
            .iter()
            .filter(|check| check.outcome() == Outcome::Blocked)
    };
    // On this page a container is a better culprit than Request ID, which comes before it.
    let blocker = blocking()
        .find(|check| check.gate != GateName::RequestId)
        .or(blocking().next());
    match blocker.map(|check| (check.gate, check)) {
        Some((GateName::Field, _)) => toned(Tone::Bad, "- ◀ blocks"),
        Some((GateName::Container, check)) => muted(format!("- hidden by {}", check.object)),
        Some((_, check)) => muted(format!("- stopped at {}", check.title)),
        None => cell.into(),
    }
}

fn sees<'a>(explainer: Explainer<'_, 'a>, field: &'a Field) -> Certainty {
    explainer.answer(field).reaches(Level::View)
}

/// `[ Details ] [ Costs? ]`, or `None` if the subject sees nothing in `container`.
fn strip<'a>(explainer: Explainer<'_, 'a>, container: &'a Field) -> Option<Rich> {
    let piece = |inner: &'a Field| match sees(explainer, inner) {
        Certainty::Never => None,
        Certainty::Always => Some(plain(format!("[ {} ] ", caption(inner)))),
        _ => Some(toned(Tone::Caution, format!("[ {}? ] ", caption(inner)))),
    };
    explainer
        .form()
        .children(container.id, explainer.access.view())
        .filter_map(piece)
        .reduce(Rich::then)
}

fn tabs<'a>(explainer: Explainer<'_, 'a>, root: &'a Field, inside: &[&'a Field], page: &mut Page) {
    let lead = strong(format!("As {} sees it: ", explainer.subject().label()));
    if sees(explainer, root) == Certainty::Never {
        page.prose(lead.and(
            Tone::Bad,
            format!("the {} is not shown, nor anything in it", root.kind),
        ));
        return;
    }
    let fields: Vec<_> = inside
        .iter()
        .filter(|field| field.kind.holds_data())
        .collect();
    let seen = fields
        .iter()
        .filter(|field| sees(explainer, field) > Certainty::Never)
        .count();
    page.prose(lead.and(
        Tone::Plain,
        format!("{seen} of {}", text::count(fields.len(), "data field")),
    ));
    let holders = std::iter::once(&root)
        .chain(inside)
        .filter(|it| it.kind == FieldKind::PanelHolder && sees(explainer, it) > Certainty::Never);
    for holder in holders.take(HOLDERS_DRAWN) {
        let tabs = strip(explainer, holder).unwrap_or_else(|| toned(Tone::Odd, "no tab"));
        page.picture(muted(format!("  {}  ", holder.name)).then(tabs));
    }
}

fn pool<'a>(explainer: Explainer<'_, 'a>, pool: &'a Field, page: &mut Page) {
    let (form, lead) = (
        explainer.form(),
        strong(format!("As {} sees it: ", explainer.subject().label())),
    );
    let elsewhere: Vec<_> = form
        .views_filling(pool.id, explainer.access.view())
        .iter()
        .map(|view| &form.views[view.0])
        .collect();
    page.prose(
        lead.then(match (sees(explainer, pool), strip(explainer, pool)) {
            (Certainty::Never, _) => toned(Tone::Bad, "the pool is not shown, nor anything in it"),
            (_, Some(attachments)) => attachments,
            _ if !elsewhere.is_empty() => muted(format!(
                "its attachments are on the view {}; v switches",
                text::join(elsewhere, "and")
            )),
            _ => toned(Tone::Odd, "a blank pool, as no attachment in it is visible"),
        }),
    );
}
