//! The audit, rule by rule.

use super::context::{MOST_LISTED, PageContext, add_caveat, grantee_page};
use crate::access::Operation;
use crate::analysis::audit::{self, Finding, Rule};
use crate::model::GridRow;
use crate::report::not_modelled::Caveat;
use crate::report::{self, Tone};
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::support::word::Word;
use crate::tui::action::Action;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
use crate::tui::selection::{Selection, SubjectKey};
use crate::tui::target::NavTarget;
use crate::tui::widgets::rich::{muted, plain, strong, toned};

pub(super) fn build(page: &mut PageContent, context: &PageContext) -> Result<(), Cancelled> {
    let findings = audit::audit(context.model, &[], context.progress)?;
    page.prose(strong(text::capitalize(&report::audit::tally(&findings))));
    page.end_head();
    if findings.is_empty() {
        let forms = text::count(context.model.forms.len(), "loaded form");
        page.prose(muted(format!(
            "The audit looked for known mistakes in {forms}. It cannot tell whether access is as \
             you intend: `fieldlens check` does that."
        )));
    }

    for (rule, of_rule) in report::audit::by_rule(&findings) {
        let severity = rule.severity();
        page.gap();
        page.prose(
            toned(severity.into(), format!("{severity}: "))
                .and(Tone::Strong, rule.label())
                .and(Tone::Muted, format!(" [{}]", rule.word())),
        );

        for finding in of_rule.iter().take(MOST_LISTED) {
            let words = plain(&finding.message).and(Tone::Muted, report::audit::reach(finding));
            page.bullet(words).opens(target(finding, context.selection));
        }
        page.count_the_rest(of_rule.len(), MOST_LISTED, "; o exports them all");
        page.beside(toned(Tone::Calm, "  To do: "), muted(rule.advice()));
    }
    add_caveat(page, Caveat::Both);
    Ok(())
}

/// The screen that shows `finding` best.
fn target(finding: &Finding, current: &Selection) -> NavTarget {
    let selection = selection_for(finding, current);
    let row = GridRow::field_or_form(finding.fields.first().copied());

    if finding.rule == Rule::NotLoaded {
        return NavTarget::Run(Action::SourcesPage);
    }
    if is_about_accounts(finding) {
        return NavTarget::PageAs(PageKind::User, selection);
    }
    if let Some(link) = finding.links.first()
        && (finding.rule == Rule::SetFieldsBlocked || row == GridRow::Form)
    {
        return NavTarget::PageAs(PageKind::Link(link.clone()), selection);
    }
    if let Some((grantee, application)) = &finding.grantee
        && finding.form.is_none()
    {
        return grantee_page(*grantee, application.as_ref());
    }
    match finding.rule {
        Rule::DanglingGroup | Rule::MissingRowField | Rule::UnmappedRole => {
            NavTarget::PageAs(PageKind::Who(row), selection)
        }
        _ => NavTarget::Cell(selection, row),
    }
}

/// Whether the finding is about users themselves, and not about what they get in some place.
fn is_about_accounts(finding: &Finding) -> bool {
    finding.form.is_none() && finding.grantee.is_none() && !finding.named.is_empty()
}

/// The finding's form and example subject. Where it names none, the `current` one stays.
fn selection_for(finding: &Finding, current: &Selection) -> Selection {
    let form = finding.form.as_ref().unwrap_or(&current.form);
    let subject = match &finding.example {
        Some(example) => SubjectKey::of(example),
        None => current.subject.clone(),
    };

    let mut selection = Selection::new(form.clone(), subject);
    if finding.rule == Rule::CannotSubmit {
        selection.operation = Operation::Submit;
    }
    selection
}
