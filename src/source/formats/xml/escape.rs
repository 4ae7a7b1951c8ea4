//! Replacing entities and character references. Nothing else is ever expanded.

/// Replaces the five predefined entities and all character references. Any other `&` is kept.
pub(crate) fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        if let Some((name, rest)) = piece.split_once(';')
            && let Some(character) = character_named(name)
        {
            plain.push(character);
            plain.push_str(rest);
        } else {
            plain.push('&');
            plain.push_str(piece);
        }
    }
    plain
}

/// `name` is what stands between `&` and `;`.
fn character_named(name: &str) -> Option<char> {
    let code = if let Some(hex) = name.strip_prefix("#x") {
        u32::from_str_radix(hex, 16).ok()?
    } else if let Some(decimal) = name.strip_prefix('#') {
        decimal.parse().ok()?
    } else {
        return quick_xml::escape::resolve_xml_entity(name)?.chars().next();
    };

    // Exports write the two halves of a surrogate pair as references of their own.
    Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
}
