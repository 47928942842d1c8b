//! The charset that the header of a PO file declares.

use encoding_rs::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Charset(&'static Encoding);

impl Charset {
    /// Finds a charset by its name. Returns `None` for UTF-8, and for a name that is not known.
    pub fn legacy(name: &str) -> Option<Self> {
        // gettext has other names for these than the web.
        let label = match name.to_ascii_uppercase().as_str() {
            "CP874" => "windows-874",
            "CP932" => "shift_jis",
            "CP936" => "gbk",
            "CP949" => "euc-kr",
            "CP950" => "big5",
            _ => name,
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
        (encoding.output_encoding() != encoding_rs::UTF_8).then_some(Self(encoding))
    }

    /// What follows the first `charset=`, as a range.
    pub fn name_in(header: &[u8]) -> Option<std::ops::Range<usize>> {
        const KEY: &[u8] = b"charset=";
        let start = memchr::memmem::find(header, KEY)? + KEY.len();
        let is_of_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_".contains(byte);
        Some(start..start + header[start..].iter().take_while(is_of_name).count())
    }

    /// Decodes text. Returns `None` if a byte has no meaning in the charset.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        self.0.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
    }
}

/// Decodes a PO file that is not in UTF-8. Its header may be wrapped anywhere, even inside the charset's name.
pub(super) fn decode_as_declared(bytes: &[u8]) -> Option<String> {
    let start = memchr::memmem::find(bytes, b"msgstr")?;
    let is_wrapping = |byte: &u8| byte.is_ascii_whitespace() || *byte == b'"';
    let header: Vec<_> =
        bytes[start..].iter().copied().filter(|byte| !is_wrapping(byte)).take(1 << 16).collect();
    let name = str::from_utf8(&header[Charset::name_in(&header)?]).ok()?;
    Charset::legacy(name)?.decode(bytes)
}
