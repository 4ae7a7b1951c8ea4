//! Marking the users whom a finding names, or who make an expectation fail.

use super::list::UserList;
use super::row::UserFlag;
use crate::access::SubjectSet;
use crate::analysis::audit::{Finding, Rule};
use crate::analysis::expect::Verdict;
use crate::support::OrderedMap;

/// Flags each user once for each rule whose `findings` name them, in the findings' order.
pub(super) fn add_findings(list: &mut UserList, findings: &[Finding]) {
    let mut named_by_rule: OrderedMap<Rule, SubjectSet> = OrderedMap::default();
    for finding in findings {
        let named = named_by_rule.entry(finding.rule).or_default();
        named.add(&finding.named);
    }
    for (rule, named) in named_by_rule {
        flag(list, &named, UserFlag::Finding(rule));
    }
}

/// Flags the users who are at fault in each of `verdicts`.
pub(super) fn add_failures(list: &mut UserList, verdicts: &[Verdict]) {
    for verdict in verdicts {
        let line = verdict.line;
        flag(
            list,
            &verdict.users_at_fault,
            UserFlag::Expectation { line },
        );
    }
}

fn flag(list: &mut UserList, users: &SubjectSet, flag: UserFlag) {
    for (position, row) in list.rows.iter_mut().enumerate() {
        // A policy can have several expectations on one line.
        if users.contains(position) && !row.flags.contains(&flag) {
            row.flags.push(flag);
        }
    }
}
