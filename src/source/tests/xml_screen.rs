//! Views, links and filters in XML, held against the same in a `.def`.

use super::{first_form, load, notes, written};
use crate::model::{Qualification, Trigger};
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

#[test]
fn an_unknown_trigger_is_another_event_with_a_warning() {
    let loaded = load(&link("<executeOn>display onDisplay</executeOn>"));
    let link = loaded.model.workflow.links().iter().next().unwrap();

    assert_eq!(link.execution.triggers, [Trigger::Display, Trigger::Other]);
    assert_has(
        &notes(&loaded),
        "the trigger \"onDisplay\" of L is not known",
    );
}

#[test]
fn a_visibility_that_is_no_number_is_not_taken_for_shown() {
    let property = "<property><value><enumValue>x</enumValue></value><tag>4</tag></property>";
    let loaded = load(&format!(
        "<root><form><formName>A</formName><fields><field><definition><fieldName>X</fieldName>\
         <fieldID>8</fieldID><displayInstanceList><displayInstance><viewID>1</viewID>\
         <displayProperties>{property}</displayProperties></displayInstance></displayInstanceList>\
         </definition></field></fields></form>{}</root>",
        link(&format!(
            "<ifActions><action><changeField><fieldID>8</fieldID>\
             <propertyList>{property}</propertyList></changeField></action></ifActions>"
        ))
    ));

    assert_has(&notes(&loaded), "a Change Field action of L is damaged");
    assert_has(&written(&loaded.model), "UNDECODED");
    assert_has(&written(&loaded.model), "whether X is hidden or locked");
}

#[test]
fn a_view_can_be_marked_as_the_default() {
    let loaded = load(
        "<form><formName>A</formName><views><view><viewID>1</viewID></view>\
         <view><viewID>2</viewID><properties><property><value><enumValue>1</enumValue></value>\
         <tag>161</tag></property></properties></view></views></form>",
    );
    assert_eq!(first_form(&loaded.model).views, ["2", "1"]);
}
