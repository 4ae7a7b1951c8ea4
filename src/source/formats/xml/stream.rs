//! From a stream of XML to one small tree for each top-level object.

use std::io::Read;

use quick_xml::events::{BytesDecl, BytesStart, Event};

use super::decoder::TagDecoder;
use super::element::XmlElement;
use super::escape::unescape;
use crate::model::Name;
use crate::source::io::charset::Charset;
use crate::source::io::limits;
use crate::source::notes::{NOTHING_ABOUT_PERMISSIONS, ReadError};

/// A top-level element that was passed over.
pub(super) struct UnreadElement {
    pub(super) name: Name,
    pub(super) line: usize,
    /// It has a `groupID` somewhere in it, as every permission list has.
    pub(super) names_groups: bool,
}

/// Yields the wanted objects of an export. All others are passed over without being kept.
pub(super) struct ObjectStream<'a, R> {
    parser: quick_xml::Reader<TagDecoder<'a, R>>,
    charset: &'a Charset,
    buffer: Vec<u8>,
    tree: TreeBuilder,
}

impl<'a, R: Read> ObjectStream<'a, R> {
    /// `wanted` has the names of the top-level elements to yield.
    pub(super) fn new(bytes: R, charset: &'a Charset, wanted: &'static [&'static str]) -> Self {
        let mut parser = quick_xml::Reader::from_reader(TagDecoder::new(bytes, charset));
        let config = parser.config_mut();
        config.expand_empty_elements = true;
        config.allow_dangling_amp = true;
        // `</root>` can follow every object, so the tree builder matches end tags instead.
        config.check_end_names = false;
        config.allow_unmatched_ends = true;

        Self {
            parser,
            charset,
            buffer: Vec::new(),
            tree: TreeBuilder::new(wanted),
        }
    }

    /// The top-level elements that were not wanted.
    pub(super) fn into_unread(self) -> Vec<UnreadElement> {
        self.tree.unread
    }

    pub(super) fn next_object(&mut self) -> Result<Option<XmlElement>, ReadError> {
        loop {
            self.buffer.clear();
            self.parser.get_mut().start_event();
            let event = self.parser.read_event_into(&mut self.buffer);
            let line = self.parser.get_ref().line();

            match event.map_err(|error| malformed(line, error))? {
                Event::Start(tag) => self.tree.open(&tag, line)?,
                Event::End(tag) => {
                    if let Some(object) = self.tree.close(tag.local_name().as_ref(), line)? {
                        return Ok(Some(object));
                    }
                }
                Event::Text(text) => self.tree.add_text(&text, line)?,
                Event::CData(text) => self.tree.add_text(&text, line)?,
                Event::GeneralRef(name) => {
                    self.tree
                        .add_text(&unescape(&format!("&{};", &*name)), line)?;
                }
                Event::Decl(declaration) => declare_encoding(&declaration, self.charset, line)?,
                Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                    let cause = "entity declarations are refused; an export has none";
                    return Err(ReadError::at(line, cause));
                }
                Event::Eof => {
                    self.tree.refuse_early_end(line)?;
                    return Ok(None);
                }
                _ => {}
            }

            if self.tree.kept_bytes > limits::OBJECT_BYTES {
                let cause = limits::exceeded("an object", limits::OBJECT_BYTES);
                return Err(ReadError::at(line, cause));
            }
        }
    }
}

fn malformed(line: usize, error: quick_xml::Error) -> ReadError {
    match error {
        quick_xml::Error::Io(cause) => ReadError::at(line, cause),
        error => ReadError::at(line, format!("the XML is cut off or damaged: {error}")),
    }
}

fn out_of_memory(line: usize) -> ReadError {
    ReadError::at(line, limits::out_of_memory("an object"))
}

fn declare_encoding(
    declaration: &BytesDecl,
    charset: &Charset,
    line: usize,
) -> Result<(), ReadError> {
    let label = declaration
        .encoding()
        .and_then(Result::ok)
        .unwrap_or_default();
    charset
        .declare(label.as_bytes())
        .map_err(|cause| ReadError::at(line, cause))
}

/// Matches start tags with end tags, and builds the tree of the object that is being read.
struct TreeBuilder {
    wanted: &'static [&'static str],
    /// The elements that have not been closed yet, the top-level object first. `<root>` is never
    /// among them.
    open: Vec<XmlElement>,
    has_seen_a_tag: bool,
    is_root_open: bool,
    /// The object that is being read is a wanted one.
    is_keeping: bool,
    /// Roughly how much memory that object takes.
    kept_bytes: usize,
    unread: Vec<UnreadElement>,
}

impl TreeBuilder {
    fn new(wanted: &'static [&'static str]) -> Self {
        Self {
            wanted,
            open: Vec::new(),
            has_seen_a_tag: false,
            is_root_open: false,
            is_keeping: false,
            kept_bytes: 0,
            unread: Vec::new(),
        }
    }

    fn open(&mut self, tag: &BytesStart, line: usize) -> Result<(), ReadError> {
        let name = tag.local_name();
        let name: &str = name.as_ref();

        if self.open.is_empty() {
            let is_first_tag = !self.has_seen_a_tag;
            self.has_seen_a_tag = true;
            if name == "root" {
                self.is_root_open = true;
                return Ok(());
            }

            self.is_keeping = self.wanted.contains(&name);
            self.kept_bytes = 0;
            if is_first_tag && !self.is_keeping {
                return Err(ReadError::Unrelated(format!(
                    "this XML or HTML is no definition export and {NOTHING_ABOUT_PERMISSIONS}"
                )));
            }
        }

        if !self.is_keeping {
            self.pass_over(name, line);
        }

        if self.open.len() >= limits::XML_DEPTH {
            let limit = limits::XML_DEPTH;
            let cause = format!("elements nest deeper than the limit of {limit}");
            return Err(ReadError::at(line, cause));
        }
        self.open.push(XmlElement {
            name: name.into(),
            xsi_type: xsi_type(tag),
            line,
            ..XmlElement::default()
        });
        Ok(())
    }

    /// Notes a start tag in an object that is not wanted. Of a run of objects that have one name
    /// and no groups only the last is kept, so that menus and images take no memory.
    fn pass_over(&mut self, name: &str, line: usize) {
        if self.open.is_empty() {
            self.unread
                .pop_if(|last| last.name == name && !last.names_groups);
            self.unread.push(UnreadElement {
                name: name.into(),
                line,
                names_groups: false,
            });
        } else if name == "groupID"
            && let Some(object) = self.unread.last_mut()
        {
            object.names_groups = true;
        }
    }

    /// Returns the object if this end tag completes a wanted one.
    fn close(&mut self, name: &str, line: usize) -> Result<Option<XmlElement>, ReadError> {
        let Some(mut element) = self.open.pop() else {
            if name != "root" {
                return Err(ReadError::at(line, format!("</{name}> closes nothing")));
            }
            self.is_root_open = false;
            return Ok(None);
        };
        if element.name != name {
            let cause = format!(
                "<{}> of line {} is closed by </{name}>",
                element.name, element.line
            );
            return Err(ReadError::at(line, cause));
        }
        if !self.is_keeping {
            return Ok(None);
        }

        // Spare room is not counted towards the limit, so none may be kept.
        element.children.shrink_to_fit();
        let Some(parent) = self.open.last_mut() else {
            return Ok(Some(element));
        };
        self.kept_bytes += size_of::<XmlElement>() + element.name.len() + element.xsi_type.len();
        // Most elements have a single child, and a list would start with room for four.
        let reserved = if parent.children.is_empty() {
            parent.children.try_reserve_exact(1)
        } else {
            parent.children.try_reserve(1)
        };
        reserved.map_err(|_| out_of_memory(line))?;
        parent.children.push(element);
        Ok(None)
    }

    /// Only the text before an element's first child is kept.
    fn add_text(&mut self, text: &str, line: usize) -> Result<(), ReadError> {
        if self.is_keeping
            && let Some(element) = self.open.last_mut()
            && element.children.is_empty()
        {
            self.kept_bytes += text.len();
            if element.text.len() + text.len() > limits::LINE_BYTES {
                let cause = limits::exceeded("a piece of text", limits::LINE_BYTES);
                return Err(ReadError::at(line, cause));
            }
            element
                .text
                .try_reserve(text.len())
                .map_err(|_| out_of_memory(line))?;
            element.text.push_str(text);
        }
        Ok(())
    }

    fn refuse_early_end(&self, line: usize) -> Result<(), ReadError> {
        let unclosed = match self.open.first() {
            Some(object) => object.name.as_str(),
            None if self.is_root_open || !self.has_seen_a_tag => "root",
            None => return Ok(()),
        };
        let cause = format!("the file is cut off: it ends before </{unclosed}>");
        Err(ReadError::at(line, cause))
    }
}

/// The value of the `xsi:type` attribute without its prefix. Empty if there is none.
fn xsi_type(tag: &BytesStart) -> Name {
    let mut attributes = tag.attributes();
    for attribute in attributes.with_checks(false).map_while(Result::ok) {
        if attribute.key.local_name().as_ref() == "type" {
            let local_part = attribute.value.rsplit(':').next();
            return local_part.unwrap_or_default().into();
        }
    }
    Name::default()
}
