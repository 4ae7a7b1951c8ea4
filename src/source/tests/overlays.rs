//! Overlays, as a `.def` exports them.

use super::{converted, def_field, def_form, field, first_form, grants, load, notes, try_load};
use crate::model::Grant;
use crate::testing::{assert_has, assert_lacks, explain};

// These are an overlay's masks. Bit value 1 stands for the permissions.
const INHERITS: &str = r"60070\40\1\";
const EXTENDS: &str = r"60069\40\3\";
const EXTENDS_SOMETHING_ELSE: &str = r"60069\40\2\";

/// A form with one field. Both have these properties and permission lines.
fn form_and_field(name: &str, properties: &str, permissions: &str) -> String {
    let lines = format!(" object-prop : {properties}\n{permissions}");
    def_form(name, &format!("{lines}{}", def_field(8, 4, &lines)))
}

fn origin(permissions: &str) -> String {
    form_and_field("A", r"1\90015\40\1\", permissions)
}

fn overlay(mask: &str, permissions: &str) -> String {
    form_and_field("A__o", &format!(r"2\90015\40\2\{mask}"), permissions)
}

#[track_caller]
fn assert_grants_in_either_order(mask: &str, expected: &[(i64, Grant)]) {
    let origin = origin(" permission : 10\\2\n permission : 11\\1\n");
    let overlay = overlay(
        mask,
        " permission : 12\\1\n add-permission : 11\\2\n add-permission : 10\\1\n",
    );
    let expected_groups: Vec<i64> = expected.iter().map(|&(group, _)| group).collect();

    for [first, second] in [[&origin, &overlay], [&overlay, &origin]] {
        let loaded = try_load(&[("1", first), ("2", second)]).unwrap();
        let model = &loaded.model;
        assert_eq!(model.forms.len(), 1);
        assert_eq!(grants(field(model, "8")), expected);
        assert_lacks(&notes(&loaded), "may be wrong");

        let on_form = first_form(model).permissions.grantees();
        let on_form: Vec<i64> = on_form.map(|grantee| grantee.number()).collect();
        assert_eq!(on_form, expected_groups);
    }
}

#[test]
fn an_overlay_can_inherit_its_origins_permissions() {
    assert_grants_in_either_order(INHERITS, &[(10, Grant::Change), (11, Grant::View)]);
}

#[test]
fn an_overlay_can_extend_its_origins_permissions() {
    assert_grants_in_either_order(EXTENDS, &[(10, Grant::Change), (11, Grant::Change)]);
}

#[test]
fn any_other_overlay_overwrites_its_origins_permissions() {
    assert_grants_in_either_order(EXTENDS_SOMETHING_ELSE, &[(12, Grant::View)]);
}

#[test]
fn half_of_an_overlay_is_warned_of_in_the_load_and_in_each_answer() {
    for (export, warning) in [
        (origin(""), "has an overlay that is not loaded"),
        (overlay(EXTENDS, ""), "an origin that is not loaded"),
    ] {
        let loaded = load(&export);
        assert_has(&notes(&loaded), warning);

        let explanation = explain(&converted(&loaded.model), "Public", "A", "8");
        assert_has(&explanation.assumptions()[0].to_string(), warning);
    }
}
