//! A seeded definition export of any size. Everything in it is invented.
//!
//! Figures can be compared only if they come from the same export, so keep the order of the draws.

use std::fmt::Display;
use std::io::{self, Write};

use fastrand::Rng;

const FIELDS_PER_FORM: u8 = 70;
const VIEWS_PER_FORM: u8 = 2;
const LINKS_PER_FORM: usize = 12;

/// Every field has these keys too, which say nothing about permissions.
const OTHER_FIELD_KEYS: [&str; 7] = [
    "fieldtype",
    "create-mode",
    "length-units",
    "maxlength",
    "menu-style",
    "qbe-match-op",
    "fulltext-optns",
];

/// The display properties that hold the corners of a box.
const BOX_PROPERTIES: [u8; 5] = [3, 21, 65, 66, 151];
/// A longer value is continued on the next line.
const VALUE_LINE_LENGTH: usize = 160;

/// Writes an export of at least `bytes`, with `filters_per_form` filters beside each form.
pub fn write_def(out: &mut impl Write, bytes: usize, filters_per_form: usize) -> io::Result<()> {
    let mut generator = DefGenerator {
        rng: Rng::with_seed(1),
        text: String::from("char-set: UTF-8\n"),
    };

    let mut written = 0;
    for form in 0.. {
        generator.form(form);
        for number in 0..LINKS_PER_FORM {
            generator.workflow("active link", form, number);
        }
        for number in LINKS_PER_FORM..LINKS_PER_FORM + filters_per_form {
            generator.workflow("filter", form, number);
        }

        out.write_all(generator.text.as_bytes())?;
        written += generator.text.len();
        generator.text.clear();
        if written >= bytes {
            break;
        }
    }
    Ok(())
}

/// Draws the blocks of one export.
struct DefGenerator {
    rng: Rng,
    /// The blocks that have not been written yet.
    text: String,
}

impl DefGenerator {
    fn form(&mut self, number: usize) {
        self.line("begin schema");
        self.key("name", format!("Form {number}"));
        self.key("num-fields", FIELDS_PER_FORM);
        self.audit_trail();
        self.key("permission", r"0\1");

        for view in 1..=VIEWS_PER_FORM {
            self.line("vui  {");
            self.key("id", view);
            self.key("name", format!("View {view}"));
            self.audit_trail();
            self.line("}");
        }
        for id in 1..=FIELDS_PER_FORM {
            self.field(id);
        }
        self.line("end");
    }

    fn field(&mut self, id: u8) {
        self.line("field {");
        self.key("id", id);
        self.key("name", format!("Field {id}"));
        self.key("datatype", 4);
        self.key("option", 2);
        self.audit_trail();
        for key in OTHER_FIELD_KEYS {
            self.key(key, 2);
        }

        for _ in 0..3 {
            let group = self.rng.u32(100_000..100_060);
            let level = self.rng.u8(1..=2);
            self.key("permission", format!(r"{group}\{level}"));
        }
        for view in 1..=VIEWS_PER_FORM {
            self.display_instance(view);
        }
        self.line("}");
    }

    /// Adds a field's 17 display properties on one view: a label, boxes, numbers and its parent.
    fn display_instance(&mut self, view: u8) {
        let mut list = format!(r"{view}\17\20\4\7\A label\");
        for tag in BOX_PROPERTIES {
            let first = self.rng.u16(..);
            let second = self.rng.u16(..);
            list += &format!(r"{tag}\41\2\{first}\{first}\{second}\{second}\");
        }
        for tag in 4..14 {
            list += &format!(r"{tag}\40\{}\", self.rng.u8(..));
        }
        list += r"170\40\0\";

        let (start, rest) = list.split_at(VALUE_LINE_LENGTH);
        self.line(&format!(" display-instance : {start}&"));
        self.line(&format!(" display-instance : {rest}"));
    }

    /// Adds an active link or a filter that copies three fields.
    fn workflow(&mut self, kind: &str, form: usize, number: usize) {
        self.line(&format!("begin {kind}"));
        self.key("name", format!("{kind} {form}.{number}"));
        self.audit_trail();
        self.key("schema-name", format!("Form {form}"));
        self.key("enable", 1);
        self.key("permission", 0);

        self.line("   action {");
        for position in 0..3 {
            let target = self.rng.u8(1..FIELDS_PER_FORM);
            let source = self.rng.u8(1..FIELDS_PER_FORM);
            let assignment = format!(r"{position}\{target}\102\1\@\1\*\1\{source}\0\1\4\");
            self.key("set-field", assignment);
        }
        self.line("   }");
        self.line("end");
    }

    fn audit_trail(&mut self) {
        self.key("timestamp", 1_700_000_000);
        self.key("owner", "nobody");
        self.key("last-changed", "nobody");
    }

    fn key(&mut self, key: &str, value: impl Display) {
        self.line(&format!("   {key:<15}: {value}"));
    }

    fn line(&mut self, line: &str) {
        self.text.push_str(line);
        self.text.push('\n');
    }
}
