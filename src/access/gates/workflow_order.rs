//! Which gates apply to an active link, to a guide and to a web service.
//!
//! These lists are apart from [`order`](super::order), because one of their gates is built on it.

use super::account::AccountGate;
use super::application::ApplicationGate;
use super::attached_field::AttachedFieldGate;
use super::gate::Gates;
use super::guide::GuideGate;
use super::link::LinkGate;
use super::link_enabled::LinkEnabledGate;
use super::order::to_open;
use super::web_service::WebServiceGate;
use crate::model::{ActiveLink, Guide, WebService};

pub(crate) fn of_link(link: &ActiveLink) -> Gates<'_> {
    let mut gates = of_link_itself(link);
    if !link.fields.is_empty() {
        gates.push(Box::new(AttachedFieldGate { link }));
    }
    gates
}

/// A link's gates, apart from the fields that it is attached to.
pub(crate) fn of_link_itself(link: &ActiveLink) -> Gates<'_> {
    let mut gates = to_open();
    gates.insert(0, Box::new(LinkEnabledGate { link }));
    gates.push(Box::new(LinkGate { link }));
    gates
}

pub(crate) fn of_guide(guide: &Guide) -> Gates<'_> {
    let mut gates = to_open();
    gates.push(Box::new(GuideGate { guide }));
    gates
}

/// Maintenance closes an application's web services as it does its forms (assumed).
pub(crate) fn of_web_service(service: &WebService) -> Gates<'_> {
    let mut gates: Gates = vec![Box::new(AccountGate)];
    if service.application.is_some() {
        gates.push(Box::new(ApplicationGate));
    }
    gates.push(Box::new(WebServiceGate { service }));
    gates
}
