//! Takes the layout out of JSON.

/// Joins the parts, which may be cut anywhere, and drops the white space outside strings. The result keeps a
/// final newline.
pub(super) fn compact(parts: &[&[u8]]) -> Vec<u8> {
    #[derive(Clone, Copy)]
    enum Within {
        Structure,
        Text,
        Escape,
    }
    let mut out = Vec::new();
    let mut within = Within::Structure;
    for &byte in parts.iter().copied().flatten() {
        within = match (within, byte) {
            (Within::Structure, b' ' | b'\n') => continue,
            (Within::Structure, b'"') | (Within::Escape, _) => Within::Text,
            (Within::Text, b'"') => Within::Structure,
            (Within::Text, b'\\') => Within::Escape,
            (Within::Structure | Within::Text, _) => within,
        };
        out.push(byte);
    }
    out.push(b'\n');
    out
}
