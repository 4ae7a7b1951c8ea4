//! The figures for how a load's time grows with each kind of list in its input.

use anyhow::Result;
use fieldlens::bench::LoadedModel;

use crate::measure::{median_time, print_time};

const ITEMS: usize = 5_000;

/// A `.def` in which one list grows. Each of its parts is either written once or, if it has a `#`,
/// once for each item, with that item's number.
struct GrowingExport {
    what: &'static str,
    parts: &'static [&'static str],
}

const FORM: &str = "begin schema\n name : Order\n";
const FIELD: &str = "field {\n id : 7\n datatype : 6\n";
const VIEWS: &str = "vui {\n id : #\n name : View #\n}\n";

const EXPORTS: [GrowingExport; 5] = [
    GrowingExport {
        what: "views of a field",
        parts: &[
            FORM,
            VIEWS,
            FIELD,
            " display-instance : #\\0\\\n",
            "}\nend\n",
        ],
    },
    GrowingExport {
        what: "views and fields",
        parts: &[
            FORM,
            VIEWS,
            "field {\n id : #\n datatype : 4\n display-instance : #\\0\\\n}\n",
            "end\n",
        ],
    },
    GrowingExport {
        what: "grants of a field",
        parts: &[FORM, FIELD, " permission : #\\1\n", "}\nend\n"],
    },
    GrowingExport {
        what: "options of a field",
        parts: &[FORM, FIELD, " enum-value : Option #\n", "}\nend\n"],
    },
    GrowingExport {
        what: "forms of a link",
        parts: &[
            "begin active link\n name : Open\n",
            " schema-name : Form #\n",
            "end\n",
        ],
    },
];

impl GrowingExport {
    fn text(&self, items: usize) -> String {
        let mut text = String::new();
        for part in self.parts {
            let times = if part.contains('#') { items } else { 1 };
            for number in 1_000..1_000 + times {
                text += &part.replace('#', &number.to_string());
            }
        }
        text
    }

    fn load_time(&self, items: usize) -> Result<f64> {
        let text = self.text(items);
        LoadedModel::parse(text.as_bytes())?;
        Ok(median_time(|| LoadedModel::parse(text.as_bytes())))
    }
}

/// A ratio near 10 means that cost follows size, and one near 100 that it follows its square.
pub fn measure() -> Result<()> {
    for export in EXPORTS {
        let what = format!("load ten times the {}", export.what);
        print_time(
            &what,
            export.load_time(10 * ITEMS)?,
            export.load_time(ITEMS)?,
        );
    }
    Ok(())
}
