//! What the names in a typed qualification stand for.

use crate::model::{Display, Field, FieldId, Form, Keyword, Name, Operand};
use crate::support::{suggest, text};

/// Looks names up on the loaded forms of one link or filter.
pub(super) struct OperandNames<'a> {
    pub(super) forms: &'a [&'a Form],
}

/// A way to tell whether a field is the one that a name means.
type NameTest = fn(&Field, &str) -> bool;

/// The first of these that some field passes decides.
const NAME_TESTS: [NameTest; 4] = [
    |field, name| field.name == name,
    |field, name| labels(field).any(|label| label == name),
    |field, name| field.name.to_lowercase() == name.to_lowercase(),
    |field, name| labels(field).any(|label| label.to_lowercase() == name.to_lowercase()),
];

impl OperandNames<'_> {
    /// What `$name$` stands for. `spelling` is the whole operand as it was typed.
    pub(super) fn in_dollars(&self, name: &str, spelling: &str) -> Result<Operand, String> {
        // A backslash only delays the moment at which a keyword is expanded.
        let keyword_name = name.strip_prefix('\\').unwrap_or(name);
        if let Some(keyword) = keyword(keyword_name) {
            return Ok(keyword);
        }

        self.in_quotes(name, spelling).or_else(|cause| {
            if let Some(keyword) = keyword(&keyword_name.to_uppercase()) {
                return Ok(keyword);
            }
            match suggest::hint(name, Keyword::names()) {
                hint if hint.is_empty() || name != name.to_uppercase() => Err(cause),
                hint => Err(format!("unknown keyword {spelling}{hint}")),
            }
        })
    }

    /// What `'name'` stands for. `spelling` is the whole operand as it was typed.
    pub(super) fn in_quotes(&self, name: &str, spelling: &str) -> Result<Operand, String> {
        let (operand, name): (fn(FieldId) -> Operand, &str) = match name.split_once('.') {
            Some((prefix, rest)) if prefix.eq_ignore_ascii_case("DB") => (Operand::Stored, rest),
            Some((prefix, rest)) if prefix.eq_ignore_ascii_case("TR") => {
                (Operand::Transaction, rest)
            }
            _ => (Operand::Field, name),
        };

        match self.ids_of(name)[..] {
            [id] => Ok(operand(id)),
            [] if is_status_history(name) || self.is_currency_part(name) => {
                Ok(Operand::Other(spelling.into()))
            }
            [] => Err(self.unknown_field(name)),
            ref several => Err(format!(
                "\"{name}\" can be field {}; use the ID",
                text::join(several, "or")
            )),
        }
    }

    /// An ID is taken as it is, since its form need not be loaded.
    fn ids_of(&self, name: &str) -> Vec<FieldId> {
        if let Ok(id) = name.parse() {
            return vec![FieldId(id)];
        }

        let mut ids = Vec::new();
        for is_called in NAME_TESTS {
            let called = self.fields().filter(|field| is_called(field, name));
            ids.extend(called.map(|field| field.id));
            if !ids.is_empty() {
                break;
            }
        }
        ids.sort_unstable();
        ids.dedup();
        ids
    }

    fn fields(&self) -> impl Iterator<Item = &Field> {
        self.forms.iter().flat_map(|form| form.fields())
    }

    /// Whether `name` is like `Cost.VALUE`, or has a currency's code after the dot.
    fn is_currency_part(&self, name: &str) -> bool {
        let Some((field, part)) = name.rsplit_once('.') else {
            return false;
        };
        let is_part = part.len() == 3 || is_one_of(part, &["VALUE", "TYPE", "DATE"]);
        is_part && !self.ids_of(field).is_empty()
    }

    fn unknown_field(&self, name: &str) -> String {
        if self.forms.is_empty() {
            return format!("no form of it is loaded, so the field \"{name}\" is unknown");
        }
        let forms: Vec<&Name> = self.forms.iter().map(|form| &form.name).collect();
        let mut known = Vec::new();
        for field in self.fields() {
            known.push(&field.name);
            known.extend(labels(field));
        }
        let hint = suggest::hint(name, known);
        format!(
            "no field on {} is named \"{name}\"{hint}",
            text::some(&forms, 3)
        )
    }
}

/// Exports write a keyword in text as its number with a minus, as in `$-1$`.
fn keyword(name: &str) -> Option<Operand> {
    if name == "NULL" {
        return Some(Operand::Null);
    }
    let keyword = match name.strip_prefix('-') {
        Some(number) => Keyword(number.parse().ok()?),
        None => Keyword::named(name)?,
    };
    Some(Operand::Keyword(keyword))
}

/// The field's own label, and those that it has on its views.
fn labels(field: &Field) -> impl Iterator<Item = &Name> {
    let instances = match &field.display {
        Display::Given(instances) => &instances[..],
        Display::NotGiven => &[],
    };
    let on_views = instances
        .iter()
        .filter_map(|instance| instance.properties.label.as_ref());
    field.label.iter().chain(on_views)
}

/// Whether `name` is like `Status History.Closed.USER`. Forms rarely list that field.
fn is_status_history(name: &str) -> bool {
    let Some((field_and_status, part)) = name.rsplit_once('.') else {
        return false;
    };
    field_and_status.contains('.') && is_one_of(part, &["USER", "TIME"])
}

fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| known.eq_ignore_ascii_case(word))
}
