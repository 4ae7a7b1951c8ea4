//! From an XML stream to one small tree for each top-level object.

use std::io::{self, BufRead, Read};

use quick_xml::events::{BytesStart, Event};

use crate::model::Name;
use crate::source::charset::Charset;
use crate::source::io::lines::Splitter;
use crate::source::limits;
use crate::source::notes::ReadError;

#[derive(Debug, Default)]
pub(super) struct Element {
    pub(super) name: Name,
    /// The `xsi:type` attribute.
    pub(super) kind: Name,
    pub(super) text: Name,
    pub(super) children: Vec<Element>,
    pub(super) line: usize,
}

impl Element {
    /// The elements at `path`, such as `fields/field/definition`.
    pub(super) fn all(&self, path: &str) -> Vec<&Self> {
        path.split('/').fold(vec![self], |found, step| {
            found
                .into_iter()
                .flat_map(|outer| &outer.children)
                .filter(|child| child.name == step)
                .collect()
        })
    }

    pub(super) fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        self.child(name)
            .map(|child| child.text.trim())
            .filter(|text| !text.is_empty())
    }

    /// The text of a value, whatever element its type wraps it in.
    pub(super) fn innermost_text(&self) -> &str {
        std::iter::successors(Some(self), |outer| outer.children.first())
            .last()
            .map_or("", |inner| &inner.text)
    }
}

/// Replaces the five predefined entities and character references. Nothing else is ever expanded.
pub(crate) fn unescape(text: &str) -> String {
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .split_once(';')
            .and_then(|(name, rest)| Some((entity(name)?, rest)))
        {
            Some((c, rest)) => plain.extend(std::iter::once(c).chain(rest.chars())),
            None => plain.extend(["&", piece]),
        }
    }
    plain
}

fn entity(name: &str) -> Option<char> {
    let Some(number) = name.strip_prefix('#') else {
        return quick_xml::escape::resolve_xml_entity(name)?.chars().next();
    };
    let code = number
        .strip_prefix('x')
        .map_or_else(|| number.parse(), |hex| u32::from_str_radix(hex, 16))
        .ok()?;
    // Exports write the two halves of a surrogate pair as references of their own.
    Some(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER))
}

/// Hands the parser UTF-8, one tag at a time, so that a declaration takes effect right after it.
struct Decoded<'a, R> {
    pieces: Splitter<R>,
    charset: &'a Charset,
    piece: String,
    consumed: usize,
    line: usize,
    /// Bytes handed over for the event that is being read.
    in_event: usize,
}

impl<R: Read> BufRead for Decoded<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.piece.len() {
            let bytes = self.pieces.next_piece()?;
            self.line += memchr::memchr_iter(b'\n', bytes).count();
            self.in_event += bytes.len();
            if self.in_event > limits::LINE_BYTES {
                return Err(io::Error::other(limits::exceeded(
                    "a piece of text",
                    limits::LINE_BYTES,
                )));
            }
            self.piece.clear();
            self.piece.push_str(&self.charset.decode(bytes));
            self.consumed = 0;
        }
        Ok(&self.piece.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl<R: Read> Read for Decoded<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.fill_buf()?.read(buffer)?;
        self.consume(read);
        Ok(read)
    }
}

pub(super) struct Elements<'a, R> {
    reader: quick_xml::Reader<Decoded<'a, R>>,
    buffer: Vec<u8>,
    /// Whether the first element was one that an export starts with.
    is_export: Option<bool>,
    root_is_open: bool,
}

impl<'a, R: Read> Elements<'a, R> {
    pub(super) fn new(reader: R, charset: &'a Charset) -> Self {
        let pieces = Splitter::new(reader, b'>');
        let decoded = Decoded {
            pieces,
            charset,
            piece: String::new(),
            consumed: 0,
            line: 1,
            in_event: 0,
        };
        let mut reader = quick_xml::Reader::from_reader(decoded);
        // `</root>` can follow every object, so end tags are matched here instead.
        let config = reader.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        (config.expand_empty_elements, config.allow_dangling_amp) = (true, true);
        Self {
            reader,
            buffer: Vec::new(),
            is_export: None,
            root_is_open: false,
        }
    }

    pub(super) fn is_export(&self) -> bool {
        self.is_export != Some(false)
    }

    /// The next top-level element whose name `is_wanted`. The others are passed over without being kept.
    pub(super) fn next_object(
        &mut self,
        is_wanted: fn(&str) -> bool,
    ) -> Result<Option<Element>, ReadError> {
        let mut open: Vec<Element> = Vec::new();
        let mut kept_bytes = 0;
        while self.is_export() {
            self.buffer.clear();
            self.reader.get_mut().in_event = 0;
            let event = self.reader.read_event_into(&mut self.buffer);
            let Decoded { line, charset, .. } = *self.reader.get_ref();
            let fault = |cause: &dyn std::fmt::Display| ReadError::at(line, cause);
            let is_kept = open.first().is_some_and(|object| is_wanted(&object.name));
            let mut add_text = |text: &str| {
                if let Some(inner) = open
                    .last_mut()
                    .filter(|inner| is_kept && inner.children.is_empty())
                {
                    kept_bytes += text.len();
                    inner.text.push_str(text);
                }
            };
            let unreadable = |error| match error {
                quick_xml::Error::Io(cause) => fault(&cause),
                error => fault(&format_args!("the XML is cut off or damaged: {error}")),
            };
            match event.map_err(unreadable)? {
                Event::Start(tag) => {
                    let name = tag.local_name();
                    let name: &str = name.as_ref();
                    self.is_export
                        .get_or_insert(name == "root" || is_wanted(name));
                    if open.is_empty() && name == "root" {
                        self.root_is_open = true;
                    } else if open.len() >= limits::XML_DEPTH {
                        return Err(fault(&format_args!(
                            "elements nest deeper than the limit of {}",
                            limits::XML_DEPTH
                        )));
                    } else {
                        open.push(Element {
                            name: name.into(),
                            kind: xsi_type(&tag),
                            line,
                            ..Element::default()
                        });
                    }
                }
                Event::End(tag) => {
                    let name = tag.local_name();
                    let name: &str = name.as_ref();
                    match (open.pop(), open.last_mut()) {
                        (None, _) if name == "root" => self.root_is_open = false,
                        (None, _) => return Err(fault(&format_args!("</{name}> closes nothing"))),
                        (Some(inner), _) if inner.name != name => {
                            return Err(fault(&format_args!(
                                "<{}> of line {} is closed by </{name}>",
                                inner.name, inner.line
                            )));
                        }
                        (Some(object), None) if is_kept => return Ok(Some(object)),
                        (Some(inner), Some(outer)) if is_kept && inner.name != "coordinate" => {
                            kept_bytes +=
                                size_of::<Element>() + inner.name.len() + inner.kind.len();
                            outer.children.push(inner);
                        }
                        _ => {}
                    }
                }
                Event::Text(text) => add_text(&text),
                Event::CData(text) => add_text(&text),
                Event::GeneralRef(name) => add_text(&unescape(&format!("&{};", &*name))),
                Event::Decl(declaration) => {
                    let label = declaration
                        .encoding()
                        .and_then(Result::ok)
                        .unwrap_or_default();
                    charset
                        .declare(label.as_bytes())
                        .map_err(|cause| fault(&cause))?;
                }
                Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                    return Err(fault(
                        &"entity declarations are refused; an export has none",
                    ));
                }
                Event::Eof if open.is_empty() && !self.root_is_open && self.is_export.is_some() => {
                    break;
                }
                Event::Eof => {
                    let name = open.first().map_or("root", |object| &object.name);
                    return Err(fault(&format_args!(
                        "the file is cut off: it ends before </{name}>"
                    )));
                }
                _ => {}
            }
            if kept_bytes > limits::OBJECT_BYTES {
                return Err(fault(&limits::exceeded("an object", limits::OBJECT_BYTES)));
            }
        }
        Ok(None)
    }
}

fn xsi_type(tag: &BytesStart) -> Name {
    let mut attributes = tag.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(Result::ok)
        .find(|it| it.key.local_name().as_ref() == "type");
    found
        .map(|attribute| {
            attribute
                .value
                .rsplit(':')
                .next()
                .unwrap_or_default()
                .into()
        })
        .unwrap_or_default()
}
