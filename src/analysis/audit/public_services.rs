//! Finds web services that are open to Public, by its own entry or through a role that is mapped to it.

use super::finding::FindingList;
use super::id::FindingObject;
use super::rule::Rule;
use crate::access::explain::ONLY_SUBJECT;
use crate::access::{Population, ServiceAccess, Subject};
use crate::model::Grantee;

pub(super) fn find(users: &Population, findings: &mut FindingList) {
    let model = users.model;
    // A guest is in Public alone, and so can call just what Public can.
    let public = Population::new(model, &[Subject::Guest]);
    let who = if model.settings.allow_guests {
        "every user and guest"
    } else {
        "every user"
    };

    for service in model.web_services.iter() {
        let access = ServiceAccess::new(service);
        if !access.callers(&public).always.contains(ONLY_SUBJECT) {
            continue;
        }

        let message = format!(
            "The web service {} is open to Public, so {who} can call it. The form behind it still \
             decides what data they get.",
            service.name
        );
        let object = FindingObject::WebService(&service.name);
        let callers = access.callers(users).always;
        let finding = findings.add(Rule::PublicWebService, object, &callers, message);
        finding.grantee = Some((Grantee::PUBLIC, None));
    }
}
