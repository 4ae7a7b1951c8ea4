//! The audit, rule by rule.

use super::context::{MOST_LISTED, PageContext, add_caveat};
use super::finding_targets::with_targets;
use crate::access::{Population, Subject};
use crate::analysis::audit::{self, Finding, LONGEST_WHOLE_LIST};
use crate::report::not_modelled::Caveat;
use crate::report::{self, Tone};
use crate::support::progress::Cancelled;
use crate::support::text;
use crate::support::word::Word;
use crate::tui::screens::page::content::PageContent;
use crate::tui::screens::page::kind::PageKind;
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

    let subjects = Subject::users(context.model);
    let users = Population::new(context.model, &subjects);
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
            page.bullet(words).opens(target(finding, context, &users));
        }
        page.count_the_rest(of_rule.len(), MOST_LISTED, "; o exports them all");
        page.beside(toned(Tone::Calm, "  To do: "), muted(rule.advice()));
    }
    add_caveat(page, Caveat::Audit);
    Ok(())
}

/// The screen that shows `finding` best, or its own page if that has more to say.
fn target(finding: &Finding, context: &PageContext, users: &Population) -> NavTarget {
    let own_page = NavTarget::Page(PageKind::Finding(finding.rule, finding.id.clone()));
    if cuts_a_list(finding, users) {
        return own_page;
    }
    let best = with_targets(finding, context, users, |targets| {
        // Groups that stand in for users are never among the named.
        let is_about_groups = finding.users.is_none();
        if is_about_groups && finding.subjects.count(targets.subjects.len()) > LONGEST_WHOLE_LIST {
            return None;
        }
        targets.best()
    });
    best.unwrap_or(own_page)
}

/// Whether the message counts users, fields, links or places that it does not name.
fn cuts_a_list(finding: &Finding, users: &Population) -> bool {
    let lengths = [
        finding.named.count(users.size()),
        finding.fields.len(),
        finding.links.len(),
        finding.places.len(),
    ];
    let message = &finding.message;
    lengths.iter().any(|&length| length > LONGEST_WHOLE_LIST)
        || finding
            .links
            .iter()
            .any(|link| !message.contains(link.as_str()))
        || finding.places.iter().any(|place| !message.contains(place))
}
