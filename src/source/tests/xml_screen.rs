//! Views, links and filters in XML, held against the same in a `.def`.

use super::{load, notes, written};
use crate::model::Qualification;
use crate::testing::assert_has;

const AS_DEF: &str = include_str!("../../../tests/exports/shop.def");
const AS_XML: &str = include_str!("../../../tests/exports/shop.xml");

fn link(body: &str) -> String {
    format!(
        "<activeLink><activeLinkName>L</activeLinkName><workflowConnect><formNameList>\
         <formName>A</formName></formNameList></workflowConnect>{body}</activeLink>"
    )
}

#[test]
fn xml_and_def_give_the_same_model() {
    let from_xml = written(&load(AS_XML).model);
    assert_eq!(from_xml, written(&load(AS_DEF).model));

    for key in [
        "box",
        "no_save",
        "members",
        "run_if",
        "confirms_group",
        "filters",
    ] {
        assert_has(&from_xml, &format!("\"{key}\""));
    }
}

#[test]
fn a_condition_that_cannot_be_decoded_is_undecided_with_a_warning() {
    let too_deep = "<not>".repeat(200) + "<fieldID>9</fieldID>" + &"</not>".repeat(200);
    for (condition, cause) in [
        ("<xor/>", "<xor> is not known"),
        (
            "<and><left><fieldID>9</fieldID></left></and>",
            "<and> has no <right>",
        ),
        ("'7' = 4", "does not hold exactly one element"),
        (&too_deep, "more than 100 deep"),
    ] {
        let loaded = load(&link(&format!(
            "<runIfQualification>{condition}</runIfQualification>"
        )));
        let link = loaded.model.workflow.links().iter().next().unwrap();

        assert!(matches!(
            link.execution.run_if,
            Some(Qualification::Undecoded(_))
        ));
        assert_has(&notes(&loaded), "f:1: the Run If of L cannot be decoded");
        assert_has(&notes(&loaded), cause);
    }
}

#[test]
fn a_form_that_calls_a_guide_is_in_doubt() {
    let call =
        "<ifActions><action><callGuide><guideName>G</guideName></callGuide></action></ifActions>";
    let loaded = load(&format!(
        "<root><form><formName>A</formName></form>{}<container><containerName>G</containerName>\
         <containerType>activeLinkGuide</containerType></container></root>",
        link(call)
    ));

    assert_has(&notes(&loaded), "the links of guides are unknown in XML");
    assert_has(&written(&loaded.model), "the links of guides are unknown");
}
