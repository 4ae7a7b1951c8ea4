//! Writing a file's text back in the encoding and with the line ends that the file had.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A file whose lines end in a lone carriage return is read with line feeds. CR LF is read as it is.
const LINE_ENDS: [&str; 2] = ["\n", "\r"];

/// One way to turn text into bytes.
#[derive(Clone, Copy)]
struct TextFormat {
    encoding: &'static Encoding,
    line_end: &'static str,
}

impl TextFormat {
    /// `json` with an escape for each character that the encoding lacks. Outside its strings JSON
    /// is ASCII, so an escape is valid wherever one is needed.
    fn escape_missing(self, json: &str) -> String {
        let mut escaped = String::with_capacity(json.len());
        for character in json.chars() {
            if character.is_ascii() || self.encode(&character.to_string()).is_some() {
                escaped.push(character);
                continue;
            }
            for unit in character.encode_utf16(&mut [0; 2]) {
                escaped.push_str(&format!("\\u{unit:04x}"));
            }
        }
        escaped
    }

    /// Returns `None` if the encoding lacks one of the characters.
    fn encode(self, text: &str) -> Option<Vec<u8>> {
        let text = text.replace('\n', self.line_end);

        // encoding_rs reads UTF-16, but does not write it.
        if self.encoding == UTF_16LE {
            return Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        }
        if self.encoding == UTF_16BE {
            return Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }

        let (bytes, _, is_lossy) = self.encoding.encode(&text);
        if is_lossy {
            return None;
        }
        Some(bytes.into_owned())
    }
}

/// `patched` with the encoding, the byte-order mark and the line ends of `bytes`, which were read
/// as `original`. Returns `None` if no known format gives exactly those bytes.
///
/// `forced` is the encoding that the command line asked for.
pub(super) fn encode_like(
    bytes: &[u8],
    original: &str,
    patched: &str,
    forced: Option<&'static Encoding>,
) -> Option<Vec<u8>> {
    let mut candidates = Vec::new();
    let mut mark_length = 0;
    if let Some((marked, length)) = Encoding::for_bom(bytes) {
        candidates.push(marked);
        mark_length = length;
    }
    candidates.extend(forced);
    candidates.extend([UTF_8, WINDOWS_1252, UTF_16LE, UTF_16BE]);

    let (mark, body) = bytes.split_at(mark_length);
    let format = find_format(&candidates, original, body)?;
    let encoded = format.encode(&format.escape_missing(patched))?;
    Some([mark, &encoded].concat())
}

/// The first format in which `text` comes out as exactly `bytes`.
fn find_format(candidates: &[&'static Encoding], text: &str, bytes: &[u8]) -> Option<TextFormat> {
    for &encoding in candidates {
        for line_end in LINE_ENDS {
            let format = TextFormat { encoding, line_end };
            if format.encode(text).as_deref() == Some(bytes) {
                return Some(format);
            }
        }
    }
    None
}
