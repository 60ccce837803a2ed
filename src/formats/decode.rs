//! From bytes to text.

use std::borrow::Cow;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, UTF_8, UTF_16BE, UTF_16LE};

use super::error::quoted;
use super::{FormatError, text};

/// The start of a file that is looked at for a declaration, or for the zeros of UTF-16.
const PREFIX: usize = 1024;

/// How much text a code page is guessed from.
const EVIDENCE: usize = 1 << 20;

/// What files that are not text start with.
const SIGNATURES: [(&[u8], &str); 3] = [
    (b"\x1f\x8b", "the file is compressed; unpack it first"),
    (b"PK\x03\x04", "this is a zip archive, and not a workbook; unpack it first"),
    (b"\xd0\xcf\x11\xe0", "this is an old or locked workbook; save it as .xlsx or .csv"),
];

/// A character encoding. It parses from any label of the WHATWG Encoding Standard, such as
/// `latin1` or `shift_jis`, and from the number of a Windows code page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        let lower = name.trim().to_ascii_lowercase();
        let label = match lower.trim_start_matches("ansi ").trim_start_matches("cp") {
            "932" => "shift_jis".into(),
            "936" => "gbk".into(),
            "949" => "euc-kr".into(),
            "950" => "big5".into(),
            "65001" => "utf-8".into(),
            "874" => "windows-874".into(),
            "latin-1" => "latin1".into(),
            number => match number.strip_prefix("8859") {
                Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
                None => format!("cp{number}"),
            },
        };
        let known = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        known(&lower).or_else(|| known(&label)).map(Self).ok_or_else(|| {
            FormatError::new(format!(
                "{} is not a known encoding, such as utf-8, windows-1252 or shift_jis",
                quoted(name)
            ))
        })
    }
}

impl Encoding {
    /// UTF-8 if the bytes are that, and otherwise the likeliest code page, with a note to say so.
    pub(super) fn guess(bytes: &[u8], notes: &mut Vec<String>) -> Result<Self, FormatError> {
        let Err(fault) = str::from_utf8(bytes) else { return Ok(Self(UTF_8)) };
        let (mut sound, mut broken) = (0, 0);
        for chunk in bytes.utf8_chunks() {
            sound += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
            broken += usize::from(!chunk.invalid().is_empty());
        }
        if sound >= broken {
            let cause = "the file is UTF-8 but for a byte here; mend that, or give --encoding";
            let before = &bytes[..fault.valid_up_to()];
            return Err(FormatError::new(cause).on_line(text::line_after(before)));
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let telling = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
        let evidence: Vec<u8> = telling.flatten().copied().take(EVIDENCE).collect();
        detector.feed(&evidence, false);
        let encoding = detector.guess(None, Utf8Detection::Deny);
        notes.push(format!(
            "the text is not UTF-8, and is read as {}; if letters come out wrong, give --encoding",
            encoding.name()
        ));
        Ok(Self(encoding))
    }

    pub(super) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, FormatError> {
        self.0.decode_without_bom_handling_and_without_replacement(bytes).ok_or_else(|| {
            let mut decoder = self.0.new_decoder_without_bom_handling();
            let (mut rest, mut good, mut line) = (bytes, [0; PREFIX], 1);
            loop {
                let (result, read, written) =
                    decoder.decode_to_utf8_without_replacement(rest, &mut good, true);
                (rest, line) = (&rest[read..], line + text::line_after(&good[..written]) - 1);
                if result != DecoderResult::OutputFull {
                    let cause = format!("this is not {} text; give --encoding", self.0.name());
                    return FormatError::new(cause).on_line(line);
                }
            }
        })
    }
}

/// The text of a file. Its byte-order mark counts first, then `given`, then what it declares.
pub fn decode<'a>(
    bytes: &'a [u8],
    given: Option<Encoding>,
    notes: &mut Vec<String>,
) -> Result<Cow<'a, str>, FormatError> {
    if let Some((_, cause)) = SIGNATURES.iter().find(|known| bytes.starts_with(known.0)) {
        return Err(FormatError::new(cause));
    }
    match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => return utf_32(rest, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, rest @ ..] => return utf_32(rest, u32::from_be_bytes),
        _ => {}
    }
    if let Some((encoding, mark)) = encoding_rs::Encoding::for_bom(bytes) {
        return Encoding(encoding).decode(&bytes[mark..]);
    }
    // DOS ends a file with control-Z.
    let prefix = &bytes[..bytes.len().min(PREFIX)];
    let narrow = bytes.strip_suffix(b"\x1a").unwrap_or(bytes);
    if let Some(encoding) = given.or_else(|| unmarked_utf_16(prefix)) {
        return encoding.decode(bytes);
    }
    match (str::from_utf8(narrow), declared(prefix)) {
        (Ok(text), _) => Ok(text.into()),
        (_, Some(encoding)) => encoding.decode(narrow),
        _ if prefix.contains(&0) => Err(FormatError::new("this is not a text file")),
        _ => Encoding::guess(narrow, notes)?.decode(narrow),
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
        (4 * narrow.count() > prefix.len()).then_some(Encoding(encoding))
    })
}

/// What `<?xml version="1.0" encoding="…"?>` says.
fn declared(prefix: &[u8]) -> Option<Encoding> {
    let declaration = prefix.utf8_chunks().next()?.valid().strip_prefix("<?xml")?;
    let (_, value) = declaration.split_once("?>")?.0.split_once("encoding")?;
    value.split(['"', '\'']).nth(1)?.parse().ok()
}

/// Makes a line feed of each carriage return that has none after it.
pub fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.split('\r').skip(1).all(|after| after.starts_with('\n')) {
        text
    } else {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    }
}
