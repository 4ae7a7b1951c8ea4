//! Which gates the screen adds to those of the permissions.
//!
//! These lists are apart from [`order`](super::order), because who runs a link is built on it.

use std::rc::Rc;

use super::container::ContainerGate;
use super::display::DisplayGate;
use super::field_visible::FieldVisibleGate;
use super::gate::Gates;
use super::required_field::required_fields;
use super::required_on_screen::RequiredOnScreenGate;
use super::save::SaveGate;
use crate::access::scenario::Operation;
use crate::access::screen::form_screen::FormScreen;
use crate::model::Field;

pub(crate) fn of_field<'a>(screen: &Rc<FormScreen<'a>>, field: &'a Field) -> Gates<'a> {
    let mut gates = match screen.workflow.conditions.operation {
        Operation::Existing => Gates::new(),
        Operation::Submit => to_see_on_new_request(screen, field),
    };
    gates.push(Box::new(DisplayGate {
        screen: Rc::clone(screen),
        field,
    }));
    gates.push(Box::new(SaveGate {
        screen: Rc::clone(screen),
        field: Some(field),
    }));
    gates
}

/// The grants that put a field on the screen of a new request. An existing request has them among
/// its permission gates.
pub(crate) fn to_see_on_new_request<'a>(screen: &FormScreen<'a>, field: &'a Field) -> Gates<'a> {
    let mut gates = Gates::new();
    for container in screen.form().ancestors(field, screen.view()) {
        gates.insert(0, Box::new(ContainerGate { container }));
    }
    gates.push(Box::new(FieldVisibleGate { field }));
    gates
}

pub(crate) fn to_submit<'a>(screen: &Rc<FormScreen<'a>>) -> Gates<'a> {
    let mut gates = Gates::new();
    for field in required_fields(screen.form()) {
        gates.push(Box::new(RequiredOnScreenGate {
            screen: Rc::clone(screen),
            field,
            to_type: to_use_on_new_request(screen, field),
        }));
    }
    gates.push(Box::new(SaveGate {
        screen: Rc::clone(screen),
        field: None,
    }));
    gates
}

/// The gates to typing in a field of a new request, or to pressing a button there.
pub(crate) fn to_use_on_new_request<'a>(
    screen: &Rc<FormScreen<'a>>,
    field: &'a Field,
) -> Gates<'a> {
    let mut gates = to_see_on_new_request(screen, field);
    gates.push(Box::new(DisplayGate {
        screen: Rc::clone(screen),
        field,
    }));
    gates
}
