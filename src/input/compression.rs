//! Compressed streams, told by their first bytes.
//!
//! Each decoder goes on through concatenated members, as `cat a.gz b.gz` and parallel compressors
//! write them, and fails on a stream that is cut short or whose checksum is wrong.

use std::io::{self, BufReader, Read};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::lookahead::Lookahead;

#[derive(Clone, Copy)]
pub(super) struct Compression {
    name: &'static str,
    magic: &'static [u8],
    /// `None` for a format that is known only so that a message can name it.
    decoder: Option<fn(BufReader<Lookahead>) -> Decoder>,
}

type Decoder = Box<dyn Read + Send>;

const FORMATS: [Compression; 8] = [
    Compression::new("gzip", b"\x1f\x8b", Some(|bytes| Box::new(MultiGzDecoder::new(bytes)))),
    Compression::new("xz", b"\xfd7zXZ\0", Some(|bytes| Box::new(XzReader::new(bytes, true)))),
    Compression::new("bzip2", b"BZh", Some(|bytes| Box::new(MultiBzDecoder::new(bytes)))),
    Compression::new("zstd", b"\x28\xb5\x2f\xfd", None),
    Compression::new("zip", b"PK\x03\x04", None),
    Compression::new("7z", b"7z\xbc\xaf\x27\x1c", None),
    Compression::new("lzma", b"\x5d\0\0", None),
    Compression::new("compress (.Z)", b"\x1f\x9d", None),
];

impl Compression {
    const fn new(
        name: &'static str,
        magic: &'static [u8],
        decoder: Option<fn(BufReader<Lookahead>) -> Decoder>,
    ) -> Self {
        Self { name, magic, decoder }
    }

    /// The compression of `bytes`, if they have one.
    pub(super) fn of(bytes: &mut Lookahead) -> io::Result<Option<Self>> {
        for format in FORMATS {
            if bytes.starts_with(format.magic)? {
                return Ok(Some(format));
            }
        }
        Ok(None)
    }

    /// What `bytes` were before this compression.
    pub(super) fn undo(self, bytes: Lookahead) -> io::Result<Lookahead> {
        let Self { name, decoder, .. } = self;
        let decoder = decoder.ok_or_else(|| {
            io::Error::other(format!(
                "the {name} format is not supported: unpack the file, or use gzip, xz or bzip2"
            ))
        })?;
        Ok(Lookahead::new(Decompressed { name, decoder: decoder(BufReader::new(bytes)) }))
    }
}

/// A decoder whose errors name the format.
struct Decompressed {
    name: &'static str,
    decoder: Decoder,
}

impl Read for Decompressed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            io::Error::other(format!("the {} data is cut short or corrupt ({error})", self.name))
        })
    }
}
