//! `begin char menu`: a menu, of which only the form that it searches is needed.

use super::key::DefKey;
use super::section::DefSection;
use crate::model::Name;
use crate::source::document::{ParsedSource, is_chosen_at_run_time};
use crate::source::formats::export::references::CrossReferences;
use crate::source::formats::export::{fields, packed};

/// How the first line of a search menu starts. The names of a form and a server follow.
const SEARCH: &[u8] = br"0\2\";

pub(super) fn read(block: DefSection, references: &mut CrossReferences, parsed: &mut ParsedSource) {
    if let Some(name) = block.name() {
        references.add_menu(&name, searched_form(block, &name, parsed));
    }
}

/// `None` unless the menu searches a form that it names and that is on this server.
fn searched_form(block: DefSection, menu: &str, parsed: &mut ParsedSource) -> Option<Name> {
    let first_line = block.all(DefKey::Menu).next()?;
    let search = first_line.bytes.strip_prefix(SEARCH)?;

    let decoded = packed::unpack_mending(search, block.charset, |reader, charset, found| {
        let form = charset.name(reader.string()?);
        let server = charset.name(reader.string()?);
        let is_named = !fields::means_this_one(&form) && !is_chosen_at_run_time(&form);
        *found = (is_named && fields::means_this_one(&server)).then_some(form);
        reader.skip_rest();
        Ok(())
    });
    match decoded {
        Ok(form) => form.value,
        Err(error) => {
            let warning = format!("the form that the menu {menu} searches is not known: {error}");
            parsed.warn(Some(first_line.number), warning);
            None
        }
    }
}
