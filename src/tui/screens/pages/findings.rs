//! The audit, rule by rule.

use super::{Context, LISTED, PageKind};
use crate::access::Operation;
use crate::analysis::audit::{self as analysis, Finding, Rule};
use crate::report::{Tone, audit};
use crate::support::progress::Cancelled;
use crate::support::word::Word;
use crate::tui::action::Action;
use crate::tui::screens::grid::state::Selection;
use crate::tui::screens::page::view::{Page, Target};
use crate::tui::widgets::rich::{muted, plain, strong, toned};

pub(crate) fn build(context: Context, page: &mut Page) -> Result<(), Cancelled> {
    let findings = analysis::audit(context.model, &[], context.progress)?;
    page.prose(strong(crate::support::text::capitalize(&audit::tally(
        &findings,
    ))));
    page.end_head();
    for (rule, same) in audit::by_rule(&findings) {
        page.gap();
        let severity = toned(rule.severity().into(), format!("{}: ", rule.severity()));
        page.prose(
            severity
                .and(Tone::Strong, rule.label())
                .and(Tone::Muted, format!(" [{}]", rule.word())),
        );
        for finding in same.iter().take(LISTED) {
            page.beside(
                muted("· "),
                plain(&finding.message).and(Tone::Muted, audit::reach(finding)),
            )
            .opens(target(context, finding));
        }
        page.more(same.len(), LISTED, "; o exports them all");
        page.beside(toned(Tone::Calm, "  To do: "), muted(rule.advice()));
    }
    Ok(())
}

fn target(context: Context, finding: &Finding) -> Target {
    let subject = finding
        .example
        .clone()
        .unwrap_or_else(|| context.selection.subject.clone());
    let operation = if finding.rule == Rule::CannotSubmit {
        Operation::Submit
    } else {
        Operation::Existing
    };
    let form = finding
        .form
        .clone()
        .unwrap_or_else(|| context.selection.form.clone());
    let selection = Selection {
        form,
        scenario: crate::access::Scenario::of(operation),
        subject,
    };
    let field = finding.fields.first().copied();
    match (finding.rule, finding.links.first(), &finding.grantee) {
        (Rule::NotLoaded, ..) => Target::Run(Action::SourcesPage),
        (Rule::AdminWithoutFixed, ..) => Target::PageAs(PageKind::User, selection),
        (_, Some(link), _) if finding.rule == Rule::SetFieldsBlocked || field.is_none() => {
            Target::PageAs(PageKind::Link(link.clone()), selection)
        }
        (_, _, Some((grantee, application))) if finding.form.is_none() => {
            Target::Page(PageKind::Group(*grantee, application.clone()))
        }
        (Rule::DanglingGroup | Rule::MissingRowField | Rule::UnmappedRole, ..) => {
            Target::PageAs(PageKind::Who(field), selection)
        }
        _ => Target::Cell(selection, field),
    }
}
