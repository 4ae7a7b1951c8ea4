//! Field 122 of the User form, as in `;Acme:Shop User Fixed;;Acme:Stock User Floating;`.

use crate::model::{ApplicationLicenseKind, Name};
use crate::source::document::Pairs;

/// How an entry ends, in lower case. A Read licence is the same as none.
const ENDINGS: [(&str, Option<ApplicationLicenseKind>); 3] = [
    (" user fixed", Some(ApplicationLicenseKind::Fixed)),
    (" user floating", Some(ApplicationLicenseKind::Floating)),
    (" user read", None),
];

/// The licences that `text` lists, each product once. The error is an entry of an unknown shape.
pub(super) fn parse(text: &str) -> Result<Pairs<Name, ApplicationLicenseKind>, &str> {
    let mut held: Vec<(Name, ApplicationLicenseKind)> = Vec::new();
    for item in text.split(';') {
        // A browser shows the entries with only spaces between them.
        let mut rest = item.trim();
        while !rest.is_empty() {
            let entry = first_entry(rest).ok_or(rest)?;
            if let Some(kind) = entry.kind
                && !held.iter().any(|(product, _)| product == entry.product)
            {
                held.push((entry.product.into(), kind));
            }
            rest = entry.rest.trim_start();
        }
    }
    Ok(Pairs(held))
}

/// The entry that some text starts with.
struct LicenseEntry<'t> {
    product: &'t str,
    kind: Option<ApplicationLicenseKind>,
    rest: &'t str,
}

fn first_entry(text: &str) -> Option<LicenseEntry<'_>> {
    for (position, _) in text.match_indices(' ') {
        let (product, tail) = text.split_at(position);
        for (ending, kind) in ENDINGS {
            if let Some((found, rest)) = tail.split_at_checked(ending.len())
                && found.eq_ignore_ascii_case(ending)
                && !rest.starts_with(char::is_alphanumeric)
            {
                let product = product.trim_end();
                return Some(LicenseEntry {
                    product,
                    kind,
                    rest,
                });
            }
        }
    }
    None
}
