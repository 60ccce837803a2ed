//! What all formats share: unpacking, decoding, numbers, JSON, XML and safe writes.

pub mod atomic;
pub mod bytes;
pub mod decode;
pub mod encoding;
pub mod json;
pub mod number;
pub mod package;
pub mod text;
pub mod xml;
