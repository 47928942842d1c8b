//! What Yarn's forms become, and how they play.

use expect_test::expect;
use urd_runtime::Game;

use crate::fixture::{build, file, lines, try_import, warnings};

const MARKET: &str = "title: Market
---
<<declare $figs = 0>>
<<once>>
Ida: Fresh figs! #line:figs-01
<<endonce>>
=> Ida: Anything else? <<if $figs > 0>>
=> Ida: What will it be?
-> A fig
    <<set $figs += 1>>
    <<play_sound coin 0.5>>
    <<detour Count>>
-> A melon <<if $figs > 5>>
-> Nothing
Ida: Good day.
===
title: Count
---
You have {$figs} [plural value={$figs} one=\"fig\" other=\"figs\" /].
===
";

#[test]
fn nodes_become_sections_that_the_game_opens() {
    let imported = try_import(&[("market.yarn", MARKET)]).unwrap();
    expect![[r#"
        == Market [hosted]
        ? once:
          @ida: Fresh figs!
        ? cycle:
          ? if figs > 0
            @ida: Anything else?
          @ida: What will it be?

        + A fig
          > figs += 1
          > play_sound "coin", 0.5
          -> Count ->
        + A melon
          ? figs > 5
        + Nothing

        ==>
        @ida: Good day.

        == Count [hosted]
        You have {figs} {figs is one: fig | other: figs}.
        ---
        entities:
          @ida: { name: "Ida" }
        variables:
          figs [hosted]: 0
        cues:
          play_sound:
            value1: string
            value2: num
        ---
    "#]]
    .assert_eq(
        &(warnings(&imported) + file(&imported, "market.urd.md") + file(&imported, "cast.urd.md")),
    );
}

#[test]
fn options_go_on_after_their_group_and_a_line_group_prefers_what_is_new() {
    let world = build(&try_import(&[("market.yarn", MARKET)]).unwrap());
    let mut game = Game::new(&world, 0).unwrap();
    let mut visit = || {
        game.open_section("market/Market").unwrap();
        let greeting = lines(&game);
        let labels: Vec<_> = game.options().map(|option| option.label().into_owned()).collect();
        assert_eq!(labels, ["A fig", "Nothing"]);
        let first = game.options().next().unwrap().id().into_owned();
        game.pick(&first).unwrap();
        [greeting, lines(&game)].concat()
    };
    assert_eq!(
        visit(),
        ["Ida: Fresh figs!", "Ida: What will it be?", "You have 1 fig.", "Ida: Good day."]
    );
    assert_eq!(visit(), ["Ida: Anything else?", "You have 2 figs.", "Ida: Good day."]);
}

#[test]
fn a_line_keeps_its_id_and_its_translation() {
    let project = r#"{ "projectFileVersion": 3, "sourceFiles": ["**/*.yarn"], "baseLanguage": "en", "localisation": { "de": { "strings": "de.csv" } } }"#;
    let strings = "language,id,text,file,node,lineNumber,lock,comment\nde,line:figs-01,Ida: Frische Feigen!,market.yarn,Market,5,0,\n";
    let imported = try_import(&[
        ("game/game.yarnproject", project),
        ("game/market.yarn", MARKET),
        ("game/de.csv", strings),
    ])
    .unwrap();
    let translated = "msgctxt \"line:figs-01\"\nmsgid \"Fresh figs!\"\nmsgstr \"Frische Feigen!\"";
    let mut catalogs = imported.files.iter().filter(|(path, _)| path.ends_with(".po"));
    assert!(catalogs.any(|(_, text)| text.contains(translated)), "{:#?}", imported.files);
    assert!(file(&imported, "market.urd.lines").starts_with("urd-lines 2\n"));

    let mut game = Game::new(&build(&imported), 0).unwrap();
    game.open_section("market/Market").unwrap();
    assert_eq!(game.beats().next().unwrap().line, Some("figs-01"));
}

#[test]
fn an_id_that_urd_cannot_take_has_a_warning() {
    let source = "title: Start\n---\nOne. #line:a1\nTwo. #line:A1\nThree. #line:a/b\n===\n";
    let imported = try_import(&[("start.yarn", source)]).unwrap();
    expect![[r#"
        start.yarn:4: Another line has the ID 'A1' too, so this line gets a new ID and no translation.
        start.yarn:5: An ID has up to 39 letters, digits, '-' and '_', so this line gets a new ID and no translation.
        urd-lines 2
        m263ftd95v	Start	==	Start
        a1	Start	-	One.
        f0c7mtgxrh	Start	-	Two.
        jm5wmf68xp	Start	-	Three.
    "#]].assert_eq(&(warnings(&imported) + file(&imported, "start.urd.lines")));
}

#[test]
fn an_enum_shows_the_value_that_its_case_stands_for() {
    let source = r#"title: Start
---
<<enum Fruit>>
  <<case Fig = "a fig">>
  <<case Date = "a date">>
<<endenum>>
<<declare $bought = Fruit.Date>>
You have {$bought}, and not {Fruit.Fig}.
===
"#;
    let imported = try_import(&[("start.yarn", source)]).unwrap();
    assert_eq!(warnings(&imported), "");
    let mut game = Game::new(&build(&imported), 0).unwrap();
    game.open_section("start/Start").unwrap();
    assert_eq!(lines(&game), ["You have a date, and not a fig."]);
}

#[test]
fn a_command_whose_name_is_worked_out_has_a_warning() {
    let source = "title: Start\n---\n<<set $verb = \"wave\">>\n<<{$verb} twice>>\nDone.\n===\n";
    let imported = try_import(&[("start.yarn", source)]).unwrap();
    expect![[r#"
        start.yarn:4: A cue has a name that is written out, so a command whose name is worked out is not carried.
        == Start [hosted]
        > verb = "wave"
        // TODO A cue has a name that is written out, so a command whose name is worked out is not carried.
        //   <<{$verb} twice>>
        Done.
    "#]].assert_eq(&(warnings(&imported) + file(&imported, "start.urd.md")));
}
