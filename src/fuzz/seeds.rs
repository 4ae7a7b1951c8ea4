//! The valid inputs that each target starts from: the project's samples, or a few values.

use zip::CompressionMethod;

use super::files::zipped;

/// The contents of files, by their paths in the project.
macro_rules! files {
    ($($path:literal),+ $(,)?) => {
        vec![$(include_bytes!(concat!("../../", $path)).to_vec()),+]
    };
}

fn texts(texts: &[&str]) -> Vec<Vec<u8>> {
    texts.iter().map(|text| text.as_bytes().to_vec()).collect()
}

pub(super) fn def() -> Vec<Vec<u8>> {
    files![
        "samples/facilities-def/facilities.def",
        "tests/exports/shop.def",
        "tests/exports/overlay-and-rows.def",
    ]
}

/// Record definitions, each alone and then all in one file with their rows.
pub(super) fn studio() -> Vec<Vec<u8>> {
    let mut seeds = files![
        "tests/exports/fleet/db/record/FuelPrice.def",
        "tests/exports/fleet/db/record/RunningCost.def",
        "tests/exports/fleet/db/record/Vehicle.def",
    ];
    let rows = files![
        "tests/exports/fleet/db/record/Roles.data",
        "tests/exports/fleet/db/record/Vehicle.data",
    ];
    seeds.push([seeds.concat(), rows.concat()].concat());
    seeds
}

pub(super) fn xml() -> Vec<Vec<u8>> {
    files![
        "samples/facilities-xml/facilities.xml",
        "tests/exports/shop.xml",
    ]
}

pub(super) fn arx() -> Vec<Vec<u8>> {
    files![
        "samples/facilities-def/groups.arx",
        "samples/facilities-def/requests.arx",
        "samples/facilities-def/roles.arx",
        "samples/facilities-def/state.arx",
        "samples/facilities-def/users.arx",
    ]
}

pub(super) fn csv() -> Vec<Vec<u8>> {
    files![
        "samples/facilities-xml/groups.csv",
        "samples/facilities-xml/requests.csv",
        "samples/facilities-xml/roles.csv",
        "samples/facilities-xml/state.csv",
        "samples/facilities-xml/users.csv",
    ]
}

pub(super) fn model() -> Vec<Vec<u8>> {
    files![
        "samples/facilities.json",
        "samples/short-description.json",
        "tests/cases/inheritance.json",
        "tests/cases/screen.json",
        "tests/cases/tables-panels-pools.json",
    ]
}

pub(super) fn archive() -> Vec<Vec<u8>> {
    let users = include_bytes!("../../samples/facilities-def/users.arx");
    let forms = include_bytes!("../../tests/exports/shop.def");
    let inner = zipped(&[("users.arx", users)], CompressionMethod::Stored);
    let members: [(&str, &[u8]); 2] = [("db/shop.def", forms), ("data.zip", &inner)];
    let outer = zipped(&members, CompressionMethod::Deflated);
    vec![inner, outer]
}

pub(super) fn workbook() -> Vec<Vec<u8>> {
    let parts = [
        r#"<worksheet><dimension ref="A1:C3"/><sheetData>
        <row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c>
        <c r="C1" t="inlineStr"><is><t>Full Name</t></is></c></row>
        <row r="2"><c r="A2" s="1"><v>7</v></c><c r="B2" t="str"><f>"1;"</f><v>1;</v></c>
        <c r="C2" s="2"><v>45000.5</v></c></row>
        <row><c t="b"><v>1</v></c><c/><c t="e"><v>#N/A</v></c></row></sheetData></worksheet>"#,
        r#"<sst uniqueCount="2"><si><t>Login Name</t></si>
        <si><r><t>Group</t></r><r><t xml:space="preserve"> List</t></r></si></sst>"#,
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
        <fonts><font><sz val="11"/><color rgb="FF000000"/></font></fonts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="22"/></cellXfs></styleSheet>"#,
        r#"<workbook><workbookPr date1904="0"/>
        <sheets><sheet name="People" sheetId="1" r:id="a"/></sheets></workbook>"#,
        r#"<Relationships><Relationship Id="a" Target="worksheets/sheet1.xml"
        Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet"/>
        </Relationships>"#,
    ];
    texts(&[&parts.join("\0")])
}

pub(super) fn policy() -> Vec<Vec<u8>> {
    files![
        "samples/service-desk.expect.json",
        "samples/service-desk.policy.json",
    ]
}

pub(super) fn leavers() -> Vec<Vec<u8>> {
    files![
        "samples/service-desk.leavers.csv",
        "samples/facilities-xml/users.csv",
    ]
}

pub(super) fn properties() -> Vec<Vec<u8>> {
    texts(&[
        r"2\90010\2\1\90009\4\9\Acme:Shop\",
        r"2\20\4\4\Desk\213\4\7\1\406\2\",
    ])
}

pub(super) fn display() -> Vec<Vec<u8>> {
    texts(&[
        r"5\4\3\41\2\1000\4000\31000\6100\5\6\1\20\4\4\Size\64\6\1\",
        r"6\3\4\6\0\170\40\0\230\4\8\1\0\Neu!\",
    ])
}

pub(super) fn change_field() -> Vec<Vec<u8>> {
    texts(&[r"1\4\6\0\", r"2\4\6\1\20\4\4\Size\"])
}

pub(super) fn set_fields() -> Vec<Vec<u8>> {
    texts(&[
        r"0\7\101\6\0\",
        r"0\7\103\31\@@:Application-Confirm-Group 40\",
        r"0\7\102\1\@\5\Order\1\7\4\1\1\1\99\8\2\3\",
    ])
}

pub(super) fn packed_run_if() -> Vec<Vec<u8>> {
    texts(&[
        r"2\4\1\51\7\2\6\1\4\1\50\7\2\0\",
        r"1\1\4\6\1\7\2\2\1\3\4\7\2\1\1\2\4\3\an%\4\4\1\3\3\2\2\1\2\2\2\60\",
    ])
}

pub(super) fn xml_run_if() -> Vec<Vec<u8>> {
    let shop = include_str!("../../tests/exports/shop.xml");
    let mut conditions = Vec::new();
    for rest in shop.split("<runIfQualification>").skip(1) {
        let (condition, _) = rest.split_once("</runIfQualification>").unwrap();
        let lines: String = condition.lines().map(str::trim).collect();
        conditions.push(lines.into_bytes());
    }
    conditions
}

pub(super) fn typed_run_if() -> Vec<Vec<u8>> {
    texts(&[
        r#"'DB.7' = 0 AND NOT ($GROUPIDS$ LIKE "%;4[0-9];%")"#,
        r#"'Status' != "Open" OR ('TR.7' + 1) * 2 >= -3.5 OR $USER$ = $NULL$"#,
    ])
}

pub(super) fn computed_group() -> Vec<Vec<u8>> {
    texts(&[r#"("Night Shift" OR 41) AND NOT 'ann'"#, "!Clerks || 40"])
}

pub(super) fn group_list() -> Vec<Vec<u8>> {
    texts(&["40;41;", "Night Shift Clerks", "Clerks; Administrator"])
}

pub(super) fn row_level_list() -> Vec<Vec<u8>> {
    texts(&["'ann';40;Clerks;", "'Dan O''Connor';-9000"])
}

pub(super) fn error_text() -> Vec<Vec<u8>> {
    texts(&[
        "ARERR [330] You do not have write access to field : 536870913",
        "ERROR (353): You have no access to form; Ticket",
        r#"[{"messageNumber": 333, "messageAppendedText": "Internal Cost"}]"#,
    ])
}
