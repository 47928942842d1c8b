//! Writes an entry. Texts are not wrapped, so that an edit changes one line of the file.

use super::{Entry, strings::quote};

pub fn write(entry: &Entry<'_>, out: &mut String) {
    for comment in &entry.comments {
        comment_line("", comment, out);
    }
    for note in &entry.notes {
        comment_line("#.", note, out);
    }
    for place in &entry.places {
        comment_line("#:", place, out);
    }
    if !entry.flags.is_empty() {
        comment_line("#,", &entry.flags.join(", "), out);
    }
    let (previous, current) = if entry.is_obsolete { ("#~| ", "#~ ") } else { ("#| ", "") };
    let fields = [
        (previous, "msgctxt", entry.previous_context.as_ref()),
        (previous, "msgid", entry.previous_source.as_ref()),
        (previous, "msgid_plural", entry.previous_plural.as_ref()),
        (current, "msgctxt", entry.context.as_ref()),
        (current, "msgid", Some(&entry.source)),
    ];
    for (mark, keyword, text) in fields {
        if let Some(text) = text {
            field(mark, keyword, text, out);
        }
    }
    let Some(plural) = &entry.plural else {
        return field(current, "msgstr", &entry.translation, out);
    };
    field(current, "msgid_plural", &plural.source, out);
    for (index, translation) in plural.translations.iter().enumerate() {
        field(current, &format!("msgstr[{index}]"), translation, out);
    }
}

fn comment_line(mark: &str, text: &str, out: &mut String) {
    out.push_str(mark);
    if !mark.is_empty() && !text.is_empty() {
        out.push(' ');
    }
    out.push_str(text);
    // gettext joins a line that ends in a backslash to the next line, even in a comment.
    if text.ends_with('\\') {
        out.push(' ');
    }
    out.push('\n');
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
