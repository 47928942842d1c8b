//! PO files as other programs write them, and broken ones.

use std::{path::Path, sync::Arc};

use expect_test::expect;
use proptest::prelude::*;
use urd_db::{Database, Db, fs::MemoryFileSystem};
use urd_lines::po::{self, Entry, Reader};

use crate::fixture::{FRENCH, MAIN, Story};

fn entries(text: &str) -> Vec<Entry<'_>> {
    Reader::new(text).map(|read| read.unwrap().entry).filter(|entry| !entry.is_header()).collect()
}

fn header(charset: &str) -> String {
    format!("msgid \"\"\nmsgstr \"\"\n\"Content-Type: text/plain; charset={charset}\\n\"\n\n")
}

#[test]
fn any_layout_gives_the_same_entry() {
    let clean = "#, fuzzy\n#| msgid \"Tee\"\nmsgctxt \"k\"\nmsgid \"Tea\"\nmsgstr \"Thé \\\\ \\\"vert\\\"\"\n";
    for variant in [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}{}", clean.trim_end()),
        clean.replace('\n', " \t\n\n  "),
        clean.replace("msgid ", "msgid").replace("msgstr ", "msgstr\n"),
        clean.replace("\"Tee\"", "\"\"\n#| \"T\"\n#| \"ee\"").replace("Thé", "T\" \"h\"\n\"é"),
        clean.replace('é', "\\303\"\n\"\\251"),
        clean.replace('é', "\\xc3\\xA9"),
        header("ISO-8859-1") + &clean.replace('é', "\\351"),
    ] {
        assert_eq!(entries(&variant), entries(clean), "{variant}");
    }
    assert_eq!(entries(clean)[0].translation, "Thé \\ \"vert\"");
}

#[test]
fn a_declared_charset_is_decoded() {
    let decoded = |charset: &str, word: &[u8]| {
        let bytes = [header(charset).as_bytes(), b"msgid \"a\"\nmsgstr \"", word, b"\"\n"].concat();
        let fs =
            MemoryFileSystem { files: [(FRENCH.into(), Ok(bytes))].into(), ..Default::default() };
        let db = Database::new(Arc::new(fs));
        let file = db.files().file(&db, Path::new(FRENCH));
        file.problem(&db)
            .is_none()
            .then(|| entries(file.text(&db).whole())[0].translation.to_string())
    };
    assert_eq!(decoded("ISO-8859-15", b"c\xbdur").unwrap(), "cœur");
    assert_eq!(decoded("CP1251", b"\xe4\xe0").unwrap(), "да");
    assert_eq!(decoded("KO\"\n\"I8-R", b"\xc4\xc1").unwrap(), "да");
    // Its second byte is a backslash.
    assert_eq!(decoded("CP932", b"\x95\x5c").unwrap(), "表");
    assert_eq!(decoded("ISO-8859-1", "thé".as_bytes()).unwrap(), "thé");
    assert_eq!(decoded("UTF-8", b"th\xe9"), None);
}

#[test]
fn a_file_is_touched_only_where_it_must_change() {
    let mut story = Story::new("== a\nThe tide turns.\nA bell rings.\n");
    story.translate_all();
    story.replace(FRENCH, "msgid \"\"\n", "# Ours.\n#, fuzzy\nmsgid \"\"\n");
    story.replace(FRENCH, "\"«The tide ", "\"\"\n\"«The tide \"\n\"");
    let theirs = story.text(FRENCH).replace('\n', "\r\n");
    story.set(FRENCH, &theirs);
    assert_eq!(story.update(), [""; 0]);

    story.replace(MAIN, "rings.", "rings.\nFog.");
    story.update();
    assert!(
        story.text(FRENCH).starts_with(&theirs)
            && story.text(FRENCH).ends_with("msgid \"Fog.\"\r\nmsgstr \"\"\r\n")
    );
}

#[test]
fn a_file_in_another_charset_becomes_utf8_when_it_changes() {
    let mut story = Story::new("== a\nTea.\n");
    story.replace(FRENCH, "UTF-8", "ISO-8859-1");
    story.replace(FRENCH, "\"Tea.\"\nmsgstr \"", "\"Tea.\"\nmsgstr \"Th\\351.");
    assert_eq!(story.update(), [""; 0]);
    story.replace(MAIN, "Tea.", "Tea.\n茶");
    story.update();
    assert!(
        story.text(FRENCH).contains("charset=UTF-8") && story.entry("Tea.").ends_with("\"Thé.\"\n")
    );
}

#[test]
fn a_broken_file_gets_an_error_at_its_line() {
    let mut story = Story::new("== a\nTea.\n");
    let mut problems = String::new();
    for text in [
        "msgid \"a\"\n<<<<<<< ours\nmsgstr \"b\"\n=======\nmsgstr \"c\"\n>>>>>>> theirs\n",
        "msgid \"a\"\nmsgstr \"b\n",
        "msgid \"a\"\nmsgstr \"a \"b\" c\"\n",
        "msgid \"a\"\nmsgstr “b”\n",
        "msgid \"a\"\nmsgstr \"C:\\dir\"\n",
        "msgid \"a\"\nmsgstr \"\\351\"\n",
        "msgid \"a\"\nmsgstr\n",
        "msgid \"a\"\n\nmsgid \"b\"\nmsgstr \"\"\n",
        "msgctxt \"a\"\n",
        "msgid \"a\"\nmsgstr \"b\"\nmsgstr \"c\"\n",
        "msgid \"a\"\n#~ msgstr \"b\"\n",
        "msgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"c\"\n",
        "# Note\n\"a\"\n",
        "Dear writer,\n",
        "msgid \"\0\"\n",
    ] {
        story.set(FRENCH, text);
        problems += &story.problems();
        assert!(story.translated_world().json(urd_compiler::Schema::V1).is_none());
    }
    expect![[r#"
        URD703 locale/fr.po:2 This is a marker of a merge conflict.
        URD703 locale/fr.po:2 This text has no closing quote.
        URD703 locale/fr.po:2 A text stands between straight quotes, and a quote inside it is written \".
        URD703 locale/fr.po:2 A text stands between straight quotes, and a quote inside it is written \".
        URD703 locale/fr.po:2 '\d' is no escape. For a backslash, write two.
        URD703 locale/fr.po:2 The numeric escapes here spell no character in the file's charset.
        URD703 locale/fr.po:2 This 'msgstr' has no text in quotes.
        URD703 locale/fr.po:1 This entry stops before its 'msgstr'.
        URD703 locale/fr.po:1 This entry stops before its 'msgstr'.
        URD703 locale/fr.po:3 This 'msgstr' has no 'msgid' above it.
        URD703 locale/fr.po:2 Only some lines of this entry start with '#~'.
        URD703 locale/fr.po:2 This entry has plural forms, which Urd lacks: each form needs a branch in the source.
        URD703 locale/fr.po:2 This text has no 'msgid' or 'msgstr' before it.
        URD703 locale/fr.po:1 This line starts with none of '#', 'msgctxt', 'msgid', 'msgstr' and a quote.
        URD703 locale/fr.po:1 This file cannot be read: it is not UTF-8, but seems to be binary data or a damaged file.
    "#]].assert_eq(&problems);
}

proptest! {
    #![proptest_config(urd_testing::seeded(200))]

    #[test]
    fn any_text_is_read_as_it_was_written(texts in prop::array::uniform4("[^\0]{1,12}|[\\\\\"\n\r #~|x0-7\u{1}]{1,8}"), is_obsolete: bool) {
        let [context, previous, source, translation] = texts.map(Into::into);
        let entry = Entry { context: Some(context), previous_source: Some(previous), source, translation, is_obsolete, ..Entry::default() };
        let mut text = String::new();
        po::write(&entry, &mut text);
        prop_assert_eq!(entries(&text), [entry]);
    }
}
