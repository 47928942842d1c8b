//! Takes the layout out of JSON.

/// Appends `json` without the white space outside its strings. It must not start or end inside a string.
pub(crate) fn push_compact(out: &mut Vec<u8>, json: &[u8]) {
    #[derive(Clone, Copy)]
    enum Within {
        Structure,
        Text,
        Escape,
    }
    let mut within = Within::Structure;
    for &byte in json {
        within = match (within, byte) {
            (Within::Structure, b' ' | b'\n') => continue,
            (Within::Structure, b'"') | (Within::Escape, _) => Within::Text,
            (Within::Text, b'"') => Within::Structure,
            (Within::Text, b'\\') => Within::Escape,
            (Within::Structure | Within::Text, _) => within,
        };
        out.push(byte);
    }
}
