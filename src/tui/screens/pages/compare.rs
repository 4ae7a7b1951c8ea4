//! Two subjects side by side, with only their differences.

use super::context::{MOST_LISTED, PageContext, license_and_status};
use crate::access::{Population, Subject};
use crate::analysis::compare::{self, RowDifference};
use crate::model::Form;
use crate::report::Tone;
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::tui::screens::page::content::PageContent;
use crate::tui::selection::SubjectKey;
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, plain, strong, toned};

pub(super) fn build(
    page: &mut PageContent,
    context: &PageContext,
    other: &SubjectKey,
) -> Result<(), Cancelled> {
    let model = context.model;
    let pair = [context.subject.clone(), other.resolve(model)];
    for (subject, own) in pair.iter().zip(compare::own_holdings(model, &pair)) {
        add_subject(page, subject, &own);
    }
    page.end_head();

    // The open form comes first, so that it is always listed whole.
    let mut forms: Vec<_> = model.forms.iter().collect();
    forms.sort_by_key(|form| form.name != context.form.name);

    let population = Population::new(model, &pair);
    context.progress.start(forms.len() as u64);
    let mut total = 0;
    let mut listed = 0;
    for form in forms {
        let scenario = context.selection.on_form(&form.name).scenario(form);
        let differences = compare::differences(&population, form, &scenario, context.progress)?;
        total += differences.len();
        if !differences.is_empty() && listed < MOST_LISTED {
            listed += differences.len();
            add_form(page, context, form, &pair, &differences);
        }
    }

    page.count_the_rest(total, listed, " on other forms; open one and compare there");
    if total == 0 {
        let words = "Their access is the same on every form and field.";
        page.gap();
        page.prose(toned(Tone::Good, words));
    }
    Ok(())
}

/// `own` names the groups and roles that the other subject does not hold.
fn add_subject(page: &mut PageContent, subject: &Subject, own: &[String]) {
    let own = if own.is_empty() {
        "nothing that the other lacks".to_owned()
    } else {
        format!("alone has {}", text::some(own, 12))
    };
    page.cells([
        strong(subject.label()),
        muted(license_and_status(subject)),
        plain(own),
    ]);
}

fn add_form(
    page: &mut PageContent,
    context: &PageContext,
    form: &Form,
    pair: &[Subject; 2],
    differences: &[RowDifference],
) {
    page.gap();
    page.cells([
        strong(&form.name),
        strong(pair[0].label()),
        strong(pair[1].label()),
        muted("because"),
    ]);

    let selection = context.selection.on_form(&form.name);
    let scenario = selection.scenario(form);
    for difference in differences {
        let row = difference.row;
        let name = row.field(form).map_or("(form)", |field| &field.name);
        let [first, second] = difference.cells;
        let reason = compare::reason(context.model, form, &scenario, pair, row);

        page.cells([plain(name), first.into(), second.into(), muted(reason)])
            .opens(NavTarget::Cell(selection.clone(), row));
    }
}
