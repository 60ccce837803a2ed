//! Loading a file and those that go with it, from a folder or from an archive.

use std::borrow::Cow;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::encoding::Encoding;
use crate::formats::error::{FormatError, quoted};

/// The size of the largest input, packed or unpacked: about 100 million rows of points.
pub const MAX_BYTES: u64 = 4 << 30;

pub const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
pub const GZIP_SIGNATURE: &[u8] = b"\x1f\x8b";

pub fn too_large() -> FormatError {
    FormatError::new(format!("the file holds more than the limit of {} GiB", MAX_BYTES >> 30))
}

/// `size` is how much there is known to be.
pub fn read_all(reader: impl Read, size: u64) -> Result<Vec<u8>, FormatError> {
    if size > MAX_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    let no_room = |_| FormatError::new("there is not enough memory to load the file");
    bytes.try_reserve_exact(size as usize).map_err(no_room)?;
    let length = reader.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(FormatError::new)?;
    if length as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

pub fn read_file(path: &Path) -> Result<Vec<u8>, FormatError> {
    let sized = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
    let bytes = sized.map_err(FormatError::new).and_then(|(size, file)| read_all(file, size));
    bytes.map_err(|error| error.in_file(path.display()))
}

/// The bytes as they are, unless they are gzip.
pub fn gunzipped(bytes: Vec<u8>) -> Result<Vec<u8>, FormatError> {
    if !bytes.starts_with(GZIP_SIGNATURE) {
        return Ok(bytes);
    }
    read_all(flate2::bufread::MultiGzDecoder::new(&bytes[..]), 0).map_err(|e| e.within("gzip"))
}

/// A zip archive in memory.
#[derive(Clone, Debug)]
pub struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, FormatError> {
        let damaged = |error| FormatError::new(format!("this is not a whole zip archive: {error}"));
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.decompressed_size().is_some_and(|size| size > MAX_BYTES.into()) {
            return Err(too_large());
        }
        Ok(Self(archive))
    }

    /// Those of its files, but for the hidden ones that macOS adds.
    pub fn names(&self) -> Vec<String> {
        let is_hidden = |name: &str| name.starts_with("__MACOSX/") || name.contains("/._");
        let names = self.0.file_names().flatten().map(String::from);
        names.filter(|name| !name.ends_with('/') && !is_hidden(name)).collect()
    }

    pub fn read(&self, name: &str) -> Result<Vec<u8>, FormatError> {
        let mut archive = self.0.clone();
        let file = archive.by_name(name).map_err(FormatError::new);
        file.and_then(|file| read_all(file, 0)).map_err(|error| error.within(quoted(name)))
    }
}

/// Where a file lies.
#[derive(Clone, Debug)]
pub enum Home<'a> {
    Stream,
    Disk(PathBuf),
    /// With the file's name there.
    Archive(Archive<'a>, String),
}

/// The contents of a file, and the way to those beside it.
#[derive(Clone, Debug)]
pub struct Package<'a> {
    pub bytes: Cow<'a, [u8]>,
    pub home: Home<'a>,
}

impl Package<'_> {
    /// The file of the same name but with this extension, in any letter case.
    fn find_beside(&self, extension: &str) -> Option<PathBuf> {
        match &self.home {
            Home::Stream => None,
            Home::Disk(path) => {
                let cases = [extension.into(), extension.to_uppercase()];
                cases.iter().map(|case| path.with_extension(case)).find(|path| path.is_file())
            }
            Home::Archive(archive, name) => {
                let wanted = Path::new(name).with_extension(extension);
                let mut names = archive.names().into_iter().map(PathBuf::from);
                names.find(|name| name.as_os_str().eq_ignore_ascii_case(&wanted))
            }
        }
    }

    /// The file of this name in the same folder, unpacked. Any folder that the name has is ignored.
    pub fn sibling(&self, name: &str) -> Result<Vec<u8>, FormatError> {
        let name = Path::new(name).file_name().unwrap_or_default();
        gunzipped(match &self.home {
            Home::Disk(path) => read_file(&path.with_file_name(name))?,
            Home::Archive(archive, own) => {
                archive.read(&Path::new(own).with_file_name(name).to_string_lossy())?
            }
            Home::Stream => {
                return Err(FormatError::new("it names other files, which a stream does not have"));
            }
        })
    }

    pub fn has_beside(&self, extension: &str) -> bool {
        self.find_beside(extension).is_some()
    }

    /// The contents of that file.
    pub fn beside(&self, extension: &str) -> Result<Option<Vec<u8>>, FormatError> {
        let read = |path: PathBuf| match &self.home {
            Home::Archive(archive, _) => archive.read(&path.to_string_lossy()),
            _ => read_file(&path),
        };
        self.find_beside(extension).map(read).transpose()
    }

    /// The same, for a short text. A blank one is as good as none.
    pub fn text_beside(&self, extension: &str) -> Result<Option<String>, FormatError> {
        let text = self.beside(extension)?.map(|bytes| {
            String::from_utf8_lossy(&bytes).trim_matches(['\u{feff}', '\0']).trim().to_owned()
        });
        Ok(text.filter(|text| !text.is_empty()))
    }

    /// What a `.cpg` beside it names, or the `.cst` that GeoServer writes.
    pub fn encoding_beside(
        &self,
        notes: &mut Vec<String>,
    ) -> Result<Option<Encoding>, FormatError> {
        for extension in ["cpg", "cst"] {
            match self.text_beside(extension)?.map(|name| (name.parse(), name)) {
                Some((Ok(encoding), _)) => return Ok(Some(encoding)),
                Some((Err(_), name)) => notes.push(format!(
                    "its .{extension} names {}, which is no known encoding",
                    quoted(&name)
                )),
                None => {}
            }
        }
        Ok(None)
    }
}
