//! Character encodings, by any of the names that files give them.

use std::borrow::Cow;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{DecoderResult, UTF_8};
use yore::{CodePage, code_pages};

use super::text;
use crate::formats::error::{FormatError, quoted};

/// How much text a code page is guessed from.
const EVIDENCE: usize = 1 << 20;

/// A character encoding. It parses from any label of the WHATWG Encoding Standard, such as
/// `latin1` or `shift_jis`, and from the number of a Windows or DOS code page.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Web(&'static encoding_rs::Encoding),
    /// By its number.
    Dos(u32),
}

/// The code pages of DOS, which the web has dropped and dBASE files still use.
fn dos_page(number: u32) -> Option<&'static dyn CodePage> {
    Some(match number {
        437 => &code_pages::CP437,
        737 => &code_pages::CP737,
        850 => &code_pages::CP850,
        852 => &code_pages::CP852,
        855 => &code_pages::CP855,
        857 => &code_pages::CP857,
        860 => &code_pages::CP860,
        861 => &code_pages::CP861,
        862 => &code_pages::CP862,
        863 => &code_pages::CP863,
        864 => &code_pages::CP864,
        865 => &code_pages::CP865,
        869 => &code_pages::CP869,
        _ => return None,
    })
}

impl FromStr for Encoding {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self, FormatError> {
        // As in `ANSI 1251`, `OEM 850`, `ISO 88591`, `latin-1` and `Shift-JIS`.
        let bare = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
        let makers = ["ansi", "oem", "dos", "ibm", "cp", "windows", "win", "iso"];
        let number = makers.iter().find_map(|maker| bare.strip_prefix(maker)).unwrap_or(&bare);
        let by_number = || match number.strip_prefix("8859") {
            Some(part) => Self::of_label(&format!("iso-8859-{part}")),
            None => Self::of_code_page(number.parse().ok()?),
        };
        let known = Self::of_label(name).or_else(|| Self::of_label(&bare)).or_else(by_number);
        known.ok_or_else(|| {
            FormatError::new(format!(
                "{} is not a known encoding, such as utf-8, windows-1252 or shift_jis",
                quoted(name)
            ))
        })
    }
}

impl Encoding {
    pub(crate) fn web(encoding: &'static encoding_rs::Encoding) -> Self {
        Self(Family::Web(encoding))
    }

    fn of_label(label: &str) -> Option<Self> {
        let label = match label {
            "euckr" => "euc-kr",
            "eucjp" => "euc-jp",
            "shiftjis" => "shift_jis",
            "macroman" => "macintosh",
            other => other,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()).map(Self::web)
    }

    /// By the number that Windows has for it.
    pub(crate) fn of_code_page(number: u32) -> Option<Self> {
        let label = match number {
            _ if dos_page(number).is_some() => return Some(Self(Family::Dos(number))),
            874 => "windows-874",
            932 => "shift_jis",
            936 => "gbk",
            949 => "euc-kr",
            950 => "big5",
            10000 => "macintosh",
            10007 => "x-mac-cyrillic",
            20866 => "koi8-r",
            21866 => "koi8-u",
            28591..=28606 => &format!("iso-8859-{}", number - 28590),
            54936 => "gb18030",
            65001 => "utf-8",
            _ => &format!("cp{number}"),
        };
        Self::of_label(label)
    }

    fn name(self) -> String {
        match self.0 {
            Family::Web(encoding) => encoding.name().into(),
            Family::Dos(number) => format!("code page {number}"),
        }
    }

    /// Programs that save a file again as UTF-8 often leave its old declaration, and text in
    /// another encoding is hardly ever sound UTF-8 by chance.
    pub(crate) fn unless_utf_8(self, bytes: &[u8], notes: &mut Vec<String>) -> Self {
        if self == Self::web(UTF_8) || bytes.is_ascii() || str::from_utf8(bytes).is_err() {
            return self;
        }
        notes.push(format!(
            "the text is declared to be {}, but is UTF-8, and is read as that; otherwise give --encoding",
            self.name()
        ));
        Self::web(UTF_8)
    }

    /// UTF-8 if the bytes are that, and otherwise the likeliest code page, with a note to say so.
    pub(crate) fn guess(bytes: &[u8], notes: &mut Vec<String>) -> Result<Self, FormatError> {
        let Err(fault) = str::from_utf8(bytes) else { return Ok(Self::web(UTF_8)) };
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
        Ok(Self::web(encoding))
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>, FormatError> {
        let decoded = match self.0 {
            Family::Web(encoding) => encoding
                .decode_without_bom_handling_and_without_replacement(bytes)
                .ok_or_else(|| line_of_fault(encoding, bytes)),
            Family::Dos(number) => dos_page(number)
                .unwrap_or(&code_pages::CP437)
                .decode(bytes)
                .map_err(|fault| text::line_after(&bytes[..fault.position])),
        };
        decoded.map_err(|line| {
            FormatError::new(format!("this is not {} text; give --encoding", self.name()))
                .on_line(line)
        })
    }
}

fn line_of_fault(encoding: &'static encoding_rs::Encoding, mut rest: &[u8]) -> usize {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let (mut good, mut line) = ([0; 1024], 1);
    loop {
        let (result, read, written) =
            decoder.decode_to_utf8_without_replacement(rest, &mut good, true);
        rest = &rest[read..];
        line += text::line_after(&good[..written]) - 1;
        if result != DecoderResult::OutputFull {
            return line;
        }
    }
}
