//! Writes an entry. Texts are not wrapped, so that an edit changes one line of the file.

use super::{Entry, strings::quote};

pub fn write(entry: &Entry<'_>, out: &mut String) {
    for comment in &entry.comments {
        out.extend([comment, "\n"]);
    }
    for (mark, lines) in [("#.", &entry.notes[..]), ("#:", &entry.places[..])] {
        for line in lines {
            out.extend([mark, if line.is_empty() { "" } else { " " }, line, "\n"]);
        }
    }
    if !entry.flags.is_empty() {
        out.extend(["#, ", &entry.flags.join(", "), "\n"]);
    }
    let (previous, current) = if entry.is_obsolete { ("#~| ", "#~ ") } else { ("#| ", "") };
    let fields = [
        (previous, "msgctxt", entry.previous_context.as_ref()),
        (previous, "msgid", entry.previous_source.as_ref()),
        (current, "msgctxt", entry.context.as_ref()),
        (current, "msgid", Some(&entry.source)),
        (current, "msgstr", Some(&entry.translation)),
    ];
    for (mark, keyword, text) in fields {
        if let Some(text) = text {
            field(mark, keyword, text, out);
        }
    }
}

/// A text of several lines, as the header is, gets a string for each.
fn field(mark: &str, keyword: &str, text: &str, out: &mut String) {
    out.extend([mark, keyword, " "]);
    if !text.contains('\n') {
        quote(text, out);
        return out.push('\n');
    }
    out.push_str("\"\"\n");
    for line in text.split_inclusive('\n') {
        out.push_str(mark);
        quote(line, out);
        out.push('\n');
    }
}
