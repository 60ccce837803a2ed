//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE};

use super::encoding::Encoding;
use crate::formats::error::FormatError;

/// The start of a file that is looked at for a declaration, or for the zeros of UTF-16.
const PREFIX: usize = 1024;

/// The text of a file. Its byte-order mark counts first, then `given`, then what the file itself
/// or the one `beside` it declares.
pub fn decode<'a>(
    bytes: &'a [u8],
    given: Option<Encoding>,
    beside: Option<Encoding>,
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>, FormatError> {
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf_32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf_32(rest, u32::from_be_bytes),
        _ => {}
    }
    if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        return Encoding::web(encoding).decode(&bytes[mark..]);
    }
    let prefix = &bytes[..bytes.len().min(PREFIX)];
    if let Some(encoding) = given.or_else(|| unmarked_utf_16(prefix)) {
        return encoding.decode(bytes);
    }
    // DOS ends a file with control-Z.
    let bytes = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    match (str::from_utf8(bytes), declared(prefix).or(beside)) {
        (Ok(text), None) => Ok(text.into()),
        (_, Some(encoding)) => encoding.unless_utf_8(bytes, notes).decode(bytes),
        _ if prefix.contains(&0) => Err(FormatError::new("this is not a text file")),
        _ => Encoding::guess(bytes, notes)?.decode(bytes),
    }
}

fn utf_32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<Cow<'_, str>, FormatError> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty())
        .map(Cow::Owned)
        .ok_or_else(|| FormatError::new("the file is marked as UTF-32, but is damaged"))
}

/// Digits and separators have a zero for one of their two bytes.
fn unmarked_utf_16(prefix: &[u8]) -> Option<Encoding> {
    [(UTF_16BE, 0), (UTF_16LE, 1)].into_iter().find_map(|(encoding, high)| {
        let narrow = prefix.chunks_exact(2).filter(|unit| unit[high] == 0 && unit[1 - high] != 0);
        (4 * narrow.count() > prefix.len()).then_some(Encoding::web(encoding))
    })
}

/// What the start of a file says of its encoding: in an XML declaration, in the header of DXF, as
/// the `charset` of DOT, or in a comment such as `# -*- coding: latin-1 -*-`.
fn declared(prefix: &[u8]) -> Option<Encoding> {
    let text = String::from_utf8_lossy(prefix).to_ascii_lowercase();
    let after = |text: &str, key: &str| {
        let value = text.split_once(key)?.1.trim_start().strip_prefix(['=', ':'])?;
        let value = value.trim_start_matches([' ', '"', '\'']);
        value.split(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').next()?.parse().ok()
    };
    // The value of a DXF variable stands after the line of its code.
    let variable =
        |name: &str| Some(text.split_once(name)?.1.split_whitespace().nth(1)?.to_owned());
    let encoding: Encoding = if let Some(declaration) = text.strip_prefix("<?xml") {
        after(declaration.split_once("?>")?.0, "encoding")?
    } else if let Some(page) = variable("$dwgcodepage") {
        // From AutoCAD 2007 on, the file is UTF-8 whatever code page it names.
        let is_old = variable("$acadver").is_none_or(|version| version.as_str() < "ac1021");
        page.parse().ok().filter(|_| is_old)?
    } else if text.contains("graph") && text.contains('{') {
        after(&text, "charset")?
    } else {
        let mut comments = text.lines().take(2).filter(|line| line.starts_with(['#', '%']));
        comments.find_map(|line| after(line, "coding").or_else(|| after(line, "charset")))?
    };
    // Text that could be read this far has been saved again, and is UTF-16 no more.
    [UTF_16BE, UTF_16LE].iter().all(|&wide| Encoding::web(wide) != encoding).then_some(encoding)
}

/// Makes a line feed of each carriage return that has none after it.
pub fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.split('\r').skip(1).all(|after| after.starts_with('\n')) {
        text
    } else {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    }
}
