// A downloaded game, with no server.

import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { isFirefox } from "./site";
import { downloadedBy, eventually, newBrowser, savedTexts, visit } from "./writer";

const HOSTILE = `</script></title><img src=x onerror="document.title='taken'"> $& %ABOUT% <!--`;
const FERRY =
  "# Quay\nFog.\n-> aboard: Deck\n# Deck\nGulls wheel.\n* Wave\n  Nobody waves back.\n-> ashore: Quay";

async function make(writer, text) {
  await writer.newWorld(text);
  return writer.download("Download as a game");
}

/** Puts a new version in the place of the old one, as a player does who replaces the file. */
async function update(old, writer) {
  copyFileSync((await writer.download("Download as a game")).path, old.path);
}

async function play(context, { path }) {
  const page = await context.newPage();
  await page.goto(pathToFileURL(path).href);
  await page.locator(".options li").first().waitFor();
  const click = (name) => page.getByRole("button", { name }).click();
  return { page, click, shows: (expected) => eventually(() => page.innerText("#stage"), expected) };
}

test("it plays by the keys on a phone, keeps the place, and its text stays text", async (t) => {
  const writer = await visit(t);
  const game = await make(
    writer,
    `---\nworld: the-last-ferry\n---\n${FERRY.replace("Fog.", () => HOSTILE)}`,
  );
  const player = await newBrowser(t, { offline: true, viewport: { width: 360, height: 640 } });
  const { page, shows } = await play(player, game);
  await page.getByText(HOSTILE).waitFor();
  await page.keyboard.press("Enter");
  await page.getByText("Gulls wheel.").click();
  await page.keyboard.press("1");
  await shows(/Nobody waves back/);
  await page.reload();
  await shows(/Nobody waves back/);
  assert.deepEqual(
    [await page.title(), game.name, await page.locator("img").count()],
    ["The last ferry", "The last ferry.html", 0],
  );
  assert.equal(await page.evaluate("document.documentElement.scrollWidth"), 360);

  await writer.newWorld(FERRY);
  await writer.page.fill("#name", HOSTILE);
  assert.equal(
    await (await play(player, await writer.download("Download as a game"))).page.title(),
    HOSTILE,
  );
});

test("the player answers what the story asks the game, by a button or by typing", async (t) => {
  const cues = "---\ncues:\n  duel -> bool:\n  darts -> int(0, 180):\n---\n";
  const game = await make(
    await visit(t),
    `${cues}# Inn\n? if duel()\n  You threw {darts()}.\n+ Rest`,
  );
  const { page, click, shows } = await play(await newBrowser(t), game);
  await shows(/asks the game: duel/);
  await click("true");
  const field = page.getByPlaceholder("a whole number from 0 to 180");
  await field.fill("200");
  await field.press("Enter");
  await shows(/must be a whole number from 0 to 180/);
  await field.fill("60");
  await field.press("Enter");
  await page.getByText("You threw 60.").waitFor();
  await page.reload();
  await shows(/You threw 60\.\s+Rest$/);
});

test("two games with one world name keep a place each, and a restart can be undone", async (t) => {
  const writer = await visit(t);
  const [ferry, mill] = [
    await make(writer, FERRY),
    await make(writer, "# Yard\n+ Wait\n  The wheel turns."),
  ];
  const player = await newBrowser(t);
  const [first, second] = [await play(player, ferry), await play(player, mill)];
  await first.click("aboard");
  await second.click("Wait");
  await first.page.reload();
  await first.shows(/Gulls wheel/);
  await second.click("Restart");
  await second.page.reload();
  await second.shows(/Yard\s+Wait$/);
  await second.click("Undo");
  await second.shows(/The wheel turns/);
});

test("a new version goes on from the player's scene, even when it is made in another browser", async (t) => {
  const [writer, elsewhere, player] = [await visit(t), await visit(t), await newBrowser(t)];
  const old = await play(player, await make(writer, FERRY));
  await old.click("aboard");
  await old.click("Wave");
  await old.shows(/Nobody waves back/);
  await elsewhere.open({ "backup.zip": (await writer.download("Save files")).bytes });
  await eventually(elsewhere.source, FERRY);
  await elsewhere.pasteOverAll(
    `---\nworld: Renamed\n---\n${FERRY.replace("aboard", "up the plank")}`,
  );
  const next = await play(player, await elsewhere.download("Download as a game"));
  // Firefox gives each file a storage of its own, so there a file under another name needs the place from a file.
  if (isFirefox) await next.shows(/Quay\s+Fog/);
  else await next.shows(/new version of the game[^]*Deck\s+Nobody waves back\.\s+Go: ashore$/);

  await old.click("Menu");
  const file = await downloadedBy(old.page, () => old.click("Save to a file"));
  await next.click("Restart");
  await next.page.setInputFiles("input[type=file]", file.path);
  await next.shows(/Deck\s+Nobody waves back\.\s+Go: ashore$/);
  await next.page.setInputFiles("input[type=file]", {
    name: "x.json",
    mimeType: "",
    buffer: Buffer.from('{"urd_game":"other","save":"{}"}'),
  });
  await next.shows(/That file holds no place in this game[^]*Nobody waves back/);
});

const CASTLE = `---
variables:
  gold: 0
cues:
  fanfare:
---
== gate
> gold = random(1, 1000000)
> fanfare
* Knock
  A hatch opens.
* Shout
==>
* Bow
  The guard nods.
* Spit
==>
You have {gold} gold.
+ Count it
  Still {gold}.
+ Rest -> end
`;

test("rewording, a renamed file and new dice leave the place as it is, and Undo goes back one pick", async (t) => {
  const writer = await visit(t);
  const game = await make(writer, CASTLE);
  const { page, click, shows } = await play(await newBrowser(t), game);
  await shows(/☰\s+Knock\s+Shout$/);
  for (const label of ["Knock", "Bow", "Count it"]) await click(label);
  const [, gold] = /Still (\d+)/.exec(await page.innerText("#stage"));

  const reworded = CASTLE.replace("Knock", "Knock twice")
    .replace("Bow", "Kneel")
    .replace("Count it", "Count again");
  await writer.pasteOverAll(reworded.replace("> gold =", "? one of:\n  Sun.\n  Rain.\n> gold ="));
  await writer.answer("Rename", "castle");
  await eventually(writer.files, ["castle.urd.md start", "game-id.txt"]);
  await update(game, writer);
  await page.reload();
  await shows(
    new RegExp(`It goes on from where you were[^]*Still ${gold}\\.\\s+Count again\\s+Rest$`),
  );
  await click("Undo");
  await shows(new RegExp(`You have ${gold} gold\\.\\s+Count again\\s+Rest$`));
  await click("Undo");
  await shows(/A hatch opens\.\s+Kneel\s+Spit$/);
});

test("the player is told what no longer fits", async (t) => {
  const writer = await visit(t);
  const game = await make(writer, CASTLE);
  const { page, click, shows } = await play(await newBrowser(t), game);
  await click("Knock");
  await writer.pasteOverAll(CASTLE.replaceAll("gold", "silver"));
  await update(game, writer);
  await page.reload();
  await shows(/as near as it can to where you were\. The property 'gold' is gone[^]*Bow\s+Spit$/);
});

test("it starts in the browser's language, with translated buttons and its title on one line", async (t) => {
  const writer = await visit(t);
  const main = `---\nworld: ${"A very long title ".repeat(6)}\n---\n${FERRY}`;
  await writer.openWorld({ "main.urd.md": main, "urd.toml": 'languages = ["fr"]\n' });
  await writer.download("Download as a game");
  const texts = savedTexts(await writer.download("Save files"));
  for (const [path, source, french] of [
    ["locale/fr.po", "Gulls wheel.", "Des mouettes."],
    ["locale/buttons/fr.po", "Undo", "Annuler"],
  ]) {
    await writer.show(path);
    await writer.pasteOverAll(
      texts[path].replace(`"${source}"\nmsgstr ""`, `"${source}"\nmsgstr "${french}"`),
    );
  }
  const player = await newBrowser(t, { locale: "fr-CA", viewport: { width: 360, height: 640 } });
  const { page, click, shows } = await play(player, await writer.download("Download as a game"));
  await click("aboard");
  await shows(/Annuler[^]*Des mouettes/);
  assert.ok((await page.locator(".bar").boundingBox()).height < 60);
  await click("Menu");
  await page.getByLabel("Language").selectOption("en");
  await page.reload();
  await shows(/Undo[^]*Deck\s+Gulls wheel\.\s+Wave/);
});

test("the place of a download in the second form opens, with its picks only if they lead there", async (t) => {
  const writer = await visit(t);
  await writer.openWorld({ "main.urd.md": FERRY, "game-id.txt": "ferry" });
  const game = await writer.download("Download as a game");
  const resume = async (picks) => {
    const history = {
      now: { seed: 7, picks },
      earlier: [{ seed: 3, picks: ["exit:aboard", "deck/wave"] }],
    };
    const player = await newBrowser(t);
    await player.addInitScript(
      (text) => location.protocol === "file:" && (localStorage["urd-game-2:ferry"] = text),
      JSON.stringify({ history, latest: JSON.parse(RELEASED).latest }),
    );
    return play(player, game);
  };
  const same = await resume(["exit:aboard"]);
  await same.shows(/Go: aboard\s+Deck\s+Gulls wheel/);
  await same.click("Undo");
  await same.click("Undo");
  await same.shows(/Nobody waves back/);
  await (await resume(["exit:gone"])).shows(/new version of the game[^]*Deck\s+Wave/);
});

/** What a game from the release with version 1 of the storage kept after the first pick in FERRY. */
const RELEASED = JSON.stringify({
  played: { seed: 7, picks: ["exit:aboard"] },
  latest: '{"urd_save":"1","world":"main","random":"7","containers":{"player":"#deck"}}',
});

test("a released game's place is taken over by its new version, and not by another game", async (t) => {
  const writer = await visit(t);
  const games = [
    await make(writer, FERRY),
    await make(writer, FERRY.replace("aboard", "up")),
    await make(writer, "# Yard\n+ Wait"),
  ];
  const player = await newBrowser(t);
  await player.addInitScript(
    (text) => location.protocol === "file:" && (localStorage["urd-game:main"] ??= text),
    RELEASED,
  );
  const [same, changed, other] = [
    await play(player, games[0]),
    await play(player, games[1]),
    await play(player, games[2]),
  ];
  await same.shows(/Go: aboard\s+Deck\s+Gulls wheel/);
  await changed.shows(/new version of the game[^]*Deck\s+Wave/);
  await other.shows(/another game of this name[^]*Yard/);
  await same.click("Wave");
  assert.equal(await same.page.evaluate('localStorage["urd-game:main"]'), RELEASED);
});
