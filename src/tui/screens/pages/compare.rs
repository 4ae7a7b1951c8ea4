//! Two subjects side by side, differences only.

use super::{Context, LISTED};
use crate::access::{Population, Subject};
use crate::analysis::compare;
use crate::report::Tone;
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::tui::screens::page::view::{Page, Target};
use crate::tui::widgets::rich::{muted, plain, strong};

pub(crate) fn build(context: Context, other: &Subject, page: &mut Page) -> Result<(), Cancelled> {
    let Context {
        model, progress, ..
    } = context;
    let pair = [context.subject(), other.as_in(model)];
    for (subject, own) in pair.iter().zip(compare::own_holdings(model, &pair)) {
        let own = if own.is_empty() {
            "nothing that the other lacks".to_owned()
        } else {
            format!("alone has {}", text::some(&own, 12))
        };
        let standing = format!(
            "{}{}",
            subject.license(),
            if subject.is_enabled() {
                ""
            } else {
                ", disabled"
            }
        );
        page.cells([strong(subject.label()), muted(standing), plain(own)]);
    }
    page.end_head();

    let population = Population::new(model, &pair);
    progress.start(model.forms.len() as u64);
    let others = model
        .forms
        .iter()
        .filter(|form| form.name != context.form.name);
    let (mut total, mut listed) = (0, 0);
    for form in std::iter::once(context.form).chain(others) {
        let selection = context.selection.on_form(&form.name);
        let differences = compare::differences(&population, form, &selection.scenario, progress)?;
        total += differences.len();
        // The open form is listed whole.
        if differences.is_empty() || listed >= LISTED {
            continue;
        }
        listed += differences.len();
        page.gap();
        page.cells([
            strong(&form.name),
            strong(pair[0].label()),
            strong(pair[1].label()),
            muted("because"),
        ]);
        for difference in differences {
            let reason = compare::reason(model, form, &selection.scenario, &pair, difference.field);
            let name = difference.field.map_or("(form)", |field| &field.name);
            let row = page.cells([
                plain(name),
                difference.cells[0].into(),
                difference.cells[1].into(),
                muted(reason),
            ]);
            row.opens(Target::Cell(
                selection.clone(),
                difference.field.map(|field| field.id),
            ));
        }
    }
    page.more(total, listed, " on other forms; open one and compare there");
    if total == 0 {
        page.gap();
        page.prose(plain("").and(
            Tone::Good,
            "Their access is the same on every form and field.",
        ));
    }
    Ok(())
}
