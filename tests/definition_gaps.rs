//! Definition exports that lack something, or hold something that is not read. Each is either read
//! right, or the load and the explanations that rest on it say so.

mod support;

use support::{Folder, Run, assert_has, assert_lacks, in_project, read, replaced, run};

const ORIGIN: &str = " object-prop : 1\\90015\\2\\1\\\n";
const LOCKED: &str = "part of the active link Fill is locked and cannot be read";

fn fault(name: &str) -> String {
    read(in_project(&format!("tests/faults/files/{name}")))
}

/// Runs `command` on `exports`, with the groups and with the subadministrator clerk.
fn ask(command: &str, exports: &[&str]) -> Run {
    let folder = Folder::new();
    for (position, export) in exports.iter().enumerate() {
        folder.write(&format!("export-{position}"), export);
    }
    folder.write("groups.csv", fault("groups.csv"));
    folder.write("users.csv", fault("subadministrator.csv"));
    run(&format!("{command} -v '{}'", folder.path("")))
}

fn explain(question: &str, exports: &[&str]) -> Run {
    ask(&format!("explain --user clerk {question}"), exports).exits(0)
}

fn converted(exports: &[&str]) -> serde_json::Value {
    ask("convert", exports).exits(0).json()
}

fn block(kind: &str, name: &str, body: &str) -> String {
    format!("begin {kind}\n name : {name}\n{body}end\n")
}

/// A form with one view, and a Summary that everybody can change.
fn form(name: &str, own_lines: &str, field_lines: &str) -> String {
    let body = format!(
        "{own_lines} permission : 0\\1\nvui {{\n id : 1\n name : Desk\n}}\n\
         field {{\n id : 1\n name : Request ID\n datatype : 4\n permission : 0\\1\n}}\n\
         field {{\n{field_lines} id : 8\n name : Summary\n datatype : 4\n permission : 0\\2\n\
         display-instance : 1\\0\\\n}}\n"
    );
    block("schema", name, &body)
}

/// Two forms and a filter, in which nothing is lacking.
fn complete() -> String {
    form("Order", "", "") + &form("Refund", "", "") + &block("filter", "Log", "")
}

fn def_overlay(inherits: u32, extends: u32) -> String {
    format!(" object-prop : 3\\90015\\2\\2\\60070\\2\\{inherits}\\60069\\2\\{extends}\\\n")
}

fn xml_properties(properties: &[(u32, u32)]) -> String {
    let mut list = String::new();
    for (tag, value) in properties {
        list += &format!(
            "<property><value><integerValue>{value}</integerValue></value><tag>{tag}</tag></property>"
        );
    }
    format!("<objectProperties>{list}</objectProperties>")
}

fn xml_link(name: &str, body: &str) -> String {
    format!(
        "<activeLink><activeLinkName>{name}</activeLinkName>{body}\
         <accessList><groupID>0</groupID></accessList>\
         <workflowConnect><formNameList><formName>Order</formName></formNameList></workflowConnect>\
         </activeLink>"
    )
}

/// Asserts that the load has `words`, and so has an explanation on Order but none on Refund.
#[track_caller]
fn assert_said_on_order_alone(exports: &[&str], words: &str) {
    let on_order = explain("--form Order --field 8", exports);
    assert_has(&on_order.err, words);
    assert_has(&on_order.out, words);
    assert_lacks(&explain("--form Refund --field 8", exports).out, words);

    let model = converted(exports).to_string();
    assert_has(&explain("--form Order --field 8", &[&model]).out, words);
}

#[test]
fn a_complete_export_gives_no_line() {
    let harmless = block("escalation", "Nightly", " schema-name : Order\n")
        + &block("image", "Logo", "")
        + &block("container", "Empty List", " type : 3\n");
    let load = ask("grid --submitter-mode locked", &[&complete(), &harmless]).exits(0);

    assert_lacks(&load.err, "missing:");
    assert_lacks(&load.err, "warning:");
}

#[test]
fn an_overlay_adds_a_subadministrator() {
    let export = fault("overlay-adds-a-subadministrator.def");
    explain("--field Summary --need change", &[&export]);

    let without_masks = replaced(
        &export,
        r"3\90015\2\2\60069\2\1\60070\2\0\",
        r"1\90015\2\2\",
    );
    let with_another = replaced(&without_masks, "Order\n", "Order\n schema-admin : 2003\n");
    let list = &converted(&[&with_another])["forms"][0]["subadministrators"];
    assert_eq!(list.as_array().unwrap().len(), 2);
}

#[test]
fn an_overlay_in_xml_adds_a_subadministrator() {
    let origin = form("Order", ORIGIN, "").replace(" permission : 0\\2\n", "");
    for list in ["subAdminAccessList", "addedSubAdminAccessList"] {
        let overlay = format!(
            "<form><formName>Order__o</formName>{}<{list}><groupID>2002</groupID></{list}></form>",
            xml_properties(&[(90015, 2), (60069, 1)])
        );
        explain("--field Summary --need change", &[&origin, &overlay]);
    }
}

#[test]
fn an_overlay_adds_a_form_to_a_link_or_a_filter() {
    let export = fault("overlay-adds-a-form-to-a-link.def");
    for form in ["Order", "Refund"] {
        let answer = explain(&format!("--form {form} --link Approve"), &[&export]);
        assert!(answer.out.starts_with("clerk can run Approve"));
    }

    let error = "Order\n action {\n message-type : 2\n }\n   permission";
    let filters = replaced(&export, "Order\n   permission", error).replace("active link", "filter");
    let forms = &converted(&[&filters])["filters"][0]["forms"];
    assert_eq!(*forms, serde_json::json!(["Order", "Refund"]));
}

#[test]
fn an_overlay_in_xml_adds_a_form_to_a_link() {
    let origin = xml_link("Approve", &xml_properties(&[(90015, 1)]));
    let added = "<addedFormNameList><formName>Refund</formName></addedFormNameList>";
    for body in [
        added,
        &format!("<workflowConnect>{added}</workflowConnect>"),
    ] {
        let overlay = format!(
            "<activeLink><activeLinkName>Approve__o</activeLinkName>{}{body}</activeLink>",
            xml_properties(&[(90015, 2), (60069, 2), (60070, 1)])
        );
        let forms = &converted(&[&origin, &overlay])["active_links"][0]["forms"];
        assert_eq!(*forms, serde_json::json!(["Order", "Refund"]));
    }
}

#[test]
fn only_the_bit_for_everything_else_passes_on_inheritance_links_and_modes() {
    let inheriting = " object-prop : 2\\90015\\2\\1\\60039\\2\\1\\\n";
    let guide = |name, properties: &str, link| {
        let body =
            format!(" type : 1\n{properties}reference {{\n type : 5\n object : {link}\n}}\n");
        block("container", name, &body)
    };
    let origins = form("Order", inheriting, &format!("{ORIGIN} create-mode : 1\n"))
        + &block(
            "active link",
            "Fill",
            &format!("{inheriting} schema-name : Order\n"),
        )
        + &guide("Steps", inheriting, "Old");

    for (mask, is_passed_on, link) in [(8, true, "Old"), (1, false, "New")] {
        let overlay = def_overlay(mask, 0);
        let overlays = form("Order__o", &overlay, &overlay)
            + &block("active link", "Fill__o", &overlay)
            + &guide("Steps__o", &overlay, "New");
        let model = converted(&[&origins, &overlays]);

        for list in ["forms", "active_links", "guides"] {
            assert_eq!(model[list][0]["inherit"] == true, is_passed_on, "{list}");
        }
        let summary = &model["forms"][0]["fields"][1];
        assert_eq!(summary["any_user_submit"] == true, is_passed_on);
        assert_eq!(model["guides"][0]["links"][0], link);
    }
}

#[test]
fn half_of_an_overlay_of_workflow_is_said_on_its_forms() {
    let on_order = " schema-name : Order\n";
    let caller = block(
        "active link",
        "Call",
        &format!("{on_order}action {{\n call-guide : W\n}}\n"),
    );
    let inheriting = def_overlay(8, 0);

    for (kind, noun, lines) in [
        ("active link", "active link", on_order),
        ("filter", "filter", on_order),
        ("container", "guide", " type : 1\n"),
        (
            "container",
            "application",
            " type : 2\nreference {\n type : 32771\n}\nreference {\n type : 2\n object : Order\n}\n",
        ),
    ] {
        let origin = block(kind, "W", &format!("{ORIGIN}{lines}"));
        let words = format!("the {noun} W has an overlay that is not loaded");
        assert_said_on_order_alone(&[&complete(), &caller, &origin], &words);

        let overlay = block(kind, "W__o", &format!("{inheriting}{lines}"));
        let words = format!("the overlay of the {noun} W builds on an origin that is not loaded");
        assert_said_on_order_alone(&[&complete(), &caller, &overlay], &words);

        let both = ask("grid", &[&complete(), &origin, &origin, &overlay]).exits(0);
        assert_lacks(&both.err, "that is not loaded");
    }
}

#[test]
fn a_link_that_nobody_can_run_may_be_opened_by_its_overlay() {
    let origin = block(
        "active link",
        "W",
        &format!("{ORIGIN} schema-name : Order\n"),
    );
    let answer = explain("--form Order --link W", &[&complete(), &origin]);

    assert!(answer.out.starts_with("As far as is known"));
    assert_has(&answer.out, "W has an overlay that is not loaded");
}

#[test]
fn what_is_not_known_of_a_form_is_said_on_it() {
    let overlaid_view = format!("vui {{\n id : 2\n name : Web\n{ORIGIN}}}\n");
    let cut_overlay = def_overlay(0, 0) + " num-fields : 3\n";
    for (order, words) in [
        (
            form("Order", &overlaid_view, ""),
            "the view Web has an overlay that is not loaded",
        ),
        (
            form("Order", " default-vui : Web\n", ""),
            "the default view Web is not loaded",
        ),
        (
            form("Order", "", ORIGIN),
            "the field Summary has an overlay that is not loaded",
        ),
        (
            form("Order", "", &def_overlay(8, 0)),
            "field Summary builds on an origin",
        ),
        (
            form("Order__o", &def_overlay(8, 0), ""),
            "form Order builds on an origin",
        ),
        (
            form("Order__o", &cut_overlay, ""),
            "form Order builds on an origin",
        ),
        (
            form("Order", " schema-type : 9\n", ""),
            "the type 9 of Order is not known",
        ),
        (
            form("Order", "", " datatype : 50\n"),
            "the datatype 50 of Summary on Order",
        ),
        (
            form("Order", "", " option : 9\n"),
            "the option 9 of Summary on Order",
        ),
        (
            form("Order", "", " create-mode : 3\n"),
            "the create-mode 3 of Summary on Order",
        ),
        (
            form("Order", "", "") + &block("vui", "Web", " schema-name : Order\n"),
            "blocks of the kind \"vui\" are not read",
        ),
    ] {
        assert_said_on_order_alone(&[&order, &form("Refund", "", "")], words);
    }
}

#[test]
fn locked_workflow_is_said_on_its_link_and_on_its_form() {
    let export = fault("locked-workflow.def");
    for question in ["--link Fill", "--field Summary"] {
        let answer = explain(question, &[&export]);
        assert_has(&answer.out, LOCKED);
        assert_has(&answer.err, LOCKED);
        assert_has(&answer.err, "a lock block cannot be read");
    }

    let other = block(
        "active link",
        "Other",
        " schema-name : Order\n permission : 0\n",
    );
    assert_lacks(&explain("--link Other", &[&export, &other]).out, LOCKED);
}

#[test]
fn locked_workflow_in_xml_is_said_too() {
    let action =
        "<ifActions><action><encryptedSetFields>8F3A</encryptedSetFields></action></ifActions>";
    let export = format!("<root>{}<lockBlock/></root>", xml_link("Fill", action));

    assert_said_on_order_alone(&[&complete(), &export], LOCKED);
    assert_has(
        &ask("grid", &[&complete(), &export]).err,
        "a lock block cannot be read",
    );
}

#[test]
fn a_locked_action_that_an_overlay_replaces_is_no_gap() {
    let lines = format!("{ORIGIN} schema-name : Order\naction {{\n encrypt-set-field : 8F\n}}\n");
    let origin = block("active link", "Fill", &lines);
    for (inherits, is_locked) in [(8, true), (1, false)] {
        let lines = def_overlay(inherits, 0) + " actlink-mask : 4\n";
        let overlay = block("active link", "Fill__o", &lines);
        let load = ask("grid", &[&complete(), &origin, &overlay]).exits(0);
        assert_eq!(load.err.contains(LOCKED), is_locked);
    }
}

#[test]
fn an_action_that_cannot_be_read_is_said_on_its_forms() {
    let in_def = " schema-name : Order\naction {\n set-field : 0\\8\\199\\\n}\n";
    let message = "<message><messageType>fatal</messageType></message>";
    for export in [
        block("active link", "Fill", in_def),
        xml_link(
            "Fill",
            &format!("<ifActions><action>{message}</action></ifActions>"),
        ),
    ] {
        let words = "part of the active link Fill cannot be read";
        assert_said_on_order_alone(&[&complete(), &export], words);
    }
}

#[test]
fn a_part_of_a_currency_value_or_of_the_status_history_is_a_source() {
    let currency = fault("currency-in-set-fields.def");
    let history = replaced(&currency, r"6\900\1\0", r"4\1\0").replace(": 900", ": 15");
    let in_xml = |part: &str| {
        let action = format!(
            "<ifActions><action><setFields><setFieldList><setField><fieldID>8</fieldID>\
             <fieldValue><field><formName>*</formName>{part}</field></fieldValue>\
             </setField></setFieldList></setFields></action></ifActions>"
        );
        xml_link("Copy Price", &action)
    };
    let currency_in_xml = in_xml("<currencyField><fieldID>900</fieldID></currencyField>");
    let history_in_xml = in_xml("<statusHistory><statusState>1</statusState></statusHistory>");

    for exports in [
        &[&*currency][..],
        &[&history],
        &[&currency, &currency_in_xml],
        &[&history, &history_in_xml],
    ] {
        let answer = explain("--link 'Copy Price'", exports);
        assert_has(&answer.out, "stopped at reading the source Price");
    }
}

#[test]
fn a_view_field_in_xml_holds_no_data() {
    for kind in ["viewField", "displayField"] {
        let export = fault("view-field.xml").replace("viewField", kind);
        explain("--field Map --need view", &[&export]);
        let answer = explain("--field Map --at-most view", &[&export]);
        assert_lacks(&answer.err, "is not known");
    }
}

#[test]
fn an_unknown_type_or_list_in_xml_is_said_and_an_unknown_level_is_refused() {
    let export = fault("view-field.xml");
    let list = "<denyList><groupID>0</groupID></denyList><fields>";
    for (known, unknown, words) in [
        (
            "viewField",
            "hologram",
            "the type \"hologram\" of Map on Order",
        ),
        ("regularForm", "otherForm", "the type <otherForm> of Order"),
        ("<fields>", list, "the groups in <denyList> of Order"),
    ] {
        let answer = explain("--field Map", &[&replaced(&export, known, unknown)]);
        assert_has(&answer.err, words);
        assert_has(&answer.out, words);
    }

    for known in ["readWrite", "visible", "displayOnly", "protected"] {
        ask("grid", &[&replaced(&export, known, "odd")]).refuses("\"odd\"");
    }
    ask("grid", &[&form("Order", " permission : 0\\3\n", "")]).refuses("and 1 or 2");
}

#[test]
fn each_kind_of_unread_object_with_permissions_gets_one_line() {
    let mut export = complete();
    for name in ["A", "B"] {
        export += &block("container", name, " type : 3\n permission : 0\\1\n");
        export += &block("container", name, " type : 4\n permission : 0\\1\n");
        export += &block("flashboard", name, " permission : 0\\1\n");
    }
    let list = "<viewPermissionList><viewPermission><groupID>0</groupID></viewPermission></viewPermissionList>";
    let xml = format!(
        "<root><menu/><flashboard>{list}</flashboard><flashboard/><container>\
         <containerName>C</containerName><containerType>packingList</containerType>{list}\
         </container></root>"
    );

    let load = ask("grid", &[&export, &xml]).exits(0).err;
    for words in [
        "packing lists have permissions that are not read (A and B)",
        "filter guides have permissions that are not read (A and B)",
        "\"flashboard\" have permissions that are not read (A and B)",
        "packing lists have permissions that are not read (C)",
        "<flashboard> elements have permissions",
    ] {
        assert_eq!(load.matches(words).count(), 1, "{words}\n{load}");
    }
    assert_lacks(&load, "<menu>");
}

#[test]
fn the_links_of_a_guide_in_xml_are_said_to_be_unknown() {
    let guide = "<container><containerName>Steps</containerName>\
                 <containerType>activeLinkGuide</containerType></container>";
    let words = "the links of guides are unknown in XML";
    assert_has(&ask("grid", &[&complete(), guide]).err, words);

    let call = " schema-name : Order\naction {\n call-guide : Steps\n}\n";
    let caller = block("active link", "Call", call);
    assert_said_on_order_alone(&[&complete(), guide, &caller], words);
}

#[test]
fn the_load_says_when_there_are_no_filters_or_no_display_properties() {
    let load = ask("grid", &[&fault("currency-in-set-fields.def")])
        .exits(0)
        .err;

    assert_has(&load, "no filters, so what would refuse a save is unknown");
    assert_has(&load, "no views or display properties for Order");
}

#[test]
fn a_placeholder_is_left_out_with_a_warning() {
    let in_xml =
        "<form><formName>Gone</formName><compoundForm><placeholderForm/></compoundForm></form>";
    for export in [&block("schema", "Gone", " schema-type : 6\n"), in_xml] {
        let load = ask("grid", &[&complete(), export]).exits(0);
        assert_has(&load.err, "Gone is left out: it is a placeholder");
        assert_lacks(&load.out, "Gone");
    }
}

#[test]
fn mended_lengths_share_one_line() {
    let run_if = " actlink-query : 4\\1\\1\\8\\2\\4\\9\\abc\\\n";
    let links = ["A", "B", "C"].map(|name| block("active link", name, run_if));
    let load = ask("grid", &[&complete(), &links.concat()]).exits(0).err;

    assert_eq!(load.matches("wrong length").count(), 1);
    assert_has(&load, "the same goes for lines 7 and 11");
}

/// `exports` as a model file.
fn model_file(exports: &[&str]) -> String {
    ask("convert", exports).exits(0).out
}

/// Compares two exports, with no groups or users.
fn diff(old: &str, new: &str, flags: &str) -> Run {
    let folder = Folder::new();
    let old = folder.write("old.def", old);
    let new = folder.write("new.def", new);
    run(&format!("diff '{old}' '{new}' {flags}"))
}

fn web_service(name: &str, lines: &str) -> String {
    block("container", name, &format!(" type : 5\n{lines}"))
}

#[test]
fn an_overlay_gives_the_same_on_a_converted_origin_as_on_its_export() {
    let extends = def_overlay(0, 1);
    let on_order = " schema-name : Order\n permission : 2001\n";
    let origins = [
        form("Order", ORIGIN, ORIGIN),
        web_service("Orders", &format!("{ORIGIN} permission : 2001\\2\n")),
        block("active link", "Fill", &format!("{ORIGIN}{on_order}")),
    ]
    .concat();
    // Each overlay repeats a group that its origin lists.
    let overlays = [
        form(
            "Order__o",
            &format!("{extends} add-schema-admn: 2002\n"),
            &extends,
        ),
        web_service(
            "Orders__o",
            &format!("{extends} add-permission : 2001\\1\n"),
        ),
        block("active link", "Fill__o", &format!("{extends}{on_order}")),
    ]
    .concat();
    let origin_file = model_file(&[&origins]);
    assert_eq!(origin_file.matches("overlay that is not loaded").count(), 4);

    let expected = converted(&[&origins, &overlays]);
    assert_eq!(expected["forms"][0]["subadministrators"][0], "Desk");
    for exports in [[&origin_file, &overlays], [&overlays, &origin_file]] {
        let load = ask("convert", &exports.map(String::as_str)).exits(0);
        assert_lacks(&load.err, "overlay that is not loaded");
        for key in ["forms", "web_services", "active_links", "gaps"] {
            assert_eq!(load.json()[key], expected[key], "{key}");
        }
    }
}

#[test]
fn reports_list_the_doubts_of_the_forms_that_they_are_about() {
    let doubt = "the form Order has an overlay that is not loaded";
    let file = model_file(&[&form("Order", ORIGIN, ""), &form("Refund", "", "")]);

    for command in ["grid", "who --form Order --field Summary", "audit", "users"] {
        for format in ["text", "json"] {
            let report = ask(&format!("{command} --format {format}"), &[&file]).exits(0);
            assert_has(&report.out, doubt);
            assert_has(&report.err, doubt);
        }
    }
    for command in ["grid --form Refund", "audit --form Refund"] {
        assert_lacks(&ask(command, &[&file]).exits(0).out, doubt);
    }
}

#[test]
fn many_doubts_are_counted() {
    let forms = ["A", "B", "C", "D", "E", "F", "G"].map(|name| form(name, ORIGIN, ""));
    let report = ask("grid", &[&forms.concat()]).exits(0).out;

    assert_eq!(report.matches("has an overlay").count(), 5);
    assert_has(&report, "answers on F and G, for 2 more reasons");
}

#[test]
fn a_doubt_or_a_locked_object_makes_a_comparison_uncertain() {
    let plain = form("Order", "", "");
    assert_lacks(&diff(&plain, &plain, "").exits(0).out, "uncertain");

    let doubted = diff(&plain, &form("Order", ORIGIN, ""), "").exits(0).out;
    assert_has(&doubted, "uncertain because answers on Order may be wrong");
    assert_has(&doubted, "New sources: May be wrong: the form Order has");

    let locked = plain.clone() + &block("lock block", "Vendor", "");
    let report = diff(&locked, &plain, "").exits(0).out;
    assert_has(&report, "uncertain without the objects that are locked");
    assert_has(&report, "Old sources: Missing: locked objects");
}

#[test]
fn static_inheritance_to_unknown_parents_is_a_possible_gain() {
    let inherits = " object-prop : 1\\60039\\2\\1\\\n";
    let objects = |switch: &str| {
        let listed = format!("{switch} permission : 2002\\1\n");
        let link = format!("{switch} schema-name : Order\n enable : 1\n permission : 2002\n");
        [
            form("Refund", &listed, ""),
            web_service("Orders", &listed),
            block("active link", "Fill", &link),
        ]
        .map(|object| form("Order", "", "") + &object)
    };

    for (off, on) in objects("").iter().zip(&objects(inherits)) {
        let gain = diff(off, on, "--fail-on-any-gain").exits(1).out;
        assert_has(&gain, "may gain what static inheritance gives");
        let loss = diff(on, off, "--fail-on-any-gain").exits(0).out;
        assert_has(&loss, "may lose what static inheritance gives");
    }
}

#[test]
fn a_csv_says_when_it_leaves_out_gains() {
    let unlisted = "there are gains that the CSV does not list";
    let old = fault("web-service.old.def");
    let new = fault("web-service.new.def");
    let flags = "--format csv --fail-on-any-gain";

    assert_has(&diff(&old, &new, flags).exits(1).err, unlisted);
    assert_lacks(&diff(&old, &old, flags).exits(0).err, unlisted);
    assert_lacks(&diff(&old, &new, "").exits(0).err, unlisted);
}
